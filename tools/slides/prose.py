"""Markdown as HTML. A formula keeps its TeX, in an element of class `math`, until it is typeset."""

import re
from html import escape

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from tools import structure
from tools.translation.prose import MARK

NOT_FOR_SLIDES = re.compile(r'<a id="[^"]*"></a>|<!--[\s\S]*?-->|^#+ .*$', re.MULTILINE)
LINK = re.compile(r"\[([^][]+)\]\((?!https?:)[^()]+\)")  # A deck travels without the book.

_MARKDOWN = (
    MarkdownIt("commonmark", {"typographer": True, "html": False})
    .enable(["table", "smartquotes"])
    .disable("image")
    .use(dollarmath_plugin, allow_labels=False, renderer=lambda tex, _: escape(tex))
)


def as_html(markdown: str) -> str:
    return _with_small_marks(_MARKDOWN.render(LINK.sub(r"\1", markdown)))


def as_line(markdown: str) -> str:
    return _with_small_marks(_MARKDOWN.renderInline(LINK.sub(r"\1", markdown)))


def unmarked(line: str) -> str:
    """Return a title for a place that takes no Markdown."""
    return line.removesuffix(MARK).rstrip()


def _with_small_marks(html: str) -> str:
    """Keep the mark of what is not yet translated from taking a slide's room."""
    mark = _MARKDOWN.renderInline(MARK)
    return html.replace(mark, f'<small class="untranslated">{mark}</small>')


def from_book(markdown: str) -> str:
    """Return a notebook's Markdown as HTML, without its headings and anchors."""
    return as_html(NOT_FOR_SLIDES.sub("", structure.END_OF_PROOF.sub("", markdown)))


def formula(tex: str) -> str:
    """Return a formula that stands in a line, but is set as large as a display."""
    return rf'<span class="math">\displaystyle {escape(tex)}</span>'


def split(markdown: str) -> tuple[list[str], str]:
    """Return the formulas of some Markdown, and its words without them."""
    blocks = _MARKDOWN.parse(markdown)
    tokens = [token for block in blocks for token in block.children or [block]]
    formulas = [token.content.strip() for token in tokens if token.type.startswith("math")]
    words = [token.content for token in tokens if token.type in ("text", "code_inline", "fence")]
    return formulas, " ".join(words)
