"""The elasticities of R0, by finite differences of second order. This needs SymPy alone."""

import math
import warnings
from collections.abc import Callable

import sympy as sp

from epinb.errors import ModelError
from epinb.language import tr
from epinb.numerics.variation import with_value
from epinb.scenario import Scenario

STEP = 1e-5  # relative. Near the cube root of a float's precision, the two errors are in balance.
DECIMALS = 9  # Beyond these there is only rounding, which would turn 1 into 0.99999999998.


def elasticities(
    scenario: Scenario, r0: Callable[[Scenario], float], step: float = STEP
) -> dict[sp.Symbol, float]:
    """Return the elasticity of `r0` to each parameter, or NaN where it cannot be varied alone."""
    present = r0(scenario)
    if present == 0:
        raise ModelError("R0 is 0 here, so it has no relative change.")

    found = {}
    for parameter in scenario.parameters:
        try:
            found[parameter] = _elasticity(scenario, parameter, lambda s: r0(s) / present, step)
        except ModelError as error:
            message = tr("'{name}' has no elasticity: {error}", name=parameter, error=error)
            warnings.warn(message, RuntimeWarning, stacklevel=4)
            found[parameter] = math.nan
    return found


def _elasticity(
    scenario: Scenario, parameter: sp.Symbol, ratio: Callable[[Scenario], float], step: float
) -> float:
    def ratio_after(steps: int) -> float:
        value = scenario.parameters[parameter] * (1 + steps * step)
        return ratio(with_value(scenario, parameter, value))

    below = ratio_after(-1)
    try:
        difference = ratio_after(+1) - below
    except ModelError:  # A fraction that is 1 cannot be raised: take both steps downwards.
        difference = 3 - 4 * below + ratio_after(-2)
    return round(difference / (2 * step), DECIMALS) + 0.0  # Adding zero turns -0.0 into 0.0.
