"""One period of a pulsed or seasonal model: its length, its pulses, and integration across it."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from epinb.checks import as_number
from epinb.errors import ModelError
from epinb.model import Model, Pulse, effect, uses_time
from epinb.numerics.integrator import Slope, SolverFailed, lsoda
from epinb.numerics.repetition import require_period
from epinb.numerics.times import SAME_TIME, pulse_schedule, switch_times
from epinb.scenario import Scenario, pulse_values

Jump: TypeAlias = Callable[[np.ndarray, np.ndarray], np.ndarray]

MAX_PULSES_A_PERIOD = 200
MAX_DENOMINATOR = 100  # of the ratio of two periods
LEAST_STEPS = 50  # in a period with seasons, so that none is stepped over
TOLERANCES = {"rtol": 1e-11, "atol": 1e-13}
MAX_STEPS = 50_000  # in one leg
MARGIN = 1e-14  # of the period: a rate that jumps at an end of a leg is read this far inside it


@dataclass(frozen=True)
class Cycle:
    """A period, cut at its pulses and switches. A leg is its end, and the pulses' matrices."""

    period: float
    legs: list[tuple[float, list[np.ndarray]]]
    longest_step: float

    def carry(self, start: np.ndarray, slope: Slope, jump: Jump, units: np.ndarray) -> np.ndarray:
        """Return y after one period. ``jump(matrix, y)`` says what a pulse does to it.

        The solver counts each entry in its `units`, so that people and shares are equally accurate.
        """

        def scaled_slope(time: float, scaled: np.ndarray) -> np.ndarray:
            return slope(time, scaled * units) / units

        y, begin = start, 0.0
        for end, pulses in self.legs:
            y = self._integrate(scaled_slope, y / units, begin, end) * units
            for matrix in pulses:
                y = jump(matrix, y)
            begin = end
        return y

    def _integrate(self, slope: Slope, y: np.ndarray, begin: float, end: float) -> np.ndarray:
        margin = min(MARGIN * self.period, (end - begin) / 2)

        def slope_inside(elapsed: float, y: np.ndarray) -> np.ndarray:
            return slope(min(max(begin + elapsed, begin + margin), end - margin), y)

        limits = {"longest_step": self.longest_step, **TOLERANCES}
        with suppress(SolverFailed), np.errstate(all="ignore"):
            _, result = lsoda(slope_inside, y, [0, end - begin], max_steps=MAX_STEPS, **limits)
            if np.isfinite(result).all():
                return result
        raise ModelError("the equations cannot be solved over one period.")


def cycle_of(scenario: Scenario, season: float | None) -> Cycle:
    """Return the shortest time after which the pulses, and seasons of period `season`, repeat."""
    model = scenario.model
    period = _common_period(_periods(scenario, season))
    if season is not None:
        require_period(scenario, period, season)

    matrices = [
        _pulse_matrix(model, pulse, values.fraction)
        for pulse, values in zip(model.pulses, pulse_values(scenario), strict=True)
    ]
    schedule = pulse_schedule(scenario, period) or {period: []}
    cuts: dict[float, list[int]] = {time: [] for time in switch_times(scenario, period)} | schedule
    legs = [(time, [matrices[i] for i in cuts[time]]) for time in sorted(cuts)]
    return Cycle(period, legs, period / LEAST_STEPS if uses_time(model) else math.inf)


def _periods(scenario: Scenario, season: float | None) -> list[float]:
    periods = [pulse.period for pulse in pulse_values(scenario)]
    if season is not None:
        periods.append(as_number(season, "period"))
    elif uses_time(scenario.model) or not periods:
        raise ModelError("give period=, the time after which the model's rates repeat.")
    if min(periods) == 0:
        raise ModelError("'period' must be positive.")
    return periods


def _common_period(periods: list[float]) -> float:
    """Return the least common multiple of the periods."""
    shortest = min(periods)
    ratios = [Fraction(each / shortest).limit_denominator(MAX_DENOMINATOR) for each in periods]
    common = shortest * math.lcm(*(ratio.numerator for ratio in ratios))
    counts = [common / each for each in periods]
    whole = all(abs(count - round(count)) <= SAME_TIME * count for count in counts)
    if not whole or max(counts) > MAX_PULSES_A_PERIOD:
        raise ModelError(
            "the periods {periods} do not repeat together within {most} pulses.",
            periods=periods,
            most=MAX_PULSES_A_PERIOD,
        )
    return common


def _pulse_matrix(model: Model, pulse: Pulse, fraction: float) -> np.ndarray:
    """Return the matrix that takes the state before a pulse to the state after it."""
    matrix = np.eye(len(model.compartments))
    effects = np.array([effect(pulse, compartment) for compartment in model.compartments])
    matrix[:, model.compartments.index(pulse.source)] += fraction * effects
    return matrix
