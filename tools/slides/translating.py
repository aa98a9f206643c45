"""An outline's own words in the current language, from its catalogue in book/locale.

What a deck takes from a notebook or from the teaching page is translated there, and not again.
"""

import copy
import re
from collections.abc import Callable
from pathlib import Path

from tools.slides import OUTLINES
from tools.slides.outline import Outline, Slide, read
from tools.translation import paragraphs, prose

DECIMAL_COMMA = re.compile(r"(?<=\d)(?:,|\{,\})(?=\d)")


def outlines() -> list[Path]:
    """Return the book's outlines, which are English and have catalogues."""
    return sorted(OUTLINES.glob("week-*.md"))


def is_the_books(path: Path) -> bool:
    return path.resolve() in outlines()


def english_of(path: Path) -> list[str]:
    """Return the pieces that an outline's catalogue should have, in the order of the lecture."""
    found: list[str] = []

    def note(piece: str) -> str:
        found.append(piece)
        return piece

    _rewritten(read(path), note)
    return found


def as_shown(outline: Outline) -> Outline:
    """Return an outline in the current language. A lecturer's own is in that language already."""
    if not is_the_books(outline.path):
        return outline
    return _rewritten(outline, lambda piece: prose.translate_piece(outline.path, piece))


def as_checked(outline: Outline) -> Outline:
    """Return what stands for an Indonesian outline when it is held against the English book."""
    if is_the_books(outline.path):
        return outline
    return _rewritten(outline, lambda piece: DECIMAL_COMMA.sub(".", piece))


def _rewritten(outline: Outline, change: Callable[[str], str]) -> Outline:
    def line(words: str) -> str:
        return change(words) if paragraphs.has_words(words) else words

    def rewrite(slide: Slide) -> None:
        slide.headline.text = line(slide.headline.text)
        for item in slide.items:
            if item.kind == "credit":
                item.text = line(item.text)
            elif item.kind in ("words", "aside"):
                item.text = paragraphs.rewrite(item.text, change)

    outline = copy.deepcopy(outline)
    rewrite(outline.opening)
    for part in outline.parts:
        part.title = line(part.title)
        for slide in part.slides:
            rewrite(slide)
    return outline
