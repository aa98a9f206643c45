"""One parameter changed, for the sake of R0 or the equilibria alone.

The size of a population is no free parameter. N in beta S I / N is the number of people in the
start, so a start with N doubled has twice the people too.
"""

import math

import sympy as sp

from epinb.algebra.counters import settling_model
from epinb.algebra.sources import infection_divisors, is_named_as_a_size, populations
from epinb.algebra.starts import SAME_SIZE
from epinb.scenario import Scenario, evaluate

NO_TIME = 1e-300  # R0 does not depend on the duration, and a short one admits any period of pulses.


def with_value(scenario: Scenario, parameter: sp.Symbol, value: float) -> Scenario:
    """Return the scenario with one parameter changed, and with it the start if that is its size."""
    changed = scenario.replace({parameter: value}, duration=NO_TIME)
    total = scenario.model.total
    if total is not None and total.has(parameter):
        people = set(scenario.initial)
        ratio = evaluate(changed, total) / (evaluate(scenario, total) or math.nan)
    else:
        people = _people_counted_by(scenario, parameter)
        ratio = value / (scenario.parameters[parameter] or math.nan)
    if not people or not ratio >= 0:
        return changed
    return changed.replace({x: scenario.initial[x] * ratio for x in people})


def _people_counted_by(scenario: Scenario, parameter: sp.Symbol) -> set[sp.Symbol]:
    """Return the population whose size a parameter is, if it divides the infections by that."""
    model, value = scenario.model, scenario.parameters[parameter]
    if parameter not in infection_divisors(model):
        return set()
    if value == 1 and not is_named_as_a_size(parameter):  # In shares, that may be chance.
        return set()
    people = set(settling_model(model).compartments)
    for group in [*populations(settling_model(model)), people]:
        if math.isclose(sum(scenario.initial[x] for x in group), value, rel_tol=SAME_SIZE):
            return group
    return set()
