"""Pasted values, cut into rows: which symbol, its value as text, and the words beside it.

A line is a list of assignments, a table's row with marks between its cells, or a row from a PDF, in
which only spaces are left. What names no symbol of the model, such as a caption, is passed over.
"""

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from epinb.workbench.reading.names import LOOK_ALIKES
from epinb.workbench.reading.value_text import (
    has_a_value,
    is_a_unit,
    looks_like_a_symbol,
    start_of_value,
    without_latex,
)

MAX_LINES_IN_A_ROW = 12
IsKnown = Callable[[str], bool]

# The first that fits a heading says what its column holds. They are in English and Indonesian.
HEADINGS = {
    "other": r"range|rentang|interval|\b(no|min|max|minimum|maximum|low|high|lower|upper|ci|sd)\b",
    "value": r"value|baseline|estimate|nilai",
    "unit": r"unit|dimension|satuan",
    "origin": r"source|\bref|origin|citation|sumber|rujukan|pustaka",
    "meaning": r"descri|meaning|defini|interpret|keterangan|deskripsi|arti",
    "symbol": r"param|symbol|simbol|notation|notasi|variab|name",
}

_NAME = r"(?:1\s*/\s*)?[^\W\d][\w*]*(?:\^\(-1\)|⁻¹)?(?:\s*[(\[]\s*0\s*[)\]])?"  # 1/γ, or S(0)
_ASSIGNMENT = re.compile(rf"""["']?({_NAME})["']?\s*(?::=|<-|=|≈|:)\s*""")
_NEXT_ASSIGNMENT = re.compile(rf"(?:[,;&]|\s)\s*(?:(?:and|dan)\s+)?(?={_ASSIGNMENT.pattern})")
_COMMENT = re.compile(r"#|//|(?<=;)\s*%|^\s*%|\s%(?=\s*[^\W\d])(?!\s*per\b)")
_LIST_MARK = re.compile(r"^\s*(?:[-•*]|\d+[.)]?)\s+")
_IN_BRACKETS = re.compile(rf"(.+?)\s*(?:\(({_NAME})\)|,\s*({_NAME}))")  # Recovery rate (γ)
_CSV = re.compile(r' *(?:"[^"]*"|[^,;|&=\s]+),(?:\S| [^,]*,| \S+$)')  # by its first cell
_LOOK_ALIKE = re.compile(rf"(?<![^\W\d])[{''.join(LOOK_ALIKES)}]")  # but not the ß of Weiß
# (S(0), I(0)) = (9, 1)
_TUPLES = re.compile(r"\(((?:[^()=]|\(0\)){1,400})\) *= *\(([^()=]{1,400})\)")
_MARKS = (r"\t", r"\|", r"(?<!\\)&(?!\s*=)", ";", r" {2,}")  # between cells


@dataclass(frozen=True)
class Row:
    """What one place in the text says of one name. More than one value is a question."""

    name: str
    values: tuple[str, ...]
    meaning: str = ""
    unit: str = ""
    origin: str = ""
    is_assignment: bool = False


def read_rows(text: str, is_known: IsKnown) -> list[Row]:
    """Return every assignment, and each row of a table that has a known name."""
    rows: list[Row] = []
    headings: list[str] = []
    unit = ""  # of every value, as in the heading "Value (per day)"
    lines = [_one_name_each(_with_greek(without_latex(line))) for line in text.splitlines()]
    while lines:
        line = lines.pop(0)
        cells = _cells(line)
        if _is_assignments(line, cells):
            rows += _assignments(line)
        elif found := _headings(cells, is_known):
            headings, unit = found, _unit_in(cells[found.index("value")])
        elif sum(map(is_known, cells)) >= max(2, len(cells) - 1):
            rows += _table_on_its_side(cells, lines, is_known)
        elif found_rows := list(_table_rows(cells, headings, is_known)):
            rows += [replace(row, unit=f"{unit} {row.unit}".strip()) for row in found_rows]
        else:
            rows += _loose_row(line, lines, is_known)
    return rows


def _with_greek(line: str) -> str:
    return _LOOK_ALIKE.sub(lambda sign: LOOK_ALIKES[sign[0]], line)


def _paired(tuples: re.Match[str]) -> str:
    """Return ``, a = 1, b = 0,5`` for ``(a, b) = (1; 0,5)``, if the counts agree."""
    names = re.split("[,;]", tuples[1])
    mark = next((mark for mark in (";", ", ") if mark in tuples[2]), ",")
    values = tuples[2].split(mark)
    if len(names) != len(values) or len(names) < 2:
        return tuples[0]
    return "".join(map(", {} = {}".format, map(str.strip, names), map(str.strip, values)))


