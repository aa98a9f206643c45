"""Cutting a text into statements, each with a left side and a right side.

Pasted equations do not keep to one a line. So we look for each "=", and for the left side before
it. The right side runs up to the next left side, less equation numbers, conditions and prose.
"""

import re
from typing import NamedTuple

from epinb.errors import ModelError
from epinb.formula import FUNCTIONS, MAX_LENGTH, NAME
from epinb.language import later, tr
from epinb.workbench.reading.brackets import depths, outside_brackets
from epinb.workbench.reading.doubts import Doubts, Place
from epinb.workbench.reading.names import GREEK_NAMES, OF_TIME
from epinb.workbench.reading.surroundings import (
    DESCRIBING,
    is_a_meaning,
    without_class_names,
    without_series,
)

MAX_TEXT = 20_000  # characters
MAX_LINES = 100  # equations and definitions
MAX_LEFT = 200  # characters of a left side that does not start its line
LINE_TOO_LONG = later("a line may have {most} characters at most.")

GAP = "\t"  # a wide space, such as \quad
JOINING_WORD = r"(?i:where|with|and|here|let|dengan|dan|dimana|di mana)"

# dS above dt. A subscript may have a line of its own, but the dI after a term d S is none.
STACKED = re.compile(rf"d\s*(?P<name>{NAME}(?:\s(?!d[A-Za-z])\w{{1,2}})??){OF_TIME}\s*d\s*t")
DERIVATIVE = re.compile(
    rf"""
      \(? d \s* (?P<a>{NAME}) {OF_TIME} \)? \s* / \s* \(? d \s* t \)?    # dS/dt or (dS(t))/dt
    | d \s* / \s* d \s* t \s* [(\[]? \s* (?P<b>{NAME}) {OF_TIME} [)\]]?  # d/dt S
    | (?P<c>{NAME}) \s* ' (?P<subscript>[ ]?_?[^\W_]+)? {OF_TIME}        # S', S'(t) or S'_h
    """,
    re.VERBOSE,
)
SUM_OF_NAMES = re.compile(rf"{NAME}{OF_TIME}(\+\s*{NAME}{OF_TIME})+")  # S + I + R
NAME_OR_CALL = re.compile(rf"({NAME})\s*(?:\(([^()=]*)\))?")  # N, N(t), S(0) or f(S, I)

_EQUALS = re.compile(r":?(?<![<>=!])==?")
# (2), (3.1b), (A1) or (IV.3)
LABEL = r"[(\[] ?(?:[A-Z]\.?|[IVX]{2,4}\.)?[1-9][0-9]?(?:[.-][0-9]{1,3}){0,2}(?:\.?[a-z])? ?[)\]]"
_EQUATION = r"(?:[Pp]ers(?:amaan|\.)|[Ee]q(?:uation|n?\.))"
_NUMBER_AT_THE_END = re.compile(
    rf"""(?:^|(?<=[\w)\]}}])[\s,;.]++)
    (?: (?:{_EQUATION}\s*)? (?-x:{LABEL}) | \(? {_EQUATION} \s* [0-9.]++ \)? ) [\s.,]*$""",
    re.VERBOSE,
)
_ENDS_IN_A_FUNCTION = re.compile(rf"\b(?:{'|'.join(FUNCTIONS)}|tanh)$")
_BEFORE_A_LEFT_SIDE = re.compile(rf"(?:[,;:\t]|  |\b{JOINING_WORD}\b|{LABEL}|\. )\s*")
_JOINING_WORDS = re.compile(rf"(?:^|[,;.\t])\s*(?:{JOINING_WORD}\b[\s,:]*)+$")
_REMARK = re.compile(rf"\s(?:is|are|denotes|represents|being) (?:the|a)\b|,\s*{JOINING_WORD}\s")
_REMARK_IN_INDONESIAN = re.compile(r"\s(?:adalah|merupakan|menyatakan)\s[a-z]{4}")
_UNIT_OR_MEANING = re.compile(
    rf"(?<=\d)\s+(?:orang )?per (?:hari|minggu|bulan|tahun|day|week|month|year)\b(?![^(]*[-+*/])"
    rf"|\s\({DESCRIBING} [a-z]{{3}}[^()+*]*\)[,;.]?$"
)
_HEADING = re.compile(r"[A-Za-z]{3,} ?:")  # Keterangan:
_THEN_TEXT = re.compile(r"=[\s&]*(?:\$|\\text|\\mbox)")  # $\beta = \text{contact rate}$
_LISTED = re.compile(rf"{NAME}{OF_TIME}: *[A-Za-z]{{4}}")  # β : penularan
_TITLE = re.compile(
    r"""\b(?:Jurnal|Journal|Prosiding|Universitas|University|ISSN|Vol\.)\s  # the head of a page
    | ^(?:Gambar|Tabel|Sistem|Figure|Table|System)\b                       # a caption
    | ^(?:[a-z][.)]|[0-9]+(?:\.[0-9]+)+|[0-9]+[.)])[ \t]+[A-Z][a-z]{4}[^-+*/]*$  # a. Susceptible
    | ^(?:[A-Z][a-z]{3,}[ ]){2}[^+*/]*$                                     # Laju Perubahan S
    """,
    re.VERBOSE,
)
_CONDITION = re.compile(r"[,;\t]\s*(?:for (?:all )?)?(?=[\w\s(),.]+[<>∈])")
_TWO_WORDS = re.compile(r"(?<![\w(])(?=([A-Za-z]{2,}),? ([a-z]{2,})\b)")
_ENDS_OPEN = tuple("+-*/^([{,<>&")
_STARTS_OPEN = tuple("+-*/^)]}<>&")


