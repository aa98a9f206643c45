"""The values that a fit varies, and the coordinates in which it looks for them.

A rate or a size is sought as its logarithm. A step of the search is then the same share of a
β of 1e-10 as of a population of a billion, and neither can become negative.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from epinb.algebra.directions import guards
from epinb.algebra.sources import populations
from epinb.checks import as_interval
from epinb.errors import ModelError
from epinb.language import later
from epinb.model import Model
from epinb.names import by_symbol, find_symbol
from epinb.scenario import Scenario, signed_parameters
from epinb.workbench.fitting.changes import Change

REPORTING = sp.Symbol("reporting")
MAX_UNKNOWNS = 20
REACH = 1e5  # A rate is sought within this factor of its guess,
LONG_REACH = 1e9  # and an initial value or the reporting share within this one.
SIGNED_REACH = 40  # units, for a value that may be negative
SIGNED_UNIT = 0.25  # of its guess
FIRST_SHARE = 1e-4  # of the population: the guess for a compartment that starts empty, at most 1
NEARLY_ALL = 1 - 1e-9


@dataclass(frozen=True)
class Unknown:
    """A value to be found between `low` and `high`."""

    symbol: sp.Symbol
    guess: float
    low: float
    high: float
    firm: tuple[bool, bool]  # whether each bound is a real one, and not just the search's
    unit: float | None = None  # of the coordinate; None if that is the logarithm
    donor: sp.Symbol | None = None  # the compartment that gives up what this one starts with

    def coordinate(self, value: float) -> float:
        """Return where the search has this value."""
        return math.log(value) if self.unit is None else value / self.unit

    def value(self, coordinate: float) -> float:
        """Return the value at a coordinate."""
        value = math.exp(coordinate) if self.unit is None else coordinate * self.unit
        return min(max(value, self.low), self.high)  # Rounding must not take a share above one.


def varied_symbols(model: Model, vary: Any, changes: Sequence[Change]) -> list[sp.Symbol]:
    """Return the symbols that `vary` names, and after them the new value of each change."""
    if isinstance(vary, str | sp.Symbol):
        vary = [vary]
    if isinstance(vary, dict) or not hasattr(vary, "__iter__"):
        raise ModelError(
            "'vary' lists names, such as ['beta', 'gamma']. First guesses are the scenario's "
            "values, and ranges go in bounds=."
        )
    new = [change.new for change in changes]
    known = [REPORTING, *model.symbols, *new]  # A model's own "reporting" comes later, and wins.
    keys = sorted(vary, key=str) if isinstance(vary, set) else vary
    named = [find_symbol(_without_zero(key), known, "parameter or compartment") for key in keys]
    symbols = list(dict.fromkeys([*named, *new]))
    if not 0 < len(symbols) <= MAX_UNKNOWNS:
        raise ModelError(
            "'vary' must name from 1 to {most} values, not {count}.",
            most=MAX_UNKNOWNS,
            count=len(symbols),
        )
    return symbols


def unknowns(
    scenario: Scenario,
    symbols: Sequence[sp.Symbol],
    changes: Sequence[Change],
    bounds: Any,
    reporting: float,
) -> list[Unknown]:
    """Return how each symbol is sought. `scenario` is the reader's, without the changes."""
    given = by_symbol({} if bounds is None else bounds, symbols, later("varied value"))
    stands_for = {change.new: change.old for change in changes}
    return [
        _unknown(scenario, x, stands_for.get(x, x), symbols, given.get(x), reporting)
        for x in symbols
    ]


def with_values(scenario: Scenario, sought: Sequence[Unknown], point: np.ndarray) -> Scenario:
    """Return the scenario at a point of the search. Its population keeps its size."""
    values = {}
    for unknown, coordinate in zip(sought, point, strict=True):
        symbol, donor = unknown.symbol, unknown.donor
        if symbol in scenario.model.symbols:
            values[symbol] = unknown.value(coordinate)
        if donor is not None:
            left = values.get(donor, scenario.initial[donor])
            values[donor] = left + scenario.initial[symbol] - values[symbol]
    return scenario.replace(values)


