"""A line of CSV in which text stays text.

A spreadsheet runs a cell that starts like a formula. An apostrophe in front stops that.
"""

import csv
import io
import re
from collections.abc import Iterable

STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")
NEGATIVE_NUMBER = re.compile(r"-((\d+\.?\d*|\.\d+|[\d.]+,\d+)([eE][-+]?\d+)?|inf)")


def line(cells: Iterable[str], separator: str = ",") -> str:
    """Return the cells, separated, with a line feed at the end."""
    file = io.StringIO()
    writer = csv.writer(file, delimiter=separator)
    writer.writerow(map(_as_text, cells))  # It quotes what holds a part of "\r\n".
    return file.getvalue().removesuffix("\r\n") + "\n"


def _as_text(cell: str) -> str:
    is_formula = cell.startswith(STARTS_A_FORMULA) and not NEGATIVE_NUMBER.fullmatch(cell)
    return f"'{cell}" if is_formula else cell
