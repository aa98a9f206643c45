"""Where a sheet's title ends, and its header and its body begin.

The body starts at the first row that has a count and a date, in the row itself or in a heading
above it. The header is the row before, and as many more as it takes to give each column a heading
of its own.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

from epinb.errors import ModelError
from epinb.language import joined, tr
from epinb.workbench.cells import Row, Sheet, letter
from epinb.workbench.counts.numbers import digits, is_value, is_whole
from epinb.workbench.counts.spelling import (
    SERIAL_DAYS,
    Parts,
    dated_heading,
    parts_of,
    role_of,
    shape,
)
from epinb.workbench.counts.words import NO_COLUMN, matching, not_found, quoted

Roles: TypeAlias = dict[int, str]  # the part of a date that each column's heading names

MAX_TITLE = 200  # rows before the body
MAX_HEADER = 4  # rows
NEAR_YEARS = 5  # Neighbouring years in a table are no further apart. Counts near 2000 mostly are.
SHORTEST_RUN = 4  # 1, 2, 3 may well be counts.


@dataclass(frozen=True)
class Table:
    """A sheet, taken apart. A column's `levels` are its headings, from the top down."""

    title: list[str]
    header: list[Row]
    levels: list[tuple[str, ...]]
    body: list[Row]

    def name(self, column: int) -> str:
        """Return a column's heading, or its letter if the heading is missing or not its own."""
        levels = self.levels[column]
        return " ".join(levels) if levels and self._uses[levels] == 1 else letter(column)

    def column(self, heading: object) -> int:
        """Return the column with this heading, in full or at one level, or with this letter."""
        columns = range(len(self.levels))
        full = [" ".join(levels) for levels in self.levels]
        for names in ([(each,) for each in full], self.levels, [(letter(at),) for at in columns]):
            alike = set(matching(heading, (name for each in names for name in each)))
            found = [at for at in columns if alike.intersection(names[at])]
            if len(found) == 1:
                return found[0]
            if found:
                choices = joined(" ", [quoted(self.name(at)) for at in found[:6]], word=tr("or"))
                raise ModelError(
                    "several columns are headed {heading}. Say {choices}.",
                    heading=quoted(heading),
                    choices=choices,
                )
        raise not_found(NO_COLUMN, heading, (full[at] or letter(at) for at in columns))

    @cached_property
    def _uses(self) -> Counter[tuple[str, ...]]:
        return Counter(self.levels)


def find_table(sheet: Sheet) -> Table:
    """Return the table on a sheet."""
    rows = _without_column_numbers(sheet.rows)
    start = _first_record(rows)
    above = rows[:start]
    body = _without_row_names(above, rows[start:])
    header = _header(above, body)
    title = [" ".join(filter(None, row.cells)) for row in above[: len(above) - len(header)]]
    width = max(len(row.cells) for row in header or body)
    return Table([sheet.name, *title], header, _levels(header, width), body)


def dates_across(row: Row, below: list[Row]) -> list[int]:
    """Return the columns that this row heads with dates, if that is what it does."""
    dated = [at for at in row.filled if parts_of(row.cells[at])]
    numbered = [at for at in row.filled if digits(row.cells[at]) and not parts_of(row.cells[at])]
    if numbered:
        return numbered if _is_run([row.cells[at] for at in numbered]) and not dated else []
    if len(dated) < 2:
        named = [at for at in row.filled if dated_heading(row.cells[at])[0]]
        return named if len(named) > 1 and not dated else []

    dates = [parts_of(row.cells[at]) for at in dated]
    runs_across = any(_are_neighbours(list(pair)) for pair in pairwise(dates[:3]))
    # Under a heading such as 2019, counts can look like years too. Only the first is tested.
    tested = [at for at in dated[:3] if at == dated[0] or not digits(row.cells[at])]
    columns = [[parts_of(each.at(at)) for each in [row, *below] if each.at(at)] for at in tested]
    runs_down = any(len(column) > 1 and _are_neighbours(column) for column in columns)
    return dated if runs_across and not runs_down else []


def _are_neighbours(dates: list[Parts]) -> bool:
    if len({shape(parts) for parts in dates}) > 1:
        return False
    years = [parts["year"] for parts in dates if list(parts) == ["year"]]
    return all(abs(one - other) <= NEAR_YEARS for one, other in pairwise(years))


def _is_run(cells: list[str]) -> bool:
    """Return whether these are the numbers of weeks or months, or a spreadsheet's for days."""
    days = [int(cell) for cell in cells if is_whole(cell) and int(cell) in SERIAL_DAYS]
    steps = {after - before for before, after in pairwise(days)}
    if len(days) == len(cells) > 2 and (steps in ({1}, {7}) or steps <= {28, 29, 30, 31}):
        return True
    return len(cells) >= SHORTEST_RUN and _counts_up(cells)


def _counts_up(cells: list[str]) -> bool:
    return [cell.lstrip("0") for cell in cells] == [str(at + 1) for at in range(len(cells))]


