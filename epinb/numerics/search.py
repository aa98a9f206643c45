"""Equilibria by a numerical search, for equations that elimination cannot solve.

In each face, Newton's method starts from many guesses. It finds a saddle as readily as a stable
state, but either only from near enough. So the equilibria are also followed while all infection is
made stronger and weaker: the two states of a backward bifurcation lie on one such curve.
A search can show that an equilibrium is there, but never that there is no other.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np
from numpy.linalg import matrix_rank

from epinb.algebra.exact_states import not_isolated
from epinb.numerics.balance import Balance, state_of
from epinb.numerics.continuation import LONG_STEP, WIDTH, Curve, Lost, follow, upwards
from epinb.numerics.matrices import infected_mask
from epinb.numerics.newton import MAX_ROUNDS, newton

STARTS, FEW_STARTS = 24, 8  # shared among the faces,
LEAST_STARTS = 4  # each of which gets at least this many
GUESS_SPREAD = 3  # A guess lies between exp(-3) of its typical size and all of it,
RAREST_GUESS = -14  # and an infected one is lowered by up to this much more in its logarithm.
RELAXED_STARTS, RELAXATIONS = 2, 30
MIXED_SHARES = (0.1, 0.9)  # of one strain's state, in a guess at where two strains coexist
MAX_MIXED_PAIRS = 6  # in a face
FOLLOWED_FACES = 4
BOOST_RANGE = 10  # Infection is made up to exp(10) times as strong, or as weak.
FIRST_CASES = -18  # the logarithm of the share that is infected where such a curve starts

SAME_STATE = 1e-5  # in each logarithm
FLAT = 1e-11  # of the largest singular value: along this direction the conditions do not change
SIDESTEP = 0.1  # along such a direction, in the logarithms
VISIBLE = 1e-6  # of the largest compartment


def search(
    balance: Balance, faces: list[np.ndarray], typical: np.ndarray, *, thorough: bool = True
) -> list[np.ndarray]:
    """Return the equilibria that are found in these faces. `typical` is a state of likely sizes.

    A caller that will follow each of them along a curve of its own needs no `thorough` search.
    """
    random = np.random.default_rng(0)
    starts = max((STARTS if thorough else FEW_STARTS) // max(len(faces), 1), LEAST_STARTS)
    infected = infected_mask(balance.model)
    sizes = np.where(typical > 0, typical, (typical.sum() or 1) / len(typical))

    states: list[np.ndarray] = []
    for number, face in enumerate(faces):
        guesses = [
            (np.log(sizes) - random.uniform(0, GUESS_SPREAD, len(face)) + rarity * infected)[face]
            for rarity in np.linspace(0, RAREST_GUESS, starts)
        ]
        if all(_is_degenerate(balance, face, guess) for guess in (guesses[0], guesses[-1])):
            found = _roots(balance, face, guesses[:1])
        else:
            relaxed = [_relaxed(balance, face, guess) for guess in guesses[:RELAXED_STARTS]]
            found = _roots(balance, face, [*relaxed, *guesses, *_mixtures(states, face)])
            found = [logs for logs in found if _is_isolated(balance, face, logs)]
            if thorough and number < FOLLOWED_FACES and face[infected].any():
                found = _along_curves(balance, face, found, sizes)
        states += [state_of(face, logs) for logs in found if _is_isolated(balance, face, logs)]
    return states


def _mixtures(states: list[np.ndarray], face: np.ndarray) -> list[np.ndarray]:
    """Return guesses between two states of smaller faces, such as each strain's own."""
    smaller = [state for state in states if (face & (state == 0)).any()]
    pairs = [(a, b) for a, b in combinations(smaller, 2) if np.array_equal(a + b > 0, face)]
    return [
        np.log((share * a + (1 - share) * b)[face])
        for a, b in pairs[:MAX_MIXED_PAIRS]
        for share in MIXED_SHARES
    ]


