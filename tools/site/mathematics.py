"""Typeset a page's formulas while the site is built, so that no reader waits for them.

KaTeX, run by Node, writes each formula twice: as HTML for the eye, and as MathML for screen
readers. Until then a formula is an element of class `math` that holds its TeX.
"""

import json
import re
import subprocess
from html import escape, unescape
from pathlib import Path

from bs4 import NavigableString, Tag
from docutils import nodes
from sphinx.errors import ExtensionError
from sphinx.writers.html5 import HTML5Translator

from tools import node
from tools.site.markup import Verbatim, element

KATEX = Path(__file__).with_name("katex.mjs")
SHORT = 30  # characters of TeX; a formula no longer than this fits on a phone's line
ROW_GAP, WIDER_GAP = r"\\[4pt]", r"\\[8pt]"  # epinb ends each row of a display with the first
MATRIX = re.compile(r"\\begin\{[bp]?matrix\}.*?\\end\{[bp]?matrix\}", re.DOTALL)
END_OF_ROW = re.compile(r"(?<=\\\\)(?!\[)")  # one that asks for no gap
# A formula may also be part of a word: "the nth", and in Indonesian "ke-n" and "p-nya".
OPENING = re.compile(r"([(\[]|\b[a-z]+-)$")
CLOSING = re.compile(r"(-?[a-z]+)?[.,;:?)\]]*")
STOP = re.compile(r"[.,;:]")
# In plain text a power would read as a factor, and the subscript n+1 as a sum.
NOT_ON_ONE_LINE = re.compile(
    r"<m(frac|table|sqrt|root|over|under|sup|subsup)|<msub>((?!</msub>).)*<mo"
)


def write_inline(writer: HTML5Translator, formula: nodes.math) -> None:
    writer.body.append(f'<span class="math">{escape(formula.astext())}</span>')
    raise nodes.SkipNode


def write_display(writer: HTML5Translator, formula: nodes.math_block) -> None:
    opening = writer.starttag(formula, "div", "", CLASS="math")
    writer.body.append(f"{opening}{escape(formula.astext())}</div>\n")
    raise nodes.SkipNode


def is_long(formula: Tag) -> bool:
    """Say whether a formula, not yet typeset, may be wider than a phone."""
    return len(formula.get_text()) > SHORT


def keep_with_punctuation(page: Tag) -> None:
    """Stop a line from breaking between a formula and its full stop, as a browser would."""
    for formula in page.select("span.math"):
        if is_long(formula):  # It must be free to break inside, so the stop becomes part of it.
            if stop := _take_after(formula, STOP):
                formula.string = rf"{formula.get_text()}\text{{{stop}}}"
            continue
        before, after = _take_before(formula, OPENING), _take_after(formula, CLOSING)
        if before or after:
            group = formula.wrap(element('<span class="unbroken"></span>'))
            group.insert(0, before)
            group.append(after)


def _take_before(formula: Tag, pattern: re.Pattern[str]) -> str:
    text = formula.previous_sibling
    if isinstance(text, NavigableString) and (found := pattern.search(text)):
        text.replace_with(text[: found.start()])
        return found[0]
    return ""


def _take_after(formula: Tag, pattern: re.Pattern[str]) -> str:
    text = formula.next_sibling
    if isinstance(text, NavigableString) and (found := pattern.match(text)):
        text.replace_with(text[found.end() :])
        return found[0]
    return ""


def typeset(page: Tag, name: str) -> None:
    """Replace the TeX of every formula. One that cannot be typeset stops the build."""
    formulas = page.select(".math")
    if not formulas:
        return
    asked = [{"tex": _spaced(tag.get_text()), "display": tag.name == "div"} for tag in formulas]
    reply = node.run(KATEX, input=json.dumps(asked), stdout=subprocess.PIPE, encoding="utf-8")
    for formula, answer in zip(formulas, json.loads(reply.stdout), strict=True):
        if "error" in answer:
            raise ExtensionError(f"{name}: cannot typeset ${formula.text}$. {answer['error']}")
        formula.string = Verbatim(answer["html"])


def _spaced(tex: str) -> str:
    """Widen the gap under a row with a fraction, whose depth would swallow the usual one."""
    *rows, last = tex.split(ROW_GAP)
    tex = "".join(row + (WIDER_GAP if r"\frac" in row else ROW_GAP) for row in rows) + last
    return MATRIX.sub(_spaced_matrix, tex)


def _spaced_matrix(matrix: re.Match[str]) -> str:
    """A matrix has no gaps, so a fraction would touch the entry under it."""
    *rows, last = END_OF_ROW.split(matrix[0])
    return "".join(row + ("[5pt]" if r"\frac" in row else "") for row in rows) + last


def as_text(formula: Tag) -> str:
    """Return a typeset formula as plain text, such as R0>1, or dots if that would mislead."""
    mathml = str(formula.contents[0]).partition("<semantics>")[2].partition("<annotation")[0]
    without_stars = re.sub(r"<msup>(<mi>\w</mi>)(<mo[^>]*>[∗′]</mo>)</msup>", r"\1\2", mathml)
    if NOT_ON_ONE_LINE.search(without_stars):
        return "…"
    return unescape(re.sub(r"<[^>]+>", "", mathml))
