"""One claim of a paper, and the cells of what it printed."""

import re
from dataclasses import dataclass, field
from typing import Any

from epinb.formula import MAX_LENGTH, NUMBER
from epinb.language import later
from epinb.lookalikes import normalise

VERDICTS = ("reproduced", "corrected", "illustrated", "unverifiable", "explained", "given")
IMPACTS = ("slip", "value", "conclusion")  # the gravest last
REASONS = {  # why a value can differ through no error of the authors, and our words for it
    "rounding": later("rounding"),
    "approximation": later("an approximation"),
    "copy": later("our copy"),
    "reading": later("a matter of reading"),
}

MATHEMATICS = re.compile(r"(?<!\w)\$(?=\S)([^$]+)(?<=\S)\$")  # $R_0$, but not US$5 or $5 to $6
_SIGNED_NUMBER = re.compile(rf"[-+]?{NUMBER}")
_TIMES_A_POWER_OF_TEN = re.compile(r"\s*\*\s*10\^\(?([-+]?\d+)\)?$")  # * 10^-5 or * 10^(-5)


@dataclass(frozen=True)
class Claim:
    """One ``[[claim]]`` of a ledger file. Its keys are described in docs/ledger.md."""

    id: str
    where: str
    verdict: str
    printed: Any = ""
    what: str = ""
    corrected: Any = None
    impact: str = ""
    note: str = ""
    words: bool = False
    truncated: bool = False
    reason: str = ""
    follows: str = ""
    remark: bool = False
    optional: bool = False
    earlier: "Claim | None" = None
    is_the_books: bool = field(default=False, compare=False, repr=False)  # and so is translated

    @property
    def in_words(self) -> bool:
        """Whether `printed` is a statement, rather than numbers or formulas."""
        return self.words or self.verdict in ("illustrated", "unverifiable")

    @property
    def differs(self) -> bool:
        """Whether our value, in `corrected`, differs from the printed one."""
        return self.verdict in ("corrected", "explained")

    @property
    def is_finding(self) -> bool:
        """Whether the claim differs, or cannot be verified."""
        return self.differs or self.verdict == "unverifiable"

    @property
    def is_checked(self) -> bool:
        """Whether a computed value must bear the verdict out."""
        return not self.remark and self.verdict != "unverifiable"


def cells_of(value: Any) -> list[str]:
    """Return the cells of a printed or corrected value, row by row.

    A number stays text, in a plain spelling, because its digits set the tolerance.

    Examples
    --------
    >>> cells_of([["−1.20 × 10^-5", ""], [3, "beta/gamma"]])
    ['-1.20e-5', '', '3', 'beta/gamma']
    """
    if isinstance(value, list):
        return [cell for part in value for cell in cells_of(part)]
    text = str(value)
    if len(text) > MAX_LENGTH:  # Surely no number, and slow to search.
        return [text]
    plain = _TIMES_A_POWER_OF_TEN.sub(r"e\1", normalise(text).strip())
    return [plain if is_number(plain) else text]


def is_number(cell: str) -> bool:
    """Return whether a cell is a decimal number, rather than a formula or a word."""
    return len(cell) <= MAX_LENGTH and _SIGNED_NUMBER.fullmatch(cell) is not None
