"""`read_counts`: a file's counts by date, and one line on how they were read."""

import os
import warnings
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any

import pandas as pd

from epinb.errors import ModelError, prefix_errors
from epinb.language import Message, joined, later, tr
from epinb.workbench.cells import File, Sheet, read_sheets
from epinb.workbench.counts import dates, numbers, series
from epinb.workbench.counts.entries import Entry, entries, pick
from epinb.workbench.counts.layout import Layout, find_layout
from epinb.workbench.counts.rows import records
from epinb.workbench.counts.spelling import YEARS, years_in
from epinb.workbench.counts.table import Table, find_table
from epinb.workbench.counts.words import listed, matching, not_found, quoted

READ = later("Read {counts}, {first} to {last}")
READ_COLUMN = later("Read {counts} of {name}, {first} to {last}")
NO_SHEET = later("there is no sheet {wanted}.")
NEVER_FALL = later("they never fall, so pass cumulative=True if they are running totals")
HARDLY_FALL = later("they hardly fall, so pass cumulative=True if they are running totals")
FIRST_DAYS = {
    "year": later("each date stands for the year that it begins"),
    "quarter": later("each date stands for the quarter that it begins"),
    "month": later("each date stands for the month that it begins"),
}


@dataclass
class Notes:
    """What the reader is told: `remarks` in the one line, and `doubts` as warnings."""

    remarks: list[str] = field(default_factory=list)
    doubts: list[Message] = field(default_factory=list)
    unreported: set[Hashable] = field(default_factory=set)  # the dates whose cell has no count


