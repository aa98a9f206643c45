"""A reader's counts on the model's clock, and what in the model they count."""

import re
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
import sympy as sp

from epinb.checks import as_number, is_pair
from epinb.errors import ModelError
from epinb.language import joined, tr
from epinb.model import Model
from epinb.names import find_symbol

MAX_COUNTS = 10_000
DAYS_IN = {
    **dict.fromkeys(["hour", "jam"], 1 / 24),
    **dict.fromkeys(["day", "d", "hari", ""], 1.0),
    **dict.fromkeys(["week", "wk", "minggu", "pekan"], 7.0),
    **dict.fromkeys(["month", "bulan"], 365.25 / 12),
    **dict.fromkeys(["year", "yr", "tahun"], 365.25),
}
LONGEST_MONTH = 1.11  # times the shortest
UNEVEN = 1.5  # An interval this many times the usual one may hide a missing report.
ONE_DAY = pd.Timedelta(days=1)
PERIODS = {  # by the names that `read_counts` gives them
    "week": pd.DateOffset(weeks=1),
    "month": pd.DateOffset(months=1),
    "quarter": pd.DateOffset(months=3),
    "year": pd.DateOffset(years=1),
}


@dataclass(frozen=True)
class Calendar:
    """The date of time zero, and the days in one unit of the model's time."""

    start: pd.Timestamp
    days: float

    def time_of(self, dates: Any) -> Any:
        """Return the model's time at a date, or at each of several."""
        return (dates - self.start) / ONE_DAY / self.days

    def date_of(self, times: Any) -> Any:
        """Return the date at a time, or at each of several."""
        return self.start + pd.to_timedelta(times * self.days, unit="D").round("s")


@dataclass(frozen=True)
class Observations:
    """Counts at increasing times: of a sum of compartments, or of those who took a flow."""

    times: np.ndarray
    values: np.ndarray
    since: np.ndarray | None  # where each count of a flow begins; None for a prevalence
    formula: sp.Expr  # the sum of compartments, or the rate of the flow
    label: str
    calendar: Calendar | None
    left_out: float = 0  # a count of new cases at time zero, which the run cannot explain

    def gaps(self) -> tuple[np.ndarray, float]:
        """Return which counts cover an unusually long interval, and the usual length."""
        lengths = self.times - (self.times if self.since is None else self.since)
        usual = float(np.median(lengths))
        return lengths > UNEVEN * usual, usual


def observations(
    model: Model, counts: Any, observe: Any, start: Any = None, interval: Any = None
) -> Observations:
    """Return checked counts. A missing one is left out, but still ends the interval before."""
    series = _as_series(counts)
    calendar = _calendar(model, start)
    times = _times(series.index, calendar)
    order = np.argsort(times)
    times, values = times[order], series.to_numpy()[order]
    known = ~np.isnan(values)

    if not isinstance(observe, tuple | list):
        if interval is not None:
            raise ModelError("interval= is for new cases, as in observe=('S', 'I'). Leave it out.")
        formula = _sum_of_compartments(model, observe)
        return Observations(times[known], values[known], None, formula, str(formula), calendar)

    rate, label = _flow(model, observe)
    since = np.append(0, times[:-1])
    ends = _ends_of_periods(counts)
    if ends is not None and calendar is not None:  # The dates are first days, and not last ones.
        since, times = times, calendar.time_of(ends).to_numpy(dtype=float)[order]
        if counts.attrs.get("cumulative"):  # A rise includes the periods that had no report.
            since = np.append(since[0], times[:-1])
    if interval is not None:
        since = np.maximum(since, times - _length(interval, times))
    left_out = float(values[known & (times == 0)].sum())
    known &= times > 0
    if not known.any():
        raise ModelError("there is no count after time zero, and new cases need time to arise.")
    return Observations(times[known], values[known], since[known], rate, label, calendar, left_out)


def reporting_share(value: Any) -> float:
    """Return the checked share of the cases that is counted."""
    share = as_number(value, "reporting")
    if not 0 < share <= 1:
        raise ModelError(
            "'reporting' is a share, above 0 and at most 1, not {share:g}.", share=share
        )
    return share


def as_date(value: Any, name: str) -> pd.Timestamp:
    """Return a date. Text must have the year first, since 01/02/2020 has two readings."""
    is_doubtful = isinstance(value, str) and not re.match(r"\s*\d{4}-\d", value)
    try:
        date = pd.NaT if is_doubtful or isinstance(value, Real) else pd.Timestamp(value)
    except (TypeError, ValueError):
        date = pd.NaT
    if pd.isna(date):
        raise ModelError(
            "{name} must be a date, such as '2020-03-01', not {value}.",
            name=name,
            value=repr(value),
        )
    return date.tz_localize(None)


def _as_series(counts: Any) -> pd.Series:
    if isinstance(counts, pd.DataFrame) and counts.shape[1] == 1:
        counts = counts.iloc[:, 0]
    if isinstance(counts, dict):
        counts = pd.Series(counts)
    if not isinstance(counts, pd.Series):
        raise ModelError(
            "the counts must be one pandas Series, such as pd.Series([3, 8], index=[1, 2]) or one "
            "column of a table, not a {kind}.",
            kind=type(counts).__name__,
        )
    if len(counts) > MAX_COUNTS:
        raise ModelError(
            "there are {count:,} counts, and the limit is {most:,}.",
            count=len(counts),
            most=MAX_COUNTS,
        )
    for when, value in counts.dropna().items():
        if not isinstance(value, Real):
            raise ModelError(
                "the count at {when} is {value}, which is no number. ep.read_counts reads a file's "
                "text as numbers.",
                when=_place(when),
                value=repr(value),
            )
        if not 0 <= float(value) < np.inf:
            raise ModelError(
                "the count at {when} is {value}, and no count can be. Correct it, or mark it as "
                "missing: counts.where(counts.between(0, 1e15)).",
                when=_place(when),
                value=str(value),
            )
    if counts.isna().all():
        raise ModelError("there are no counts.")
    return pd.Series(counts.to_numpy(dtype=float, na_value=np.nan), counts.index)