def is_share(model: Model, symbol: sp.Symbol) -> bool:
    """Return whether a parameter cannot exceed one, as the e of a factor 1 - e."""
    factors = [factor for guard in guards(model) for factor in sp.Mul.make_args(guard.factor)]
    own = [factor for factor in factors if factor.free_symbols == {symbol}]
    ends_at_one = any(
        factor.subs(symbol, 1).is_zero and factor.subs(symbol, 2) < 0 for factor in own
    )
    return ends_at_one or any(pulse.fraction == symbol for pulse in model.pulses)


def _without_zero(key: Any) -> Any:
    """Return "I" for "I(0)", which is how a table of values writes it."""
    return key.removesuffix("(0)") if isinstance(key, str) else key


def _unknown(
    scenario: Scenario,
    symbol: sp.Symbol,
    original: sp.Symbol,
    varied: Sequence[sp.Symbol],
    ends: Any,
    reporting: float,
) -> Unknown:
    model = scenario.model
    if original in signed_parameters(model):
        return _signed_unknown(symbol, scenario.parameters[original], ends)

    donor, reach, ceiling = None, LONG_REACH, math.inf
    if original in model.compartments:
        guess = scenario.initial[original] or min(1, FIRST_SHARE * sum(scenario.initial.values()))
        donor = _donor(scenario, original, varied)
        if donor is not None:
            ceiling = NEARLY_ALL * (scenario.initial[donor] + scenario.initial[original])
    elif original in model.parameters:
        guess, reach = scenario.parameters[original] or 1 / scenario.duration, REACH
        ceiling = 1 if is_share(model, original) else math.inf
    else:
        guess, ceiling = reporting, 1

    floor = 0.0
    if ends is not None:
        floor, high = as_interval(ends, symbol) if not _is_open(ends) else _open_above(ends, symbol)
        ceiling = min(ceiling, high)
        if floor >= ceiling:
            raise ModelError(
                "'{name}' cannot exceed {ceiling:g}. Lower its bounds.",
                name=symbol,
                ceiling=ceiling,
            )
    guess = min(max(guess or 1, floor), ceiling)
    high = ceiling if ceiling < math.inf else guess * reach
    firm = (floor > 0, ceiling < math.inf)
    return Unknown(symbol, guess, floor or guess / reach, high, firm, donor=donor)


def _is_open(ends: Any) -> bool:
    return isinstance(ends, tuple | list) and len(ends) == 2 and ends[1] in (None, math.inf)


def _open_above(ends: Any, symbol: sp.Symbol) -> tuple[float, float]:
    low, _ = as_interval((ends[0], np.finfo(float).max), symbol)
    return low, math.inf


def _signed_unknown(symbol: sp.Symbol, guess: float, ends: Any) -> Unknown:
    unit = SIGNED_UNIT * (abs(guess) or 1)
    if ends is None:
        reach = SIGNED_REACH * unit
        return Unknown(symbol, guess, guess - reach, guess + reach, (False, False), unit)
    low, high = as_interval(ends, symbol, signed=True)
    unit = SIGNED_UNIT * (high - low) / 2
    return Unknown(symbol, min(max(guess, low), high), low, high, (True, True), unit)


def _donor(scenario: Scenario, x: sp.Symbol, varied: Sequence[sp.Symbol]) -> sp.Symbol | None:
    """Return the fullest uninfected compartment of x's population, unless that is varied itself."""
    model = scenario.model
    group = next(group for group in populations(model) if x in group)
    healthy = [each for each in model.compartments if each in group and each not in model.infected]
    fullest = max(healthy, key=scenario.initial.__getitem__, default=None)
    return (
        None if fullest is None or fullest in varied or not scenario.initial[fullest] else fullest
    )
