"""The states of rest of a scenario, by elimination, with its values as exact fractions."""

from functools import lru_cache

import sympy as sp
from sympy.polys.solvers import PolyNonlinearError
from sympy.solvers.solveset import NonlinearError

from epinb.algebra.budget import Budget, NoClosedForm
from epinb.algebra.conservation import Conserved, conserved_sums
from epinb.algebra.elimination import Solution, solve
from epinb.algebra.equilibria import free_compartments, rest_conditions
from epinb.algebra.starts import Sizes
from epinb.algebra.substitution import exact, with_numbers
from epinb.errors import ModelError
from epinb.language import tr
from epinb.model import Model
from epinb.scenario import Scenario
from epinb.size import measure

EXACT_WORK = 600_000  # in the units of `Budget`
READING_PRICE = 50  # of one part of an equation, which is given its numbers and then taken apart
TESTS = (sp.Rel, sp.Heaviside, sp.sign)  # what makes a rate jump
DIGITS = 20  # to which an exact value is worked out before it is rounded to a float


class NotIsolated(ModelError):
    """The equilibria form a continuum, as in a model without births."""


def not_isolated(free: object) -> NotIsolated:
    """Return the error that names the compartments whose size is left free."""
    message = tr(
        "the equilibria are not isolated: {free} can take any value, so where a run ends depends "
        "on its start. Use ep.simulate(scenario).",
        free=free,
    )
    return NotIsolated(message)


def exact_states(
    scenario: Scenario, fixed: Solution, sums: list[sp.Expr], budget: Budget | None = None
) -> list[Sizes]:
    """Return every non-negative equilibrium with these `fixed` values, or raise `NoClosedForm`.

    `sums` are further conditions, such as those of `kept_sums`. Without a `budget` that is shared,
    the solving has one of its own.
    """
    model = scenario.model
    if not fixed and any(test.has(*model.compartments) for test in _tests(model)):
        raise NoClosedForm  # Elimination would take I > 0 for granted.
    in_symbols = _rest_conditions(model, tuple(fixed.items()))
    (budget or Budget()).spend(READING_PRICE * sum(measure(each).parts for each in in_symbols))
    conditions = with_numbers(scenario, in_symbols) + sums
    solutions = _if_linear(tuple(conditions), model.compartments)
    if solutions is None and budget is not None:
        solutions = solve(conditions, model.compartments, budget)
    elif solutions is None:
        solutions = _solved(tuple(conditions), model.compartments)

    possible = [each for each in solutions if not any(value.is_negative for value in each.values())]
    if free := free_compartments(possible):
        raise not_isolated(", ".join(free))
    states = [[float(value.evalf(DIGITS)) for value in each.values()] for each in possible]
    return [state for state in states if all(value >= 0 for value in state)]


@lru_cache(maxsize=128)
def _rest_conditions(model: Model, fixed: tuple[tuple[sp.Symbol, sp.Expr], ...]) -> list[sp.Expr]:
    return rest_conditions(model, dict(fixed))


def _tests(model: Model) -> set[sp.Basic]:
    return sp.Tuple(*(flow.rate for flow in model.flows)).atoms(*TESTS)


def kept_sums(
    scenario: Scenario, fixed: Solution, start: Sizes, conserved: Conserved
) -> list[sp.Expr]:
    """Return what must be zero for each sum that never changes to keep its value at `start`."""
    model, compartments = scenario.model, scenario.model.compartments
    if fixed:
        conditions = with_numbers(scenario, _rest_conditions(model, tuple(fixed.items())))
        # A fixed compartment is given a side that cancels with nothing, so that no sum has it.
        sides = [x if x in fixed else conditions[i] for i, x in enumerate(compartments)]
        sums = conserved_sums(sides, compartments)
    else:
        sums = conserved(scenario)
    if model.total is not None:  # The total, which is exact, stands for the largest.
        sums = sorted(sums, key=lambda weights: abs(weights.dot(start)))[:-1]
    if not sums:
        return []
    change = sp.Matrix(compartments) - exact(sp.Matrix(start))
    return [weights.dot(change) for weights in sums]


@lru_cache(maxsize=128)
def _solved(conditions: tuple[sp.Expr, ...], unknowns: tuple[sp.Symbol, ...]) -> list[Solution]:
    """Without infection, the conditions are the same whatever the rates of the disease are."""
    return solve(list(conditions), unknowns, Budget())


@lru_cache(maxsize=128)
def _if_linear(
    conditions: tuple[sp.Expr, ...], unknowns: tuple[sp.Symbol, ...]
) -> list[Solution] | None:
    """Solve linear conditions, as they usually are without infection, by a far faster method."""
    try:
        solutions = sp.linsolve(conditions, list(unknowns))
    except (NonlinearError, PolyNonlinearError):
        return None
    return [dict(zip(unknowns, values, strict=True)) for values in solutions]
