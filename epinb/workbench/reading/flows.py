"""From transfers to flows: which are new infections, and which of them are one flow.

R0 depends on what counts as a new infection (van den Driessche and Watmough, 2002), and the
equations alone do not always say. A transfer into the infected compartments is one if it needs a
case, and takes people from an uninfected compartment or is a meeting. For infected births
and for germs, `conventions` decides. In any other doubt, we ask.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence, Set
from typing import NamedTuple

import sympy as sp

from epinb.errors import ModelError
from epinb.formula import substitute
from epinb.language import tr
from epinb.model import Flow, Infection
from epinb.size import Work, measure
from epinb.workbench.carriers import left_out, vanishes
from epinb.workbench.reading.conventions import by_convention
from epinb.workbench.reading.pairing import Transfer, take_out_factors
from epinb.workbench.reading.questions import Route, forgotten_class, which_are_infections
from epinb.workbench.reading.terms import factors_with, holds_any

SUBSTITUTION_PRICE = 1  # for each part of a rate and each symbol, in the units of `Work`


class _Arrow(NamedTuple):
    """Transfers that agree in all of these are added up into one flow."""

    source: sp.Symbol | None
    target: sp.Symbol | None
    is_infection: bool
    denominator: sp.Expr  # its factors that hold a compartment


def make_flows(
    transfers: Sequence[Transfer],
    compartments: Sequence[sp.Symbol],
    infected: Sequence[sp.Symbol],
    infections: Sequence[Route] | None,
    work: Work,
    note: Callable[[str], None],
) -> list[Flow]:
    """Return the flows, in the order of their sources and then of their targets.

    `infections` lists the routes of the new infections. With None, the rates must show them.
    `note` is told of each convention that is taken.
    """
    if infections is None and (forgotten := left_out(transfers, compartments, infected)):
        raise forgotten_class(forgotten, compartments, infected)

    everyone = set(compartments)
    moves, newborn = _with_infected_births(transfers, infected)
    if infections is None:
        counted = _new_infections(moves, newborn, everyone, infected, work, note)
    else:
        counted = {move for move in moves if (move.source, move.target) in infections}

    rates: dict[_Arrow, list[sp.Expr]] = defaultdict(list)
    for move in moves:
        is_missing_birth = move.target is None and move.rate in {x.rate for x in newborn}
        below = sp.S.One if is_missing_birth else factors_with(everyone, sp.denom(move.rate))
        rates[_Arrow(move.source, move.target, move in counted, below)].append(move.rate)
    _check_routes_exist(infections or (), rates)
    return _in_order(_add_up(rates, work), compartments)


def _with_infected_births(
    transfers: Iterable[Transfer], infected: Collection[sp.Symbol]
) -> tuple[list[Transfer], list[Transfer]]:
    """Return all transfers, and those of them that are plainly infected births.

    Babies born infected are missing from the births into S, but were never in S.
    """
    moves, newborn = [], []
    for source, target, rate in transfers:
        if target in infected and source not in (None, *infected) and not rate.has(source):
            moves.append(Transfer(source, None, rate))
            source = None
            newborn.append(Transfer(None, target, rate))
        moves.append(Transfer(source, target, rate))
    return moves, newborn


def _new_infections(
    moves: Sequence[Transfer],
    newborn: Collection[Transfer],
    everyone: Set[sp.Symbol],
    infected: Collection[sp.Symbol],
    work: Work,
    note: Callable[[str], None],
) -> set[Transfer]:
    sure: list[Transfer] = []
    doubtful: list[Transfer] = []
    for move in moves:
        if move.target not in infected or move.source in infected:
            continue
        needs_a_case = _needs_a_case(move.rate, infected, work)
        if needs_a_case and (move.source is not None or _is_meeting(move.rate, everyone)):
            sure.append(move)
        elif needs_a_case or move.source is not None:
            doubtful.append(move)
    if not doubtful:
        return set(sure)
    if counted := by_convention(sure, doubtful, moves, newborn, everyone, note):
        return set(counted)
    raise which_are_infections(sure, doubtful, moves)


def _needs_a_case(rate: sp.Expr, infected: Collection[sp.Symbol], work: Work) -> bool:
    """Return whether a rate is zero when nobody is infected."""
    size = measure(rate)
    cases = size.symbols.intersection(infected)
    if vanishes(rate, cases):
        return True
    work.pay(SUBSTITUTION_PRICE * size.parts * len(cases))
    work.pay_for_signs(rate, vanishing=cases)
    return bool(substitute(rate, dict.fromkeys(cases, sp.S.Zero), work).is_zero)


def _is_meeting(rate: sp.Expr, compartments: Set[sp.Symbol]) -> bool:
    """Return whether a rate multiplies two numbers of people, as b (N - I) I does."""
    factors = sp.Mul.make_args(sp.numer(rate))
    return sum(holds_any(compartments, factor) for factor in factors) > 1


def _check_routes_exist(routes: Iterable[Route], arrows: Iterable[_Arrow]) -> None:
    found = {(arrow.source, arrow.target) for arrow in arrows}
    for source, target in routes:
        if (source, target) not in found:
            raise ModelError(
                "infections=: no flow goes from {source} to {target}.",
                source=source or tr("outside"),
                target=target,
            )


def _add_up(rates: dict[_Arrow, list[sp.Expr]], work: Work) -> Iterator[Flow]:
    for arrow, parts in rates.items():
        kind = Infection if arrow.is_infection else Flow
        yield kind(arrow.source, arrow.target, take_out_factors(sp.Add(*parts), work))


def _in_order(flows: Iterable[Flow], compartments: Sequence[sp.Symbol]) -> list[Flow]:
    """Put births first, and a compartment's deaths after its other flows."""
    sources = [None, *compartments]
    targets = [*compartments, None]
    return sorted(flows, key=lambda flow: (sources.index(flow.source), targets.index(flow.target)))
