"""The English of the explorer's scripts, and of the workbench's."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from tools import node

EXPLORER = node.ROOT / "epinb" / "explorer" / "js"
WORKBENCH = node.ROOT / "book" / "_static" / "workbench"

MARKED = re.compile(
    r'\b(?:(?:tr|sentence)\(\s*[\w.]+,|later\(|new Failure\()\s*("(?:[^"\\]|\\.)*")'
)
PRINT_WORDING = """
const sentences = (table) =>
  typeof table === "string" ? [table] : Object.values(table).flatMap(sentences);
const modules = await Promise.all(process.argv.slice(1).map((file) => import(file)));
console.log(JSON.stringify(sentences(modules)));
"""


def of_explorer() -> Iterator[str]:
    """Yield the explorer's sentences. See epinb/explorer/js/ui/language.js."""
    for folder in ("ui", "numerics"):
        yield from marked_in(EXPLORER / folder)


def of_numbers() -> Iterator[str]:
    """Yield the failures of the workbench's numerics, which its Python puts into words."""
    return marked_in(WORKBENCH / "numbers")


def marked_in(folder: Path) -> Iterator[str]:
    for file in sorted(folder.glob("*.js")):
        yield from map(json.loads, MARKED.findall(file.read_text(encoding="utf-8")))


def of_workbench() -> list[str]:
    """Return every text that the workbench's wording.js files export."""
    files = [file.as_uri() for file in sorted(WORKBENCH.rglob("wording.js"), reverse=True)]
    arguments = ["--input-type=module", "--eval", PRINT_WORDING, *files]
    return list(json.loads(node.run(*arguments, capture_output=True, encoding="utf-8").stdout))