def _one_name_each(line: str) -> str:
    """Return ``a = 1; b = 2`` for ``a, b = 1, 2``, and for MATLAB's ``p.a = 1; p.b = 2``."""
    line = re.sub(r"\b[A-Za-z]\w{0,20}\.(?=[A-Za-z]\w{0,40}\s*=)", "", line)
    if _TUPLES.search(line):
        line = _TUPLES.sub(_paired, line).removeprefix(", ")
    if several := re.fullmatch(r"\s*(\w+(?:, ?\w+)+) *=([^=#]+)(?:#.*)?", line):
        names, values = several[1].split(","), several[2].split(",")
        if len(names) == len(values):
            return "; ".join(map("{} = {}".format, names, values))
    return line


def _cells(line: str) -> list[str]:
    if _CSV.match(line):
        return [cell.strip() for cell in next(csv.reader([line], skipinitialspace=True))]
    for mark in _MARKS:
        if re.search(mark, line.strip(" ;")):
            inside = line.strip(" ").removeprefix("|").removesuffix("|")
            return [cell.strip().strip('"') for cell in re.split(mark, inside)]
    return [line.strip()]


def _is_assignments(line: str, cells: list[str]) -> bool:
    code = _COMMENT.split(line)[0]
    first = _ASSIGNMENT.search(code)
    if first is None:
        return False
    before = _LIST_MARK.sub("", code[: first.start()]).split()
    # The description in a table's row may hold an equation of its own.
    return not before or (len(cells) == 1 and not looks_like_a_symbol(before[0]))


def _assignments(line: str) -> Iterator[Row]:
    """Yield each of ``a = 1, b = c = 2  # words``. A lone one takes the words for its meaning."""
    code, *comment = _COMMENT.split(line, maxsplit=1)
    code = re.sub(r"^.*?(?:<-|=)\s*(?:(?:c|list|dict)\(|\{)|&(?=\s*=)", "", code)
    waiting: list[str] = []
    parts = _split_assignments(code)
    for name, value in parts:
        waiting.append(name)
        if value:
            meaning = "".join(comment).strip(" %#") if len(parts) == 1 else ""
            yield from (Row(each, (value,), meaning, is_assignment=True) for each in waiting)
            waiting = []


def _split_assignments(code: str) -> list[tuple[str, str]]:
    """Return the names and values. In ``a = b = 1`` the value of a is empty."""
    parts = []
    while start := _ASSIGNMENT.search(code):
        code = code[start.end() :]
        end = _ASSIGNMENT.match(code) or _NEXT_ASSIGNMENT.search(code)
        if end and re.search(r"[-+*/×·^]\s*$", code[: end.start()]):  # as in a = 2 * b = 0.4
            end = None
        value, code = (code[: end.start()], code[end.start() :]) if end else (code, "")
        value = value.strip().rstrip(",;:.}").strip()
        if value.count(")") > value.count("("):  # the end of R's c(...)
            value = value.removesuffix(")")
        parts.append((start[1], value.strip("\"'")))
    return parts


def _headings(cells: list[str], is_known: IsKnown) -> list[str]:
    """Return what each column holds, if these cells are a table's headings."""
    if len(cells) < 2 or any(map(is_known, cells)) or any(map(has_a_value, cells)):
        return []
    kinds = [
        next((kind for kind, words in HEADINGS.items() if re.search(words, cell.lower())), "")
        for cell in cells
    ]
    for index, cell in enumerate(cells):  # "Parameter value (range)" is still the value.
        if re.match(r"(parameter |baseline )?(value|nilai)s?\s*[(\[/]", cell.lower()):
            kinds[index] = "value"
    return kinds if "value" in kinds else []


def _unit_in(heading: str) -> str:
    inside = re.search(r"[(\[](.+)[)\]]", heading)
    return inside[1] if inside and (is_a_unit(inside[1]) or "10" in inside[1]) else ""


def _table_on_its_side(names: list[str], lines: list[str], is_known: IsKnown) -> list[Row]:
    """Return the rows of a table with the symbols along its top, and take its lines."""
    below = []
    while lines and len(cells := _cells(lines[0])) == len(names):
        if sum(map(is_known, cells)) > 1:
            break
        below.append(cells)
        lines.pop(0)
    columns = [list(column) for column in zip(names, *below, strict=True)]
    return [row for column in columns for row in _table_rows(column, [], is_known)]


