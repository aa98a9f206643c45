"""Two slips that a fit can absorb, and so hide: a wrong population, and a wrong reading of gaps.

Neither need show in the residuals, since the other values and the dispersion make up for them. So
the fit is repeated without the assumption, and the reader is told if that is clearly better.
"""

from dataclasses import replace

import numpy as np
from scipy import stats

from epinb.algebra.sources import populations
from epinb.language import tr
from epinb.model import Infection
from epinb.workbench.fitting import likelihood
from epinb.workbench.fitting.problem import Problem
from epinb.workbench.fitting.search import ROUGH
from epinb.workbench.fitting.unknowns import REACH, Unknown

BY_CHANCE = 0.001  # how often a right population is to be doubted
GAP_GAIN = 6  # in deviance: the other reading of gaps has no more freedom, so less will do


def about_population(problem: Problem, best: np.ndarray) -> list[str]:
    """Return a warning if another number of susceptible people fits clearly better."""
    scenario = problem.scenario_at(best)
    model = scenario.model
    sources = [f.source for f in model.flows if isinstance(f, Infection) and f.source is not None]
    spare_counts = len(problem.counts) - len(best) - 1
    is_one_population = sum(not group.isdisjoint(sources) for group in populations(model)) == 1
    if not is_one_population or problem.reporting_place is not None or spare_counts < 1:
        return []
    fullest = max(sources, key=scenario.initial.__getitem__)
    size = scenario.initial[fullest]
    if not size or fullest in [unknown.symbol for unknown in problem.sought]:
        return []

    free = Unknown(fullest, size, size / REACH, size * REACH, (False, False))
    sought = [*(replace(unknown, donor=None) for unknown in problem.sought), free]
    other = Problem(scenario, problem.data, sought, problem.fixed_reporting)
    point, gain = _refit(problem, best, other, np.append(best, free.coordinate(size)))
    if not gain > stats.f.isf(BY_CHANCE, 1, spare_counts):
        return []
    better, assumed = (float(f"{x:.3g}") for x in (free.value(point[-1]), size))
    return [
        tr(
            "The counts are fitted clearly better if {name} starts at "
            "about {better:,.10g} and not at {assumed:,.10g}. Check the population. If only some "
            "are susceptible, or only some cases are counted, vary '{name}' or 'reporting' too.",
            name=fullest,
            better=better,
            assumed=assumed,
        )
    ]


def about_gaps(problem: Problem, best: np.ndarray) -> list[str]:
    """Return a warning if the counts after gaps seem not to hold the cases of those gaps."""
    data = problem.data
    is_long, usual = data.gaps()
    if data.since is None or not is_long.any():
        return []
    shorter = replace(data, since=np.where(is_long, data.times - usual, data.since))
    other = Problem(problem.scenario, shorter, problem.sought, problem.fixed_reporting)
    if not _refit(problem, best, other, best)[1] > GAP_GAIN:
        return []
    return [
        tr(
            "A count that follows a gap was taken to hold all the cases since the report before, "
            "or since the start, but such counts look too small for that. If the cases of the gaps "
            "were never reported, add interval={usual}.",
            usual=f"{usual:.4g}",
        )
    ]


def _refit(
    problem: Problem, best: np.ndarray, other: Problem, start: np.ndarray
) -> tuple[np.ndarray, float]:
    """Return the other problem's best point, and its gain in deviance at its own dispersion."""
    other.dispersion = problem.dispersion
    point = other.descend(start, ROUGH)
    means, slopes = other.means(point), other.slopes(other.means, point)
    other.dispersion = likelihood.likeliest_dispersion(other.counts, means, slopes)
    before = likelihood.residuals(problem.counts, problem.means(best), other.dispersion)
    return point, float((before**2).sum()) - other.deviance(point)
