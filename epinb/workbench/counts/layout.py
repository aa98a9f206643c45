"""Which columns of a table hold the dates, which the counts, and which say whose they are.

A date may come from the row, from the column's heading, or in part from each, as in a table of
months by years.
"""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from epinb.errors import ModelError
from epinb.workbench.counts.numbers import digits, is_no_report, is_value, is_whole
from epinb.workbench.counts.spelling import (
    SERIAL_DAYS,
    Parts,
    clock_of,
    dated_heading,
    is_weekday,
    months_in,
    parts_of,
    role_of,
    shape,
)
from epinb.workbench.counts.table import Table
from epinb.workbench.counts.words import (
    NO_COLUMN,
    is_total,
    listed,
    matching,
    not_found,
    plain,
    quoted,
)

SAMPLE = 300  # different cells, by which a column is judged
WEEKS_IN_A_YEAR = (52, 53)
DAYS_IN_A_MONTH = (28, 29, 30, 31)

# Headings: of codes, of cases, and of other numbers that count nobody.
_CODE = re.compile(r"\b(kode|kd|code|id|fid|uid|objectid|fips|iso\d?)\b")
_CASES = re.compile(r"kasus|case|positif|penderita|confirmed")
_NO_COUNT = re.compile(r"no|nomor|no urut|nr|num|index|unnamed \d+|lat|latitude|long?|longitude")


@dataclass(frozen=True)
class DateColumn:
    """A column that gives the same parts of a date in most rows."""

    at: int
    role: str | None
    shape: frozenset[str]
    variety: int  # how many different dates it has


@dataclass(frozen=True)
class Layout:
    """How to read a table. `counts` has the parts of a date that each count's heading gives."""

    name: str
    dates: list[DateColumn]
    counts: dict[int, Parts]
    labels: list[int]
    picked: dict[int, str]  # the row that `column` named, in a table that lies on its side

    @property
    def is_wide(self) -> bool:
        return any(self.counts.values())


def find_layout(table: Table, column: object, date: object) -> Layout:
    """Return the layout, given the headings of the counts and the dates, or None for either."""
    records = [row for row in table.body if len(row.cells) - row.cells.count("") > 1]
    samples = [
        list(islice(dict.fromkeys(filter(None, (row.at(at) for row in records))), SAMPLE))
        for at in range(len(table.levels))
    ]
    numeric = {at for at, cells in enumerate(samples) if _is_numeric(cells)}
    across = _dates_across(table)
    bare = {at for at, (_, name) in across.items() if not name}
    down = _date_columns(table, samples, skip=bare if len(bare) > 1 else set())

    headed = frozenset().union(*(shape(parts) for parts, _ in across.values()))
    others = (table.name(at) for at in numeric if at not in across)
    is_down = date is not None or bool(down and column is not None and matching(column, others))
    if across and not is_down and (len(bare) > 1 or not any(each.shape & headed for each in down)):
        dates = _combined(table, [each for each in down if each.at not in across], headed)
        labels = _labels(table, samples, numeric, {*across, *(each.at for each in dates)})
        return _wide(table, column, across, dates, labels)

    chosen = None if column is None else table.column(column)
    dates = _dates_down(table, samples, [each for each in down if each.at != chosen], date)
    if chosen is None:
        chosen = _only_count(table, numeric - {each.at for each in [*down, *dates]})
    elif chosen in [each.at for each in dates]:
        raise ModelError(
            "{name} holds the dates. Name the column of the counts.", name=quoted(column)
        )
    labels = _labels(table, samples, numeric, {chosen, *(each.at for each in [*down, *dates])})
    return Layout(table.name(chosen), dates, {chosen: {}}, labels, {})


def _is_numeric(cells: list[str]) -> bool:
    reported = [cell for cell in cells if not is_no_report(cell)]
    numbers = sum(digits(cell.rstrip("%")) is not None for cell in reported)
    return numbers > 0 and 2 * numbers >= len(reported)


def _heading(table: Table, at: int) -> str:
    return plain(" ".join(table.levels[at]))


def _role(levels: tuple[str, ...]) -> str | None:
    return role_of(levels[-1]) if levels else None


