"""The book's look, for Matplotlib: its style, and a reader's names as labels."""

import logging
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import sympy as sp
from IPython.core.getipython import get_ipython
from matplotlib.axes import Axes
from matplotlib.mathtext import MathTextParser

from epinb.drawing.looks import looks
from epinb.model import Model
from epinb.names import Key
from epinb.plots.rewording import keep_texts_of
from epinb.rewording import keep_as_typed
from epinb.typeset import display_latex, latex

STYLE_FILE = Path(__file__).with_name("book.mplstyle")
NEUTRAL = "#555555"  # for a key in a legend that stands for curves of several colours


def line_style(name: Key, among: Sequence[Key] = ()) -> dict[str, Any]:
    """Return a compartment's colour and line style, as keywords for ``Axes.plot``.

    Parameters
    ----------
    name
        The compartment.
    among
        All the compartments that are drawn together, so that unusual names get different looks.

    Examples
    --------
    >>> ep.line_style("I")
    {'color': '#D55E00', 'linestyle': '-'}
    """
    colour, dashes = looks(among or [name])[str(name)]
    return {"color": colour, "linestyle": (0, dashes) if dashes else "-"}


def use_style() -> None:
    """Give later figures the book's size and colours, and later formulas its order of factors.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> with plt.rc_context():  # Without this, the style lasts.
    ...     ep.use_style()
    ...     plt.rcParams["figure.figsize"]
    [6.4, 3.6]
    """
    plt.style.use(STYLE_FILE)
    logging.getLogger("fontTools").setLevel("ERROR")  # It frets over font dates in every PDF.
    shell: Any = get_ipython()
    if shell is not None:
        formatter = shell.display_formatter.formatters["text/latex"]
        formatter.for_type(sp.Expr, display_latex)
        formatter.for_type(sp.MatrixBase, display_latex)


def axes_or_new(ax: Axes | None) -> Axes:
    """Return `ax`, or the axes of a new figure."""
    if ax is None:
        _, ax = plt.subplots(layout="constrained")
    else:
        keep_texts_of(ax.figure)
    return ax


def arrow_head(colour: str) -> dict[str, Any]:
    """Return the ``arrowprops`` of a filled head that ends exactly at its point."""
    return {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0}


def plain(text: object) -> str:
    """Return a reader's text so that Matplotlib does not take it for mathematics."""
    escaped = str(text).replace("$", r"\$")
    return f" {escaped}" if escaped.startswith("_") else escaped  # A legend leaves out "_x".


def math_label(formula: Any) -> str:
    """Return a formula or a name as Matplotlib mathematics, or as text where that fails."""
    if isinstance(formula, str):
        formula = sp.Symbol(formula)
    text = f"${latex(formula)}$"
    label = text if _can_draw(text) else plain(formula)
    return keep_as_typed(label) if isinstance(formula, sp.Symbol) else label


@lru_cache(maxsize=1024)  # A diagram asks for each name several times, and parsing is slow.
def _can_draw(mathematics: str) -> bool:
    try:
        MathTextParser("path").parse(mathematics)
    except ValueError:
        return False
    return True


def axis_label(name: str, unit: str = "") -> str:
    """Return "name (unit)"."""
    return f"{name} ({keep_as_typed(plain(unit))})" if unit else name


def symbol_label(model: Model, symbol: sp.Symbol) -> str:
    """Return a symbol with its meaning and unit, as in "infectious $I$ (people)"."""
    meaning = keep_as_typed(plain(model.meanings.get(symbol, "")))
    name = f"{meaning} {math_label(symbol)}".strip()
    return axis_label(name, model.units.get(symbol, ""))
