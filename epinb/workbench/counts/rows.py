"""Which rows of a table's body are records.

Totals and notes are passed over. Any other row that has a count is used, refused or reported.
"""

import difflib
from itertools import pairwise

from epinb.errors import ModelError
from epinb.language import Message, joined, tr
from epinb.workbench.cells import Row
from epinb.workbench.counts.layout import DateColumn, Layout
from epinb.workbench.counts.numbers import digits, is_value, is_whole
from epinb.workbench.counts.spelling import MONTHS, parts_of, role_of, shape
from epinb.workbench.counts.table import Table, dates_across
from epinb.workbench.counts.words import is_total, listed, plain, quoted


def records(table: Table, layout: Layout, doubts: list[Message]) -> list[Row]:
    """Return the rows of the body that have a date, with merged cells filled in."""
    _check_headings(table, layout, doubts)
    header = [row.cells for row in table.header]  # A printed report repeats it on each page.
    rows = _filled_down([row for row in table.body if row.cells not in header], layout)
    rows = _first_table(rows, table, layout, doubts)

    found, unread = [], []
    for row in rows:
        if _is_record(row, layout):
            found.append(row)
        elif _has_count(row, layout):
            unread.append(row)
    if unread:
        _account_for(unread, layout, doubts, bool(found) and unread[0].line > found[-1].line)
    _check_lengths(table, found, doubts)
    return found


def _first_table(rows: list[Row], table: Table, layout: Layout, doubts: list[Message]) -> list[Row]:
    for at, row in enumerate(rows):
        if _starts_a_table(row, rows[at + 1 : at + 3], table, layout):
            doubts.append(
                tr(
                    "another table starts on line {line}, and is not read. To read it, save it as "
                    "a file of its own.",
                    line=row.line,
                )
            )
            return rows[:at]
    return rows


def _has_date(row: Row, column: DateColumn) -> bool:
    parts = parts_of(row.at(column.at), column.role)
    return shape(parts) == column.shape or ("number" in parts and column.shape == {"month", "day"})


def _is_record(row: Row, layout: Layout) -> bool:
    if layout.dates:
        return all(_has_date(row, column) for column in layout.dates)
    return len(row.filled) > 1 and any(is_value(row.at(at)) for at in layout.counts)


def _starts_a_table(row: Row, below: list[Row], table: Table, layout: Layout) -> bool:
    """Return whether a row has headings where the others have counts."""
    cells = [row.at(at) for at in layout.counts if row.at(at)]
    if not layout.is_wide:
        if not cells or is_value(cells[0]) or _is_record(row, layout):
            return False
        is_headed = all(role_of(row.at(column.at)) for column in layout.dates)
        return is_headed or cells[0] in table.levels[min(layout.counts)]
    is_dated = bool(layout.dates) and _is_record(row, layout)
    if is_dated or len(cells) < 2 or not all(map(parts_of, cells)):
        return False
    years = [int(cell) for cell in cells if is_whole(cell)]
    in_step = all(abs(one - other) == 1 for one, other in pairwise(years))
    return in_step and bool(dates_across(row, below))


def _has_count(row: Row, layout: Layout) -> bool:
    """Return whether a row has a count that is no total."""
    names = [*row.cells[: min(layout.counts)], *(row.at(column.at) for column in layout.dates)]
    return any(digits(row.at(at)) for at in layout.counts) and not any(map(is_total, names))


def _account_for(rows: list[Row], layout: Layout, doubts: list[Message], is_below: bool) -> None:
    """Refuse rows with a count and no date, or report them if they stand below the table."""
    row = rows[0]
    unread = next((row.at(each.at) for each in layout.dates if not _has_date(row, each)), "")
    cause = (
        tr("{cell} is no date like the others", cell=quoted(unread))
        if unread
        else tr("it has no date")
    )
    if not is_below:
        raise ModelError(
            "line {line} has a count, but {cause}. Correct it, or delete the row.",
            line=row.line,
            cause=cause,
        )
    said = [tr("line {line} is left out, since {cause}.", line=row.line, cause=cause)]
    if len(rows) > 1:
        said.append(tr("So are {count} more below it.", count=len(rows) - 1))
    doubts.append(joined(" ", said))


