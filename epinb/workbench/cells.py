"""The cells of a CSV file or a workbook, as text. Nothing here knows what they mean.

A file's kind is told from its first bytes, since its name often lies. Cells stay text, so that
``007`` keeps its zeros and ``1.250`` can be judged beside the rest of its column. That, and rows of
unequal length above a header, are why `pandas.read_csv` is not used.
"""

import csv
import io
import os
import re
import sys
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeAlias

from epinb.errors import ModelError
from epinb.language import later, tr
from epinb.ledger.text import decode

File: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

MAX_BYTES = 200_000_000  # of a file, or of a workbook once it is unpacked
MAX_CELLS = 50_000_000  # of the rectangle that holds a sheet
MAX_COLUMNS = 16_384  # as in Excel
SEPARATORS = "\t;|,"  # In a tie the comma loses, since it also stands in numbers and titles.
SAMPLE_ROWS = 200  # that decide on the separator

_XLSX, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AGAIN = later("Open it in a spreadsheet program, and save it as .xlsx or CSV.")
_TOO_LARGE = later("Save the rows and columns that you need as a file of their own.")
_ONE_VALUE = re.compile(r"[^\t;|,]+|[\d.,]+")
_MARKUP = re.compile(r'\s*+(<(!doctype|\?xml|html|head|meta|style|div|table)|[\[\s]*\{\s*")', re.I)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u00ad"))


class Row(NamedTuple):
    """A row that is not blank, with the line on which the reader finds it."""

    line: int
    cells: list[str]

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell]


@dataclass(frozen=True)
class Sheet:
    """A sheet of a workbook, or the whole of a CSV file, whose `name` is empty."""

    name: str
    rows: list[Row]


def read_sheets(file: File, *, padded: bool = False) -> list[Sheet]:
    r"""Return the sheets that are neither empty nor hidden.

    A workbook's dates come as ``2024-01-31``, with the time if they have one, and its formulas as
    the values that were saved with them. With `padded`, which is slower, a whole number that a
    format such as ``00000`` shows with leading zeros has them.

    Examples
    --------
    >>> read_sheets(io.StringIO("Class 3A, 2025\n\nNo;Number\n1;007\n"))[0].rows[1:]
    [Row(line=3, cells=['No', 'Number']), Row(line=4, cells=['1', '007'])]
    """
    data = _contents(file)
    if data.startswith((_XLSX, _XLS)):
        sheets = _workbook(data, padded)
    elif data.startswith(b"%PDF"):
        raise ModelError("it is a PDF. Copy its table into a spreadsheet, and save that.")
    else:
        sheets = [Sheet("", _rows(_records(decode(data))))]

    if not any(sheet.rows for sheet in sheets):
        raise ModelError("it is empty.")
    return [sheet for sheet in sheets if sheet.rows]


def letter(column: int) -> str:
    """Return a column's name in a spreadsheet: A for 0, and AA for 26."""
    rounds, place = divmod(column, 26)
    return (letter(rounds - 1) if rounds else "") + chr(ord("A") + place)


def _contents(file: File) -> bytes:
    if isinstance(file, str) and re.match(r"https?://", file):
        raise ModelError("it is a web address. Download the file, and give its name.")
    if not isinstance(file, str | os.PathLike) and not hasattr(file, "read"):
        kind = type(file).__name__
        raise ModelError("give its name, as in 'cases.csv', and not a {kind}.", kind=kind)
    try:
        if isinstance(file, str | os.PathLike):
            with Path(file).expanduser().open("rb") as opened:
                data: str | bytes = opened.read(MAX_BYTES + 1)
        else:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise ModelError(
            "there is no such file. The current folder is {folder}.", folder=Path.cwd()
        ) from None
    except (OSError, RuntimeError, ValueError) as error:
        raise ModelError("it cannot be opened: {error}", error=error) from None

    if len(data) > MAX_BYTES:
        raise ModelError(
            "it has more than {most} MB. {advice}", most=MAX_BYTES // 10**6, advice=tr(_TOO_LARGE)
        )
    return data.encode(errors="replace") if isinstance(data, str) else data


def _rows(records: Iterable[tuple[int, list[str]]]) -> list[Row]:
    rows = []
    width = 0
    for count, (line, record) in enumerate(records, start=1):
        width = max(width, len(record))
        if width > MAX_COLUMNS:
            raise ModelError(
                "line {line} has more than {most} cells. {advice}",
                line=line,
                most=MAX_COLUMNS,
                advice=tr(_TOO_LARGE),
            )
        if width * count > MAX_CELLS:
            raise ModelError(
                "it has more than {most} million cells. {advice}",
                most=MAX_CELLS // 10**6,
                advice=tr(_TOO_LARGE),
            )
        cells = [_tidy(cell) if cell else "" for cell in record]
        if any(cells):
            rows.append(Row(line, cells))
    return rows


