"""The workbench's page: places for its steps, its script, its examples, and a first answer.

`python -m tools.site.workbench FOLDER` builds this page alone, which takes seconds and not minutes.
"""

import json
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bs4 import Comment, Tag
from sphinx.errors import ExtensionError

from epinb.catalogues import read_catalogue
from epinb.language import ENGLISH, current
from tools import book, node
from tools.notebooks import BOOK, ROOT
from tools.site.markup import Verbatim, element, required
from tools.translation import INDONESIAN, LOCALE
from tools.workbench import examples, numbers, takeaway

NAME = "book/workbench"
BUNDLER = Path(__file__).with_name("workbench.mjs")
MARK = re.compile(r"\s*workbench: (.+?)\s*")
WITHOUT_THE_PAGE = "without the page"  # marks a paragraph for the PDF, JupyterLab and no scripts
QUESTIONS = ("model", "values", "explorer", "report")  # of book/_static/workbench/analysis.js


def dress(page: Tag, site: Path) -> None:
    """Turn the page's comments into places for the script, and give it its data."""
    for comment in page.find_all(string=lambda text: isinstance(text, Comment)):
        if not (mark := MARK.fullmatch(comment)):
            continue
        if mark[1] == WITHOUT_THE_PAGE:
            paragraph = required(comment.find_next("p"), "the paragraph for readers of the PDF")
            paragraph.wrap(element("<noscript></noscript>"))
        else:
            comment.replace_with(element(f'<div data-workbench="{mark[1]}"></div>'))
    page.extend([*_data(), Verbatim(takeaway.head())])
    node.run(BUNDLER, site / "_static")


def first_answers(document: dict[str, Any]) -> dict[str, list[dict[str, Any]]]:
    """Return what the page would ask about a document, so that it shows while Python loads."""
    with numbers.computing() as compute:
        answers = {name: numbers.parts(document, [name], compute) for name in QUESTIONS}
    for parts in answers.values():
        if refusals := [part for part in parts if part["part"] in ("problem", "doubts")]:
            raise ExtensionError(f"The workbench refuses its first example: {refusals[0]}")
    return answers


def _data() -> Iterator[Verbatim]:
    offered = examples.examples()
    yield _json("data", {"examples": offered, "answers": first_answers(offered[0]["document"])})
    if current() != ENGLISH:  # for book/_static/workbench/words.js
        yield _json("words", read_catalogue(LOCALE / current() / "workbench-scripts.po"))


def _json(name: str, data: Any) -> Verbatim:
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    inert = text.replace("<", r"\u003c")  # or an equation could end the element
    return Verbatim(f'<script type="application/json" id="workbench-{name}">{inert}</script>')


def write_alone(folder: Path) -> None:
    """Build, with the book's own settings, a site in which every other page is only a title."""
    source = (BOOK / "workbench.md").read_text(encoding="utf-8")
    linked = sorted(set(re.findall(r"\]\(([\w-]+)\.(?:ipynb|md)\b", source)))
    settings = (ROOT / "_config.yml").read_text(encoding="utf-8")
    chapters = "".join(f"      - file: book/{name}\n" for name in ["workbench", *linked])
    files = {
        "_config.yml": settings.replace("extension: .", f"extension: {ROOT.as_posix()}"),
        "_toc.yml": "format: jb-book\nroot: book/index\nparts:\n"
        f"  - caption: Your turn\n    chapters:\n{chapters}",
        "book/workbench.md": re.sub(r"\.ipynb\b[^)]*", ".md", source),
        **{f"book/{name}.md": f"# {name}\n" for name in ["index", *linked]},
    }
    with tempfile.TemporaryDirectory() as scratch:
        small = Path(scratch)
        (small / "book" / "locale" / INDONESIAN).mkdir(parents=True)  # It asks for both editions.
        for name, text in files.items():
            (small / name).write_text(text, encoding="utf-8")
        shutil.copytree(book.build(small, small, stored_outputs=True), folder, dirs_exist_ok=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    write_alone(Path(sys.argv[1]))
    print(f"Run python -m http.server in {sys.argv[1]}, and open /{NAME}.html there.")
