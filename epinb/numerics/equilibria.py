"""The equilibria of a scenario, as numbers.

The parameters' values are put in as exact fractions, and the equations are solved by elimination,
which misses no solution. If that is too much work, the states without infection are still solved
for by themselves, and the others are searched for, face by face. Which of the two happens follows
from the equations and their numbers alone.
"""

import warnings

import numpy as np
import pandas as pd
import sympy as sp

from epinb.algebra.budget import Budget, NoClosedForm
from epinb.algebra.counters import settling_scenario
from epinb.algebra.exact_states import EXACT_WORK, exact_states, kept_sums
from epinb.algebra.requirements import require_autonomous, require_size, warn_of_jumps_at_zero
from epinb.algebra.rest import MAX_COMPARTMENTS, least_infected_first, states_without_infection
from epinb.algebra.starts import reference_start
from epinb.language import later, tr
from epinb.numerics.balance import balance_of
from epinb.numerics.baseline import WITH_SCIPY
from epinb.numerics.conserved import exact_weights
from epinb.numerics.directions import require_forward_flows
from epinb.numerics.faces import endemic_faces
from epinb.numerics.search import search
from epinb.numerics.stability import is_stable
from epinb.scenario import Scenario, require_scenario

INCOMPLETE = "may be incomplete"
NONE_FOUND = later(
    "found no equilibrium. A population whose births and deaths differ has none, since it grows or "
    "shrinks for ever; its shares may have."
)


def equilibria(scenario: Scenario) -> pd.DataFrame:
    """Return every non-negative equilibrium, the least infected first, and whether it is stable.

    Stable means that every eigenvalue of the Jacobian has a negative real part. A conserved
    population keeps its initial size. A compartment that only adds up, such as a counter of cases,
    has no column.

    Rational equations are solved exactly, and ``.attrs["complete"]`` is then true. Other or very
    large ones are searched, which can miss a state with infection. The table's head then says so.

    Raises
    ------
    ModelError
        If the model has pulses or depends on time, or if its equilibria form a continuum.

    Examples
    --------
    >>> ep.equilibria(base).round(3)
          S      I      R  stable
    0  1.00  0.000  0.000   False
    1  0.22  0.071  0.709    True
    """
    require_scenario(scenario)
    scenario = checked_for_equilibria(scenario)
    model = scenario.model
    try:
        found, complete = exact_equilibria(scenario, Budget(EXACT_WORK)), True
    except NoClosedForm:
        found, complete = searched_equilibria(scenario), False

    if not found:
        warnings.warn(tr(NONE_FOUND), RuntimeWarning, stacklevel=2)

    states = least_infected_first([state.tolist() for state in found], model)
    balance = balance_of(scenario)
    stable = [is_stable(balance, np.array(state)) for state in states]

    result = pd.DataFrame(states, columns=[x.name for x in model.compartments], dtype=float)
    result["stable"] = np.array(stable, dtype=bool)
    result.attrs["complete"] = complete
    result.columns.name = None if complete else INCOMPLETE
    return result


def checked_for_equilibria(scenario: Scenario) -> Scenario:
    """Refuse a scenario that cannot have equilibria, and return the part of it that settles."""
    require_autonomous(scenario.model)
    require_size(scenario.model, MAX_COMPARTMENTS)
    require_forward_flows(scenario)
    warn_of_jumps_at_zero(scenario.model)
    return settling_scenario(scenario)


def exact_equilibria(scenario: Scenario, budget: Budget) -> list[np.ndarray]:
    """Return all equilibria, or raise `NoClosedForm`."""
    sums = kept_sums(scenario, {}, reference_start(scenario), exact_weights)
    return [np.array(state) for state in exact_states(scenario, {}, sums, budget)]


def searched_equilibria(scenario: Scenario, *, thorough: bool = True) -> list[np.ndarray]:
    """Return the equilibria without infection, and those with it that a search finds."""
    balance, start = balance_of(scenario), reference_start(scenario)
    nobody = dict.fromkeys(scenario.model.infected, sp.S.Zero)
    sums = kept_sums(scenario, {}, start, exact_weights)
    found = states_without_infection(scenario, nobody, sums, start, WITH_SCIPY)
    healthy = [np.array(state) for state in found]
    typical = max(healthy, key=np.sum, default=np.array(start))
    typical = typical if typical.any() else np.array(start)
    with np.errstate(all="ignore"):
        occupied = [state > 0 for state in (*healthy, typical)]
        faces = endemic_faces(balance, occupied, typical.sum() or 1.0)
        return healthy + search(balance, faces, typical, thorough=thorough)
