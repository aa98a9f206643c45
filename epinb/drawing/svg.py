"""The flow diagram as SVG, for the web page, where there is no Matplotlib.

The layout is that of `ep.diagram`. A page is narrower than a figure may be, so a long rate gets a
short name and is written out below, and a phone gets a second diagram that runs downwards.

The colours are those for white paper. A page changes them through the classes `flow`, `infection`
and `pulse`. Every letter has its own place, so the picture holds in a program without our fonts.
"""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple, TypedDict

import sympy as sp

from epinb.drawing import wording
from epinb.drawing.grid import Grid, place_on_grid, turned
from epinb.drawing.labels import Definition, label_arrows
from epinb.drawing.layout import (
    LABEL_FONT,
    MARGIN,
    NAME_FONT,
    POINTS_PER_INCH,
    Arrow,
    Kind,
    Layout,
    PlacedArrow,
    arrows_of,
    lay_out,
)
from epinb.drawing.lettering import set_formula, set_in_lines
from epinb.drawing.looks import BOX_OPACITY, FLOW_COLOUR, INFECTION_COLOUR, looks
from epinb.drawing.pieces import Letter, Piece
from epinb.drawing.routing import Rectangle, around
from epinb.errors import ModelError
from epinb.language import decimal, tr
from epinb.model import Model
from epinb.typeset import latex

MAX_ARROWS = 80
LONGEST_LABEL = 8.5  # in units of its font; a longer rate is written out below the diagram
SHORT_LABEL = 4  # likewise, where a phone has no room for that
PHONE_WIDTH = 4.4  # inches, which a phone shows at three quarters of their size
PAGE_WIDTH = 10.5  # A diagram that is wider runs downwards everywhere.
CLEARANCE = 0.1  # A label that is nearer to another arrow may be taken for that one's.
KEY_WIDTH = 5.5
KEY_GAP = 0.1  # above each line of the key

HEAD = (0, -0.11 + 0.04j, -0.11 - 0.04j)  # of an arrow that points to the right
CORNER_RADIUS = 6  # points
EVERY_FEW_POINTS = 6  # of a curve, which is then still smooth
SERIFS = "'Times New Roman', 'Liberation Serif', serif"
UPRIGHT = f'font-family="KaTeX_Main, {SERIFS}"'
ITALIC = f'font-family="KaTeX_Math, {SERIFS}" font-style="italic"'


class Diagram(TypedDict):
    """The diagram, the one for a phone if that differs, and what they show in words."""

    wide: str
    narrow: str | None
    alt: str


class Drawing(NamedTuple):
    """A layout with its texts, and the key below it."""

    layout: Layout
    labels: dict[Arrow, Piece]
    key: list[tuple[Kind, Piece, Rectangle]]

    def page(self) -> Rectangle:
        parts = [self.layout.page, *(place.widened(MARGIN) for *_, place in self.key)]
        return around([corner for part in parts for corner in part.corners()])

    def width(self) -> float:
        return 2 * self.page().half.real


def flow_diagram(model: Model) -> Diagram:
    """Return a model's flow diagram as SVG.

    Examples
    --------
    >>> flow_diagram(sir)["alt"][:42]
    'Flow diagram of the compartments S, I, R. '
    """
    wide, narrow = drawings(model)
    alt = _description(model)
    for_phone = None if narrow is None else _svg(narrow, model, alt)
    return {"wide": _svg(wide, model, alt), "narrow": for_phone, "alt": alt}


def drawings(model: Model) -> tuple[Drawing, Drawing | None]:
    """Return the drawing for a page, and one for a phone if that helps."""
    arrows = arrows_of(model)
    if len(arrows) > MAX_ARROWS:
        raise ModelError(tr(wording.TOO_LARGE, arrows=len(arrows), limit=MAX_ARROWS))
    grid = place_on_grid(model, {})
    wide = narrowest = _drawing(model, arrows, grid, LONGEST_LABEL, KEY_WIDTH)
    for longest in (LONGEST_LABEL, SHORT_LABEL):
        if narrowest.width() > PHONE_WIDTH:
            narrow = _drawing(model, arrows, turned(grid), longest, PHONE_WIDTH)
            narrowest = min(narrowest, narrow, key=Drawing.width)
    if narrowest is wide or wide.width() > PAGE_WIDTH:
        return narrowest, None
    return wide, narrowest


def _drawing(
    model: Model, arrows: Sequence[Arrow], grid: Grid, longest: float, key_width: float
) -> Drawing:
    labels, definitions = label_arrows(model, arrows, longest)
    layout = lay_out(
        grid,
        arrows,
        name_size=lambda compartment: _size(set_formula(latex(compartment)), NAME_FONT),
        label_size=lambda arrow: _size(labels[arrow], LABEL_FONT),
        clearance=CLEARANCE,
    )
    return Drawing(layout, labels, _key(definitions, layout.page, key_width - 2 * MARGIN))


