"""Pandoc, which reads our Markdown into a tree, and writes a tree as Word or LaTeX.

The tree is Pandoc's JSON. Each node is ``{"t": its kind, "c": its contents}``. Raw HTML and raw
LaTeX are not read, and Pandoc runs in its sandbox, so no text can make it open a file.
"""

import json
import re
import subprocess
import warnings
from collections.abc import Callable
from typing import Any, TypeAlias

from epinb.errors import ModelError
from epinb.language import tr
from epinb.typeset import visible_width

Node: TypeAlias = dict[str, Any]

OUR_MARKDOWN = "commonmark+tex_math_dollars+pipe_tables-raw_html"
NO_ATTRIBUTES = ["", [], []]  # of a node: its name, its classes and its options
LINE_LENGTH = 70  # characters of a table's row that fit a page
MAX_COLUMNS = 7  # of numbers such as 1.234 × 10⁻⁵
CELL_MARGINS = 4  # characters
LONG_CELL = 28  # characters. A longer text is broken across lines.

_ALIGNED = re.compile(r"\s*(?:\\displaystyle\s*)?\\begin{aligned}(.*)\\end{aligned}\s*", re.DOTALL)
_STRUCTURE = re.compile(r"\\begin\b|\\end\b|\\\\(?:\[\d+pt\])?|\\.|&")


def read(markdown: str) -> Node:
    """Return the tree of a document, with tables that fit the page."""
    tree = json.loads(_run(markdown, "--from", OUR_MARKDOWN, "--to", "json"))
    return changed(tree, "Table", _fitted_table)


def write(tree: Node, kind: str, *options: str) -> bytes:
    """Return a tree in the format "docx" or "latex". Its first heading becomes the title."""
    formats = ["--from", "json", "--to", kind, "--shift-heading-level-by", "-1"]
    return _run(json.dumps(tree), *formats, *options)


def changed(tree: Any, kind: str, change: Callable[[Any], Node]) -> Any:
    """Return a tree in which each node of one kind is what `change` makes of its contents."""
    if isinstance(tree, list):
        return [changed(branch, kind, change) for branch in tree]
    if not isinstance(tree, dict):
        return tree
    if tree.get("t") == kind:
        return change(tree["c"])
    return {key: changed(branch, kind, change) for key, branch in tree.items()}


def aligned_rows(tex: str) -> list[list[str]] | None:
    r"""Return the cells in each row of a formula that is one ``aligned`` block, or else None.

    Examples
    --------
    >>> aligned_rows(r"\begin{aligned}a &= b \\[4pt] c &= d\end{aligned}")
    [['a ', '= b '], [' c ', '= d']]
    """
    block = _ALIGNED.fullmatch(tex)
    if block is None:
        return None
    body = block[1]
    rows: list[list[str]] = [[]]
    start = depth = 0
    for mark in _STRUCTURE.finditer(body):
        depth += (mark[0] == r"\begin") - (mark[0] == r"\end")  # A matrix has rows of its own.
        if depth < 0:
            return None  # There are two blocks, side by side.
        ends_row = mark[0].startswith("\\\\")
        if depth == 0 and (ends_row or mark[0] == "&"):
            rows[-1].append(body[start : mark.start()])
            start = mark.end()
            if ends_row:
                rows.append([])
    rows[-1].append(body[start:])
    return rows


def _run(text: str, *options: str) -> bytes:
    command = [_program(), "--sandbox", "--output", "-", *options]
    done = subprocess.run(command, input=text.encode(), capture_output=True)
    complaint = done.stderr.decode(errors="replace").strip()
    if done.returncode:
        raise ModelError(
            "Pandoc could not write the report. Save it as .md. It says: {words}",
            words=complaint,
        )
    if complaint:  # as when it leaves a formula as LaTeX
        advice = tr("look over the saved report. Pandoc says: {words}", words=complaint)
        warnings.warn(advice, stacklevel=2)
    return done.stdout


def _program() -> str:
    try:
        import pypandoc

        return str(pypandoc.get_pandoc_path())
    except (ImportError, OSError):
        raise ModelError(
            "saving as .docx or .tex needs Pandoc. Run `%pip install pypandoc-binary` in a cell, "
            "or the same without % in a terminal, and save again. Saving as .md needs nothing."
        ) from None


def _fitted_table(contents: list[Any]) -> Node:
    """Turn a table of many columns on its side, and let long texts wrap."""
    attributes, caption, _, head, (body,), foot = contents
    rows = [cells for _, cells in [*head[1], *body[3]]]
    if len(rows[0]) > max(MAX_COLUMNS, len(rows)):
        numbers = [_cell(str(number or "")) for number in range(len(rows))]
        rows = [numbers, *map(list, zip(*rows, strict=True))]

    shares = _widths(list(zip(*rows, strict=True)))
    whole = max(sum(shares), LINE_LENGTH)
    columns = [[{"t": "AlignLeft"}, {"t": "ColWidth", "c": share / whole}] for share in shares]

    first, *others = ([attributes, cells] for cells in rows)
    head, body = [attributes, [first]], [attributes, 0, [], others]
    return {"t": "Table", "c": [attributes, caption, columns, head, [body], foot]}


def _widths(columns: list[Any]) -> list[float]:
    """Where the page is too narrow, texts give way, so that no number or word is cut in two."""
    wanted = [min(max(map(_length, column)), LONG_CELL) + CELL_MARGINS for column in columns]
    needed = [min(_longest_word(list(column)), LONG_CELL) + CELL_MARGINS for column in columns]
    excess, slack = sum(wanted) - LINE_LENGTH, sum(wanted) - sum(needed)
    given_up = min(excess / slack, 1) if excess > 0 and slack else 0
    return [want - given_up * (want - need) for want, need in zip(wanted, needed, strict=True)]


def _cell(text: str) -> list[Any]:
    words = {"t": "Plain", "c": [{"t": "Str", "c": text}]}
    return [NO_ATTRIBUTES, {"t": "AlignDefault"}, 1, 1, [words]]  # It spans one row and one column.


def _length(tree: Any) -> int:
    """Estimate how many characters wide a piece of the tree is on one line."""
    if isinstance(tree, list):
        return sum(map(_length, tree))
    if not isinstance(tree, dict):
        return 0
    match tree["t"]:
        case "Space":
            return 1
        case "Str":
            return len(tree["c"])
        case "Math":
            return visible_width(tree["c"][1]) + 2  # Its signs have room around them.
    return _length(tree.get("c"))


def _longest_word(tree: Any) -> int:
    """Estimate the width of the widest piece that a line cannot end within."""
    if isinstance(tree, list):
        return max(map(_longest_word, tree), default=0)
    if not isinstance(tree, dict):
        return 0
    return _length(tree) if tree["t"] in ("Str", "Math") else _longest_word(tree.get("c"))
