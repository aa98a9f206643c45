"""Tables as an Excel workbook, in which text stays text, whatever it starts with."""

import io
import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from epinb.workbench.cells import letter

Cell = str | float | None

MOST_CHARACTERS = 4000  # in a cell
LONGEST_NAME = 31  # characters, of a sheet: Excel's limit
LINE = 14  # points
TALLEST = 409  # points: Excel's limit
TEXT = "@"  # the format under which a spreadsheet keeps zeros, and makes no date of 1.5

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]")
_NOT_IN_A_NAME = re.compile(r"[][\\/*?:]")  # of a sheet. A translation may have them.
_GREY, _YELLOW = (PatternFill("solid", fgColor=colour) for colour in ("E4E8EC", "FFF4C2"))
_RULED = Border(*[Side(style="thin", color="C8CCD0")] * 4)


@dataclass(frozen=True)
class Table:
    name: str
    headings: Sequence[str]
    widths: Sequence[int]  # in characters
    rows: Sequence[Sequence[Cell]]
    above: Sequence[str] = ()  # lines of explanation
    to_fill: range = range(0)  # the columns that someone is to type in
    stand_out: tuple[str, ...] = ()  # the texts that get a colour


def written(tables: Sequence[Table]) -> bytes:
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = None
    for table in tables:
        _fill(book.create_sheet(_NOT_IN_A_NAME.sub(" ", table.name)[:LONGEST_NAME]), table)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def clean(text: str) -> str:
    """Return text without the characters that a workbook cannot hold or a terminal would obey."""
    return _CONTROLS.sub("\N{REPLACEMENT CHARACTER}", text[:MOST_CHARACTERS].rstrip())


def width_for(heading: str) -> int:
    """Return a narrow width in which no word of a heading is broken."""
    return max(7, *(len(word) + 3 for word in heading.split()))


def _fill(sheet: Any, table: Table) -> None:
    for column, width in enumerate(table.widths):
        sheet.column_dimensions[letter(column)].width = width
        if table.to_fill:
            sheet.column_dimensions[letter(column)].number_format = TEXT

    spanned = min(len(table.widths), 8)
    for line, text in enumerate(table.above, start=1):
        _put(sheet.cell(line, 1), text)
        sheet.merge_cells(f"A{line}:{letter(spanned - 1)}{line}")
        sheet.row_dimensions[line].height = _height([text], [sum(table.widths[:spanned])])

    first = len(table.above) + 1
    for line, row in enumerate([table.headings, *table.rows], start=first):
        sheet.row_dimensions[line].height = _height(row, table.widths)
        for column, value in enumerate(row):
            cell = sheet.cell(line, column + 1)
            _put(cell, value)
            cell.border = _RULED
            if line == first:
                cell.font, cell.fill = Font(name="Calibri", size=11, bold=True), _GREY
            elif column in table.to_fill or value in table.stand_out:
                cell.fill = _YELLOW

    sheet.freeze_panes = f"A{first + 1}"
    sheet.print_title_rows = f"{first}:{first}"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def _put(cell: Any, value: Cell) -> None:
    cell.alignment = Alignment(horizontal="left", vertical="top", wrap_text=True)
    if not isinstance(value, str):
        cell.value = value
        return
    cell.number_format = TEXT
    if value:
        cell.value = clean(value)
        cell.data_type = "s"  # openpyxl would take "=1+1" for a formula.
        cell.quotePrefix = value.startswith(("=", "+", "-", "@"))  # And so would Excel, on editing.


def _height(row: Sequence[Cell], widths: Sequence[int]) -> int:
    """Excel does not fit a row that a program wrote, so its lines are estimated."""

    def lines(text: str, width: int) -> int:
        return sum(len(textwrap.wrap(line, width - 1)) or 1 for line in text.split("\n"))

    pairs = zip(row, widths, strict=True)
    most = max(lines(clean(str(cell or "")), width) for cell, width in pairs)
    return min(TALLEST, LINE * most + 3)
