"""From the parts of dates to days. What one cell leaves open is settled by the others, or asked."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate, pairwise

import pandas as pd

from epinb.errors import ModelError
from epinb.language import later
from epinb.workbench.counts.entries import Entry
from epinb.workbench.counts.spelling import Parts, full_year, months_in, years_in
from epinb.workbench.counts.words import quoted

WEEKS_IN_A_MONTH = 5
HALF_A_YEAR = 183  # days
MOST_WEEKS = 53
FEWEST_FIRST_DAYS = 3  # that are no coincidence
MOST_STRAYS = 0.15  # of the steps between rows that are in order. Months sorted by name have more.
# By the weekday on which a week starts.
CALENDARS = {0: later("ISO weeks, from Monday"), 6: later("epidemiological weeks, from Sunday")}


@dataclass(frozen=True)
class Spelling:
    """How a table writes its dates."""

    dayfirst: bool | None  # None if no date depends on it
    number_is_year: bool  # in Jan-24
    is_swapped: bool  # A spreadsheet took the day for the month wherever it could.

    def settled(self, entry: Entry) -> Entry:
        """Return the entry with nothing but a year, a month, a week and a day."""
        parts = dict(entry.parts)
        parts.pop("short", None)
        if "first" in parts:
            pair = parts.pop("first"), parts.pop("second")
            parts["day"], parts["month"] = pair if self.dayfirst else pair[::-1]
        elif self.is_swapped:
            parts["day"], parts["month"] = parts["month"], parts["day"]
        if "number" in parts:
            number = parts.pop("number")
            parts |= {"year": full_year(number)} if self.number_is_year else {"day": number}
        return Entry(entry.row, entry.written, parts, entry.text)


def find_spelling(examples: Iterable[Entry], dayfirst: bool | None) -> Spelling:
    """Return the one way to read all these dates."""
    different = list({entry.written: entry for entry in examples}.values())
    doubtful = [entry for entry in different if "first" in entry.parts]
    _refuse_year_first(doubtful)
    order = _day_comes_first(doubtful, dayfirst)

    named = [entry.parts for entry in different if "number" in entry.parts]
    numbers = [parts["number"] for parts in named]
    new_months = sum(one["month"] != other["month"] for one, other in pairwise(named))
    new_numbers = sum(one != other for one, other in pairwise(numbers))
    is_year = all(not 1 <= each <= 31 for each in numbers) or new_months > new_numbers
    is_year = is_year and set(numbers) != {1}  # Jan 1, Feb 1, Mar 1

    spelling = Spelling(order, is_year, is_swapped=False)
    if not _is_half_converted(different, spelling):
        return spelling
    if dayfirst is None:
        converted = next(entry for entry in different if "first" not in entry.parts)
        raise ModelError(
            "{converted} and {date} are written in two ways, and the dates are in order only if a "
            "spreadsheet has swapped day and month in the first kind. Pass dayfirst={order} to "
            "swap them back.",
            converted=quoted(converted.written),
            date=quoted(doubtful[0].written),
            order=order,
        )
    return replace(spelling, is_swapped=True)


def month_of_the_title(entries: list[Entry], title: str) -> int | None:
    """Return the month of a monthly report, whose rows are its days 1 to 31 or its weeks 1 to 5."""
    months = months_in(title)
    if len(months) != 1 or any(entry.parts.keys() not in ({"day"}, {"week"}) for entry in entries):
        return None
    fits = all(entry.parts.get("week", 1) <= WEEKS_IN_A_MONTH for entry in entries)
    return months.pop() if fits else None


def with_years(entries: list[Entry], year: int | None, title: str) -> list[Entry]:
    """Give a year to dates without one. It moves on where December is followed by January."""
    passed = _years_passed([_day_of_year(entry.parts) for entry in entries])
    if year is None:
        mentioned = years_in(title)
        if len(mentioned) != 1 or any(passed):
            raise ModelError(
                "dates such as {date} have no year. Pass that of the earliest, as in year={year}.",
                date=quoted(entries[0].written),
                year=min(mentioned, default=2024),
            )
        (year,) = mentioned
    first = year - min(passed)
    return [
        replace(entry, parts=entry.parts | {"year": first + years})
        for entry, years in zip(entries, passed, strict=True)
    ]


def days_of(entries: list[Entry]) -> tuple[list[pd.Timestamp], str]:
    """Return the first day of each entry's period, and a remark on how weeks were counted."""
    given = set.intersection(*(set(entry.parts) for entry in entries))
    if "week" not in given or "day" in given:
        return [_day(entry, entry.parts.get("day", 1)) for entry in entries], ""
    if "month" in given and _are_weeks_of_months([entry.parts for entry in entries]):
        days = [_day(entry, 7 * entry.parts["week"] - 6) for entry in entries]
        return days, later("a month's weeks start on its days 1, 8, 15, 22 and 29")

    weeks = [(_year_of_week(entry.parts), entry.parts["week"]) for entry in entries]
    years = {year for year, _ in weeks}
    counts_on = len(years) == 1 and max(week for _, week in weeks) > MOST_WEEKS  # 53, 54, 55, ...
    for weekday, remark in CALENDARS.items():
        days = [_first_week(year, weekday) + pd.Timedelta(weeks=week - 1) for year, week in weeks]
        ends = {year: _first_week(year + 1, weekday) for year in years}
        late = [at for at, (year, _) in enumerate(weeks) if days[at] >= ends[year]]
        if counts_on or not late:
            return days, remark
    year, week = weeks[late[0]]
    raise ModelError(
        "line {line} has a count for week {week} of {year}, but no calendar has all of these "
        "weeks. Move it to the week that it belongs to, and empty its cell.",
        line=entries[late[0]].row.line,
        week=week,
        year=year,
    )


