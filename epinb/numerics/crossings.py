"""Folds and Hopf points: where, along a curve of equilibria, an eigenvalue turns unstable.

We count the eigenvalues with a positive real part, and bisect wherever the count changes. If a
complex pair crosses, that is a Hopf point, where cycles are born. If a real one crosses and the
parameter turns back, it is a fold, where two equilibria meet and vanish. Otherwise another curve
crosses this one, as at R0 = 1. Two crossings that undo each other within one step are missed.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from epinb.numerics.balance import state_of
from epinb.numerics.continuation import WIDTH, Curve
from epinb.numerics.stability import ROUNDING, eigenvalues_at

FOLD, HOPF = "fold", "Hopf point"
BISECTIONS = 24  # They place a crossing to about 1e-9 of the range.
LEAST_TURN = 1e-7 * WIDTH  # Where a curve ends on another, rounding alone makes smaller ones.
ON_THE_AXIS = 1000  # The imaginary part of a pair that has just crossed dwarfs its real part.


def crossings(curve: Curve, points: list[np.ndarray]) -> Iterator[tuple[str, np.ndarray]]:
    """Yield `FOLD` or `HOPF` with the point, for each that lies between these points of a curve."""
    places = np.array([point[-1] for point in points])
    counts = [len(_growing(curve, point)) for point in points]
    for k, (before, after) in enumerate(pairwise(points)):
        if counts[k] == counts[k + 1]:
            continue
        for last, first in _changes(curve, before, after, BISECTIONS):
            turns_back = (first[-1] - before[-1]) * (after[-1] - first[-1]) < 0
            reach = min(np.abs(side - first[-1]).max() for side in np.split(places, [k + 1]))
            if _is_a_pair(_growing(curve, last), _growing(curve, first)):
                yield HOPF, first
            elif turns_back and reach > LEAST_TURN:
                yield FOLD, first


def _growing(curve: Curve, point: np.ndarray) -> np.ndarray:
    """Return the eigenvalues with a positive real part."""
    balance = curve.balance_at(point[-1] / WIDTH)
    eigenvalues = eigenvalues_at(balance, state_of(curve.face, point[:-1]))
    return eigenvalues[eigenvalues.real > ROUNDING * np.abs(eigenvalues).max(initial=0)]


def _changes(
    curve: Curve, before: np.ndarray, after: np.ndarray, depth: int
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield the two points that enclose each change of the count."""
    if len(_growing(curve, before)) == len(_growing(curve, after)):
        return
    middle = curve.halfway(before, after) if depth else None
    if middle is None:
        yield before, after
    else:
        yield from _changes(curve, before, middle, depth - 1)
        yield from _changes(curve, middle, after, depth - 1)


def _is_a_pair(one_side: np.ndarray, other_side: np.ndarray) -> bool:
    """Return whether two eigenvalues have only just crossed, and oscillate."""
    fewer, more = sorted([one_side, other_side], key=len)
    newest = more[more.real.argmin()]
    return (len(more) - len(fewer)) % 2 == 0 and abs(newest.imag) > ON_THE_AXIS * newest.real
