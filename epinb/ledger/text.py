r"""The text of a ledger file as people save it: in a Windows encoding, or with LaTeX in "...".

Within double quotes, TOML reads ``\beta`` as a backspace and "eta", and refuses ``\alpha``. Nobody
means either, so a backslash of LaTeX is doubled before TOML sees it.
"""

import codecs
import re

from epinb.errors import ModelError
from epinb.language import later, tr
from epinb.ledger.claim import MATHEMATICS

_SAVE_AGAIN = later("Open it in a text editor, and save it as UTF-8.")

_COMMENT_OR_STRING = re.compile(
    r"""
      \#[^\n]*
    | '{3} .*? (?:'{3,5}|\Z)
    | "{3} (?:\\.|[^\\])*? (?:"{3,5}|\\?\Z)
    | ' [^'\n]* '?
    | " (?:\\[^\n]|[^"\\\n])* "?
    """,
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\(?:[a-zA-Z][a-zA-Z0-9]*|[ \t]*\n|.)")
_SURELY_TOML = re.compile(
    r"""\\(?: ["\\] | [ \t]*\n | [btnfr](?![a-zA-Z]) | u[0-9a-fA-F]{4} | U[0-9a-fA-F]{8} )""",
    re.VERBOSE,
)
# Outside $...$, \n before a word is a new line, unless it spells one of these commands.
_COMMAND_WITH_N = re.compile(r"\\(?:nu|ne|neq|neg|not|notin|nabla|nleq|ngeq)(?![a-zA-Z])")


def decode(data: bytes) -> str:
    r"""Return the text in UTF-8, UTF-16 or Windows-1252, with one kind of line end.

    Examples
    --------
    >>> decode("a – b\r\n".encode("cp1252"))
    'a – b\n'
    """
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        problem = tr(
            "line {line} has bytes that are no text. {advice}", line=line, advice=tr(_SAVE_AGAIN)
        )
        raise ModelError(problem) from None
    if "\0" in text:
        raise ModelError(tr("it is not plain text. {advice}", advice=tr(_SAVE_AGAIN)))
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def keep_latex(text: str) -> str:
    r"""Return TOML in which the LaTeX within double quotes survives.

    Examples
    --------
    >>> print(keep_latex(r'note = "$\beta \nu$\nNext line"'))
    note = "$\\beta \\nu$\nNext line"
    """
    return _COMMENT_OR_STRING.sub(_keep_latex_in_string, text)


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if data.count(0) > len(data) / 8:  # In UTF-16, one of the two bytes of a plain letter is zero.
        is_second = data[1::2].count(0) > data[0::2].count(0)
        return "utf-16-le" if is_second else "utf-16-be"
    # A file that is UTF-8 in part would be garbled as Windows-1252, so it is left to fail.
    return "cp1252" if data.decode("utf-8", errors="ignore").isascii() else "utf-8"


def _keep_latex_in_string(match: re.Match[str]) -> str:
    string = match[0]
    if not string.startswith('"'):
        return string
    in_mathematics = {at for found in MATHEMATICS.finditer(string) for at in range(*found.span())}

    def doubled_if_latex(escape: re.Match[str]) -> str:
        is_latex = _is_latex(escape[0], escape.start() in in_mathematics)
        return "\\" + escape[0] if is_latex else escape[0]

    kept = _ESCAPE.sub(doubled_if_latex, string)
    if kept != string and "\\\\" in string:  # Is \\ one backslash, or the end of a matrix's row?
        line = match.string.count("\n", 0, match.start()) + 1
        raise ModelError(
            f"line {line} has both \\ and \\\\ within double quotes. "
            "Put the text in single quotes, and write it as you would in LaTeX."
        )
    return kept


def _is_latex(escape: str, in_mathematics: bool) -> bool:
    if _SURELY_TOML.match(escape):
        return False
    return in_mathematics or escape[1] != "n" or _COMMAND_WITH_N.match(escape) is not None