class Statement(NamedTuple):
    """What stands on the two sides of an "=", as text."""

    left: str
    right: str
    place: Place


def cut_into_statements(
    text: str, typed: list[str], doubts: Doubts, *, is_latex: bool = False
) -> list[Statement]:
    """Return the statements in a normalised text. `typed` has its lines as the reader gave them.

    In LaTeX a line end means nothing. Elsewhere it may stand for the bar of a fraction.
    """
    text = without_class_names(without_series(text), doubts)
    signs = list(_EQUALS.finditer(text))
    if len(signs) > MAX_LINES:
        raise too_long()

    def place_of(position: int) -> Place:
        number = min(text.count("\n", 0, position) + 1, len(typed))
        return Place(number, typed[number - 1])

    starts = []
    for before, sign in zip([None, *signs], signs, strict=False):
        begin = before.end() if before else 0
        with doubts.at(place_of(sign.start())):
            starts.append(begin + _start_of_left(text[begin : sign.start()], is_first=not before))

    statements = []
    for number, line in enumerate(text[: starts[0] if starts else 0].split("\n")):
        with doubts.at(Place(number + 1, typed[min(number, len(typed) - 1)])):
            _check_heading(line, doubts)
    for start, sign, end in zip(starts, signs, [*starts[1:], len(text)], strict=False):
        place = place_of(sign.start() - len(text[start : sign.start()].lstrip()))
        with doubts.at(place):
            left = text[start : sign.start()].strip()
            right = text[sign.end() : end]
            is_set_as_text = is_latex and not right.strip() and _THEN_TEXT.search(place.text)
            if NAME_OR_CALL.fullmatch(left) and (is_set_as_text or is_a_meaning(right, text)):
                doubts.note(tr("Passed over the words that say what {left} means.", left=left))
                continue
            right = _right_side(right, doubts, is_latex)
            if len(left) + len(right) > MAX_LENGTH:
                raise ModelError(LINE_TOO_LONG, most=MAX_LENGTH)
        statements.append(Statement(left, right, place))
    return _without_chains(statements)


def too_long() -> ModelError:
    """Return the error for a text with too many equations or characters."""
    return ModelError(
        "give one text: {lines} equations, {length} characters at most.",
        lines=MAX_LINES,
        length=MAX_TEXT,
    )


def is_stacked(left: str) -> bool:
    """Return whether a left side is a derivative that has lost its bar. dxdt is a name."""
    return bool(STACKED.fullmatch(left) and re.search(r"^d[A-Z]|\s|\(", left))


def _start_of_left(before: str, is_first: bool) -> int:
    """Return where the left side starts, in the text between one "=" and the next."""
    before = before.rstrip()
    line = before.rfind("\n") + 1
    words = [match.start() for match in re.finditer(r"(?<![^\s,;.){])[^\s,;.]", before)]
    near = [start for start in words if start >= len(before) - MAX_LEFT]
    for start in near:
        starts_line = not before[:start].rpartition("\n")[2].strip()
        is_plain = starts_line or re.match("d[A-Z]", before[start:])
        if is_plain and is_stacked(before[start:]):
            return start

    if (line or is_first) and _is_left_side(before[line:].strip()):
        return line
    for start in near:
        if DERIVATIVE.fullmatch(before, start) and not before[:start].rstrip().endswith(
            _ENDS_OPEN[:5]
        ):
            return start
    for match in _BEFORE_A_LEFT_SIDE.finditer(before, max(0, len(before) - MAX_LEFT)):
        if (is_first or before[: match.start()].strip()) and _is_left_side(before[match.end() :]):
            return match.end()
    for start in near:
        if is_prose(before[line:start]) and _is_left_side(before[start:]):
            return start
    if line or is_first:
        return line
    if _is_left_side(before.strip()):  # as in N = S + I + R = 1
        return 0
    raise ModelError(
        "write one whole equation on each line, with one '='. Of a = b = c, keep b or c."
    )


def _is_left_side(text: str) -> bool:
    forms = (DERIVATIVE, NAME_OR_CALL, SUM_OF_NAMES)
    return any(form.fullmatch(text) for form in forms)


def _without_chains(statements: list[Statement]) -> list[Statement]:
    """Give a right side to the N of N = S + I + R = 1, and to the S(0) of S(0) = I(0) = 1."""
    mended = []
    for this, following in zip(statements, [*statements[1:], None], strict=False):
        if not this.right and following and following.place == this.place:
            this = this._replace(right=following.left)
        mended.append(this)
    return mended


