"""A report's numbers from NumPy and SciPy. `calculator` says what each method is to return."""

import re
import warnings
from functools import partial

import numpy as np

from epinb.language import tr
from epinb.numerics.baseline import disease_free_state
from epinb.numerics.differences import elasticities
from epinb.numerics.equilibria import NONE_FOUND, equilibria
from epinb.numerics.floquet import floquet
from epinb.numerics.matrices import generation_functions, parameter_values
from epinb.numerics.reproduction import r0_value
from epinb.scenario import Scenario
from epinb.workbench.report.findings import Equilibria, Numbers, PeriodicState


class InPython:
    """The `Calculator` of `ep.report`."""

    def r0(self, scenario: Scenario, period: float | None) -> float:
        return r0_value(scenario, period=period)

    def elasticities(self, scenario: Scenario, period: float | None) -> Numbers:
        return elasticities(scenario, partial(r0_value, period=period))

    def disease_free_state(self, scenario: Scenario) -> Numbers:
        return dict(zip(scenario.model.compartments, disease_free_state(scenario), strict=True))

    def equilibria(self, scenario: Scenario) -> Equilibria:
        with warnings.catch_warnings():
            # The report has its own words for that.
            warnings.filterwarnings("ignore", re.escape(tr(NONE_FOUND)))
            table = equilibria(scenario)
        rows = [(sizes, bool(stable)) for *sizes, stable in table.itertuples(index=False)]
        return Equilibria.of(scenario.model, rows, complete=table.attrs["complete"])

    def periodic_state(self, scenario: Scenario, period: float | None) -> PeriodicState:
        orbit = floquet(scenario, period=period)
        state = {x: float(orbit.state[x.name]) for x in scenario.model.compartments}
        return PeriodicState.of(orbit.period, state, float(abs(orbit.multipliers[0])))

    def diluted_r0(self, scenario: Scenario, state: Numbers, rate: float) -> float | None:
        at_state = (0.0, np.array(list(state.values())), parameter_values(scenario))
        F, V = (matrix(*at_state) for matrix in generation_functions(scenario.model))
        exits = V + rate * np.eye(len(V))
        if np.linalg.eigvals(exits).real.min() <= 0:
            return None
        return float(np.abs(np.linalg.eigvals(F @ np.linalg.inv(exits))).max())