def _first_record(rows: list[Row]) -> int:
    across: list[int] = []
    roles: Roles = {}
    for at, row in enumerate(rows[:MAX_TITLE]):
        values = [each for each in row.filled if is_value(row.cells[each])]
        if len(row.filled) == 1 and not (across and values and row.filled[0] in across):
            continue
        headed = dates_across(row, rows[at + 1 : at + 3])
        if headed and not _is_under_headings(row, rows[:at], across):
            across = headed
        elif across and set(values) - set(range(across[0])):
            while not any(rows[at - 1].cells[across[0] :]):
                at -= 1  # a place that never reported
            return at
        elif columns := _date_and_counts(row, roles):
            while at and _is_like(rows[at - 1], row, *columns, roles):
                at -= 1  # a date without a report, or a count whose date is mistyped
            return at
        else:
            roles |= {each: role for each in row.filled if (role := role_of(row.cells[each]))}

    raise ModelError(
        "no row has both a date and a count. The first is {row}. Dates may be like 2024-01-31 or "
        "31 Januari 2024, or numbers under headings such as Year and Week. A list of patients "
        "must first be counted by date.",
        row=quoted(" | ".join(rows[0].cells)),
    )


def _is_under_headings(row: Row, above: list[Row], across: list[int]) -> bool:
    """Tell counts such as 1, 2, 3, 4 or 2019, 2020 from headings: they have headings above them."""
    numbers = [at for at in row.filled if digits(row.cells[at])]
    if not numbers or not above:
        return False
    if across:
        numbers = [at for at in numbers if at >= across[0]]
    headings = [above[-1].at(at) for at in numbers]
    is_merged = any(one == other for one, other in pairwise(headings))
    return len(headings) > 1 and all(headings) and not is_merged


def _date_and_counts(row: Row, roles: Roles) -> tuple[int, list[int]] | None:
    """Return the column of a row's date and those of its numbers, if it has both."""
    dated = [at for at in row.filled if parts_of(row.cells[at], roles.get(at))]
    if not dated:
        return None
    date = min(dated, key=lambda at: digits(row.cells[at]) is not None)
    counts = [at for at in row.filled if at != date and digits(row.cells[at])]
    return (date, counts) if counts else None


def _is_like(row: Row, record: Row, date: int, counts: list[int], roles: Roles) -> bool:
    own, other = (parts_of(each.at(date), roles.get(date)) for each in (row, record))
    if own and shape(own) == shape(other):
        return True
    cells = [row.at(at) for at in counts]
    return not role_of(row.at(date)) and any(digits(cell) and not parts_of(cell) for cell in cells)


def _without_column_numbers(rows: list[Row]) -> list[Row]:
    """Drop (1), (2), (3), which stands under the header of an official table."""
    left = min((row.filled[0] for row in rows[:MAX_TITLE] if len(row.filled) > 1), default=0)
    for at, (row, below) in enumerate(pairwise(rows[:MAX_TITLE])):
        cells = [row.cells[each] for each in row.filled]
        if row.filled[0] > left or len(cells) < 2:
            continue
        if _counts_up([cell.strip("()[]-") for cell in cells]):
            # Week 1 may have had 2 cases. Then the next row goes on with a later week.
            under = below.at(left)
            goes_on = under.isdigit() and under != "1" and not parts_of(under)
            follows_header = at > 0 and not is_value(rows[at - 1].at(left))
            if not cells[0].isdigit() or (follows_header and not goes_on):
                return rows[:at] + rows[at + 1 :]
    return rows


def _without_row_names(above: list[Row], body: list[Row]) -> list[Row]:
    """Drop the row numbers that R writes without a heading, and so without a separator."""
    if not above or any(len(row.cells) != len(above[-1].cells) + 1 for row in body):
        return body
    if not _counts_up([row.cells[0] for row in body]) or not parts_of(body[0].cells[1]):
        return body
    return [Row(line, cells[1:]) for line, cells in body]


def _header(above: list[Row], body: list[Row]) -> list[Row]:
    records = [row.filled for row in body[:MAX_TITLE] if len(row.filled) > 1]
    used = sorted({at for filled in records for at in filled}) or body[0].filled
    header = above[-1:]
    for row in reversed(above[-MAX_HEADER:-1]):
        if not _belongs(row, header, used):
            break
        header.insert(0, row)
    is_title = len(header) == 1 and header[0].filled[-1] <= used[0]
    return [] if is_title else header


def _belongs(row: Row, header: list[Row], used: list[int]) -> bool:
    """Return whether the row above a header is a part of it."""
    if row.line + 1 < header[0].line:
        return False
    levels = _levels(header, used[-1] + 1)
    if row.filled[-1] <= used[0]:  # A title stands there too.
        return not levels[used[0]] and len(header) > 1
    headings = [levels[at] for at in used]
    is_incomplete = not all(headings) or len(set(headings)) < len(headings)
    is_about_dates = any(parts_of(cell) or role_of(cell) for cell in row.cells[used[0] + 1 :])
    return is_incomplete or (is_about_dates and bool(dates_across(header[0], [])))


def _levels(header: list[Row], width: int) -> list[tuple[str, ...]]:
    """Return each column's headings. A merged cell is saved in the first of its columns only."""
    grid = [[row.at(at) for at in range(width)] for row in header]
    for level, cells in enumerate(grid[:-1]):
        has_lower = [any(each[at] for each in grid[level + 1 :]) for at in range(width)]
        for at in range(1, width):
            same_group = all(each[at] == each[at - 1] for each in grid[:level])
            if not cells[at] and same_group and has_lower[at] and has_lower[at - 1]:
                cells[at] = cells[at - 1]
    return [tuple(dict.fromkeys(filter(None, (each[at] for each in grid)))) for at in range(width)]
