"""A scenario: a model with numbers. They are checked here, once, and trusted from then on."""

import difflib
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

import sympy as sp

from epinb.checks import as_number
from epinb.errors import ModelError
from epinb.language import decimal, joined, tr
from epinb.markdown import escape, table
from epinb.model import Model, formulas_of, store, t
from epinb.names import Key, by_symbol, name_of, spell_out
from epinb.rewording import reword_note
from epinb.typeset import Formulas, latex

MAX_PULSES = 10_000


@dataclass(frozen=True)
class Scenario:
    """A model with a value for each parameter, a start and a duration.

    Parameters
    ----------
    model
        The `Model`.
    parameters, initial
        A finite number for every parameter and for every compartment. Only a parameter that is no
        rate or size, such as a phase, may be negative.
    duration
        The time at which a run ends. It starts at zero.
    origins
        Where each value comes from, for the table that the scenario displays.

    Examples
    --------
    >>> base = ep.Scenario(
    ...     sir, {beta: 0.5, gamma: 0.1, "mu": 0.01}, {S: 0.99, I: 0.01, R: 0}, duration=200
    ... )
    >>> base.parameters[beta]
    0.5
    """

    model: Model
    parameters: Mapping[Key, float]
    initial: Mapping[Key, float]
    duration: float
    _: KW_ONLY
    origins: Mapping[Key, str] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        model = self.model
        if not isinstance(model, Model):
            raise ModelError(
                "a scenario needs an ep.Model, not a {kind}.", kind=type(model).__name__
            )
        store(
            self,
            parameters=_number_for_each(model, model.parameters, self.parameters, "parameter"),
            initial=_number_for_each(model, model.compartments, self.initial, "compartment"),
            duration=as_number(self.duration, "duration"),
            origins=by_symbol(self.origins, model.symbols, "symbol"),
        )
        if self.duration == 0:
            raise ModelError("'duration' must be positive, but it is 0.")
        _check_pulses(self)

    def replace(
        self, values: Mapping[Key, float] | None = None, *, duration: float | None = None
    ) -> "Scenario":
        """Return a scenario with these parameters, initial values or duration changed.

        Examples
        --------
        >>> base.replace({beta: 0.2}, duration=50).parameters[beta]
        0.2
        """
        changes = {} if values is None else values
        new = dict(by_symbol(changes, self.model.symbols, "parameter or compartment"))
        return Scenario(
            self.model,
            {symbol: new.get(symbol, old) for symbol, old in self.parameters.items()},
            {symbol: new.get(symbol, old) for symbol, old in self.initial.items()},
            self.duration if duration is None else duration,
            origins={symbol: text for symbol, text in self.origins.items() if symbol not in new},
        )

    def _repr_markdown_(self) -> str:
        return table_of_values(self, lambda value: decimal(f"{value:.10g}"), reword_note)


class PulseValues(NamedTuple):
    """The numbers of one pulse."""

    fraction: float
    period: float


def evaluate(scenario: Scenario, formula: sp.Expr) -> float:
    """Return the value of a formula in the parameters, or NaN if it has no real value."""
    used = formula.free_symbols.intersection(scenario.model.parameters)
    numbers = {symbol: sp.Float(scenario.parameters[symbol]) for symbol in used}
    value = sp.S(formula.xreplace(numbers))
    return float(value) if value.is_real else math.nan


def pulse_values(scenario: Scenario) -> list[PulseValues]:
    """Return the fraction and the period of each of the model's pulses."""
    return [
        PulseValues(evaluate(scenario, pulse.fraction), evaluate(scenario, pulse.period))
        for pulse in scenario.model.pulses
    ]


def require_scenario(value: Any) -> None:
    """Refuse a model, or anything else, where numbers are needed."""
    if not isinstance(value, Scenario):
        raise ModelError("this call needs an ep.Scenario, not a {kind}.", kind=type(value).__name__)


# The rest of this file checks a scenario and displays it. A first reading can stop here.


@lru_cache(maxsize=128)
def signed_parameters(model: Model) -> frozenset[sp.Symbol]:
    """Return the parameters that may be negative, such as a phase, an amplitude or an exponent."""
    return frozenset(model.parameters).difference(*map(_magnitudes, formulas_of(model)))


