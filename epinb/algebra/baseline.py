"""The population without infection into which R0 brings its first case, as formulas.

As a rule that is the disease-free equilibrium. Two everyday kinds of model have no single one:

* Without births, any division into susceptible and immune stays as it is. Then nobody is immune.
* Where births and deaths differ, the population grows or shrinks for ever, but its shares settle.
  If every rate is in proportion to the population, R0 depends on those shares alone.
"""

import warnings
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import sympy as sp

from epinb.algebra.budget import Budget, closed_form
from epinb.algebra.counters import settling_model
from epinb.algebra.elimination import Solution, solve
from epinb.algebra.equilibria import (
    Given,
    fixed_without_infection,
    free_compartments,
    most_inhabited,
    possible_states,
    rest_conditions,
)
from epinb.algebra.requirements import require_all_infected_named, require_autonomous
from epinb.algebra.sources import infection_divisors, is_named_as_a_size, populations
from epinb.algebra.substitution import exact
from epinb.expansion import is_expandable, is_identically_zero
from epinb.language import tr
from epinb.model import Flow, Infection, Model, require_model


def baseline(model: Model, given: Given = None) -> Solution:
    """Return that population. A size that nothing fixes stays in it as a compartment's symbol."""
    require_model(model)
    require_autonomous(model)
    fixed = fixed_without_infection(model, given)
    model = settling_model(model)
    conditions = rest_conditions(model, fixed)
    with closed_form(tr("the disease-free state"), instead="ep.r0(scenario)") as budget:
        states = solve(conditions, model.compartments, budget)
        is_empty = len(states) == 1 and all(value == 0 for value in states[0].values())
        if is_empty and scales_with_population(model):
            conditions = _share_conditions(model, conditions)
            states = solve(conditions, model.compartments, budget)
        for state in states:
            require_all_infected_named(model, state)
        state = most_inhabited(possible_states(states), model)
        state = _settle_free(model, state, conditions, budget)
    warn_if_nobody_is_left(model, state)
    return state


@lru_cache(maxsize=128)
def scales_with_population(model: Model, *, when_large: bool = False) -> bool:
    """Return whether the model has one population, and twice the people make twice every flow.

    When a population is large, a steady stream of healthy immigrants makes no difference to that.
    """
    doubled = {x: 2 * x for x in model.compartments}
    nobody = dict.fromkeys(model.compartments, sp.S.Zero)

    def is_in_proportion(flow: Flow) -> bool:
        rate = exact(flow.rate)
        if when_large and flow.source is None and flow.target not in model.infected:
            rate -= rate.xreplace(nobody)
        excess = rate.xreplace(doubled) - 2 * rate
        return is_expandable(excess) and is_identically_zero(excess)

    return len(populations(model)) == 1 and all(map(is_in_proportion, model.flows))


def warn_if_nobody_is_left(model: Model, state: Mapping[sp.Symbol, Any]) -> None:
    """Without births, any vaccination reaches everybody in the end. Then R0 says very little."""
    sources = {flow.source for flow in model.flows if isinstance(flow, Infection)}
    has_births = any(flow.source is None for flow in model.flows)
    if sources and not has_births and all(state[x] == 0 for x in sources):
        message = tr(
            "nobody is born, and in the end nobody is left to infect, so R0 is 0. An outbreak can "
            "still come first: for its R0, take the model without the flow that empties '{name}'.",
            name=min(map(str, sources)),
        )
        warnings.warn(message, RuntimeWarning, stacklevel=2)


def _share_conditions(model: Model, conditions: list[sp.Expr]) -> list[sp.Expr]:
    """Return what must be zero if every compartment grows as fast as all of them together."""
    count = len(model.compartments)
    sides, fixed_values = conditions[:count], conditions[count:]
    growth = sp.Add(*sides)
    in_step = [side - growth * x for x, side in zip(model.compartments, sides, strict=True)]
    return [*in_step, *fixed_values, sp.Add(*model.compartments) - 1]


def _settle_free(
    model: Model, state: Solution, conditions: list[sp.Expr], budget: Budget
) -> Solution:
    """Empty each immune class that can be empty, and give the others the size N if there is one."""
    rates = [flow.rate for flow in model.flows if isinstance(flow, Infection)]
    sources = {flow.source for flow in model.flows if isinstance(flow, Infection)}
    factors = {factor for rate in rates for factor in sp.Mul.make_args(rate)}
    susceptible = _undecided(state) & (sources | factors)

    for x in model.compartments:
        if x in _undecided(state) - susceptible:
            narrower = solve([*conditions, x], model.compartments, budget)
            if len(narrower) == 1 and all(narrower[0][each] != 0 for each in susceptible):
                conditions, state = [*conditions, x], narrower[0]

    size = _named_size(model)
    if size is not None and len(free_compartments([state])) == 1:
        everyone = sp.Add(*model.compartments)
        return most_inhabited(solve([*conditions, everyone - size], list(state), budget), model)
    return state


def _undecided(state: Solution) -> set[sp.Symbol]:
    return {x for x, value in state.items() if value.has(*state)}


def _named_size(model: Model) -> sp.Symbol | None:
    """Return the parameter N of beta S I / N, if the model has one population and one such N."""
    sizes = list(filter(is_named_as_a_size, infection_divisors(model)))
    return sizes[0] if len(sizes) == 1 and len(populations(model)) == 1 else None
