"""The words for the direction of the bifurcation at R0 = 1."""

from epinb.language import later, tr
from epinb.typeset import latex
from epinb.workbench.report.derivation.results import Bifurcation, Missing, Turning
from epinb.workbench.report.sheet import Sheet
from epinb.workbench.report.widths import LINE
from epinb.workbench.report.wording.gaps import not_done, too_long
from epinb.workbench.report.wording.phrases import (
    in_order,
    inline,
    listed,
    number_tex,
    paragraphs,
    sentences,
    shown,
    with_values,
)
from epinb.workbench.report.wording.polynomials import coefficient_rows

PROVED_FORWARD = later(
    r"It is proved that ${a} \lt 0$ and ${b} \gt 0$ whenever {critical} is positive. So the "
    "bifurcation is always forward: a small stable endemic state appears as $R_0$ rises above one."
)
PROVED_BACKWARD = later(
    r"It is proved that ${a} \gt 0$ and ${b} \gt 0$ whenever {critical} is positive. So the "
    "bifurcation is always backward: a small unstable endemic state exists just below $R_0 = 1$, "
    "so bringing $R_0$ below one need not end the disease."
)
SEEN_FORWARD = later(
    r"With these values ${a} \lt 0$ and ${b} \gt 0$, so the bifurcation is forward: a small stable "
    "endemic state appears as $R_0$ rises above one."
)
SEEN_BACKWARD = later(
    r"With these values ${a} \gt 0$ and ${b} \gt 0$, so the bifurcation is backward: a small "
    "unstable endemic state exists just below $R_0 = 1$, so bringing $R_0$ below one need not end "
    "the disease."
)
NO_DIRECTION = later(
    r"With these values the theorem gives no direction: it needs ${a} \ne 0$, ${b} \gt 0$, and "
    "negative real parts for all other eigenvalues."
)


def bifurcation(sheet: Sheet, found: Bifurcation | Missing) -> str:
    """Return the steps of Castillo-Chavez and Song's theorem, and its verdict."""
    if not isinstance(found, Bifurcation):
        return not_done(found)
    w, v = (latex(next(iter(vector))).rpartition("_")[0] for vector in (found.right, found.left))
    return paragraphs(
        _critical_value(sheet, found),
        _eigenvectors(sheet, found, w, v),
        _a_and_b(sheet, found, w, v),
        _direction(sheet, found),
    )


def _critical_value(sheet: Sheet, found: Bifurcation) -> str:
    ((star, critical),) = found.critical.items()
    parameter = inline(found.parameter)
    lead = tr(
        "We use the theorem of Castillo-Chavez and Song (2004), with {parameter} as the parameter. "
        "$R_0$ is one at",
        parameter=parameter,
    )
    why = tr(
        "With the given values, the other routes keep $R_0$ above one whatever {parameter} is. So "
        "in this step the values are taken with {values}: the given ones divided by $R_0$.",
        parameter=parameter,
        values=with_values(found.lowered),
    )
    row = sheet.row(star, critical, value=number_tex(found.critical_value))
    return paragraphs(lead, shown(sheet, [row]), why if found.lowered else "")


def _eigenvectors(sheet: Sheet, found: Bifurcation, w: str, v: str) -> str:
    right = tr(
        "There the Jacobian has the eigenvalue zero. In the order {order}, its right eigenvector "
        "{vector} is given by",
        order=in_order(found.compartments),
        vector=f"${w}$",
    )
    left = tr("The entries of its left eigenvector {vector} that are not zero are", vector=f"${v}$")
    nonzero = {name: entry for name, entry in found.left.items() if entry != 0}
    return paragraphs(
        right, shown(sheet, sheet.rows(found.right)), left, shown(sheet, sheet.rows(nonzero))
    )


def _a_and_b(sheet: Sheet, found: Bifurcation, w: str, v: str) -> str:
    a, b = found.a, found.b
    second = r"\frac{\partial^2 f_k}{\partial x_i \partial "
    definitions = [
        [rf"{latex(a.name)} &= \sum_{{k,i,j}} {v}_k {w}_i {w}_j {second}x_j}}"],
        [rf"{latex(b.name)} &= \sum_{{k,i}} {v}_k {w}_i {second}{latex(found.parameter)}}}"],
    ]
    lead = tr(
        "With $x_i$ for the compartments and $f_k$ for the right-hand sides, the theorem asks for"
    )
    defined = shown(sheet, definitions)
    row_of_a = sheet.row(a.name, a.formula, found.a_written_out, value=number_tex(a.value))
    results = shown(sheet, [row_of_a, *coefficient_rows(sheet, [b])])
    return paragraphs(lead, defined, tr("These come to"), results, too_long([a, b]))


def _direction(sheet: Sheet, found: Bifurcation) -> str:
    a, b = latex(found.a.name), latex(found.b.name)
    if not found.applies:
        return tr(NO_DIRECTION, a=a, b=b)
    if found.is_proved:
        proved = PROVED_FORWARD if found.a.value < 0 else PROVED_BACKWARD
        return tr(proved, a=a, b=b, critical=listed(found.critical))

    observed = tr(SEEN_BACKWARD if found.a.value > 0 else SEEN_FORWARD, a=a, b=b)
    if found.turning is not None:
        return paragraphs(_turning(sheet, found.turning, a), observed)
    if found.backward_if is None:
        return sentences(observed, tr("We have no proof for all values."))
    gains, losses = (sheet.tex(sheet.narrowed(side, LINE / 2)) for side in found.backward_if)
    condition = shown(sheet, [[rf"{gains} &\gt {losses}"]])
    return paragraphs(tr(r"So ${a} \gt 0$ exactly when", a=a), condition, observed)


def _turning(sheet: Sheet, turning: Turning, a: str) -> str:
    side = r"\gt" if turning.above else r"\lt"
    lead = tr(
        r"It is proved that ${a} \gt 0$ exactly when {condition}, where",
        a=a,
        condition=f"${latex(turning.parameter)} {side} {latex(turning.name)}$",
    )
    row = sheet.row(turning.name, turning.formula, value=number_tex(turning.value))
    return paragraphs(lead, shown(sheet, [row]))
