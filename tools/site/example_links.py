"""The links from a chapter, and from each model of the gallery, to that model in the workbench."""

from html import escape

from bs4 import BeautifulSoup

from epinb import gallery
from tools.site.markup import element, one, required
from tools.translation import tr
from tools.workbench.examples import LISTED, WORDS

GALLERY_PAGE = "gallery"


def address(name: str) -> str:
    """Return an example's address, from another page of the folder book/."""
    return f"workbench.html#example-{name}"


def add(page: BeautifulSoup, stem: str) -> dict[str, str]:
    """Add the links that stand in a page's text. Return the one for its top, if it has one."""
    if not page.select_one(".cell"):  # A build of the workbench alone has only the others' titles.
        return {}
    names = [name for name, row in LISTED["examples"].items() if stem in row["pages"]]
    if len(names) == 1:
        return {"text": tr(WORDS["open"]), "address": address(names[0])}
    if names:
        links = [_link(name, LISTED["examples"][name]["paper"].title()) for name in names]
        _add_sentence(page, tr(WORDS["open_these"], links=", ".join(links)))
    if stem == GALLERY_PAGE:
        _link_table(page)
    return {}


def _link(name: str, text: str) -> str:
    return f'<a href="{address(name)}">{escape(text)}</a>'


def _add_sentence(page: BeautifulSoup, html: str) -> None:
    """Put a paragraph before the first section."""
    one(page, "section section").insert_before(element(f"<p>{html}</p>"))


def _link_table(page: BeautifulSoup) -> None:
    cells = {cell.get_text(): cell for cell in reversed(page.select("table th"))}
    for name in gallery.entries():
        cell = required(cells.get(name), f"the gallery's row for {name}")
        cell.clear()
        cell.append(element(_link(name, name)))
    output = required(cell.find_parent(class_="cell"), "the cell of the gallery's table")
    output.insert_before(element(f"<p>{tr(WORDS['open_row'])}</p>"))
