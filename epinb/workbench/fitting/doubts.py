"""Reasons not to trust a fit, in plain sentences that say what to try."""

import math
import warnings

import numpy as np
import sympy as sp

from epinb.errors import ModelError
from epinb.language import ENGLISH, joined, later, speaking, tr
from epinb.model import counters, t
from epinb.numerics.simulate import simulate
from epinb.workbench.counts.series import look_like_totals
from epinb.workbench.fitting.alternatives import about_gaps, about_population
from epinb.workbench.fitting.estimates import Estimates
from epinb.workbench.fitting.problem import Problem
from epinb.workbench.fitting.reproduction import r0_at

VAGUE = 10  # An interval whose ends differ by more than this factor settles little.
VAGUE_START = 100  # The same for the first cases, which only set the time of the outbreak.
ENTANGLED = 0.9  # the correlation from which one value can stand in for another
BOTH_VAGUE = 0.3  # the same, for two values that are both unsettled
LEAST_MOVE = 0.1  # of a coordinate: a value that moves less is settled, whatever it follows
STREAKY = 2.6  # standard errors of the residuals' correlation: chance passes it once in 200 fits
LEAST_FOR_STREAKS = 1  # A smaller mean has nearly only zeros, whose residuals are all alike.
FEW_REPORTED = 0.01  # A smaller fitted share more often hides a wrong population, or a lockdown.
NOISELESS = 0.05  # the mean square of residuals that are only rounding
NOTICEABLE, GROSS = 0.2, 0.5  # misses, as a share of all the counts, beyond Poisson's scatter
AT_A_BOUND = (
    later("{name} sits at its lower bound, {bound:.3g}."),
    later("{name} sits at its upper bound, {bound:.3g}."),
)


def doubts(problem: Problem, found: Estimates) -> list[str]:
    """Return every warning, the gravest first. They are English, and can be said `again`."""
    with speaking(ENGLISH):
        return _doubts(problem, found)


def _doubts(problem: Problem, found: Estimates) -> list[str]:
    best = found.best
    return [
        *(_too_many(problem, best) or about_population(problem, best)),
        *_running_totals(problem),
        *_misses(problem, best),
        *_few_reported(problem, best),
        *about_gaps(problem, best),
        *_unsettled(problem, found),
        *_rival(problem, found),
        *_at_bounds(problem, best),
        *_about_counts(problem),
        *_about_r0(problem, best),
    ]


def curve_misses(problem: Problem, point: np.ndarray) -> bool:
    """Return whether the curve is further from the counts than scatter explains."""
    return _miss(problem, point) > (NOTICEABLE if _is_streaky(problem, point) else GROSS)


def _miss(problem: Problem, point: np.ndarray) -> float:
    counts, means = problem.counts, problem.means(point)
    by_chance = np.minimum(np.sqrt(2 * means / np.pi), 2 * means)  # Poisson's mean distance
    return float((np.abs(counts - means) - by_chance).sum() / counts.sum())


def _is_streaky(problem: Problem, point: np.ndarray) -> bool:
    """Return whether each residual resembles the one before, more than chance would have it."""
    telling = np.maximum(problem.means(point), problem.counts) > LEAST_FOR_STREAKS
    errors = problem.residuals(point)[telling]
    if len(errors) < 2 or (errors**2).mean() < NOISELESS:
        return False
    correlation = errors[1:] @ errors[:-1] / (errors @ errors)
    expected = -len(point) / len(errors)  # Each fitted value takes some likeness out.
    return bool((correlation - expected) * math.sqrt(len(errors)) > STREAKY)


def _misses(problem: Problem, point: np.ndarray) -> list[str]:
    share = np.abs(problem.counts - problem.means(point)).sum() / problem.counts.sum()
    if curve_misses(problem, point):
        return [
            tr(
                "The curve misses the data, by {share:.0%} of all the counts, so do not trust the "
                "estimates or their intervals. Look at the plot. Check the population, the start "
                "and what was counted; then vary more values, or let a rate change.",
                share=share,
            )
        ]
    if _is_streaky(problem, point):
        return [
            tr(
                "The curve misses the data in streaks, by {share:.0%} of all the counts. Either "
                "the model lacks something, or the errors of the counts are not independent. In "
                "both cases the intervals are too narrow.",
                share=share,
            )
        ]
    return []


