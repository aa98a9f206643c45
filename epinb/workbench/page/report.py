"""The third and the fourth step: the report, and the check of the reader's own R0.

The findings and the words are those of `ep.report`. They come in the order of their cost: R0, then
the other numbers, and then the same sections again with their derivations.
"""

import math
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import replace

import sympy as sp

from epinb.errors import ModelError
from epinb.language import tr
from epinb.model import Model, uses_time
from epinb.scenario import Scenario
from epinb.typeset import latex
from epinb.workbench.checking import NumericRoute, verdict_on
from epinb.workbench.page import wording as page_wording
from epinb.workbench.page.advice import caught_warnings
from epinb.workbench.page.blocks import blocks
from epinb.workbench.page.equations import Part, model_of
from epinb.workbench.page.in_browser import Compute, InBrowser
from epinb.workbench.page.values import is_complete, period_of, scenario_of
from epinb.workbench.page.work import Work
from epinb.workbench.report import wording
from epinb.workbench.report.analysis import Analysis, changes_in_time
from epinb.workbench.report.derivation.results import Derivation
from epinb.workbench.report.findings import (
    Equilibria,
    Findings,
    Matrices,
    NotDone,
    Numbers,
    PeriodicState,
    ReproductionNumber,
    Result,
    StateFormulas,
    attempt,
)
from epinb.workbench.report.formulas import general_matrices, state_formulas
from epinb.workbench.report.slips import slips_of_form
from epinb.workbench.report.widths import LINE, width

KEYS = {
    wording.CAUTIONS: "cautions",
    wording.EQUATIONS: "equations",
    wording.LIKELY_SLIPS: "slips",
    wording.POPULATION: "population",
    wording.REPRODUCTION: "r0",
    wording.EQUILIBRIA: "states",
    wording.PERIODIC_STATE: "states",
    wording.ELASTICITIES: "elasticities",
}
ORDER = list(dict.fromkeys(KEYS.values()))


def report_parts(work: Work, compute: Compute) -> Iterator[Part]:
    """Yield the report or, while values are missing, what can be said without them."""
    if not is_complete(work):
        yield from _without_values(model_of(work))
        return
    scenario = scenario_of(work)
    analysis = Analysis(scenario, period_of(work), InBrowser(compute))
    cautions: list[str] = []
    sent: dict[str, str] = {}

    def found(work: Callable[[], Result]) -> Result:
        with caught_warnings() as messages:
            result = work()
        cautions.extend(messages)
        return result

    def news(findings: Findings, titles: Container[str] = KEYS) -> Iterator[Part]:
        texts = wording.sections(scenario.model, findings, periodic=analysis.is_periodic)
        for title, text in (wording.cautions(cautions) | texts).items():
            if title in titles and sent.get(title) != text:
                sent[title] = text
                yield _section(title, text)

    r0 = found(lambda: analysis.r0)
    yield _headline(r0, None)
    numbers = found(lambda: analysis.in_numbers)
    warning = wording.persistence(r0, numbers.long_run)
    if found(lambda: analysis.starts_immune):
        warning = tr(wording.STARTS_IMMUNE)
    if warning:
        yield _headline(r0, None, warning)
    yield _numbers(numbers)
    yield from news(numbers)

    if of_r0 := found(lambda: next(analysis.derivations, None)):
        yield _headline(r0, _short_r0(of_r0, scenario.model), warning)
        yield from news(replace(numbers, derivation=of_r0), [wording.REPRODUCTION])
    while found(lambda: next(analysis.derivations, None)):
        yield {"part": "working"}  # Here the page can drop a question without ending Python.

    findings = found(lambda: analysis.findings)
    if of_r0 and not isinstance(findings.derivation, Derivation):
        yield _headline(r0, None, warning)
    yield from news(findings)


