"""Where a diagram's compartments go, as a column and a row.

A reader follows the course of the disease from left to right. So the longest chain of flows takes
the first row, and each further chain goes as near to its neighbours as there is room.
"""

from collections.abc import Mapping, Sequence, Sized
from itertools import count
from typing import Any, TypeAlias

import sympy as sp

from epinb.errors import ModelError
from epinb.language import tr
from epinb.model import Flow, Model, Pulse
from epinb.names import Key, by_symbol

MAX_CHAINS = 5_000  # A model with flows between all compartments has too many to try each.

Grid: TypeAlias = dict[sp.Symbol, tuple[float, float]]  # column and row; rows count upwards
Link: TypeAlias = tuple[sp.Symbol, sp.Symbol]


def place_on_grid(model: Model, positions: Mapping[Key, tuple[float, float]]) -> Grid:
    """Return the place of each compartment. Those in `positions` go where the reader wants them.

    Examples
    --------
    >>> place_on_grid(sir, {R: (1, -1)})
    {S: (0, 0), I: (1, 0), R: (1, -1)}
    """
    grid = _in_chains(model) | by_symbol(positions, model.compartments, "compartment")
    if not all(map(_is_pair, grid.values())):
        raise ModelError(tr("each of 'positions' must be (column, row)."))
    if len({tuple(place) for place in grid.values()}) < len(grid):
        raise ModelError(tr("two compartments have the same position: give a position for each."))
    return grid


def turned(grid: Grid) -> Grid:
    """Return the grid in which the chains run downwards, for a narrow screen."""
    return {x: (-row, -column) for x, (column, row) in grid.items()}


def _is_pair(place: Any) -> bool:
    is_two = isinstance(place, Sized) and len(place) == 2
    return is_two and not any(isinstance(part, Sized) for part in place)


def _in_chains(model: Model) -> Grid:
    moves: list[Flow | Pulse] = [*model.flows, *model.pulses]
    links = [(move.source, move.target) for move in moves if move.source and move.target]
    grid: Grid = {}
    while unplaced := [x for x in model.compartments if x not in grid]:
        chain = _longest_chain(unplaced, links)
        start = _first_column(chain, links, grid)
        columns = range(start, start + len(chain))
        row = _free_row(columns, grid)
        for compartment, column in zip(chain, columns, strict=True):
            grid[compartment] = (column, row)
    return grid


def _longest_chain(compartments: list[sp.Symbol], links: list[Link]) -> list[sp.Symbol]:
    """Search breadth first. Of equally long chains, take the one whose start is declared first."""
    chains = [[x] for x in compartments]
    for chain in chains:  # The list grows as we go through it.
        if len(chains) >= MAX_CHAINS:
            break
        onward = dict.fromkeys(target for source, target in links if source == chain[-1])
        chains += [[*chain, x] for x in onward if x in compartments and x not in chain]
    return max(chains, key=lambda chain: (len(chain), -compartments.index(chain[0])))


def _first_column(chain: list[sp.Symbol], links: list[Link], grid: Grid) -> int:
    """Return the column that puts a chain, on average, under the compartments it is linked to."""
    wishes = []
    for source, target in links:
        for member, neighbour in ((source, target), (target, source)):
            if member in chain and neighbour in grid:
                column, _ = grid[neighbour]
                wishes.append(column - chain.index(member))
    return round(sum(wishes) / len(wishes)) if wishes else 0


def _free_row(columns: Sequence[int], grid: Grid) -> int:
    """Return the highest row in which none of the columns is taken."""
    taken = {row for column, row in grid.values() if column in columns}
    return next(row for row in count(0, -1) if row not in taken)
