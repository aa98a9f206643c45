"""Counts from text. Whether ``1.250`` has a decimal point is judged from its whole column."""

import math
import re
from collections.abc import Iterable

from epinb.errors import ModelError
from epinb.workbench.counts.words import plain, quoted

MAX_LENGTH = 30  # characters
LARGEST = 2**53  # Above it, a float skips whole numbers.

# A count may have a unit or the mark of a footnote after it.
_NUMBER = re.compile(
    r"'?([-+]?[.,]?\d(?:[\d.,' ’]*\d)?(?:e[-+]?\d+)?)\.?"
    r" ?(?:\*+\)?|[¹²³†]\)?|kasus|orang|jiwa|pasien|cases?|people)?",
    re.ASCII | re.IGNORECASE,
)
_NO_REPORT = {"", "na", "n a", "nan", "null", "none", "nd", "x", "tad", "tidak ada data", "no data"}
_ZERO = "nihil"  # how an Indonesian office reports that it had no case
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([., '’])\d{3}(\1\d{3})*")
_WITH_DECIMAL = {
    ".": re.compile(r"[-+]?(\d*|[1-9]\d{0,2}([, '’]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d+)?(e.+)?"),
    ",": re.compile(r"[-+]?(\d*|[1-9]\d{0,2}([. '’]\d{3})+)(,\d+)?(e.+)?"),
}


def digits(cell: str) -> str | None:
    """Return the number in a cell as it is written, or None if the cell is something else."""
    if len(cell) > MAX_LENGTH:
        return None
    if cell.casefold() == _ZERO:
        return "0"
    found = _NUMBER.fullmatch(cell.replace("−", "-"))
    return found[1].lower() if found else None


def is_no_report(cell: str) -> bool:
    """Return whether a cell is empty, or one of the usual marks for that, such as - or NA."""
    return plain(cell) in _NO_REPORT


def is_value(cell: str) -> bool:
    """Return whether a cell holds a number, or a mark in the place of one."""
    return bool(cell) and (digits(cell) is not None or is_no_report(cell))


def is_whole(cell: str) -> bool:
    """Return whether a cell has a few digits, and nothing else."""
    return cell.isascii() and cell.isdigit() and len(cell) <= MAX_LENGTH


def decimal_mark(cells: Iterable[str], decimal: str | None) -> str | None:
    """Return the decimal mark of a column, or None if every mark in it sets thousands apart.

    Examples
    --------
    >>> decimal_mark(["980", "1.250"], None), decimal_mark(["0.857", "1.250"], None)
    (None, '.')
    """
    if decimal:
        return decimal
    numbers = [number for number in map(digits, dict.fromkeys(cells)) if number]
    marked = [number for number in numbers if not number.lstrip("+-").isdigit()]
    telling = [number for number in marked if not _THOUSANDS.fullmatch(number)]
    if telling:
        return max(".,", key=lambda mark: sum(_fits(number, mark) for number in telling))

    if marked and marked == numbers and all(re.fullmatch(r"\d+[.,]000", each) for each in marked):
        whole, mark = marked[0][:-4], marked[0][-4]
        raise ModelError(
            "{cell} may be {whole} or {whole}000, and so may every other count. Pass "
            "decimal={mark} for {whole}, or decimal={other} for {whole}000.",
            cell=quoted(marked[0]),
            whole=whole,
            mark=repr(mark),
            other=repr(".,".replace(mark, "")),
        )
    return None


def as_count(cell: str, mark: str | None) -> float | None:
    """Return the number in a cell, or None if it has no digit or only a limit, as in ``<5``."""
    number = digits(cell)
    if number is None:
        if not re.search(r"\d", cell) or cell.startswith(("<", "≤", "#")):
            return None
    elif mark is None or _fits(number, mark):
        bare = "".join(sign for sign in number if sign == mark or sign not in "., '’")
        count = float(bare.replace(",", "."))
        if math.isfinite(count) and abs(count) < LARGEST:
            return count
    elif _fits(number, ".,".replace(mark, "")):
        raise ModelError(
            "{cell} does not go with the decimal mark {mark} of the other counts. Write them all "
            "in one way.",
            cell=quoted(cell),
            mark=repr(mark),
        )
    raise ModelError("{cell} is no count. Correct it, or empty the cell.", cell=quoted(cell))


def has_thousands(cell: str) -> bool:
    """Return whether a cell, such as ``1.250``, could be read in two ways."""
    return re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell) is not None


def _fits(number: str, mark: str) -> bool:
    return _WITH_DECIMAL[mark].fullmatch(number) is not None
