"""The words for the endemic states, as the positive roots of one polynomial."""

from collections.abc import Iterator

import sympy as sp

from epinb.language import tr
from epinb.markdown import table
from epinb.typeset import latex
from epinb.workbench.report.derivation.results import Endemic, Missing, SignCase
from epinb.workbench.report.sheet import Sheet, displays
from epinb.workbench.report.wording.gaps import not_done, too_long
from epinb.workbench.report.wording.phrases import (
    inline,
    number,
    paragraphs,
    sentences,
    series,
    shown,
)
from epinb.workbench.report.wording.polynomials import coefficient_rows, polynomial


def endemic_states(sheet: Sheet, endemic: Endemic | Missing) -> str:
    """Return the steps to the polynomial, and what is proved and observed of its roots."""
    if not isinstance(endemic, Endemic):
        return not_done(endemic)
    unknown = inline(endemic.unknown)
    lead = tr(
        "Set all derivatives to zero, and solve for the others in terms of {unknown}:",
        unknown=unknown,
    )
    what_is_left = tr(
        "Put these into the equation that is left, and divide by {unknown}, whose value zero "
        "belongs to the disease-free state. That leaves",
        unknown=unknown,
    )
    names = [latex(each.name) for each in endemic.coefficients]
    steps = shown(sheet, sheet.rows(endemic.steps))
    sums = shown(sheet, sheet.rows(endemic.sums))
    return paragraphs(
        lead,
        steps,
        paragraphs(tr("with the sums"), sums) if endemic.sums else "",
        what_is_left,
        displays([[f"{polynomial(names, latex(endemic.unknown))} &= 0"]]),
        tr("with the coefficients"),
        shown(sheet, coefficient_rows(sheet, endemic.coefficients)),
        too_long(endemic.coefficients),
        _threshold(endemic.threshold),
        _root(sheet, endemic) if endemic.solved else _descartes(endemic),
        _observed_roots(endemic),
    )


def _threshold(threshold: sp.Expr | None) -> str:
    if threshold is None or len(threshold.free_symbols) == 1:
        return ""
    return tr("The bracket {bracket} has the sign of $1 - R_0$.", bracket=inline(threshold))


def _root(sheet: Sheet, endemic: Endemic) -> str:
    below, above = (_counts(endemic, above_one) for above_one in (False, True))
    verdict: str = tr("This is an endemic state where no compartment is negative.")
    if (below, above) == ({0}, {1}) and endemic.one_to_one:
        verdict = tr(
            r"This proves that there is exactly one endemic state if $R_0 \gt 1$, and none "
            "otherwise."
        )
    elif below == {0}:
        verdict = sentences(verdict, tr(r"It is proved that there is none if $R_0 \lt 1$."))
    state = shown(sheet, sheet.rows(endemic.solved or {}))
    return paragraphs(tr("So\n\n{result}", result=state), verdict)


def _counts(endemic: Endemic, above_one: bool) -> set[int]:
    """Return how many positive roots there can be on one side of the threshold."""
    return {count for case in endemic.cases if case.above_one is above_one for count in case.roots}


def _descartes(endemic: Endemic) -> str:
    roots = tr("Each positive root is proved to give one endemic state.")
    if not endemic.one_to_one:
        roots = tr("A positive root gives an endemic state if it makes no compartment negative.")
    rule = tr(
        "By Descartes' rule, the positive roots are as many as the changes of sign among the "
        "coefficients, or fewer by an even number."
    )
    if not endemic.cases:
        return sentences(roots, rule, tr("Too few of the signs could be proved to list the cases."))
    lead = tr("A sign that is proved stays fixed in this table, and any other takes both values:")
    names = [inline(each.name) for each in endemic.coefficients]
    cases = table([tr("case"), *names, tr("positive roots")], map(_case, endemic.cases))
    return paragraphs(sentences(roots, rule, lead), cases, sentences(*_conclusions(endemic)))


def _case(case: SignCase) -> list[str]:
    side = {None: tr("any"), False: r"$R_0 \lt 1$", True: r"$R_0 \gt 1$"}[case.above_one]
    signs = ["$+$" if sign > 0 else "$-$" for sign in case.signs]
    counts, *others = map(str, case.roots)
    for other in others:
        counts = tr("{one} or {other}", one=counts, other=other)
    return [side, *signs, counts]


def _conclusions(endemic: Endemic) -> Iterator[str]:
    below, above = (_counts(endemic, above_one) for above_one in (False, True))
    if above == {1}:
        yield tr(r"So there is exactly one positive root if $R_0 \gt 1$.")
    elif above and 0 not in above:
        yield tr(r"So there is at least one positive root if $R_0 \gt 1$.")
    if below == {0}:
        yield tr(r"There is none if $R_0 \lt 1$.")
    elif below and len(endemic.coefficients) == 3 and endemic.coefficients[0].sign_below > 0:
        a, b, c = (latex(each.name) for each in endemic.coefficients)
        yield tr(
            r"If $R_0 \lt 1$, there are two exactly when {sign} and {discriminant}. Whether any "
            "values meet both is not decided by the rule.",
            sign=rf"${b} \lt 0$",
            discriminant=rf"$({b})^2 \gt 4 {a} {c}$",
        )
    elif below:
        yield tr(r"The rule does not exclude endemic states with $R_0 \lt 1$.")


def _observed_roots(endemic: Endemic) -> str:
    if not endemic.roots:
        return tr("With these values no root gives an endemic state.")
    roots = f"{inline(endemic.unknown)} = {series(map(number, endemic.roots))}"
    if len(endemic.roots) == 1:
        return tr("With these values there is one endemic state, at {root}.", root=roots)
    return tr(
        "With these values there are {count} endemic states, at {roots}.",
        count=len(endemic.roots),
        roots=roots,
    )