def _ends_of_periods(counts: Any) -> pd.DatetimeIndex | None:
    """Return the day after each count's week, month, quarter or year, if it is known to be one."""
    index = getattr(counts, "index", None)
    if isinstance(index, pd.PeriodIndex) and index.freqstr != "D":
        return (index + 1).to_timestamp()
    if isinstance(index, pd.DatetimeIndex) and counts.attrs.get("period") in PERIODS:
        return index.tz_localize(None) + PERIODS[counts.attrs["period"]]
    return None


def _calendar(model: Model, start: Any) -> Calendar | None:
    if start is None:
        return None
    unit = model.time_unit.strip().lower()
    days = DAYS_IN.get(unit) or (DAYS_IN.get(unit.removesuffix("s")) if unit != "s" else None)
    if days is None:
        raise ModelError(
            "dates cannot be turned into the unit of time '{unit}'. Give the model a time_unit of "
            "'day', 'week', 'month' or 'year', or index the counts by its time.",
            unit=model.time_unit,
        )
    return Calendar(as_date(start, "start="), days)


def _times(index: pd.Index, calendar: Calendar | None) -> np.ndarray:
    if index.to_flat_index().hasnans:
        raise ModelError("a count has no time or date. Leave it out: counts[counts.index.notna()].")
    if index.has_duplicates:
        raise ModelError(
            "there are two counts at {when}. If they are parts of one, add them up: "
            "counts.groupby(level=0).sum(min_count=1).",
            when=_place(index[index.duplicated()][0]),
        )
    if all(isinstance(each, Real) for each in index):
        times = index.to_numpy(dtype=float)
        if not ((times >= 0) & np.isfinite(times)).all():
            raise ModelError("the times of the counts must be finite, and none before 0.")
        return times

    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    dates = pd.DatetimeIndex([as_date(each, tr("the index of the counts")) for each in index])
    first = dates.min()
    if calendar is None:
        step = dates.sort_values()[1] - first if len(dates) > 1 else ONE_DAY
        raise ModelError(
            "the counts have dates, so say on which date the scenario starts, such as "
            "start='{start:%Y-%m-%d}', one report before the first.",
            start=first - step,
        )
    if first < calendar.start:
        raise ModelError(
            "the count of {first:%Y-%m-%d} comes before the start. Start earlier, or leave the "
            "early counts out: counts[counts.index > '{start:%Y-%m-%d}'].",
            first=first,
            start=calendar.start,
        )
    return calendar.time_of(dates).to_numpy(dtype=float)


def _length(interval: Any, times: np.ndarray) -> float:
    length = as_number(interval, "interval")
    if not length:
        raise ModelError("'interval' must be positive, but it is 0.")
    if len(times) > 1 and length > LONGEST_MONTH * (closest := np.diff(times).min()):
        raise ModelError(
            "interval={length} would count cases twice, since two reports are only {closest:.4g} "
            "apart in the model's time. Use interval={interval}, or leave it out.",
            length=f"{length:g}",
            closest=closest,
            interval=f"{closest:.4g}",
        )
    return length


def _place(when: Any) -> str:
    return f"{when:%Y-%m-%d}" if isinstance(when, pd.Timestamp) else str(when)


def _sum_of_compartments(model: Model, observe: Any) -> sp.Expr:
    if observe is None:
        raise ModelError(
            "say what was counted: observe='I' for those who are in I at each time, or "
            "observe=('S', 'I') for those who went from S to I since the report before."
        )
    names = [name.strip() for name in str(observe).split("+")]
    return sp.Add(*(find_symbol(name, model.compartments, "compartment") for name in names))


def _flow(model: Model, ends: Any) -> tuple[sp.Expr, str]:
    """Return the rate of all the flows between two compartments, and a name for it."""
    if not is_pair(ends):
        raise ModelError(
            "observe= takes a flow as (source, target), or a sum as 'I + H', not {ends}.",
            ends=repr(ends),
        )
    source, target = (
        None if end is None else find_symbol(end, model.compartments, "compartment") for end in ends
    )
    if any((pulse.source, pulse.target) == (source, target) for pulse in model.pulses):
        raise ModelError(
            "a pulse moves people from {source} to {target}, and is not counted.",
            source=source,
            target=target,
        )
    rates = [flow.rate for flow in model.flows if (flow.source, flow.target) == (source, target)]
    if not rates:
        pairs = [(flow.source, flow.target) for flow in model.flows]
        named = [tuple(None if end is None else end.name for end in pair) for pair in pairs]
        listed = ", ".join(map(str, dict.fromkeys(named)))
        raise ModelError(
            "the model has no flow from {source} to {target}. It has: {flows}.",
            source=source,
            target=target,
            flows=listed,
        )
    return sp.Add(*rates), joined(" → ", [end or tr("outside") for end in (source, target)])
