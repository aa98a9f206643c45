"""English that stands in the Indonesian edition, since its translation is missing or out of date.

tools/translation/prose.py ends such a paragraph with a mark in plain Markdown. Here the mark is
made small, and the paragraph is declared English, so that it is read aloud as English.
"""

from typing import Any

from bs4 import Tag
from docutils import nodes
from sphinx.transforms import SphinxTransform

from tools.site.markup import element
from tools.translation import INDONESIAN, prose

WORDS = prose.MARK.strip("*")
SMALL_MARK = f'<small class="stale" lang="{INDONESIAN}">{WORDS.strip("()")}</small>'
HEADING = "stale-heading"


class SpareTitles(SphinxTransform):
    """Keep a heading's mark out of the lists of contents and the page's title, until `dress`."""

    default_priority = 190

    def apply(self, **_: Any) -> None:
        for title in self.document.findall(nodes.title):
            if title.children and title[-1].astext() == WORDS:
                title.pop()
                title["classes"].append(HEADING)


def dress(page: Tag) -> None:
    for mark in page.find_all("em", string=WORDS):
        paragraph = mark.find_parent("tr") or mark.parent
        if paragraph and paragraph.get_text(strip=True) != WORDS:  # A formula's stands alone.
            paragraph["lang"] = "en"
        mark.replace_with(element(SMALL_MARK))
    for summary in page.select("summary"):  # Markdown is not read in there.
        if summary.string and summary.string.endswith(prose.MARK):
            summary.string = summary.string.removesuffix(prose.MARK)
            summary["lang"] = "en"
            summary.append(element(SMALL_MARK))
    for heading in page.select(f".{HEADING}"):
        heading["lang"] = "en"
        heading.insert(len(heading.contents) - 1, element(SMALL_MARK))  # before its link
