"""A page of the book in the current language, paragraph by paragraph.

A paragraph is looked up by its English. If that has changed, or if the translation has drifted
from it, the English stands, with a mark.
"""

import copy
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from nbformat import NotebookNode

from epinb.catalogues import read_catalogue
from epinb.language import ENGLISH, current
from tools import notebooks, structure
from tools.translation import drift, paragraphs

LOCALE = notebooks.BOOK / "locale"
MARK = "*(belum diterjemahkan)*"
STAYS_ENGLISH = ("api",)
_SUMMARY = re.compile(r"^(?=## Ringkasan$)", re.MULTILINE)  # It ends a page, and is Indonesian.


def translate_notebook(path: Path, notebook: NotebookNode) -> NotebookNode:
    """Return a copy of a notebook with its text in the current language."""
    notebook = copy.deepcopy(notebook)
    for cell, english, summary in _texts(notebook):
        cell.source = translate_page(path, english) + summary
    return notebook


def translate_page(path: Path, markdown: str) -> str:
    """Return Markdown of the page at `path` in the current language."""
    if current() == ENGLISH or path.stem in STAYS_ENGLISH:
        return markdown
    return paragraphs.rewrite(markdown, lambda piece: translate_piece(path, piece))


def translate_piece(path: Path, english: str) -> str:
    """Return one paragraph, heading, item or row of a page in the current language."""
    if current() == ENGLISH:
        return english
    return _sound_translations(catalogue_of(path, current())).get(english) or marked(english)


def english_of(notebook: NotebookNode) -> list[str]:
    """Return the pieces that a notebook's catalogue should have."""
    return [piece for _, english, _ in _texts(notebook) for piece in paragraphs.pieces(english)]


def catalogue_of(path: Path, language: str) -> Path:
    return LOCALE / language / f"{path.stem}.po"


def tidied(english: str, translation: str) -> str:
    """Return a translation without the line breaks and the spaces that an editor lets in."""
    if english.startswith("$$"):
        return re.sub(r"\s*\n\s*", "\n", translation.strip())
    return re.sub(r"\s*\n\s*", " ", translation.strip())


def marked(english: str) -> str:
    """Return English with the mark, where that leaves the paragraph's form as it was."""
    if english.startswith("$$"):
        return f"{english}\n\n{MARK}"
    ending = structure.END_OF_PROOF.search(english) or re.search(r" ?\|\Z|\Z", english)
    assert ending is not None
    return f"{english[: ending.start()]} {MARK}{ending[0]}"


def _texts(notebook: NotebookNode) -> Iterator[tuple[NotebookNode, str, str]]:
    """Yield each cell of text, with its English and what it has of the Indonesian summary."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            english, *summary = _SUMMARY.split(cell.source, maxsplit=1)
            yield cell, english, "".join(summary)
            if summary:
                return


def _sound_translations(catalogue: Path) -> dict[str, str]:
    return _read(catalogue, catalogue.stat().st_mtime_ns) if catalogue.exists() else {}


@lru_cache(maxsize=128)
def _read(catalogue: Path, changed_at: int) -> dict[str, str]:
    pairs = {old: tidied(old, new) for old, new in read_catalogue(catalogue).items()}
    return {old: new for old, new in pairs.items() if not drift.faults(old, new)}
