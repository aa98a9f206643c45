"""Mark up a page's source before Sphinx reads it, with what tools/structure.py finds there."""

import re
from collections import defaultdict
from html import escape
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from tools import errata, notebooks, pages, questions, structure
from tools.site.questions import source as question_source
from tools.translation import prose, tr

EXERCISE = "<!-- exercise -->"


def prepare_page(path: Path, stored: str) -> str:
    return _link(errata.fill(prose.translate_page(path, pages.source(stored))))


def prepare_notebook(path: Path, notebook: NotebookNode) -> str:
    anchors = errata.anchors(path, structure.as_shown(notebook))
    return nbformat.writes(dress(notebook, anchors))


def dress(notebook: NotebookNode, anchors: dict[int, list[str]]) -> NotebookNode:
    """Mark blocks, captions and numbers, and add the targets of the errata's links."""
    cells = notebook.cells
    blocks, captions = structure.blocks(notebook), structure.captions(notebook)
    before: dict[int, list[str]] = defaultdict(list)
    after: dict[int, list[str]] = defaultdict(list)
    for block in blocks:
        opening, closing = _enclose(block, cells)
        before[block.cells[0]] += opening
        after[block.cells[-1]] += closing
    for index, names in anchors.items():
        before[index] += [f"({name})=" for name in names]
    for caption, figure in captions.items():
        _caption(cells[caption], cells[figure])
    for question in questions.in_notebook(notebook):
        cells[question.cell].source = question_source(question)

    notebook.cells = []
    for index, cell in enumerate(cells):
        if structure.is_only_a_check(cell):  # Its line in the ledger says it all.
            cell.metadata["tags"] = sorted({*notebooks.tags(cell), "hide-input"})
        if cell.cell_type == "markdown":
            cell.source = _link(cell.source)
        notebook.cells += map(new_markdown_cell, before[index])
        notebook.cells += [cell, *map(new_markdown_cell, after[index])]
    return notebook


def _enclose(block: structure.Block, cells: list[NotebookNode]) -> tuple[list[str], list[str]]:
    """Return the HTML that goes before a block and after it, and drop the words that it repeats."""
    first, last = cells[block.cells[0]], cells[block.cells[-1]]
    if block.kind == "exercise":  # Its heading opens a section, which will get the look.
        return [], [EXERCISE]
    if block.kind == "question":  # Its whole cell is written anew.
        return [], []
    if block.kind == "solution":
        first.source = structure.SOLUTION.sub("", first.source).lstrip()
        fold = f'<details class="solution"><summary>{escape(tr("Solution"))}</summary>'
        return [fold], ["</details>"]
    if block.kind == "proof":
        last.source = structure.END_OF_PROOF.sub(_end_of_proof, last.source)
    return [f'<div class="{block.kind}">'], ["</div>"]


def _end_of_proof(square: re.Match[str]) -> str:
    label = escape(tr("End of proof"))
    sign = f' <span class="end-of-proof" role="img" aria-label="{label}"></span>'
    return f"\n\n{sign}" if "\n" in square[0] else sign


def _caption(caption: NotebookNode, figure: NotebookNode) -> None:
    alt = structure.alt_text(caption.source.replace(prose.MARK, ""))
    figure.metadata["mystnb"] = {"image": {"alt": alt}}
    caption.source = f"<figcaption>\n\n{caption.source}\n\n</figcaption>"


def _link(text: str) -> str:
    """Turn anchors and references into MyST's, so that Sphinx warns of one that leads nowhere."""
    text = structure.EQUATION.sub(_numbered_equation, text)
    text = structure.ANCHOR.sub(r"(\g<anchor>)=\n", text)
    return structure.REFERENCE.sub(r"[\g<text>](#\g<anchor>)", text)


def _numbered_equation(equation: re.Match[str]) -> str:
    """Set the number beside the formula, where it stays in view while the formula scrolls."""
    return (
        f'<div class="equation">\n\n({equation["anchor"]})=\n$$\n{equation["latex"]}\n$$\n\n'
        f'<div class="equation-number">({equation["number"]})</div></div>\n'
    )
