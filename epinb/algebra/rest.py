"""A scenario's states without infection: exactly if that can be afforded, or by floating point.

See `epinb.algebra.baseline`. Here a scenario's start settles whatever the equations leave free.
What needs floating point is passed in, since it is SciPy's in Python and JavaScript's in a browser.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import sympy as sp

from epinb.algebra.baseline import scales_with_population, warn_if_nobody_is_left
from epinb.algebra.budget import NoClosedForm
from epinb.algebra.conservation import Conserved
from epinb.algebra.counters import settling_scenario
from epinb.algebra.elimination import Solution
from epinb.algebra.equilibria import Given, fixed_without_infection, most_inhabited
from epinb.algebra.exact_states import exact_states, kept_sums
from epinb.algebra.requirements import require_all_infected_named
from epinb.algebra.starts import Sizes, start_without_infection
from epinb.algebra.substitution import with_numbers
from epinb.errors import ModelError
from epinb.model import Model
from epinb.scenario import Scenario

MAX_COMPARTMENTS = 150  # of a model whose equilibria are sought
SAME_STATE = 1e-13  # relative: at R0 = 1, rounding can split one equilibrium in two


class Floats(NamedTuple):
    """The steps that are taken in floating point."""

    conserved: Conserved
    search: Callable[[Scenario, Solution, list[sp.Expr], Sizes], list[Sizes]]  # without infection
    stable_shares: Callable[[Scenario, Sizes], Sizes]  # those that a start leads to


def population_without_infection(scenario: Scenario, given: Given, floats: Floats) -> Sizes:
    """Return the one into which R0 brings its first case. An accumulator keeps its start."""
    fixed = fixed_without_infection(scenario.model, given)
    for x, value in fixed.items():
        if not value.free_symbols <= set(scenario.model.parameters):
            raise ModelError(
                "for a scenario, the given '{name}' must have a value, not be {value}.",
                name=x,
                value=value,
            )
    fixed = dict(zip(fixed, with_numbers(scenario, list(fixed.values())), strict=True))

    settling = settling_scenario(scenario)
    model, start = settling.model, start_without_infection(settling, floats.conserved)
    sums = kept_sums(settling, fixed, start, floats.conserved)
    states = states_without_infection(settling, fixed, sums, start, floats)
    is_empty = len(states) == 1 and not any(states[0])
    outgrows = not states and not given and scales_with_population(model, when_large=True)
    if any(start) and (outgrows or (is_empty and scales_with_population(model))):
        states = [[share * sum(start) for share in floats.stable_shares(settling, start)]]

    named = [dict(zip(model.compartments, state, strict=True)) for state in states]
    for each in named:
        require_all_infected_named(model, {**settling.parameters, **each})
    state = most_inhabited(named, model)
    if any(start) and not given:
        warn_if_nobody_is_left(model, state)
    return list({**scenario.initial, **state}.values())


def states_without_infection(
    scenario: Scenario, fixed: Solution, sums: list[sp.Expr], start: Sizes, floats: Floats
) -> list[Sizes]:
    """Return the equilibria with these `fixed` values, at which each of `sums` is zero."""
    with suppress(NoClosedForm):
        return exact_states(scenario, fixed, sums)
    return floats.search(scenario, fixed, sums, start)


def least_infected_first(states: list[Sizes], model: Model) -> list[Sizes]:
    """Return equilibria in order, and each of them once."""
    infected = [model.compartments.index(x) for x in model.infected]

    def is_other(state: Sizes, other: Sizes) -> bool:
        gap = max(abs(a - b) for a, b in zip(state, other, strict=True))
        return gap > SAME_STATE * max(state)

    kept: list[Sizes] = []
    for state in sorted(states, key=lambda state: (sum(state[i] for i in infected), *state)):
        if all(is_other(state, other) for other in kept):
            kept.append(state)
    return kept
