"""Every time at which a condition changes sign, by interval arithmetic (Moore's method).

Instead of a number, each operation takes a range of numbers, and returns a range that holds all its
results. So one evaluation can show that a condition keeps its sign over a whole stretch of time.
The stretches of which that cannot be shown are halved, until only the changes of sign are left.
Unlike a grid, this misses no event for being short.
"""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from scipy.special import erf

from epinb.codegen.trees import Tree
from epinb.errors import ModelError

Range: TypeAlias = tuple[Any, Any]  # the least and the greatest values: numbers, or arrays of them

HALVINGS = 52  # They narrow the whole run to neighbouring floats.
MAX_STRETCHES = 200_000  # at once
FINE_ENOUGH = 30  # halvings: a stretch is then a billionth of the run

RISING: dict[str, Callable[[Any], Any]] = {
    "exp": np.exp,
    "log": lambda u: np.log(np.maximum(u, 0)),
    "tanh": np.tanh,
    "atan": np.arctan,
    "asin": lambda u: np.arcsin(np.clip(u, -1, 1)),
    "erf": erf,
    "floor": np.floor,
    "step": lambda u: np.heaviside(u, 0),
}


def sign_changes(condition: Tree, constants: Sequence[float], end: float) -> list[float]:
    """Return the times from 0 to `end` at which a condition starts or stops being positive.

    Examples
    --------
    >>> [round(time, 9) for time in sign_changes(("sin", ("mul", 0, "t")), [math.pi], 2.5)]
    [0.0, 1.0, 2.0]
    """
    early, late = np.array([0.0]), np.array([end])
    with np.errstate(all="ignore"):
        for halving in range(HALVINGS):
            middle = (early + late) / 2
            early, late = np.append(early, middle), np.append(middle, late)
            if len(early) <= MAX_STRETCHES:
                least, greatest = enclose(condition, constants, (early, late))
                overflows = np.isnan(least) & np.isnan(greatest)
                in_doubt = ~((least > 0) | (greatest <= 0) | overflows)
            elif halving >= FINE_ENOUGH:  # The condition touches zero, and ranges stay too wide.
                in_doubt = _ends_differ(condition, constants, early, late)
            else:
                raise ModelError(
                    "a rate may switch over {most:,} times by t = {end:g}, which is the limit. "
                    "Shorten the duration, or write that rate more simply.",
                    most=MAX_STRETCHES // 2,
                    end=end,
                )
            early, late = early[in_doubt], late[in_doubt]
            if not len(early):
                return []
        return np.unique(late[_ends_differ(condition, constants, early, late)]).tolist()


def _ends_differ(
    condition: Tree, constants: Sequence[float], early: np.ndarray, late: np.ndarray
) -> np.ndarray:
    before, _ = enclose(condition, constants, (early, early))
    after, _ = enclose(condition, constants, (late, late))
    return (before > 0) != (after > 0)


def enclose(tree: Tree, constants: Sequence[float], times: Range) -> Range:
    """Return a range that holds every value that a tree takes within the range `times`."""
    if isinstance(tree, str):
        return times
    if isinstance(tree, int):
        return constants[tree], constants[tree]

    operation, *operands = tree
    ranges = [enclose(operand, constants, times) for operand in operands]
    if operation in RISING:
        least, greatest = ranges[0]
        return RISING[operation](least), RISING[operation](greatest)
    if operation == "sin":
        return _sine(ranges[0])
    return reduce({"add": _sum, "mul": _product, "max": _larger, "pow": _power}[operation], ranges)


def _sum(first: Range, second: Range) -> Range:
    return first[0] + second[0], first[1] + second[1]


def _larger(first: Range, second: Range) -> Range:
    return np.maximum(first[0], second[0]), np.maximum(first[1], second[1])


def _product(first: Range, second: Range) -> Range:
    corners = [a * b for a in first for b in second]
    corners = [np.where(np.isnan(corner), 0, corner) for corner in corners]  # 0 times infinity
    return reduce(np.minimum, corners), reduce(np.maximum, corners)


def _power(base: Range, exponents: Range) -> Range:
    (low, high), (exponent, _) = base, exponents
    if exponent % 1:  # A negative number has no such power.
        low, high = np.maximum(low, 0), np.maximum(high, 0)
    at_ends = np.power(low, exponent), np.power(high, exponent)
    least, greatest = np.minimum(*at_ends), np.maximum(*at_ends)

    around_zero = (low < 0) & (high >= 0)
    if exponent > 0:
        return np.where(around_zero, np.minimum(least, 0), least), greatest
    is_odd = exponent % 2 == 1
    return np.where(around_zero & is_odd, -np.inf, least), np.where(around_zero, np.inf, greatest)


def _sine(angles: Range) -> Range:
    low, high = angles
    at_ends = np.sin(low), np.sin(high)

    def passes(angle: float) -> np.ndarray:
        return np.floor((low - angle) / math.tau) != np.floor((high - angle) / math.tau)

    least = np.where(passes(-math.pi / 2), -1, np.minimum(*at_ends))
    greatest = np.where(passes(math.pi / 2), 1, np.maximum(*at_ends))
    return least, greatest
