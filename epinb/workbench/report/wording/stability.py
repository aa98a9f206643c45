"""The words for the stability of the disease-free state."""

from collections import Counter
from collections.abc import Iterator

import sympy as sp

from epinb.language import tr
from epinb.typeset import latex
from epinb.workbench.report.derivation.results import Block, Missing, Stability
from epinb.workbench.report.sheet import Sheet
from epinb.workbench.report.typography import with_sign
from epinb.workbench.report.widths import LINE, width
from epinb.workbench.report.wording.gaps import not_done, too_long
from epinb.workbench.report.wording.phrases import (
    in_order,
    listed,
    matrix,
    number_tex,
    paragraphs,
    sentences,
    shown,
)
from epinb.workbench.report.wording.polynomials import MAX_TERMS, coefficient_rows, polynomial

TERM = 3.2  # ems, for a term of a polynomial such as a1 z^2, with its sign


def stability(sheet: Sheet, found: Stability | Missing, infected: tuple[sp.Symbol, ...]) -> str:
    """Return the Jacobian, its characteristic polynomial, and what Routh and Hurwitz make of it."""
    if not isinstance(found, Stability):
        return not_done(found)
    determinant = rf"\det({latex(found.variable)} \mathrm{{Id}} - J)"
    return paragraphs(
        _jacobian(sheet, found, infected),
        tr("Its characteristic polynomial is"),
        shown(sheet, [sheet.product(determinant, list(_factors(sheet, found)))]),
        *_eigenvalues(sheet, found),
        *(_block(sheet, block) for block in found.blocks),
        _verdict(found, infected),
    )


def _jacobian(sheet: Sheet, found: Stability, infected: tuple[sp.Symbol, ...]) -> str:
    order, J = found.compartments, found.jacobian
    if sheet.fits(J):
        lead = tr("In the order {order}, the Jacobian there is", order=in_order(order))
        return paragraphs(lead, matrix(sheet, "J", J))
    healthy = [i for i, x in enumerate(order) if x not in infected]
    lead = tr(
        "With the infected compartments first, the Jacobian $J$ there is block triangular. Its "
        "diagonal blocks are $F - V$ and, for {healthy},",
        healthy=in_order(order[i] for i in healthy),
    )
    return paragraphs(lead, matrix(sheet, "J'", J.extract(healthy, healthy)))


def _factors(sheet: Sheet, found: Stability) -> Iterator[tuple[str, float]]:
    """Yield each factor of the characteristic polynomial, with its width."""
    z = latex(found.variable)
    roots = [*(root for root, _ in found.eigenvalues), *found.threshold_eigenvalues]
    for root, count in Counter(roots).items():
        offset = sheet.narrowed(-root, LINE / 2)
        power = f"^{{{count}}}" if count > 1 else ""
        yield rf"\left({z} {with_sign(sheet.tex(offset))}\right){power}", width(offset) + TERM
    for block in found.blocks:
        names = ["", *(latex(each.name) for each in block.coefficients)]
        yield rf"\left({polynomial(names, z)}\right)", TERM * min(len(names), MAX_TERMS)


def _eigenvalues(sheet: Sheet, found: Stability) -> Iterator[str]:
    """Yield what the linear factors give."""
    if roots := listed(dict.fromkeys(root for root, sign in found.eigenvalues if sign < 0)):
        yield tr("The linear factors give eigenvalues that are negative: {roots}.", roots=roots)
    if roots := listed(root for root, sign in found.eigenvalues if sign >= 0):
        yield tr("These eigenvalues must be negative, which is not proved: {roots}.", roots=roots)
    for root in found.threshold_eigenvalues:
        formula = f"${sheet.tex(sheet.narrowed(root))}$"
        yield tr("The new infections give the eigenvalue {root}.", root=formula)


def _block(sheet: Sheet, block: Block) -> str:
    lead = tr(
        "The factor of degree {degree} belongs to {compartments}. By the criterion of Routh and "
        "Hurwitz, its roots have negative real parts exactly when these are all positive:",
        degree=len(block.compartments),
        compartments=listed(block.compartments),
    )
    rows = coefficient_rows(sheet, block.coefficients)
    for each in block.determinants:
        forms = each.formula, block.written_out.get(each.name)
        rows.append(sheet.row(each.name, *forms, value=number_tex(each.value)))
    return paragraphs(lead, shown(sheet, rows), sentences(*_remarks(block)))


def _remarks(block: Block) -> Iterator[str]:
    conditions = [*block.coefficients, *block.determinants]
    yield too_long(conditions)
    if any(each.formula is None for each in block.determinants):
        names = listed(each.name for each in block.determinants)
        yield tr("Here {names} are every second one of the Hurwitz determinants.", names=names)
    names = listed(each.name for each in conditions if each.sign_below > 0)
    if names and block.spreads:
        yield tr(
            r"Proved to be positive when $R_0 \lt 1$, by multiplying out: {names}.", names=names
        )
    elif names:
        yield tr("Proved to be positive, by multiplying out: {names}.", names=names)


def _verdict(found: Stability, infected: tuple[sp.Symbol, ...]) -> str:
    observed = tr("With these values the state is stable.")
    if not found.stable:
        observed = tr("With these values the state is not stable.")
    if not found.is_m_matrix:
        return sentences(observed, tr("We have no proof for all values."))
    tie = tr(
        "No entry of $F$ is negative, and $V$ is a nonsingular M-matrix. So the conditions on the "
        r"infected compartments all hold exactly when $R_0 \lt 1$, as shown by van den Driessche "
        "and Watmough (2002)."
    )
    if found.rest_is_stable:
        has_others = any(x not in infected for x in found.compartments)
        others = tr("The other compartments are stable by themselves.") if has_others else ""
        proved = tr(
            "This proves that the disease-free state is locally asymptotically stable if "
            r"$R_0 \lt 1$, and unstable if $R_0 \gt 1$."
        )
        return sentences(tie, others, proved)
    half_proved = tr(
        r"This proves that the disease-free state is unstable if $R_0 \gt 1$. That the other "
        "compartments are stable is not proved."
    )
    return sentences(tie, half_proved, observed)
