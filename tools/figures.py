"""Write every figure as PDF and PNG, and every table as CSV: `python -m tools.figures [NAME ...]`.

The notebooks are run as they are, after one cell that asks for the other formats. The printed book
needs the same outputs, so they are kept in _build/executed until something that they depend on
changes. The same run gives the Indonesian files, in id/.
"""

import base64
import csv
import hashlib
import io
import json
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from importlib.metadata import distributions
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from epinb.language import ENGLISH, current, speaking
from epinb.outputs import reword_cell
from tools import edits, notebooks, spreadsheet
from tools.notebooks import code_cells
from tools.translation import INDONESIAN
from tools.translation.outputs import ASK_FOR_TWINS, translate_outputs

CACHE = notebooks.BUILD / "executed"
PACKAGE = notebooks.ROOT / "epinb"
FORMATS = {
    "figure": {"image/png": "png", "application/pdf": "pdf"},
    "table": {"text/csv": "csv"},
}
PREAMBLE = '''
%matplotlib inline
%config InlineBackend.figure_formats = ["retina", "pdf"]

def _add_formats():
    import io
    from IPython.display import Image
    from matplotlib.figure import Figure
    from pandas import DataFrame

    save, as_pdf = Figure.savefig, {}

    def save_twice(figure, file, **options):
        """Keep a PDF of a figure that is saved in memory, as `ep.report` saves its pictures."""
        save(figure, file, **options)
        if isinstance(file, io.BytesIO) and options.get("format") == "png":
            twin = io.BytesIO()
            save(figure, twin, format="pdf")
            as_pdf[file.getvalue()] = twin.getvalue()

    Figure.savefig = save_twice
    formatter = get_ipython().display_formatter.formatters["application/pdf"]
    formatter.for_type(Image, lambda image: as_pdf.get(image.data))
    line_end = chr(13) + chr(10)  # A cell that holds either of the two is then put in quotes.
    DataFrame._repr_mimebundle_ = lambda df, **_: {"text/csv": df.to_csv(lineterminator=line_end)}

_add_formats()
'''


def run_afresh(path: Path) -> NotebookNode:
    """Run a notebook, and return it with its figures and tables in every format and language."""
    notebook = notebooks.read(path)
    strict = not edits.is_edited(notebook)
    notebook.cells.insert(0, new_code_cell(PREAMBLE + ASK_FOR_TWINS))
    notebook = notebooks.execute(notebook, strict=strict)
    del notebook.cells[0]
    return notebook


def fingerprint(notebook: NotebookNode) -> str:
    """Return a digest of what the outputs depend on: the code, epinb and the other packages."""
    code = [PREAMBLE, ASK_FOR_TWINS, *(cell.source for cell in code_cells(notebook))]
    installed = sorted({f"{package.name} {package.version}" for package in distributions()})
    digest = hashlib.sha256(json.dumps([code, installed]).encode())
    for file in sorted(PACKAGE.rglob("*")):
        if file.is_file() and "__pycache__" not in file.parts:
            digest.update(file.relative_to(PACKAGE).as_posix().encode())
            digest.update(file.read_bytes())
    return digest.hexdigest()


def run_if_changed(path: Path) -> NotebookNode:
    """Return what `run_afresh` would, from the cache if only the prose has changed."""
    notebook = notebooks.read(path)
    kept = CACHE / path.stem / f"{fingerprint(notebook)}.json"
    if not kept.exists():
        print(f"Running {path.name}\n", end="", flush=True)  # in one piece, beside another thread
        outputs = [cell.outputs for cell in code_cells(run_afresh(path))]
        shutil.rmtree(kept.parent, ignore_errors=True)
        kept.parent.mkdir(parents=True)
        unfinished = kept.with_suffix(".part")  # An interrupted run must not leave half a file.
        unfinished.write_text(json.dumps(outputs), encoding="utf-8")
        unfinished.replace(kept)
    outputs = nbformat.from_dict(json.loads(kept.read_text(encoding="utf-8")))
    for cell, shown in zip(code_cells(notebook), outputs, strict=True):
        cell.outputs = shown
    return notebook


def run_all(paths: Sequence[Path]) -> dict[Path, NotebookNode]:
    """Return `run_if_changed` of each notebook."""
    return notebooks.for_each(run_if_changed, paths)


def tagged(path: Path, notebook: NotebookNode) -> Iterator[tuple[str, str, NotebookNode]]:
    """Yield the file name, the kind and the cell of each figure and table."""
    for cell in notebook.cells:
        for tag in notebooks.tags(cell):
            if (kind := tag.split("-")[0]) in FORMATS:
                yield f"{notebooks.paper_of(path) or path.stem}-{tag}", kind, cell


def export(path: Path, folder: Path, run: Callable[[Path], NotebookNode] = run_afresh) -> None:
    """Run one notebook, and write its figures and tables into `folder`, in the current language."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, kind, cell in tagged(path, translate_outputs(run(path))):
        for mime, suffix in FORMATS[kind].items():
            found = [out.data[mime] for out in cell.outputs if mime in out.get("data", {})]
            if len(found) != 1:
                raise SystemExit(f"the cell of {name} shows {len(found)} {kind}s instead of one")
            content = _table_file(found[0]) if kind == "table" else base64.b64decode(found[0])
            (folder / f"{name}.{suffix}").write_bytes(content)


def _table_file(table: str) -> bytes:
    # A spreadsheet that is set to the decimal comma expects semicolons.
    separator = "," if current() == ENGLISH else ";"
    rows = csv.reader(io.StringIO(table, newline=""))
    lines = [spreadsheet.line(map(reword_cell, row), separator) for row in rows]
    return "".join(lines).encode("utf-8")


if __name__ == "__main__":
    target = notebooks.BUILD / "figures"
    executed = run_all(notebooks.paths(sys.argv[1:]))
    if not sys.argv[1:]:
        shutil.rmtree(target, ignore_errors=True)
    for each in executed:
        export(each, target, executed.__getitem__)
        with speaking(INDONESIAN):
            export(each, target / INDONESIAN, executed.__getitem__)
    print(f"The figures and tables are in {target}, and in Indonesian in {target / INDONESIAN}")
