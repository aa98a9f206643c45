"""The book's Markdown as the HTML that Moodle shows, with formulas for its MathJax filter."""

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

import epinb as ep
from epinb.language import ENGLISH, current
from epinb.rewording import reword
from epinb.typeset import latex
from tools.answers.assignment import title_of
from tools.translation import tr

ROW_GAP = r"\\[4pt]"  # An old setting of the filter takes its \[ for the start of a formula.
TALL_ROW = r"\vphantom{\Bigg|} \\"  # keeps the rows apart in its place


def paragraphs(markdown: str) -> str:
    return _MARKDOWN.render(markdown).strip()


def line(markdown: str) -> str:
    return _MARKDOWN.renderInline(markdown)


def equations(model: ep.Model) -> str:
    return _display(model._repr_latex_().strip("$"))


def legend(model: ep.Model, symbols: Iterable[Any]) -> str:
    meanings = (f"${latex(x)}$: {reword(model.meanings[x])}" for x in symbols)
    return paragraphs("; ".join(meanings) + ".")


def category_of(chapter: Path) -> list[str]:
    """Return the path of a chapter's category."""
    return [tr("Vaccination Models, Step by Step"), title_of(chapter)]


def decimal_mark() -> str:
    """Return a caution for readers who are shown commas. An English Moodle reads 0,25 as 25."""
    if current() == ENGLISH:
        return ""
    return paragraphs(
        tr("Type a decimal comma if Moodle's menus are in Indonesian, and a point if in English.")
    )


def _display(tex: str) -> str:
    formula = escape(tex.strip().replace(ROW_GAP, TALL_ROW), quote=False)
    return rf'<div style="overflow-x: auto">\[{formula}\]</div>'


def _inline_formula(_renderer: Any, tokens: Sequence[Token], index: int, *_: Any) -> str:
    return rf"\({escape(tokens[index].content, quote=False)}\)"  # Moodle takes no single dollars.


def _displayed_formula(_renderer: Any, tokens: Sequence[Token], index: int, *_: Any) -> str:
    return _display(tokens[index].content)


def _no_link(*_: Any) -> str:
    return ""  # A link to another notebook would lead nowhere, so only its words are kept.


def _no_picture(_renderer: Any, tokens: Sequence[Token], index: int, *_: Any) -> str:
    source = tokens[index].attrs["src"]
    raise ep.ModelError(f"Moodle would not get the picture {source}. Ask the question in words.")


_MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin)
_MARKDOWN.add_render_rule("math_inline", _inline_formula)
_MARKDOWN.add_render_rule("math_block", _displayed_formula)
_MARKDOWN.add_render_rule("link_open", _no_link)
_MARKDOWN.add_render_rule("link_close", _no_link)
_MARKDOWN.add_render_rule("image", _no_picture)
