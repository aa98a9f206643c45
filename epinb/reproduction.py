"""`r0`, which serves both halves of the package: formulas and numbers."""

from typing import overload

import sympy as sp

from epinb.algebra.equilibria import Given
from epinb.algebra.generation import r0_formula
from epinb.errors import ModelError
from epinb.model import Model
from epinb.scenario import Scenario, require_scenario


@overload
def r0(subject: Model, given: Given = None) -> sp.Expr: ...


@overload
def r0(subject: Scenario, given: Given = None, *, period: float | None = None) -> float: ...


def r0(
    subject: Model | Scenario, given: Given = None, *, period: float | None = None
) -> sp.Expr | float:
    """Return the reproduction number: a formula for a model, a float for a scenario.

    It is the largest eigenvalue of F V⁻¹ at the disease-free state, vaccination included. With
    pulses or seasonal forcing, it is the periodic number of `floquet`. In a population that grows
    or shrinks for ever, it is the threshold for the number of cases, not for their share.

    Parameters
    ----------
    subject
        A `Model` or a `Scenario`.
    given
        Fixes what the equations leave free in the disease-free state. For a scenario, the initial
        state does so by default, with its infected people counted as still susceptible. For a
        model, nobody is immune by default, and a size that nothing fixes stays in the formula.
    period
        The period of a scenario's seasonal forcing.

    Examples
    --------
    >>> ep.r0(sir)
    beta/(gamma + mu)
    >>> round(ep.r0(base), 4)
    4.5455
    """
    if isinstance(subject, Model):
        if period is not None:
            raise ModelError(
                "the periodic R0 has no formula here. Use ep.r0(scenario, period=...)."
            )
        return r0_formula(subject, given)

    from epinb.numerics.reproduction import r0_value  # Only numbers need NumPy and SciPy.

    require_scenario(subject)
    return r0_value(subject, given, period)
