"""Give each kind of block the element or the class by which the style sheet knows it."""

from html import escape

from bs4 import Comment, Tag

from epinb.ledger.ledger import VERDICTS
from epinb.ledger.show import verdict_in
from tools.site.markup import add_class, element, required, select_ours
from tools.translation import tr

SENTENCE = 40  # characters; a table's cell with more gets a column wide enough to read


def dress(page: Tag) -> None:
    _join_captions(page)
    _mark_exercises(page)
    _mark_verdicts(page)
    _simplify_folds(page)
    _join_folds(page)
    _fold_code_into_marks(page)
    _tidy_tables(page)
    for link in page.select("a.headerlink"):  # It is for a mouse; the contents serve the rest.
        link["tabindex"], link["aria-hidden"] = "-1", "true"
        link["title"] = tr("Link to this place")
    for summary in page.select("section#ringkasan"):  # so that it is read aloud in Indonesian
        summary["lang"] = "id"


def _join_captions(page: Tag) -> None:
    for caption in page.find_all("figcaption"):
        cell = required(caption.find_previous_sibling(class_="cell"), "the cell before a caption")
        pictures = cell.select("a.enlarge")
        holder = pictures[-1] if pictures else caption
        holder.wrap(element("<figure></figure>")).append(caption)


def _mark_exercises(page: Tag) -> None:
    for comment in page.find_all(string=lambda text: isinstance(text, Comment)):
        if comment.strip() == "exercise":
            add_class(required(comment.find_parent("section"), "an exercise's section"), "exercise")


def _mark_verdicts(page: Tag) -> None:
    by_word = {word: kind for kind in VERDICTS for word in (kind.title(), tr(kind.title()))}
    for quote in page.find_all("blockquote"):
        if kind := verdict_in(str(quote)) or by_word.get(next(quote.stripped_strings, "")):
            add_class(quote, "verdict", kind)


def _simplify_folds(page: Tag) -> None:
    for summary in page.select("details.hide > summary"):
        summary.replace_with(element(f"<summary>{escape(tr('Code'))}</summary>"))


def _join_folds(page: Tag) -> None:
    """Give one fold to folded cells in a row, if nothing is shown between them."""
    for fold in page.select(".cell:not([id]) > details.hide:only-child"):
        cell = required(fold.parent, "a fold's cell")
        after = cell.find_next_sibling()
        if after and (summary := after.select_one(":scope > details.hide > summary")):
            summary.insert_after(*fold.select(".cell_input"))
            cell.decompose()


def _fold_code_into_marks(page: Tag) -> None:
    """Leave one line, and not two, of a folded cell that shows nothing but the ledger's marks."""
    for fold in page.select(".cell > details.hide"):
        cell = required(fold.parent, "a fold's cell")
        shown = cell.select(".cell_output > *")
        if shown and all(part.name == "details" for part in shown):
            shown[-1].append(fold)
            add_class(cell, "only-marks")


def _tidy_tables(page: Tag) -> None:
    for cell in select_ours(page, "td, tbody th"):
        if len(cell.get_text()) > SENTENCE and not cell.find(class_="math"):
            add_class(cell, "sentence")
    for corner in select_ours(page, "th:empty"):  # pandas writes these, which head nothing.
        corner.name = "td"