def _too_many(problem: Problem, point: np.ndarray) -> list[str]:
    scenario, data = problem.scenario_at(point), problem.data
    model = scenario.model
    people = [x.name for x in model.compartments if x not in counters(model)]
    population = simulate(scenario, np.union1d(0, data.times))[people].sum(axis=1).max()
    counted, words = data.values.max(), later("the largest is {count:,.12g}")
    if data.since is None and data.formula.has(*counters(model)):
        return []  # A running total may count a person many times.
    if data.since is not None and _is_taken_once(problem):
        counted, words = data.values.sum(), later("they add up to {count:,.12g}")
    share = problem.fixed_reporting if problem.reporting_place is None else 1
    can_explain = share * population
    if counted <= can_explain + 3 * math.sqrt(can_explain / problem.weight):  # Poisson's scatter
        return []
    counted, population = (float(f"{x:.6g}") for x in (counted, population))
    size = tr("{count:,.12g} people", count=population)
    if share < 1:
        size = tr("{people}, of whom {share:.3g} are reported", people=size, share=share)
    return [
        tr(
            "The counts exceed the population: {counted}, and the model has {people}. Give the "
            "scenario the initial values of the place that was counted, in people. If the counts "
            "are running totals, take their differences.",
            counted=tr(words, count=counted),
            people=size,
        )
    ]


def _running_totals(problem: Problem) -> list[str]:
    if problem.data.since is None or not look_like_totals(problem.data.values):
        return []
    return [
        tr(
            "The counts were fitted as new cases, but they keep rising, as running totals do. If "
            "they are totals, read them with cumulative=True, or fit counts.diff(). If they are "
            "new cases, the outbreak has not turned yet, and they say little about its peak."
        )
    ]


def _few_reported(problem: Problem, point: np.ndarray) -> list[str]:
    """A fitted share makes up for any population that is too large, and the curve stays close."""
    share = problem.reporting_at(point)
    if problem.reporting_place is None or share >= FEW_REPORTED:
        return []
    return [
        tr(
            "The fit needs {cases:,.0f} cases for each one that was counted. If that is too many, "
            "check the population. If it was control that slowed the outbreak, and not a lack of "
            "susceptible people, fix reporting= and let a rate change, with change=.",
            cases=float(f"{1 / share:.2g}"),
        )
    ]


def _is_taken_once(problem: Problem) -> bool:
    """Return whether nobody is born, and nobody can return to a compartment."""
    model = problem.scenario.model
    moves = [(flow.source, flow.target) for flow in model.flows]
    moves += [(pulse.source, pulse.target) for pulse in model.pulses]
    moves = [(source, target) for source, target in moves if target not in counters(model)]
    if any(source is None for source, _ in moves):
        return False
    while moves:  # Take away the moves out of compartments that nothing enters.
        entered = {target for _, target in moves}
        onward = [(source, target) for source, target in moves if source in entered]
        if len(onward) == len(moves):
            return False
        moves = onward
    return True


def _unsettled(problem: Problem, found: Estimates) -> list[str]:
    names = [unknown.symbol.name for unknown in problem.sought]
    ends = found.table[["low", "high"]].to_numpy()
    infected = problem.scenario.model.infected
    vague = []
    for k, (unknown, (low, high)) in enumerate(zip(problem.sought, ends, strict=False)):
        factor = VAGUE_START if unknown.symbol in infected else VAGUE
        if math.isinf(high - low) or (unknown.unit is None and high > factor * low):
            vague.append(k)
    correlation = _entanglement(problem, found)

    sentences, named = list[str](), set[int]()
    for k in vague:
        if k in named:
            continue
        needed = [BOTH_VAGUE if other in vague else ENTANGLED for other in range(len(names))]
        group = np.flatnonzero(correlation[k] > needed).tolist()
        named.update(group)
        if len(group) > 1:
            *first, last = (names[each] for each in group)
            sentences.append(
                tr(
                    "The data cannot tell {first} and {last} apart: a change in one is "
                    "made up for by the rest. Take one of them from another source, and leave it "
                    "out of 'vary'.",
                    first=", ".join(first),
                    last=last,
                )
            )
        else:
            sentences.append(
                tr(
                    "The data cannot tell the size of {name}: anything from {low:.3g} to "
                    "{high:.3g} fits. Take it from another source, and leave it out of 'vary'.",
                    name=names[k],
                    low=ends[k, 0],
                    high=ends[k, 1],
                )
            )
    return sentences


