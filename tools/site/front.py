"""The front page. book/index.md is plain Markdown; here it gains an explorer and its cards."""

import base64
import io
from pathlib import Path

import sympy as sp
from bs4 import Comment, NavigableString, Tag
from PIL import Image, ImageOps
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

import epinb as ep
from tools import notebooks
from tools.site import editions, execution, navigation, words
from tools.site.markup import add_class, element, one, parse
from tools.translation import tr

# The tag of the figure on each chapter's card.
PICTURES = {
    "primer": "figure-outbreak",
    "suandi-seir": "figure-2",
    "ahaya-sveir": "figure-2",
    "asyabah-pertussis": "figure-coverage",
    "mutmainnah-measles": "figure-forecast",
    "sari-pulse": "figure-3.2",
    "comparison": "figure-doses",
    "own-model": "figure-backward",
    "data": "figure-school",
    "best-schedule": "figure-best-schedule",
}
CARD_WIDTH, CARD_HEIGHT = 600, 360  # pixels


def dress(page: Tag, app: Sphinx) -> None:
    """Dress whichever of the front page's three parts it has."""
    if mark := page.find(string=lambda s: isinstance(s, Comment) and s.strip() == "explorer"):
        _open_with_explorer(page, mark)
    for ways in page.select("#three-ways-in > ul"):
        add_class(ways, "ways")
    for table in page.select("#the-chapters > table"):
        cards = element('<ol class="cards"></ol>')
        cards.extend([_card(row, app) for row in table.select("tbody tr")])
        table.replace_with(cards)


def outbreak_explorer() -> str:
    """Return, as HTML, an outbreak among those who were left out when a share v was vaccinated.

    S, I and R are shares of the unvaccinated, who meet each other in 1 - v of their contacts.
    """
    S, I, R = sp.symbols("S I R", nonnegative=True)
    beta, gamma, v = sp.symbols("beta gamma v", positive=True)
    model = ep.Model(
        compartments=[S, I, R],
        infected=[I],
        flows=[ep.Infection(S, I, beta * (1 - v) * S * I), ep.Flow(I, R, gamma * I)],
        meanings={
            S: tr("not yet ill"),
            I: tr("ill"),
            R: tr("recovered"),
            v: tr("share vaccinated"),
        },
        units=dict.fromkeys([S, I, R], tr("share of unvaccinated")),
        time_unit=tr("day"),
    )
    start = {S: 0.999, I: 0.001, R: 0}
    outbreak = ep.Scenario(model, {beta: 0.8, gamma: 0.2, v: 0.2}, start, duration=80)
    explorer = ep.explore(outbreak, {v: (0, 0.95)}, r0_name="R_v")
    return explorer._repr_mimebundle_()["text/html"]


def _open_with_explorer(page: Tag, mark: NavigableString) -> None:
    title = one(page, "h1")
    sentence = one(page, "h1 ~ p")
    opening = element(
        '<div class="opening"><div class="opening-words">'
        '<img class="mark" src="../_static/mark.svg" alt="" width="72" height="72"></div>'
        '<div class="opening-explorer ep-compact"></div></div>'
    )
    mark.replace_with(opening)
    one(title, "a.headerlink").decompose()
    one(opening, ".opening-words").extend([title, sentence])
    one(opening, ".opening-explorer").append(parse(outbreak_explorer()))
    if editions.is_translation():  # Other pages have it above their title.
        opening.insert_after(element(words.render("notice.html", front_page="")))


def _card(row: Tag, app: Sphinx) -> Tag:
    """Return the card for a row of the table: a link to a chapter, its question, its method."""
    link = one(row, "a")
    address = str(link["href"])
    question, method = (one(cell, "p").decode_contents() for cell in row.find_all("td")[1:])
    stem = Path(address).stem
    chapter = navigation.entry(app.env, f"book/{stem}")
    name = f"{chapter.number} · {chapter.title}" if chapter.number else link.get_text()
    sections = " ".join(
        f'<a href="{Path(section.target).name}.html">{section.title}</a>'
        for section in chapter.children
    )
    sections = sections and f'<p class="card-sections">{sections}</p>'
    _write_picture(_figure(stem, app), Path(app.outdir, "_images", f"card-{stem}.webp"))
    return element(
        f'<li class="card"><img src="../_images/card-{stem}.webp" alt="" loading="lazy" '
        f'width="{CARD_WIDTH}" height="{CARD_HEIGHT}"><div><p class="card-chapter">{name}</p>'
        f'<p class="card-question"><a href="{address}">{question}</a></p>'
        f'<p class="card-method">{method}</p>{sections}</div></li>'
    )


def _write_picture(png: bytes, target: Path) -> None:
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    target.parent.mkdir(exist_ok=True)
    ImageOps.pad(picture, (CARD_WIDTH, CARD_HEIGHT), color="white").save(target, quality=85)


def _figure(stem: str, app: Sphinx) -> bytes:
    tag = PICTURES.get(stem)
    for path in notebooks.paths([stem]):
        for cell in execution.shown(app, path).cells:
            for output in cell.outputs if tag in notebooks.tags(cell) else []:
                if "image/png" in output.get("data", {}):
                    return base64.b64decode(output.data["image/png"])
    raise ExtensionError(f"The card of {stem} has no picture: name one in tools/site/front.py.")
