"""The words for the model in short names, and for its disease-free state."""

from collections.abc import Iterator

import sympy as sp

from epinb.language import tr
from epinb.markdown import table
from epinb.typeset import latex
from epinb.workbench.report.derivation.results import Rewritten
from epinb.workbench.report.sheet import Sheet
from epinb.workbench.report.wording.phrases import (
    CELL,
    in_order,
    inline,
    listed,
    paragraphs,
    sentences,
    series,
    shown,
    titled,
    with_values,
)


def rewritten_model(sheet: Sheet, model: Rewritten) -> str:
    """Return the short names, the equations in them, and the disease-free state."""
    lead = sentences(
        tr(
            "Each formula below was derived from the equations, and then checked against them with "
            "the given values."
        ),
        _what_is_proved(model.assumed),
        tr("What is said to hold with these values is only observed."),
    )
    return paragraphs(lead, _short_names(sheet, model), _free_state(sheet, model))


def _what_is_proved(brackets: list[sp.Expr]) -> str:
    if not brackets:
        return tr("What is called proved holds for all positive parameters.")
    return tr(
        "What is called proved holds for all positive parameters with {conditions}.",
        conditions=series(rf"${latex(bracket)} \gt 0$" for bracket in brackets),
    )


def _short_names(sheet: Sheet, model: Rewritten) -> str:
    parts = [*_rates(sheet, model), *_constant_sizes(sheet, model), *_forces(sheet, model)]
    if not parts:
        return ""
    rows = [sheet.row(rf"\frac{{d{latex(x)}}}{{dt}}", side) for x, side in model.equations.items()]
    text = paragraphs(*parts, tr("The model then reads"), shown(sheet, rows))
    return titled(tr("Short names"), text)


def _rates(sheet: Sheet, model: Rewritten) -> Iterator[str]:
    if not model.rates:
        return
    rows = [
        [in_order(model.leaves[name]), f"${latex(name)} = {sheet.tex(sheet.narrowed(rate, CELL))}$"]
        for name, rate in model.rates.items()
    ]
    yield tr("We add up the constant rates at which each compartment is left, and name the sums.")
    yield table([tr("compartment"), tr("total rate of leaving")], rows)
    yield shown(sheet, [])


def _constant_sizes(sheet: Sheet, model: Rewritten) -> Iterator[str]:
    for total, size in model.sizes:
        formulas = {"total": f"${sheet.tex(total)}$", "size": inline(size)}
        if size.is_Atom:
            yield tr("The total {total} is taken to stay at {size}.", **formulas)
        else:
            yield tr("The total {total} tends to {size}, which we put in its place.", **formulas)
    for x, rest in model.dropped.items():
        remainder = f"${latex(x)} = {sheet.tex(rest)}$"
        yield tr("So {remainder} needs no equation of its own.", remainder=remainder)


def _forces(sheet: Sheet, model: Rewritten) -> Iterator[str]:
    if model.forces:
        is_single = len(model.forces) == 1
        yield tr("The force of infection is") if is_single else tr("The forces of infection are")
        names = model.forces | model.totals
        yield shown(sheet, [sheet.row(x, formula) for x, formula in names.items()])
    elif model.totals:
        yield tr("We write")
        yield shown(sheet, sheet.rows(model.totals))


def _free_state(sheet: Sheet, model: Rewritten) -> str:
    empty = tr("The state has {compartments} equal to zero.", compartments=listed(model.empty))
    not_r0 = tr("A raised 0 marks it: $R^0$ is the size of $R$ there, and is not $R_0$.")
    lead = sentences(
        _how_it_is_found(model),
        empty if model.empty else "",
        not_r0 if any(x.name == "R" for x in model.equations) else "",
    )
    start = tr("The start gives {values}.", values=with_values(model.from_start))
    return paragraphs(
        titled(tr("The disease-free state"), lead),
        shown(sheet, sheet.rows(model.free_state)),
        start if model.from_start else "",
    )


def _how_it_is_found(model: Rewritten) -> str:
    if model.is_isolated:
        return tr("Set the infected compartments and all derivatives to zero.")
    if model.in_shares:
        return tr("Without infection, the compartments settle to these parts of the population.")
    return tr("The equations alone fix no single state without infection, so we take this one.")
