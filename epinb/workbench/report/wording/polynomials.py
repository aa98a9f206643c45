"""A polynomial in the names of its coefficients, and those coefficients, as LaTeX."""

from epinb.workbench.report.derivation.results import Coefficient
from epinb.workbench.report.sheet import Sheet
from epinb.workbench.report.wording.phrases import number_tex

MAX_TERMS = 6


def polynomial(coefficients: list[str], unknown: str) -> str:
    """Return a polynomial, highest power first. A long one has dots in its middle."""
    base = f"({unknown})" if "^" in unknown else unknown
    powers = ["", unknown, *(f"{base}^{{{n}}}" for n in range(2, len(coefficients)))]
    terms = [f"{x} {y}".strip() for x, y in zip(coefficients, reversed(powers), strict=True)]
    if len(terms) > MAX_TERMS:
        terms[2:-2] = [r"\dots"]
    return " + ".join(terms)


def coefficient_rows(sheet: Sheet, coefficients: list[Coefficient]) -> list[list[str]]:
    """Return a row for each coefficient, with its formula and its value."""
    return [
        sheet.row(each.name, each.formula, value=number_tex(each.value)) for each in coefficients
    ]
