"""Pairing the losses in one equation with the gains in others.

Terms that share a monomial, such as -b S I, p b S I and (1 - p) b S I, tell of the same people.
So we group the terms by their monomials, and explain each group as a loss that splits, as losses
that merge, or else as people who come from the outside and go there.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

import sympy as sp

from epinb.errors import ModelError
from epinb.language import joined, later, tr
from epinb.size import Work, measure
from epinb.workbench.carriers import usual_letter
from epinb.workbench.reading.doubts import Keyword
from epinb.workbench.reading.terms import has_minus, multiply_out

FACTORING_PRICE = 20  # for each unit of a formula's weight, in the units of `Work`
POOL = later("{name} is taken for a pool of germs, which infections use up. Nobody moves from it.")


class Term(NamedTuple):
    """One term in the equation of a compartment, with its sign."""

    compartment: sp.Symbol
    value: sp.Expr


class Transfer(NamedTuple):
    """People who move at a rate. A source or a target of None is the outside."""

    source: sp.Symbol | None
    target: sp.Symbol | None
    rate: sp.Expr


def pair_terms(
    terms: Sequence[Term],
    apart: Collection[sp.Symbol],
    infected: Collection[sp.Symbol],
    work: Work,
    note: Callable[[str], None] = lambda words: None,
) -> list[Transfer]:
    """Return transfers that add up to the terms. Compartments in `apart` pair with no other.

    Examples
    --------
    >>> pair_terms([Term(I, -gamma * I), Term(R, gamma * I)], [], [I], Work())
    [Transfer(source=I, target=R, rate=I*gamma)]
    """
    transfers: list[Transfer] = []
    unexplained = []
    for group in group_terms(terms, work, apart):
        explanation = explain(group, work)
        transfers += explanation
        if not explanation:
            unexplained.append(group)
    if unexplained and (pool := _used_up(unexplained[0], transfers, infected, work)):
        note(tr(POOL, name=pool))
        return pair_terms(terms, {*apart, pool}, infected, work, note)
    if unexplained:
        raise _who_goes_where(unexplained[0], transfers, infected, work)
    return [transfer for transfer in transfers if transfer.rate != 0]


def take_out_factors(formula: sp.Expr, work: Work) -> sp.Expr:
    """Return a formula with the factors that its terms share in front of a bracket."""
    work.pay(FACTORING_PRICE * measure(formula).weight)
    return sp.factor_terms(formula, clear=False)


def group_terms(
    terms: Iterable[Term], work: Work, apart: Collection[sp.Symbol] = ()
) -> list[list[Term]]:
    """Put terms together if they share a monomial, directly or through other terms."""
    groups: dict[int, list[Term]] = {}  # Each has the number of its latest term.
    monomials_of: dict[int, set[sp.Expr]] = {}
    group_of: dict[sp.Expr, int] = {}
    for number, term in enumerate(terms):
        stays_alone = term.compartment in apart or _is_birth(term)
        monomials = set() if stays_alone else _monomials(term, work)
        members = []
        for earlier in sorted({group_of[shared] for shared in monomials if shared in group_of}):
            members += groups.pop(earlier)
            monomials |= monomials_of.pop(earlier)
        work.pay(len(monomials))
        groups[number] = [*members, term]
        monomials_of[number] = monomials
        group_of.update(dict.fromkeys(monomials, number))
    return list(groups.values())


def explain(group: list[Term], work: Work) -> list[Transfer]:
    """Return the transfers that add up to one group of terms, or none if that is in doubt."""
    losses = [(x, -value) for x, value in group if has_minus(value)]
    gains = [(x, value) for x, value in group if not has_minus(value)]
    losers = {x for x, _ in losses}
    gainers = {x for x, _ in gains}

    if losers and gainers and losers.isdisjoint(gainers):
        lost = _net_loss(group, work)
        if len(losers) == 1 and _is_plainly_not_negative(lost, work):
            (source,) = losers  # One loss splits, and the rest of it dies.
            return [Transfer(source, x, rate) for x, rate in [*gains, (None, lost)]]
        if len(gainers) == 1 and lost == 0:
            (target,) = gainers  # Several losses merge.
            return [Transfer(x, target, rate) for x, rate in losses]
        if len(losers) > 1 or len(gainers) > 1:
            return []

    departures = [Transfer(x, None, rate) for x, rate in losses]
    arrivals = [Transfer(None, x, rate) for x, rate in gains]
    return departures + arrivals


def _is_birth(term: Term) -> bool:
    """Return whether a term is like mu (S + I + R) in the equation for S."""
    factors = sp.Mul.make_args(term.value)
    return any(factor.is_Add and term.compartment in factor.args for factor in factors)


def _monomials(term: Term, work: Work) -> set[sp.Expr]:
    """Return the parts of a term, multiplied out and without their numbers."""
    return {part.as_coeff_Mul()[1] for part in multiply_out(term.value, work)}


def _net_loss(group: list[Term], work: Work) -> sp.Expr:
    """Return what the losses take and the gains do not bring."""
    parts = [part for term in group for part in multiply_out(term.value, work)]
    return take_out_factors(-sp.Add(*parts), work)


def _is_plainly_not_negative(formula: sp.Expr, work: Work) -> bool:
    """Return whether no term has a minus, taking a share such as (1 - p) to be positive."""

    def is_share(bracket: sp.Expr, term: sp.Expr) -> bool:
        return 1 in bracket.args

    return not any(map(has_minus, multiply_out(formula, work, is_share)))


def _used_up(
    group: list[Term], others: Sequence[Transfer], infected: Collection[sp.Symbol], work: Work
) -> sp.Symbol | None:
    """Return the virus V of T' = -k V T, I' = k V T and V' = p I - k V T, if there is one."""
    losers = {x for x, value in group if has_minus(value)}
    shed_into = {x.target for x in others if x.source is None and x.rate.has(*infected)}
    pools = _might_be_apart(group, others, infected, work)
    is_clear = len(pools) == 1 and pools[0] in losers.intersection(infected, shed_into)
    return pools[0] if is_clear else None


