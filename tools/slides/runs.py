"""Where the decks get a notebook's outputs, so that they follow its values without a second run.

The site leaves its run here. Failing that, the decks share the run of the figures and the PDF.
"""

import json
import os
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from tools import figures, notebooks, refresh
from tools.notebooks import code_cells
from tools.translation.outputs import ASK_FOR_TWINS, faces_of

KEPT = notebooks.BUILD / "site-runs"
SVG = "image/svg+xml"
ALSO_AS_SVG = 'get_ipython().config.InlineBackend.figure_formats = {"png", "svg"}'


def for_the_site(path: Path, stored: NotebookNode, *, strict: bool) -> NotebookNode:
    """Run a notebook for its page in both editions, and keep figures sharp enough to project."""
    preamble = new_code_cell(f"{ALSO_AS_SVG}\n{ASK_FOR_TWINS}")
    asking = NotebookNode(stored, cells=[preamble, *stored.cells])
    ran = notebooks.execute(asking, path.parent, strict=strict)
    del ran.cells[0]
    _keep(path, refresh.strip(ran))
    for cell in code_cells(ran):
        for output in cell.outputs:
            for faces in faces_of(output):
                if "image/png" in faces:
                    faces.pop(SVG, None)
    return ran


def _keep(path: Path, ran: NotebookNode) -> None:
    """Keep the outputs of the site's run, with a digest of all that they depend on."""
    if path.parent != notebooks.BOOK:  # A page of some other book is in no deck.
        return
    outputs = [cell.outputs for cell in code_cells(ran)]
    KEPT.mkdir(parents=True, exist_ok=True)
    unfinished = KEPT / f"{path.stem}.part"
    unfinished.write_text(json.dumps([figures.fingerprint(ran), outputs]), encoding="utf-8")
    unfinished.replace(unfinished.with_suffix(".json"))


def current(path: Path) -> NotebookNode:
    """Return a notebook with the outputs of its present code."""
    notebook = notebooks.read(path)
    if os.environ.get("EPINB_STORED_OUTPUTS"):
        return notebook
    kept = KEPT / f"{path.stem}.json"
    digest, outputs = json.loads(kept.read_text(encoding="utf-8")) if kept.exists() else ("", [])
    if digest != figures.fingerprint(notebook):
        return figures.run_if_changed(path)
    for cell, shown in zip(code_cells(notebook), nbformat.from_dict(outputs), strict=True):
        cell.outputs = shown
    return notebook
