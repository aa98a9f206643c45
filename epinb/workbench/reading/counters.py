"""Telling a counter, such as C' = beta S I, from a compartment of people, such as R' = gamma I.

Both only gain, and no rate uses either. But those who leave I must arrive somewhere, and R is the
only place for them, while those who leave S have all arrived in I. So such a compartment holds
people if the losses can pay for its gains, and is a counter if others have been paid with them.
"""

from collections.abc import Collection, Sequence, Set
from itertools import groupby

import sympy as sp

from epinb.errors import ModelError
from epinb.language import joined, tr
from epinb.size import Work, measure
from epinb.workbench.carriers import usual_letter
from epinb.workbench.reading.doubts import Keyword
from epinb.workbench.reading.pairing import Term, explain, group_terms
from epinb.workbench.reading.terms import has_minus

NAMES_OF_PEOPLE = ("R", "V", "D")  # D is last, since it may stand for doses.


def only_gaining(terms: Sequence[Term]) -> set[sp.Symbol]:
    """Return the compartments that gain, lose nothing, and appear in no term."""
    gainers = {term.compartment for term in terms}
    losers = {term.compartment for term in terms if has_minus(term.value)}
    return (gainers - losers).difference(*(measure(term.value).symbols for term in terms))


def find_counters(terms: Sequence[Term], candidates: Set[sp.Symbol], work: Work) -> set[sp.Symbol]:
    """Return those of the candidates that copy a flow, which other equations account for."""
    if not candidates:
        return set()
    disputed: list[Term] = []
    sole_receivers = set()
    for group in group_terms(terms, work):
        if candidates.isdisjoint(term.compartment for term in group):
            continue
        if transfers := explain(group, work):
            sole_receivers |= {move.target for move in transfers if move.source is not None}
        else:
            disputed += group

    def claim(compartment: sp.Symbol) -> tuple[int, bool, bool]:
        """Of two that gain the same people, the one that sorts first holds them."""
        is_cumulative = compartment.name.startswith(("C", "cum"))
        return _rank_of_name(compartment), is_cumulative, compartment not in sole_receivers

    suspects = candidates & {term.compartment for term in disputed}
    settled = [term for term in disputed if term.compartment not in suspects]
    counters = set(suspects)
    for _, equals in groupby(sorted(suspects, key=claim), key=claim):
        people = [x for x in equals if _can_receive([x], disputed, settled, work)]
        if len(people) > 1 and not _can_receive(people, disputed, settled, work):
            raise _which_one_counts(people)
        settled += [term for term in disputed if term.compartment in people]
        counters.difference_update(people)
    return counters


def _rank_of_name(compartment: sp.Symbol) -> int:
    """Put R, V and D first, then such names with a subscript, and then all others."""
    if compartment.name in NAMES_OF_PEOPLE:
        return NAMES_OF_PEOPLE.index(compartment.name)
    return len(NAMES_OF_PEOPLE) + (usual_letter(compartment) not in NAMES_OF_PEOPLE)


def _can_receive(
    newcomers: Collection[sp.Symbol], disputed: list[Term], settled: list[Term], work: Work
) -> bool:
    """Return whether the settled terms have losses to spare for all that the newcomers gain."""
    gains = [term for term in disputed if term.compartment in newcomers]
    for group in group_terms(settled + gains, work):
        if any(term.compartment in newcomers for term in group):
            transfers = explain(group, work)
            if not transfers or any(move.source is None for move in transfers):
                return False
    return True


def _which_one_counts(rivals: list[sp.Symbol]) -> ModelError:
    names = sorted(map(str, rivals))
    answers = [Keyword("apart", [name]) for name in names]
    return ModelError(
        "{names} gain the same people, who can be in one place only. "
        "Say which is a mere counter, with {answers}.",
        names=joined(" ", names, word=tr("and")),
        answers=joined(" ", answers, word=tr("or")),
    )
