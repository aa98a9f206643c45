"""A notebook as an edition shows it. The site, the PDF, the slides and the course all ask here."""

from pathlib import Path

from nbformat import NotebookNode

from tools.translation import prose
from tools.translation.outputs import translate_outputs


def notebook(path: Path, english: NotebookNode) -> NotebookNode:
    """Return a copy of a notebook in the current language."""
    return prose.translate_notebook(path, translate_outputs(english))
