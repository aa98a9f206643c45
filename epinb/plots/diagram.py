"""The flow diagram, drawn from the declaration. `drawing` has decided where everything goes.

The axes fill the figure, and their unit is one inch, so a text is as large as it was measured.
"""

from collections.abc import Mapping

import matplotlib.pyplot as plt
import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import FancyBboxPatch
from matplotlib.textpath import TextPath

from epinb.drawing import wording
from epinb.drawing.grid import place_on_grid
from epinb.drawing.layout import (
    LABEL_FONT,
    NAME_FONT,
    POINTS_PER_INCH,
    Arrow,
    PlacedArrow,
    arrows_of,
    lay_out,
)
from epinb.drawing.looks import BOX_OPACITY, FLOW_COLOUR, INFECTION_COLOUR, looks
from epinb.drawing.routing import Rectangle
from epinb.model import Model, require_model
from epinb.names import Key
from epinb.plots.rewording import in_current_language
from epinb.plots.style import arrow_head, math_label
from epinb.rewording import reword

LINE_HEIGHT = 0.8  # the least height of a text, as a share of its font


def diagram(model: Model, *, positions: Mapping[Key, tuple[float, float]] | None = None) -> Axes:
    """Draw the compartments as boxes and the flows as arrows, each with its rate.

    New infections are red and pulses dashed.

    Parameters
    ----------
    model
        The `Model`.
    positions
        The place of a box on a grid, as (column, row), with rows counted upwards.

    Examples
    --------
    >>> "$S$" in [text.get_text() for text in ep.diagram(sir).texts]
    True
    """
    require_model(model)
    layout = lay_out(
        place_on_grid(model, positions or {}),
        arrows_of(model),
        name_size=lambda compartment: _size(math_label(compartment), NAME_FONT),
        label_size=lambda arrow: _size(reword(_label(arrow)), LABEL_FONT),
    )

    figure = plt.figure(layout="constrained")
    figure.set_layout_engine("none")  # Unlike layout="none", this lasts beyond the first save.
    ax = figure.add_axes((0, 0, 1, 1))
    look_of = looks(model.compartments)
    for compartment, box in layout.boxes.items():
        _draw_box(ax, compartment, box, look_of[compartment.name].colour)
    for arrow in layout.arrows:
        _draw_arrow(ax, arrow)

    (left, bottom), (right, top) = map(_xy, layout.page.corners())
    ax.set(xlim=(left, right), ylim=(bottom, top))
    ax.set_axis_off()
    figure.set_size_inches(right - left, top - bottom)
    return in_current_language(ax)


def _label(arrow: Arrow) -> str:
    amount = math_label(arrow.amount)
    if arrow.kind == "pulse":
        return wording.PULSE_LABEL.format(amount=amount, period=math_label(arrow.period))
    return amount.replace(r"\frac", r"\dfrac")  # at full size


def _size(text: str, font: float) -> complex:
    """Return the width and the height of a text, in inches."""
    outline = TextPath((0, 0), text, size=font)
    # A font has a point wherever a curve turns, so its points give the size, and quickly.
    width, height = np.ptp(outline.vertices[outline.codes != outline.CLOSEPOLY], axis=0)
    return complex(width, max(height, LINE_HEIGHT * font)) / POINTS_PER_INCH


def _xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def _draw_box(ax: Axes, compartment: sp.Symbol, box: Rectangle, colour: str) -> None:
    patch = FancyBboxPatch(
        _xy(box.centre - box.half),
        *_xy(2 * box.half),
        boxstyle="round,pad=0,rounding_size=0.08",
        facecolor=to_rgba(colour, alpha=BOX_OPACITY),
        edgecolor=colour,
        linewidth=1.8,
    )
    ax.add_patch(patch)
    ax.text(*_xy(box.centre), math_label(compartment), size=NAME_FONT, ha="center", va="center")


def _draw_arrow(ax: Axes, placed: PlacedArrow) -> None:
    arrow, curve, label = placed
    colour = INFECTION_COLOUR if arrow.kind == "infection" else FLOW_COLOUR
    dashes = "--" if arrow.kind == "pulse" else "-"

    shaft = placed.shaft()
    ax.plot(np.real(shaft), np.imag(shaft), color=colour, linewidth=1.3, linestyle=dashes)
    ax.annotate("", _xy(curve[-1]), _xy(shaft[-1]), arrowprops=arrow_head(colour), size=14)
    x, y = _xy(label.centre)
    ax.text(x, y, _label(arrow), size=LABEL_FONT, color=colour, ha="center", va="center")
