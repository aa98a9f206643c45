"""The Python files that go to the browser, each by its name within an archive."""

import ast
import sys
from collections.abc import Iterator
from fnmatch import fnmatchcase
from importlib.metadata import distribution
from pathlib import Path
from zipfile import ZipFile

import polib

from epinb.language import LOCALE
from tools import node
from tools.notebooks import ROOT

Files = dict[str, bytes]

PYODIDE = node.PACKAGES / "pyodide"
LIBRARIES = ("sympy", "mpmath")

# Whole subjects that no model comes near. SymPy imports much on first use, so nothing finer is
# left out: `simplify` needs `physics.units`, and a matrix may need `combinatorics`.
UNUSED = """
    */tests/* */benchmarks/* */conftest.py

    sympy/categories/* sympy/crypto/* sympy/diffgeom/* sympy/holonomic/* sympy/liealgebras/*
    sympy/sandbox/* sympy/stats/* sympy/testing/* sympy/vector/* sympy/utilities/_compilation/*
    sympy/parsing/autolev/* sympy/parsing/c/* sympy/parsing/fortran/* sympy/parsing/latex/*
    sympy/physics/biomechanics/* sympy/physics/continuum_mechanics/*
    sympy/physics/control/* sympy/physics/hep/* sympy/physics/mechanics/* sympy/physics/optics/*
    sympy/physics/quantum/* sympy/physics/vector/* sympy/physics/secondquant.py

    _pyrepl/* multiprocessing/* sqlite3/* unittest/* wsgiref/* xml/* xmlrpc/* zoneinfo/*
    email/* http/* importlib/metadata/* urllib/request.py concurrent/interpreters/*
    ftplib.py imaplib.py mailbox.py poplib.py smtplib.py socketserver.py plistlib.py tarfile.py
    bdb.py pdb.py doctest.py pydoc.py optparse.py pickletools.py profile.py pstats.py trace.py
    _pydatetime.py _pyio.py encodings/cp[!4]* encodings/iso* encodings/mac* encodings/koi*
""".split()  # noqa: SIM905


def _is_used(name: str) -> bool:
    return name.endswith(".py") and not any(fnmatchcase(name, pattern) for pattern in UNUSED)


def standard_library() -> Files:
    with ZipFile(PYODIDE / "python_stdlib.zip") as archive:
        return {name: archive.read(name) for name in archive.namelist() if _is_used(name)}


def libraries() -> Files:
    """Return SymPy and mpmath as pip installed them here, so the page runs what the book runs."""
    files = {}
    for library in LIBRARIES:
        for file in distribution(library).files or []:
            if file.parts[0] == library and _is_used(file.as_posix()):
                files[file.as_posix()] = file.read_binary()
    return files


def language(code: str) -> Files:
    """Return a language's catalogues, and the library that reads them."""
    catalogues = (LOCALE / code).glob("*.po")
    files = {f"locale/{code}/{path.name}": path.read_bytes() for path in catalogues}
    return files | {"polib.py": Path(polib.__file__).read_bytes()}


def package() -> Files:
    """Return the modules of epinb that can be imported with SymPy alone."""
    paths = {path.relative_to(ROOT).as_posix(): path for path in (ROOT / "epinb").rglob("*.py")}
    files = {name: path.read_bytes() for name, path in paths.items()}
    needs = {name: set(_imports(source)) for name, source in files.items()}
    at_hand = {"epinb", *LIBRARIES, *sys.stdlib_module_names}
    foreign = {need for need in set().union(*needs.values()) if need.split(".")[0] not in at_hand}
    while lacking := [name for name in files if needs[name] & foreign]:
        for name in lacking:
            del files[name]
            foreign.add(name.removesuffix(".py").removesuffix("/__init__").replace("/", "."))
    return files


def _imports(source: bytes) -> Iterator[str]:
    """Yield what a module imports as it loads, and not what its functions may import later."""
    for statement in ast.parse(source).body:
        if isinstance(statement, ast.Import):
            yield from (alias.name for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom) and statement.module:
            yield statement.module
            yield from (f"{statement.module}.{alias.name}" for alias in statement.names)
