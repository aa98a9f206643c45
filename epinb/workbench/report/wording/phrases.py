"""Numbers, lists and displayed formulas as Markdown, in the manner of the current language."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import sympy as sp

from epinb.language import ENGLISH, current, decimal, tr
from epinb.typeset import Formulas, latex
from epinb.workbench.report.sheet import Sheet, displays

CELL = 18  # ems, for a formula in a table

_DECIMAL_COMMA = re.compile(r"\d(,|\{,\})\d")


def paragraphs(*texts: str) -> str:
    """Join the texts that are not empty, as paragraphs."""
    return "\n\n".join(filter(None, texts))


def sentences(*texts: str) -> str:
    """Join the texts that are not empty, as one paragraph."""
    return " ".join(filter(None, texts))


def titled(title: str, text: str) -> str:
    """Return a text that starts with its title, which a saved report makes a heading."""
    return f"**{title}.** {text}"


def inline(formula: sp.Expr | None) -> str:
    """Return a formula for a line of text."""
    return f"${latex(formula)}$"


def series(texts: Iterable[str], separator: str = ", ") -> str:
    """Return a list for a sentence. Indonesian has "dan", and semicolons among decimals."""
    items = list(texts)
    if current() == ENGLISH or len(items) < 2:
        return separator.join(items)
    *others, last = items
    if any(map(_DECIMAL_COMMA.search, items)):
        separator = "; "
    is_a_plain_pair = len(items) == 2 and not any(", " in item for item in items)
    before_last = " " if is_a_plain_pair else separator
    return f"{separator.join(others)}{before_last}{tr('and')} {last}"


def listed(formulas: Iterable[sp.Expr]) -> str:
    """Return a list of formulas for a sentence."""
    return series(map(inline, formulas))


def in_order(symbols: Iterable[sp.Symbol]) -> str:
    """Return symbols with commas alone between them, as the labels of a matrix's rows."""
    return ", ".join(map(inline, symbols))


def with_values(values: Mapping[sp.Symbol, float]) -> str:
    """Return a list such as "S = 0.9, I = 0.1"."""
    return series(f"{inline(x)} = {number(value)}" for x, value in values.items())


def number(value: float, digits: int = 4) -> str:
    """Return a number for a line of text."""
    mantissa, power = _rounded(value, digits)
    return f"${number_tex(value, digits)}$" if power else decimal(mantissa)


def number_tex(value: float, digits: int = 4) -> str:
    """Return a number for a formula."""
    mantissa, power = _rounded(value, digits)
    mantissa = decimal(mantissa, in_formula=True)
    return rf"{mantissa} \times 10^{{{int(power)}}}" if power else mantissa


def _rounded(value: float, digits: int) -> tuple[str, str]:
    rounded = float(f"{value:.{digits}g}")
    mantissa, _, power = f"{rounded:.{max(digits, 6)}g}".partition("e")  # 25000 stays as it is.
    return mantissa, power


def displayed(formula: str) -> str:
    """Return a formula in dollar signs as a display."""
    return f"$$\n{formula.strip('$')}\n$$"


def equations(formulas: Mapping[Any, Any]) -> str:
    """Return equations that are known to fit the page."""
    return displayed(Formulas(formulas)._repr_latex_())


def shown(sheet: Sheet, rows: list[list[str]]) -> str:
    """Return displayed equations, and then the names that they needed to fit the page."""
    names = displays(sheet.explanations())
    return paragraphs(displays(rows), tr("where\n\n{names}", names=names) if names else "")


def matrix(sheet: Sheet, name: str, entries: sp.Matrix) -> str:
    """Return a matrix, or a list of its entries."""
    lead = tr("The entries of {matrix} that are not zero are", matrix=f"${name}$")
    return paragraphs(
        "" if sheet.fits(entries) else lead, shown(sheet, sheet.matrix(name, entries))
    )


def cell(sheet: Sheet, formula: sp.Expr) -> str:
    """Return a formula for a table."""
    return rf"$\displaystyle {sheet.tex(sheet.narrowed(formula, CELL))}$"
