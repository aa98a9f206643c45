"""A page in the current language, beside its English twin.

Links lead to English anchors, and a few headings have a meaning to the typesetter. So each heading
is known by its English, and nothing depends on how it was translated.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

from epinb.language import ENGLISH, speaking
from tools import errata
from tools.pages import source as without_written_parts
from tools.translation import edition
from tools.translation.prose import translate_page

Reader = Callable[[Path], NotebookNode]

HEADING = re.compile(r"^#+[ \t]+(.*\S)", re.MULTILINE)


class Headings:
    """The English of a page's headings. Two may have one translation, so ask for them in order."""

    def __init__(self, english: NotebookNode, translated: NotebookNode) -> None:
        self._english: dict[str, list[str]] = defaultdict(list)
        for old, new in zip(_headings(english), _headings(translated), strict=True):
            for heading, translation in zip(old, new, strict=False):
                self._english[translation].append(heading)

    def take_english(self, heading: str) -> str:
        """Return the English of the next heading with these words."""
        waiting = self._english[heading.strip()]
        return waiting.pop(0) if waiting else heading


def read_page(page: Path, read: Reader) -> tuple[NotebookNode, Headings]:
    """Return a page as a notebook that may be changed. A Markdown page is one of a single cell."""
    if page.suffix == ".ipynb":
        english = read(page)
        translated = edition.notebook(page, english)
    else:
        with speaking(ENGLISH):
            english = _as_notebook(page)
        translated = _as_notebook(page)
    return translated, Headings(english, translated)


def _as_notebook(page: Path) -> NotebookNode:
    markdown = without_written_parts(page.read_text(encoding="utf-8"))
    return new_notebook(cells=[new_markdown_cell(errata.fill(translate_page(page, markdown)))])


def _headings(notebook: NotebookNode) -> list[list[str]]:
    return [HEADING.findall(cell.source) for cell in notebook.cells if cell.cell_type == "markdown"]
