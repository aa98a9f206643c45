"""Each count of the chosen rows, still as text, with its row and the parts of its date."""

from bisect import bisect
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from epinb.language import later
from epinb.workbench.cells import Row
from epinb.workbench.counts.layout import Layout
from epinb.workbench.counts.spelling import Parts, clock_of, parts_of, shape, years_in
from epinb.workbench.counts.table import Table
from epinb.workbench.counts.words import matching, not_found, plain, quoted

NO_ROW = later("there is no row whose {heading} is {wanted}.")


@dataclass(frozen=True, slots=True)
class Entry:
    """One cell of counts. `written` is its date as the table has it."""

    row: Row
    written: str
    parts: Parts
    text: str

    @property
    def date(self) -> frozenset[tuple[str, int]]:
        return frozenset(self.parts.items())

    @property
    def clock(self) -> tuple[int, ...]:
        return max(map(clock_of, self.row.cells))


def pick(rows: list[Row], table: Table, where: Mapping[Any, Any]) -> list[Row]:
    """Return the rows that have the given value, or one of the given values, in each column."""
    for heading, wanted in where.items():
        at = table.column(heading)
        cells = list(dict.fromkeys(row.at(at) for row in rows))
        chosen: set[str] = set()
        for value in wanted if isinstance(wanted, list | tuple | set | range) else [wanted]:
            alike = _cells_like(value, cells)
            if not alike:
                raise not_found(NO_ROW, value, cells, heading=quoted(heading))
            chosen.update(alike)
        rows = [row for row in rows if row.at(at) in chosen]
    return rows


def entries(rows: list[Row], table: Table, layout: Layout) -> Iterator[Entry]:
    """Yield the counts of these rows, in the table's order."""
    years = _years_of_sections(table, layout)
    for row in rows:
        parts: Parts = {}
        for each in layout.dates:
            parts |= parts_of(row.at(each.at), each.role)
        if section := bisect(years, (row.line, 0)):
            parts["year"] = years[section - 1][1]
        written = [row.at(each.at) for each in layout.dates]
        for at, headed in layout.counts.items():
            heading = table.levels[at] if headed else ()
            yield Entry(row, " ".join([*written, *heading]), parts | headed, row.at(at))


def _cells_like(value: object, cells: list[str]) -> list[str]:
    if isinstance(value, Real):  # 1 is also 01 and 1.0
        numbers = [cell for cell in cells if cell.isascii() and cell.replace(".", "", 1).isdigit()]
        return [cell for cell in numbers if float(cell) == value] or matching(value, cells)
    key = plain(value or "")  # One district is often typed in several ways.
    return [cell for cell in cells if (plain(cell) == key if key else cell == str(value or ""))]


def _years_of_sections(table: Table, layout: Layout) -> list[tuple[int, int]]:
    """Return the line and the year of each row like "Tahun 2024", if the dates have no year."""
    shapes = [*(column.shape for column in layout.dates), *map(shape, layout.counts.values())]
    if any("year" in each for each in shapes):
        return []
    alone = [(row.line, row.cells[row.filled[0]]) for row in table.body if len(row.filled) == 1]
    last = max((row.line for row in table.body if len(row.filled) > 1), default=0)
    found = [(line, years_in(text)) for line, text in alone if line < last]
    sections = [(line, min(years)) for line, years in found if len(years) == 1]
    above = years_in(" ".join(table.title))
    return [(0, min(above)), *sections] if sections and len(above) == 1 else sections
