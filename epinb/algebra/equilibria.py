"""Equilibria as formulas: set every right-hand side to zero, and solve.

Some models have no formula of a useful length. So the solving is given a `budget` of work, and
`closed_form` turns a spent budget into an error that names the numeric call.
"""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

import sympy as sp

from epinb.algebra.budget import Budget, closed_form
from epinb.algebra.counters import settling_model
from epinb.algebra.elimination import Solution, solve
from epinb.algebra.requirements import require_autonomous, require_infected
from epinb.algebra.signs import is_plainly_negative
from epinb.algebra.substitution import at_state, exact, exact_sides
from epinb.checks import as_formula
from epinb.errors import ModelError
from epinb.language import later, tr
from epinb.model import Model, require_model
from epinb.names import Key, by_symbol
from epinb.typeset import Alternatives, Formulas

Given: TypeAlias = Mapping[Key, Any] | None
State = TypeVar("State", bound=Mapping[sp.Symbol, Any])
NEVER_SETTLES = later(
    "without infection this population never settles: it grows for ever or dies out. It then "
    "has no such equilibrium, and an R0 only if every rate is in proportion to it, as beta S I / N "
    "is where N is the sum of the compartments."
)


def disease_free(model: Model, given: Given = None) -> Formulas:
    """Return the equilibrium without infection, as ``{compartment: expression}``.

    A compartment that only adds up, such as a counter of cases, is left out.

    Parameters
    ----------
    model
        One without pulses, whose rates do not depend on time.
    given
        Fixes what the equations leave free, such as ``{S: N, R: 0}`` where there are no births.

    Examples
    --------
    >>> ep.disease_free(sir)
    {S: 1, I: 0, R: 0}
    """
    require_model(model)
    require_autonomous(model)
    fixed, settling = fixed_without_infection(model, given), settling_model(model)
    with closed_form(tr("the disease-free state"), instead="ep.equilibria(scenario)") as budget:
        states = solve(rest_conditions(settling, fixed), settling.compartments, budget)
    if free := free_compartments(states):
        example = "{" + ", ".join(f"{name!r}: ..." for name in free) + "}"
        raise ModelError(
            "the equations leave {free} free in the disease-free state. Fix the values with "
            "given={example}.",
            free=", ".join(free),
            example=example,
        )
    state = fixed | most_inhabited(states, settling)
    return Formulas({x: state[x] for x in model.compartments if x in state})


def endemic(model: Model) -> list[Formulas]:
    """Return the equilibria with infection, each as ``{compartment: expression}``.

    A formula describes a population only where it is non-negative.

    Raises
    ------
    ModelError
        If elimination leaves more than a quadratic, or the formulas grow too large. Then
        `equilibria` gives the numbers.

    Examples
    --------
    >>> [state[S] for state in ep.endemic(sir)]
    [(gamma + mu)/beta]
    """
    require_model(model)
    require_autonomous(model)
    require_infected(model)
    with closed_form(tr("the endemic states"), instead="ep.equilibria(scenario)") as budget:
        return endemic_states(model, budget)


def endemic_states(model: Model, budget: Budget) -> list[Formulas]:
    """Return those of all equilibria that have infection and are not plainly negative."""
    model = settling_model(model)
    solutions = solve(rest_conditions(model, {}), model.compartments, budget)
    states = [state for state in solutions if any(state[x] != 0 for x in model.infected)]
    if free := free_compartments(states):
        raise ModelError(
            "the endemic states are not isolated: {free} is left free. If the population is "
            "conserved, give its size: Model(..., total=N), or a line such as S + I + R = N among "
            "typed equations.",
            free=", ".join(free),
        )
    return Alternatives(map(Formulas, possible_states(states)))


def rest_conditions(model: Model, fixed: Solution) -> list[sp.Expr]:
    """Return what must be zero at an equilibrium in which some compartments are `fixed`."""
    sides = list(exact_sides(model))
    if model.total is not None:
        sides.append(sum(model.compartments) - model.total)
    empty = {x: value for x, value in fixed.items() if value == 0}
    values = [x - value for x, value in fixed.items() if x in model.compartments]
    return [exact(at_state(side, empty)) for side in sides] + values


# The rest of this file deals with special cases. A first reading can stop here.


def fixed_without_infection(model: Model, given: Given) -> Solution:
    """Return what is known of the disease-free state: the values `given`, and no infection."""
    require_infected(model)
    values = by_symbol(given or {}, model.compartments, "compartment")
    fixed = {x: exact(as_formula(value, tr("the given '{x}'", x=x))) for x, value in values.items()}
    if any(fixed.get(x, 0) != 0 for x in model.infected):
        raise ModelError("'given' cannot put anyone in an infected compartment.")
    return fixed | dict.fromkeys(model.infected, sp.S.Zero)


def possible_states(states: Sequence[Solution]) -> list[Solution]:
    """Return the solutions in which no compartment is plainly negative."""
    return [state for state in states if not any(map(is_plainly_negative, state.values()))]


def free_compartments(states: Sequence[Solution]) -> list[str]:
    """Return the names of the compartments that can take any value in one of these solutions."""
    return sorted({x.name for state in states for x, value in state.items() if value == x})


def most_inhabited(states: Sequence[State], model: Model) -> State:
    """Choose among disease-free states: logistic growth, for one, also has an empty one."""
    if not states:
        raise ModelError(
            "the model has no disease-free equilibrium with these values: infection is imported, "
            "the population never settles, a rate is negative, or 'given' contradicts it."
        )
    inhabited = [sum(value != 0 for value in state.values()) for state in states]
    most = max(inhabited)
    if most == 0 and _births_need_parents(model):
        raise ModelError(NEVER_SETTLES)
    if inhabited.count(most) > 1:
        raise ModelError(
            "there are several disease-free equilibria. Of the calls, disease_free, "
            "next_generation and r0 can be told which is meant, with given=."
        )
    return states[inhabited.index(most)]


def _births_need_parents(model: Model) -> bool:
    """Return whether there are healthy births, and all of them depend on the population."""
    inflows = [flow for flow in model.flows if flow.source is None]
    births = [flow.rate for flow in inflows if flow.target not in model.infected]
    return bool(births) and all(rate.has(*model.compartments) for rate in births)