def period_of(entry: Entry) -> str | None:
    """Return the period whose first day stands for it, or None if the date is a day."""
    if "day" in entry.parts:
        return None
    return next(name for name in ("week", "quarter", "month", "year") if name in entry.parts)


def period_of_first_days(days: pd.Index) -> str | None:
    """Return the period that these days all begin. A spreadsheet saves Jan-24 as 2024-01-01."""
    if not isinstance(days, pd.DatetimeIndex) or len(days) < FEWEST_FIRST_DAYS:
        return None
    starts = {
        "year": days.is_year_start,
        "quarter": days.is_quarter_start,
        "month": days.is_month_start,
    }
    return next((period for period, begins in starts.items() if begins.all()), None)


def _are_weeks_of_months(dates: list[Parts]) -> bool:
    starts_again = any(7 * each["week"] < 28 * (each["month"] - 1) for each in dates)
    return starts_again and all(each["week"] <= WEEKS_IN_A_MONTH for each in dates)


def _year_of_week(parts: Parts) -> int:
    """January's week 52 is of the year before, and December's week 1 of the next."""
    month, week = parts.get("month"), parts["week"]
    return parts["year"] - (month == 1 and week >= 52) + (month == 12 and week == 1)


def _years_passed(places: list[int]) -> list[int]:
    """Return how many New Years lie between the first row and each. Rows may run backwards."""
    steps = [after - before for before, after in pairwise(places)]
    forwards = sum(0 < step < HALF_A_YEAR or step < -HALF_A_YEAR for step in steps)
    backwards = sum(step != 0 for step in steps) - forwards
    is_shuffled = min(forwards, backwards) > MOST_STRAYS * (forwards + backwards)
    if is_shuffled or places == sorted(places):
        return [0] * len(places)
    direction = 1 if forwards >= backwards else -1
    return [0, *accumulate(direction * (step * direction < -HALF_A_YEAR) for step in steps)]


def _day(entry: Entry, day: int) -> pd.Timestamp:
    try:
        return pd.Timestamp(entry.parts["year"], entry.parts.get("month", 1), day).as_unit("ns")
    except (ValueError, OverflowError):
        raise ModelError(
            "line {line}: {date} is no day of {year}. Correct it, or empty its count.",
            line=entry.row.line,
            date=quoted(entry.written),
            year=entry.parts["year"],
        ) from None


@cache
def _first_week(year: int, weekday: int) -> pd.Timestamp:
    """Return the start of the first week with four days in the year: that of 4 January."""
    fourth = pd.Timestamp(year, 1, 4).as_unit("s")
    return fourth - pd.Timedelta(days=(fourth.weekday() - weekday) % 7)


def _day_of_year(parts: Parts) -> int:
    """Return a number that puts the dates of one year in order, about a day apart."""
    if "month" not in parts:
        return 7 * parts["week"]
    return 31 * parts["month"] + parts.get("day", parts.get("week", 0))


def _day_comes_first(doubtful: list[Entry], dayfirst: bool | None) -> bool | None:
    if not doubtful:
        return None
    day_first = next((each for each in doubtful if each.parts["first"] > 12), None)
    month_first = next((each for each in doubtful if each.parts["second"] > 12), None)
    if day_first and month_first:
        raise ModelError(
            "{one} on line {line} cannot start with a month, and {other} on line {other_line} "
            "cannot start with a day. Correct the one that is wrong.",
            one=quoted(day_first.written),
            line=day_first.row.line,
            other=quoted(month_first.written),
            other_line=month_first.row.line,
        )
    if proof := day_first or month_first:
        if dayfirst == (proof is month_first):
            raise ModelError(
                "{date} does not go with dayfirst={dayfirst}. Leave that out.",
                date=quoted(proof.written),
                dayfirst=dayfirst,
            )
        return proof is day_first

    differing = [each for each in doubtful if each.parts["first"] != each.parts["second"]]
    if dayfirst is None and differing:
        raise ModelError(
            "{date} may start with the day or with the month, and no other date tells. Pass "
            "dayfirst=True for the day, as in Indonesia, or dayfirst=False.",
            date=quoted(differing[0].written),
        )
    return dayfirst is not False


def _refuse_year_first(doubtful: list[Entry]) -> None:
    """Refuse 24-01-05, 24-01-06, 24-01-07, which would be read as a year apart."""
    dates = [entry.parts for entry in doubtful if "short" in entry.parts]
    if not dates or any(each["second"] > 12 or not 1 <= each["short"] <= 31 for each in dates):
        return
    firsts, lasts = ({each[name] for each in dates} for name in ("first", "short"))
    if len(firsts) < len(lasts) and not firsts <= {1, 28, 29, 30, 31}:
        raise ModelError(
            "{date} may start or end with its year. Save the file with years of four digits.",
            date=quoted(doubtful[0].written),
        )


def _is_half_converted(different: list[Entry], spelling: Spelling) -> bool:
    """See whether a spreadsheet of another country turned 01/02 into a date, but not 13/02."""
    converted = [each.parts for each in different if "first" not in each.parts]
    if spelling.dayfirst is None or not converted:
        return False
    if not all(each.keys() == {"year", "month", "day"} and each["day"] <= 12 for each in converted):
        return False

    def is_in_order(reading: Spelling) -> bool:
        settled = (reading.settled(entry).parts for entry in different)
        days = [(each.get("year", 0), each["month"], each["day"]) for each in settled]
        return days in (sorted(days), sorted(days, reverse=True))

    return not is_in_order(spelling) and is_in_order(replace(spelling, is_swapped=True))