def _check_heading(line: str, doubts: Doubts) -> None:
    """Pass over prose before the first equation, but not over what may be a piece of one."""
    rest = _JOINING_WORDS.sub("", _NUMBER_AT_THE_END.sub("", line.strip())).strip()
    if is_prose(rest) or re.fullmatch(r"[A-Za-z]{4,}:?", rest):
        doubts.note(tr("Passed over the words '{text}'.", text=rest))
    elif rest:
        raise ModelError(
            "write one whole equation on each line, with one '='. "
            "If this is a piece of a fraction that a copy has put out of place, type it with '/'."
        )


def _right_side(text: str, doubts: Doubts, is_latex: bool) -> str:
    """Return the lines that belong to a right side."""
    right, has_ended = "", False
    for line in text.split("\n"):
        if not line.strip():
            continue
        if len(line.strip()) > MAX_LENGTH or len(right) > MAX_LENGTH:
            raise ModelError(LINE_TOO_LONG, most=MAX_LENGTH)
        if right and line.strip().startswith("-") and is_prose(line):  # an item of a list
            if not has_ended and not _REMARK.search(line):
                raise ModelError(
                    "is '{text}' a term or a remark? Join it or delete it.", text=line.strip()
                )
            doubts.note(tr("Passed over '{text}'.", text=line.strip()))
            continue
        if right and _HEADING.fullmatch(line.strip()):
            has_ended = True
            continue
        is_open = not right or right.endswith(_ENDS_OPEN)
        is_inside = sum(map(right.count, "([")) > sum(map(right.count, ")]"))
        stays_inside = is_inside and depths(f"{right}{line} ")[-1] > 0
        is_all = not right and re.fullmatch(rf"({LABEL}|{JOINING_WORD})[\s,;.]*", text.strip())
        if stays_inside or is_all:  # as in k = (2)
            line, remark = line.strip().rstrip(",;." if is_all else ""), ""
        else:
            has_ended |= bool(right and re.fullmatch(rf"\W*{JOINING_WORD}\W*", line))
            line, remark = _without_remarks(line)
        continues = line.startswith(_STARTS_OPEN)
        if line and not (is_open or continues) and (has_ended or is_prose(line) or _is_bound(line)):
            line, remark = "", line
            if not (is_prose(remark) or _is_bound(remark) or re.fullmatch(r"[A-Za-z]{4,}", remark)):
                raise ModelError(
                    "cannot tell where '{text}' belongs. Join it or delete it.", text=remark
                )
        if remark:
            doubts.note(tr("Passed over '{text}'.", text=" ".join(remark.split())))
            has_ended = True
        if line:
            right = _joined(right, line, " " if is_latex else "\n")
    if is_latex:
        return re.sub(r"([-+])\s*\t\s*\1", r"\1", _without_remarks(right)[0])
    if right.endswith(("+", "-")) or re.search(r"\ndt\b(?! ?[-+*/])", right):
        raise ModelError("the formula ends too early. If it is a copy, a fraction is out of place.")
    return right


def _joined(start: str, line: str, joint: str) -> str:
    if start[-1:] in ("+", "-") and line[0] in "+-":
        if start[-1] != line[0] or len(line) == 1:
            raise ModelError(
                "two signs meet before '{text}'. Is a fraction missing between them?", text=line
            )
        line = line[1:]  # Some printers repeat the sign at which a line is broken.
    return f"{start}{joint}{line}".strip()


def _without_remarks(line: str) -> tuple[str, str]:
    """Return a line without its number and its closing words, and any remark that it ends in."""
    line = _JOINING_WORDS.sub("", line.rstrip()).strip()
    number = _NUMBER_AT_THE_END.search(line)
    if number and not _ENDS_IN_A_FUNCTION.search(line[: number.start()]):
        line = line[: number.start()]
    cuts = [*_REMARK.finditer(line), *_REMARK_IN_INDONESIAN.finditer(line)]
    cuts += _UNIT_OR_MEANING.finditer(line)
    cuts += [cut for cut in outside_brackets(_CONDITION, line) if _is_bound(line[cut.end() :])]
    end = min((cut.start() for cut in cuts), default=len(line))
    return line[:end].rstrip(",;. \t"), line[end:].strip(",;. \t")


def _is_bound(text: str) -> bool:
    """Return whether a text is a condition such as S(0) > 0, and holds no term of an equation."""
    return bool(outside_brackets("[<>∈]", text)) and not re.search(r"[-+*/]", text)


def is_prose(line: str) -> bool:
    """Return whether a line has two words in a row, is a title or lists a symbol."""
    if _TITLE.search(line) or _LISTED.match(line):
        return True
    pairs = _TWO_WORDS.findall(line)
    return any(GREEK_NAMES.isdisjoint(pair) and max(map(len, pair)) > 2 for pair in pairs)
