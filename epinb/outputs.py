"""`use_language`: a notebook's outputs in Indonesian, from code that stays English.

What epinb shows words itself. Figures, tables, printed lines and errors that a notebook makes
with its own strings are reworded on their way to the screen, and the objects stay as they were.
"""

import ast
import builtins
import re
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import partial
from html import escape, unescape
from os import PathLike
from typing import Any
from warnings import catch_warnings

from IPython.core.getipython import get_ipython

from epinb.checks import as_language
from epinb.errors import ModelError
from epinb.language import ENGLISH, choose, current, tr
from epinb.rewording import SURELY_INDONESIAN, keep_as_typed, reword, reword_printed

Faces = dict[str, Any]  # an output in each of its formats, by media type
Format = Callable[..., tuple[Faces, dict[str, Any]]]  # as IPython's: the faces and their metadata

PANDAS_TABLE = 'class="dataframe"'
_ROW = re.compile(r"<tr\b.*?</tr>", re.DOTALL)
_CELL = re.compile(r"(<t[hd]\b[^<>]*>)([^<>]*)(?=</t[hd]>)")


def use_language(language: str) -> None:
    """Show later figures, tables, reports and messages in English or in Indonesian.

    Code stays as it is: names, keys and the columns of a DataFrame are English, and its numbers
    have the point. In a notebook, the book's own labels and printed lines are translated too, and
    numbers are shown with the decimal comma. Words that you add yourself stay as you typed them.

    Parameters
    ----------
    language
        ``"id"`` for Indonesian, or ``"en"``.

    Examples
    --------
    >>> ep.use_language("id")
    >>> ax = ep.plot(ep.simulate(base))
    >>> ep.use_language("en")
    >>> ax.get_xlabel()
    'waktu'
    """
    choose(as_language(language))
    shell: Any = get_ipython()
    if shell is None or current() == ENGLISH:
        return
    shell.user_ns.setdefault("print", _print)
    if not hasattr(shell, "epinb_rewords"):
        shell.epinb_rewords = True
        formatter = shell.display_formatter
        formatter.format = partial(format_in_current_language, formatter.format)
        shell.showtraceback = partial(_show_error, shell.showtraceback)
        for cell in shell.history_manager.input_hist_raw:  # The last one is running now.
            _keep_strings(shell, cell)
        shell.events.register("pre_run_cell", lambda info: _keep_strings(shell, info.raw_cell))


def format_in_current_language(
    format: Format, shown: object, *args: Any, **options: Any
) -> tuple[Faces, dict[str, Any]]:
    """Format an object as IPython's `format` does, with a figure or a DataFrame reworded."""
    if current() == ENGLISH:
        return format(shown, *args, **options)
    with _reworded_if_figure(shown):
        faces, metadata = format(shown, *args, **options)
    return with_table_reworded(faces), metadata


def with_table_reworded(faces: Faces) -> Faces:
    """Return the faces of a DataFrame in the current language, and any others as they are."""
    if current() == ENGLISH or PANDAS_TABLE not in faces.get("text/html", ""):
        return faces
    if SURELY_INDONESIAN.search(faces["text/html"]):  # It was read as text from a reader's file.
        return faces
    html = _CELL.sub(
        lambda cell: cell[1] + escape(reword_cell(unescape(cell[2])), quote=False),
        faces["text/html"],
    )
    return faces | {"text/html": html, "text/plain": _as_plain_text(html)}


def reword_cell(cell: str) -> str:
    """Return a cell of a table in the current language."""
    truth_values = {"True": tr("yes"), "False": tr("no")} if current() != ENGLISH else {}
    return truth_values.get(cell) or reword(cell)


def _as_plain_text(table: str) -> str:
    rows = [[unescape(text) for _, text in _CELL.findall(row)] for row in _ROW.findall(table)]
    return "\n".join("\t".join(row) for row in rows)


def _reworded_if_figure(shown: object) -> AbstractContextManager[None]:
    figures = sys.modules.get("matplotlib.figure")  # Without a figure, it need not be loaded.
    if figures is None or not isinstance(shown, figures.Figure):
        return nullcontext()
    from epinb.plots.rewording import reworded

    return reworded(shown)


def _keep_strings(shell: Any, cell: str) -> None:
    """Note each line of each string in a cell, as text that somebody typed."""
    with suppress(SyntaxError, ValueError), catch_warnings(action="ignore"):  # IPython reports it.
        for node in ast.walk(ast.parse(shell.transform_cell(cell))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                for line in node.value.split("\n"):
                    keep_as_typed(line)


def _print(*values: object, sep: str | None = " ", file: Any = None, **options: Any) -> None:
    """Print as Python does, but in the current language unless it is to a file."""
    # A path is a name, and an error is translated already. Neither would match as part of a line.
    if file is None and any(isinstance(value, PathLike | Exception) for value in values):
        values = tuple(x if isinstance(x, PathLike) else reword_printed(str(x)) for x in values)
    elif file is None:
        values = (reword_printed((" " if sep is None else sep).join(map(str, values))),)
    builtins.print(*values, sep=sep, file=file, **options)


def _show_error(show: Callable[..., None], *args: Any, **options: Any) -> None:
    """Reword a refusal that a chapter has worded itself, before its traceback is shown."""
    error = sys.exception()
    if isinstance(error, ModelError) and error.args == (str(error),):
        error.args = (reword_printed(str(error)),)
    show(*args, **options)
