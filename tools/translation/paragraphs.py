"""Markdown, cut into the pieces that are translated one at a time.

A piece is a paragraph, a heading, an item of a list or a row of a table, without the marks that
make it one. Code, comments and anchors are no pieces, and a displayed formula is one only if it has
words or numbers that another language writes differently.
"""

import re
from collections.abc import Callable

_APART = re.compile(
    r"(^```.*?^```[ \t]*$|^<!--.*?-->[ \t]*$|^\$\$.*?\$\$[ \t]*$)", re.DOTALL | re.MULTILINE
)
OPENING = re.compile(r"[ \t]*(?:\#{1,6}|[-*+>]|\d+\.)[ \t]+")
_ENDS_A_PARAGRAPH = rf"[ \t]*$|{OPENING.pattern}|\||</?(?:details|summary|div|a\ id)\b"
_PIECE = re.compile(
    rf"""
      ^<summary> (?P<fold>.+) </summary>$
    | ^(?P<row>\|.*\|) [ \t]*$
    | ^\#{{1,6}}[ \t]+ (?P<heading>.*\S)
    | ^(?:{OPENING.pattern}|[ \t]*) (?P<paragraph>\S.*(?:\n(?!{_ENDS_A_PARAGRAPH}).*)*)
    """,
    re.MULTILINE | re.VERBOSE,
)
_NO_WORDS = re.compile(r"\$[^$]+\$|`[^`]+`|<[^<>]+>|\]\([^()]*\)")
_WORD_OR_DECIMAL = re.compile(r"[^\W\d_]{2}|\d[.,]\d")
_TO_TRANSLATE_IN_A_FORMULA = re.compile(r"\\text\w*\{[^{}]*[^\W\d_]{2}|\d(?:\.|\{,\})\d")


def rewrite(markdown: str, change: Callable[[str], str]) -> str:
    """Return Markdown with `change` applied to each piece.

    Examples
    --------
    >>> rewrite("## A title\\n\\n- one $x$\\n- $y$", str.upper)
    '## A TITLE\\n\\n- ONE $X$\\n- $y$'
    """

    def changed(match: re.Match[str]) -> str:
        kind = str(match.lastgroup)
        piece = match[kind].rstrip()
        if not has_words(piece):
            return match[0]
        start = match.start(kind) - match.start()
        return match[0][:start] + change(piece) + match[0][start + len(piece) :]

    parts = _APART.split(markdown)  # Prose and what stands apart take turns.
    for index, part in enumerate(parts):
        if index % 2 == 0:
            parts[index] = _PIECE.sub(changed, part)
        elif part.startswith("$$") and _TO_TRANSLATE_IN_A_FORMULA.search(part):
            parts[index] = change(part)
    return "".join(parts)


def pieces(markdown: str) -> list[str]:
    """Return the pieces, in order."""
    found: list[str] = []

    def note(piece: str) -> str:
        found.append(piece)
        return piece

    rewrite(markdown, note)
    return found


def has_words(text: str) -> bool:
    """Return whether text has anything that another language would write differently."""
    formulas = " ".join(re.findall(r"\$[^$]+\$", text))
    outside = _NO_WORDS.sub(" ", text)
    return bool(_WORD_OR_DECIMAL.search(outside) or _TO_TRANSLATE_IN_A_FORMULA.search(formulas))
