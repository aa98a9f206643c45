"""What the workbench's page must hold for its last step: the blank template, and the package."""

import ast
import json
from typing import Any

from tools import notebooks, package
from tools.site.downloads import in_its_language, is_kept
from tools.translation import prose

TEMPLATE = notebooks.BOOK / "template.ipynb"
LEFT_AS_IT_IS = ("save_in",)  # No link may choose where a notebook writes.


def head() -> str:
    """Return the HTML for the page's head. What it links is kept for use offline."""
    data = json.dumps(blank_template()).replace("<", r"\u003c")
    return (
        f'<script type="application/json" id="wb-template">{data}</script>\n'
        f'<link rel="enclosure" id="wb-package" href="../_static/{package.WHEEL}">'
    )


def blank_template() -> dict[str, Any]:
    """Return the template without its outputs, and with gaps in its cell of values."""
    notebook = in_its_language(prose.translate_notebook(TEMPLATE, notebooks.read(TEMPLATE)))
    notebook.cells = list(filter(is_kept, notebook.cells))
    notebook.metadata = {"kernelspec": notebooks.KERNEL, "language_info": {"name": "python"}}
    for cell in notebooks.code_cells(notebook):
        cell.update(outputs=[], execution_count=None)
        if "values" in notebooks.tags(cell):
            cell.source = _with_gaps(cell.source)
    return notebook


def _with_gaps(source: str) -> list[str | dict[str, str]]:
    """Return the cell's text in pieces, with ``{"name": "x"}`` where the value of x stood."""
    pieces: list[str | dict[str, str]] = []
    rest = source
    for statement in ast.parse(source).body:
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)]) if name not in LEFT_AS_IT_IS:
                before, _, rest = rest.partition(str(ast.get_source_segment(source, statement)))
                pieces += [f"{before}{name} = ", {"name": name}]
    return [*pieces, rest]
