"""Choosing the format by a file's name, and keeping its pictures in a folder beside it."""

import os
import re
import zlib
from pathlib import Path

from epinb.errors import ModelError
from epinb.scenario import Scenario
from epinb.workbench.saving.document import Drawing, Parts, as_markdown
from epinb.workbench.saving.files import write_all
from epinb.workbench.saving.latex import as_latex
from epinb.workbench.saving.word import as_word

FORMATS = (".docx", ".tex", ".md")
_NEEDS_QUOTING = re.compile(r"[^A-Za-z0-9_-]+")  # in LaTeX or in a link


def save(scenario: Scenario, parts: Parts, name: str | os.PathLike[str]) -> None:
    """Write a report's parts in the format that the name's ending asks for."""
    path = _checked_path(name)
    ending = path.suffix.lower()
    pictures: dict[Path, bytes] = {}

    def place(title: str, drawing: Drawing) -> str:
        kind = "pdf" if ending == ".tex" else "png"
        address = f"{_folder_for_pictures(path)}/{title.lower()}.{kind}"
        pictures[path.parent / address] = drawing.as_file(kind)
        return address

    if ending == ".docx":
        contents = as_word(scenario, parts)
    elif ending == ".tex":
        contents = as_latex(scenario, parts, place)
    else:
        contents = as_markdown(scenario, parts, place).encode()
    write_all({path: contents, **pictures})


def _checked_path(name: str | os.PathLike[str]) -> Path:
    is_a_name = isinstance(name, str | os.PathLike) and "\0" not in str(name)
    if not is_a_name or Path(name).suffix.lower() not in FORMATS:
        raise ModelError(
            "give a file name that ends in .docx for Word, .tex for LaTeX or .md for Markdown, "
            "not {name}. For a PDF, save one of these and export it from there.",
            name=repr(str(name)),
        )
    return Path(os.path.expanduser(name))


def _folder_for_pictures(path: Path) -> str:
    """Return "thesis-figures" for thesis.tex. It has plain letters, and is this file's own."""
    plain = _NEEDS_QUOTING.sub("-", path.stem).strip("-")
    if plain != path.stem:  # "bab 4" and "bab-4" must not share their pictures.
        plain = f"{plain}-{zlib.crc32(os.fsencode(path.stem)):08x}".lstrip("-")
    return f"{plain}-figures"
