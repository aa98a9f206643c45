"""The usual way to count what enters the infected from outside, in proportion to the infected.

A baby who is born infected continues its parent's case, and germs that are shed are no cases. So
both enter V, and R0 counts those who catch the infection. Counting them in F gives another R0, with
the same threshold. A gain that may be a loss with the wrong sign is left to `questions`.
"""

from collections.abc import Callable, Collection, Sequence, Set

import sympy as sp

from epinb.language import joined, later, tr
from epinb.workbench.reading.pairing import Transfer
from epinb.workbench.reading.questions import is_own, keyword_for, same_gain_elsewhere

BIRTHS = later(
    "Infected births are counted as moves, in V: {gains}. To count them as new infections, add "
    "{infections}. That changes R0, but not its threshold."
)
GERMS = later(
    "Germs that are shed or that grow are counted as moves, in V: {gains}. To count them as new "
    "infections, add {infections}. That changes R0, but not its threshold."
)


def by_convention(
    sure: Sequence[Transfer],
    doubtful: Sequence[Transfer],
    moves: Sequence[Transfer],
    newborn: Collection[Transfer],
    compartments: Set[sp.Symbol],
    note: Callable[[str], None],
) -> list[Transfer]:
    """Return all new infections, or none if a doubtful gain is neither births nor germs."""
    if any(gain.source is not None or same_gain_elsewhere(gain, moves) for gain in doubtful):
        return []
    pools = {gain.target for gain in doubtful if gain not in newborn}
    pools = {x for x in pools if _is_pool(x, sure, moves, compartments)}
    germs = [gain for gain in [*doubtful, *sure] if gain.target in pools]
    births = [gain for gain in doubtful if gain not in germs]
    caught = [gain for gain in sure if gain not in germs]
    unsure = (gain for gain in births if gain not in newborn)
    if not caught or not all(_may_be_births(gain, moves, compartments) for gain in unsure):
        return []

    for counted_as_moves, gains in ((BIRTHS, births), (GERMS, germs)):
        if gains:
            listed = [tr("{rate} into {target}", rate=x.rate, target=x.target) for x in gains]
            other_way = keyword_for([*caught, *gains])
            note(tr(counted_as_moves, gains=joined(", ", listed), infections=other_way))
    return caught


def _is_pool(
    x: sp.Symbol, sure: Sequence[Transfer], moves: Sequence[Transfer], compartments: Set[sp.Symbol]
) -> bool:
    """Return whether others shed into a compartment, it decays, and nobody is infected into it."""
    others = compartments - {x}
    is_infected_into = any(gain.target == x and gain.rate.has(*others) for gain in sure)
    gains = [move for move in moves if move.target == x]
    shed = [gain for gain in gains if gain.source is None and gain.rate.has(*others)]
    is_entered = any(gain.source is not None for gain in gains)
    decays = any(move.source == x and move.rate.has(x) for move in moves)
    return bool(shed) and decays and not is_entered and not is_infected_into


def _may_be_births(gain: Transfer, moves: Sequence[Transfer], compartments: Set[sp.Symbol]) -> bool:
    """Return whether a gain is a share of some births, and not a death that lacks its minus."""
    if not is_own(gain):
        return True
    parameters = gain.rate.free_symbols - compartments
    births = [x for x in moves if x.source is None and x.target != gain.target]
    per_head = gain.rate / gain.target
    deaths = [x for x in moves if x.target is None and x.source is not None]
    is_death_rate = any(x.rate == per_head * x.source for x in deaths)
    is_birth_rate = any(x.rate.has(*parameters) for x in births)
    is_lost = any(x.source == gain.target for x in moves)
    return is_lost and not is_death_rate and (is_birth_rate or len(parameters) > 1)
