"""All derivations for a scenario, in the order of a thesis. This needs SymPy alone."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import replace
from typing import Any

import sympy as sp

from epinb.algebra.budget import NoClosedForm
from epinb.algebra.counters import settling_scenario
from epinb.errors import ModelError
from epinb.model import uses_time
from epinb.scenario import Scenario
from epinb.workbench.carriers import left_out
from epinb.workbench.report.derivation import checks
from epinb.workbench.report.derivation.bifurcation import bifurcation_of
from epinb.workbench.report.derivation.elasticities import elasticities_of
from epinb.workbench.report.derivation.endemic import endemic_of
from epinb.workbench.report.derivation.free_state import rewritten, setting_of
from epinb.workbench.report.derivation.results import (
    Bifurcation,
    Derivation,
    Missing,
    Withheld,
)
from epinb.workbench.report.derivation.routes import reproduction_of
from epinb.workbench.report.derivation.setting import Setting
from epinb.workbench.report.derivation.stability import stability_of
from epinb.workbench.report.findings import Failed, Numbers, Result

MAX_COMPARTMENTS = 20  # that settle. More formulas than this would fill pages.
WORK = 2_500_000  # for each derivation, in the units of `Budget`


def derive_in_steps(scenario: Scenario, free_state: Numbers | None) -> Iterator[Derivation]:
    """Yield what has been derived so far: first R0, and last everything.

    Nothing is yielded if the model has no R0 that can be written down. `free_state` is the
    scenario's disease-free state as numbers. It is needed only where the start decides that state,
    as in a closed population in which some are immune.
    """
    scenario = settling_scenario(scenario)
    model = scenario.model
    if model.pulses or uses_time(model) or len(model.compartments) > MAX_COMPARTMENTS:
        return
    if not model.infected or left_out(model.flows, model.compartments, model.infected):
        return
    try:
        setting = setting_of(scenario, free_state)
        if setting.is_isolated:
            checks.require_equilibrium(model, setting.given | setting.free_state())
        start = rewritten(setting)
        with setting.notation.within(WORK):
            r0 = reproduction_of(setting)
    except (ModelError, NoClosedForm, checks.Disagreement):
        return

    found = _with_letters(Derivation(start, r0, {}, None, None, None, "", []), setting)
    yield found
    if setting.is_isolated:
        found = replace(found, stability=_part(stability_of, setting, r0))
        yield found
        if len(setting.cycles) == 1:
            found = replace(found, endemic=_part(endemic_of, setting, r0))
            yield found
            found = replace(found, bifurcation=_part(bifurcation_of, setting, r0.value))
        else:
            several = Withheld.SEVERAL_CYCLES
            found = replace(found, endemic=several, bifurcation=several)
        yield found
    yield _with_letters(replace(found, elasticities=_part(elasticities_of, setting, r0)), setting)


def _with_letters(found: Derivation, setting: Setting) -> Derivation:
    """Add what is needed to set the formulas. The spare letter stays free for later steps."""
    letters, r0 = deepcopy(setting.notation.letters), found.reproduction
    varying = [*setting.notation.rates, *(route.name for route in r0.routes), r0.name]
    varying += [*setting.system.forces, *setting.scenario.model.compartments]
    varying = letters.with_marks([*varying, *setting.system.totals])
    if isinstance(found.bifurcation, Bifurcation):
        varying += sorted(found.bifurcation.left, key=_by_number)
        varying += sorted(found.bifurcation.right, key=_by_number)
    return replace(found, spare_letter=letters.family("Q", "G", "M", "U", "W"), varying=varying)


def _by_number(symbol: sp.Symbol) -> tuple[int, str]:
    return len(symbol.name), symbol.name


def _part(work: Callable[..., Result], setting: Setting, *more: Any) -> Result | Missing:
    """Return one derivation, or why there is none. Each has a budget of its own."""
    try:
        with setting.notation.within(WORK):
            return work(setting, *more)
    except NoClosedForm:
        return Withheld.NO_FORMULA
    except checks.Disagreement:
        return Withheld.DISAGREES
    except Exception as error:
        return Failed(error)
