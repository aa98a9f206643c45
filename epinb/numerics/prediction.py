"""The counts that a scenario leads one to expect.

Those who take a flow are added up in a compartment of their own, so that new cases are right for
any interval between reports, and whatever else fills or drains the flow's two ends.
"""

from functools import lru_cache

import numpy as np
import sympy as sp

from epinb.model import Flow, Model
from epinb.numerics.observations import Observations
from epinb.numerics.simulate import simulate
from epinb.scenario import Scenario


def expected_counts(scenario: Scenario, data: Observations) -> np.ndarray:
    """Return the model's value for each count, if every case is reported."""
    if data.since is None:
        run = simulate(scenario, data.times).to_numpy()
        weights = [float(data.formula.coeff(x)) for x in scenario.model.compartments]
        return run @ weights

    model = _with_counter(scenario.model, data.formula)
    parameters = {symbol: scenario.parameters[symbol] for symbol in model.parameters}
    initial = {**scenario.initial, model.compartments[-1]: 0}
    times = np.union1d(data.since, data.times)
    run = simulate(Scenario(model, parameters, initial, scenario.duration), times).to_numpy()
    total = run[:, -1]
    rise = total[np.searchsorted(times, data.times)] - total[np.searchsorted(times, data.since)]
    return rise.clip(min=0)


@lru_cache(maxsize=32)
def _with_counter(model: Model, rate: sp.Expr) -> Model:
    name = "counted"
    while name in map(str, model.symbols):
        name += "_"
    counter = sp.Symbol(name, nonnegative=True)
    flows = [*model.flows, Flow(None, counter, rate)]
    return Model([*model.compartments, counter], model.infected, flows, pulses=model.pulses)
