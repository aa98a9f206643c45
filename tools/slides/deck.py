"""A whole deck: its filled slides, timed, in the page that reveal.js shows."""

import re
from dataclasses import dataclass, replace
from itertools import accumulate, islice

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from sphinx.errors import ExtensionError

from epinb.language import ENGLISH, current, speaking
from tools.site import mathematics
from tools.site.markup import Verbatim, parse
from tools.slides import WEB, SlideError, prose, translating
from tools.slides.cells import Library, changed_values
from tools.slides.filling import Filled, Filler, notebooks_under
from tools.slides.outline import Outline
from tools.slides.words import book_title, labels, say

TEMPLATES = Environment(loader=FileSystemLoader(WEB), autoescape=True, undefined=StrictUndefined)
TEMPLATES.globals |= {"say": say, "book_title": book_title, "labels": labels, "language": current}
MATHML = re.compile(r"<math.*</math>", re.DOTALL)


@dataclass(frozen=True)
class Deck:
    """A deck's page, and a line for each place that changed values may have made untrue."""

    name: str
    title: str
    html: str
    stale: list[str]


@dataclass(frozen=True)
class Neighbours:
    """The folders to which decks link, from their own: their twins', and the book's pages'."""

    twins: str = ""
    book: str = ""


ALONE = Neighbours()


def week_of(name: str) -> int | None:
    """Return the week in the name of an outline. A lecturer's own outline may have none."""
    week = re.fullmatch(r"week-(\d+)", name)
    return int(week[1]) if week else None


def notebooks_of(outline: Outline) -> list[str]:
    """Return the notebooks that a deck draws on."""
    return sorted({name for slide in outline.slides for name in notebooks_under(slide)})


def title_of(outline: Outline) -> str:
    return prose.unmarked(translating.as_shown(outline).opening.headline.text)


def make(outline: Outline, library: Library, neighbours: Neighbours = ALONE) -> Deck:
    """Return an outline's deck in the current language, or raise a `SlideError` of all faults.

    The faults are those of the English. A slide that its translation spoils stays English.
    """
    checked = outline if current() == ENGLISH else translating.as_checked(outline)
    with speaking(ENGLISH):
        english = _filled(checked, library)
    if faults := [fault for slide in english for fault in slide.faults]:
        raise SlideError("\n".join(faults))

    shown = translating.as_shown(outline)
    translated = english if current() == ENGLISH else _filled(shown, library.translated())
    slides = [
        old if new.faults else replace(new, stale=old.stale)
        for old, new in zip(english, translated, strict=True)
    ]

    def page(slides: list[Filled]) -> str:
        return _page(shown, slides, _changed_values(outline, library), neighbours)

    try:
        html = _typeset(page(slides), outline.path.name)
    except SlideError:  # If the English has the fault too, it is raised again.
        slides = [
            new if new == old or _can_be_typeset(new) else old
            for old, new in zip(english, slides, strict=True)
        ]
        html = _typeset(page(slides), outline.path.name)
    stale = [line for slide in english for line in slide.stale]
    return Deck(outline.path.stem, title_of(outline), html, stale)


def _filled(outline: Outline, library: Library) -> list[Filled]:
    return list(map(Filler(outline, library).fill, outline.slides))


def _page(shown: Outline, slides: list[Filled], changes: str, neighbours: Neighbours) -> str:
    rest = iter(slides[1:])
    parts = [list(islice(rest, len(part.slides))) for part in shown.parts]
    starts = accumulate((part.minutes for part in shown.parts), initial=0)
    return TEMPLATES.get_template("deck.html").render(
        line=prose.as_line,
        unmarked=prose.unmarked,
        name=shown.path.stem,
        week=week_of(shown.path.stem),
        title=prose.unmarked(shown.opening.headline.text),
        opening=slides[0],
        parts=list(zip(shown.parts, starts, parts, strict=False)),
        changes=changes,
        neighbours=neighbours,
    )


def _can_be_typeset(slide: Filled) -> bool:
    notes = [*slide.asides, *slide.teaching, *slide.book]
    try:
        _typeset("".join([slide.headline, *slide.columns, *slide.credits, *notes]), "")
    except SlideError:
        return False
    return True


def _changed_values(outline: Outline, library: Library) -> str:
    used = map(library.notebook, notebooks_of(outline))
    return "; ".join(dict.fromkeys(line for each in used for line in changed_values(each)))


def _typeset(html: str, name: str) -> str:
    page = parse(html)
    mathematics.keep_with_punctuation(page)
    try:
        mathematics.typeset(page, name)
    except ExtensionError as error:
        raise SlideError(error.message) from None
    for formula in page.select(".notes .math"):  # The speaker's view lacks KaTeX's style sheet.
        formula.string = Verbatim("".join(MATHML.findall(str(formula.contents[0]))))
    return str(page)
