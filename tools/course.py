"""Write the notebooks for a course, without solutions and with them: `python -m tools.course`."""

import re
import shutil
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from epinb.language import LANGUAGES, speaking
from tools import notebooks, package, pages
from tools.site import downloads, editions
from tools.slides import runs
from tools.translation import INDONESIAN, edition, tr
from tools.translation.quotations import translate_quotations

QUESTION = re.compile(r"^(\d+)\. ", re.MULTILINE)


def for_students(notebook: NotebookNode) -> NotebookNode:
    """Take out the solutions and the checks of the text, and leave cells to work in."""
    cells: list[NotebookNode] = []
    questions: list[str] = []
    for cell in filter(downloads.is_kept, notebook.cells):
        tags = notebooks.tags(cell)
        if "solution" not in tags:
            cells.append(cell)
        if "exercise" in tags:
            cell.metadata.pop("jp-MarkdownHeadingCollapsed", None)
            cells.append(new_code_cell(f"# {tr('Your work.')}", id=f"{cell.id}-work"))
        if cell.cell_type == "markdown":
            questions = QUESTION.findall(cell.source) or questions
    if any("assignment" in notebooks.tags(cell) for cell in cells):  # It ends the notebook.
        cells += [
            new_code_cell(f"# {tr('Question {n}.', n=n)}", id=f"question-{n}") for n in questions
        ]
    notebook.cells = cells
    return notebook


def write(folder: Path) -> None:
    """Write `folder`/student and `folder`/solutions, with epinb and the pages that are linked."""
    students, solutions = folder / "student", folder / "solutions"
    for each in (students, solutions):
        each.mkdir(parents=True, exist_ok=True)
    shutil.copy(package.write(students), solutions)
    for path, notebook in _notebooks().items():
        notebooks.write(notebook, solutions / path.name)
        notebooks.write(for_students(notebook), students / path.name)
    for path in (path for path in notebooks.pages() if path.suffix == ".md"):
        page = pages.written_out(path)
        for each in (students, solutions):
            (each / path.name).write_text(page, encoding="utf-8")


def _notebooks() -> dict[Path, NotebookNode]:
    """Return the notebooks in the current language. Only their English outputs are stored."""
    if not editions.is_translation():
        return {path: notebooks.read(path) for path in notebooks.paths()}
    found = notebooks.for_each(runs.current, notebooks.paths())
    return {path: _translated(path, run) for path, run in found.items()}


def _translated(path: Path, run: NotebookNode) -> NotebookNode:
    with_quotations = translate_quotations(path, run)  # The solutions keep the checks of the text.
    return downloads.for_a_reader(edition.notebook(path, with_quotations))


if __name__ == "__main__":
    target = notebooks.BUILD / "course"
    shutil.rmtree(target, ignore_errors=True)
    for language in LANGUAGES:
        with speaking(language):
            write(editions.folder(target))
    print(f"The notebooks are in {target / 'student'} and {target / 'solutions'}")
    print(f"The Indonesian ones are in {target / INDONESIAN}")