def _key(
    definitions: list[Definition], page: Rectangle, width: float
) -> list[tuple[Kind, Piece, Rectangle]]:
    """Return the lines of the key, each with its place under the page."""
    corner = page.corners()[0] + MARGIN
    key = []
    for tex, kind in definitions:
        text = set_in_lines(tex, width * POINTS_PER_INCH / LABEL_FONT)
        half = _size(text, LABEL_FONT) / 2
        corner -= 1j * (KEY_GAP + 2 * half.imag)
        key.append((kind, text, Rectangle(corner + half, half)))
    return key


def _size(text: Piece, font: float) -> complex:
    return complex(text.width, text.ascent + text.descent) * font / POINTS_PER_INCH


def _description(model: Model) -> str:
    sentences = [tr(wording.TITLE, compartments=", ".join(map(str, model.compartments)))]
    for source, target, kind, amount, period in arrows_of(model):
        ends = {"source": source or tr(wording.OUTSIDE), "target": target or tr(wording.OUTSIDE)}
        rate = str(amount).replace("**", "^").replace("*", " ")
        sentences.append(
            tr(wording.ARROWS[kind], **ends, amount=decimal(rate), period=decimal(str(period)))
        )
    return " ".join(sentences)


# The rest of this file writes the SVG, whose unit is the point and whose y runs downwards.


def _svg(drawing: Drawing, model: Model, alt: str) -> str:
    look_of = looks(model.compartments)
    parts = [_box(x, box, look_of[x.name].colour) for x, box in drawing.layout.boxes.items()]
    for placed in drawing.layout.arrows:
        label = _text(drawing.labels[placed.arrow], placed.label.centre, LABEL_FONT)
        parts.append(_coloured(placed.arrow.kind, _arrow(placed) + label))
    for kind, text, place in drawing.key:
        parts.append(_coloured(kind, _text(text, place.centre, LABEL_FONT)))

    x, y, width, height = _extent(drawing.page())
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="{x} {y} {width} {height}" role="img" aria-label="{_as_text(alt)}">'
        f"{''.join(parts)}</svg>"
    )


def _coloured(kind: Kind, content: str) -> str:
    colour = INFECTION_COLOUR if kind == "infection" else FLOW_COLOUR
    return f'<g class="{kind}" fill="{colour}" stroke="{colour}">{content}</g>'


def _box(compartment: sp.Symbol, box: Rectangle, colour: str) -> str:
    x, y, width, height = _extent(box)
    name = _text(set_formula(latex(compartment)), box.centre, NAME_FONT)
    return (
        f'<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{CORNER_RADIUS}" '
        f'fill="{colour}" fill-opacity="{BOX_OPACITY}" stroke="{colour}" stroke-width="1.8"/>'
        f'<g class="name" fill="black" stroke="black">{name}</g>'
    )


def _arrow(placed: PlacedArrow) -> str:
    shaft, tip = placed.shaft(), placed.curve[-1]
    heading = (tip - shaft[-1]) / abs(tip - shaft[-1])
    line = _points([*shaft[::EVERY_FEW_POINTS], shaft[-1]])
    head = _points([tip + heading * corner for corner in HEAD])
    dashes = ' stroke-dasharray="5 2.5"' if placed.arrow.kind == "pulse" else ""
    return (
        f'<polyline points="{line}" fill="none" stroke-width="1.3"{dashes}/>'
        f'<polygon points="{head}" stroke="none"/>'
    )


def _text(text: Piece, centre: complex, font: float) -> str:
    inches = font / POINTS_PER_INCH
    middle = complex(text.width, text.ascent - text.descent) / 2
    placed = text.moved(centre - inches * middle, inches)
    parts = [
        f'<polyline points="{_points(line)}" fill="none" stroke-width="0.6"/>'
        for line in placed.lines
    ]
    for is_italic, face in ((True, ITALIC), (False, UPRIGHT)):
        if letters := [_letter(each) for each in placed.letters if each.is_italic == is_italic]:
            parts.append(f'<g {face} stroke="none">{"".join(letters)}</g>')
    return "".join(parts)


def _letter(letter: Letter) -> str:
    x, y = _xy(letter.at)
    place = f'x="{x}" y="{y}"'
    if letter.stretch != 1:
        place = f'transform="translate({x} {y}) scale(1 {letter.stretch:.2f})"'
    size = round(letter.size * POINTS_PER_INCH, 1)
    return f'<text {place} font-size="{size}">{_as_text(letter.character)}</text>'


def _as_text(words: str) -> str:
    """Return words that XML takes as text. It allows no control characters, even escaped."""
    return escape("".join(x if x.isprintable() else " " for x in words))


def _xy(point: complex) -> tuple[float, float]:
    return round(POINTS_PER_INCH * point.real, 1), round(-POINTS_PER_INCH * point.imag, 1)


def _points(points: Sequence[complex]) -> str:
    return " ".join(f"{x},{y}" for x, y in map(_xy, points))


def _extent(rectangle: Rectangle) -> tuple[float, float, float, float]:
    """Return the top left corner, the width and the height."""
    half = rectangle.half.conjugate()
    return *_xy(rectangle.centre - half), *_xy(2 * half)
