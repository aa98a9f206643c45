"""The sentences that a notebook's checks quote, and those that a run has found stale."""

import ast
import re
from collections.abc import Iterator
from typing import NamedTuple

from nbformat import NotebookNode

from tools.experiment.names import statements
from tools.notebooks import code_cells

HEADING = re.compile(r"#+ (.*)")
# The Indonesian "Agur dkk. (1993)" ends no sentence.
END_OF_SENTENCE = re.compile(r"(?<!dkk)[.?!]\**(?= [A-Z*\[(]|$)")


class Place(NamedTuple):
    """A sentence of the text, and the heading above it."""

    heading: str
    sentence: str


def find(notebook: NotebookNode, words: str) -> Place | None:
    """Return the first sentence in which these words stand."""
    heading, words = "", " ".join(words.split())
    for cell in notebook.cells:
        for block in cell.source.split("\n\n") if cell.cell_type == "markdown" else []:
            if title := HEADING.match(block):
                heading = title[1]
            paragraph = " ".join(block.split())
            if (start := paragraph.find(words)) >= 0:
                return Place(heading, _sentence_around(paragraph, start, start + len(words)))
    return None


def quotations(notebook: NotebookNode) -> list[str]:
    """Return the words that each `experiment.says` quotes."""
    nodes = (node for statement in _all_statements(notebook) for node in ast.walk(statement))
    return [words for node in nodes if (words := _quoted_by(node))]


def bare_assertions(notebook: NotebookNode) -> list[str]:
    """Return the assertions that stand in no `experiment.says`, and so would stop a reader."""
    return [line for statement in _all_statements(notebook) for line in _bare(statement)]


def stale(notebook: NotebookNode) -> list[str]:
    """Return a line for the changed values of the last run, and each check that did not apply."""
    lines = []
    for cell in code_cells(notebook):
        for output in cell.outputs:
            if about := output.get("metadata", {}).get("text/markdown", {}).get("stale"):
                lines.append(_describe(notebook, about))
    return list(dict.fromkeys(lines))


def _describe(notebook: NotebookNode, about: dict[str, str]) -> str:
    if "values" in about:
        return f"the values: {about['values']}"
    if "claim" in about:
        return f"the ledger's '{about['claim']}' ({about['where']}): {about['cause']}"
    place = find(notebook, about["words"])
    if place is None:
        return f'"{about["words"]}", which the text no longer says'
    return f'under "{place.heading}": {place.sentence}'


def _sentence_around(paragraph: str, start: int, end: int) -> str:
    stops = [stop.end() for stop in END_OF_SENTENCE.finditer(paragraph)]
    first = max((stop for stop in stops if stop <= start), default=0)
    last = min((stop for stop in stops if stop >= end), default=len(paragraph))
    return paragraph[first:last].strip()


def _all_statements(notebook: NotebookNode) -> list[ast.stmt]:
    return [statement for cell in code_cells(notebook) for statement in statements(cell)]


def _quoted_by(node: ast.AST) -> str | None:
    match node:
        case ast.With(items=[ast.withitem(ast.Call(ast.Attribute(attr="says"), [words])), *_]):
            return str(words.value) if isinstance(words, ast.Constant) else ast.unparse(words)
    return None


def _bare(node: ast.AST) -> Iterator[str]:
    is_test_helper = isinstance(node, ast.Call) and ".testing." in ast.unparse(node.func)
    if isinstance(node, ast.Assert) or is_test_helper:
        yield ast.unparse(node)
    elif not _quoted_by(node):
        for child in ast.iter_child_nodes(node):
            yield from _bare(child)
