"""The search for the likeliest values, from several starts.

A descent finds only the best point near its start. So many points around the reader's guess are
tried with one run each, and a descent starts from the guess and from the best few. The points are
Halton's, which are spread evenly and need no seed.
"""

import math
from collections.abc import Sequence

import numpy as np
import sympy as sp
from scipy.stats import qmc

from epinb.errors import ModelError
from epinb.model import Infection
from epinb.scenario import Scenario
from epinb.workbench.fitting import likelihood
from epinb.workbench.fitting.problem import Problem
from epinb.workbench.fitting.reproduction import r0_or_nan

TRIALS = 8  # points that are tried, for each descent
NEAR, FAR = math.log(8), math.log(200)  # how far from the guess, at first and if the curve misses
ROUGH, FINE = 1e-3, 1e-7  # the share of the deviance that a step must gain
ROUNDS = 8  # of fitting the curve and the dispersion in turn
SETTLED = 0.02  # the change in the logarithm of the largest variance, at which those rounds end
PLAUSIBLE_R0 = (0.2, 50)
TYPICAL_R0 = 2


def plausible_guess(scenario: Scenario, free: Sequence[sp.Symbol]) -> Scenario:
    """Return the scenario, with its rates of infection rescaled if its R0 is absurd.

    A β of 0.5 is a fair guess for β S I / N. For β S I in a nation it is nine decades out.
    """
    infections = sp.Tuple(*(f.rate for f in scenario.model.flows if isinstance(f, Infection)))
    rates = [x for x in free if x in scenario.parameters and infections.has(x)]
    scenario = scenario.replace({x: scenario.parameters[x] or 1 / scenario.duration for x in rates})
    r0 = r0_or_nan(scenario)
    if not r0 > 0 or PLAUSIBLE_R0[0] <= r0 <= PLAUSIBLE_R0[1]:
        return scenario

    def scaled(symbols: Sequence[sp.Symbol], factor: float) -> Scenario:
        return scenario.replace({x: scenario.parameters[x] * factor for x in symbols})

    raising = [x for x in rates if r0_or_nan(scaled([x], 0.5)) < 0.9 * r0]
    halved = r0_or_nan(scaled(raising, 0.5))
    if not 0 < halved < r0:
        return scenario
    power = math.log2(r0 / halved)  # R0 grows as this power of those rates.
    rescaled = scaled(raising, (TYPICAL_R0 / r0) ** (1 / power))
    return rescaled if PLAUSIBLE_R0[0] <= r0_or_nan(rescaled) <= PLAUSIBLE_R0[1] else scenario


def local_bests(problem: Problem, starts: int, reach: float) -> list[np.ndarray]:
    """Return where `starts` descents end: one from the guess, and the others from around it."""
    size = len(problem.guess)
    low = np.maximum(problem.guess - reach, problem.low)
    high = np.minimum(problem.guess + reach, problem.high)
    bounded = [all(unknown.firm) for unknown in problem.sought]
    low, high = np.where(bounded, problem.low, low), np.where(bounded, problem.high, high)

    shares = qmc.Halton(size, scramble=False).random(1 + TRIALS * (starts - 1))[1:]
    points = [_with_best_reporting(problem, low + each * (high - low)) for each in shares]
    guess = _with_best_reporting(problem, problem.guess)
    chosen = [guess, *sorted(points, key=problem.deviance)[: starts - 1]]
    possible = [point for point in chosen if problem.deviance(point) < np.inf]
    if not possible:
        raise ModelError(
            "no values near the scenario's can be run: {reason}", reason=problem.failure
        )
    return [problem.descend(point, ROUGH) for point in possible]


def polish(problem: Problem, point: np.ndarray) -> np.ndarray:
    """Return the likeliest point near this one, and leave the problem with its dispersion."""
    for turn in range(ROUNDS):
        means, before = problem.means(point), problem.dispersion
        slopes = problem.slopes(problem.means, point)
        problem.dispersion = likelihood.likeliest_dispersion(problem.counts, means, slopes)
        point = problem.descend(point, FINE)
        ratio = (1 + problem.dispersion * means.max()) / (1 + before * means.max())
        if turn and abs(math.log(ratio)) < SETTLED:
            break
    return point


def _with_best_reporting(problem: Problem, point: np.ndarray) -> np.ndarray:
    """Set the reporting share, if it is sought, so that the totals agree. That takes no run."""
    place, total = problem.reporting_place, problem.means(point).sum()
    if place is None or not np.isfinite(total):
        return point
    moved = point.copy()
    moved[place] += math.log(problem.counts.sum() / total)
    return np.clip(moved, problem.low, problem.high)