def _check_headings(table: Table, layout: Layout, doubts: list[Message]) -> None:
    """Refuse a header that may be a record, and report a heading that may be a mistyped date."""
    for row in table.header if not layout.is_wide else ():
        if _is_record(row, layout) and _has_count(row, layout):
            raise ModelError(
                "line {line} may be a header or a count. Give each column a heading in words.",
                line=row.line,
            )

    first, last = min(layout.counts), max(layout.counts)
    if not layout.is_wide or not parts_of(table.levels[first][-1], "date"):
        return
    unread = []
    for at in range(max(first - 1, 0), min(last + 2, len(table.levels))):
        if at in layout.counts or at in layout.labels or not table.levels[at]:
            continue
        heading = table.levels[at][-1]
        own = shape(parts_of(heading))
        is_sum = own == {"year"} or any(map(is_total, table.levels[at]))
        is_among = first < at < last and own != shape(layout.counts[first]) and not is_sum
        if is_among or (not own and difflib.get_close_matches(plain(heading), MONTHS, cutoff=0.8)):
            unread.append(heading)
    if unread:
        doubts.append(
            tr(
                "the counts under {headings} are left out, since that is no date.",
                headings=listed(unread),
            )
        )


def _filled_down(rows: list[Row], layout: Layout) -> list[Row]:
    """Repeat a year, a date or a district that is written once for several rows."""
    dated = [column.at for column in layout.dates]
    if not dated:
        return rows
    outer = [at for at in layout.labels if at < dated[-1] and _looks_merged(rows, at)]
    inner = [at for at in layout.labels[:3] if at > dated[-1] and _repeats(rows, at)][:1]
    keys = sorted([*outer, *dated, *inner])

    filled = []
    before = Row(0, [])
    for row in rows:
        written = [at for at in keys if row.at(at)]
        blanks = {at for at in keys if written and at < written[-1] and at not in written}
        if blanks and len(row.filled) > 1 and not any(is_total(row.at(at)) for at in written):
            # A blank district beside the date of the row before is meant, as that of a nation.
            is_new = any(row.at(at) != before.at(at) for at in written if at not in outer)
            cells = [before.at(at) if at in blanks else cell for at, cell in enumerate(row.cells)]
            row = Row(row.line, cells) if is_new else row
        if _is_record(row, layout):
            before = row
        filled.append(row)
    return filled


def _looks_merged(rows: list[Row], at: int) -> bool:
    cells = [row.at(at) for row in rows]
    return bool(cells and cells[0]) and not any(
        one and one == other for one, other in pairwise(cells)
    )


def _repeats(rows: list[Row], at: int) -> bool:
    cells = [row.at(at) for row in rows if row.at(at)]
    return 1 < len(set(cells)) <= len(cells) / 2


def _check_lengths(table: Table, rows: list[Row], doubts: list[Message]) -> None:
    """Refuse a row that a stray separator has split, as in 1,250 without quotes."""
    width = len(table.levels)
    longer = [row for row in rows if any(row.cells[width:])]
    if not longer:
        return
    # A remark after the last column does no harm. A number that was pushed along does.
    ends_in_number = any(digits(row.at(width - 1)) for row in rows if not any(row.cells[width:]))
    beyond = width if ends_in_number or len(longer) == len(rows) else width - 1
    split = next((row for row in longer if any(map(digits, row.cells[beyond:]))), None)
    if split is None:
        return

    length = split.filled[-1] + 1
    cause = tr(
        "line {line} has {length} cells, but the header has {width}.",
        line=split.line,
        length=length,
        width=width,
    )
    if length > width + 1 and len({len(row.cells) for row in rows}) == 1:
        doubts.append(
            tr("{cause} The headings are taken to be those of the first cells.", cause=cause)
        )
    else:
        raise ModelError(
            '{cause} Put quotes around a cell that has the separator in it, as in "1,250", or add '
            "the missing heading.",
            cause=cause,
        )
