"""The printed book, typeset by Typst from the site's own pages. docs/pdf.md describes the steps."""

from pathlib import Path

from epinb.language import ENGLISH, current
from tools.notebooks import BUILD

PDF = BUILD / "vaccination-models.pdf"


class PrintError(Exception):
    """The PDF would be faulty. The message names what to mend."""


def pdf_path() -> Path:
    """Return the file of the current language's edition."""
    return PDF if current() == ENGLISH else PDF.with_stem(f"{PDF.stem}-{current()}")