def _dates_across(table: Table) -> dict[int, tuple[Parts, str]]:
    """Return the date and the rest of each heading that has one, unless all have the same."""
    numbered = [levels[-1] for levels in table.levels if levels and is_whole(levels[-1])]
    role_of_numbers = _role_of_numbers(table, numbered)
    found = {}
    for at, levels in enumerate(table.levels):
        role = next(filter(None, map(role_of, levels)), None)
        parts: Parts = {}
        rest = []
        for level in levels:
            own, name = dated_heading(level)
            if not own and is_whole(level):
                own, name = parts_of(level, role or role_of_numbers), ""
            parts = parts | own
            rest += [name] * bool(name and not role_of(name))
        if parts:
            found[at] = parts, " ".join(rest)

    shapes = Counter(shape(parts) for parts, _ in found.values())
    usual = max(shapes, key=lambda each: shapes[each], default=None)
    found = {at: each for at, each in found.items() if shape(each[0]) == usual}  # no yearly totals
    return found if len({tuple(parts.items()) for parts, _ in found.values()}) > 1 else {}


def _role_of_numbers(table: Table, numbered: list[str]) -> str | None:
    """Return what the headings 1, 2, 3 stand for, if the title or their number says so."""
    if numbered and int(numbered[0]) in SERIAL_DAYS:
        return "date"
    if len(numbered) in WEEKS_IN_A_YEAR:
        return "week"
    words = plain(" ".join([*table.title, *table.levels[0]])).split()
    roles = {role_of(word.removesuffix("ly").removesuffix("an")) or role_of(word) for word in words}
    if "week" in roles:
        return "week"
    if len(numbered) in DAYS_IN_A_MONTH and len(months_in(" ".join(table.title))) == 1:
        return "date"
    return "month" if len(numbered) == 12 and "month" in roles else None


def _date_columns(table: Table, samples: list[list[str]], skip: set[int]) -> list[DateColumn]:
    found = [_date_column(at, _role(table.levels[at]), cells) for at, cells in enumerate(samples)]
    dated = [each for each in found if each and each.at not in skip]
    # Counts can look like years. Without a heading that says so, only the first column may be.
    first = next((at for at, cells in enumerate(samples) if cells and not _is_index(table, at)), 0)
    sure = [each for each in dated if each.role or each.shape != {"year"}]
    if any("year" in each.shape and each.variety > 1 for each in sure):
        return sure
    return [each for each in dated if each in sure or each.at == first]


def _date_column(at: int, role: str | None, cells: list[str]) -> DateColumn | None:
    cells = [cell for cell in cells if not is_total(cell) and not is_no_report(cell)]
    dates = [parts for parts in (parts_of(cell, role) for cell in cells) if parts]
    if not dates or 2 * len(dates) < len(cells):
        return None
    shapes = Counter(map(shape, dates))
    usual = max(shapes, key=lambda each: (shapes[each], each != {"year"}, len(each)))
    return DateColumn(at, role, usual, len({tuple(parts.items()) for parts in dates}))


def _dates_down(
    table: Table, samples: list[list[str]], down: list[DateColumn], date: object
) -> list[DateColumn]:
    if date is not None:
        at = table.column(date)
        named = _date_column(at, _role(table.levels[at]) or "date", samples[at])
        if named is None:
            raise ModelError(
                "{name} has no dates. It has {cells}.",
                name=quoted(date),
                cells=listed(samples[at][:3]),
            )
        return _combined(
            table, [each for each in down if not each.shape & named.shape], named.shape, named
        )

    dates = _combined(table, down, frozenset())
    if not dates:
        names = listed(table.name(at) for at, cells in enumerate(samples) if cells)
        raise ModelError(
            "none of its columns seems to hold dates. If it lists places for one year, put the "
            "tables of several years under each other, and add a column headed Year. If it does "
            "have dates, pass date= with one of {names}.",
            names=names,
        )
    return dates


def _combined(
    table: Table, columns: list[DateColumn], given: frozenset[str], named: DateColumn | None = None
) -> list[DateColumn]:
    """Return the columns that together say most about the date, beyond what is `given`."""
    chosen = [named] if named else []
    # A column that never changes, such as the day of the download, comes last.
    ranked = sorted(columns, key=lambda each: (each.variety == 1, -len(each.shape), -each.variety))
    has_month = "month" in given.union(*(each.shape for each in columns))
    for each in ranked:
        is_day_number = each.shape == {"day"} and not has_month and len(columns) > 1
        if not each.shape & given and not is_day_number and not given >= {"month", "day", "year"}:
            chosen.append(each)
            given |= each.shape
            _refuse_rivals(table, each, ranked)
    return sorted(chosen, key=lambda each: each.at)


