r"""One reading of a notebook's structure, shared by the site and the PDF.

The notebooks are plain Markdown, so their structure lies in a few fixed forms of writing. This
module finds those forms. It changes nothing, and knows nothing of Sphinx or of a typesetter.
It reads them in Indonesian too, as `OPENINGS` shows.

Numbers
-------
Ours are the chapter's number, a full stop and a capital letter: 2.A, 2.B, and P.A in the primer.
The papers use digits alone, as in "(3.2)" and "Theorem 3.1", so the two cannot be confused.
Equations and theorems are lettered separately, and only those that the text refers to. The letters
run on from a chapter into its sections. The number is written in the notebook, so it is the same
wherever the notebook is read.

An equation
-----------
Its anchor is a paragraph of its own, and its tag is the last line of the display::

    <a id="equation-2-a"></a>

    $$
    R_0 = \frac{\beta}{\gamma} .
    \tag{2.A}
    $$

A theorem
---------
It is one whole Markdown cell. One that nothing refers to has neither anchor nor number, and starts
``**Theorem (a title).**``. A title is plain text, without mathematics or brackets::

    <a id="theorem-2-a"></a>

    **Theorem 2.A (the endemic state).** It lies in $\Omega$ when $R_0 \ge 1$.

A proof
-------
It starts with a Markdown cell that starts ``**Proof.**``, right after its theorem. It runs over
Markdown and code cells, to the first Markdown cell that ends with ``$\square$``, which may be the
same cell. It holds no heading and no other block.

The other blocks
----------------
- Our result is one whole Markdown cell that starts ``**Our result.**``.
- An exercise is one Markdown cell with the tag ``exercise``, and starts with its heading.
- A solution is a run of cells with the tag ``solution``. The first starts ``**Solution.**``.
- A quick question is one Markdown cell with the tag ``question``, which `tools.questions` reads.

Blocks never overlap. Captions, checks and equations may stand inside a block.

A caption
---------
It is one whole Markdown cell, right after the code cell that draws the figure. It starts
``**Figure 3 of the paper.**`` or ``**Our figure: a short title.**``.

A reference
-----------
It is an ordinary link. Anchors hold the chapter's number, so each is unique in the whole book::

    [equation (2.A)](#equation-2-a)
    [Theorem 2.A](ahaya-sveir.ipynb#theorem-2-a)

Use
---
`blocks`, `captions`, `equations` and `references` say what stands where, by the index of the cell.
To rewrite a cell's source, call ``sub`` on `ANCHOR`, `EQUATION`, `REFERENCE`, `THEOREM` or
`END_OF_PROOF`, whose groups are named. Read the structure first, and rewrite afterwards.
"""

import re
from dataclasses import dataclass
from typing import Literal

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from tools.notebooks import tags

Kind = Literal["theorem", "proof", "result", "exercise", "solution", "question"]

_NUMBER = r"(?:\d+|P)\.[A-Z]"
_NAME = r"(?:equation|theorem)-(?:\d+|p)-[a-z]"

#: The anchor of an equation or a theorem, with the empty line after it.
ANCHOR = re.compile(rf'<a id="(?P<anchor>{_NAME})"></a>\n\n')

#: A numbered display with its anchor. The group `latex` is the formula without its tag.
EQUATION = re.compile(
    ANCHOR.pattern
    + rf"\$\$\n(?P<latex>(?:(?!\$\$)[\s\S])+?)\n\\tag\{{(?P<number>{_NUMBER})\}}\n\$\$"
)

#: The start of a theorem's cell, up to its statement. `anchor` and `number` may be None.
THEOREM = re.compile(
    rf"\A(?:{ANCHOR.pattern})?\*\*(?:Theorem|Teorema)"
    rf"(?: (?P<number>{_NUMBER}))? \((?P<title>[^()*$]+)\)\.\*\*"
)

#: A link to an equation or a theorem. The group `page` is empty within a notebook. A link to
#: another notebook is stored with a cell's id as its target, and the anchor as its title.
REFERENCE = re.compile(
    r"\[(?P<text>[^][]+)\]\((?P<page>[\w-]+\.ipynb|)"
    rf'#(?:cell-id=[\w-]+ ")?(?P<anchor>{_NAME})"?\)'
)

END_OF_PROOF = re.compile(r"\s*\$\\square\$\Z")
CAPTION = re.compile(r"\*\*((?:Figures?|Gambar) [\d.]+|Our figure|Gambar kami)")
ONLY_A_CHECK = re.compile(r"ledger\.check\(.*(\n[ )].*)*")

PROOF = re.compile(r"\A\*\*(?:Proof|Bukti)\.\*\*")
RESULT = re.compile(r"\A\*\*(?:Our result|Hasil kami)\.\*\*")
SOLUTION = re.compile(r"\A\*\*(?:Solution|Penyelesaian)\.\*\*")

#: The forms that a translation must keep, each under an example in Indonesian.
OPENINGS = {
    "**Teorema 2.A (judul).**": THEOREM,
    "**Bukti.**": PROOF,
    "**Hasil kami.**": RESULT,
    "**Penyelesaian.**": SOLUTION,
    "**Gambar 3 dalam artikel.** or **Gambar kami: judul.**": CAPTION,
}


