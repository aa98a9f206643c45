"""Figures with their numbers and captions.

A figure's number is its chapter's and a letter, as with equations and theorems. The paper's own
number follows in brackets: "Figure 4.B (Figure 4.2 of the paper)".
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from string import ascii_uppercase

from tools import structure
from tools.pdf import PrintError
from tools.pdf.markup import array, boolean, call, content, string, text
from tools.pdf.pictures import Picture
from tools.pdf.prose import Prose
from tools.pdf.words import say

CAPTION = re.compile(r"\*\*(?P<lead>.+?)\.?\*\*\s*(?P<words>.*)", re.DOTALL)
OF_THE_PAPER = re.compile(r"\w+ \d")  # Its number follows its first word, and ours has none.
END_OF_SENTENCE = re.compile(r"(?<!\bdkk)\.(?:\s|\Z)")  # "dkk." is "and others".


def letters(count: int) -> str:
    """Return A for 1, Z for 26, AA for 27, and so on."""
    rounds, last = divmod(count - 1, len(ascii_uppercase))
    return (letters(rounds) if rounds else "") + ascii_uppercase[last]


@dataclass
class Figures:
    """Numbers the figures of each chapter, and writes their files into `folder`."""

    folder: Path
    vector_only: bool
    counts: Counter[str] = field(default_factory=Counter)

    def write(
        self, pictures: list[Picture], caption: str, chapter: str, prose: Prose, may_move: bool
    ) -> str:
        """Return one figure, which holds all the pictures of a cell."""
        is_explorer = pictures[0].is_explorer
        if not caption and not is_explorer:
            raise PrintError(f"{prose.page.name}: a figure has no caption")
        alt = structure.alt_text(caption) or say("explorer")
        if self.vector_only and not all(picture.is_vector for picture in pictures):
            raise PrintError(f"{prose.page.name}: this figure has no vector form: {alt}")
        self.counts[chapter] += 1
        number = f"{chapter}.{letters(self.counts[chapter])}"
        files = [
            picture.save(self.folder, f"figure-{number}-{i}", alt)
            for i, picture in enumerate(pictures, start=1)
        ]
        if caption:
            title, words, short = _parts(caption)
            title, words, short = prose.line(title), prose.sentences(words), prose.line(short)
        else:
            title, words, short = "", text(pictures[0].alt or alt), text(alt.removesuffix("."))
        return call(
            "numbered-figure",
            string(number),
            array(files),
            title=content(title) if title else "none",
            caption=content(words),
            short=content(short),
            may_move=boolean(may_move),
        )


def _parts(caption: str) -> tuple[str, str, str]:
    """Return a caption's title, its text, and its line in the list of figures."""
    parts = CAPTION.fullmatch(caption.strip())
    if parts is None:
        raise PrintError(f"the bold start of this caption does not end: {caption}")
    lead, words = parts["lead"], parts["words"]
    if not OF_THE_PAPER.match(lead):
        title = lead.partition(": ")[2]
        return title, words, title[:1].upper() + title[1:]
    first_sentence = END_OF_SENTENCE.split(words)[0]
    return lead, words, f"{lead}. {first_sentence}"