def _tidy(cell: str) -> str:
    if not cell.isascii():
        cell = cell.translate(_INVISIBLE)
    if cell.startswith('="') and cell.endswith('"'):  # how an export makes Excel keep zeros
        cell = cell[2:-1]
    return sys.intern(" ".join(cell.split()))  # A large file repeats most of its cells.


def _records(text: str) -> Iterator[tuple[int, list[str]]]:
    if _MARKUP.match(text):
        raise ModelError(
            "it is a web page, XML or JSON, and not a table. {advice}", advice=tr(_SAVE_AGAIN)
        )

    lines = io.StringIO(text).readlines()
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text):  # Excel's own hint
        separator, lines[0] = declared[1], "\n"
    else:
        separator = max(SEPARATORS, key=lambda each: _values_set_apart(lines, each))
        if not text.strip(SEPARATORS + " \n"):
            return iter([])
        if not _values_set_apart(lines, separator):
            return _spaced_records(lines)
    return _separated_records(lines, separator)


def _values_set_apart(lines: list[str], separator: str) -> int:
    """Count the cells that a separator frees from every other separator."""
    try:
        records = list(islice(csv.reader(lines, delimiter=separator), SAMPLE_ROWS))
    except csv.Error:
        return 0
    cells = (cell for record in records if len(record) > 1 for cell in record)
    return sum(_ONE_VALUE.fullmatch(cell.strip()) is not None for cell in cells)


def _separated_records(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    done = 0
    try:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        for record in reader:
            if reader.line_num > done + 1:  # A stray quote would swallow the lines after it.
                own = lines[done : reader.line_num]
                list(csv.reader(own, delimiter=separator, skipinitialspace=True, strict=True))
            yield done + 1, record
            done = reader.line_num
    except (csv.Error, ValueError):
        raise ModelError(
            'line {line} has a quote (") that is never closed, or a cell that is far too long. '
            "Mend that line in a text editor.",
            line=done + 1,
        ) from None


def _spaced_records(lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Split at runs of spaces, or else at single ones if that gives rows of one length."""
    sample = [line.strip() for line in lines[:SAMPLE_ROWS] if line.strip()]
    if 2 * sum("  " in line for line in sample) > len(sample):
        return enumerate((re.split(" {2,}", line.strip()) for line in lines), start=1)
    lengths = {len(line.split()) for line in sample[1:]}
    if len(lengths) == 1 and lengths != {1} and len(sample[0].split()) + 1 >= min(lengths):
        return _separated_records([line.strip() + "\n" for line in lines], " ")
    return _separated_records(lines, "\t")


def _workbook(data: bytes, padded: bool) -> list[Sheet]:
    read = _xlsx_sheets if data.startswith(_XLSX) else _xls_sheets
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles, which are not read.
            return [_sheet(name, values) for name, values in read(data, padded)]
    except ModelError:
        raise
    except Exception:  # A damaged workbook can fail anywhere in its library, with any error.
        raise ModelError(
            "it is damaged, locked with a password, or no Excel workbook. {advice}",
            advice=tr(_SAVE_AGAIN),
        ) from None


def _sheet(name: str, values: Iterable[Iterable[Any]]) -> Sheet:
    rows = _rows(enumerate(([_as_text(value) for value in row] for row in values), start=1))
    width = max((len(row.cells) for row in rows), default=0)
    return Sheet(name, [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows])


def _xlsx_sheets(data: bytes, padded: bool) -> Iterator[tuple[str, Iterable[Iterable[Any]]]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
            raise ModelError(
                "it unpacks to more than {most} MB. {advice}",
                most=MAX_BYTES // 10**6,
                advice=tr(_TOO_LARGE),
            )
    book = _library("openpyxl").load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # Some programs state a wrong size.
            rows = sheet.iter_rows(values_only=not padded)
            if padded:
                rows = ([_padded(cell.value, cell.number_format) for cell in row] for row in rows)
            yield sheet.title, rows


def _xls_sheets(data: bytes, padded: bool) -> Iterator[tuple[str, Iterable[Iterable[Any]]]]:
    xlrd = _library("xlrd")
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), formatting_info=padded)

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:  # Its value is a code, which would pass for a number.
            return xlrd.error_text_from_code[cell.value]
        if padded and cell.ctype == xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return _padded(cell.value, style and style.format_str)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for sheet in book.sheets():
        if not sheet.visibility:
            yield sheet.name, (map(value, row) for row in sheet.get_rows())


def _padded(value: Any, number_format: str | None) -> Any:
    is_whole = type(value) in (int, float) and value >= 0 and value % 1 == 0
    if is_whole and re.fullmatch("00+", number_format or ""):
        return f"{value:.0f}".zfill(len(number_format or ""))
    return value


def _library(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise ModelError(
            "reading this workbook needs {name}. Run `%pip install {name}` in a cell, or the same "
            "without % in a terminal, and try again. A CSV file needs nothing.",
            name=name,
        ) from None


def _as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        # A fourth decimal shows that the point of 1.234 does not set thousands apart.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{value:.15g}")
    if hasattr(value, "isoformat"):
        return value.isoformat().removesuffix("T00:00:00")
    return str(value)
