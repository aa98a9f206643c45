"""The single events of a random run. A counter goes up with the event that it counts.

As equations, C' = rho sigma E is a flow of its own. As events it is not: of the people who leave E,
each is counted with the probability rho. So the flow that is counted is split into those that are
counted and those that are not, and the counter's own flow goes.
"""

import itertools
import math
import warnings
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

import sympy as sp

from epinb.expansion import split_terms
from epinb.language import tr
from epinb.model import Flow, Model, counters
from epinb.scenario import Scenario, evaluate

MAX_PARTS = 10  # of flows that depend on the compartments alike. Every subset of them is tried.


@dataclass(frozen=True)
class Event:
    """One person moves, at a total `rate`, and each of `counted` goes up by one."""

    source: sp.Symbol | None
    target: sp.Symbol | None
    rate: sp.Expr
    counted: tuple[sp.Symbol, ...] = ()


@dataclass(frozen=True)
class _Part:
    """A term of a flow's rate: `constant` has only parameters, and `kind` only what varies."""

    place: int  # of the flow in the model
    constant: sp.Expr
    kind: sp.Expr


Shares: TypeAlias = dict[sp.Symbol, sp.Expr]  # of one part, the share that each counter counts


def events(scenario: Scenario) -> tuple[Event, ...]:
    """Return the events, in the order of the flows. Without counters, each flow is one."""
    model = scenario.model
    counted = counters(model)
    whole = tuple(Event(flow.source, flow.target, flow.rate) for flow in model.flows)
    if not counted:
        return whole
    parts = [part for place in range(len(model.flows)) for part in _parts(model, place)]
    shares, own_events = _match_counters(model, parts)
    if not shares:
        return whole

    result = []
    for place, flow in enumerate(model.flows):
        of_flow = [part for part in parts if part.place == place]
        if any(part in shares for part in of_flow):
            for part in of_flow:
                result += _split(scenario, flow, part, shares.get(part, {}))
        elif flow.target not in counted:
            result.append(whole[place])
    return (*result, *own_events)


def _match_counters(model: Model, parts: list[_Part]) -> tuple[dict[_Part, Shares], list[Event]]:
    """Return the parts that are counted, and an event for each term that copies no flow."""
    counted = counters(model)
    real = [part for part in parts if model.flows[part.place].target not in counted]
    shares: dict[_Part, Shares] = defaultdict(dict)
    own_events = []
    for counter in counted:
        own = [part for part in parts if model.flows[part.place].target == counter]
        for kind in dict.fromkeys(part.kind for part in own):
            constant = sp.Add(*(part.constant for part in own if part.kind == kind))
            alike = [part for part in real if part.kind == kind]
            copied, share = _copied_parts(constant, alike)
            for part in copied:
                shares[part][counter] = share
            if not copied:
                own_events.append(Event(None, counter, constant * kind))
                if alike and kind != 1:
                    _warn_of_own_events(counter, constant * kind)
    return shares, own_events


def _parts(model: Model, place: int) -> Iterator[_Part]:
    """Multiply a rate out, but keep a bracket such as 1 - p, whose terms are no flows."""
    totals: dict[tuple[sp.Expr, sp.Expr], sp.Expr] = defaultdict(int)
    for term in split_terms(model.flows[place].rate, _has_no_minus):
        constant, kind = term.as_independent(*model.compartments, as_Add=False)
        number, symbolic = constant.as_coeff_Mul()
        totals[symbolic, kind] += number
    for (symbolic, kind), number in totals.items():
        yield _Part(place, number * symbolic, kind)


def _has_no_minus(total: sp.Add) -> bool:
    return not any(term.could_extract_minus_sign() for term in total.args)


def _copied_parts(constant: sp.Expr, alike: list[_Part]) -> tuple[tuple[_Part, ...], sp.Expr]:
    """Return the parts that a counter copies, and the share of them that it counts."""
    sizes = range(len(alike), 0, -1) if len(alike) <= MAX_PARTS else (len(alike), 1)
    subsets = [subset for size in sizes for subset in itertools.combinations(alike, size)]
    ratios = {}
    for subset in subsets:
        total = sp.Add(*(part.constant for part in subset))
        ratios[subset] = sp.factor(sp.nsimplify(constant / total, rational=True))
        if ratios[subset] == 1:
            return subset, sp.S.One
    # Any number is a multiple of any other, so numbers alone do not show which flow is meant.
    named = [each for each in subsets if any(part.constant.free_symbols for part in each)]
    plain = named if len(alike) > 1 else subsets
    shares = [subset for subset in plain if sp.denom(ratios[subset]).is_number]
    best = min(shares, key=lambda subset: sp.count_ops(ratios[subset]), default=())
    return best, ratios.get(best, sp.S.Zero)


def _split(scenario: Scenario, flow: Flow, part: _Part, shares: Shares) -> list[Event]:
    """Return an event for each way in which the counters can take note of one move."""
    whole = Event(flow.source, flow.target, part.constant * part.kind)
    partial = {}
    for counter, share in shares.items():  # Two doses a person is a share of 2.
        value = evaluate(scenario, share)
        times = math.floor(value) if value > 1 or share == 1 else 0
        whole = replace(whole, counted=whole.counted + (counter,) * times)
        if share != times:
            partial[counter] = share - times

    def thinned(event: Event, share: sp.Expr, *counter: sp.Symbol) -> Event:
        return replace(event, rate=event.rate * share, counted=event.counted + counter)

    if sp.expand(sp.Add(*partial.values())) == 1:  # as for reported and unreported cases
        return [thinned(whole, share, counter) for counter, share in partial.items()]
    ways = [whole]
    for counter in sorted(partial, key=lambda each: sp.count_ops(partial[each])):
        among, share = _within(counter, partial)
        untouched = [way for way in ways if among and among not in way.counted]
        touched = [way for way in ways if way not in untouched]
        ways = [*untouched, *(thinned(way, share, counter) for way in touched)]
        ways += [thinned(way, 1 - share) for way in touched]
    return ways


def _within(counter: sp.Symbol, shares: Shares) -> tuple[sp.Symbol | None, sp.Expr]:
    """Return the counter that this one takes a share of, as h q does of q, and that share."""
    own = shares[counter]
    wider = [
        other
        for other, share in shares.items()
        if share.free_symbols
        and sp.count_ops(share) < sp.count_ops(own)
        and sp.denom(own / share).is_number
    ]
    among = max(wider, key=lambda other: sp.count_ops(shares[other]), default=None)
    return among, own / shares.get(among, 1)


def _warn_of_own_events(counter: sp.Symbol, rate: sp.Expr) -> None:
    message = tr(
        "'{counter}' rises at the rate {rate}, which is no plain share of any flow. So it counts "
        "random events of its own: its mean is right, but it does not follow the others.",
        counter=counter,
        rate=rate,
    )
    warnings.warn(message, RuntimeWarning, stacklevel=5)
