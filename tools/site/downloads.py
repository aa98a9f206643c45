"""A chapter's notebook, for the reader to take away."""

import json
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from epinb.language import ENGLISH, current
from tools import notebooks, pages, refresh
from tools.translation import tr

ONLY_FOR_PRINT = ("image/svg+xml", "application/pdf", "text/csv")


def is_kept(cell: NotebookNode) -> bool:
    """Keep what the page shows, and the cell that installs epinb."""
    tags = notebooks.tags(cell)
    return "remove-cell" not in tags or "install" in tags


def in_its_language(notebook: NotebookNode) -> NotebookNode:
    """Give a translated notebook the folded cell that keeps it in its language when it is run."""
    if current() == ENGLISH:
        return notebook
    source = f'import epinb as ep\n\nep.use_language("{current()}")'
    cell = new_code_cell(source, id="language", metadata={"tags": ["hide-input"]})
    installs = [i for i, each in enumerate(notebook.cells) if "install" in notebooks.tags(each)]
    notebook.cells.insert(max(installs, default=0) + 1, cell)
    return refresh.strip(notebook)


def for_a_reader(notebook: NotebookNode) -> NotebookNode:
    """Return a translated run as a notebook to work in, which says who translated it."""
    if current() == ENGLISH:
        return notebook
    for cell in notebooks.code_cells(notebook):
        for data in (output.data for output in cell.outputs if "data" in output):
            for kind in ONLY_FOR_PRINT if {"image/png", "text/html"} & data.keys() else ():
                data.pop(kind, None)
    notebook = in_its_language(notebook)
    notice = tr("A language model translated this edition, and no native speaker has reviewed it.")
    link = f"[{tr('Send a correction')}](index.md#{pages.ABOUT_THE_TRANSLATION})"
    notebook.cells.insert(1, new_markdown_cell(f"*{notice}* {link}.", id="translation"))
    return notebook


def write(notebook: NotebookNode, target: Path) -> None:
    """Write the notebook, and beside it a script that holds it.

    From a site opened as files, a browser shows a linked file instead of saving it, and will not
    fetch it. It does load a script, which book/_static/js/download.js then saves as the notebook.
    """
    notebook = for_a_reader(notebook)
    notebook.cells = list(filter(is_kept, notebook.cells))
    notebooks.write(notebook, target)
    text = json.dumps(nbformat.writes(notebook) + "\n")
    script = f"document.currentScript.notebook = {text};\n"
    target.with_name(f"{target.name}.js").write_text(script, encoding="utf-8")


def copy_page(source: Path, target: Path) -> None:
    """Publish a page's Markdown. No page links to it, but readers may hold its address."""
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(source.read_bytes())


def launchers(repository: str, branch: str, path: str) -> dict[str, str]:
    """Return the addresses that run the notebook at `path`, if the book has a public one."""
    if not repository:
        return {}
    name = repository.rstrip("/").removeprefix("https://github.com/")
    return {
        "Binder": f"https://mybinder.org/v2/gh/{name}/{branch}?urlpath=lab/tree/{path}",
        "Colab": f"https://colab.research.google.com/github/{name}/blob/{branch}/{path}",
    }
