"""Multiplying a formula out, but only if the result will be of a size that SymPy can handle.

A product of twenty short sums is one line as typed, and a million terms once multiplied out. So we
count the terms first. The count is an upper bound, and takes no longer than reading the formula.
"""

import itertools
import math
from collections.abc import Callable
from functools import lru_cache

import sympy as sp

from epinb.errors import ModelError

MAX_TERMS = 5_000  # SymPy multiplies out this many in a second or two.
MAX_SPLIT = 2_000  # `split_terms` leaves a product whole if it would give more terms.


def is_expandable(formula: sp.Expr, limit: int = MAX_TERMS) -> bool:
    """Return whether `formula`, written as one fraction, has at most `limit` terms in all."""
    return sum(_count_terms(formula)) <= limit


def is_identically_zero(formula: sp.Expr) -> bool:
    """Return whether `formula` cancels to zero once it is multiplied out."""
    if not is_expandable(formula):
        raise ModelError(
            "a formula would have over {most:,} terms once multiplied out.", most=MAX_TERMS
        )
    numerator, _ = sp.together(formula).as_numer_denom()
    return sp.expand(numerator) == 0


def split_terms(formula: sp.Expr, opens: Callable[[sp.Add], bool]) -> list[sp.Expr]:
    """Return the terms of a formula, with only those sums multiplied out that `opens` accepts.

    Examples
    --------
    >>> split_terms((1 - mu) * (S + I), lambda total: total.has(S))
    [I*(1 - mu), S*(1 - mu)]
    """
    if formula.is_Add and opens(formula):
        return [term for part in formula.args for term in split_terms(part, opens)]
    if formula.is_Mul and any(factor.is_Add for factor in formula.args):
        choices = [split_terms(factor, opens) for factor in formula.args]
        if math.prod(map(len, choices)) <= MAX_SPLIT:
            return [sp.Mul(*factors) for factors in itertools.product(*choices)]
    return [formula]


@lru_cache(maxsize=4096)
def _count_terms(formula: sp.Basic) -> tuple[int, int]:
    """Return the most terms that the numerator and the denominator can have."""
    if formula.is_Add:
        return _count_in_sum(formula)
    if formula.is_Mul:
        above, below = zip(*map(_count_terms, formula.args), strict=True)
        return math.prod(above), math.prod(below)
    # A symbol is one term. So is a function, but SymPy multiplies out its arguments too.
    inside = max((math.prod(_count_terms(argument)) for argument in formula.args), default=1)
    if not formula.is_Pow:
        return inside, 1
    return _count_in_power(formula, at_least=inside)


def _count_in_sum(total: sp.Add) -> tuple[int, int]:
    """Count as for a/b + c/d = (a d + c b) / (b d), where equal denominators are shared."""
    counts = [_count_terms(term) for term in total.args]
    distinct = {}
    for term, (_, below) in zip(total.args, counts, strict=True):
        divisors = frozenset(factor for factor in sp.Mul.make_args(term) if _divides(factor))
        distinct[divisors] = below
    common = math.prod(distinct.values())
    return sum(above * (common // below) for above, below in counts), common


def _divides(factor: sp.Expr) -> bool:
    """Return whether a factor adds terms to the denominator, as 1/(a + b) does."""
    return _count_terms(factor)[1] > 1


def _count_in_power(power: sp.Pow, at_least: int) -> tuple[int, int]:
    """Count as for the exponent's constant term, which SymPy splits off: x^(q + 2) is x^q x^2."""
    constant = power.exp
    if not constant.is_Rational:
        if not is_expandable(power.exp):
            return at_least, 1
        constant, _ = sp.expand(power.exp).as_coeff_Add(rational=True)
    whole = math.ceil(abs(constant))
    top, bottom = (_multinomial_terms(terms, whole) for terms in _count_terms(power.base))
    if constant < 0:
        top, bottom = bottom, top
    return (top if power.exp.is_Integer else max(top, at_least)), bottom


def _multinomial_terms(terms: int, power: int) -> int:
    """Return the number of terms in a power of a sum."""
    # Past MAX_TERMS the exact count no longer matters, and could itself be costly.
    terms, power = min(terms, MAX_TERMS + 1), min(power, MAX_TERMS + 1)
    return math.comb(terms + power - 1, power)
