"""The book's formulas: collected as LaTeX, and converted to Typst by Pandoc in one run."""

import re

from tools.pdf import PrintError, pandoc
from tools.pdf.markup import array, string

# Pandoc sets a space after the comma of 1{,}000 and drops \; so these pass through it as words.
STAND_INS = {
    r"\{,\}": ("TIGHTCOMMA", r'class("normal", \,)'),
    r"(?<!\\)\\;": ("THICKSPACE", "thick"),
}
# Pandoc keeps a bracket small unless it is \left or \right. This finds a pair within one line.
BIG_PAIR = re.compile(r"\\[bB]igg?l((?:(?!\\[bB]igg?[lr]|&|\\\\).)*)\\[bB]igg?r", re.DOTALL)
# Any other bracket stays small, and Typst sizes a display's fractions by itself.
NEEDLESS = re.compile(r"\\(?:[bB]igg?[lr]?|displaystyle)(?![a-zA-Z])")
# Where Pandoc's Typst would not look as the LaTeX does. /**/ parts two names without a space.
WORDS_OR_BAR = r'(upright\("(?:[^"\\]|\\.)*"\)|\\\|)'
MENDS = {
    rf"(?<!/) {WORDS_OR_BAR}": r"/**/\1",  # Typst would keep a space beside these.
    rf"{WORDS_OR_BAR} (?!/)": r"\1/**/",
    r"(quad|&) \+": r'\1 "" +',  # The sign that continues a sum is not a term's own.
    r"quad -": 'quad "" -',
    r"(?<=[-+] )dots\.h\b(?!\.)": "dots.h.c",
    r"square\.stroked\.tiny": "square.stroked",
    r"\n": " ",  # On one line, an error of Typst's shows the LaTeX too.
}
# Pandoc drops these without a word, and the reader would miss them.
LOST = re.compile(r"\\(?:tag|label|ref|eqref)(?![a-zA-Z])")


class Formulas:
    """The formulas met so far, each with the page on which it first stands."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._pages: list[str] = []

    def add(self, latex: str, page: str) -> str:
        """Return the Typst value that will hold a formula."""
        latex = latex.strip()
        if latex not in self._numbers:
            self._numbers[latex] = len(self._pages)
            self._pages.append(page)
        return f"formulas.at({self._numbers[latex]})"

    def definition(self) -> str:
        """Return the Typst that defines them all, or name those that cannot be converted."""
        converted = pandoc.convert([_as_html(latex) for latex in self._numbers], "html", "typst")
        entries, faults = [], []
        for latex, page, typst in zip(self._numbers, self._pages, converted, strict=True):
            if typst.startswith("$") and not LOST.search(latex):
                entries.append(f"(math: {_mended(typst)}, latex: {string(latex)})")
            else:
                faults.append(f"{page}: cannot convert the formula {latex}")
        if faults:
            raise PrintError("\n".join(faults))
        return f"#let formulas = {array(entries)}"


def _as_html(latex: str) -> str:
    """Wrap a formula as HTML, in which its end is never in doubt, whatever signs it holds."""
    while BIG_PAIR.search(latex):
        latex = BIG_PAIR.sub(r"\\left\1\\right", latex)
    latex = NEEDLESS.sub("", latex)
    for pattern, (word, _) in STAND_INS.items():
        latex = re.sub(pattern, rf"\\text{{{word}}}", latex)
    latex = latex.replace("</", "< /")
    return f'<p><script type="math/tex; mode=display">{latex}</script></p>'


def _mended(typst: str) -> str:
    for word, meant in STAND_INS.values():
        typst = typst.replace(f'upright("{word}")', meant)
    for pattern, replacement in MENDS.items():
        typst = re.sub(pattern, replacement, typst)
    return typst
