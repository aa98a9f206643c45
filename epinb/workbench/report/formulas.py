"""The report's formulas: F, V, R0 and the equilibria, each only if it is short enough to read."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

import sympy as sp

from epinb.algebra.baseline import baseline, scales_with_population
from epinb.algebra.budget import Budget, NoClosedForm
from epinb.algebra.counters import settling_model
from epinb.algebra.equilibria import disease_free, endemic_states
from epinb.algebra.factored import tidy
from epinb.algebra.generation import next_generation, r0_formula, without_infection
from epinb.algebra.spectral_radius import spectral_radius
from epinb.algebra.substitution import at_state
from epinb.errors import ModelError
from epinb.model import Model
from epinb.scenario import Scenario, evaluate
from epinb.typeset import LINE_WIDTH
from epinb.workbench.carriers import left_out
from epinb.workbench.report.findings import Matrices, Numbers, Result, Skipped, State, StateFormulas
from epinb.workbench.report.population import total_growth
from epinb.workbench.report.widths import characters

WORK = 2_000_000  # in the units of `Budget`. A formula that takes more would not fit a page.
MAX_ROWS = 15  # More formulas than this, or a larger matrix, would fill a page.
SAME = 1e-9  # of the population: two states that differ by less are one
DIGITS = 4  # of the matrices' entries, when they are given as numbers


def best_matrices(scenario: Scenario, free_state: Numbers | None) -> Matrices | Skipped | None:
    """Return F and V in the most telling form that fits a page, if any does.

    `free_state` is the scenario's disease-free state, as numbers, if it has one.
    """
    model = scenario.model
    if len(model.infected) > MAX_ROWS:
        return Skipped.TOO_MANY_COMPARTMENTS
    if left_out(model.flows, model.compartments, model.infected):
        return None  # They would give a wrong R0.
    for form in _forms_of_matrices(scenario, free_state):
        if form and _fits_a_page(form):
            return form
    return None


def general_matrices(model: Model) -> Matrices | Skipped | None:
    """Return F, V and R0 as `ep.next_generation` and `ep.r0` give them, if they fit a page."""
    if len(model.infected) > MAX_ROWS:
        return Skipped.TOO_MANY_COMPARTMENTS
    if left_out(model.flows, model.compartments, model.infected):
        return None  # They would give a wrong R0.
    generation = next_generation(model)
    matrices = Matrices(tuple(model.infected), generation.F, generation.V, r0_formula(model))
    return next(filter(_fits_a_page, (matrices, replace(matrices, r0=None))), None)


def state_formulas(model: Model) -> StateFormulas | Skipped | None:
    """Return the disease-free and the endemic states, unless they exist only by coincidence."""
    settling = settling_model(model)
    if len(settling.compartments) > MAX_ROWS:
        return Skipped.TOO_MANY_COMPARTMENTS
    if scales_with_population(settling) and total_growth(settling) != 0:
        return None  # Births and deaths balance for these values, but not as formulas.
    model = _with_named_size(model)
    return StateFormulas(_short_disease_free(model), _short_endemic(model))


def share_formula(model: Model) -> sp.Expr | None:
    """Return the threshold number for the share of the cases, if it has a short formula."""
    formula = _unless_refused(_share_number, model) if len(model.infected) <= MAX_ROWS else None
    return formula if formula is not None and _fit_a_page([formula]) else None


def _share_number(model: Model) -> sp.Expr:
    shares, generation, budget = baseline(model), next_generation(model), Budget(WORK)
    growth = at_state(sp.Add(*settling_model(model).equations.values()), shares)
    exits = generation.V + growth * sp.eye(len(model.infected))
    return spectral_radius(generation.F, exits.applyfunc(lambda x: tidy(x, budget)), budget)


def _forms_of_matrices(scenario: Scenario, free_state: Numbers | None) -> Iterator[Matrices | None]:
    """Yield the forms, best first. Each is worked out only if those before it did not serve."""
    in_parameters = _unless_refused(_in_parameters, scenario, free_state)
    if in_parameters:
        yield _unless_refused(_with_r0, in_parameters)
    if free_state is not None:
        yield _unless_refused(_in_compartments, scenario.model, free_state)
    yield in_parameters
    if free_state is not None:
        yield _unless_refused(_in_numbers, scenario, free_state)


def _in_parameters(scenario: Scenario, free_state: Numbers | None) -> Matrices | None:
    model, infected = scenario.model, tuple(scenario.model.infected)
    sized = _with_named_size(model)
    if _unless_refused(disease_free, sized):
        generation = next_generation(sized)
        return Matrices(infected, generation.F, generation.V)

    # Where the equations leave the state free, the formulas take nobody to be immune.
    if free_state is None or not is_usual_state(free_state, scenario):
        return None
    generation = next_generation(model)
    return Matrices(infected, generation.F, generation.V, taken_at=free_state)


def is_usual_state(free_state: Numbers, scenario: Scenario) -> bool:
    """Return whether a scenario's state has the shares of the one that the formulas take."""
    numbers = {x: sp.Float(value) for x, value in free_state.items()}
    state = baseline(scenario.model)
    usual = {x: evaluate(scenario, sp.S(value.xreplace(numbers))) for x, value in state.items()}
    size = sum(free_state[x] for x in usual)
    is_in_shares = scales_with_population(settling_model(scenario.model))
    scale = size / sum(usual.values()) if is_in_shares and size else 1
    return all(math.isclose(free_state[x], scale * usual[x], abs_tol=SAME * size) for x in usual)


