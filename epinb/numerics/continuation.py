"""Following a curve of equilibria as one number changes, by pseudo-arclength continuation (Keller).

From a known point, step along the curve's tangent, and let Newton's method return to the curve at
right angles to it. The number is an unknown like the others, so the curve is followed around a
fold, where the number turns back. A *point* is the logarithms of `balance`, and then that number.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from epinb.numerics.balance import Balance
from epinb.numerics.newton import newton

# Lengths are the largest change in any logarithm, or in the number, whose range counts as `WIDTH`.
WIDTH = 16
USUAL_STEP = 0.25  # short enough that a drawing looks smooth
LONG_STEP, STEEP = 2.0, 0.02  # where the number changes by less than `STEEP` of the step
SHORTEST_STEP = 1e-5
KINK_STEP = 1e-3  # A step this short may turn a corner, as that of Min(c, k I).
BEND = 0.1  # of the step: how far Newton's method may move the predicted point
GROWTH = 1.6  # of the step, after each success
ROUNDS = 8  # of Newton's method. From so near, it needs about three.
ON_THE_CURVE = 1e-13  # a residual that is only rounding
MAX_STEPS = 3000

# Where a compartment vanishes, its logarithm falls for ever while the number comes to rest.
AT_REST = 1e-6  # of the step
VANISHED, EXPLODED = 7, 25  # by this much in its logarithm

NUDGE = 1e-5  # of the distance to the nearer end of the range, for a difference quotient
LEAST_NUDGE = 1e-9


class Lost(Exception):
    """No step, however short, leads on from this value of the number."""


@dataclass(frozen=True)
class Curve:
    """The equilibria in one face, at each share of the way along a range."""

    balance_at: Callable[[float], Balance]
    face: np.ndarray

    def residual(self, point: np.ndarray) -> np.ndarray:
        """Return what is zero on the curve."""
        return self.balance_at(point[-1] / WIDTH).residual(self.face, point[:-1])

    def jacobian(self, point: np.ndarray) -> np.ndarray:
        """Return the derivatives of `residual`, the last of them by a difference quotient."""
        place = point[-1]
        inwards = 1 if place <= WIDTH / 2 else -1
        nudge = inwards * max(NUDGE * min(place, WIDTH - place), LEAST_NUDGE)
        nudged = np.append(point[:-1], place + nudge)
        by_number = (self.residual(nudged) - self.residual(point)) / nudge
        by_logs = self.balance_at(place / WIDTH).jacobian(self.face, point[:-1])
        return np.column_stack([by_logs, by_number])

    def tangent(self, point: np.ndarray, heading: np.ndarray) -> np.ndarray:
        """Return the direction of the curve that is nearest to `heading`."""
        slopes = np.nan_to_num(self.jacobian(point))
        *_, directions = np.linalg.svd(slopes)
        direction = directions[-1] / np.abs(directions[-1]).max()
        return direction if direction @ heading >= 0 else -direction

    def nearest(
        self, guess: np.ndarray, across: np.ndarray, rounds: int = ROUNDS
    ) -> np.ndarray | None:
        """Return the curve's point that is reached from `guess` at right angles to `across`."""
        return newton(
            lambda point: np.append(self.residual(point), across @ (point - guess)),
            lambda point: np.vstack([self.jacobian(point), across]),
            guess,
            rounds,
        )

    def halfway(self, before: np.ndarray, after: np.ndarray) -> np.ndarray | None:
        """Return the curve's point between two that are near each other."""
        chord = (after - before) / np.abs(after - before).max()
        return self.nearest((before + after) / 2, chord)

    def at(self, place: float, guess: np.ndarray) -> np.ndarray | None:
        """Return the point near `guess` at which the number is exactly at `place`."""
        balance = self.balance_at(place / WIDTH)
        logs = newton(
            lambda logs: balance.residual(self.face, logs),
            lambda logs: balance.jacobian(self.face, logs),
            guess[:-1],
            ROUNDS,
        )
        return None if logs is None else np.append(logs, place)


def follow(
    curve: Curve,
    start: np.ndarray,
    heading: np.ndarray,
    marks: Sequence[float],
    usual: float = USUAL_STEP,
) -> Iterator[np.ndarray]:
    """Yield the points after `start`, roughly along `heading`, until the curve or the range ends.

    Wherever the curve passes one of `marks`, there is a point exactly at it.
    """
    point, length = start, USUAL_STEP / 2
    heading = curve.tangent(start, heading)
    highest = lowest = start[:-1]
    for _ in range(MAX_STEPS):
        after = _step(curve, point, heading, length, [0, *marks, WIDTH])
        if after is None:
            length /= 2
            if length < SHORTEST_STEP:
                break
            continue
        yield after
        if after[-1] in (0, WIDTH):
            return

        if not np.array_equal(after, point + length * heading):  # A straight line needs no turn.
            heading = curve.tangent(after, after - point)
        point, steepness = after, abs(heading[-1])
        highest, lowest = np.maximum(highest, point[:-1]), np.minimum(lowest, point[:-1])
        vanishes = (heading[:-1] < -STEEP) & (highest - point[:-1] > VANISHED)
        explodes = point[:-1] - lowest > EXPLODED
        to_the_end = WIDTH - point[-1] if heading[-1] > 0 else point[-1]
        if ((vanishes | explodes).any() and steepness < AT_REST) or to_the_end < AT_REST:
            return
        length = min(GROWTH * length, LONG_STEP if steepness < STEEP else usual)
    raise Lost(point[-1] / WIDTH)


def upwards(point: np.ndarray) -> np.ndarray:
    """Return the heading in which the number alone rises."""
    return np.append(np.zeros(len(point) - 1), 1)


def on_chord(before: np.ndarray, after: np.ndarray, place: float) -> np.ndarray:
    """Return where the number is at `place`, on the straight line through two points."""
    return before + (after - before) * (place - before[-1]) / (after[-1] - before[-1])


def _step(
    curve: Curve, point: np.ndarray, heading: np.ndarray, length: float, stops: Sequence[float]
) -> np.ndarray | None:
    """Return the next point, or None if this step is too long."""
    guess = point + length * heading
    after = guess
    is_level = abs(heading[-1]) == 1 and np.abs(heading[:-1]).max(initial=0) < ON_THE_CURVE
    if 0 < guess[-1] < WIDTH and not (is_level and _is_on(curve, guess)):
        corrected = curve.nearest(guess, heading)
        if corrected is None or _bends_too_much(corrected, guess, length):
            return None
        after = corrected

    passed = [stop for stop in stops if (stop - point[-1]) * (stop - after[-1]) <= 0]
    passed = [stop for stop in passed if stop != point[-1]]
    if not passed:
        return after
    stop = min(passed, key=lambda each: abs(each - point[-1]))
    guess = on_chord(point, after, stop)
    landed = curve.at(stop, guess)
    return None if landed is None or _bends_too_much(landed, guess, length) else landed


def _is_on(curve: Curve, point: np.ndarray) -> bool:
    return bool(np.abs(curve.residual(point)).max() < ON_THE_CURVE)


def _bends_too_much(found: np.ndarray, guess: np.ndarray, length: float) -> bool:
    allowed = BEND * length if length > KINK_STEP else USUAL_STEP
    return bool(np.abs(found - guess).max() > allowed)
