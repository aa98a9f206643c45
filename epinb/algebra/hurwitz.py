"""The Routh-Hurwitz criterion: whether a polynomial is stable, without finding its roots."""

from collections.abc import Iterable, Sequence
from typing import Any

import sympy as sp

from epinb.algebra.budget import closed_form
from epinb.algebra.factored import Fractions
from epinb.algebra.gauss import determinant, read_rows
from epinb.algebra.substitution import exact
from epinb.checks import as_formula
from epinb.errors import ModelError
from epinb.language import tr

HIGHEST_BY_LAPLACE = 12  # Each further degree would take several times as long.


def hurwitz(coefficients: Sequence[Any]) -> list[sp.Expr]:
    """Return the Hurwitz determinants of a polynomial, given highest power first.

    With a positive first coefficient, every root has a negative real part exactly when all of
    the determinants are positive.

    Examples
    --------
    >>> ep.hurwitz([1, *sp.symbols("a b c")])
    [a, a*b - c, c*(a*b - c)]
    """
    if not isinstance(coefficients, Iterable):
        raise ModelError("give a list of coefficients, such as sp.Poly(f, x).all_coeffs().")
    a = [as_formula(value, tr("a coefficient")) for value in coefficients]
    if len(a) < 2 or a[0] == 0:
        raise ModelError("give two or more coefficients, highest power first, the first not zero.")
    degree = len(a) - 1

    def entry(row: int, column: int) -> sp.Expr:
        k = 2 * column - row + 1
        return a[k] if 0 <= k <= degree else sp.S.Zero

    matrix = sp.Matrix(degree, degree, entry)
    corners = [matrix[:size, :size] for size in range(1, degree)]
    if degree <= HIGHEST_BY_LAPLACE:  # It divides by nothing, so it gives the textbook's form.
        minors = [corner.det(method="laplace") for corner in corners]
    else:
        minors = _budgeted_determinants(corners)
    # The last column holds only the constant term, which so multiplies the minor before it.
    return [*minors, a[-1] * (minors[-1] if minors else 1)]


def _budgeted_determinants(matrices: list[sp.Matrix]) -> list[sp.Expr]:
    instead = tr("numbers as coefficients, or ep.equilibria(scenario) for the stability")
    largest = matrices[-1]
    with closed_form(tr("the Hurwitz determinants"), instead=instead) as budget:
        fractions = Fractions(list(exact(largest)), budget)
        values = [determinant(read_rows(exact(each), fractions), fractions) for each in matrices]
        formulas = [fractions.write(value) for value in values]
    return [formula.evalf() for formula in formulas] if largest.has(sp.Float) else formulas
