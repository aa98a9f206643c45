"""The words for a part that is missing."""

from epinb.language import again, later, tr
from epinb.markdown import escape
from epinb.workbench.report.derivation.results import Coefficient, Withheld
from epinb.workbench.report.findings import Failed, NotDone, Skipped
from epinb.workbench.report.wording.phrases import listed

REASONS = {
    Skipped.TOO_MANY_FLOWS: later("Not done: the model is large. Try `ep.diagram(model)`."),
    Skipped.TOO_MANY_COMPARTMENTS: later(
        "Not done: formulas, which would not fit a page for so large a model."
    ),
    Skipped.NEEDS_PERIOD: later("Not done: a rate depends on time. If it repeats, give `period=`."),
    Skipped.NEEDS_R0: later("Not done: they need $R_0$."),
    Skipped.NEVER_SETTLES: later(
        "Not done: without infection only the shares settle, and not the numbers."
    ),
    Withheld.NO_FORMULA: later("We found no short formula."),
    Withheld.DISAGREES: later(
        "Not shown: with these values the formulas could not be confirmed by the numbers."
    ),
    Withheld.SEVERAL_CYCLES: later(
        "Not derived: the infection has several cycles, as two strains have, and each has a "
        "threshold of its own. Analyse each in a model without the others."
    ),
    Withheld.NO_PARAMETER: later("Not derived: no parameter of the infection brings $R_0$ to one."),
}


def not_done(reason: NotDone | Withheld) -> str:
    """Say why a part is missing."""
    if isinstance(reason, Failed):
        return tr("Not done: {why}", why=escape(again(reason.error)))
    return tr(REASONS[reason])


def too_long(coefficients: list[Coefficient]) -> str:
    """Name the coefficients that have no formula, if there are any."""
    names = listed(each.name for each in coefficients if each.formula is None)
    return (
        tr("Too long to print, and given only as numbers: {names}.", names=names) if names else ""
    )
