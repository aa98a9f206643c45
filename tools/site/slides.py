"""The decks of tools/slides as a part of the site, with a link to each in the syllabus."""

from html import escape
from pathlib import Path

from bs4 import Tag
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from tools import notebooks
from tools.site.markup import element, one
from tools.slides import SlideError, folder, syllabus
from tools.translation import tr

FOLDER = "slides"
TEACHING = "book/teaching"
ADRIFT = "The slides no longer agree with the book. Mend or remove these outlines, in slides/:"


def write(app: Sphinx, error: Exception | None) -> None:
    """Write the decks once the pages are written, from the same run of the notebooks."""
    if error is None and Path(app.srcdir).resolve() == notebooks.ROOT:
        try:
            folder.write(folder.outlines(), Path(app.outdir, FOLDER), on_site=True)
        except SlideError as fault:
            raise ExtensionError(f"{ADRIFT}\n{fault}") from None


def link(page: Tag, name: str) -> None:
    """Link each week of the syllabus to its deck. The Markdown cannot: only a site has decks."""
    if name != TEACHING:
        return
    weeks = {str(each.week): each.outline for each in syllabus.lectures() if each.outline.exists()}
    for row in page.select("tbody tr"):
        week = one(row, "td").get_text(strip=True)
        if outline := weeks.pop(week, None):
            label = escape(tr("Slides for week {number}", number=week))
            address = f"../{FOLDER}/{outline.stem}.html"
            anchor = element(f'<a href="{address}" aria-label="{label}"></a>')
            anchor.string = tr("Slides")
            one(row, "td + td > p").extend([" · ", anchor])
