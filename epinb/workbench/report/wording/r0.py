"""The words for the next-generation matrix, the routes of infection, and the formula for R0."""

import sympy as sp

from epinb.language import later, tr
from epinb.markdown import table
from epinb.typeset import latex
from epinb.workbench.report.derivation.results import Derivation, Reproduction, Route
from epinb.workbench.report.findings import Matrices, NotDone
from epinb.workbench.report.sheet import BETWEEN, Sheet
from epinb.workbench.report.widths import LINE, PAGE, matrix_width, width
from epinb.workbench.report.wording.gaps import not_done
from epinb.workbench.report.wording.phrases import (
    cell,
    equations,
    in_order,
    inline,
    listed,
    matrix,
    number_tex,
    paragraphs,
    sentences,
    series,
    shown,
    titled,
    with_values,
)
from epinb.workbench.report.wording.rewriting import rewritten_model

# What a route counts.
SHEDDING = later("{name} is what one new case in {origins} adds to {targets} while it is in {via}")
FROM_A_POOL = later("{name} counts the new cases in {targets} that one unit of {via} causes")
THROUGH_A_POOL = later("{name} counts the new cases that one case causes by what it adds to {via}")
BETWEEN_KINDS = later(
    "{name} counts the new cases in {targets} that one new case in {origins} causes while it is "
    "in {via}"
)
DIRECT = later("{name} counts the new cases that one case causes while it is in {via}")


def derived(sheet: Sheet, derivation: Derivation) -> str:
    """Return every step from the equations to R0."""
    model, r0 = derivation.model, derivation.reproduction
    return paragraphs(
        rewritten_model(sheet, model),
        titled(tr("The next-generation matrix"), _matrices(sheet, model.infected, r0)),
        titled(tr("Routes of infection"), _routes(sheet, r0)),
        titled(tr("The formula"), _formula(sheet, r0)),
    )


def without_derivation(matrices: Matrices | NotDone | None) -> str:
    """Return F, V and R0 without the steps between them."""
    if not isinstance(matrices, Matrices):
        return not_done(matrices) if matrices else ""
    infected = listed(matrices.infected)
    lead = sentences(
        tr("No short formula was found.") if matrices.as_numbers else "",
        tr("New infections $F$ and other moves $V$, for {infected}:", infected=infected),
    )
    formulas = {"F": matrices.F, "V": matrices.V}
    if matrices.r0 is not None:
        formulas["R_0"] = matrices.r0
    where = ""
    if matrices.taken_at is not None:
        values = with_values(matrices.taken_at)
        where = tr("These are taken at the disease-free state {values}.", values=values)
    return paragraphs(lead, equations(formulas), where)


def _matrices(sheet: Sheet, infected: tuple[sp.Symbol, ...], r0: Reproduction) -> str:
    lead = tr(
        "We follow van den Driessche and Watmough (2002). Write the equations of {infected} as "
        "{difference}, the new infections less all other moves:",
        infected=listed(infected),
        difference=r"$\mathcal{F} - \mathcal{V}$",
    )
    new_cases, moves = (
        column.applyfunc(lambda entry: sheet.narrowed(entry, LINE))
        for column in (r0.new_cases, r0.other_moves)
    )
    inverse = ""
    if r0.inverse is not None:
        meaning = tr(
            "Entry $(i, j)$ of the inverse is the time spent in compartment $i$ by a case that "
            "starts in $j$:"
        )
        inverse = paragraphs(meaning, matrix(sheet, "V^{-1}", r0.inverse))
    return paragraphs(
        lead,
        _side_by_side(sheet, {r"\mathcal{F}": new_cases, r"\mathcal{V}": moves}),
        tr("Their Jacobians at the disease-free state are"),
        _side_by_side(sheet, {"F": r0.F, "V": r0.V}),
        inverse,
    )


