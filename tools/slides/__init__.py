"""A deck of slides for each lecture of the syllabus. docs/slides.md describes the outlines."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tools.notebooks import BUILD, ROOT

OUTLINES = ROOT / "slides"
SLIDES = BUILD / "slides"
WEB = Path(__file__).with_name("web")


class SlideError(Exception):
    """A deck would be faulty. The message names what to mend."""


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put a place, such as a file and its line, before the message of a fault."""
    try:
        yield
    except SlideError as error:
        raise SlideError(f"{place}: {error}") from None
