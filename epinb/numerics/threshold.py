"""The value of a parameter at which R0 equals one."""

import math
import warnings

import numpy as np
import sympy as sp

from epinb.checks import as_interval
from epinb.errors import ModelError
from epinb.language import tr
from epinb.model import Model
from epinb.names import Key, find_symbol
from epinb.numerics.growth import growth_per_period
from epinb.numerics.orbit import find_orbit
from epinb.numerics.reproduction import is_periodic, r0_value
from epinb.numerics.roots import Samples, find_roots
from epinb.numerics.variation import with_value
from epinb.scenario import Scenario, require_scenario, signed_parameters

# The powers of ten, around the present value, that are tried. They are closest together near it.
DECADES = np.sinh(np.linspace(-2.9, 2.9, 45))  # -9 to 9
PERIODIC_DECADES = np.linspace(-3, 3, 19)  # Each of these costs an orbit, so there are fewer.
SHARES = np.linspace(0, 1, 6)  # Many parameters are shares, whatever their present value.

# A range that is given is tried at even steps and at even ratios.
EVEN_STEPS, EVEN_RATIOS = 17, 9
NEAR_ZERO = 1e-3  # of its upper end: where the ratios start, if the range starts at zero

# The relative accuracy of the answer. A periodic R0 comes from a solver, and has fewer digits.
TOLERANCE, PERIODIC_TOLERANCE = 1e-15, 1e-11


def threshold(
    scenario: Scenario,
    parameter: Key,
    *,
    between: tuple[float, float] | None = None,
    period: float | None = None,
) -> float:
    """Return the value of `parameter` at which R0 equals one.

    Parameters
    ----------
    scenario, parameter
        The values that stay fixed, and the one that varies.
    between
        Where to search. The default is zero, and 1e-9 to 1e9 times the present value (1e-3 to 1e3
        for a periodic model). Values that make a flow negative are skipped.
    period
        The period of the seasonal forcing, if there is any.

    Raises
    ------
    ModelError
        If no value brings R0 to one, or if several do and `between` does not choose.

    Examples
    --------
    >>> round(ep.threshold(base, beta), 6)
    0.11
    """
    require_scenario(scenario)
    symbol = find_symbol(parameter, scenario.model.parameters, "parameter")
    periodic = is_periodic(scenario, period)
    refusals: list[ModelError] = []

    def excess(value: float) -> float:
        try:
            return _excess(with_value(scenario, symbol, value), period)
        except ModelError as refusal:  # The model makes no sense at this value.
            refusals.append(refusal)
            return math.nan

    if between is not None:
        signed = symbol in signed_parameters(scenario.model)
        between = as_interval(between, "between", signed=signed)
    values = _values_to_try(scenario.parameters[symbol], between, periodic)
    grid = {value: excess(value) for value in values}
    if len(refusals) == len(grid):
        raise refusals[-1]
    crossings = find_roots(excess, grid, PERIODIC_TOLERANCE if periodic else TOLERANCE)
    crossing = _only_crossing(crossings, grid, symbol)
    if between is None and crossing > 1 >= scenario.parameters[symbol]:
        _warn_if_a_share(scenario.model, symbol, crossing)
    return crossing


def _excess(scenario: Scenario, period: float | None) -> float:
    """Return a number with the sign of R0 - 1."""
    if is_periodic(scenario, period):  # The growth rate has that sign, and is far cheaper.
        excess = growth_per_period(find_orbit(scenario, period))
    else:
        excess = r0_value(scenario) - 1
    return 0.0 if abs(excess) < TOLERANCE else excess


def _values_to_try(
    present: float, between: tuple[float, float] | None, periodic: bool
) -> list[float]:
    if between is None:
        decades = PERIODIC_DECADES if periodic else DECADES
        return np.union1d((present or 1) * 10**decades, SHARES).tolist()
    low, high = between
    evenly = np.linspace(low, high, EVEN_STEPS)
    if low < 0:
        return evenly.tolist()
    by_ratio = np.geomspace(low or high * NEAR_ZERO, high, EVEN_RATIOS)
    return np.union1d(evenly, by_ratio).tolist()


def _warn_if_a_share(model: Model, parameter: sp.Symbol, crossing: float) -> None:
    """In 1 - e p, an efficacy e above one makes no flow negative, and is still impossible."""
    for bracket in sp.Tuple(*(flow.rate for flow in model.flows)).atoms(sp.Add):
        constant, rest = bracket.as_coeff_Add()
        if constant - 1 == 0 and parameter in sp.Mul.make_args(-rest):
            message = tr(
                "R0 = 1 needs '{parameter}' = {crossing:.6g}. If it is a share, as {bracket} "
                "suggests, then no possible value is enough.",
                parameter=parameter,
                crossing=crossing,
                bracket=bracket,
            )
            warnings.warn(message, RuntimeWarning, stacklevel=3)
            return


def _only_crossing(crossings: list[float], grid: Samples, parameter: Key) -> float:
    if not crossings:
        side = tr("above") if np.nanmax(list(grid.values())) > 0 else tr("below")
        raise ModelError(
            "no value of '{parameter}' from {low:.3g} to {high:.3g} brings R0 to 1: wherever the "
            "model makes sense, it stays {side}.",
            parameter=parameter,
            low=min(grid),
            high=max(grid),
            side=side,
        )
    if len(crossings) > 1:
        listed = ", ".join(f"{value:.6g}" for value in crossings[:5])
        raise ModelError(
            "R0 = 1 at several values of '{parameter}' ({listed}): use between=.",
            parameter=parameter,
            listed=listed,
        )
    return crossings[0]
