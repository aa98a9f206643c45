"""What the decks take from the teaching page: the lectures, and the notes on the chapters."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from pathlib import Path

from tools import pages
from tools.experiment.sentences import END_OF_SENTENCE
from tools.notebooks import BOOK
from tools.slides import OUTLINES, SlideError
from tools.translation import prose

PAGE = BOOK / "teaching.md"
WEEK = re.compile(r"^\| *(?P<number>\d+) *\|(?P<lecture>[^|]+)\|", re.MULTILINE)
LINKED_NOTEBOOK = re.compile(r"\]\(([\w-]+)\.ipynb")
SECTION = re.compile(r"^#+ (.+)\n((?:(?!#+ ).*\n?)*)", re.MULTILINE)


@dataclass(frozen=True)
class Lecture:
    """A row of the syllabus, with the notebooks to which it links."""

    week: int
    notebooks: tuple[str, ...]

    @property
    def outline(self) -> Path:
        return OUTLINES / f"week-{self.week:02}.md"


def text() -> str:
    return pages.source(PAGE.read_text(encoding="utf-8"))


def lectures() -> list[Lecture]:
    """Return the rows of the first table whose rows start with a week's number."""
    table = next((block for block in text().split("\n\n") if WEEK.search(block)), "")
    return [
        Lecture(int(row["number"]), tuple(LINKED_NOTEBOOK.findall(row["lecture"])))
        for row in WEEK.finditer(table)
    ]


def section(heading: str) -> str:
    """Return what stands under a heading of the teaching page."""
    sections = dict(SECTION.findall(text()))
    if heading not in sections:
        raise SlideError(f"{PAGE.name} has no heading '{heading}'. It has: {'; '.join(sections)}")
    return prose.translate_page(PAGE, sections[heading].strip())


def sentences(words: str) -> str:
    """Return the sentence, or the run of them, in which these words stand, in any case."""
    quote = re.compile(re.escape(words), re.IGNORECASE)
    found = [match for line in text().splitlines() for match in quote.finditer(line)]
    if len(found) != 1:
        fault = f"says '{words}' {len(found)} times" if found else f"does not say '{words}'"
        raise SlideError(f"{PAGE.name} {fault}: quote words that it has exactly once")
    paragraph, start = found[0].string, found[0].start()
    ends = _ends_of_sentences(paragraph)
    first = bisect_right(ends, start)
    last = bisect_left(ends, start + len(words))
    translation = prose.translate_page(PAGE, paragraph)
    if prose.MARK in translation:
        return prose.marked(_run_of_sentences(paragraph, first, last))
    # A translator may have split or joined sentences, and ours then lie that far to one side.
    more = len(_ends_of_sentences(translation)) - len(ends)
    return _run_of_sentences(translation, max(0, first + min(0, more)), last + max(0, more))


def _ends_of_sentences(paragraph: str) -> list[int]:
    return sorted({len(paragraph), *(stop.end() for stop in END_OF_SENTENCE.finditer(paragraph))})


def _run_of_sentences(paragraph: str, first: int, last: int) -> str:
    """Return the sentences from `first` to `last`, which are counted from zero."""
    bounds = [0, *_ends_of_sentences(paragraph)][first : last + 2]
    return paragraph[bounds[0] : bounds[-1]].strip()
