"""The words for the elasticities of R0: a table of numbers, with formulas where there are any."""

import math

import sympy as sp

from epinb.language import decimal, tr
from epinb.markdown import table
from epinb.typeset import latex
from epinb.workbench.report.derivation.results import Derivation
from epinb.workbench.report.findings import NotDone, Numbers
from epinb.workbench.report.sheet import Sheet
from epinb.workbench.report.widths import width
from epinb.workbench.report.wording.gaps import not_done
from epinb.workbench.report.wording.phrases import CELL, cell, inline, paragraphs, sentences, shown

Rows = dict[sp.Symbol, list[str]]


def elasticities(sheet: Sheet, values: Numbers | NotDone, derivation: Derivation | None) -> str:
    """Return the table, and what it means."""
    if isinstance(values, NotDone):
        return not_done(values)
    rows = _largest_first(values)
    if derivation is None or not rows:
        return _in_numbers(rows)
    if not isinstance(derivation.elasticities, dict):
        return paragraphs(_in_numbers(rows), not_done(derivation.elasticities))

    formulas = {p: formula for p, (formula, _) in derivation.elasticities.items()}
    maximum = tr("The formulas hold while the same part of the maximum is the largest.")
    left_out = tr("A formula is left out if it is long, or if the numbers do not confirm it.")
    lead = sentences(
        _definition(latex(next(iter(rows)))),
        maximum if isinstance(derivation.reproduction.by_routes, sp.Max) else "",
        left_out if formulas.keys() < rows.keys() else "",
    )
    return paragraphs(lead, _with_formulas(sheet, rows, formulas))


def _largest_first(values: Numbers) -> Rows:
    # Adding zero turns -0.0 into 0.0.
    defined = {p: round(value, 3) + 0.0 for p, value in values.items() if not math.isnan(value)}
    order = sorted(defined, key=lambda parameter: -abs(defined[parameter]))
    rows = {p: [inline(p), decimal(f"{defined[p]:.3f}")] for p in order}
    return rows | {p: [inline(p), tr("not defined")] for p in values if p not in defined}


def _in_numbers(rows: Rows) -> str:
    lead = tr("The percentage by which $R_0$ changes when a parameter rises by one percent:")
    return paragraphs(lead, table([tr("parameter"), tr("elasticity")], rows.values()))


def _definition(p: str) -> str:
    return tr(
        "The elasticity in a parameter is the percentage by which $R_0$ changes when the parameter "
        "rises by one percent. For {parameter} it is {formula}.",
        parameter=f"${p}$",
        formula=rf"$({p} / R_0) \, \partial R_0 / \partial {p}$",
    )


def _with_formulas(sheet: Sheet, rows: Rows, formulas: dict[sp.Symbol, sp.Expr]) -> str:
    """Wide formulas have a name in the table, and follow it."""
    wide = {p: rf"\Upsilon_{{{latex(p)}}}" for p in formulas if width(formulas[p]) > CELL}
    cells = {p: f"${wide[p]}$" if p in wide else cell(sheet, formulas[p]) for p in formulas}
    full_rows = [[*row, cells.get(p, "")] for p, row in rows.items()]
    below = shown(sheet, [sheet.row(wide[p], formulas[p]) for p in rows if p in wide])
    header = [tr("parameter"), tr("elasticity"), tr("formula")]
    if wide:
        below = tr("with\n\n{names}", names=below)
    return paragraphs(table(header, full_rows), below)
