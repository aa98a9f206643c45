"""The scaled equations, which keep a compartment accurate far below the smallest float.

Compartment i is written as a mantissa times an exponential, x_i = m_i exp(s_i). The solver's
unknown y_i is one of the two parts, and the switch g_i says which:

    g_i = 1 (logarithmic):  m_i = 1,    s_i = y_i + c_i
    g_i = 0 (linear):       m_i = y_i,  s_i = c_i

The shift c_i is a constant. Either way dy_i/dt = exp(-s_i) dx_i/dt. The exponents in each term are
added before exp is taken, so the ratio of two compartments near 1e-400 is an ordinary number.
A sum of compartments in a denominator, such as N in S I / N, has a mantissa and an exponent too.
So the shares in a population that dies out stay right however few are left.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import sympy as sp

from epinb.expansion import split_terms

# Each printer supplies these two functions in its own language.
grow = sp.Function("grow")  # exp(min(x, MAX_EXPONENT))
floored = sp.Function("floored")  # max(x, FLOOR)
MAX_EXPONENT = 300  # A solver's wild trial step must stay finite, so that it can be rejected.
FLOOR = 1e-150  # The least value of a compartment inside a denominator or a function.
NOBODY = -1e300  # stands for the logarithm of an empty compartment


@dataclass(frozen=True)
class ScaledEquations:
    """A small program: make the `assignments` from t, y, g, c and p, and then read the `slopes`."""

    assignments: tuple[tuple[sp.Symbol, sp.Expr], ...]
    slopes: tuple[sp.Expr, ...]  # dy/dt
    in_divisors: frozenset[sp.Symbol]  # Each of these matters however small it is, as S in I / N.


class _Monomial(NamedTuple):
    """A coefficient times powers of compartments, or negative powers of sums of them."""

    powers: dict[sp.Expr, sp.Expr]
    coefficient: sp.Expr  # It may hold compartments too, but stays finite as they vanish.


def scale_equations(
    rates: Sequence[sp.Expr],
    effects: Sequence[Sequence[int]],
    x: Sequence[sp.Symbol],
    infected: Sequence[sp.Symbol],
) -> ScaledEquations:
    """Return the scaled form of the equations that flows with these rates and effects give."""
    monomials = [list(_monomials(rate, frozenset(x), infected)) for rate in rates]
    bases = (base for of_one_flow in monomials for each in of_one_flow for base in each.powers)
    divisors = list(dict.fromkeys(base for base in bases if base.is_Add))
    m, s, assignments = _mantissas_and_exponents(x, divisors)

    terms: list[list[sp.Expr]] = [[] for _ in x]
    for of_one_flow, signs in zip(monomials, effects, strict=True):
        ends = [(i, sign) for i, sign in enumerate(signs) if sign]
        for powers, coefficient in of_one_flow:
            mantissas = [_power(m[base], power) for base, power in powers.items()]
            exponent = sp.Add(*(power * s[base] for base, power in powers.items()))
            for i, sign in ends:
                scale = _grown(exponent - s[x[i]])
                terms[i].append(sp.Mul(sign, coefficient, scale, *mantissas))

    slopes = [sp.Add(*each) for each in terms]
    needed = sp.Tuple(*slopes).free_symbols
    assignments += [(each, floored(m[each] * grow(s[each]))) for each in x if each in needed]
    shared, slopes = sp.cse(slopes, symbols=sp.numbered_symbols("w"), order="none")
    in_divisors = frozenset(x) & sp.Tuple(*divisors).free_symbols
    return ScaledEquations((*assignments, *shared), tuple(slopes), in_divisors)


def _mantissas_and_exponents(
    x: Sequence[sp.Symbol], divisors: Sequence[sp.Expr]
) -> tuple[dict[sp.Expr, sp.Symbol], dict[sp.Expr, sp.Symbol], list[tuple[sp.Symbol, sp.Expr]]]:
    """Return the symbols m and s of each compartment and divisor, and how they are computed."""
    bases = [*x, *divisors]
    m, s = (dict(zip(bases, sp.symbols(f"{a}:{len(bases)}"), strict=True)) for a in "ms")
    y, g, c = (sp.symbols(f"{letter}:{len(x)}") for letter in "ygc")
    assignments = [(m[each], g[i] + (1 - g[i]) * y[i]) for i, each in enumerate(x)]
    assignments += [(s[each], g[i] * y[i] + c[i]) for i, each in enumerate(x)]

    for divisor in divisors:  # Its exponent is the largest among those of its occupied members.
        members = [each for each in x if each in divisor.free_symbols]
        levels = [sp.Piecewise((s[each], m[each] > 0), (NOBODY, True)) for each in members]
        relative = {each: m[each] * grow(s[each] - s[divisor]) for each in members}
        assignments.append((s[divisor], sp.Max(*levels, evaluate=False)))
        assignments.append((m[divisor], floored(divisor.xreplace(relative))))
    return m, s, assignments


def _grown(exponent: sp.Expr) -> sp.Expr:
    return sp.S.One if exponent == 0 else grow(exponent)


def _power(mantissa: sp.Symbol, power: sp.Expr) -> sp.Expr:
    """Raise a mantissa to a power. Rounding can make it negative, and then it has no root."""
    base = mantissa if power.is_Integer else sp.Max(mantissa, 0)
    return base**power


def _monomials(
    rate: sp.Expr, x: frozenset[sp.Symbol], infected: Sequence[sp.Symbol]
) -> Iterator[_Monomial]:
    """Write a rate as a sum of monomials. (1 - theta) stays whole, so that it can be exactly 0."""
    for term in split_terms(rate, lambda total: bool(total.free_symbols & x)):
        powers: dict[sp.Expr, sp.Expr] = {}
        others = []
        for factor in sp.Mul.make_args(term):
            base, power = factor.as_base_exp()
            if _has_a_scale(base, power, x):
                powers[base] = powers.get(base, 0) + power
            else:
                others.append(factor)
        coefficient = sp.Mul(*others)

        # A coefficient such as 1 - exp(-I) vanishes with I: take the factor I out of it too.
        vanishing = _vanishes_with(coefficient, x, infected)
        for compartment in vanishing:
            raised = powers | {compartment: powers.get(compartment, sp.S.Zero) + 1}
            yield _Monomial(raised, coefficient / sum(vanishing))
        if not vanishing:
            yield _Monomial(powers, coefficient)


def _has_a_scale(base: sp.Expr, power: sp.Expr, x: frozenset[sp.Symbol]) -> bool:
    """Return whether a factor is a power of a compartment, or one over a weighted sum of them."""
    if base in x:
        return not power.is_negative and not power.free_symbols & x
    if not base.is_Add or power != -1:
        return False
    varying = ([f for f in sp.Mul.make_args(term) if f.free_symbols & x] for term in base.args)
    return all(len(factors) == 1 and factors[0] in x for factors in varying)


def _vanishes_with(
    coefficient: sp.Expr, x: frozenset[sp.Symbol], infected: Sequence[sp.Symbol]
) -> list[sp.Symbol]:
    """Return one compartment, or the infected together, without which a coefficient is zero."""
    present = coefficient.free_symbols & x
    each_alone = [[compartment] for compartment in sorted(present, key=str)]
    together = [compartment for compartment in infected if compartment in present]
    for group in [*each_alone, together]:
        if group and coefficient.subs(dict.fromkeys(group, 0)) == 0:
            return group
    return []
