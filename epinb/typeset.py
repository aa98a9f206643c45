"""A formula as LaTeX, in the order that the papers write it and at the width of a page.

SymPy sorts factors and terms by name, and gives -I gamma + I S beta. We put compartments last in
each product and start each sum with a positive term, which gives beta S I - gamma I.
"""

import re
from collections.abc import Sequence
from typing import Any, NoReturn

import sympy as sp
from sympy.printing.latex import LatexPrinter

from epinb.language import decimal, later, tr
from epinb.latex_names import safe_name
from epinb.rewording import reword_formula

LINE_WIDTH = 62  # visible characters of a formula that fit the book's column

# S, V, E or I with at most one subscript, and R alone: R_0 is no compartment.
_USUAL_COMPARTMENT = re.compile(r"[SVEI](\W.*|_?\w)?|R(\^.*)?")


class Formulas(dict[Any, Any]):
    """A read-only mapping that is typeset as one equation a line.

    A key is a symbol, and its name finds it too. Long sums are broken across lines.

    Examples
    --------
    >>> a, b = sp.symbols("a b")
    >>> ep.Formulas({a: 2 * b})["a"]
    2*b
    """

    def __missing__(self, key: Any) -> Any:
        for known, value in self.items():
            if str(known) == str(key):
                return value
        raise KeyError(key)

    def __contains__(self, key: object) -> bool:
        return any(str(known) == str(key) for known in self)

    def get(self, key: Any, default: Any = None) -> Any:
        try:
            return self[key]
        except KeyError:
            return default

    def _refuse_change(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("this mapping is read-only: copy it with dict(), or use replace()")

    __setitem__ = __delitem__ = __ior__ = _refuse_change
    clear = pop = popitem = setdefault = update = _refuse_change

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickle would otherwise fill an empty mapping item by item, which this one refuses.
        return type(self), (dict(self),)

    def _left_side(self, key: Any) -> str:
        return latex(sp.Symbol(reword_formula(key)) if isinstance(key, str) else key)

    def _repr_latex_(self) -> str:
        rows = [f"{self._left_side(key)} &= {_in_lines(value)}" for key, value in self.items()]
        return _aligned(r" \\[4pt] ".join(rows))


class Derivatives(Formulas):
    """Right-hand sides, typeset as differential equations."""

    def _left_side(self, key: Any) -> str:
        return rf"\frac{{d{super()._left_side(key)}}}{{dt}}"


class Alternatives(list[Formulas]):
    """A list of `Formulas` that is typeset too, with "or" between them."""

    def _repr_latex_(self) -> str | None:
        if not self:
            return None
        parts = [formulas._repr_latex_().strip("$") for formulas in self]
        return "$" + rf" \quad\text{{{tr('or')}}}\quad ".join(parts) + "$"


def latex(value: Any, *, last: Sequence[sp.Symbol] = ()) -> str:
    """Return the LaTeX of a formula, a matrix or a number, without dollar signs.

    `last` holds the compartments, where they are known. Otherwise they are told by their names.
    """
    if isinstance(value, sp.Basic | sp.MatrixBase):
        value = value.replace(lambda part: part.is_Mul, _minus_in_front)
        value = _compartments_last(value, last)
    text = Printer({"full_prec": False}).doprint(value)
    # A reader's name must not open an HTML tag.
    return text.replace("<", r"\lt ").replace(">", r"\gt ")


def display_latex(value: Any) -> str:
    """Return a formula for a cell's output, with a long sum broken across lines."""
    return _aligned(f"&{_in_lines(value)}")


def visible_width(tex: str) -> int:
    """Estimate how many characters wide a piece of LaTeX is when typeset."""
    one_per_letter = re.sub(r"\\[a-zA-Z]+ ", "x", tex)
    without_markup = re.sub(r"\\left|\\right|\\frac|[{}^_ ]", "", one_per_letter)
    return len(without_markup)


class _Compartment(sp.Symbol):
    """A symbol that sorts after all others, in the order S, V, E, I, R."""

    def sort_key(self, order: Any = None) -> Any:
        _, *rest = super().sort_key(order)
        last_class = 9  # SymPy's own classes of atoms and functions are numbered 1 to 5.
        return (last_class, "SVEIR".find(self.name[0]), ""), *rest


class Printer(LatexPrinter):
    """SymPy's printer, with our order of terms, and in the current language."""

    def _as_ordered_terms(self, expr: sp.Expr, order: Any = None) -> list[sp.Expr]:
        return _ordered_terms(expr)

    def _print_Float(self, expr: sp.Float) -> str:
        return decimal(super()._print_Float(expr), in_formula=True)

    def _print_Max(self, expr: sp.Expr, exp: str | None = None) -> str:
        tex: str = self._hprint_variadic_function(expr, exp)
        return tex.replace(", ", "; ") if "{,}" in tex else tex  # beside a decimal comma

    _print_Min = _print_Max

    def _print_Piecewise(self, expr: sp.Piecewise) -> str:
        tex: str = super()._print_Piecewise(expr)
        for english in (later("for"), later("otherwise")):  # SymPy's own words
            tex = tex.replace(rf"\text{{{english}}}", rf"\text{{{tr(english)}}}")
        return tex

    def _deal_with_super_sub(self, string: str, style: str = "plain") -> str:
        name = " ".join(string.split())
        return safe_name(name, super()._deal_with_super_sub(name, style))


def _ordered_terms(total: sp.Expr) -> list[sp.Expr]:
    """Return the terms in SymPy's order, but with the first positive one in front."""
    terms = total.as_ordered_terms()
    positive = (term for term in terms if not term.could_extract_minus_sign())
    first = next(positive, terms[0])
    return [first, *(term for term in terms if term is not first)]


def _compartments_last(value: Any, known: Sequence[sp.Symbol]) -> Any:
    usual = [symbol for symbol in value.free_symbols if _USUAL_COMPARTMENT.fullmatch(str(symbol))]
    return value.xreplace({symbol: _Compartment(str(symbol)) for symbol in known or usual})


def _minus_in_front(product: sp.Mul) -> sp.Expr:
    """Write (-a - b) x as -(a + b) x."""
    for factor in product.args:
        if factor.is_Add and all(term.could_extract_minus_sign() for term in factor.args):
            others = [other for other in product.args if other is not factor]
            return sp.Mul(-1, -factor, *others)
    return product


def _in_lines(value: Any) -> str:
    """Return LaTeX in which a sum that is wider than the page goes on in further lines."""
    whole = latex(value)
    if not isinstance(value, sp.Add) or visible_width(whole) <= LINE_WIDTH:
        return whole

    first, *others = map(latex, _ordered_terms(value))
    lines = [f" {first}"]
    for term in others:
        if visible_width(lines[-1] + term) > LINE_WIDTH:
            lines.append("")
        lines[-1] += f" {term}" if term.startswith("-") else f" + {term}"
    return r" \\ &\quad ".join(lines)


def _aligned(rows: str) -> str:
    return rf"$\displaystyle \begin{{aligned}}{rows}\end{{aligned}}$"
