"""The cells that an outline names, by their id or by a tag."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from nbformat import NotebookNode

from tools import notebooks, structure
from tools.slides import SlideError
from tools.translation import edition

THOUSANDS = re.compile(r"(?<=\d)_(?=\d)")  # as Python separates them


@dataclass(frozen=True)
class Cell:
    """A cell, in its notebook."""

    name: str
    notebook: NotebookNode
    index: int

    @property
    def node(self) -> NotebookNode:
        return self.notebook.cells[self.index]

    @property
    def prose(self) -> str:
        """The cell's Markdown, or the caption of the figure that it draws."""
        if self.node.cell_type == "markdown":
            return self.node.source
        following = [cell.source for cell in self.notebook.cells[self.index + 1 :][:1]]
        return "".join(filter(structure.CAPTION.match, following))

    @property
    def printed(self) -> str:
        streams = [out for out in self.node.get("outputs", []) if out.get("name") == "stdout"]
        return "".join(stream.text for stream in streams)

    def shown(self, mime: str) -> list[str]:
        """Return the cell's outputs of one type."""
        outputs = self.node.get("outputs", [])
        return [out.data[mime] for out in outputs if mime in out.get("data", {})]

    @property
    def says(self) -> str:
        """The prose and the results, or the code of a cell that only sets values."""
        if self.node.get("outputs") == []:
            return THOUSANDS.sub(",", self.node.source)
        results = [_readable(out.get("data", {})) for out in self.node.get("outputs", [])]
        return "\n".join([self.prose, self.printed, *results])

    @property
    def stale_words(self) -> list[str]:
        """The words of its prose whose checks did not hold in this run."""
        prose = " ".join(self.prose.split())
        quoted = [about["words"] for about in _notices(self.notebook) if "words" in about]
        return [words for words in quoted if " ".join(words.split()) in prose]


def changed_values(notebook: NotebookNode) -> list[str]:
    """Return what a run says of the values in which it differs from the book."""
    return [about["values"] for about in _notices(notebook) if "values" in about]


def _notices(notebook: NotebookNode) -> list[dict[str, str]]:
    """Return what `epinb.experiment` has noted in a run."""
    outputs = [output for cell in notebooks.code_cells(notebook) for output in cell.outputs]
    noted = [output.get("metadata", {}).get("text/markdown", {}) for output in outputs]
    return [note["stale"] for note in noted if "stale" in note]


def _readable(output: dict[str, str]) -> str:
    if "image/png" in output:  # Its text is only a size in pixels.
        return ""
    return output.get("text/latex") or output.get("text/markdown") or output.get("text/plain", "")


class Library:
    """The book's notebooks with their outputs, which `load` supplies when they are first needed."""

    def __init__(self, load: Callable[[Path], NotebookNode], book: Path = notebooks.BOOK) -> None:
        self._load = load
        self._book = book
        self._loaded: dict[str, NotebookNode] = {}

    def notebook(self, name: str) -> NotebookNode:
        if not name:
            raise SlideError("name the notebook first, as in '@from primer'")
        if name not in self._loaded:
            known = sorted(path.stem for path in self._book.glob("*.ipynb"))
            if name not in known:
                raise SlideError(f"there is no notebook '{name}'{_advice(name, known)}")
            self._loaded[name] = self._load(self._book / f"{name}.ipynb")
        return self._loaded[name]

    def translated(self) -> "Library":
        """Return the same runs in the current language."""
        return Library(lambda path: edition.notebook(path, self.notebook(path.stem)), self._book)

    def cells(self, name: str) -> list[Cell]:
        notebook = self.notebook(name)
        return [Cell(cell.id, notebook, index) for index, cell in enumerate(notebook.cells)]

    def cell(self, reference: str, notebook: str) -> Cell:
        """Return the cell that `reference` names: in `notebook`, unless it is "other/cell"."""
        notebook = notebook_of(reference, notebook)
        name, cells = reference.rpartition("/")[2], self.cells(notebook)
        found = [cell for cell in cells if cell.name == name]
        found = found or [cell for cell in cells if name in notebooks.tags(cell.node)]
        if len(found) > 1:
            raise SlideError(f"{len(found)} cells of {notebook} have the tag '{name}': use an id")
        if not found:
            known = {each for cell in cells for each in (cell.name, *notebooks.tags(cell.node))}
            raise SlideError(f"{notebook} has no cell '{name}'{_advice(name, sorted(known))}")
        return Cell(reference, found[0].notebook, found[0].index)


def notebook_of(reference: str, usual: str) -> str:
    return reference.rpartition("/")[0] or usual


def _advice(name: str, known: list[str]) -> str:
    like = get_close_matches(name, known, 1)
    return f". Did you mean '{like[0]}'?" if like else ""
