"""The words for the value of R0, and for its like in a population that grows for ever."""

from epinb.language import later, tr
from epinb.workbench.report.findings import (
    Dilution,
    Equilibria,
    Failed,
    NotDone,
    ReproductionNumber,
)
from epinb.workbench.report.wording.gaps import not_done
from epinb.workbench.report.wording.phrases import equations, number, paragraphs, sentences

ON_THRESHOLD = 1e-9  # R0 is computed to about this accuracy.
NEAR_THRESHOLD = 1e-3  # Here four digits would not show on which side of one it is.

# Each by the side of one on which the number is.
OUTBREAK = {
    -1: later("With these values $R_0$ = {value}, so a small outbreak dies out."),
    0: later("With these values $R_0$ = {value}, so a small outbreak is on the threshold."),
    1: later("With these values $R_0$ = {value}, so a small outbreak grows."),
}
SHARE = {
    -1: later("With these values {name} = {value}, so a small share of cases falls."),
    0: later("With these values {name} = {value}, so a small share of cases is on the threshold."),
    1: later("With these values {name} = {value}, so a small share of cases grows."),
}
STARTS_IMMUNE = later(
    "That counts those who are immune at the start. With nobody immune, $R_0$ would differ."
)


def outlook(r0: ReproductionNumber | NotDone) -> str:
    """Say what R0 is with these values, and what follows for a small outbreak."""
    if isinstance(r0, NotDone):
        return not_done(r0)
    value, side = _beside_one(r0.value)
    if r0.periodic:
        value = tr("{value} (the periodic number)", value=value)
    return tr(OUTBREAK[side], value=value)


def persistence(r0: ReproductionNumber | NotDone, long_run: object) -> str:
    """Warn that an R0 below one is not enough, if an endemic state is stable all the same."""
    if isinstance(r0, NotDone) or r0.value >= 1 or not isinstance(long_run, Equilibria):
        return ""
    if not any(each.endemic and each.stable for each in long_run.states):
        return ""
    return tr("A larger one may persist, since an endemic state is stable too.")


def share_of_cases(dilution: Dilution | Failed | None) -> str:
    """Say what becomes of the cases' share of a population that never settles."""
    if not isinstance(dilution, Dilution):
        return not_done(dilution) if dilution else ""
    lead = sentences(tr("That is about the number of cases."), _growth(dilution.growth_rate))
    if dilution.share_number is None:
        never_falls = tr("Cases leave more slowly than that, so their share does not fall.")
        return sentences(lead, never_falls)

    name = rf"R_{{\text{{{tr('share')}}}}}"
    value, side = _beside_one(dilution.share_number)
    return paragraphs(
        sentences(lead, tr("For the cases' share of it, add that rate to the diagonal of $V$.")),
        "" if dilution.formula is None else equations({name: dilution.formula}),
        tr(SHARE[side], name=f"${name}$", value=value),
    )


def _growth(rate: float) -> str:
    if rate > 0:
        return tr(
            "Without infection the population grows for ever, with a growth rate of {rate}.",
            rate=number(rate),
        )
    return tr(
        "Without infection the population shrinks for ever, with a growth rate of {rate}.",
        rate=number(rate),
    )


def _beside_one(value: float) -> tuple[str, int]:
    """Return a threshold number with enough digits to show its side of one, and that side."""
    distance = abs(value - 1)
    if distance < ON_THRESHOLD:
        return number(value), 0
    digits = 10 if distance < NEAR_THRESHOLD else 4
    return number(value, digits), 1 if value > 1 else -1
