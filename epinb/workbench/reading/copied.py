"""Text as it is typed, or as it comes from a PDF or from Word, made plain line for line.

Some programs copy a page row by row: first all numerators, then the line itself, and then all
denominators, with the dt among them. We put such an equation together if the parts add up.
"""

import re
import unicodedata

from epinb.errors import ModelError, refusal_at
from epinb.formula import MAX_LENGTH, NAME
from epinb.language import later, tr
from epinb.lookalikes import normalise
from epinb.workbench.reading.doubts import Doubts, Place
from epinb.workbench.reading.names import LOOK_ALIKES, OF_TIME
from epinb.workbench.reading.statements import LABEL, LINE_TOO_LONG, is_prose

MAX_ROWS = 60  # of one equation that is copied row by row

_DOT = "\u0307"
_DOTTED = re.compile(rf"(?<![^\s,;{{(@&])(?:([A-Za-z]) ?{_DOT}|{_DOT} ?([A-Za-z]))")
_PIECES_OF_A_BRACE = "⎧⎨⎩⎪⎫⎬⎭\uf8f1\uf8f2\uf8f3\uf8f4\uf8fc\uf8fd\uf8fe"
_PLAIN = {
    **dict.fromkeys(f"{_PIECES_OF_A_BRACE}\u2061\u00ad", ""),
    **{"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "〖": "(", "〗": ")", "—": "-", "⁄": "/"},
    **dict.fromkeys("\x00\x02\x10\x12\x14", "("),  # TeX's large brackets, which have no letter
    **dict.fromkeys("\x01\x03\x11\x13\x15", ")"),
    **{"½": "(1/2)", "⅓": "(1/3)", "¼": "(1/4)", "¾": "(3/4)"},
    **{"√": " sqrt", "≔": "=", "∆": "Δ", "ɛ": "ε"},
    **{sign: letter for sign, letter in LOOK_ALIKES.items() if sign not in "∧⋀"},
}
# Word copies the letters of its Symbol font as private characters, from U+F020 on.
_SYMBOL_FONT = dict(
    zip(
        "abgdezhqiklmnxprstufjcywGDQLXPSFYW\xd7\xb4()+-=/[],. 0123456789",
        "αβγδεζηθικλμνξπρστυφφχψωΓΔΘΛΞΠΣΦΨΩ**()+-=/[],. 0123456789",
        strict=True,
    )
)
_TO_PLAIN = {ord(sign): plain for sign, plain in _PLAIN.items()}
_TO_PLAIN |= {0xF000 + ord(key): letter for key, letter in _SYMBOL_FONT.items()}
_WORD_ARRAY = re.compile(r"\{? ?[█■]\((.*)\)\s*┤?")  # █(a@b), with its rows a and b

_COMMENT = re.compile(r"#|(?:^|(?<=[^\d\s])\s+)%(?=\s*[A-Za-z]{3})")  # but not the % of 5 % S
_ITEM = re.compile(rf"^\s*(?:{LABEL}|[0-9]{{1,2}}[.)]|•)\s+(?=[^-+*/=]*(?:/\s*dt[^=]*)?=)")
_DIFFERENTIAL = re.compile(rf"(d ?{NAME}(?: [a-z0-9](?!\w))?(?: ?\(t\))?)(?:\s+([^=]*))?")
_RAISED = re.compile(r"(d[A-Z]\w*)\s*(=.*[^-+=])")  # dS = ..., above its dt
_STARRED = re.compile(r"\bd ?([A-Za-z])(?:\^?\*|\^\(\*\))(?:\(t\))?\)?\s*/?\s*dt\)?\s*=")  # dT*/dt
_DT = re.compile(r"d ?t(?:\s+([^=]*))?")
_AFTER_A_PRIME = re.compile(r"(?:[a-z0-9]{1,2} ?)?(?:\(t\) ?)?=")  # the h(t) = of S′ above h
_SPACED_SUBSCRIPT = re.compile(rf"\bd ?[A-Z] ([a-z0-9]){OF_TIME}\s*d ?t\b")  # dS h dt
_STRAY_DT = re.compile(r"(?m)^ *d[A-Z]\w* {3,}[^=\s][^=\n]*\n *dt *=")  # dS  βSI above dt = N
OUT_OF_ORDER = later(
    "the copy has mixed up the parts of a fraction. Copy the equations with another PDF viewer, or "
    "with pdftotext -raw, or type the fraction with '/'."
)


def plain_signs(text: str) -> str:
    """Return a text with one kind of each sign and each letter."""
    return normalise(text.translate(_TO_PLAIN))


def from_copy(typed: list[str], doubts: Doubts) -> str:
    """Return the lines without comments, with plain signs, and with each left side in one piece."""
    lines = []
    for number, line in enumerate(typed, start=1):
        if len(line.split("#")[0].strip()) > 2 * MAX_LENGTH:
            raise refusal_at(Place(number, line), tr(LINE_TOO_LONG, most=MAX_LENGTH))
        lines.append(_plain_line(line))
    for k in range(len(lines) - 1):
        this = lines[k].strip()
        if not this:
            continue
        below = next((j for j in range(k + 1, len(lines)) if lines[j].strip()), k + 1)
        following = lines[below].strip()
        if this == _DOT:
            lines[k], lines[below] = "", _plain_line(this + following)
        elif this.endswith("'") and _AFTER_A_PRIME.match(following):
            lines[k], lines[below] = this + following, ""
        elif this == "(" and _is_a_brace(lines, k):
            lines[k] = ""
        elif _DT.fullmatch(following) and (raised := _RAISED.fullmatch(this)):
            lines[k], lines[below] = f"{raised[1]} dt {raised[2]}", following[2:]
        elif _DIFFERENTIAL.fullmatch(this) and not _DT.fullmatch(this):
            with doubts.at(Place(k + 1, typed[k])):
                _put_together(lines, k, doubts)

    text = _with_stars_named("\n".join(lines))
    if stray := _STRAY_DT.search(text):
        number = text.count("\n", 0, stray.start()) + 1
        raise refusal_at(Place(number, typed[number - 1]), tr(OUT_OF_ORDER))
    for letter in set(_SPACED_SUBSCRIPT.findall(text)):
        text = re.sub(rf"(?<=[^\W\d]) {letter}(?!\w)", letter, text)
    return text


def _with_stars_named(text: str) -> str:
    """Return T_star for a compartment T*, if no other star could be a sign of a product."""
    starred = "".join(_STARRED.findall(text))
    if not starred:
        return text
    named = re.sub(rf"([{starred}])(?:\^?\*|\^\(\*\))", r"\1_star ", text)
    return text if "*" in named else named


def _is_a_brace(lines: list[str], k: int) -> bool:
    """Return whether a lone "(" is the brace of a system, which some copies give so."""
    text = "".join(lines)
    return "=" not in "".join(lines[:k]) and text.count("(") == text.count(")") + 1


def _plain_line(line: str) -> str:
    if (array := _WORD_ARRAY.search(line)) and "#" not in line[: array.start()]:
        rows = (row.split("#")[0].replace("&", "") for row in array[1].split("@"))
        line = line[: array.start()] + "; ".join(rows) + line[array.end() :]
    line = _COMMENT.split(line)[0]
    line = re.sub("〖([^〖〗]*)〗(?=[_^])", r"\1", line)  # Word does not print these.
    line = _ITEM.sub("", plain_signs(line))
    if not re.search("[<>]", line):  # Between two tests, a wedge means "and".
        line = re.sub("[∧⋀]", "Λ", line)
    line = re.sub(r"_\((\w+)\)", r"_\1 ", line)  # Word's brackets around a subscript
    if line.count("{") > line.count("}"):  # the brace of a system
        line = re.sub(r"^\s*\{", "", line)
    apart = unicodedata.normalize("NFD", line)
    if _DOT in apart:
        line = _DOTTED.sub(lambda dotted: f"{dotted[1] or dotted[2]}'", apart)
    return line


def _put_together(lines: list[str], first: int, doubts: Doubts) -> None:
    """Rewrite an equation whose "=" comes between its dS, at `first`, and its dt."""
    rows = [line.strip() for line in lines[first : first + MAX_ROWS]]
    equals = next((k for k, row in enumerate(rows) if "=" in row), None)
    dt = next((k for k, row in enumerate(rows) if _DT.fullmatch(row)), None)
    top = _DIFFERENTIAL.fullmatch(rows[0])
    if not top or equals is None or dt is None or dt < equals or not rows[equals].startswith("="):
        return
    if re.search(r"\bd ?t$", rows[equals - 1]):
        return
    above = _parts([top[2] or "", *rows[1:equals]])
    middle = _parts(rows[equals:dt])
    below, end = _parts([re.sub("^d ?t", "", rows[dt])]), dt + 1
    while len(below) < len(above) and end < len(rows) and _may_be_below(rows[end]):
        below += _parts([rows[end]])
        end += 1

    ends_open = middle[-1].rstrip(",.;").endswith(("+", "-", "="))
    if len(above) != len(below) or "=" in "".join(middle)[1:]:
        raise ModelError(OUT_OF_ORDER)
    if not above and not any(x.endswith(("+", "-", "=")) for x in middle):
        right = " ".join(middle)
    elif above and len(above) == len(middle) - 1 + ends_open and _are_whole(above, middle):
        fractions = [f"(({a})/({b}))" for a, b in zip(above, below, strict=True)]
        right = " ".join(f"{x} {y}" for x, y in zip(middle, [*fractions, ""], strict=False))
        listed = ", ".join(fractions)
        doubts.note(tr("Put together the fractions {listed} of {dx}/dt.", listed=listed, dx=top[1]))
    else:
        raise ModelError(OUT_OF_ORDER)
    lines[first : first + end] = [f"{top[1]} dt {right}", *[""] * (end - 1)]


def _parts(rows: list[str]) -> list[str]:
    """Cut rows at their wide spaces, and leave out the numbers of equations."""
    parts = (part.strip() for row in rows for part in re.split(r"\s{3,}|(?<=[-+=])\s{2,}", row))
    return [part for part in parts if part and not re.fullmatch(LABEL, part)]


def _may_be_below(row: str) -> bool:
    return "=" not in row and not is_prose(row) and not re.match("d[A-Z]", row)


def _are_whole(above: list[str], middle: list[str]) -> bool:
    """Return whether no numerator has left its subscripts behind, as bβ S I does with h h v."""
    strays = re.compile(r"(?:[-+=]|^) ?[a-z0-9](?: [a-z0-9])*(?= ?[-+]|$)")
    is_spread = any(re.search(r"\w \w", numerator) for numerator in above)
    return not (is_spread and any(map(strays.search, middle)))
