"""The standard analysis: the findings that need numbers, put together with those that do not."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from epinb.algebra.exact_states import NotIsolated
from epinb.model import Model, uses_time
from epinb.scenario import Scenario
from epinb.workbench.report.calculator import Calculator
from epinb.workbench.report.confirmation import confirmed
from epinb.workbench.report.derivation.derive import derive_in_steps
from epinb.workbench.report.derivation.results import Derivation, Endemic, Withheld
from epinb.workbench.report.dilution import dilution_of, growth_rate
from epinb.workbench.report.findings import (
    Dilution,
    Equilibria,
    Failed,
    Findings,
    NotDone,
    Numbers,
    PeriodicState,
    ReproductionNumber,
    Skipped,
    attempt,
)
from epinb.workbench.report.formulas import best_matrices, is_usual_state, state_formulas
from epinb.workbench.report.population import populations_of
from epinb.workbench.report.slips import likely_slips


def changes_in_time(model: Model) -> bool:
    """Return whether the model has pulses or seasons, and so no equilibria."""
    return bool(model.pulses) or uses_time(model)


class Analysis:
    """The findings of a scenario. Each is worked out when it is first asked for.

    So a page can show `r0`, then `in_numbers`, then each of `derivations`, and last the `findings`.
    `period` is that of the seasons, and is not used if the rules stay the same.
    """

    def __init__(self, scenario: Scenario, period: float | None, calculator: Calculator) -> None:
        self.scenario, self.calculator = scenario, calculator
        self.is_periodic = changes_in_time(scenario.model)
        self.period = period if self.is_periodic else None
        self.lacks_period = uses_time(scenario.model) and period is None
        self.derivations = self._derive()
        self._derivation: Derivation | Failed | None = None

    @cached_property
    def r0(self) -> ReproductionNumber | NotDone:
        """The reproduction number."""
        if self.lacks_period:
            return Skipped.NEEDS_PERIOD
        value = attempt(self.calculator.r0, self.scenario, self.period)
        return value if isinstance(value, Failed) else ReproductionNumber(value, self.is_periodic)

    @cached_property
    def in_numbers(self) -> Findings:
        """All findings but the formulas."""
        return Findings(
            r0=self.r0,
            dilution=self._dilution(),
            long_run=self._long_run(),
            elasticities=self._elasticities(),
            slips=attempt(likely_slips, self.scenario),
            populations=attempt(populations_of, self.scenario),
            matrices=None,
            state_formulas=None,
        )

    @cached_property
    def findings(self) -> Findings:
        """All findings."""
        numbers, scenario = self.in_numbers, self.scenario
        if self.is_periodic:
            return numbers
        for _ in self.derivations:  # those that have not been asked for
            pass
        derivation = self._derivation

        # Where a derivation is missing, plain elimination may still find its result.
        is_derived = isinstance(derivation, Derivation)
        endemic = derivation.endemic if isinstance(derivation, Derivation) else None
        was_tried = isinstance(endemic, Endemic) or endemic is Withheld.NO_FORMULA
        has_formulas = not (self._is_continuum or self._growth_rate or was_tried)
        return replace(
            numbers,
            matrices=None if is_derived else attempt(best_matrices, scenario, self._free_state),
            state_formulas=attempt(state_formulas, scenario.model) if has_formulas else None,
            derivation=derivation,
        )

    @cached_property
    def starts_immune(self) -> bool:
        """Whether R0 depends on the start, and some are immune there, as in a closed SIR model."""
        if not self._is_continuum or self._free_state is None:
            return False
        return attempt(is_usual_state, self._free_state, self.scenario) is False

    @property
    def _is_continuum(self) -> bool:
        states = self.in_numbers.long_run
        return isinstance(states, Failed) and isinstance(states.error, NotIsolated)

    @cached_property
    def _free_state(self) -> Numbers | None:
        if self.is_periodic:
            return None
        state = attempt(self.calculator.disease_free_state, self.scenario)
        return None if isinstance(state, Failed) else state

    @cached_property
    def _growth_rate(self) -> float:
        return 0 if self._free_state is None else growth_rate(self.scenario, self._free_state)

    def _dilution(self) -> Dilution | Failed | None:
        if not (self._free_state and self._growth_rate and isinstance(self.r0, ReproductionNumber)):
            return None
        return attempt(dilution_of, self.scenario, self._free_state, self.calculator)

    def _long_run(self) -> Equilibria | PeriodicState | NotDone:
        if self.lacks_period:
            return Skipped.NEEDS_PERIOD
        if self.is_periodic:
            return attempt(self.calculator.periodic_state, self.scenario, self.period)
        if self._growth_rate:
            return Skipped.NEVER_SETTLES
        return attempt(self.calculator.equilibria, self.scenario)

    def _elasticities(self) -> Numbers | NotDone:
        if not isinstance(self.r0, ReproductionNumber):
            return Skipped.NEEDS_R0
        # The table itself says which are not defined.
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            return attempt(self.calculator.elasticities, self.scenario, self.period)

    def _derive(self) -> Iterator[Derivation]:
        """Yield what has been derived and confirmed so far, after each step."""
        if self.is_periodic or not isinstance(self.r0, ReproductionNumber):
            return
        numbers, steps = self.in_numbers, derive_in_steps(self.scenario, self._free_state)
        while found := attempt(next, steps, None):
            if isinstance(found, Failed):
                self._derivation = found
                return
            self._derivation = confirmed(
                found, self.r0.value, numbers.long_run, numbers.elasticities
            )
            if self._derivation is None:
                return
            yield self._derivation
