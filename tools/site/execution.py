"""Run the notebooks side by side before Sphinx reads them. It would run one after another."""

import os
import sys
from pathlib import Path

import nbformat
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from tools import edits, notebooks
from tools.site import editions
from tools.slides import runs
from tools.translation import edition

_executed: dict[Path, str] = {}  # the text of each notebook that has run and has not yet been read


def run_all(pages: list[Path]) -> None:
    """Run those of `pages` that are notebooks, unless the build is to use the stored outputs."""
    if not os.environ.get("EPINB_STORED_OUTPUTS"):  # nbval has compared those with a fresh run.
        paths = [page for page in pages if page.suffix == ".ipynb"]
        _executed.update(notebooks.for_each(_run, paths))


def take(page: Path) -> str | None:
    """Return a notebook's text with its fresh outputs, if it has run."""
    return _executed.pop(page, None)


def keep(app: Sphinx, page: Path, stored: str) -> None:
    """Keep a notebook's run, or failing that its stored text, for both editions."""
    kept_at(app, page).parent.mkdir(parents=True, exist_ok=True)
    kept_at(app, page).write_text(take(page) or stored, encoding="utf-8")


def kept_at(app: Sphinx, page: Path) -> Path:
    return editions.store(app) / "runs" / page.name


def shown(app: Sphinx, page: Path) -> NotebookNode:
    """Return a notebook as this edition shows it, with the outputs that were kept."""
    return edition.notebook(page, notebooks.read(kept_at(app, page)))


def _run(path: Path) -> str:
    stored = notebooks.read(path)
    try:
        notebook = runs.for_the_site(path, stored, strict=not edits.is_edited(stored))
    except CellExecutionError as error:
        raise ExtensionError(f"{path.name} does not run: {error}") from None
    if report := edits.stale_report(path.name, notebook):
        print(report, file=sys.stderr)  # A warning of Sphinx's would fail the build.
    return nbformat.writes(notebook)
