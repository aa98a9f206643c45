"""A reader's name as LaTeX that can always be typeset.

A name may be LaTeX itself, such as ``I_1^*``. One that is not valid LaTeX is set letter by letter.
"""

import re

from sympy.printing.latex import greek_letters_set, other_symbols

# The commands that a name may hold, by how many arguments they take.
_WITH_TWO_ARGUMENTS = "frac dfrac tfrac binom overset underset"
_WITH_ONE_ARGUMENT = """
    acute bar boldsymbol breve check ddot dot grave hat mathbb mathbf mathcal mathfrak mathit
    mathring mathrm mathscr mathsf mathtt operatorname overline sqrt text textbf textit textrm
    texttt tilde underline vec widehat widetilde
"""
_WITHOUT_ARGUMENTS = """
    Delta Gamma Lambda Omega Phi Pi Psi Sigma Theta Upsilon Xi varepsilon varkappa varphi varpi
    varrho varsigma vartheta Im Re approx ast bf bullet cal cdot cdots circ cos dagger ddagger deg
    det dots equiv exp ge geq gt in inf infty int it langle ldots le left leq lim ln log lt lvert
    max mid min mp nabla ne neq partial perp pm prime prod qquad quad rangle right rightarrow rm
    rvert sim sin star sum sup tan times to top vert
"""
_ARGUMENTS = {
    **dict.fromkeys([*_WITHOUT_ARGUMENTS.split(), *greek_letters_set, *other_symbols], 0),
    **dict.fromkeys(" ,;!{}_%#&$", 0),
    **dict.fromkeys(_WITH_ONE_ARGUMENT.split(), 1),
    **dict.fromkeys(_WITH_TWO_ARGUMENTS.split(), 2),
}
NAME_COMMANDS = frozenset(_ARGUMENTS)

_TEX_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.?|\S")
_INNERMOST_GROUP = re.compile(r"{([^{}]*)}")
_MATHEMATICS_IN_TEXT = re.compile(r"\\text[a-z]*{[^}]*(?:(?<!\\)[_^<>|~{]|\\[a-zA-Z])")
# In a row of "x" for each thing: a script with no base, one with no content, or one given twice.
_BAD_SCRIPT = re.compile(r"^[_^']|[_^](?!x)|_x(\^x|'+)?_|\^x(_x)?['^]|'_x['^]")
_NEVER_MARKUP = re.compile(r"(?<!\\)[%#&$~|]")
_AS_ITSELF = {
    **{sign: rf"\{sign}" for sign in "%#&_{}"},
    "$": r"{\$}",  # In braces, it is never taken for the end of the formula.
    "\\": r"{\backslash}",
    "^": r"{\wedge}",
    "~": r"{\sim}",
    "|": r"\vert ",  # A bar would end the cell of a Markdown table.
    " ": r"\ ",
}


def safe_name(name: str, tex: str) -> str:
    """Return `tex`, which SymPy has made of a name, or the name's own letters if it is faulty."""
    if name.endswith(("_", "^")) or not _is_valid(tex):
        return "{" + "".join(_AS_ITSELF.get(letter, letter) for letter in name) + "}"
    return _NEVER_MARKUP.sub(lambda sign: _AS_ITSELF[sign[0]], tex)


def _is_valid(tex: str) -> bool:
    """Return whether the commands, braces and scripts of a name's LaTeX are in order."""
    if _MATHEMATICS_IN_TEXT.search(tex) or tex.count(r"\left") != tex.count(r"\right"):
        return False
    outline = "".join(map(_outline, _TEX_TOKEN.findall(tex)))
    while group := _INNERMOST_GROUP.search(outline):
        if not _is_valid_row(group[1]):
            return False
        outline = outline.replace(group[0], "x")
    return _is_valid_row(outline)


def _outline(token: str) -> str:
    """Return "x" for a thing, "1" or "2" for a command that needs so many, "?" for a stranger."""
    if token in ("{", "}", "_", "^", "'"):
        return token
    arguments = _ARGUMENTS.get(token[1:], "?") if token.startswith("\\") else 0
    return str(arguments or "x")


def _is_valid_row(outline: str) -> bool:
    """Return whether each command and script has its arguments, in an outline without groups."""
    things = re.sub("1x|2xx", "x", outline)
    return set(things) <= set("x_^'") and not _BAD_SCRIPT.search(things)
