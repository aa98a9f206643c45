"""The size of a typed formula, and the work that SymPy may spend on what was typed.

A short text can stand for a huge formula: forty definitions, each using the one before twice, make
a million million parts. A time limit would give one answer on a fast computer and another on a busy
one. So each formula is measured before SymPy builds on it, and each step is paid for in advance.
"""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from epinb.errors import ModelError
from epinb.expansion import is_expandable
from epinb.language import later

MAX_PARTS = 5_000  # symbols, numbers and operations, once every definition is written out
MAX_LEVELS = 90  # Deeper than this, SymPy would run into Python's limit on recursion.
MAX_BITS = 4_000  # of a number: enough for 1e999
MAX_POWER = 20
MAX_EXP_ARGUMENT = 700  # exp(710) is beyond the largest float.
MAX_POWER_BITS = 10 * MAX_BITS  # of a number that SymPy works out on its way to a power

# The unit of work is about a microsecond. The prices are measured, and rounded.
MAX_WORK = 8_000_000
SIGN_PRICE = 100  # of one step in finding a sign
ROOT_PRICE = 3_000  # for each bit under a root, since a product joins all its roots into one
REEVALUATIONS = 2  # of each level of a constant
# Beyond this degree, a coefficient such as sqrt(2) sends SymPy into Cardano's formulas for minutes.
MAX_IRRATIONAL_DEGREE = 3

TOO_LARGE = later("the formula, or a number in it, is too large.")
POWER_TOO_HIGH = later("a power may be {most} at most, with few digits. (Write 10^-30 as 1e-30.)")


class Size(NamedTuple):
    """The measures of a formula, seen as a tree with its symbols and numbers as the leaves."""

    parts: int
    levels: int
    weight: int  # the parts of every branch, added up, since SymPy goes over each branch anew
    bits: int  # of the longest number
    power: sp.Rational  # the highest exponent that is a number
    degrees: tuple[int, int]  # of the numerator and the denominator, at most, as one fraction
    symbols: frozenset[sp.Symbol]
    has_irrational: bool  # whether a constant such as sqrt(2) or pi appears


@lru_cache(maxsize=2**15)
def measure(formula: sp.Basic) -> Size:
    """Return the size of a formula.

    Examples
    --------
    >>> size = measure(S / (1 + I**2))
    >>> size.parts, size.degrees
    (9, (1, 2))
    """
    branches = [measure(branch) for branch in formula.args]
    if not branches:
        bits = count_bits(formula) if formula.is_Rational else 0
        symbols = frozenset(formula.free_symbols)
        is_irrational = formula.is_NumberSymbol
        return Size(1, 1, 1, bits, sp.S.Zero, (len(symbols), 0), symbols, is_irrational)

    symbols = frozenset().union(*(branch.symbols for branch in branches))
    parts = 1 + sum(branch.parts for branch in branches)
    powers = [branch.power for branch in branches]
    if formula.is_Pow and formula.exp.is_Rational:
        powers.append(abs(formula.exp))
    return Size(
        parts=parts,
        levels=1 + max(branch.levels for branch in branches),
        weight=parts + sum(branch.weight for branch in branches),
        bits=max(branch.bits for branch in branches),
        power=max(filter(None, powers), default=sp.S.Zero),
        degrees=_degrees(formula, [branch.degrees for branch in branches]),
        symbols=symbols,
        has_irrational=not symbols or any(branch.has_irrational for branch in branches),
    )


def check_size(formula: sp.Expr) -> None:
    """Refuse a formula that is beyond the limits above."""
    size = measure(formula)
    if size.power > MAX_POWER:
        raise ModelError(POWER_TOO_HIGH, most=MAX_POWER)
    if size.parts > MAX_PARTS or size.levels > MAX_LEVELS or size.bits > MAX_BITS:
        raise ModelError(TOO_LARGE)


def check_power(base: sp.Expr, power: sp.Expr) -> None:
    """Refuse a power before SymPy, which would work out 9^9^9 exactly, starts on it."""
    if _is_beyond(MAX_POWER, power):
        raise ModelError(POWER_TOO_HIGH, most=MAX_POWER)
    bits_in_base = sum(map(count_bits, base.atoms(sp.Rational)))
    for number in power.atoms(sp.Rational):
        if abs(number) > MAX_POWER or abs(number.p) * bits_in_base > MAX_POWER_BITS:
            raise ModelError(POWER_TOO_HIGH, most=MAX_POWER)