def _refuse_rivals(table: Table, column: DateColumn, others: list[DateColumn]) -> None:
    """Refuse two columns of different dates, such as those of the onset and of the report."""
    for other in others:
        if other is column or other.shape != column.shape or other.variety == 1:
            continue
        if "day" not in column.shape and other.variety < column.variety:
            continue  # quarters beside months
        for row in table.body:
            one, two = (parts_of(row.at(each.at), each.role) for each in (column, other))
            if one and two and sorted(one.values()) != sorted(two.values()):
                first, second = (quoted(table.name(at)) for at in sorted((column.at, other.at)))
                raise ModelError(
                    "both {first} and {second} hold dates. Pass date={first} or date={second}.",
                    first=first,
                    second=second,
                )


def _is_index(table: Table, at: int) -> bool:
    """Return whether a column only numbers the rows, or places them on a map."""
    if table.levels[at]:
        heading = _heading(table, at)
        return bool(_NO_COUNT.fullmatch(heading)) or table.levels[at] == ("#",)
    cells = [row.at(at) for row in table.body[:3]]
    return at == 0 and cells in (["0", "1", "2"][: len(cells)], ["1", "2", "3"][: len(cells)])


def _only_count(table: Table, numeric: set[int]) -> int:
    counts = [
        at
        for at in sorted(numeric)
        if not (
            _is_index(table, at) or _CODE.search(_heading(table, at)) or _role(table.levels[at])
        )
    ]
    if len(counts) == 1:
        return counts[0]
    if not counts:
        names = listed(map(table.name, range(min(len(table.levels), SAMPLE))))
        raise ModelError(
            "none of its columns seems to hold counts. Pass column= with one of {names}.",
            names=names,
        )
    raise _several([table.name(at) for at in counts[:SAMPLE]])


def _several(names: list[str]) -> ModelError:
    likely = sorted(names, key=lambda name: not _CASES.search(plain(name)))
    return ModelError(
        "several columns hold numbers: {names}. Say which has the counts, as in "
        "column={likeliest}.",
        names=listed(likely),
        likeliest=quoted(likely[0]),
    )


def _labels(
    table: Table, samples: list[list[str]], numeric: set[int], taken: set[int]
) -> list[int]:
    """Return the columns that may say whose a count is: those of names first, then of codes."""
    free = [at for at, cells in enumerate(samples) if cells and at not in taken]
    names = [at for at in free if at not in numeric and any(map(_is_name, samples[at]))]
    codes = [at for at in free if _CODE.search(_heading(table, at))]
    row_numbers = [at for at in codes if _heading(table, at) in ("id", "fid", "objectid")]
    return [at for at in names if at not in codes] + [at for at in codes if at not in row_numbers]


def _is_name(cell: str) -> bool:
    is_error = cell.startswith("#")  # of a spreadsheet's formula
    return not (is_error or is_value(cell) or clock_of(cell) or is_weekday(cell))


def _wide(
    table: Table,
    column: object,
    across: dict[int, tuple[Parts, str]],
    dates: list[DateColumn],
    labels: list[int],
) -> Layout:
    names = list(dict.fromkeys(name for _, name in across.values()))
    picked = {}
    if column is not None and (alike := matching(column, names)):
        names = alike
    elif column is not None and matching(column, map(table.name, across)):
        at = table.column(column)  # one year of several
        return Layout(table.name(at), dates, {at: across[at][0]}, labels, {})
    elif column is not None:
        cells = {row.at(at): at for at in reversed(labels) for row in table.body if row.at(at)}
        if not (alike := matching(column, cells)):
            if names == [""]:
                raise ModelError(
                    "its dates run across the columns, and no row is called {name}. Leave column= "
                    "out.",
                    name=quoted(column),
                )
            raise not_found(NO_COLUMN, column, names)
        picked = {cells[alike[0]]: alike[0]}
    if len(names) > 1:
        raise _several(names)

    counts = {at: parts for at, (parts, name) in across.items() if name == names[0]}
    name = names[0] or next(iter(picked.values()), "count")
    return Layout(name, dates, counts, labels, picked)
