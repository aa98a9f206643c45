"""A report's numbers without NumPy. `report.calculator` says what each method is to return.

What is exact, and what is refused, is the code that `ep.report` runs too. Each step in floating
point is a question to book/_static/workbench/numbers/compute.js.
"""

import json
import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias

import sympy as sp

from epinb.algebra.budget import Budget, NoClosedForm
from epinb.algebra.conservation import conserved_in
from epinb.algebra.counters import settling_model, settling_scenario
from epinb.algebra.directions import NEGATIVE_FLOW, guards, require_births, runs_backwards
from epinb.algebra.elimination import Solution
from epinb.algebra.equilibria import NEVER_SETTLES
from epinb.algebra.exact_states import EXACT_WORK, exact_states, kept_sums
from epinb.algebra.generation import without_infection
from epinb.algebra.requirements import (
    NO_ORBIT,
    does_not_repeat,
    require_all_infected_named,
    require_autonomous,
    warn_of_jumps_at_zero,
)
from epinb.algebra.rest import (
    Floats,
    least_infected_first,
    population_without_infection,
    states_without_infection,
)
from epinb.algebra.spectral_radius import NO_EXIT, NO_SLOPE
from epinb.algebra.starts import Sizes, reference_start, start_without_infection
from epinb.errors import ModelError
from epinb.explorer.arguments import values_by_name
from epinb.explorer.javascript import with_analysis
from epinb.language import joined, tr
from epinb.model import Model
from epinb.numerics.differences import STEP, elasticities
from epinb.scenario import Scenario
from epinb.workbench.report.findings import Equilibria, Numbers, PeriodicState

Compute: TypeAlias = Callable[[str], str]

PERIODIC_STEP = 1e-3  # for an elasticity. A periodic R0 has about nine digits here, not fifteen.
NOBODY = 1e-9  # of the largest compartment of an orbit
MAX_LOG = 700  # of a float

# Where JavaScript has words of its own for a refusal of Python's.
SAME_REFUSALS = {
    "a flow is negative": NEGATIVE_FLOW,
    "no settled population without infection was found": NEVER_SETTLES,
}
NO_FINITE_RATE = "a rate has no finite value"


class _NoFiniteRate(ModelError):
    """JavaScript has met a rate without a finite value. What that means depends on the task."""


