"""One formula, such as the R0 of a draft, read against the symbols of a model."""

import re
from collections.abc import Iterable, Mapping

import sympy as sp

from epinb.errors import ModelError
from epinb.model import t
from epinb.names import find_symbol
from epinb.size import Work
from epinb.workbench.reading.doubts import Doubts
from epinb.workbench.reading.latex import is_latex
from epinb.workbench.reading.lines import read_lines
from epinb.workbench.reading.paste import read_paste
from epinb.workbench.reading.sides import Scope, definitions_in_order
from epinb.workbench.reading.statements import MAX_TEXT, too_long

_ANSWER = "thisformula"  # the name that we give it
_OPENING = re.compile(r"\s*(?:\$\$?|\\\[|\\\(|\\begin\{[a-z]+\*?\})?")
_LEFT_SIDE = re.compile(r"[^=+,;/]*?(?:(?<![<>])=|<-)")
_SQUARED = re.compile(r"\^\{?2|²")
_ITS_VALUE = re.compile(r"(?:=|≈|\\approx)\s*[0-9.,]+(?=\s*(?:$|\$|\\\]|\\end))")
_MODULE = re.compile(r"\b(?:np|numpy|math|sp)\.")
_SAYS_MORE = re.compile(r"\b(?:where|with|dengan)\b|\\quad|\\\\|\S\s*\n|[,;]\s")


def read_formula(
    text: str,
    symbols: Iterable[sp.Symbol],
    *,
    definitions: Mapping[sp.Symbol, sp.Expr] | None = None,
    readings: Mapping[str, str] | None = None,
) -> sp.Expr:
    r"""Return one formula, in LaTeX or plain text, in the given symbols.

    A left side such as ``R_0 =`` is dropped, and ``R_0^2 =`` gives the root. Further
    statements define short names, and these come
    before `definitions`. Any other name is refused. `readings` settles doubts, as for a model.

    Examples
    --------
    >>> read_formula(r"\mathcal{R}_0 = \frac{\beta}{k}, \quad k = \gamma + \mu", sir.symbols)
    beta/(gamma + mu)
    >>> read_formula("βS/(γ+μ)", sir.symbols)
    S*beta/(gamma + mu)
    """
    if not isinstance(text, str) or len(text) > MAX_TEXT:
        raise too_long()
    known = {symbol.name: symbol for symbol in symbols}
    known |= {str(name): formula for name, formula in (definitions or {}).items()}
    doubts = Doubts(readings)
    with doubts.asked_together():
        named, left = _with_our_name(text)
        paste = read_paste(named, doubts, shown=text)
        lines = read_lines(paste.statements, doubts)
        if _ANSWER not in lines or any(line.kind != "definition" for line in lines.values()):
            raise ModelError("give one formula, and after it any short names that it uses.")
        known = {name: meaning for name, meaning in known.items() if name not in lines}
        scope = Scope(lines, paste, (), Work(), doubts, known)
        scope.read_definitions(definitions_in_order(scope.lines))
    formula = scope.meanings[_ANSWER]
    if _SQUARED.search(left):
        formula = sp.sqrt(formula)

    allowed = sp.Tuple(t, *known.values()).free_symbols
    for stranger in sorted(formula.free_symbols - allowed, key=str):
        if stranger.name != "pi":
            find_symbol(stranger, sorted(allowed - {t}, key=str), "symbol")
    return formula.xreplace({x: sp.pi for x in formula.free_symbols - allowed})


def _with_our_name(text: str) -> tuple[str, str]:
    """Return the text as a definition of `_ANSWER`, and the left side that it had."""
    opening = _OPENING.match(text)
    start = opening.end() if opening else 0
    left = _LEFT_SIDE.match(text, start)
    end = left.end() if left and not _SAYS_MORE.search(left[0].strip()) else start
    name = rf"\mathrm{{{_ANSWER}}}" if is_latex(text) else _ANSWER
    right = _MODULE.sub("", text[end:])
    if (value := _ITS_VALUE.search(right)) and not _SAYS_MORE.search(right[: value.start()]):
        right = right[: value.start()] + right[value.end() :]
    return f"{text[:start]} {name} = {right}", text[start:end]
