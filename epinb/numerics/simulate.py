"""One accurate run of a scenario.

The equations are smooth between one pulse, or one switch of a rate, and the next. So the run is cut
at those times: a solver integrates up to each cut, and any pulses are applied there exactly.

The run keeps the logarithm of each compartment, since between two outbreaks the infected can fall
below the smallest float, and yet return.
"""

import math
from typing import Any

import numpy as np
import pandas as pd

from epinb.algebra.clocks import with_clocks_as_time
from epinb.numerics.directions import require_forward_flows
from epinb.numerics.labels import unit_labels
from epinb.numerics.run import Run
from epinb.numerics.times import (
    SAME_TIME,
    checked_times,
    default_times,
    pulse_schedule,
    switch_times,
)
from epinb.scenario import Scenario, pulse_values, require_scenario


def simulate(scenario: Scenario, times: Any = None, *, log10: bool = False) -> pd.DataFrame:
    """Solve the equations of a scenario. There is no solver or tolerance to choose.

    Parameters
    ----------
    scenario
        What to run.
    times
        Increasing times between 0 and the duration. The default is 2,001 even times, with each
        pulse's time and the instant before it. Pass finer ones to resolve a very narrow peak.
    log10
        Return base-10 logarithms, which stay right below the smallest float. Zero is ``-inf``.

    Returns
    -------
    pandas.DataFrame
        A row per time and a column per compartment. At a pulse's time, the state just after it.

    Raises
    ------
    ModelError
        If the solution blows up, a flow or a compartment is negative, or a rate has no value.

    Examples
    --------
    >>> ep.simulate(base, times=[0, 10]).round(3)  # doctest: +NORMALIZE_WHITESPACE
              S      I     R
    t
    0.0   0.990  0.010  0.00
    10.0  0.634  0.276  0.09
    """
    require_scenario(scenario)
    times = default_times(scenario) if times is None else checked_times(times, scenario.duration)
    schedule = pulse_schedule(scenario, float(times[-1]))

    logs = _solve(scenario, times, schedule, all_logarithmic=log10)
    require_forward_flows(scenario)  # only now, since a run that fails can say where and when
    values = logs / math.log(10) if log10 else np.exp(logs)
    if times[0] == 0 and not log10:  # exp(log(x)) would change the last digit of the start.
        values[0] = list(scenario.initial.values())

    names = [compartment.name for compartment in scenario.model.compartments]
    result = pd.DataFrame(values, pd.Index(times, name="t"), names)
    result.attrs = {**unit_labels(scenario.model), "log10": log10, "pulses": list(schedule)}
    return result


def _solve(
    scenario: Scenario, times: np.ndarray, schedule: dict[float, list[int]], all_logarithmic: bool
) -> np.ndarray:
    """Return the natural logarithm of each compartment at each time."""
    switches = switch_times(with_clocks_as_time(scenario), float(times[-1]))
    times = _snap_to_pulses(times, list(schedule))
    cuts = sorted({*schedule, *switches, float(times[-1])})
    pulses, values = scenario.model.pulses, pulse_values(scenario)

    with np.errstate(all="ignore"):  # The logarithm of an empty compartment is -inf, by design.
        run = Run(scenario, times, all_logarithmic)
        for cut in cuts:
            run.advance_to(cut)
            for index in schedule.get(cut, []):
                run.apply_pulse(pulses[index], values[index].fraction)
    return run.outputs


def _snap_to_pulses(times: np.ndarray, pulse_times: list[float]) -> np.ndarray:
    """Move an output at 0.3 onto the pulse at 3 * 0.1, so that it shows the state after it."""
    snapped = times.copy()
    for time in pulse_times:
        first, after = np.searchsorted(times, [time * (1 - SAME_TIME), time * (1 + SAME_TIME)])
        snapped[first:after] = time
    return snapped
