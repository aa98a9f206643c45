"""The words for the model as it was declared, and for the sum of its equations."""

import sympy as sp

from epinb.language import again, tr
from epinb.markdown import escape
from epinb.model import Model, counters
from epinb.typeset import display_latex, latex
from epinb.workbench.report.derivation.results import Derivation
from epinb.workbench.report.findings import (
    ChangingPopulation,
    ConservedPopulation,
    Members,
    NotDone,
    Population,
    SteadyPopulation,
)
from epinb.workbench.report.sheet import Sheet
from epinb.workbench.report.widths import LINE, width
from epinb.workbench.report.wording.gaps import not_done
from epinb.workbench.report.wording.phrases import (
    displayed,
    inline,
    listed,
    number,
    paragraphs,
    shown,
)


def as_declared(sheet: Sheet, model: Model, derivation: Derivation | None) -> str:
    """Return the equations, and the conventions by which their new infections were counted."""
    return paragraphs(_equations(sheet, model, derivation), *_conventions(model))


def populations(sheet: Sheet, found: dict[Members, Population] | NotDone) -> str:
    """Say whether the total of each population is conserved, or bounded."""
    if isinstance(found, NotDone):
        return not_done(found)
    if len(found) == 1:
        return _total(sheet, *found.values())
    lead = tr("No flow joins these groups, so each is added up by itself.")
    return paragraphs(lead, *(_group(sheet, members, each) for members, each in found.items()))


def _total(sheet: Sheet, population: Population) -> str:
    match population:
        case ConservedPopulation(lowered_by_pulse=True):
            return tr("The flows conserve the total. A pulse lowers it.")
        case ConservedPopulation():
            return tr("The flows conserve the total.")
        case SteadyPopulation(size):
            return tr("The total stays at {size} if it starts there.", size=inline(size))
        case ChangingPopulation(growth, bound):
            lead = tr("Adding the equations, the total changes at the rate")
            return paragraphs(lead, _sum(sheet, growth), _bound(bound))


def _group(sheet: Sheet, members: Members, population: Population) -> str:
    total = " + ".join(map(inline, members))  # A long sum can break between its terms.
    match population:
        case ChangingPopulation(growth, bound):
            verdict = tr("A comparison of gains and losses gives no bound for it.")
            if bound is not None:
                verdict = tr(
                    "While no compartment is negative, {total} is at most {bound}.",
                    total=total,
                    bound=number(bound),
                )
            return paragraphs(
                tr("{total} changes at the rate", total=total), _sum(sheet, growth), verdict
            )
        case ConservedPopulation(lowered_by_pulse=True):
            return tr("The flows conserve {total}. A pulse lowers it.", total=total)
    return tr("The flows conserve {total}.", total=total)


def not_people(model: Model) -> str:
    """Name the counters, if there are any."""
    names = listed(counters(model))
    return tr("Taken for a counter, and not for people: {names}.", names=names) if names else ""


def _equations(sheet: Sheet, model: Model, derivation: Derivation | None) -> str:
    """Wide equations are laid out anew, and keep their N."""
    if derivation is None or all(width(side) <= LINE for side in model.equations.values()):
        return displayed(model._repr_latex_())
    totals = {total: name for name, total in derivation.model.totals.items()}
    rows = [
        sheet.row(rf"\frac{{d{latex(x)}}}{{dt}}", side.xreplace(totals))
        for x, side in model.equations.items()
    ]
    return shown(sheet, rows + [sheet.row(name, x) for x, name in totals.items()])


def _conventions(model: Model) -> list[str]:
    """Pick them from the notes by their English. How the letters were read is not for print."""
    notes = getattr(model, "notes", ())
    return [escape(again(x)) for x in notes if " are counted as " in getattr(x, "template", x)]


def _sum(sheet: Sheet, formula: sp.Expr) -> str:
    if width(formula) <= LINE:
        return displayed(display_latex(formula))
    first, *others = sheet.row("", formula)
    return shown(sheet, [[first.replace("&=", "&", 1), *others]])


def _bound(bound: float | None) -> str:
    if bound is None:
        return tr("A comparison of births and deaths gives no bound.")
    return tr("While no compartment is negative, it is bounded by {bound}.", bound=number(bound))
