"""How a small infection grows along a periodic orbit, and the periodic reproduction number.

While it is small, the infection obeys dx/dt = (F(t) - V(t)) x. Over one period it is multiplied by
a matrix, whose largest eigenvalue is the dominant multiplier. The periodic R0 is the number by
which F must be divided to bring that multiplier to one. With constant rules, that is the usual R0.

The infected compartments fall into groups, such as strains, within which each leads to every other.
The matrix is triangular in those, so each group has multipliers of its own. It is followed to its
own scale, since a strain that is out of season may fall behind by any factor and still catch up.
"""

import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.sparse.csgraph import connected_components

from epinb.algebra.directions import NEGATIVE_FLOW
from epinb.algebra.spectral_radius import NO_EXIT
from epinb.errors import ModelError
from epinb.numerics.matrices import (
    generation_functions,
    infected_mask,
    infected_places,
    parameter_values,
    slope_function,
)
from epinb.numerics.orbit import Orbit

OVERSHOOT = 1e-9  # of F: less than this below zero is the solver's error
WIPED_OUT = -1e30  # stands for log 0, where a pulse cures every case; Brent's method needs a number
BRACKETS = (0, 1, 3, 8, 16, 25)  # of |log R0|, tried in turn
TOLERANCE = 1e-11  # of log R0
SHAPE_UNIT = 1e-20  # Entries this small still count, as where one strain rarely mutates to another.


class Block(NamedTuple):
    """What a period does within one group: shape * exp(log_size), which may overflow floats."""

    members: np.ndarray  # their places among the infected compartments
    shape: np.ndarray
    log_size: float

    @property
    def growth(self) -> float:
        """The logarithm of the group's dominant multiplier."""
        radius = np.abs(np.linalg.eigvals(self.shape)).max()
        return self.log_size + math.log(radius) if radius else WIPED_OUT


def periodic_r0(orbit: Orbit) -> float:
    """Return the divisor of new infections that brings the dominant multiplier to one."""
    groups = infected_groups(orbit)

    @cache
    def growth(log_divisor: float) -> float:
        blocks = infected_blocks(orbit, groups, math.exp(log_divisor))
        return max(block.growth for block in blocks)

    side = 1 if growth(0) > 0 else -1
    for near, far in pairwise(side * end for end in BRACKETS):
        if side * growth(far) <= 0:
            return math.exp(brentq(growth, near, far, xtol=TOLERANCE))
    if side > 0:  # It grows even with next to no new infections.
        raise ModelError(NO_EXIT)
    return 0.0


def growth_per_period(orbit: Orbit) -> float:
    """Return the logarithm of the dominant multiplier."""
    return max(block.growth for block in infected_blocks(orbit, infected_groups(orbit)))


def infected_groups(orbit: Orbit) -> np.ndarray:
    """Return the number of each infected compartment's group, by the links seen in one period."""
    infected, rates_at = infected_places(orbit.scenario.model), _rates_along(orbit)
    links = np.eye(len(infected), dtype=bool)

    def slope(time: float, state: np.ndarray) -> np.ndarray:
        moving, F, V = rates_at(time, state)
        links[(F != 0) | (V != 0)] = True
        return moving

    def jump(pulse: np.ndarray, state: np.ndarray) -> np.ndarray:
        links[pulse[np.ix_(infected, infected)] != 0] = True
        return pulse @ state

    orbit.cycle.carry(orbit.state, slope, jump, np.full(len(orbit.state), orbit.size))
    return connected_components(links, connection="strong")[1]


def infected_blocks(orbit: Orbit, groups: np.ndarray, divisor: float = 1.0) -> list[Block]:
    """Return the matrices that carry a small infection over one period, one for each group.

    A group's growth is taken out as it happens and added to its `log_size`, so nothing overflows.
    """
    infected, rates_at = infected_places(orbit.scenario.model), _rates_along(orbit)
    count, size = len(orbit.state), len(infected)
    is_member = groups == np.unique(groups)[:, None]  # a row for each group
    same_group = groups == groups[:, None]

    def parts(y: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The solver's y is the state, the shapes as one matrix, and the groups' log sizes."""
        return y[:count], y[count : count + size**2].reshape(size, size), y[count + size**2 :]

    def slope(time: float, y: np.ndarray) -> np.ndarray:
        state, shape, _ = parts(y)
        moving, F, V = rates_at(time, state)
        change = ((F / divisor - V) * same_group) @ (shape * same_group)
        totals = is_member @ shape.sum(axis=1)
        growth_rates = is_member @ change.sum(axis=1) / np.where(totals, totals, 1)
        reshaping = change - growth_rates[groups, None] * shape
        return np.concatenate([moving, reshaping.ravel(), growth_rates])

    def jump(pulse: np.ndarray, y: np.ndarray) -> np.ndarray:
        state, shape, log_sizes = parts(y)
        shape = (pulse[np.ix_(infected, infected)] * same_group) @ shape
        return np.concatenate([pulse @ state, shape.ravel(), log_sizes])

    start = np.concatenate([orbit.state, np.eye(size).ravel(), np.zeros(len(is_member))])
    units = np.repeat([orbit.size, SHAPE_UNIT, 1], [count, size**2, len(is_member)])
    _, shape, log_sizes = parts(orbit.cycle.carry(start, slope, jump, units))
    return [
        Block(members, shape[np.ix_(members, members)], log_size)
        for members, log_size in zip(map(np.flatnonzero, is_member), log_sizes, strict=True)
    ]


def _rates_along(orbit: Orbit) -> Callable[[float, np.ndarray], tuple[np.ndarray, ...]]:
    """Return the function that gives dx/dt, F and V at a time and a state of the orbit."""
    model, parameters = orbit.scenario.model, parameter_values(orbit.scenario)
    slope_at, (F_at, V_at) = slope_function(model), generation_functions(model)
    healthy = ~infected_mask(model)

    def rates(time: float, state: np.ndarray) -> tuple[np.ndarray, ...]:
        state = state * healthy  # Rounding must not seed an infection.
        F, V = F_at(time, state, parameters), V_at(time, state, parameters)
        if F.min() < -OVERSHOOT * (1 + F.max()):
            raise ModelError(NEGATIVE_FLOW)
        return slope_at(time, state, parameters).ravel(), F, V

    return rates