class StructureError(ValueError):
    """A notebook breaks one of the forms."""


@dataclass(frozen=True)
class Block:
    """A run of whole cells with one look. Only a theorem has a title, a number or an anchor."""

    kind: Kind
    cells: range
    title: str | None = None
    number: str | None = None
    anchor: str | None = None


@dataclass(frozen=True)
class Equation:
    """A numbered display. `number` is such as "2.A", and `latex` lacks the tag."""

    cell: int
    number: str
    anchor: str
    latex: str


@dataclass(frozen=True)
class Reference:
    """A link to an equation or a theorem. `page` is a file's name, or "" for the same notebook."""

    cell: int
    text: str
    page: str
    anchor: str


def blocks(notebook: NotebookNode) -> list[Block]:
    """Return the theorems, proofs, results, exercises, solutions and questions, in order."""
    found = []
    index = 0
    while index < len(notebook.cells):
        block = _block_at(notebook.cells, index)
        if block is None:
            index += 1
        else:
            found.append(block)
            index = block.cells.stop
    return found


def captions(notebook: NotebookNode) -> dict[int, int]:
    """Return the index of each caption's cell, with that of the cell that draws its figure."""
    found = {}
    for index, cell in enumerate(notebook.cells):
        if CAPTION.match(_prose(cell)):
            if index == 0 or notebook.cells[index - 1].cell_type != "code":
                raise StructureError(f"{_quote(cell)} must come right after its figure's code")
            found[index] = index - 1
    return found


def equations(notebook: NotebookNode) -> list[Equation]:
    """Return the numbered equations, in order."""
    return [
        Equation(index, match["number"], match["anchor"], match["latex"])
        for index, cell in enumerate(notebook.cells)
        for match in EQUATION.finditer(_prose(cell))
    ]


def references(notebook: NotebookNode) -> list[Reference]:
    """Return the links to equations and theorems, in order."""
    return [
        Reference(index, match["text"], match["page"], match["anchor"])
        for index, cell in enumerate(notebook.cells)
        for match in REFERENCE.finditer(_prose(cell))
    ]


def anchor_for(kind: Literal["equation", "theorem"], number: str) -> str:
    """Return the anchor that belongs to a number: "theorem-2-a" for Theorem 2.A."""
    return f"{kind}-{number.replace('.', '-').lower()}"


def alt_text(caption: str) -> str:
    """Return a caption without its markup."""
    unlinked = re.sub(r"\[([^][]+)\]\([^()]+\)", r"\1", caption)
    return " ".join(re.sub(r"[*$`{}\\]", "", unlinked).split())


def is_only_a_check(cell: NotebookNode) -> bool:
    """Return whether a cell is one call of `ledger.check`, whose output says it all."""
    return cell.cell_type == "code" and ONLY_A_CHECK.fullmatch(cell.source) is not None


def as_shown(notebook: NotebookNode) -> NotebookNode:
    """Return a notebook whose removed cells are empty. The others keep their indices."""
    cells = [new_code_cell() if "remove-cell" in tags(cell) else cell for cell in notebook.cells]
    return NotebookNode(notebook, cells=cells)


def _prose(cell: NotebookNode) -> str:
    """Return a cell's Markdown, of which a code cell has none."""
    return cell.source if cell.cell_type == "markdown" else ""


def _quote(cell: NotebookNode) -> str:
    return f"the cell that starts {cell.source[:60]!r}"


def _kind_opened_by(cell: NotebookNode) -> Kind | None:
    if "solution" in tags(cell):
        return "solution"
    if "exercise" in tags(cell):
        return "exercise"
    if "question" in tags(cell):
        return "question"
    if THEOREM.match(_prose(cell)):
        return "theorem"
    if PROOF.match(_prose(cell)):
        return "proof"
    if RESULT.match(_prose(cell)):
        return "result"
    return None


def _block_at(cells: list[NotebookNode], start: int) -> Block | None:
    """Return the block that starts at a cell, if one does."""
    kind = _kind_opened_by(cells[start])
    if kind is None:
        return None
    if kind == "proof":
        return Block(kind, range(start, _after_proof(cells, start)))
    if kind == "solution":
        return Block(kind, range(start, _after_solution(cells, start)))
    one_cell = range(start, start + 1)
    if head := THEOREM.match(cells[start].source):
        return Block(kind, one_cell, head["title"], head["number"], head["anchor"])
    return Block(kind, one_cell)


def _after_proof(cells: list[NotebookNode], start: int) -> int:
    """Return the index after a proof's last cell."""
    for index in range(start, len(cells)):
        text = _prose(cells[index])
        has_heading = re.search(r"^#+ ", text, re.MULTILINE)
        opens_another = index > start and _kind_opened_by(cells[index])
        if has_heading or opens_another:
            break
        if END_OF_PROOF.search(text):
            return index + 1
    raise StructureError(
        f"the proof in {_quote(cells[start])} does not end: "
        r"close a cell with $\square$ before the next heading or block"
    )


def _after_solution(cells: list[NotebookNode], start: int) -> int:
    """Return the index after a solution's last cell."""
    index = start
    while index < len(cells) and "solution" in tags(cells[index]):
        index += 1
    return index