def _in_compartments(model: Model, free_state: Numbers) -> Matrices:
    """Leave the disease-free state as letters: in a closed population the start decides it."""
    generation = without_infection(model)
    matrices = Matrices(tuple(model.infected), generation.F, generation.V, taken_at=free_state)
    return _with_r0(matrices)


def _in_numbers(scenario: Scenario, free_state: Numbers) -> Matrices:
    generation = without_infection(scenario.model)
    values = {**free_state, **scenario.parameters}
    values = {symbol: sp.Float(value) for symbol, value in values.items()}
    F, V = (matrix.xreplace(values).evalf(DIGITS) for matrix in (generation.F, generation.V))
    return Matrices(tuple(scenario.model.infected), F, V, as_numbers=True)


def _with_r0(matrices: Matrices) -> Matrices:
    return replace(matrices, r0=spectral_radius(matrices.F, matrices.V, Budget(WORK)))


def _short_disease_free(model: Model) -> State | None:
    state = _unless_refused(disease_free, model)
    return state if state and _fit_a_page(state.values()) else None


def _short_endemic(model: Model) -> list[State] | None:
    if not model.infected:
        return None
    states = _unless_refused(_endemic_with_r0, model)
    if states is None or not all(_fit_a_page(state.values()) for state in states):
        return None
    return states


def _endemic_with_r0(model: Model) -> list[State]:
    """Return the endemic states. Of a single one, take out R0 - 1 wherever that is shorter."""
    states: list[State] = list(endemic_states(model, Budget(WORK)))
    if len(states) != 1:
        return states
    r0 = r0_formula(model)
    if r0 == 1 or not r0.is_rational_function():
        return states

    budget, excess = Budget(WORK), sp.Symbol("R_0") - 1
    shortened = {}
    for compartment, value in states[0].items():
        with_excess = excess * tidy(value / (r0 - 1), budget)
        shortened[compartment] = min(value, with_excess, key=sp.count_ops)
    return [shortened]


def _unless_refused(work: Callable[..., Result], *arguments: Any) -> Result | None:
    """Return what `work` finds, or None if it says that there is no such formula."""
    try:
        return work(*arguments)
    except (ModelError, NoClosedForm):
        return None


def _with_named_size(model: Model) -> Model:
    """Call the size of a conserved population N, so that formulas can use it."""
    name_is_free = "N" not in map(str, model.symbols)
    if model.total is None and name_is_free and total_growth(model) == 0:
        return replace(model, total=sp.Symbol("N", positive=True))
    return model


def _fits_a_page(matrices: Matrices) -> bool:
    return _fit_a_page([matrices.F, matrices.V, matrices.r0 or sp.S.Zero])


def _fit_a_page(formulas: Iterable[sp.Expr | sp.Matrix]) -> bool:
    """A sum can be broken between its terms, but a term or a matrix's row must fit on one line."""
    for formula in formulas:
        is_matrix = formula.is_Matrix
        lines = formula.tolist() if is_matrix else [[term] for term in sp.Add.make_args(formula)]
        if any(sum(map(_width, line)) > LINE_WIDTH for line in lines):
            return False
    return True


@lru_cache(maxsize=1024)
def _width(term: sp.Expr) -> int:
    """Return the width of the longer of a fraction's two parts."""
    return max(map(characters, sp.fraction(term)))
