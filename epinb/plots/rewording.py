"""A finished figure in the current language.

A figure is drawn in English, by epinb or by a notebook, and then each of its texts is reworded.
Matplotlib writes the ticks anew at every drawing, so there it is the formatter that is changed.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from weakref import WeakKeyDictionary

from IPython.core.getipython import get_ipython
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import FigureBase
from matplotlib.text import Text
from matplotlib.ticker import Formatter

from epinb.language import ENGLISH, current, later, speaking
from epinb.rewording import keep_as_typed, reword

# Matplotlib's own words on an axis of dates.
MONTHS = [later("Jan"), later("Feb"), later("Mar"), later("Apr"), later("May"), later("Jun")]
MONTHS += [later("Jul"), later("Aug"), later("Sep"), later("Oct"), later("Nov"), later("Dec")]

_written: WeakKeyDictionary[Text, str] = WeakKeyDictionary()  # so that none is reworded twice


def in_current_language(ax: Axes) -> Axes:
    """Reword the figure that these axes are in, and return them."""
    if current() != ENGLISH:
        _reword(ax.figure)
    return ax


def keep_texts_of(figure: FigureBase) -> None:
    """Take what a figure says already for the reader's own words, if a script has drawn it."""
    if current() == ENGLISH or get_ipython():  # In a notebook, her cells show what she has typed.
        return
    for text in _texts(figure):
        if text not in _written:
            keep_as_typed(text.get_text())


@contextmanager
def reworded(figure: FigureBase) -> Iterator[None]:
    """Let a figure be in the current language within a ``with`` block, and as it was after it."""
    texts = {text: text.get_text() for text in _texts(figure)}
    formatters = [each for each in _formatters(figure) if "format_ticks" not in vars(each)]
    written = {text: _written.get(text) for text in texts}
    _reword(figure)
    try:
        yield
    finally:
        for text, words in texts.items():
            text.set_text(words)
            if written[text] != words:
                _written.pop(text, None)
        for formatter in formatters:
            vars(formatter).pop("format_ticks", None)
            vars(formatter).pop("get_offset", None)


def _reword(figure: FigureBase) -> None:
    for text in _texts(figure):
        if _written.get(text) != text.get_text():
            _written[text] = reword(text.get_text())
            text.set_text(_written[text])
    for formatter in _formatters(figure):
        vars(formatter)["format_ticks"] = partial(_ticks, formatter, current())
        vars(formatter)["get_offset"] = partial(_offset, formatter, current())


def _texts(figure: FigureBase) -> list[Text]:
    """Return the texts that no formatter writes."""
    of_ticks = {text for axis in figure.findobj(Axis) for text in axis.findobj(Text)}
    of_ticks -= {axis.label for axis in figure.findobj(Axis)}
    return [text for text in dict.fromkeys(figure.findobj(Text)) if text not in of_ticks]


def _formatters(figure: FigureBase) -> list[Formatter]:
    axes = figure.findobj(Axis)
    return [each for x in axes for each in (x.get_major_formatter(), x.get_minor_formatter())]


def _ticks(formatter: Formatter, language: str, values: list[float]) -> list[str]:
    with speaking(language):
        return [reword(str(label)) for label in type(formatter).format_ticks(formatter, values)]


def _offset(formatter: Formatter, language: str) -> str:
    with speaking(language):
        return reword(type(formatter).get_offset(formatter))
