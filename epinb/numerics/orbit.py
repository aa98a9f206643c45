"""The infection-free periodic orbit: the state that one period carries back to itself.

It is a fixed point of the map from one period to the next, found by Newton's method. The map's
derivative, the monodromy matrix M, is integrated along with the state, by dM/dt = J M.
"""

from dataclasses import dataclass

import numpy as np

from epinb.algebra.baseline import scales_with_population
from epinb.algebra.counters import settling_scenario
from epinb.algebra.equilibria import NEVER_SETTLES
from epinb.algebra.requirements import require_all_infected_named
from epinb.algebra.starts import start_without_infection
from epinb.errors import ModelError
from epinb.numerics.baseline import IN_STEP, carried_far
from epinb.numerics.conserved import exact_weights
from epinb.numerics.cycle import Cycle, cycle_of
from epinb.numerics.directions import require_forward_flows
from epinb.numerics.matrices import (
    generation_functions,
    infected_mask,
    jacobian_function,
    parameter_values,
    slope_function,
)
from epinb.scenario import Scenario

MAX_ROUNDS = 60
PERIODS_TO_RUN_ON = 20  # where Newton's method is too far from the orbit to be trusted
TOLERANCE = 1e-9  # of the largest compartment, and of a multiplier of one
NO_INFECTION = 1e-15  # of the largest compartment: more than this is no rounding error
UNCHANGED = 1e-10  # A singular value of 1 - M below this belongs to a conserved sum.


@dataclass(frozen=True)
class Orbit:
    """A solution without infection, by its state just after the pulses that start a period."""

    scenario: Scenario  # without its accumulators
    cycle: Cycle
    state: np.ndarray
    settles: bool = True  # Otherwise only the shares repeat, in a population that grows or shrinks.

    @property
    def size(self) -> float:
        """The largest compartment, against which errors are judged."""
        return float(self.state.max()) or 1.0


def find_orbit(scenario: Scenario, period: float | None) -> Orbit:
    """Return the periodic orbit that the scenario's start leads to when nobody is infected."""
    require_forward_flows(scenario)
    scenario = settling_scenario(scenario)
    cycle = cycle_of(scenario, period)
    generation_functions(scenario.model)  # This refuses a model that has no F and V.
    healthy = ~infected_mask(scenario.model)
    state = np.array(start_without_infection(scenario, exact_weights))
    if growing := _orbit_of_shares(Orbit(scenario, cycle, state)):
        return growing

    for _ in range(MAX_ROUNDS):
        after, monodromy = after_one_period(Orbit(scenario, cycle, state))
        if after[~healthy].max() > NO_INFECTION * after.max():
            raise ModelError("there is no infection-free orbit: infection is imported.")
        gap = (after - state)[healthy]
        block = monodromy[np.ix_(healthy, healthy)]
        step = _newton_step(gap, block)
        converged = np.abs([*step, *gap]).max() <= TOLERANCE * state.max()
        state[healthy] += step
        if converged:
            state = np.maximum(state, 0)
            _require_no_hidden_source(scenario, state)
            return Orbit(scenario, cycle, state)

        repelling = np.abs(np.linalg.eigvals(block)).max() > 1 + TOLERANCE
        if repelling or state.min() < -TOLERANCE * after.max():
            state = after * healthy
            for _ in range(PERIODS_TO_RUN_ON):
                state = after_one_period(Orbit(scenario, cycle, state))[0] * healthy
    raise ModelError("found no infection-free periodic orbit. Does the population settle?")


def _orbit_of_shares(first: Orbit) -> Orbit | None:
    """Return the orbit of a population that grows or shrinks in proportion, if this is one."""
    scenario, healthy = first.scenario, ~infected_mask(first.scenario.model)
    if not first.state.any() or not scales_with_population(scenario.model):
        return None
    _, monodromy = after_one_period(first)
    state = np.zeros(len(healthy))
    state[healthy] = carried_far(monodromy[np.ix_(healthy, healthy)], first.state[healthy])
    if not np.isfinite(state).all():
        raise ModelError(NEVER_SETTLES)

    orbit = Orbit(scenario, first.cycle, state * first.state.sum(), settles=False)
    after, _ = after_one_period(orbit)
    if abs(after.sum() / orbit.state.sum() - 1) <= TOLERANCE:
        return None
    if np.abs(after / after.sum() - state).max() > IN_STEP:
        raise ModelError(NEVER_SETTLES)
    _require_no_hidden_source(scenario, orbit.state)
    return orbit


def _require_no_hidden_source(scenario: Scenario, state: np.ndarray) -> None:
    sizes = np.where(state > TOLERANCE * state.max(), state, 0).tolist()
    named = dict(zip(scenario.model.compartments, sizes, strict=True))
    require_all_infected_named(scenario.model, {**scenario.parameters, **named})


def after_one_period(orbit: Orbit, *, infected_too: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """Return the state one period later, and the monodromy matrix.

    The matrix's columns for infected compartments can overflow, and are followed only on request.
    """
    model, parameters = orbit.scenario.model, parameter_values(orbit.scenario)
    slope_at, jacobian_at = slope_function(model), jacobian_function(model)
    healthy = ~infected_mask(model)
    # A disturbance of the healthy infects nobody. Were rounding to do so, that would grow.
    followed = np.where(healthy, healthy[:, None], infected_too)
    count = len(healthy)

    # The solver's y is a matrix, row by row: the state as its first column, and then M.
    def slope(time: float, y: np.ndarray) -> np.ndarray:
        both = y.reshape(count, count + 1)
        state = both[:, 0] * healthy  # Rounding must not seed an infection.
        change = jacobian_at(time, state, parameters) @ (both[:, 1:] * followed) * followed
        return np.hstack([slope_at(time, state, parameters), change]).ravel()

    def jump(pulse: np.ndarray, y: np.ndarray) -> np.ndarray:
        return (pulse @ y.reshape(count, count + 1)).ravel()

    start = np.column_stack([orbit.state, np.eye(count)])
    units = np.ones_like(start)
    units[:, 0] = orbit.size
    end = orbit.cycle.carry(start.ravel(), slope, jump, units.ravel()).reshape(count, count + 1)
    return end[:, 0], end[:, 1:]


def _newton_step(gap: np.ndarray, monodromy: np.ndarray) -> np.ndarray:
    """Solve (1 - M) step = gap. What a period leaves unchanged, the step must leave unchanged."""
    matrix = np.eye(len(gap)) - monodromy
    directions, singular_values, _ = np.linalg.svd(matrix)
    conserved = directions[:, singular_values < UNCHANGED].T
    targets = np.append(gap, np.zeros(len(conserved)))
    step, *_ = np.linalg.lstsq(np.vstack([matrix, conserved]), targets)
    return step
