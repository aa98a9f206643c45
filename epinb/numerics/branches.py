"""The equilibria along a parameter, as the branches of a bifurcation diagram.

The equilibria are found at a few values, and each is followed from there by `continuation`. A new
branch can start only where another changes its stability, so we also look beside each such place.
A closed loop that lies wholly between two of those values is missed.
"""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
import sympy as sp

from epinb.algebra.budget import Budget, NoClosedForm
from epinb.algebra.counters import settling_scenario
from epinb.language import tr
from epinb.numerics.balance import Balance, balance_of, state_of
from epinb.numerics.continuation import WIDTH, Curve, Lost, follow, on_chord, upwards
from epinb.numerics.crossings import crossings
from epinb.numerics.equilibria import (
    NONE_FOUND,
    checked_for_equilibria,
    exact_equilibria,
    searched_equilibria,
)
from epinb.numerics.search import is_among
from epinb.numerics.stability import is_stable
from epinb.numerics.variation import with_value
from epinb.scenario import Scenario

# Shares of the range. None is a round number, at which a bifurcation may well lie exactly.
MAIN_SEEDS = (0.9913, 0.4871, 0.0131)
EXTRA_SEEDS = (0.2417, 0.7393, 0.1223, 0.3671, 0.6173, 0.8629)  # for as long as they are cheap
SEED_WORK = 150_000  # for the exact equilibria at all of these, in the units of `Budget`
BESIDE = 0.003
MAX_LOOKS = 12  # beside changes of stability

BISECTIONS = 12  # They place a change of stability to 1/4096 of a step.
INVISIBLE = 1e-5  # of the range, and of the largest value of each compartment
NEAR = 1e-3  # of the range


@dataclass(frozen=True)
class Branch:
    """A piece of a curve of equilibria, along which their stability does not change."""

    values: np.ndarray  # of the parameter
    states: np.ndarray  # a row for each value, and a column for each compartment that settles
    stable: bool


@dataclass(frozen=True)
class Landmark:
    """A fold or a Hopf point."""

    kind: str
    value: float  # of the parameter
    state: np.ndarray


def diagram_of(scenario: Scenario, parameter: sp.Symbol, low: float, high: float) -> "Diagram":
    """Return the diagram between two values of a parameter."""
    diagram = Diagram(scenario, parameter, low, high)
    for end in (low, high):
        checked_for_equilibria(with_value(scenario, parameter, end))
    with np.errstate(all="ignore"):
        for share in (*MAIN_SEEDS, *EXTRA_SEEDS):
            diagram.look_at(share, search=share in MAIN_SEEDS, thorough=False)
        for _ in range(MAX_LOOKS):
            if (change := diagram.unexplained_change()) is not None:
                diagram.look_at(max(change - BESIDE, change / 2))
                diagram.look_at(min(change + BESIDE, (change + 1) / 2))
    if not diagram.branches:
        warnings.warn(tr(NONE_FOUND), RuntimeWarning, stacklevel=3)
    return diagram


