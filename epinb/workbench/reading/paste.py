"""Telling what form a text has, and handing it to the reader of that form."""

import re
from typing import Literal, NamedTuple

from epinb.errors import ModelError, refusal_at
from epinb.language import tr
from epinb.workbench.reading.copied import from_copy, plain_signs
from epinb.workbench.reading.doubts import Doubts, Place
from epinb.workbench.reading.latex import from_latex, is_latex
from epinb.workbench.reading.programs import from_program, is_program
from epinb.workbench.reading.statements import (
    MAX_TEXT,
    Statement,
    cut_into_statements,
    too_long,
)

MAX_ROWS = 600  # lines with something on them

_WIDE_SPACE = re.compile(r"(\s{80})\s+")  # More says nothing more, and slows every search.
_PULSE = re.compile(
    r"""[A-Z][\w{}]{0,8} (?:\\left)? \( [^()=+]{0,12} [tTτ] [^()=+]{0,12}
      (?:\+\}?|⁺) (?:\\right)? \) [\s&]*=
    | \bt \s* (?:≠|\\neq?\b) \s* [nk] (?![a-z])
    | (?:Δ|\\Delta) \s* ([A-Z]) [\w(){}]{0,12} [\s&]*= \s*[-−] .{0,60} \1
    """,  # S(t^+) = ..., t ≠ nT, or ΔS = -p S
    re.VERBOSE,
)
_TWO_SHAPES = ("ϕφ", "ϵε", "ϑθ", "ϱρ", "ϖπ", "𝜙𝜑", "𝜖𝜀", "𝜗𝜃", "𝜚𝜌", "𝜛𝜋")


class Paste(NamedTuple):
    """The statements of a text, and what its form tells about the names in them."""

    statements: list[Statement]
    form: Literal["plain", "latex", "code"]
    words: frozenset[str] = frozenset()  # names that are no products
    twins: str = ""  # two shapes of one letter, which a paper may use for two things


def read_paste(text: str, doubts: Doubts, shown: str = "") -> Paste:
    """Return the statements of a text in any form. An error quotes `shown`, if that is given."""
    if not isinstance(text, str) or len(text) > MAX_TEXT:
        raise too_long()
    typed = [_WIDE_SPACE.sub(r"\1", line) for line in text.lstrip("\ufeff").splitlines()] or [""]
    if sum(bool(line.split("#")[0].strip()) for line in typed) > MAX_ROWS:
        raise ModelError("a text may have {most} lines. Paste the equations alone.", most=MAX_ROWS)
    quoted = shown.splitlines() or typed
    if is_program("\n".join(typed)):
        return Paste(from_program(typed, doubts), "code")
    _refuse_pulses(typed)
    if is_latex(text):
        plain, words = from_latex("\n".join(typed))
        plain = plain_signs(plain)
        return Paste(
            cut_into_statements(plain, quoted, doubts, is_latex=True), "latex", frozenset(words)
        )
    statements = cut_into_statements(from_copy(typed, doubts), quoted, doubts)
    twins = next((pair for pair in _TWO_SHAPES if set(pair) <= set(text)), "")
    return Paste(statements, "plain", twins=twins)


def _refuse_pulses(lines: list[str]) -> None:
    """Were such a line passed over, R0 would be that of the model without its pulses."""
    for number, line in enumerate(lines, start=1):
        if _PULSE.search(line.partition("#")[0]):
            problem = tr(
                "this is about a pulse. Keep only the equations between pulses, with no "
                "condition on t, and add pulses=[(source, target, fraction, period)]."
            )
            raise refusal_at(Place(number, line), problem)