def read_counts(
    file: File,
    column: str | None = None,
    *,
    where: Mapping[str, Any] | None = None,
    add_up: str | Sequence[str] | bool = False,
    cumulative: bool = False,
    dayfirst: bool | None = None,
    year: int | None = None,
    date: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> pd.Series:
    r"""Return the counts in a CSV or Excel file, by date, and print how they were read.

    The file may be as a health office publishes it: with a title, notes and totals, with a row for
    each district, and with its dates down a column, split over several, or across the top. Where
    it can be read in two ways, the error names the option that settles it.

    Parameters
    ----------
    file
        A file's name, or an open file. Excel needs the extra ``excel``.
    column
        The heading of the counts, if several columns hold numbers.
    where
        The rows to read, as ``{heading: value}`` or ``{heading: [values]}``.
    add_up
        The heading, or headings, over whose rows to sum, such as that of the districts. With
        True, whatever rows a date has are summed.
    cumulative
        Whether the counts are running totals. Each becomes the rise since the report before, and
        the first is dropped. A total that falls gives a negative count and a warning.
    dayfirst
        Whether 01/02/2024 is in February, if no other date tells.
    year
        The year of the earliest date, if the dates have none.
    date
        The heading of the dates, if several columns hold dates.
    sheet
        The name of a workbook's sheet, if several hold counts.
    decimal
        The decimal mark, "." or ",". Without it, 1.250 and 1,250 are both 1250 unless another
        number in the column has decimals.

    Returns
    -------
    pandas.Series
        In the order of time. A week, a month or a year is its first day. A date without a count
        is left out, and is never zero. A table that only numbers its days is indexed by them.
        ``attrs["period"]`` is "week", "month", "quarter" or "year", or None for days.

    Examples
    --------
    >>> import io
    >>> text = "Campak 2024\nBulan;Kasus\nJuni;980\nJuli;-\nAgustus;1.250\nJumlah;2.230"
    >>> counts = ep.read_counts(io.StringIO(text))  # doctest: +ELLIPSIS
    Read 2 counts of 'Kasus', 2024-06-01 to 2024-08-01; dates from 'Bulan'; 1.250 is 1250; ...
    >>> counts.tolist()
    [980, 1250]
    """
    _check_options(where, cumulative, dayfirst, year, decimal)
    notes = Notes()
    name = os.path.basename(file) if isinstance(file, str | os.PathLike) else ""
    with prefix_errors(quoted(name) if name else tr("the file")):
        table, layout = _only_table(read_sheets(file), sheet, column, date, notes)
        chosen = _chosen_entries(table, layout, where or {}, dayfirst, notes)
        groups = _groups(chosen, table, layout, add_up, notes)
        values = _values([each for group in groups.values() for each in group], decimal, notes)
        title = layout.name if years_in(layout.name) else " ".join(table.title)

        parts = {}
        for label, group in groups.items():
            dated = _with_years(group, year, title, notes)
            parts[label] = _by_date(dated, values, cumulative, add_up is True, notes)
        counts = _finished(series.added_up(parts, notes.doubts), cumulative, notes)
        if add_up:
            series.check_for_the_nation(chosen, table, layout.labels, notes.doubts)

    period = dates.period_of(chosen[0])
    # A running total on the first of a month is that of its day.
    if not period and not cumulative and (period := dates.period_of_first_days(counts.index)):
        notes.remarks.append(tr(FIRST_DAYS[period]))
    counts.name = layout.name
    counts.attrs = {"period": period, "cumulative": bool(cumulative)}
    _tell(counts, notes)
    return counts


def _check_options(where: Any, cumulative: Any, dayfirst: Any, year: Any, decimal: Any) -> None:
    if where is not None and not isinstance(where, Mapping):
        raise ModelError("where= takes a heading and a value, as in where={'District': 'North'}.")
    for option, value in (("cumulative", cumulative), ("dayfirst", dayfirst)):
        if value not in (True, False, None):
            raise ModelError(
                "{option}= takes True or False, and not {value}.", option=option, value=repr(value)
            )
    if year is not None and not (isinstance(year, Integral) and int(year) in YEARS):
        raise ModelError("year= takes a year such as 2024, and not {year}.", year=repr(year))
    if decimal not in (".", ",", None):
        raise ModelError("decimal= takes '.' or ',', and not {decimal}.", decimal=repr(decimal))


def _only_table(
    sheets: list[Sheet], sheet: object, column: object, date: object, notes: Notes
) -> tuple[Table, Layout]:
    """Return the table of the sheet that is named, or of the only one that can be meant."""
    names = [each.name for each in sheets]
    if sheet is not None and names != [""]:
        alike = matching(sheet, names)
        if not alike:
            raise not_found(NO_SHEET, sheet, names)
        sheets = [sheets[names.index(alike[0])]]
    elif len(sheets) > 1:
        sheets = [each for each in sheets if _may_be_meant(each, column)]
        if len(sheets) != 1:
            names = [each.name for each in sheets] or names
            raise ModelError(
                "it has the sheets {names}. Pick one, as in sheet={first}.",
                names=listed(names),
                first=quoted(names[0]),
            )
    if len(names) > 1:
        notes.remarks.append(tr("the sheet {name}", name=quoted(sheets[0].name)))
    table = find_table(sheets[0])
    return table, find_layout(table, column, date)


def _may_be_meant(sheet: Sheet, column: object) -> bool:
    try:
        table = find_table(sheet)
        if column is not None:
            table.column(column)
    except ModelError:
        return False
    return True


def _chosen_entries(
    table: Table, layout: Layout, where: Mapping[str, Any], dayfirst: bool | None, notes: Notes
) -> list[Entry]:
    """Return the entries that `where` picks. How dates are written is judged from all the rows."""
    rows = records(table, layout, notes.doubts)
    examples = {tuple(row.at(each.at) for each in layout.dates): row for row in rows}
    spelling = dates.find_spelling(entries(list(examples.values()), table, layout), dayfirst)

    sources = [quoted(table.name(each.at)) for each in layout.dates]
    sources += [tr("the headings")] * layout.is_wide
    notes.remarks.append(tr("dates from {sources}", sources=joined(" ", sources, word=tr("and"))))
    if spelling.dayfirst is not None:
        notes.remarks.append(
            tr("day before month") if spelling.dayfirst else tr("month before day")
        )
    if spelling.is_swapped:
        notes.remarks.append(tr("swapped days and months put back"))
    for heading, value in where.items():
        notes.remarks.append(tr("{text} is {value}", text=quoted(heading), value=repr(value)))

    rows = pick(rows, table, {table.name(at): cell for at, cell in layout.picked.items()})
    rows = pick(rows, table, where)
    if not rows:
        raise ModelError("no row is left with a whole date and the values in where=.")
    chosen = [spelling.settled(entry) for entry in entries(rows, table, layout)]

    counts_days = any(each.role == "day" for each in layout.dates)  # as "day 3" of an outbreak does
    if not counts_days and (month := dates.month_of_the_title(chosen, " ".join(table.title))):
        notes.remarks.append(tr("the month from the title"))
        return [replace(entry, parts=entry.parts | {"month": month}) for entry in chosen]
    return chosen


def _groups(
    chosen: list[Entry], table: Table, layout: Layout, add_up: object, notes: Notes
) -> dict[str, list[Entry]]:
    """Return the entries of each series that is to be added up. Without `add_up` there is one."""
    if add_up is True:
        notes.remarks.append(tr("the sum of each date's rows"))
        wanted = [each for each in chosen if not series.is_a_total(each, layout.labels)]
        groups = {"": wanted} if wanted else {}
    else:
        headings = list(add_up) if isinstance(add_up, list | tuple) else [add_up] * bool(add_up)
        added = [table.column(heading) for heading in headings]
        groups = series.groups(chosen, added)
        for group in groups.values():
            series.refuse_mixed(group, table, layout.labels, added)
        if added:
            names = listed(map(table.name, added))
            notes.remarks.append(
                tr("the sum over {count} of {names}", count=len(groups), names=names)
            )
    if not groups:
        raise ModelError("the chosen rows are totals already. Leave add_up= out.")
    return groups


def _values(chosen: list[Entry], decimal: str | None, notes: Notes) -> dict[str, float]:
    """Return the number that each different cell stands for, if it has one."""
    lines = {entry.text: entry.row.line for entry in reversed(chosen)}
    texts = list(dict.fromkeys(entry.text for entry in chosen))
    mark = numbers.decimal_mark(texts, decimal)
    values = {}
    for text in texts:
        with prefix_errors(tr("line {line}", line=lines[text])):
            if (count := numbers.as_count(text, mark)) is not None:
                values[text] = count
    if not values:
        raise ModelError(
            "there is no count in the chosen cells, only {cells}.", cells=listed(texts)
        )

    if words := [text for text in texts if text not in values and not numbers.is_no_report(text)]:
        notes.doubts.append(
            tr("cells with {words} are taken to have no count.", words=listed(words))
        )
    if doubtful := next(filter(numbers.has_thousands, texts), None):
        notes.remarks.append(tr("{text} is {value:g}", text=doubtful, value=values[doubtful]))
    broken = [text for text, count in values.items() if not count.is_integer()]
    if broken and decimal is None:
        notes.doubts.append(
            tr(
                "{cell} on line {line} is no whole number. The column may hold rates, or a "
                "spreadsheet may have taken 1.250 for 1.25. If it is right, pass decimal={mark}.",
                cell=quoted(broken[0]),
                line=lines[broken[0]],
                mark=repr(mark),
            )
        )
    return values


def _with_years(group: list[Entry], year: int | None, title: str, notes: Notes) -> list[Entry]:
    given = set.intersection(*(set(entry.parts) for entry in group))
    if given == {"day"}:  # The days are only numbered.
        return group
    if "day" in given and "month" not in given:
        raise ModelError("its days have no month. Add a column of months, or write whole dates.")
    if "year" not in given:
        notes.remarks += [tr("the year from the title")] * (year is None)
        return dates.with_years(group, year, title)
    if year is not None:
        raise ModelError(
            "its dates have a year. Leave year= out, and take counts.loc['{year}'].", year=year
        )
    return group


def _by_date(
    group: list[Entry], values: dict[str, float], cumulative: bool, add_all: bool, notes: Notes
) -> pd.Series:
    unreported = {entry.date for entry in group if entry.text not in values}
    reported = [entry for entry in group if entry.text in values]
    if add_all:  # A sum that lacks one of its rows is no count.
        reported = [entry for entry in reported if entry.date not in unreported]
        if not reported:
            raise ModelError("no date has a count in every row. List the rows to add in where=.")
    notes.unreported |= unreported - {entry.date for entry in reported}

    days: Sequence[Hashable] = []
    if set(group[0].parts) == {"day"}:
        days = [entry.parts["day"] for entry in reported]
    elif reported:
        days, remark = dates.days_of(reported)
        notes.remarks += [tr(remark)] * bool(remark)
    if add_all:
        return series.sums(days, reported, values, notes.doubts)
    return series.one_for_each(days, reported, values, cumulative, notes.doubts)


def _finished(counts: pd.Series, cumulative: bool, notes: Notes) -> pd.Series:
    if notes.unreported:
        notes.remarks.append(tr("{count} without a count left out", count=len(notes.unreported)))
    if cumulative:
        counts = series.rises(counts, notes.doubts)
        notes.remarks.append(tr("each is the rise of a running total"))
    elif (counts < 0).any():
        negative = series.written(list(counts.index[counts < 0]))
        notes.doubts.append(
            tr("the count is negative on {dates}. It may be a correction.", dates=negative)
        )
    elif series.look_like_totals(counts.to_numpy()):
        notes.remarks.append(tr(NEVER_FALL if counts.is_monotonic_increasing else HARDLY_FALL))

    days = list(counts.index)
    is_dated = isinstance(days[0], pd.Timestamp)
    counts.index = pd.DatetimeIndex(days, name="date") if is_dated else pd.Index(days, name="day")
    series.check_for_a_stray(counts.index, notes.doubts)
    return counts.astype("int64") if (counts % 1 == 0).all() else counts


def _tell(counts: pd.Series, notes: Notes) -> None:
    first, last = (series.written([day]) for day in counts.index[[0, -1]])
    many = tr("1 count") if len(counts) == 1 else tr("{count} counts", count=len(counts))
    words = READ if counts.name == "count" else READ_COLUMN
    read = tr(words, counts=many, name=quoted(counts.name), first=first, last=last)
    print("; ".join([read, *dict.fromkeys(notes.remarks)]) + ".")

    for doubt in dict.fromkeys(notes.doubts):
        warnings.warn(doubt, stacklevel=3)