class Diagram:
    """The branches that are known so far."""

    def __init__(self, scenario: Scenario, parameter: sp.Symbol, low: float, high: float) -> None:
        self.scenario, self.parameter = scenario, parameter
        self.low, self.high = low, high
        self.budget = Budget(SEED_WORK)
        self.balance_at = _balances(self._scenario_at, parameter, self._value_at)
        self.branches: list[Branch] = []
        self.curves: list[tuple[Curve, list[np.ndarray]]] = []
        self.changes: list[float] = []  # the shares at which a curve changes its stability
        self.explained: list[float] = []  # and those at which one ends or folds, or we have looked

    def look_at(self, share: float, *, search: bool = True, thorough: bool = True) -> None:
        """Follow each equilibrium at this share of the range, unless a known curve passes it."""
        scenario = self._scenario_at(share)
        try:
            self.budget.spend(0)  # Once it is spent, do not even start.
            states = exact_equilibria(scenario, self.budget)
        except NoClosedForm:
            states = searched_equilibria(scenario, thorough=thorough) if search else []
        for state in states:
            start = np.append(np.log(state[state > 0]), share * WIDTH)
            if not self._is_known(state > 0, start):
                self._add(Curve(self.balance_at, state > 0), start)

    def unexplained_change(self) -> float | None:
        """Return, once, a share at which stability changes and no known curve explains it."""
        for k, share in enumerate(self.changes):
            # Where one strain ousts another, two curves change at once, and none lies between.
            others = [*self.explained, *self.changes[:k], *self.changes[k + 1 :]]
            if all(abs(share - other) > NEAR for other in others):
                self.explained.append(share)
                return share
        return None

    def landmarks(self) -> list[Landmark]:
        """Return the folds and Hopf points of the known curves, by the parameter's value."""
        with np.errstate(all="ignore"):
            found = [
                Landmark(kind, self._value_at(point[-1] / WIDTH), state_of(curve.face, point[:-1]))
                for curve, points in self.curves
                for kind, point in crossings(curve, points)
            ]
        return sorted(found, key=lambda landmark: landmark.value)

    def _value_at(self, share: float) -> float:
        return self.low + share * (self.high - self.low) if share != 1 else self.high

    def _scenario_at(self, share: float) -> Scenario:
        return settling_scenario(with_value(self.scenario, self.parameter, self._value_at(share)))

    def _is_known(self, face: np.ndarray, start: np.ndarray) -> bool:
        for curve, points in self.curves:
            if (curve.face == face).all() and is_among(start, _at_place(curve, points, start[-1])):
                return True
        return False

    def _add(self, curve: Curve, start: np.ndarray) -> None:
        above, is_loop = self._trace(curve, start, 1)
        below = [] if is_loop else self._trace(curve, start, -1)[0]
        points = [*below[::-1], start, *above]
        self.curves.append((curve, points))

        places = np.array([point[-1] for point in points])
        folds = places[1:-1][np.diff(places)[1:] * np.diff(places)[:-1] < 0]
        self.explained += [place / WIDTH for place in (places[0], places[-1], *folds)]
        pieces = list(_by_stability(curve, points))
        self.changes += [piece[0][-1] / WIDTH for piece, _ in pieces[1:]]
        found = [self._branch(curve, piece, stable) for piece, stable in pieces]
        peaks = np.max([branch.states.max(axis=0) for branch in found], axis=0)
        self.branches += [branch for branch in found if self._is_visible(branch, peaks)]

    def _trace(self, curve: Curve, start: np.ndarray, sign: int) -> tuple[list[np.ndarray], bool]:
        """Return the points on one side of `start`, and whether they lead back to it."""
        points = []
        try:
            for point in follow(curve, start, sign * upwards(start), [start[-1]]):
                points.append(point)
                if point[-1] == start[-1] and is_among(point, [start]):
                    return points, True
        except Lost as lost:
            (share,) = lost.args
            if NEAR < share < 1 - NEAR:  # At a rate of zero, say, equilibria need not be isolated.
                message = tr(
                    "a branch could not be followed past {name} = {value:.6g}. "
                    "Does a rate jump there?",
                    name=self.parameter,
                    value=self._value_at(share),
                )
                warnings.warn(message, RuntimeWarning, stacklevel=6)
        return points, False

    def _branch(self, curve: Curve, points: list[np.ndarray], stable: bool) -> Branch:
        values = [self._value_at(point[-1] / WIDTH) for point in points]
        states = [state_of(curve.face, point[:-1]) for point in points]
        order = 1 if values[0] <= values[-1] else -1
        return Branch(np.array(values[::order]), np.array(states[::order]), stable)

    def _is_visible(self, branch: Branch, peaks: np.ndarray) -> bool:
        """Where two curves meet, rounding decides the stability of the last few points."""
        is_wide = np.ptp(branch.values) > INVISIBLE * (self.high - self.low)
        return bool(is_wide or (np.ptp(branch.states, axis=0) > NEAR * peaks).any())


def _balances(
    scenario_at: Callable[[float], Scenario],
    parameter: sp.Symbol,
    value_at: Callable[[float], float],
) -> Callable[[float], Balance]:
    """Return the conditions at any share. As a rule only the parameter itself differs."""
    first, second = (balance_of(scenario_at(share)) for share in MAIN_SEEDS[:2])
    same_sums = np.array_equal(first.weights, second.weights) and all(first.sums == second.sums)
    is_varied = np.array([each == parameter for each in first.model.parameters])

    @lru_cache(maxsize=8)
    def balance_at(share: float) -> Balance:
        if not same_sums:
            return balance_of(scenario_at(min(max(share, 0), 1)))
        return replace(first, parameters=np.where(is_varied, value_at(share), first.parameters))

    return balance_at


def _at_place(curve: Curve, points: list[np.ndarray], place: float) -> list[np.ndarray]:
    """Return each point at which a known curve passes one place of the range."""
    found = []
    for before, after in pairwise(points):
        if (before[-1] - place) * (after[-1] - place) <= 0 and before[-1] != after[-1]:
            found.append(curve.at(place, on_chord(before, after, place)))
    return [point for point in found if point is not None]


def _by_stability(
    curve: Curve, points: list[np.ndarray]
) -> Iterator[tuple[list[np.ndarray], bool]]:
    """Cut a curve wherever its stability changes."""
    piece, stable = points[:1], _is_stable(curve, points[0])
    for before, after in pairwise(points):
        if _is_stable(curve, after) != stable:
            last, first = _around_change(curve, before, after, stable)
            yield [*piece, last], stable
            piece, stable = [first], not stable
        piece.append(after)
    yield piece, stable


def _around_change(
    curve: Curve, before: np.ndarray, after: np.ndarray, stable_before: bool
) -> tuple[np.ndarray, np.ndarray]:
    for _ in range(BISECTIONS):
        middle = curve.halfway(before, after)
        if middle is None:
            break
        if _is_stable(curve, middle) == stable_before:
            before = middle
        else:
            after = middle
    return before, after


def _is_stable(curve: Curve, point: np.ndarray) -> bool:
    balance = curve.balance_at(point[-1] / WIDTH)
    state = state_of(curve.face, point[:-1])
    return is_stable(balance, state)
