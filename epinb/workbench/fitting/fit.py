"""`fit`: the values that make a reader's counts most probable, and how far to trust them."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from epinb.errors import ModelError
from epinb.names import Key
from epinb.numerics.observations import Observations, observations, reporting_share
from epinb.scenario import Scenario, require_scenario
from epinb.workbench.fitting import likelihood, search
from epinb.workbench.fitting.changes import checked_changes, with_changes
from epinb.workbench.fitting.doubts import curve_misses, doubts
from epinb.workbench.fitting.estimates import estimates
from epinb.workbench.fitting.problem import FIRST_DISPERSION, Problem
from epinb.workbench.fitting.result import Fit
from epinb.workbench.fitting.unknowns import unknowns, varied_symbols

MAX_STARTS = 200


def fit(
    scenario: Scenario,
    counts: pd.Series,
    vary: Sequence[Key],
    observe: Key | tuple[Key | None, Key | None] | None = None,
    *,
    start: Any = None,
    reporting: float = 1,
    interval: float | None = None,
    change: Mapping[Key, Any] | None = None,
    bounds: Mapping[Key, tuple[float, float]] | None = None,
    starts: int = 4,
) -> Fit:
    """Fit a scenario to counts by a negative binomial likelihood, with 95% profile intervals.

    Parameters
    ----------
    scenario
        The model, with the population that was counted. Its values are the first guesses.
    counts
        A Series by the model's time, or by date. A missing count is NaN, never zero.
    vary
        Names of parameters, of compartments for their initial values, or ``"reporting"``. What a
        compartment gains at the start, the susceptible lose, unless they are varied too.
    observe
        What was counted: ``"I"`` or ``"I + H"`` for those who are there at each time, or
        ``("S", "E")`` for those who took that flow since the report before, or since the start.
    start
        The date of time zero. A model without a `time_unit` is taken to be in days.
    reporting
        The share of the cases that is counted.
    interval
        The time that each count of a flow covers, if the cases in a gap were never reported.
    change
        For a parameter, the date or time on which it takes a new value, or a list of them.
        ``{"beta": "2020-04-10"}`` fits ``beta_after`` too, and gives ``R0_after``.
    bounds
        ``(low, high)`` for any of the varied values.
    starts
        How many searches to make. As many again follow, from further away, if the curve misses.

    Returns
    -------
    Fit
        With ``.scenario``, ``.table``, ``.warnings`` and ``.plot()``.

    Examples
    --------
    >>> import pandas as pd
    >>> town = base.replace({S: 9990, I: 10, beta: 1e-4, mu: 0})
    >>> cases = pd.Series([76, 510, 2330, 4010, 1940, 620], index=[5, 10, 15, 20, 25, 30])
    >>> result = ep.fit(town, cases, [beta], observe=(S, I))
    >>> round(ep.r0(result.scenario), 1), result.warnings
    (4.9, [])
    """
    require_scenario(scenario)
    data = observations(scenario.model, counts, observe, start, interval)
    changes = checked_changes(scenario.model, change, data)
    symbols = varied_symbols(scenario.model, vary, changes)
    reporting = reporting_share(reporting)
    _check(data, len(symbols), starts)

    scenario = scenario.replace(duration=max(scenario.duration, data.times[-1]))
    scenario = search.plausible_guess(scenario, symbols)
    sought = unknowns(scenario, symbols, changes, bounds, reporting)
    if changes:  # The flow that is counted may be among those that change.
        scenario = with_changes(scenario, changes)
        data = observations(scenario.model, counts, observe, start, interval)
    problem = Problem(scenario, data, sought, reporting)

    best, others = _search(problem, starts)
    found = estimates(problem, best, others, changes)
    return Fit(
        problem.scenario_at(found.best),
        found.table,
        doubts(problem, found),
        _curve(problem, found.best),
        problem.dispersion,
        _data=data,
        _reporting=problem.reporting_at(found.best),
    )


def _check(data: Observations, varied: int, starts: Any) -> None:
    if len(data.values) <= varied:
        raise ModelError(
            "a fit needs more counts than varied values, and has {count} for {varied}.",
            count=len(data.values),
            varied=varied,
        )
    if not data.values.any():
        raise ModelError("every count is zero, so there is nothing to fit.")
    if not isinstance(starts, Integral) or not 1 <= int(starts) <= MAX_STARTS:
        raise ModelError(
            "'starts' must be a whole number from 1 to {most}, not {starts}.",
            most=MAX_STARTS,
            starts=repr(starts),
        )


def _search(problem: Problem, starts: int) -> tuple[np.ndarray, list[np.ndarray]]:
    """Return the best point, and where each descent ended."""
    ends = search.local_bests(problem, starts, search.NEAR)
    best = search.polish(problem, min(ends, key=problem.deviance))
    if starts > 1 and curve_misses(problem, best):
        problem.dispersion = FIRST_DISPERSION
        ends += [best, *search.local_bests(problem, starts + 1, search.FAR)]
        best = search.polish(problem, min(ends, key=problem.deviance))
    return best, ends


def _curve(problem: Problem, best: np.ndarray) -> pd.DataFrame:
    data, means = problem.data, problem.means(best)
    low, high = likelihood.band(means, problem.dispersion)
    columns = {
        "count": data.values,
        "fitted": (means - problem.least_mean) / problem.weight,
        "low": low / problem.weight,
        "high": high / problem.weight,
        "residual": problem.residuals(best),
    }
    index = pd.Index(data.times, name="t")
    if data.calendar is not None:
        index = data.calendar.date_of(index).rename("date")
    return pd.DataFrame(columns, index)
