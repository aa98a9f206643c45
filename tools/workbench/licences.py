"""The licences of what the workbench passes on to its readers, as they require."""

import json
import sys
import sysconfig
from importlib.metadata import distribution
from pathlib import Path

from tools import node
from tools.workbench.sources import LIBRARIES, PYODIDE

HEADING = "\n\n# The workbench's Python\n\n"
CHANGES = """\
Pyodide's JavaScript is bundled with ours. Python's standard library, SymPy, mpmath and polib are
compiled to bytecode, without their docstrings, their tests and some modules that the workbench does
not use.
"""


def _pyodide() -> str:
    about = json.loads((PYODIDE / "package.json").read_text(encoding="utf-8"))
    # Pyodide's package names its licence but has no copy of it. axe-core has the same one.
    terms = (node.PACKAGES / "axe-core" / "LICENSE").read_text(encoding="utf-8")
    return (
        f"## Pyodide {about['version']}\n\nUnder {about['license']}. Its source, which names the "
        f"C libraries that are built into it, is at {about['homepage']}.\n\n{terms}"
    )


def _python() -> str:
    places = [
        Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)
    ]
    found = [file.read_text(encoding="utf-8") for file in places if file.exists()]
    named = "Under the Python Software Foundation License, version 2."
    return f"## Python\n\n{found[0] if found else named}"


def _library(name: str) -> str:
    installed = distribution(name)
    terms = installed.read_text("licenses/LICENSE") or installed.read_text("LICENSE")
    return f"## {name} {installed.version}\n\n{terms}"


def add_to(file: Path) -> None:
    """Add them to the site's list, to which every page links."""
    others = file.read_text(encoding="utf-8").partition(HEADING)[0] if file.exists() else ""
    ours = [CHANGES, _pyodide(), _python(), *map(_library, [*LIBRARIES, "polib"])]
    file.write_text(others + HEADING + "\n\n".join(ours), encoding="utf-8")