class InBrowser:
    """The `Calculator` of the workbench's page. `compute` is the function of compute.js."""

    def __init__(self, compute: Compute) -> None:
        self._compute = compute
        self._floats = Floats(conserved_in, self._search_without_infection, self._stable_shares)

    def r0(self, scenario: Scenario, period: float | None) -> float:
        if scenario.model.pulses or period is not None:
            value = self._on_orbit("periodicNumber", scenario, period)["value"]
        else:
            value = self._basic_number(scenario)
        if value is None:
            raise ModelError(NO_EXIT)
        return float(value)

    def elasticities(self, scenario: Scenario, period: float | None) -> Numbers:
        step = PERIODIC_STEP if scenario.model.pulses or period is not None else STEP
        return elasticities(scenario, lambda changed: self.r0(changed, period), step)

    def disease_free_state(self, scenario: Scenario) -> Numbers:
        sizes = population_without_infection(scenario, None, self._floats)
        return dict(zip(scenario.model.compartments, sizes, strict=True))

    def equilibria(self, scenario: Scenario) -> Equilibria:
        self._require_steady_rules(scenario)
        settling = settling_scenario(scenario)
        start = reference_start(settling)
        sums = kept_sums(settling, {}, start, conserved_in)
        try:
            found, complete = exact_states(settling, {}, sums, Budget(EXACT_WORK)), True
        except NoClosedForm:
            nobody = dict.fromkeys(settling.model.infected, sp.S.Zero)
            healthy = states_without_infection(settling, nobody, sums, start, self._floats)
            endemic = self._ask("search", settling, start, healthy=healthy)["states"]
            found, complete = healthy + endemic, False
        states = least_infected_first(found, settling.model)
        stable = self._ask("stability", settling, start, states=states)["stable"]
        return Equilibria.of(scenario.model, zip(states, stable, strict=True), complete)

    def periodic_state(self, scenario: Scenario, period: float | None) -> PeriodicState:
        orbit = self._on_orbit("periodicState", scenario, period)
        if not orbit["settles"]:
            raise ModelError(NO_ORBIT)
        state = {x: orbit["state"].get(x, scenario.initial[x]) for x in scenario.model.compartments}
        largest = math.exp(min(orbit["logMultiplier"], MAX_LOG))
        return PeriodicState.of(orbit["period"], state, largest)

    def diluted_r0(self, scenario: Scenario, state: Numbers, rate: float) -> float | None:
        value: float | None = self._at_state(scenario, state, rate)["value"]
        return value

    def _basic_number(self, scenario: Scenario) -> float | None:
        self._require_steady_rules(scenario)
        _require_generation(scenario.model)
        state = self.disease_free_state(scenario)
        found = self._at_state(scenario, state, dilution=0)
        require_births(scenario, state.values(), max(state.values()) * found["fastest"])
        value: float | None = found["value"]
        return value

    def _at_state(self, scenario: Scenario, state: Numbers, dilution: float) -> dict[str, Any]:
        sizes = [state[x] for x in settling_model(scenario.model).compartments]
        try:
            return self._ask("basicNumber", scenario, sizes, dilution=dilution)
        except _NoFiniteRate:
            raise ModelError(NO_SLOPE) from None

    def _on_orbit(self, task: str, scenario: Scenario, season: float | None) -> dict[str, Any]:
        """Return what a task finds on the orbit without infection, whose state is by symbol."""
        self._require_forward_flows(scenario)
        _require_generation(scenario.model)
        settling = settling_scenario(scenario)
        model, start = settling.model, start_without_infection(settling, conserved_in)
        found = self._ask(task, settling, start, season=season)
        if season and (place := found.get("difference")):
            raise does_not_repeat(
                model.flows[place["flow"]], place["time"], place["period"], season
            )

        sizes = [size if size > NOBODY * max(found["state"]) else 0 for size in found["state"]]
        occupied = dict(zip(model.compartments, sizes, strict=True))
        require_all_infected_named(model, {**settling.parameters, **occupied})
        return found | {"state": dict(zip(model.compartments, found["state"], strict=True))}

    def _require_steady_rules(self, scenario: Scenario) -> None:
        require_autonomous(scenario.model)
        self._require_forward_flows(scenario)
        warn_of_jumps_at_zero(scenario.model)

    def _require_forward_flows(self, scenario: Scenario) -> None:
        if not guards(scenario.model):
            return
        if factor := self._ask("negativeFactor", scenario)["factor"]:
            guard = next(each for each in guards(scenario.model) if str(each.factor) == factor)
            raise runs_backwards(guard, scenario)

    def _search_without_infection(
        self, scenario: Scenario, fixed: Solution, sums: list[sp.Expr], start: Sizes
    ) -> list[Sizes]:
        """Return the one state that the start leads to. JavaScript finds the sums by itself."""
        healthy = start_without_infection(scenario, conserved_in)
        state = self._ask("healthyState", scenario, healthy)["state"]
        return [] if state is None else [state]

    def _stable_shares(self, scenario: Scenario, start: Sizes) -> Sizes:
        shares: Sizes = self._ask("shares", scenario, start)["shares"]
        return shares

    def _ask(
        self, task: str, scenario: Scenario, start: Sizes | None = None, **more: Any
    ) -> dict[str, Any]:
        """Return JavaScript's answer. `start` has the sizes of the compartments that settle."""
        values = values_by_name(scenario)
        if start is not None:
            names = map(str, settling_model(scenario.model).compartments)
            values |= dict(zip(names, start, strict=True))
        question = {"task": task, "program": _program(scenario.model), "values": values, **more}
        found = json.loads(self._compute(json.dumps(question | {"duration": scenario.duration})))
        if problem := found.get("problem"):
            raise _refusal(problem, found.get("culprit"))
        return dict(found)


def _refusal(english: str, culprit: str | None) -> ModelError:
    """Return JavaScript's problem as a sentence. The explorer's catalogue has its translation."""
    if english in SAME_REFUSALS:
        return ModelError(SAME_REFUSALS[english])
    sentence = joined("", [tr(english, name=culprit), "" if english.endswith("?") else "."])
    return _NoFiniteRate(sentence) if english == NO_FINITE_RATE else ModelError(sentence)


@lru_cache(maxsize=8)
def _program(model: Model) -> str:
    return json.dumps(with_analysis(model))


@lru_cache(maxsize=8)
def _require_generation(model: Model) -> None:
    """Refuse a model that has no F and V."""
    without_infection(model)
