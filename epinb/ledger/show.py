"""The ledger's words, as Markdown: an open line or a folded mark for each claim."""

import re
import sys
from decimal import Decimal
from typing import Any

import sympy as sp

from epinb.errors import ModelError
from epinb.language import ENGLISH, current, decimal, later, speaking, tr
from epinb.ledger.claim import MATHEMATICS, REASONS, Claim, cells_of, is_number
from epinb.ledger.compare import mismatches
from epinb.ledger.notation import Notation
from epinb.ledger.wording import place_of, translated
from epinb.markdown import Markdown, escape
from epinb.rewording import reword_note
from epinb.typeset import LINE_WIDTH, latex, visible_width

# A line shows a value only if it is short. Otherwise it counts the entries.
MAX_WIDTH = 2 * LINE_WIDTH
MAX_CELLS = 8
MAX_FORMULAS = 2
ENOUGH_DIGITS = 7  # Up to this many, a computed number shows one digit more than was printed.

WORDS = {  # for each verdict, and for the two further kinds of mark
    "reproduced": later("Reproduced"),
    "corrected": later("Corrected"),
    "illustrated": later("Illustrated"),
    "unverifiable": later("Unverifiable"),
    "explained": later("Explained"),
    "given": later("Given"),
    "slip": later("Slip"),
    "remark": later("Remark"),
}
# A translated line says its verdict in a comment too, so that no program need read the word.
_VERDICT_IN_A_COMMENT = re.compile(r"<!-- verdict (\w+) -->")

# In mathematics, these would open an HTML tag, or end a table's cell or row.
_SAFE_IN_MATHEMATICS = str.maketrans(
    {"<": r"\lt ", ">": r"\gt ", "|": r"\vert ", "\n": " ", "\r": " "}
)
_MARK = """\
<details class="verdict {kind}"><summary><strong>{word}</strong> · {where}</summary>

{body}

</details>"""


def is_shown_open(claim: Claim) -> bool:
    """Return whether a claim may stop the reader: it corrects a value or a conclusion."""
    return claim.verdict == "corrected" and claim.impact != "slip"


def claim_line(claim: Claim, values: list[Any], notation: Notation) -> Markdown:
    """Return the line that tells the reader of a claim that the computed values bear out."""
    comment = "" if current() == ENGLISH else f"<!-- verdict {claim.verdict} -->"
    heading = f"**{tr(WORDS[claim.verdict])}**{comment} · {claim_title(claim)}."
    return Markdown(f"> {heading} {_account(claim, values, notation)}".rstrip())


def verdict_in(text: str) -> str | None:
    """Return the verdict of a translated `claim_line`, from its Markdown or its HTML."""
    comment = _VERDICT_IN_A_COMMENT.search(text)
    return comment[1] if comment else None


def claim_mark(claim: Claim, values: list[Any], notation: Notation) -> Markdown:
    """Return a small mark with the verdict and the place, which opens to tell the rest."""
    kind = _kind_of_mark(claim)
    # Markdown is not read within <summary>, so a formula there is reduced to its letters.
    where = MATHEMATICS.sub(lambda formula: re.sub(r"[\\_{}]", "", formula[1]), place_of(claim))
    if claim.reason:
        where += f" ({tr(REASONS[claim.reason])})"
    body = f"*{claim_title(claim)}.* {_account(claim, values, notation)}".rstrip()
    return Markdown(_MARK.format(kind=kind, word=tr(WORDS[kind]), where=escape(where), body=body))


def claim_title(claim: Claim) -> str:
    """Return where a claim is, and what it is about."""
    where = prose(place_of(claim))
    return f"{where}, {show_words(claim, claim.what)}" if claim.what else where


def show_words(claim: Claim, english: str) -> str:
    """Return one of a claim's texts as Markdown. One that awaits a translator is marked."""
    words = translated(claim, english)
    return f"{prose(english)} *({tr('not yet translated')})*" if words is None else prose(words)


def show_value(claim: Claim, value: Any, notation: Notation) -> str:
    """Return a claim's printed or corrected value, or a part of it."""
    if claim.in_words:
        return "; ".join(show_words(claim, cell) for cell in cells_of(value))
    if not isinstance(value, list):
        return _show_cell(str(value), notation)
    parts = [show_value(claim, part, notation) for part in value]
    if not any(isinstance(part, list) for part in value):
        return _listed(parts)
    has_semicolons = current() != ENGLISH and any("; " in row for row in parts)
    return "; ".join(f"({row})" if has_semicolons else row for row in parts)


