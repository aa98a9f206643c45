"""A derived formula as LaTeX, in the order in which a thesis writes it.

Gains come before losses, and a sum of compartments keeps the model's order. A product has its
parameters first, then its brackets, then what varies: (1 - e) lambda V.
"""

import re
from collections.abc import Sequence
from typing import Any

import sympy as sp

from epinb.typeset import Printer, latex
from epinb.workbench.report.widths import stands_beside

_WORD = re.compile(r"[A-Za-z]{2,}(_.*)?")


def with_sign(tex: str) -> str:
    """Return a term as it follows another in a sum."""
    return f"- {tex[1:].lstrip()}" if tex.startswith("-") else f"+ {tex}"


class Typography(Printer):
    """Prints formulas in which the symbols of `late` come after the parameters, in that order."""

    def __init__(self, late: Sequence[sp.Symbol] = ()) -> None:
        super().__init__({"full_prec": False})
        self._rank = {symbol: place + 1 for place, symbol in enumerate(late)}

    def __call__(self, formula: Any) -> str:
        return self._print(formula)

    def terms(self, formula: sp.Expr) -> list[sp.Expr]:
        """Return the terms of a sum, in the order in which they are printed."""

        def order(term: sp.Expr) -> tuple[bool, bool, int]:
            return _has_minus(term), not term.is_Number, self._latest(term)

        return sorted(formula.as_ordered_terms(), key=order) if formula.is_Add else [formula]

    def _latest(self, formula: sp.Expr) -> int:
        return max((self._rank.get(symbol, 0) for symbol in formula.free_symbols), default=0)

    def _print_Symbol(self, symbol: sp.Symbol, style: str = "plain") -> str:
        return latex(symbol)  # which keeps a reader's name from being taken for markup

    def _print_Add(self, total: sp.Expr, order: Any = None) -> str:
        first, *others = map(self._print, self.terms(total))
        return " ".join([first, *map(with_sign, others)])

    def _print_Mul(self, product: sp.Expr) -> str:
        number, rest = product.as_coeff_Mul()
        factors = [abs(number), *(-x if _is_all_losses(x) else x for x in sp.Mul.make_args(rest))]
        sign = "- " if _has_minus(product) else ""
        beside = [factor for factor in factors if stands_beside(factor)]
        parts = [sp.fraction(factor) for factor in factors if factor not in beside]
        top, bottom = ([part[side] for part in parts if part[side] != 1] for side in (0, 1))
        if not bottom:
            return sign + self._row(top + beside, alone=not sign)
        fraction = rf"\frac{{{self._row(top)}}}{{{self._row(bottom)}}}"
        return sign + " ".join([fraction, self._row(beside, alone=False)] if beside else [fraction])

    def _row(self, factors: list[sp.Expr], alone: bool = True) -> str:
        def order(factor: sp.Expr) -> tuple[Any, ...]:
            base = factor.as_base_exp()[0]
            is_greek = base.is_Symbol and latex(base).startswith("\\")
            place = self._latest(factor) if base.is_Symbol else self._latest(factor) + 0.5
            return not factor.is_Number, stands_beside(factor), place, not is_greek, base.sort_key()

        def shown(factor: sp.Expr) -> str:
            needs_brackets = factor.is_Add and (len(factors) > 1 or not alone)
            return rf"\left({self(factor)}\right)" if needs_brackets else self(factor)

        has_words = any(_WORD.fullmatch(self(factor)) for factor in factors if factor.is_Symbol)
        between = r"\, " if has_words else " "  # Sh Iv would run together.
        return between.join(map(shown, sorted(factors, key=order))) or "1"


def _is_all_losses(factor: sp.Expr) -> bool:
    return factor.is_Add and all(term.as_coeff_Mul()[0] < 0 for term in factor.args)


def _has_minus(term: sp.Expr) -> bool:
    """Return whether a term starts with a minus, once (-a - b) is written as -(a + b)."""
    number, rest = term.as_coeff_Mul()
    return (bool(number < 0) + sum(map(_is_all_losses, sp.Mul.make_args(rest)))) % 2 == 1