def _who_goes_where(
    group: list[Term], others: Sequence[Transfer], infected: Collection[sp.Symbol], work: Work
) -> ModelError:
    terms = joined(", ", [tr("{term} in {name}'", term=value, name=x) for x, value in group])
    said = [
        tr("cannot tell who goes where: {terms}.", terms=terms),
        tr("Look for a wrong sign, or a term that is in one equation too many."),
    ]
    rates = [*(term.value for term in group), *(transfer.rate for transfer in others)]
    idle = set(infected).difference(*(measure(rate).symbols for rate in rates))
    for x in (term.compartment for term in group if term.compartment in idle):
        said.append(tr("If '{name}' only counts, take it out of 'infected'.", name=x))
    for x in _might_be_apart(group, others, infected, work):
        advice = tr(
            "If '{name}' is a tally or a pool of germs, and not people, add {apart}.",
            name=x,
            apart=Keyword("apart", [x.name]),
        )
        said.append(advice)
    return ModelError(joined(" ", said))


def _might_be_apart(
    group: list[Term], others: Sequence[Transfer], infected: Collection[sp.Symbol], work: Work
) -> list[sp.Symbol]:
    """Return each compartment that shows no sign of holding people, and alone is in the way."""
    members = {x for x, _ in group}
    losers = {x for x, value in group if has_minus(value)}
    people = {x for x in members if usual_letter(x) in ("S", "E", "I", "R")}
    people |= {x for x in members.difference(infected) if usual_letter(x) == "V"}  # not a virus
    for source, target, _ in others:
        if source is not None and target is not None:
            people |= {source, target}
    healthy_losers = losers.difference(infected)
    infected_gainers = members.intersection(infected) - losers
    if healthy_losers and infected_gainers:  # These are the two ends of an infection.
        people |= healthy_losers | infected_gainers
    elif len(losers) == 1:
        people |= losers

    def is_in_the_way(x: sp.Symbol) -> bool:
        return all(explain(rest, work) for rest in group_terms(group, work, apart=[x]))

    return sorted(filter(is_in_the_way, members - people), key=str)