def _entanglement(problem: Problem, found: Estimates) -> np.ndarray:
    """Return how closely each value follows each other one, from 0 to 1.

    Near the best point, that is their correlation. Further out, it is the share of the way to its
    own interval's end that one value goes when the other is taken to an end.
    """
    covariance = problem.covariance(found.best)
    spread = np.sqrt(np.abs(covariance.diagonal()))
    correlation = np.abs(covariance / np.outer(spread, spread))

    moves = np.array(found.extremes[: len(spread)]) - found.best  # by profile, end and value
    own = np.abs(np.einsum("iji->ij", moves)).max(axis=1)
    return np.maximum(correlation, np.abs(moves).max(axis=1) / np.maximum(own, LEAST_MOVE))


def _rival(problem: Problem, found: Estimates) -> list[str]:
    if found.rival is None:
        return []
    pairs = zip(problem.sought, found.rival, strict=True)
    values = [tr("{name} = {x:.3g}", name=each.symbol, x=each.value(x)) for each, x in pairs]
    return [
        tr(
            "The data cannot tell this fit apart from another, with {values}. The intervals span "
            "both. If you know which is right, say so with bounds=.",
            values=joined(", ", values),
        )
    ]


def _at_bounds(problem: Problem, point: np.ndarray) -> list[str]:
    sentences: list[str] = []
    for unknown, side in problem.at_bounds(point):
        bound = (unknown.low, unknown.high)[side]
        which = tr(AT_A_BOUND[side], name=unknown.symbol, bound=bound)
        advice = tr("Either the bound or something that was held fixed may be wrong.")
        if not unknown.firm[side] and side == 0 and unknown.unit is None:
            advice = tr("The fit would make it zero, unless its guess was far too large.")
        elif not unknown.firm[side]:
            advice = tr("The search went no further from its guess. Check that, and the unit.")
        sentences.append(joined(" ", [which, advice]))
    for place, unknown in enumerate(problem.sought):
        if any(problem.is_at_edge(point, place, sign) for sign in (-1, 1)):
            sentences.append(
                tr(
                    "{name} sits at a bound of the model, which cannot be run beyond it, as when "
                    "shares add up to more than one. Something that was held fixed may be wrong.",
                    name=unknown.symbol,
                )
            )
    return sentences


def _about_counts(problem: Problem) -> list[str]:
    sentences: list[str] = []
    if problem.data.left_out:
        sentences.append(
            tr(
                "The first count, {count:g}, was left out: it falls at time zero, "
                "before the model has any new cases. To use it, start one report earlier.",
                count=problem.data.left_out,
            )
        )
    if problem.weight != 1:
        sentences.append(
            tr(
                "The data are not whole numbers, so how many people they stand for is unknown, "
                "and the intervals are rough. If you can, fit counts of people, with a model in "
                "people."
            )
        )
    return sentences


def _about_r0(problem: Problem, point: np.ndarray) -> list[str]:
    scenario = problem.scenario_at(point)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RuntimeWarning)
        try:
            r0_at(scenario)
        except ModelError as error:
            return [tr("There is no R0: {why}", why=error)]
    cautions = [each.message for each in caught if each.category is RuntimeWarning]
    sentences: list[str] = [tr("Of R0: {caution}", caution=each) for each in cautions]
    rates = sp.Tuple(*(flow.rate for flow in scenario.model.flows))
    if any(wave.has(t) for wave in rates.atoms(sp.sin, sp.cos, sp.Mod)):
        sentences.append(
            tr(
                "R0 in the table is for the rates as they are at time zero. For the number over "
                "all seasons, use ep.r0(result.scenario, period=...)."
            )
        )
    return sentences
