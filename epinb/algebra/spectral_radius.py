"""The largest eigenvalue of F V^-1, as a formula.

The characteristic polynomial is factored, and each factor gives its largest root. Three kinds of
factor have one that is fit to print: linear, quadratic, and z^k - c, which comes from a cycle such
as host to vector to host.
"""

import sympy as sp

from epinb.algebra.budget import Budget, NoClosedForm
from epinb.algebra.factored import ZERO, Factored, Fractions
from epinb.algebra.gauss import Rows, determinant, read_rows, solve_linear
from epinb.algebra.polynomials import Polynomial
from epinb.algebra.signs import is_plainly_negative
from epinb.algebra.substitution import exact
from epinb.errors import ModelError
from epinb.language import later

NO_EXIT = later(
    "V has no inverse: nobody ever leaves some infected compartment, so R0 is not finite."
)
NO_SLOPE = later("a rate has no slope at the disease-free state, so R0 is not defined.")


def spectral_radius(F: sp.Matrix, V: sp.Matrix, budget: Budget) -> sp.Expr:
    """Return the largest eigenvalue of F V^-1. Of several candidates, it is their Max."""
    require_slopes(F, V)
    F, V, z = exact(F), exact(V), sp.Dummy("z")
    fractions = Fractions([*F, *V, z], budget)
    K = _next_generation_matrix(F, V, fractions)
    if len(K) < 2:
        return fractions.write(K[0][0] if K else ZERO)

    place = fractions.polynomials.ring.symbols.index(z)
    factors = _characteristic_polynomial(K, fractions.read(z), fractions).numerator
    roots = [_largest_root(factor, place, fractions) for factor in factors if factor.degree(place)]
    candidates = [root for root in roots if root != 0 and not is_plainly_negative(root)]
    if len(candidates) < 2:
        return candidates[0] if candidates else sp.S.Zero
    return sp.Max(*candidates, evaluate=False)


def require_slopes(F: sp.Matrix, V: sp.Matrix) -> None:
    """Refuse matrices from a rate such as sqrt(I), whose slope at zero is infinite."""
    if F.has(sp.nan, sp.zoo) or V.has(sp.nan, sp.zoo):
        raise ModelError("a rate has no slope at zero infection, so R0 is not defined.")


def _next_generation_matrix(F: sp.Matrix, V: sp.Matrix, fractions: Fractions) -> Rows:
    """Return the transpose of F V^-1, for those compartments alone that receive new infections.

    K V = F, once transposed, is a linear system for K. Transposing changes no eigenvalue.
    """
    receiving = [i for i in range(F.rows) if any(F[i, :])]
    system = V.T.row_join(F.extract(receiving, range(F.cols)).T)
    solution = solve_linear(read_rows(system, fractions), fractions)
    if solution is None:
        raise ModelError(NO_EXIT)
    return [solution[i] for i in receiving]


def _characteristic_polynomial(K: Rows, z: Factored, fractions: Fractions) -> Factored:
    """Return det(K - z)."""
    rows = [list(row) for row in K]
    for i, row in enumerate(rows):
        row[i] = fractions.add([row[i], -z])
    return determinant(rows, fractions)


def _largest_root(factor: Polynomial, place: int, fractions: Fractions) -> sp.Expr:
    """Write the factor as z^k = constant + linear z + ..., and solve it."""
    coefficients = fractions.polynomials.coefficients(factor, place)
    degree = len(coefficients) - 1
    has_middle_terms = any(coefficients[1:-1])
    if has_middle_terms and degree > 2:
        raise NoClosedForm

    *lower, leading = map(fractions.from_polynomial, coefficients)
    constant = -lower[0] / leading
    if not has_middle_terms:
        return sp.root(fractions.write(constant), degree)
    linear = -lower[1] / leading
    if not constant:
        return fractions.write(linear)
    discriminant = fractions.add([linear**2, fractions.read(sp.Integer(4)) * constant])
    return (fractions.write(linear) + sp.sqrt(fractions.write(discriminant))) / 2
