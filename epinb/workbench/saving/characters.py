"""A reader's characters for pdfLaTeX, which stops at any that its fonts lack.

It knows the accented letters of Europe. Greek letters, raised and lowered ones and the usual signs
become commands. Any other character stays in the file, and the preamble gives it a stand-in.
"""

import re
import unicodedata
import warnings

from epinb.language import tr
from epinb.names import GREEK

_SIGNS = {
    "−": "-",
    "≤": r"\le",
    "≥": r"\ge",
    "≈": r"\approx",
    "≠": r"\ne",
    "∼": r"\sim",
    "∞": r"\infty",
    "∈": r"\in",
    "∂": r"\partial",
    "→": r"\to",
    "⋅": r"\cdot",
    "∗": r"\ast",
    "′": r"{}^\prime",
    "ς": r"\varsigma",
}
_COMMANDS = {letter: f"\\{name}" for letter, name in GREEK.items()} | _SIGNS
_SCRIPTS = {"<super>": "textsuperscript", "<sub>": "textsubscript"}

_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]")
_BEYOND_LATIN = re.compile(r"[^\x00-\xb1\xb4\xb6-\xb8\xba-\u017f]")  # µ, ¹, ² and ³ are beyond.
# Two blocks of Unicode less the few letters that LaTeX's fonts lack, and some punctuation.
_KNOWN = re.compile(r"(?![ĦħĸĿŀŉŦŧſ])[\x00-\u017f]|[–—‘’“”„†‡•…‰€]")


def in_formula(tex: str) -> str:
    """Return a formula with each character beyond ASCII as a command, or else as text."""

    def spelt(match: re.Match[str]) -> str:
        letter = match[0]
        return f"{{{_COMMANDS[letter]}}}" if letter in _COMMANDS else rf"\text{{{letter}}}"

    return _BEYOND_ASCII.sub(spelt, tex)


def in_text(tex: str) -> str:
    r"""Return LaTeX with commands for the characters that have one.

    Examples
    --------
    >>> print(in_text("β in m²"))
    \ensuremath{\beta} in m\textsuperscript{2}
    """
    return _BEYOND_LATIN.sub(lambda match: _spelt(match[0]), unicodedata.normalize("NFC", tex))


def stand_ins(tex: str) -> str:
    """Return a line of preamble for each character that pdfLaTeX cannot print, and warn of them."""
    unknown = sorted(letter for letter in set(tex) if not _KNOWN.fullmatch(letter))
    if not unknown:
        return ""
    message = tr(
        "pdfLaTeX cannot print {letters}, and will show a code such as {code} for each. A .docx "
        "file shows them as they are.",
        letters=" ".join(unknown),
        code=f"[U+{ord(unknown[0]):04X}]",
    )
    warnings.warn(message, stacklevel=2)
    codes = (f"{ord(letter):04X}" for letter in unknown)
    lines = (rf"  \DeclareUnicodeCharacter{{{code}}}{{[U+{code}]}}" for code in codes)
    return "\n".join([r"\ifdefined\DeclareUnicodeCharacter", *lines, r"\fi", ""])


def _spelt(letter: str) -> str:
    if letter in _COMMANDS:
        return rf"\ensuremath{{{_COMMANDS[letter]}}}"
    plain = unicodedata.normalize("NFKC", letter)  # "2" for "²", and "β" for a bold one
    is_harmless = all(each.isalnum() or each in "+−=() " for each in plain)  # "％" is not.
    if plain == letter or not is_harmless:
        return letter
    script = _SCRIPTS.get(unicodedata.decomposition(letter).split(" ")[0])
    spelt = "".join(map(_spelt, plain))
    return rf"\{script}{{{spelt}}}" if script else f"{{{spelt}}}"