def _side_by_side(sheet: Sheet, matrices: dict[str, sp.Matrix]) -> str:
    if sum(matrix_width(each) + 4 for each in matrices.values()) > PAGE:
        return paragraphs(*(matrix(sheet, name, each) for name, each in matrices.items()))
    cells = (f"{name} &= {sheet.tex(each)}" for name, each in matrices.items())
    return shown(sheet, [[BETWEEN.join(cells)]])


def _routes(sheet: Sheet, r0: Reproduction) -> str:
    lead = tr(
        "Each route is the rate at which one member of a compartment causes new cases, times the "
        "time that a new case can expect to spend there. That time is the chance of arriving times "
        "the length of the stay, over all visits."
    )
    shares = ""
    if r0.shares:
        header = [tr("a new case starts in"), tr("with probability")]
        rows = [[inline(x), cell(sheet, share)] for x, share in r0.shares.items()]
        shares = paragraphs(table(header, rows), shown(sheet, []))
    parts = []
    for route in r0.routes:
        name = r0.name if len(r0.routes) == 1 else route.name
        parts += [_meaning(route, name, len(r0.kinds) > 1), _rate_times_time(sheet, route, name)]
    return paragraphs(lead, shares, *parts)


def _meaning(route: Route, name: sp.Symbol, several_kinds: bool) -> str:
    meaning = tr(
        _what_it_counts(route, several_kinds),
        name=inline(name),
        via=inline(route.via),
        origins=in_order(route.origins),
        targets=listed(route.targets),
    )
    if route.start is None:
        return f"{meaning}:"
    return tr(
        "{meaning}, by way of a start in {start}:", meaning=meaning, start=inline(route.start)
    )


def _what_it_counts(route: Route, several_kinds: bool) -> str:
    if route.sheds:
        return SHEDDING
    if route.is_shed:
        return FROM_A_POOL if route.via in route.origins else THROUGH_A_POOL
    return BETWEEN_KINDS if several_kinds else DIRECT


def _rate_times_time(sheet: Sheet, route: Route, name: sp.Symbol) -> str:
    def factor(formula: sp.Expr) -> str:
        tex = sheet.tex(sheet.narrowed(formula, LINE / 2))
        return rf"\left({tex}\right)" if formula.is_Add and width(formula) <= LINE / 2 else tex

    line = rf"{latex(name)} &= {factor(route.rate)} \times {factor(route.time)}"
    value = number_tex(route.value)
    if min(width(route.rate), LINE / 2) + min(width(route.time), LINE / 2) > LINE - 6:
        return shown(sheet, [[line, rf"&\approx {value}"]])
    return shown(sheet, [[rf"{line} \approx {value}"]])


def _formula(sheet: Sheet, r0: Reproduction) -> str:
    lead = tr("$R_0$ is the largest eigenvalue of {matrix}.", matrix="$F V^{-1}$")
    K = matrix(sheet, r"\mathcal{K}", r0.K) if len(r0.kinds) > 1 else ""
    result = shown(sheet, [sheet.row(r0.name, r0.by_routes, r0.factored, r0.in_parameters)])
    return paragraphs(
        sentences(lead, _kinds(r0)),
        K,
        tr("So\n\n{result}", result=result) if K else result,
        _why_a_root(r0),
    )


def _kinds(r0: Reproduction) -> str:
    if len(r0.kinds) > 1:
        return tr(
            "New cases are of {count} kinds, by where they start: {kinds}. Between these kinds the "
            "routes make a smaller matrix with the same largest eigenvalue:",
            count=len(r0.kinds),
            kinds=series(map(in_order, r0.kinds), separator="; "),
        )
    if len(r0.routes) > 1:
        return tr("There is one kind of new case, so this is the sum of the routes:")
    return ""


def _why_a_root(r0: Reproduction) -> str:
    if r0.by_routes is None or not r0.by_routes.is_Pow:
        return ""
    return tr(
        "The root is there because each step of the cycle counts as a generation. Some authors "
        "give {power}, the number for a whole cycle, which has the same threshold.",
        power=inline(r0.name ** (1 / r0.by_routes.exp)),
    )
