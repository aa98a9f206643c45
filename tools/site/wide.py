"""What is wider than a phone either wraps or visibly scrolls, and never moves the page.

Code and printed sentences wrap. Tables, printed columns and formulas keep their shape, in a frame
that scrolls; book/_static/js/wide.js shows on which side there is more.
"""

import re

from bs4 import Tag

from tools.site import mathematics
from tools.site.markup import Verbatim, add_class, element, required, select_ours

PRINTED = ".output.stream pre, .output.text_plain pre"
PADDING = "  "  # Printed lines that have it stand in columns.
LONG_WORD = re.compile(r"\S{28}")  # It may not fit on a phone's line.
BRACKET = re.compile(r'<span class="p">[(\[]+</span>')


def wrap_code(page: Tag) -> None:
    """Make each line of code or of printed words an element, which wraps under its indentation."""
    printed = {id(block) for block in page.select(PRINTED)}
    for block in page.select(".highlight > pre"):
        is_printed = id(block) in printed
        if is_printed and PADDING in block.get_text():
            continue
        plain = block.get_text().rstrip("\n").split("\n")
        coloured = block.decode_contents().split("\n")  # Pygments ends its spans with the line.
        block.string = Verbatim("".join(map(_line, plain, coloured)))
        add_class(block, "sentences" if is_printed else "code")


def _line(plain: str, coloured: str) -> str:
    indent = len(plain) - len(plain.lstrip(" "))
    style = f' style="--indent:{indent}"' if indent else ""
    if LONG_WORD.search(plain):  # Better to break it after a bracket than inside a name.
        coloured = BRACKET.sub(r"\g<0><wbr>", coloured)
    return f'<span class="line"{style}>{coloured}\n</span>'


def frame(page: Tag) -> None:
    """Put a frame that scrolls around everything that may be too wide."""
    for block in select_ours(page, f"table, div.math, {PRINTED}"):
        _frame(block)
    for formula in page.select("p span.math"):
        # A formula in the text breaks at its operators, but not inside a fraction or a bracket.
        if mathematics.is_long(formula) and not formula.find_parent(class_="scroller"):
            _frame(required(formula.find_parent("p"), "a formula's paragraph"))


def _frame(block: Tag) -> None:
    scroller = block.wrap(element('<div class="scroller"></div>'))
    scroller.wrap(element(f'<div class="wide wide-{block.name}"></div>'))
