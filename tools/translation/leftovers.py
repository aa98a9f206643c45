"""List the words that stay English in outputs: `python -m tools.translation.leftovers [NAME ...]`.

`python -m tools.translation` reads the code. This looks at what a run showed, so it also finds
words that come from data, or that the code puts together in a way that no phrase matches.
"""

import sys
from collections.abc import Iterator

from nbformat import NotebookNode

from epinb.language import speaking
from epinb.rewording import noting_english, reword_printed
from tools import figures, notebooks
from tools.translation import INDONESIAN
from tools.translation.twins import TWIN


def left_in(run: NotebookNode) -> Iterator[tuple[int, str]]:
    """Yield each text that keeps some English, with its cell's number among the code cells."""
    for number, cell in enumerate(notebooks.code_cells(run), start=1):
        if "remove-cell" not in notebooks.tags(cell):
            texts = [text for output in cell.outputs for text in _left_in(output)]
            yield from ((number, text) for text in dict.fromkeys(texts))


def _left_in(output: NotebookNode) -> list[str]:
    if output.output_type != "stream":
        return list(output.get("metadata", {}).get(TWIN, {}).get("english", []))
    with speaking(INDONESIAN), noting_english() as texts:
        reword_printed(output.text)
    return texts


if __name__ == "__main__":
    for path, run in figures.run_all(notebooks.paths(sys.argv[1:])).items():
        for number, text in left_in(run):
            print(f"{path.name}, cell [{number}]: {text!r}")
