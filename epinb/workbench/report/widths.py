"""How much room a formula takes when it is typeset, in ems. The constants were fitted to KaTeX."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

import sympy as sp

from epinb.language import ENGLISH, speaking
from epinb.typeset import latex, visible_width

PAGE = 32  # At 12 points this is 13.5 cm, the text of an A4 page with a thesis's wide margins.
LINE = 26  # what is left of that beside a name and an equals sign
LETTER, CAPITAL, SCRIPT = 0.56, 0.78, 0.45
SIGN, BRACKETS, BAR, ROOT = 1.22, 1.1, 0.25, 1.0
COLUMN_GAP = 1.0
IN_MATRIX = 0.8  # A fraction is set smaller there.


@lru_cache(maxsize=16384)
def width(formula: sp.Expr) -> float:
    """Return the width on one line. Of a fraction, that is the width of its longer part."""
    return _measure(formula, width, max)


@lru_cache(maxsize=16384)
def length(formula: sp.Expr) -> float:
    """Return how much there is to read. Both parts of a fraction count."""
    return _measure(formula, length, sum)


def matrix_width(matrix: sp.Matrix) -> float:
    """Return the width of a matrix with its brackets."""
    sizes = matrix.applyfunc(lambda x: width(x) * (IN_MATRIX if sp.denom(x) != 1 else 1))
    columns = (float(max(sizes[:, j])) for j in range(matrix.cols))
    return sum(columns) + COLUMN_GAP * (matrix.cols - 1) + BRACKETS


def characters(formula: sp.Expr) -> int:
    """Count the visible characters in English, so that every language has the same formulas."""
    with speaking(ENGLISH):
        return visible_width(latex(formula))


def stands_beside(factor: sp.Expr) -> bool:
    """Return whether a factor is printed beside a fraction and not in it, being tall itself."""
    has_fractions = factor.is_Add and any(sp.denom(term) != 1 for term in factor.args)
    return has_fractions or (factor.is_Add and any(map(_is_root, factor.args)))


def _is_root(formula: sp.Expr) -> bool:
    return formula.is_Pow and formula.exp.is_Rational and not formula.exp.is_Integer


def _measure(
    formula: sp.Expr, size: Callable[[sp.Expr], float], stack: Callable[[Iterable[float]], float]
) -> float:
    if formula.is_Symbol:
        return _of_name(latex(formula))
    if formula.is_Add:
        terms = (-term if term.could_extract_minus_sign() else term for term in formula.args)
        return sum(map(size, terms)) + SIGN * (len(formula.args) - 1)

    def as_factor(part: sp.Expr) -> float:
        return size(part) + BRACKETS * part.is_Add

    if formula.is_Mul and formula.args[0] == -1:
        return CAPITAL + as_factor(sp.Mul(*formula.args[1:]))
    if formula.is_Mul and (beside := list(filter(stands_beside, formula.args))):
        rest = sp.Mul(*(factor for factor in formula.args if factor not in beside))
        return sum(map(as_factor, beside)) + (size(rest) if rest != 1 else 0)
    top, bottom = sp.fraction(formula)
    if bottom != 1:
        return BAR + stack([size(top), size(bottom)])
    if formula.is_Mul:
        return sum(map(as_factor, formula.args))
    if formula.is_Pow and formula.exp.is_Rational:
        is_root = formula.exp.p == 1
        return ROOT + size(formula.base) if is_root else SCRIPT + as_factor(formula.base)
    if isinstance(formula, sp.Max | sp.Min):
        return 4 * LETTER + BRACKETS + sum(size(part) + SCRIPT for part in formula.args)
    return LETTER * characters(formula)


def _of_name(tex: str) -> float:
    def one_letter(command: re.Match[str]) -> str:
        return "" if command[2] else command[1][0]

    plain = re.sub(r"\\([a-zA-Z]+)({?)", one_letter, tex)
    base, *scripts = (re.sub("[{} ]", "", part) for part in re.split("[_^]", plain))
    letters = sum(CAPITAL if letter.isupper() else LETTER for letter in base)
    return letters + SCRIPT * max(map(len, scripts), default=0)
