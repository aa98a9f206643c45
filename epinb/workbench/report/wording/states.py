"""The words for the equilibria, or for the periodic state that takes their place."""

from collections.abc import Iterable

from epinb.language import decimal, tr
from epinb.markdown import table
from epinb.workbench.report.derivation.results import Derivation
from epinb.workbench.report.findings import (
    Equilibria,
    Equilibrium,
    NotDone,
    PeriodicState,
    State,
    StateFormulas,
)
from epinb.workbench.report.sheet import Sheet
from epinb.workbench.report.wording.bifurcation import bifurcation
from epinb.workbench.report.wording.endemic import endemic_states
from epinb.workbench.report.wording.gaps import not_done
from epinb.workbench.report.wording.phrases import (
    equations,
    inline,
    listed,
    number,
    paragraphs,
    titled,
)
from epinb.workbench.report.wording.stability import stability

LARGEST_NUMBER = 1e300  # Beyond it a multiplier may have overflowed.


def in_numbers(long_run: Equilibria | PeriodicState | NotDone) -> str:
    """Return the table of the states, with the scenario's values."""
    if isinstance(long_run, NotDone):
        return not_done(long_run)
    if isinstance(long_run, PeriodicState):
        return _periodic_state(long_run)
    doubt = tr("These were searched for, so the list may be incomplete.")
    names = listed(long_run.accumulators)
    return paragraphs(
        _equilibria(long_run.states),
        "" if long_run.complete else doubt,
        tr("Left out, as only adding up: {names}.", names=names) if names else "",
    )


def derived(sheet: Sheet, found: Derivation) -> str:
    """Return the three derivations, each under its title."""
    if found.stability is None or found.endemic is None or found.bifurcation is None:
        return ""
    return paragraphs(
        titled(
            tr("Stability of the disease-free state"),
            stability(sheet, found.stability, found.model.infected),
        ),
        titled(tr("The endemic state"), endemic_states(sheet, found.endemic)),
        titled(tr("The bifurcation at the threshold"), bifurcation(sheet, found.bifurcation)),
    )


def by_elimination(formulas: StateFormulas | NotDone | None, derivation: Derivation | None) -> str:
    """Return the states as plain formulas, where no derivation gives them."""
    if not isinstance(formulas, StateFormulas):
        return not_done(formulas) if formulas else ""
    if derivation is None:
        return paragraphs(_disease_free(formulas.disease_free), _endemic(formulas.endemic))
    # The derivation has the disease-free state, and has said what it lacks.
    return titled(tr("By elimination"), _endemic(formulas.endemic)) if formulas.endemic else ""


def _equilibria(equilibria: list[Equilibrium]) -> str:
    if not equilibria:
        return tr("No equilibrium without a negative compartment was found.")
    header = [*map(inline, equilibria[0].state), tr("stability")]
    rows = [
        [*_numbers(each.state.values()), tr("stable") if each.stable else tr("not stable")]
        for each in equilibria
    ]
    bistable = {each.endemic for each in equilibria if each.stable} == {True, False}
    remark = tr("States with and without the disease are both stable: the start decides.")
    return paragraphs(tr("With these values:"), table(header, rows), remark if bistable else "")


def _periodic_state(orbit: PeriodicState) -> str:
    lead = tr(
        "The rules change in time, so a periodic state takes the place of equilibria, and of $F$ "
        "and $V$. Without infection, each period of {period} starts at",
        period=decimal(f"{orbit.period:g}"),
    )
    start = table(list(map(inline, orbit.state)), [_numbers(orbit.state.values())])
    return paragraphs(lead, start, _multiplier(orbit))


def _multiplier(orbit: PeriodicState) -> str:
    largest = orbit.largest_multiplier
    modulus = number(largest)
    if not largest < LARGEST_NUMBER:
        modulus = tr("more than {number}", number="$10^{300}$")
    if orbit.stable:
        return tr(
            "Its largest Floquet multiplier has a modulus of {modulus}, so it is stable.",
            modulus=modulus,
        )
    return tr(
        "Its largest Floquet multiplier has a modulus of {modulus}, so it is not stable.",
        modulus=modulus,
    )


def _disease_free(state: State | None) -> str:
    if state is None:
        return tr("The disease-free state has no short formula that we could find.")
    return paragraphs(tr("The disease-free state is"), equations(state))


def _endemic(states: list[State] | None) -> str:
    if states is None:
        return tr("The endemic state has no short formula that we could find.")
    if not states:
        return tr("The endemic state does not exist.")
    first, *others = map(equations, states)
    return paragraphs(
        tr("The endemic state exists where these are not negative:"),
        first,
        *(tr("or\n\n{state}", state=other) for other in others),
    )


def _numbers(values: Iterable[float]) -> list[str]:
    return [number(value) for value in values]
