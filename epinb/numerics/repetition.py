"""Whether the rates of a scenario really repeat after the period that a reader gives.

Each rate is compared with what it was a whole number of periods before. That is done at and between
all the times where it switches, so a short campaign, or a programme that starts late, is seen.
"""

import numpy as np

from epinb.algebra.requirements import does_not_repeat
from epinb.model import uses_time
from epinb.numerics.matrices import parameter_values, rate_function
from epinb.numerics.times import switch_times, switches_of_runs
from epinb.scenario import Scenario

PROBES = (0.113, 0.372, 0.606, 0.859)  # of a period: times at which no usual wave has a symmetry
LEAST_PERIODS, MOST_PERIODS = 32, 1000  # that are searched for switches, whatever the duration
MAX_PROBES = 400  # Of more switches than this, an even selection is tried.
SAME_RATES = 1e-7  # relative: a period such as 6.2831853 is typed to about this many digits
FARTHEST = 1e5  # periods. Beyond that, those digits no longer tell the phase.


def require_period(scenario: Scenario, period: float, season: float) -> None:
    """Refuse unless every rate repeats after `period`, which is a multiple of `season`."""
    if not uses_time(scenario.model):
        return
    rates_at, parameters = rate_function(scenario.model), parameter_values(scenario)
    start = np.array(list(scenario.initial.values()))
    state = start + (start.mean() or 1) * np.linspace(0.01, 0.02, len(start))

    def rates(time: float) -> np.ndarray:
        with np.errstate(all="ignore"):
            return rates_at(np.float64(time), state, parameters).ravel()

    times = _probes(scenario, period)
    later = np.array([rates(time) for time in times])
    allowed = SAME_RATES * np.abs(later).max(axis=0)
    for time, now in zip(times, later, strict=True):
        drift = SAME_RATES * time  # by which a rounded period has moved the phase
        before = [rates((time + shift) % period) for shift in (-drift, 0, drift)]
        least, most = np.min(before, axis=0) - allowed, np.max(before, axis=0) + allowed
        repeats = (least <= now) & (now <= most)
        if not repeats.all():
            flow = scenario.model.flows[repeats.argmin()]
            raise does_not_repeat(flow, time, period, season)


def _probes(scenario: Scenario, period: float) -> np.ndarray:
    """Return times after the first period at which to compare."""
    periods = np.clip(np.ceil(scenario.duration / period), LEAST_PERIODS, MOST_PERIODS)
    horizon = periods * period
    (anywhere,) = switches_of_runs(scenario.model, parameter_values(scenario)[None], horizon)
    events = np.unique([0, *anywhere[(anywhere > 0) & (anywhere < FARTHEST * period)]])
    events = np.append(events, events[-1] + period)
    around_events = _with_midpoints(events)
    if len(around_events) > MAX_PROBES:
        spread = np.linspace(0, len(around_events) - 1, MAX_PROBES // 2).astype(int)
        around_events = np.append(around_events[: MAX_PROBES // 2], around_events[spread])

    in_first = _with_midpoints(np.array([0, *switch_times(scenario, period), period]))
    phases = np.append(in_first, period * np.array(PROBES))
    repeated = [phases + count * period for count in (1, 2, periods - 1)]
    times = np.unique(np.concatenate([around_events, *repeated]))
    return times[times > period]


def _with_midpoints(times: np.ndarray) -> np.ndarray:
    return np.sort(np.append(times, (times[1:] + times[:-1]) / 2))
