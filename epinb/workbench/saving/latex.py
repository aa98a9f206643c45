"""A report for LaTeX, with a preamble short enough to carry over into a thesis."""

import re
from typing import Any

from epinb.language import current, later, tr
from epinb.scenario import Scenario
from epinb.typeset import visible_width
from epinb.workbench.saving import pandoc
from epinb.workbench.saving.characters import in_formula, in_text, stand_ins
from epinb.workbench.saving.document import TITLE, Parts, Place, as_markdown

PAGE = r"""\documentclass[11pt,a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern}
\usepackage[margin=2.5cm]{geometry}
\usepackage{parskip}
"""
# Babel hyphenates by the language's rules, and names a \caption "Gambar" or "Tabel". With
# "provide" it uses its own files, since a small installation has no package for Indonesian.
BABEL = {"en": "", "id": "\\usepackage[indonesian,provide=*]{babel}\n"}
TO_COPY = later(
    r"To put the text into a thesis, copy the lines from here to \title into its preamble."
)
PREAMBLE = r"""\usepackage{amsmath,amssymb,graphicx,array,booktabs,calc,longtable}
\allowdisplaybreaks
\renewcommand{\arraystretch}{1.2}
\setcounter{MaxMatrixCols}{20}
\newcounter{none} % for tables without a number
\providecommand{\tightlist}{}
\providecommand{\mathscr}{\mathcal}
\newcommand{\room}[1]{% starts a new page unless this many lines are left
  \par\penalty0\ifdim\dimexpr\pagegoal-\pagetotal<#1\baselineskip\newpage\fi}
\newsavebox{\measured}
\newcommand{\fitted}[1]{% shrinks what is wider than the text
  \sbox{\measured}{#1}%
  \ifdim\wd\measured>\linewidth\resizebox{\linewidth}{!}{\usebox{\measured}}%
  \else\usebox{\measured}\fi}
"""
SURELY_FITS = 45  # visible characters of a formula's row
MAX_ROWS_IN_A_BOX = 16  # A box can be shrunk, but it cannot run on over the end of a page.

_LAYOUT = {
    r"(?s)\\section\{(?!.*\\section\{)": r"\\section*{",  # The last, of references, has no number.
    # A table does not hold on to its heading.
    r"(?=\\section\{[^{}]*\}\S*\s*\{\\def\\LTcaptype)": r"\\room{8}\n",
    r"\n\n(?=\\\[|\\begin\{align\*\})": r"\n",  # An empty line before a formula leaves a gap.
}
_ONLY_IN_A_BROWSER = re.compile(r"\\(lt|gt|omicron)(?![a-zA-Z])")
_IN_LATEX = {"lt": "<", "gt": ">", "omicron": " o"}


def as_latex(scenario: Scenario, parts: Parts, place: Place) -> bytes:
    """Return the contents of a .tex file. `place` says where each picture is."""
    tree = pandoc.read(as_markdown(scenario, parts, place))
    tree = pandoc.changed(tree, "Math", _formula)
    tree = pandoc.changed(tree, "Image", _picture)
    body = in_text(pandoc.write(tree, "latex", "--eol", "lf").decode())
    for pattern, better in _LAYOUT.items():
        body = re.sub(pattern, better, body)
    lines = [
        PAGE + BABEL[current()],
        f"% {' '.join(tr(TO_COPY).split())}",
        PREAMBLE + stand_ins(body),
        rf"\title{{{in_text(tr(TITLE))}}}\author{{}}\date{{}}",
        r"\begin{document}",
        r"\maketitle",
        "",
        body,
        r"\end{document}",
        "",
    ]
    return "\n".join(lines).encode()


def _formula(contents: list[Any]) -> pandoc.Node:
    kind, tex = contents
    tex = in_formula(_ONLY_IN_A_BROWSER.sub(lambda name: _IN_LATEX[name[1]], tex)).strip()
    if kind["t"] == "InlineMath" and tex.startswith(r"\displaystyle"):  # in a table's cell
        strut = r"\rule[-2.6ex]{0pt}{6.4ex}" if r"\frac" in tex else ""
        return _raw(rf"\fitted{{${tex}${strut}}}")
    if kind["t"] == "InlineMath":
        return _raw(f"${tex}$")

    rows = pandoc.aligned_rows(tex)
    if rows is None:
        return _raw(rf"\[\fitted{{$\displaystyle {tex}$}}\]")
    system = " \\\\[4pt]\n".join("  " + "&".join(cells).strip() for cells in rows)
    widest = max(visible_width("".join(cells)) for cells in rows)
    if widest <= SURELY_FITS or len(rows) > MAX_ROWS_IN_A_BOX:
        return _raw(f"\\begin{{align*}}\n{system}\n\\end{{align*}}")
    return _raw(f"\\[\\fitted{{$\\begin{{aligned}}\n{system}\n\\end{{aligned}}$}}\\]")


def _picture(contents: list[Any]) -> pandoc.Node:
    _, _, (address, _) = contents
    return _raw(rf"\centerline{{\fitted{{\includegraphics{{{address}}}}}}}\nopagebreak")


def _raw(tex: str) -> pandoc.Node:
    return {"t": "RawInline", "c": ["latex", tex]}