def _table_rows(cells: list[str], headings: list[str], is_known: IsKnown) -> Iterator[Row]:
    """Yield the row in these cells, or both where two tables stand side by side."""
    kinds = headings if len(headings) == len(cells) else [""] * len(cells)
    starts = [
        index
        for index, (cell, kind) in enumerate(zip(cells, kinds, strict=True))
        if kind in ("", "symbol", "meaning") and is_known(_name_and_words(cell)[0])
    ]
    # A later symbol starts a row only if a value follows it. Otherwise it is a value, or a unit.
    starts[1:] = [index for index in starts[1:] if any(map(has_a_value, cells[index + 1 :]))]
    if kinds.count("value") == 1:
        starts = starts[:1]
    elif kinds.count("symbol") == kinds.count("value") > 1:
        starts = [index for index, kind in enumerate(kinds) if kind == "symbol"]
    for start, end in zip(starts, [*starts[1:], len(cells)], strict=False):
        first = 0 if start == starts[0] else start
        row = _table_row(cells[first:end], kinds[first:end], start - first)
        if len(cells) > 1 and is_known(row.name):
            yield row


def _name_and_words(cell: str) -> tuple[str, str]:
    both = _IN_BRACKETS.fullmatch(cell)
    return (both[2] or both[3], both[1]) if both else (cell, "")


def _table_row(cells: list[str], kinds: list[str], symbol_at: int) -> Row:
    name, words = _name_and_words(cells[symbol_at])
    found: dict[str, list[str]] = {kind: [] for kind in HEADINGS}
    for index, (cell, kind) in enumerate(zip(cells, kinds, strict=True)):
        if index == symbol_at or not cell.strip("-–—: "):
            continue
        if kind in ("", "symbol"):
            may_be_value = index > symbol_at and "value" not in kinds
            kind = _kind_of(cell, may_be_value, is_after_value=bool(found["value"]))
        found[kind].append(cell)
    meaning, unit, origin = (" ".join(found[kind]) for kind in ("meaning", "unit", "origin"))
    return Row(name, tuple(found["value"]), meaning or words, unit, origin)


def _kind_of(cell: str, may_be_value: bool, is_after_value: bool) -> str:
    """Tell from a cell itself what it holds, where no heading says so."""
    if is_a_unit(cell):
        return "unit"
    if has_a_value(cell):
        return "value" if may_be_value else "other"
    if not re.search(r"[^\W\d]|\[", cell):  # a range
        return "other"
    return "origin" if is_after_value else "meaning"


def _loose_row(line: str, lines: list[str], is_known: IsKnown) -> list[Row]:
    """Return the row that starts in a line without cells, and take the lines that it runs on to."""
    words = _LIST_MARK.sub("", line).replace(" (0)", "(0)").split()
    if not words:
        return []
    if len(words) > 1 and is_known(words[0] + words[1]) and not words[1].isdigit():  # μ h
        words[:2] = [words[0] + words[1]]
    if not is_known(words[0]):
        return _row_with_words_first(" ".join(words), is_known)

    name, rest = words[0], " ".join(words[1:])
    for _ in range(MAX_LINES_IN_A_ROW):
        if not lines or not _runs_on(rest, lines[0], is_known):
            break
        rest = f"{rest} {lines.pop(0).strip()}".strip()
    start = start_of_value(rest)
    if start is None:
        return [Row(name, (), rest)]
    return [Row(name, (rest[start:],), re.sub(r"\S+–\S+ $", "", rest[:start]).strip(" :="))]


def _row_with_words_first(line: str, is_known: IsKnown) -> list[Row]:
    """Return the row in "Recovery rate γ 0.1", if the line is one."""
    start = start_of_value(line)
    *words, name = line[: start or 0].split() or [""]
    name = name[1:-1] if name.startswith("(") else name
    if not is_known(name) or not words or looks_like_a_symbol(words[0]):
        return []
    return [Row(name, (line[start:],), " ".join(words).rstrip(","))]


def _runs_on(row: str, line: str, is_known: IsKnown) -> bool:
    """Return whether a line is more of the same row, as where a PDF breaks a long description."""
    words = _LIST_MARK.sub("", line).split()
    if not words:
        return start_of_value(row) is None
    starts_anew = is_known(words[0]) or looks_like_a_symbol(words[0]) or _ASSIGNMENT.search(line)
    is_caption = re.match(r"(?i)tab(le|el)\b", words[0])
    return not (starts_anew or is_caption or _row_with_words_first(line, is_known))