def check_exponential(argument: sp.Expr) -> None:
    """Refuse an argument of exp that would make too large a number."""
    if argument.has(sp.log):  # exp(k log(x)) is the power x^k.
        check_power(argument, argument)
    if _is_beyond(MAX_EXP_ARGUMENT, argument):
        raise ModelError("the argument of 'exp' is too large.")


def check_constant(constant: sp.Expr) -> None:
    """Refuse a constant, such as exp(700)^20, that is larger than any number may be."""
    if _is_beyond(2**MAX_BITS, constant):
        raise ModelError(TOO_LARGE)


def _is_beyond(limit: int, formula: sp.Expr) -> bool:
    """Return whether a formula is a constant whose absolute value is over a limit."""
    if not formula.is_number:
        return False
    value = formula.evalf()  # An exact comparison would multiply the constant out.
    return bool(value.is_Float and abs(value) > limit)


def count_bits(number: sp.Rational) -> int:
    """Return about how many binary digits the numerator and the denominator have together."""
    return (number.p * number.q).bit_length() - 1


class Work:
    """The work that one request may still do, and the words that refuse any more."""

    def __init__(self, refusal: str = TOO_LARGE) -> None:
        self.left = MAX_WORK
        self._refusal = refusal
        self._paid_for: set[tuple[sp.Basic, frozenset[sp.Symbol]]] = set()

    def pay(self, price: int) -> None:
        """Pay for a step, or refuse if it costs more than is left."""
        self.left -= price
        if self.left < 0:
            raise ModelError(self._refusal)

    def pay_for_signs(self, formula: sp.Basic, vanishing: Iterable[sp.Symbol] = ()) -> None:
        """Pay for finding the sign of each part of a formula, once `vanishing` are set to zero.

        SymPy asks for these signs unbidden, for instance before it divides by a sum. That is
        cheap for a part with several symbols, since it soon gives up. For the others it tries hard.
        """
        symbols = measure(formula).symbols
        vanishing = symbols.intersection(vanishing)
        if not formula.args or (formula, vanishing) in self._paid_for:
            return
        self._paid_for.add((formula, vanishing))
        if symbols == vanishing:
            self.pay(_price_of_constant(formula))
        elif formula.is_Add and len(symbols - vanishing) == 1:
            self.pay(_price_of_sum(formula))
        for branch in formula.args:
            self.pay_for_signs(branch, vanishing)


def _price_of_constant(constant: sp.Basic) -> int:
    """SymPy evaluates each level of a constant several times, and factors numbers under a root."""
    size = measure(constant)
    factoring = ROOT_PRICE * size.bits if constant.is_Pow and constant.base.is_Rational else 0
    return SIGN_PRICE * REEVALUATIONS**size.levels + factoring


def _price_of_sum(total: sp.Add) -> int:
    """In a sum with one symbol, SymPy multiplies out the derivative and finds all its roots."""
    size = measure(total)
    degree = max(size.degrees)
    is_binomial = is_expandable(total, limit=3)  # two terms, over a denominator of one
    if size.has_irrational and degree > MAX_IRRATIONAL_DEGREE and not is_binomial:
        return MAX_WORK + 1
    # In a continued fraction, each denominator has the signs of all below it found again.
    nesting = REEVALUATIONS ** (size.levels // 2 + 1) if size.degrees[1] else 0
    return SIGN_PRICE * (degree * (degree + size.parts + size.bits) + nesting)


def _degrees(formula: sp.Basic, branches: list[tuple[int, int]]) -> tuple[int, int]:
    """Return the degrees above and below the line, from those of the formula's branches."""
    common = sum(below for _, below in branches)
    if formula.is_Add:  # as in a/b + c/d = (a d + c b) / (b d)
        return max(above + common - below for above, below in branches), common
    if formula.is_Mul:
        return sum(above for above, _ in branches), common
    if formula.is_Pow and formula.exp.is_Rational:
        power = int(math.ceil(abs(formula.exp)))
        above, below = (power * degree for degree in branches[0])
        return (above, below) if formula.exp > 0 else (below, above)
    return 1, 0  # A function counts as a new symbol.
