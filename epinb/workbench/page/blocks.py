"""The report's Markdown as data, so that a page needs no parser and never receives markup.

Only what our own wording writes is read: paragraphs, lists, tables, formulas and bold. A reader's
text reaches Markdown escaped, so here it can only become a span of plain text.
"""

import html
import re
from typing import Any, TypeAlias

from epinb.language import again
from epinb.latex_names import NAME_COMMANDS

Span: TypeAlias = dict[str, str]
Block: TypeAlias = dict[str, Any]

# Beyond those that a name may hold. None of them links, styles, loads or defines anything.
COMMANDS = NAME_COMMANDS | {
    *("begin", "end", "displaystyle", "limits", "backslash", "wedge", "vee", "neg", "bmod"),
    *("tanh", "sinh", "cosh", "lfloor", "rfloor", "lceil", "rceil"),
}

_COMMAND = re.compile(r"\\(?:([a-zA-Z]+)|.)")
_FORMULA = re.compile(r"(?<!\\)\$((?:\\.|[^$\\])+)\$")
_ESCAPED = re.compile(r"&#\d+;")


def blocks(markdown: str) -> list[Block]:
    r"""Return a block for each paragraph, list, table and displayed formula.

    Examples
    --------
    >>> blocks("- $R_0$ is **large**")[0]["items"]
    [[{'tex': 'R_0'}, {'text': ' is '}, {'text': 'large', 'style': 'strong'}]]
    """
    found: list[Block] = []
    for text in filter(None, map(str.strip, markdown.split("\n\n"))):
        if text.startswith("$$"):
            found.append(formula(text.removeprefix("$$").removesuffix("$$").strip()))
        elif text.startswith("| "):
            header, _, *rows = map(_cells, text.split("\n"))
            found.append({"type": "table", "header": header, "rows": rows})
        elif text.startswith("- ") and found and found[-1]["type"] == "list":
            found[-1]["items"].append(spans(text[2:]))
        elif text.startswith("- "):
            found.append({"type": "list", "items": [spans(text[2:])]})
        else:
            found.append({"type": "paragraph", "spans": spans(text)})
    return found


def spans(markdown: str) -> list[Span]:
    """Return one line of Markdown as pieces of text and formulas."""
    found, is_strong = [], False
    for place, piece in enumerate(_FORMULA.split(markdown)):
        if place % 2:
            found.append(_tex(piece))
            continue
        for count, words in enumerate(piece.split("**")):
            is_strong ^= count > 0
            if text := _ESCAPED.sub(lambda sign: html.unescape(sign[0]), words):
                found.append({"text": text, "style": "strong"} if is_strong else {"text": text})
    return found


def sentence(text: str) -> list[Span]:
    """Return plain text, such as a note, as spans."""
    return [{"text": again(text)}]


def formula(tex: str) -> Block:
    """Return a displayed formula."""
    span = _tex(tex)
    return {"type": "formula", **span} if "tex" in span else {"type": "paragraph", "spans": [span]}


def _tex(tex: str) -> Span:
    """Our LaTeX is printed from parsed formulas. Any other would be shown as text."""
    return (
        {"tex": tex} if COMMANDS.issuperset(filter(None, _COMMAND.findall(tex))) else {"text": tex}
    )


def _cells(row: str) -> list[list[Span]]:
    return [spans(cell.strip()) for cell in row[1:-1].split(" | ")]
