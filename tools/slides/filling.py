"""Fill one slide of an outline from the notebooks and the teaching page."""

from dataclasses import dataclass, field
from html import escape

from epinb.language import ENGLISH, current
from tools import edits
from tools.notebooks import tags
from tools.slides import SlideError, at, exhibits, holding, prose, syllabus
from tools.slides.cells import Cell, Library, notebook_of
from tools.slides.choosing import NotShown
from tools.slides.layout import Layout
from tools.slides.outline import EXHIBITS, Item, Outline, Slide
from tools.slides.words import say


@dataclass
class Filled:
    """A slide as HTML. `faults` stop the build, and `stale` lines come of changed values."""

    headline: str
    is_question: bool
    columns: list[str] = field(default_factory=list)
    credits: list[str] = field(default_factory=list)
    asides: list[str] = field(default_factory=list)
    teaching: list[str] = field(default_factory=list)
    book: list[str] = field(default_factory=list)
    drawn_on: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    stale: list[str] = field(default_factory=list)


class Filler:
    """Fills the slides of one outline. Only the English is held against the book."""

    def __init__(self, outline: Outline, library: Library) -> None:
        self._outline = outline
        self._library = library
        self._formulas: dict[str, str] = {}  # of each notebook

    def fill(self, slide: Slide) -> Filled:
        filled = Filled(prose.as_line(slide.headline.text), slide.has("ask", "question"))
        with at(self._outline.place(slide.headline.line)):
            used = [self._library.notebook(name) for name in notebooks_under(slide)]
        # As on the site, what a lecturer's own values have made untrue stops no build.
        doubts = filled.stale if any(map(edits.is_edited, used)) else filled.faults

        layout = Layout()
        for item in slide.items:
            place = self._outline.place(item.line)
            try:
                layout.add(item.kind, self._take(item, filled))
            except NotShown as error:
                doubts.append(f"{place}: {error}")
                layout.add("words", f'<p class="changed">{escape(say("not_shown"))}</p>')
            except SlideError as error:
                filled.faults.append(f"{place}: {error}")
        filled.columns = layout.columns()
        if current() == ENGLISH and not filled.faults and not slide.has("own"):
            doubts += self._unfounded(slide, "\n".join(filled.drawn_on))
        return filled

    def _take(self, item: Item, filled: Filled) -> str:
        """Add to the notes what an item brings to them, and return what it puts on the slide."""
        match item.kind:
            case "words":
                return prose.as_html(item.text)
            case "credit":
                filled.credits.append(prose.as_line(item.text))
            case "aside":
                filled.asides.append(prose.as_html(item.text))
            case "note" | "teaching":
                quote = syllabus.sentences if item.kind == "note" else syllabus.section
                filled.drawn_on.append(quote(item.text))
                filled.teaching.append(prose.from_book(filled.drawn_on[-1]))
        cells = [self._library.cell(name, item.notebook) for name in references(item)]
        for cell in cells:
            filled.drawn_on.append(cell.says)
            if (note := _note_on(cell, item.kind)) and note not in filled.book:
                filled.book.append(note)
            place = self._outline.place(item.line)
            filled.stale += [f'{place}: "{words}" no longer holds' for words in cell.stale_words]
        return exhibits.SHOW[item.kind](cells[0], item.options) if item.kind in EXHIBITS else ""

    def _unfounded(self, slide: Slide, drawn_on: str) -> list[str]:
        """Return a line for each formula or number of the slide's own that the book lacks."""
        known = [*map(self._formulas_of, notebooks_under(slide)), holding.formulas_in([drawn_on])]
        return [
            f"{self._outline.place(item.line)}: {fault}"
            for item in (slide.headline, *slide.items)
            if item.kind in ("words", "aside", "credit")
            for fault in holding.faults(item.text, "\n".join(known), drawn_on)
        ]

    def _formulas_of(self, notebook: str) -> str:
        if notebook not in self._formulas:
            texts = [cell.says for cell in self._library.cells(notebook)]
            self._formulas[notebook] = holding.formulas_in(texts)
        return self._formulas[notebook]


def references(item: Item) -> list[str]:
    """Return the names of the cells that an item shows or draws on."""
    return item.text.split() if item.kind in (*EXHIBITS, "source") else []


def notebooks_under(slide: Slide) -> list[str]:
    """Return the names of the notebooks that a slide draws on."""
    items = [slide.headline, *slide.items]
    named = {notebook_of(name, item.notebook) for item in items for name in references(item)}
    return sorted({*named, *(item.notebook for item in items)} - {""})


def _note_on(cell: Cell, kind: str) -> str:
    """Return what the book says in a cell, unless the slide has it in full."""
    if "question" in tags(cell.node):
        return exhibits.replies(cell)
    return "" if kind in ("theorem", "table") else prose.from_book(cell.prose)
