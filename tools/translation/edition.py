"""A notebook as an edition shows it. The site, the PDF, the slides and the course all ask here."""

from pathlib import Path

from nbformat import NotebookNode

from tools.translation import prose


def notebook(path: Path, english: NotebookNode) -> NotebookNode:
    """Return a copy of a notebook in the current language."""
    return prose.translate_notebook(path, english)
