"""The times that matter in a run: its outputs, its pulses, and the switches of its rates."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from epinb.codegen.python import array_function
from epinb.codegen.system import System, system_of
from epinb.codegen.trees import Tree
from epinb.errors import ModelError
from epinb.model import Model
from epinb.numerics.intervals import sign_changes
from epinb.scenario import Scenario, pulse_values

SAME_TIME = 1e-12  # relative: 3 * 0.1 and 0.3 are the same pulse time
DEFAULT_TIMES = 2001
MAX_TIMES = 10_000_000
ONE_SWITCH = 4e-15  # of the run: two conditions may place one jump this far apart
AT_AN_END = 1e-13  # of the run: a jump this near to its start or its end cuts nothing off


def default_times(scenario: Scenario) -> np.ndarray:
    """Return even times, with each pulse's time and the instant before it."""
    end = scenario.duration
    even = np.linspace(0, end, DEFAULT_TIMES)
    at_pulses = np.minimum(list(pulse_schedule(scenario, end)), end)
    just_before = at_pulses * (1 - 100 * SAME_TIME)
    times = np.union1d(even, [at_pulses, just_before])
    distinct = np.diff(times) > times[1:] * SAME_TIME
    return times[np.append(True, distinct)]


def checked_times(times: Any, duration: float) -> np.ndarray:
    """Return a reader's output times as an increasing array that lies within the duration."""
    result = _as_array(times)
    if result.ndim != 1 or not result.size or not np.isfinite(result).all():
        raise ModelError("'times' must be a flat sequence of finite numbers, and not empty.")
    if (np.diff(result) <= 0).any():
        raise ModelError("'times' must increase.")
    if result[0] < 0 or result[-1] > duration * (1 + SAME_TIME):
        raise ModelError(
            "'times' must lie between 0 and the duration, {duration:g}. For a longer run, use "
            "scenario.replace(duration=...).",
            duration=duration,
        )
    return result


def _as_array(times: Any) -> np.ndarray:
    try:
        if len(times) <= MAX_TIMES:
            return np.array(times, dtype=float)
    except (TypeError, ValueError):
        raise ModelError("'times' must be a sequence of numbers.") from None
    raise ModelError(
        "'times' has {count:,} values; the limit is {most:,}.", count=len(times), most=MAX_TIMES
    )


def pulse_schedule(scenario: Scenario, end: float) -> dict[float, list[int]]:
    """Return each time up to `end` at which pulses act, with their places in ``model.pulses``."""
    turns = []
    for index, pulse in enumerate(pulse_values(scenario)):
        count = int(end / pulse.period * (1 + SAME_TIME))
        turns += [(k * pulse.period, index) for k in range(1, count + 1)]

    schedule: dict[float, list[int]] = {}
    latest = 0.0
    for time, index in sorted(turns):
        if time > latest * (1 + SAME_TIME):
            latest = time
            schedule[latest] = []
        schedule[latest].append(index)
    return {time: sorted(indices) for time, indices in schedule.items()}


def switch_times(scenario: Scenario, end: float) -> list[float]:
    """Return the times before `end` at which a rate changes quickly, as when a campaign starts."""
    parameters = np.array([list(scenario.parameters.values())])
    (times,) = switches_of_runs(scenario.model, parameters, end)
    times = np.unique(times[(end * AT_AN_END < times) & (times < end * (1 - AT_AN_END))])
    return times[np.diff(times, prepend=0) > end * ONE_SWITCH].tolist()


def switches_of_runs(model: Model, parameters: np.ndarray, end: float) -> np.ndarray:
    """Return such times for each row of `parameters`, in no order, and padded with NaN."""
    system = system_of(model)
    from_formulas = values_of_runs(system.switches.times, system, parameters)
    if not system.switches.conditions:
        return from_formulas

    constants = values_of_runs(system.switches.constants, system, parameters)
    distinct, kind_of_run = np.unique(constants, axis=0, return_inverse=True)
    found = [_located(system.switches.conditions, tuple(each), end) for each in distinct]
    table = np.full((len(found), max(map(len, found))), np.nan)
    for row, times in zip(table, found, strict=True):
        row[: len(times)] = times
    return np.hstack([from_formulas, table[kind_of_run.ravel()]])


@lru_cache(maxsize=32)
def _located(conditions: tuple[Tree, ...], constants: tuple[float, ...], end: float) -> list[float]:
    if np.isnan(constants).any():  # The run will say which rate has no value.
        return []
    return sorted({time for each in conditions for time in sign_changes(each, constants, end)})


def values_of_runs(
    formulas: Sequence[sp.Expr], system: System, parameters: np.ndarray
) -> np.ndarray:
    """Return a row for each run and a column for each formula. One that has no value is NaN."""
    values = np.empty((len(parameters), len(formulas)))
    if formulas:
        with np.errstate(all="ignore"):
            columns = _function_of_parameters(system.p, tuple(formulas))(*parameters.T)
        for place, column in enumerate(columns):
            values[:, place] = np.where(np.isreal(column), np.real(column), np.nan)
    return values


@lru_cache(maxsize=256)
def _function_of_parameters(
    p: tuple[sp.Symbol, ...], formulas: tuple[sp.Expr, ...]
) -> Callable[..., Any]:
    return array_function(p, list(formulas))