def _magnitudes(formula: sp.Expr) -> set[sp.Symbol]:
    """Return the symbols that stand in a formula as a rate or a size."""
    parts = formula.args
    if formula.is_Add and formula.has(t):  # In 1 + a cos(t) and in t - t0, a and t0 are neither.
        parts = [term for term in parts if not term.has(t) and not term.could_extract_minus_sign()]
    elif formula.is_Pow:
        parts = [] if formula.exp.is_even and formula.has(t) else [formula.base]
    elif isinstance(formula, sp.Piecewise):
        parts = [value for value, _ in parts]
    elif isinstance(formula, sp.Function) and formula.has(t):
        parts = []
    return {formula} if formula.is_Symbol else set().union(*map(_magnitudes, parts))


def _number_for_each(
    model: Model, symbols: Sequence[sp.Symbol], given: Mapping[Key, Any], kind: str
) -> Formulas:
    """Return a checked number for each symbol, in the order of `symbols`."""
    _check_none_missing(symbols, given, kind)
    values = by_symbol(given, symbols, kind)
    signed = signed_parameters(model)
    return Formulas({x: as_number(values[x], x, signed=x in signed) for x in symbols})


def _check_none_missing(symbols: Sequence[sp.Symbol], given: Mapping[Key, Any], kind: str) -> None:
    """Name a symbol that has no value, and the misspelling that was probably meant for it."""
    needed = [symbol.name for symbol in symbols]
    keys = given.keys() if hasattr(given, "keys") else ()
    typed = set(map(name_of, keys))
    names = typed.intersection(needed) | set(map(spell_out, typed.difference(needed)))
    strays = sorted(names.difference(needed))
    for name in needed:
        if name in names:
            continue
        similar = difflib.get_close_matches(name, strays, n=1)
        if not similar:
            said = [tr("no value for '{name}'. Every {kind} needs one.", name=name, kind=tr(kind))]
            if strays:
                said.append(tr("The model has no {kind} '{name}'.", kind=tr(kind), name=strays[0]))
            raise ModelError(joined(" ", said))
        (likely,) = similar
        raise ModelError(
            "no value for '{name}'. The scenario gives '{likely}': did you mean '{name}'?",
            name=name,
            likely=likely,
        )


def _check_pulses(scenario: Scenario) -> None:
    count = 0.0
    for pulse, values in zip(scenario.model.pulses, pulse_values(scenario), strict=True):
        fraction, period = values
        if not 0 <= fraction <= 1:
            raise ModelError(
                "the pulse's fraction '{name}' is {fraction:g}, not 0 to 1.",
                name=pulse.fraction,
                fraction=fraction,
            )
        if not period > 0:
            raise ModelError(
                "the pulse's period '{name}' is {period:g}, not positive.",
                name=pulse.period,
                period=period,
            )
        count += scenario.duration / period
    if count >= MAX_PULSES + 1:
        raise ModelError(
            "this run has {count:,.0f} pulses, and the limit is {most:,}. Lengthen the period or "
            "shorten the duration.",
            count=count,
            most=MAX_PULSES,
        )


def table_of_values(
    scenario: Scenario, write_number: Callable[[float], str], write_words: Callable[[str], str]
) -> str:
    """Return a row for each value, without empty columns, and the duration below them."""
    values = {**scenario.parameters, **scenario.initial}
    model = scenario.model

    def in_words(texts: Mapping[Key, str]) -> dict[Key, str]:
        return {symbol: escape(write_words(text)) for symbol, text in texts.items()}

    columns = [
        (tr("meaning"), in_words(model.meanings)),
        (tr("value"), {symbol: write_number(value) for symbol, value in values.items()}),
        (tr("unit"), in_words(model.units)),
        (tr("origin"), in_words(scenario.origins)),
    ]
    columns = [(heading, column) for heading, column in columns if column]
    rows = []
    for symbol in values:
        at_zero = "(0)" if symbol in scenario.initial else ""
        cells = [column.get(symbol, "") for _, column in columns]
        rows.append([f"${latex(symbol)}{at_zero}$", *cells])
    duration = decimal(f"{scenario.duration:g}")
    below = tr("Duration: {duration}.", duration=duration)
    if model.time_unit:
        unit = escape(reword_note(model.time_unit))
        below = tr("Duration: {duration} (unit of time: {unit}).", duration=duration, unit=unit)
    header = [tr("symbol"), *(heading for heading, _ in columns)]
    return f"{table(header, rows)}\n\n{below}"