def _solve(balance: Balance, face: np.ndarray, guess: np.ndarray) -> np.ndarray | None:
    return newton(partial(balance.residual, face), partial(balance.jacobian, face), guess)


def _roots(balance: Balance, face: np.ndarray, guesses: list[np.ndarray]) -> list[np.ndarray]:
    roots = (_solve(balance, face, guess) for guess in guesses)
    return _distinct([root for root in roots if root is not None])


def _distinct(roots: list[np.ndarray]) -> list[np.ndarray]:
    kept: list[np.ndarray] = []
    for root in roots:
        if not is_among(root, kept):
            kept.append(root)
    return kept


def is_among(logs: np.ndarray, others: list[np.ndarray]) -> bool:
    """Return whether these logarithms are, to within the solver's error, one of `others`."""
    return any(np.abs(logs - other).max(initial=0) < SAME_STATE for other in others)


def _is_degenerate(balance: Balance, face: np.ndarray, guess: np.ndarray) -> bool:
    """Return whether the conditions are dependent even at an arbitrary state.

    Such a face has no equilibrium or a continuum, as when two strains each ask for their own number
    of susceptibles. One start is enough to tell which.
    """
    slopes = balance.jacobian(face, guess)
    return bool(face.any() and np.isfinite(slopes).all() and matrix_rank(slopes) < len(guess))


def _relaxed(balance: Balance, face: np.ndarray, guess: np.ndarray) -> np.ndarray:
    """Raise each compartment that fills, and lower each that drains. This nears a stable state."""
    for _ in range(RELAXATIONS):
        imbalance = balance.residual(face, guess)[: len(face)][face]
        guess = guess + np.nan_to_num(imbalance).clip(-2, 2) / 2
    return guess


def _along_curves(
    balance: Balance, face: np.ndarray, found: list[np.ndarray], sizes: np.ndarray
) -> list[np.ndarray]:
    """Return the equilibria on curves of boosted infection, wherever the boost is one.

    The first curve leaves the state without infection, at the boost that makes R0 one.
    """

    def boosted(share: float) -> Balance:
        return replace(balance, boost=np.exp(BOOST_RANGE * (2 * share - 1)))

    curve, unboosted = Curve(boosted, face), WIDTH / 2
    infected = np.append(infected_mask(balance.model)[face], False).astype(float)
    guess = np.append(np.log(sizes[face]), unboosted) + FIRST_CASES * infected
    passed: list[np.ndarray] = []

    def pass_along(start: np.ndarray, heading: np.ndarray) -> None:
        with suppress(Lost):
            for point in follow(curve, start, heading, [unboosted], LONG_STEP):
                if point[-1] == unboosted:
                    if is_among(point[:-1], passed):  # The rest of this curve is known.
                        return
                    passed.append(point[:-1])

    threshold = curve.nearest(guess, infected, MAX_ROUNDS)
    if threshold is not None and 0 < threshold[-1] < WIDTH:
        pass_along(threshold, infected)
    for logs in found:
        if not is_among(logs, passed):
            passed.append(logs)
            start = np.append(logs, unboosted)
            pass_along(start, upwards(start))
            pass_along(start, -upwards(start))
    return passed


def _is_isolated(balance: Balance, face: np.ndarray, logs: np.ndarray) -> bool:
    """Refuse a continuum. A root that is flat only in what has all but vanished is no root."""
    if not face.any():
        return True
    _, singular_values, directions = np.linalg.svd(balance.jacobian(face, logs))
    if singular_values[-1] > FLAT * singular_values[0]:
        return True
    beside = _solve(balance, face, logs + SIDESTEP * directions[-1])
    if beside is None or np.abs(beside - logs).max() < SIDESTEP / len(logs) / 2:
        return True  # a fold
    state = state_of(face, logs)
    change = np.abs(state_of(face, beside) - state)
    if change.max() > VISIBLE * state.max():
        raise not_isolated(balance.model.compartments[change.argmax()])
    return False
