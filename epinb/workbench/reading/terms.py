"""Cutting the right side of an equation into terms, each of which could be the rate of a flow.

Brackets are multiplied out, since (gamma + mu) I is two flows. But (1 - p) b S I is one flow, and
not a flow less another, so a bracket that stands for one quantity stays closed.
"""

import math
from collections.abc import Callable, Iterable, Set
from itertools import permutations, product

import sympy as sp

from epinb.errors import ModelError
from epinb.model import t
from epinb.size import Work, measure

MAX_TERMS = 200  # in one equation

PRODUCT_PRICE = 150  # in the units of `Work`; each part of its factors costs one more


def cut_into_terms(
    owner: sp.Symbol, side: sp.Expr, compartments: Set[sp.Symbol], work: Work
) -> list[sp.Expr]:
    """Return the terms of `side`, which is the equation of the compartment `owner`.

    Examples
    --------
    >>> cut_into_terms(I, (1 - mu) * S - (beta + gamma) * I, {S, I}, Work())
    [S*(1 - mu), -I*beta, -I*gamma]
    """

    def stays_closed(bracket: sp.Expr, term: sp.Expr) -> bool:
        return _is_one_quantity(bracket, term, owner, compartments)

    terms = multiply_out(side, work, stays_closed)
    return _join_shares(terms, owner, compartments, work)


def multiply_out(
    formula: sp.Expr,
    work: Work,
    stays_closed: Callable[[sp.Expr, sp.Expr], bool] = lambda bracket, term: False,
) -> list[sp.Expr]:
    """Return the terms of a formula, with its brackets opened unless they are to stay closed."""
    terms: list[sp.Expr] = []
    for term in sp.Add.make_args(formula):
        choices = []  # for each factor, the terms that it offers
        for factor in sp.Mul.make_args(term):
            if factor.is_Add:
                _pay_for_product([term, factor], work)
            opens = factor.is_Add and not stays_closed(factor, term)
            choices.append(multiply_out(factor, work, stays_closed) if opens else [factor])

        if len(terms) + math.prod(map(len, choices)) > MAX_TERMS:
            raise ModelError(
                "an equation may have {most} terms, once multiplied out.", most=MAX_TERMS
            )
        for factors in product(*choices):
            _pay_for_product(factors, work)
            terms += sp.Add.make_args(sp.Mul(*factors))
    return [term for term in terms if term != 0]


def has_minus(term: sp.Expr) -> bool:
    """Return whether a term is written with a minus in front."""
    coefficient, _ = term.as_coeff_Mul()
    return bool(coefficient < 0)


def factors_with(symbols: Set[sp.Symbol], term: sp.Expr) -> sp.Expr:
    """Return the product of the factors that hold one of `symbols`: S I for beta S I."""
    factors = sp.Mul.make_args(term)
    return sp.Mul(*(factor for factor in factors if holds_any(symbols, factor)))


def holds_any(symbols: Set[sp.Symbol], formula: sp.Expr) -> bool:
    """Return whether one of `symbols` appears in a formula."""
    return not measure(formula).symbols.isdisjoint(symbols)


def _pay_for_product(factors: Iterable[sp.Expr], work: Work) -> None:
    work.pay(PRODUCT_PRICE + sum(measure(factor).parts for factor in factors))


def _is_one_quantity(
    bracket: sp.Expr, term: sp.Expr, owner: sp.Symbol, compartments: Set[sp.Symbol]
) -> bool:
    """Return whether a bracket in a term is a population that gives birth, a rest or a share."""
    added = sp.Add(*(part for part in bracket.args if not has_minus(part)))
    people_outside = factors_with(compartments, term / bracket)

    if added == bracket:  # Births such as mu (S + I + R) do not come from S, I and R.
        return owner in bracket.args and people_outside == 1 and not has_minus(term)
    if added == 0:
        return False
    if not holds_any(compartments, bracket):  # a share, such as (1 - p)
        return added.is_Number
    if added == 1 and holds_any(compartments, (added - bracket).as_base_exp()[1]):
        return True  # a chance, such as 1 - exp(-beta I)

    # The rest of a whole, as in (N - I) I or (1 - S/K) S. The whole is constant, unless it is N.
    is_whole = not holds_any(compartments, added) or (added.is_Symbol and added.name == "N")
    lists_exits = people_outside == owner and has_minus(term)  # as in -(gamma - beta S) I
    return is_whole and people_outside != 1 and not lists_exits


def _join_shares(
    terms: list[sp.Expr], owner: sp.Symbol, compartments: Set[sp.Symbol], work: Work
) -> list[sp.Expr]:
    """Return the terms with b S I - p b S I joined into (1 - p) b S I."""
    varying = {t, *compartments}
    minus = [has_minus(term) for term in terms]
    varying_part = [factors_with(varying, term) for term in terms]
    can_be_whole = [
        not term.is_Number and factors_with(compartments, term) != owner for term in terms
    ]

    joined = list(terms)
    work.pay(len(terms) ** 2)
    for i, j in permutations(range(len(terms)), 2):
        if not can_be_whole[i] or minus[i] == minus[j] or varying_part[i] != varying_part[j]:
            continue
        whole, part = terms[i], terms[j]
        share = _share(part, whole, varying, work)
        if share is not None and whole in joined and part in joined:
            joined[joined.index(whole)] = whole * (1 - share)
            joined.remove(part)
    return joined


def _share(part: sp.Expr, whole: sp.Expr, varying: Set[sp.Symbol], work: Work) -> sp.Expr | None:
    """Return p if `part` is -p times `whole`, where p is made of parameters and divides by none."""
    plain_factors = {factor for factor in sp.Mul.make_args(whole) if factor.is_Symbol}
    if not plain_factors <= measure(part).symbols:  # This spares most divisions.
        return None
    _pay_for_product([part, whole], work)
    share = -part / whole
    if share.is_Number or holds_any(varying, share) or not sp.denom(share).is_Number:
        return None
    return share