def check_parts(work: Work, compute: Compute) -> Iterator[Part]:
    """Yield the verdict on the reader's own formula."""
    if not work.r0.strip():
        raise ModelError(page_wording.NO_FORMULA)
    model, calculator, period = model_of(work), InBrowser(compute), period_of(work)
    subject = scenario_of(work) if is_complete(work) or changes_in_time(model) else model
    if uses_time(model) and period is None:
        raise ModelError(page_wording.PERIOD_FIRST)

    def endemic_states(scenario: Scenario) -> list[Numbers]:
        return [each.state for each in calculator.equilibria(scenario).states if each.endemic]

    route = NumericRoute(lambda scenario: calculator.r0(scenario, period), endemic_states)
    with caught_warnings():
        if changes_in_time(model):
            calculator.r0(scenario_of(work), period)  # There is no formula, so a refusal decides.
        verdict = verdict_on(subject, work.r0, None, dict(work.declaration.readings), route)
    yield {
        "part": "check",
        "agrees": verdict.agrees,
        "proved": verdict.proved,
        "blocks": blocks(verdict.words),
    }


def _without_values(model: Model) -> Iterator[Part]:
    slips = attempt(slips_of_form, model)
    if changes_in_time(model):
        yield from _sections(wording.sections_without_values(model, slips, None, None))
        return
    with caught_warnings() as cautions:
        matrices = attempt(general_matrices, model)
    if isinstance(matrices, Matrices) and matrices.r0 is not None and width(matrices.r0) <= LINE:
        yield {"part": "r0", "value": None, "tex": latex(matrices.r0), "blocks": []}
    texts = wording.sections_without_values(model, slips, matrices, None)
    yield from _sections(wording.cautions(cautions) | texts)
    with caught_warnings():
        states = attempt(state_formulas, model)
    if isinstance(states, StateFormulas) and states.disease_free:  # Or else the start decides it.
        yield from _sections(wording.sections_without_values(model, [], None, states))


def _headline(r0: ReproductionNumber | NotDone, formula: sp.Expr | None, warning: str = "") -> Part:
    return {
        "part": "r0",
        "value": r0.value if isinstance(r0, ReproductionNumber) else None,
        "tex": None if formula is None else latex(formula),
        "blocks": blocks(f"{wording.outlook(r0)} {warning}".strip()),
    }


def _short_r0(derivation: Derivation, model: Model) -> sp.Expr | None:
    """Return R0 in the parameters alone, if the report has that and it fits one line."""
    r0 = derivation.reproduction
    forms = [form for form in (r0.in_parameters, r0.factored) if form is not None]
    own = (form for form in forms if form.free_symbols <= set(model.parameters))
    return next((form for form in own if width(form) <= LINE), None)


def _sections(texts: Mapping[str, str]) -> Iterator[Part]:
    return (_section(title, text) for title, text in texts.items())


def _section(title: str, text: str) -> Part:
    key = KEYS[title]
    part = {"part": "section", "key": key, "order": ORDER.index(key), "title": tr(title)}
    return part | {"blocks": blocks(text)}


def _numbers(findings: Findings) -> Part:
    """Return the report's numbers before they are rounded."""
    r0, states, elasticities = findings.r0, findings.long_run, findings.elasticities
    part: Part = {"part": "numbers", "r0": None, "equilibria": None, "elasticities": None}
    if isinstance(r0, ReproductionNumber):
        part["r0"] = r0.value
    if isinstance(states, Equilibria):
        part["complete"] = states.complete
        part["equilibria"] = [
            {"state": _by_name(each.state), "stable": each.stable, "endemic": each.endemic}
            for each in states.states
        ]
    if isinstance(states, PeriodicState):
        part["orbit"] = {"state": _by_name(states.state), "multiplier": states.largest_multiplier}
    if isinstance(elasticities, dict):
        part["elasticities"] = _by_name(elasticities)
    return part


def _by_name(numbers: Numbers) -> dict[str, float | None]:
    return {x.name: value if math.isfinite(value) else None for x, value in numbers.items()}