def _listed(cells: list[str]) -> str:
    """Return cells in a row. Beside a decimal comma, a semicolon parts them."""
    has_commas = current() != ENGLISH and re.search(r"\d(,|\{,\})\d", " ".join(cells))
    return ("; " if has_commas else ", ").join(cells)


def prose(text: str) -> str:
    r"""Return text escaped for Markdown, but with its $...$ kept as mathematics.

    Examples
    --------
    >>> print(prose("*stable* if $R_0<1$"))
    &#42;stable&#42; if $R_0\lt 1$
    """
    pieces = MATHEMATICS.split(str(text))  # Words and mathematics take turns.
    pieces[0::2] = map(_escape_keeping_ends, pieces[0::2])
    pieces[1::2] = [f"${tex.translate(_SAFE_IN_MATHEMATICS).strip()}$" for tex in pieces[1::2]]
    return "".join(pieces)


def _escape_keeping_ends(words: str) -> str:
    """Escape words between two full stops, which keep the spaces beside a formula."""
    return escape(f".{words}.")[1:-1]


def _show_cell(cell: str, notation: Notation) -> str:
    if not cell:
        return "–"
    if is_number(cell):
        return decimal(cell)
    try:
        return f"${latex(notation.read_as_printed(cell))}$"
    except ModelError:  # It is a word, such as "stable".
        return escape(reword_note(cell))


def _show_if_short(claim: Claim, value: Any, notation: Notation) -> str:
    with speaking(ENGLISH):  # Every edition shows the same values.
        shown = show_value(claim, value, notation)
    is_short = visible_width(shown) <= MAX_WIDTH and len(cells_of(value)) <= MAX_CELLS
    if not is_short and not claim.in_words:
        return ""
    return shown if current() == ENGLISH else show_value(claim, value, notation)


def _kind_of_mark(claim: Claim) -> str:
    if claim.verdict == "corrected":
        return "slip"
    return "remark" if claim.remark and not claim.differs else claim.verdict


def _account(claim: Claim, values: list[Any], notation: Notation) -> str:
    """Return what was printed and what we find, with the note."""
    if claim.differs:
        finding = _correction(claim, values, notation)
    elif claim.in_words or claim.remark:
        finding = _statement(claim, notation)
    elif claim.verdict == "given":
        finding = tr(
            "Stated, and used here: {value}.", value=show_value(claim, claim.printed, notation)
        )
    else:
        finding = _agreement(claim, values, notation)
    caveat = tr("This is a remark on the text, which no computation tests.") if claim.remark else ""
    return " ".join(filter(None, [finding, show_words(claim, claim.note), caveat]))


def _correction(claim: Claim, values: list[Any], notation: Notation) -> str:
    printed = _show_if_short(claim, claim.printed, notation)
    corrected = _show_if_short(claim, claim.corrected, notation)
    if printed and corrected:
        return tr(
            "Printed: {printed}. We find: {ours}.",
            printed=printed.rstrip("."),
            ours=corrected.rstrip("."),
        )
    if claim.remark:
        return ""
    wrong = mismatches(claim.printed, values, notation, truncated=claim.truncated)
    return tr(
        "Printed entries that differ from ours: {count} of {all}.",
        count=len(wrong),
        all=len(values),
    )


def _statement(claim: Claim, notation: Notation) -> str:
    printed = show_value(claim, claim.printed, notation)
    return tr("The claim: {words}.", words=printed.rstrip(".")) if printed else ""


def _agreement(claim: Claim, values: list[Any], notation: Notation) -> str:
    printed = _show_if_short(claim, claim.printed, notation)
    cells = cells_of(claim.printed)
    if printed and all(map(is_number, cells)):
        pairs = zip(cells, values, strict=True)
        computed = _listed([decimal(_show_beside(cell, value, notation)) for cell, value in pairs])
        return tr("Printed: {printed}. Computed: {computed}.", printed=printed, computed=computed)
    if printed and len(cells) <= MAX_FORMULAS:
        return tr("Printed and computed: {value}.", value=printed)
    entries = len(cells) - cells.count("")
    if entries > 1:
        return tr("All {count} entries agree.", count=entries)
    return tr("The formulas agree.")


def _show_beside(cell: str, value: Any, notation: Notation) -> str:
    """Return a computed number with enough digits to see that it rounds to the printed one."""
    if cell == "0" or isinstance(value, str):
        return cell
    digits = len(Decimal(cell).as_tuple().digits)
    if digits < ENOUGH_DIGITS:
        digits += 1
    number = notation.write_out(sp.S(value))
    if number != 0 and not sys.float_info.min < abs(number) < sys.float_info.max:
        return str(number.evalf(digits))
    return f"{float(number):.{digits}g}"
