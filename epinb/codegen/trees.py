"""A formula in time as a tree of a few operations, on which Python and JavaScript both work.

A tree is "t", the place of a constant in a list, or a tuple of an operation and its operands:

    add, mul, max       of two or more trees
    pow                 of a tree, to a constant
    sin                 of one tree
    exp, log, floor, step, tanh, atan, asin, erf
                        of one tree. They never fall, and step(u) is 1 where u > 0.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import sympy as sp

from epinb.errors import ModelError
from epinb.model import t

Tree: TypeAlias = str | int | tuple[Any, ...]

step = sp.Function("step")
OPERATIONS = {
    sp.Add: "add",
    sp.Mul: "mul",
    sp.Max: "max",
    sp.sin: "sin",
    sp.exp: "exp",
    sp.log: "log",
    sp.tanh: "tanh",
    sp.atan: "atan",
    sp.asin: "asin",
    sp.erf: "erf",
    sp.floor: "floor",
    step: "step",
}

# What the other functions are, in terms of those.
REWRITTEN: dict[Any, Any] = {
    sp.cos: lambda u: sp.sin(u + sp.pi / 2, evaluate=False),
    sp.acos: lambda u: sp.pi / 2 - sp.asin(u),
    sp.erfc: lambda u: 1 - sp.erf(u),
    sp.tan: lambda u: sp.Mul(sp.sin(u), 1 / sp.cos(u)),
    sp.cosh: lambda u: (_exp(u) + _exp(-u)) / 2,
    sp.sinh: lambda u: (_exp(u) - _exp(-u)) / 2,
    sp.sech: lambda u: 1 / sp.cosh(u),
    sp.Abs: lambda u: sp.Max(u, -u, evaluate=False),
    sp.Min: lambda *args: -sp.Max(*(-u for u in args), evaluate=False),
    sp.sign: lambda u: step(u) - step(-u),
    sp.Heaviside: lambda u, at_zero: at_zero + (1 - at_zero) * step(u) - at_zero * step(-u),
    sp.ceiling: lambda u: -sp.floor(-u, evaluate=False),
    sp.frac: lambda u: u - sp.floor(u),
    sp.Mod: lambda u, period: u - period * sp.floor(u / period),
    sp.Pow: lambda base, exponent: _exp(exponent * sp.log(base)),
    sp.Piecewise: lambda *cases: _sum_of_cases(cases),
}


def as_trees(formulas: Sequence[sp.Expr]) -> tuple[tuple[Tree, ...], tuple[sp.Expr, ...]]:
    """Return a tree for each formula, and the constants that they refer to.

    Examples
    --------
    >>> as_trees([sp.sin(beta * ep.t)])
    ((('sin', ('mul', 't', 0)),), (beta,))
    """
    places: dict[sp.Expr, int] = {}

    def tree(formula: sp.Expr) -> Tree:
        if formula == t:
            return "t"
        if not formula.has(t):
            return places.setdefault(formula, len(places))
        if formula.func in OPERATIONS:
            return (OPERATIONS[formula.func], *map(tree, formula.args))
        if formula.is_Pow and not formula.exp.has(t):
            return ("pow", *map(tree, formula.args))
        if formula.func in REWRITTEN:
            return tree(REWRITTEN[formula.func](*formula.args))
        raise ModelError(
            "a rate has {function} of time inside another function, and so the times at which it "
            "changes cannot be found. Write it with exp, log, sin, cos or tanh.",
            function=formula.func,
        )

    trees = tuple(map(tree, formulas))
    return trees, tuple(places)


def _exp(exponent: sp.Expr) -> sp.Expr:
    return sp.exp(exponent, evaluate=False)


def _sum_of_cases(cases: Sequence[tuple[sp.Expr, Any]]) -> sp.Expr:
    total = sp.S.Zero
    for value, test in reversed(cases):
        total = _indicator(test) * value + (1 - _indicator(test)) * total
    return total


def _indicator(test: Any) -> sp.Expr:
    """Return a formula that is 1 where a test holds, and 0 elsewhere."""
    if not test.has(t):
        return sp.Piecewise((1, test), (0, True))
    if isinstance(test, sp.And):
        return sp.Mul(*map(_indicator, test.args))
    if isinstance(test, sp.Or):
        return 1 - sp.Mul(*(1 - _indicator(each) for each in test.args))
    if not isinstance(test, sp.Rel):
        return _indicator(test.to_nnf())
    above, below = step(test.lhs - test.rhs), step(test.rhs - test.lhs)
    holds = {">": above, "<": below, "!=": above + below}
    fails = {"<=": above, ">=": below, "==": above + below}
    return holds[test.rel_op] if test.rel_op in holds else 1 - fails[test.rel_op]
