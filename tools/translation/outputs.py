"""A run's outputs in the current language. `twins.py` has made both while the notebook ran."""

import copy
from pathlib import Path

from nbformat import NotebookNode

from epinb.language import ENGLISH, current
from epinb.outputs import with_table_reworded
from epinb.rewording import reword_printed
from tools.notebooks import code_cells
from tools.translation import twins
from tools.translation.twins import TWIN

_SOURCE = Path(twins.__file__).read_text(encoding="utf-8")
# The code that a kernel runs before a notebook. It leaves no name behind.
ASK_FOR_TWINS = f"exec({_SOURCE + 'start()'!r}, {{}})"


def translate_outputs(run: NotebookNode) -> NotebookNode:
    """Return a copy of a run with its outputs in the current language, and in no other.

    Of a notebook that has only its stored outputs, just the printed lines and the DataFrames can
    be translated.
    """
    notebook = copy.deepcopy(run)
    for cell in code_cells(notebook):
        for output in cell.outputs:
            twin = output.get("metadata", {}).pop(TWIN, None)
            if current() != ENGLISH:
                _translate(output, twin)
    return notebook


def _translate(output: NotebookNode, twin: NotebookNode | None) -> None:
    if twin is not None:
        output.data = twin.data
        output.metadata.update(twin.metadata)
    elif output.output_type == "stream":
        output.text = reword_printed(output.text)
    elif "data" in output:
        output.data.update(with_table_reworded(output.data))


def faces_of(output: NotebookNode) -> list[NotebookNode]:
    """Return an output's data in each language that it has."""
    holders = [output, output.get("metadata", {}).get(TWIN, {})]
    return [holder["data"] for holder in holders if "data" in holder]
