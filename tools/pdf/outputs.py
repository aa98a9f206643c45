"""What a code cell shows, other than pictures: formulas, tables, Markdown and printed text."""

import re

from nbformat import NotebookNode

from tools.pdf import PrintError, tables
from tools.pdf.markup import call, content, string
from tools.pdf.prose import Prose

ONE_FORMULA = re.compile(r"\$\$?([^$]+)\$\$?")
MARK = re.compile(
    r'<details class="verdict (?P<kind>\w+)"><summary>'
    r"<strong>(?P<word>[^<]+)</strong> · (?P<where>[^<]*)</summary>\n\n(?P<body>.*)\n\n</details>",
    re.DOTALL,
)
HOLDS = ("reproduced", "illustrated", "given")


def write_output(output: NotebookNode, prose: Prose) -> str:
    """Return the face of an output that the site shows too."""
    if output.output_type == "error":
        raise PrintError(f"{prose.page.name}: a cell ends in {output.ename}: {output.evalue}")
    if output.output_type == "stream":
        return _printed(output.text) if output.name == "stdout" else ""
    faces = output.data
    if "text/html" in faces and (table := tables.from_html(faces["text/html"])):
        return table
    if "text/markdown" in faces:
        mark = MARK.fullmatch(faces["text/markdown"].strip())
        return _mark(mark, prose) if mark else prose.blocks(faces["text/markdown"])
    if "text/latex" in faces:
        formula = ONE_FORMULA.fullmatch(faces["text/latex"].strip())
        return prose.display(formula[1]) if formula else prose.blocks(faces["text/latex"])
    if "text/html" in faces:
        raise PrintError(f"{prose.page.name}: cannot print the HTML {faces['text/html'][:80]}")
    return _printed(faces.get("text/plain", ""))


def is_mark(output: NotebookNode) -> bool:
    """Say whether an output is a mark of the ledger."""
    return bool(MARK.fullmatch(output.get("data", {}).get("text/markdown", "").strip()))


def _mark(mark: re.Match[str], prose: Prose) -> str:
    """Return a mark of the ledger. Paper cannot unfold, so only a claim that holds stays closed."""
    words = mark["where"] if mark["kind"] in HOLDS else mark["body"]
    line = prose.line(f"**{mark['word']}** · {words}")
    return call("small-verdict", string(mark["kind"]), content(line))


def _printed(words: str) -> str:
    return call("printed", string(words.rstrip())) if words.strip() else ""
