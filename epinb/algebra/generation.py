"""The next-generation method, after van den Driessche and Watmough (2002).

Split the equation of each infected compartment into new infections and all other moves, and
linearise both at the disease-free state. That gives the matrices F and V. Entry (i, j) of V^-1 is
the time that a case who starts in j will spend in i, so F V^-1 counts the new cases of each kind
that one case of each kind causes. R0 is its largest eigenvalue.
"""

from dataclasses import dataclass

import sympy as sp

from epinb.algebra.baseline import baseline
from epinb.algebra.budget import closed_form
from epinb.algebra.equilibria import Given
from epinb.algebra.factored import tidy
from epinb.algebra.jacobian import partial_derivatives
from epinb.algebra.requirements import require_infected
from epinb.algebra.signs import is_plainly_negative
from epinb.algebra.spectral_radius import require_slopes, spectral_radius
from epinb.algebra.substitution import at_state
from epinb.errors import ModelError
from epinb.language import tr
from epinb.model import Infection, Model, net_flow
from epinb.typeset import Formulas


@dataclass(frozen=True)
class NextGeneration:
    """New infections `F` and all other moves `V` of the infected compartments, linearised."""

    F: sp.Matrix
    V: sp.Matrix

    def _repr_latex_(self) -> str:
        return Formulas({"F": self.F, "V": self.V})._repr_latex_()


def split_equations(model: Model) -> NextGeneration:
    """Return F and V with every compartment still a symbol."""
    require_infected(model)
    infections = [flow for flow in model.flows if isinstance(flow, Infection)]
    if not infections:
        raise ModelError(
            "no flow is a new infection, so there are none to count. Make one an ep.Infection "
            "or, for typed equations, name it in infections=."
        )

    new_cases, other_moves = [], []
    for x in model.infected:
        gain = sp.Add(*(flow.rate for flow in infections if flow.target == x))
        new_cases.append(gain)
        other_moves.append(gain - net_flow(model.flows, x))  # so that dx/dt = gain - other moves
    F = partial_derivatives(new_cases, model.infected)
    V = partial_derivatives(other_moves, model.infected)
    return NextGeneration(F, V)


def next_generation(model: Model, given: Given = None) -> NextGeneration:
    """Return the matrices ``.F`` and ``.V`` at the disease-free state.

    Rows and columns follow ``model.infected``. `given` is as for `disease_free`. What the equations
    leave free without it is settled as for `r0`.

    Examples
    --------
    >>> ep.next_generation(sir).V
    Matrix([[gamma + mu]])
    """
    state = baseline(model, given)
    general = split_equations(model)
    with closed_form(tr("F and V"), instead="ep.r0(scenario)") as budget:
        F = at_state(general.F, state).applyfunc(lambda entry: tidy(entry, budget))
        V = at_state(general.V, state).applyfunc(lambda entry: tidy(entry, budget))
    return NextGeneration(F, V)


def r0_formula(model: Model, given: Given = None) -> sp.Expr:
    """Return R0, the largest eigenvalue of F V^-1, as a formula in the parameters."""
    generation = next_generation(model, given)
    if any(map(is_plainly_negative, [*generation.F, *generation.V.diagonal()])):
        raise ModelError(
            "a flow of the infected is negative, so R0 means nothing. Is a sign wrong?"
        )
    with closed_form("R0", instead="ep.r0(scenario)") as budget:
        return spectral_radius(generation.F, generation.V, budget)


def without_infection(model: Model) -> NextGeneration:
    """Return F and V with nobody infected, and the other compartments still symbols."""
    general = split_equations(model)
    nobody = dict.fromkeys(model.infected, sp.S.Zero)
    F, V = general.F.xreplace(nobody), general.V.xreplace(nobody)
    require_slopes(F, V)
    return NextGeneration(F, V)
