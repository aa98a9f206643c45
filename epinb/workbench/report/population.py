"""Whether each population stays bounded. People, vectors and germs are added up apart.

Adding the equations of a population gives dN/dt. If that is at most births - deaths * N, then by
comparison with this linear equation N never exceeds both its start and births / deaths.
"""

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress

import sympy as sp

from epinb.algebra.budget import Budget, NoClosedForm
from epinb.algebra.factored import tidy
from epinb.algebra.sources import populations
from epinb.algebra.substitution import with_numbers
from epinb.model import Model, counters
from epinb.scenario import Scenario
from epinb.workbench.report.findings import (
    ChangingPopulation,
    ConservedPopulation,
    Members,
    Population,
    SteadyPopulation,
)
from epinb.workbench.report.widths import LINE, length, width

WORK = 200_000  # for a shorter form of the growth, in the units of `Budget`


def populations_of(scenario: Scenario) -> dict[Members, Population]:
    """Return what can be said of the total of each population."""
    return {members: _population(scenario, members) for members in _groups(scenario.model)}


def total_growth(model: Model) -> sp.Expr:
    """Return how fast the sum of all compartments but counters grows."""
    return _growth(model, _everyone(model))


def _everyone(model: Model) -> Members:
    tallies = counters(model)
    return tuple(x for x in model.compartments if x not in tallies)


def _groups(model: Model) -> list[Members]:
    """Return the compartments that flows or pulses join. A stated total is of all of them."""
    everyone = _everyone(model)
    groups = populations(model) if model.total is None else [set(everyone)]
    for ends in ({pulse.source, pulse.target} for pulse in model.pulses):
        joined = set().union(*(group for group in groups if group & ends))
        groups = [group for group in groups if not group & ends] + [joined]
    own = (next(group for group in groups if x in group) for x in everyone)
    return list(dict.fromkeys(tuple(x for x in everyone if x in group) for group in own))


def _population(scenario: Scenario, members: Members) -> Population:
    model = scenario.model
    growth = _growth(model, members)
    if growth == 0:
        removals = (pulse for pulse in model.pulses if pulse.target is None)
        return ConservedPopulation(any(pulse.source in members for pulse in removals))
    if model.total is not None:
        return SteadyPopulation(model.total)
    return ChangingPopulation(_collected(growth, model), _bound(scenario, members, growth))


def _growth(model: Model, members: Collection[sp.Symbol]) -> sp.Expr:
    """Return dN/dt, in which the moves between the members have cancelled."""
    births = [flow.rate for flow in model.flows if flow.source is None and flow.target in members]
    deaths = [flow.rate for flow in model.flows if flow.target is None and flow.source in members]
    return sp.expand_mul(sp.Add(*births) - sp.Add(*deaths))


def _collected(growth: sp.Expr, model: Model) -> sp.Expr:
    """Collect by compartments or, if that is wider than a line, by rates: a N^2 is one term."""
    by_compartments = sp.collect(growth, model.compartments)
    if width(by_compartments) <= LINE:
        return by_compartments
    people: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for term in sp.Add.make_args(growth):
        number, rest = term.as_coeff_Mul()
        rate, members = rest.as_independent(*model.compartments, as_Add=False)
        people[rate] += number * members
    with suppress(NoClosedForm):
        budget = Budget(WORK)
        by_rates = sp.Add(*(rate * tidy(members, budget) for rate, members in people.items()))
        return min(by_compartments, by_rates, key=length)
    return by_compartments


def _bound(scenario: Scenario, members: Members, growth: sp.Expr) -> float | None:
    (numeric_growth,) = with_numbers(scenario, [growth])
    coefficients = sp.expand_mul(numeric_growth).as_coefficients_dict()
    births = coefficients.pop(sp.S.One, 0)
    death_rate = min((-coefficients.pop(x, 0) for x in members), default=0)

    # What is left is not linear, and does no harm if it is never positive.
    signs = {x: sp.Dummy(nonnegative=True) for x in _everyone(scenario.model)}
    others = [coefficient * term for term, coefficient in coefficients.items()]
    if not all(term.xreplace(signs).is_nonpositive for term in others):
        return None

    start = sum(scenario.initial[x] for x in members)
    if death_rate > 0:
        return max(start, float(births / death_rate))
    return start if death_rate == 0 and births <= 0 else None
