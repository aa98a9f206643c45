"""The words in the notebooks' code and in the papers' models, as phrases for `epinb.rewording`.

Each string that has words is a phrase, and each value in an f-string is a hole. Left out are the
strings that no reader sees, as far as their place in the code tells: options, checks, keys that are
only looked up, and pasted text. One that slips through costs a translator a line, and does no harm.
"""

import ast
import re
from collections.abc import Iterator
from itertools import count

from IPython.core.inputtransformer2 import TransformerManager

from epinb import gallery
from epinb.rewording import has_words
from tools import notebooks

# The calls whose strings are names, options, data, or quotations from the text.
_UNSEEN_CALLS = """
    says check compare symbols Symbol Flow Infection Pulse set_aspect set_xscale set_yscale errstate
    data query drop sort_values groupby get pop lambdify charpoly fit set_layout_engine endswith
    run_line_magic
"""
# The keywords, and keys of a dict, whose values are options of a library.
_OPTIONS = """
    arrowstyle aspect atol called cmap color colors drawstyle edgecolor facecolor fontstyle ha
    layout linestyle loc ls lw marker method mfc observe orient solid_capstyle style subset
    textcoords va view where xscale yscale
"""
# Strings that are only keys or options, although nothing in their place says so.
_KEYS = """
    abc abcd base bifurcation black color correlation counts dI^{{*}}/db dI^{{*}}/dp
    elasticities eps equilibria free half Ibar index ko label lam latent left life lifetime
    log lw means os^ paper prcc protection reaches reporting right
    run simulation Stilde strain usual vaccinat white +xso^Dv
"""
UNSEEN_CALLS, OPTIONS, KEYS = (set(names.split()) for names in (_UNSEEN_CALLS, _OPTIONS, _KEYS))
# What `leftovers` has found: words from a data set or a pasted table, and labels that code joins.
OTHERS = (
    *("Measles", "Pertussis", "assumed", "a month", "deaths", "waning", "relative risk"),
    *("stable node", "unstable node", "stable spiral", "unstable spiral"),
)
MAX_LINES = 2  # A longer string is pasted text: equations, a table or a file.

_NAME = re.compile(r"[\w{}]+(-[\w.{}]+)+|[\w{}]*_[\w{}]*")  # figure-3-extinct, low_alpha
_WORDS_IN_A_FORMULA = re.compile(r"\\text\{\{([^{}]*)\}\}")
_IN_BRACES = re.compile(r"\{\{\w+\}\}")


def of_the_book() -> Iterator[str]:
    """Yield the phrases of the papers' models, and of each notebook in the order of the book."""
    for paper in notebooks.chapters():
        module = notebooks.ROOT / "epinb" / "papers" / f"{paper}.py"
        yield from phrases_in(module.read_text(encoding="utf-8"))
    for path in notebooks.pages():
        if path.suffix == ".ipynb":
            for cell in notebooks.code_cells(notebooks.read(path)):
                if "remove-cell" not in notebooks.tags(cell):
                    yield from phrases_in(cell.source)
    yield from OTHERS
    yield from gallery.ORIGINS.values()
    yield from filter(has_words, (entry.disease for entry in gallery.entries().values()))


def phrases_in(code: str) -> Iterator[str]:
    """Yield the phrases of a cell or of a module.

    Examples
    --------
    >>> list(phrases_in('ax.plot(run["cases"], color="black", label=f"{p:.0%} vaccinated")'))
    ['{0} vaccinated']
    """
    tree = ast.parse(TransformerManager().transform_cell(code))
    # The cell that tells a reader which values were changed holds their names, as keys.
    names_values = "experiment.compare(" in code
    keys = {
        key.value
        for node in ast.walk(tree)
        if names_values and isinstance(node, ast.Dict)
        for key in node.keys
        if isinstance(key, ast.Constant) and re.fullmatch(r"\w+|\w's \w+", str(key.value))
    }
    for template in _templates(tree):
        if r"\text{" in template:
            yield from filter(has_words, map(str.strip, _WORDS_IN_A_FORMULA.findall(template)))
        elif template not in keys | KEYS and _is_for_a_reader(template):
            yield template.strip()


def _is_for_a_reader(template: str) -> bool:
    is_short = template.strip().count("\n") < MAX_LINES
    return is_short and has_words(_IN_BRACES.sub("", template)) and not _NAME.fullmatch(template)


def _templates(node: ast.AST) -> Iterator[str]:
    """Yield each string that may be shown, in the form of `str.format`."""
    match node:
        case ast.Constant(value=str(text)):
            yield _with_doubled_braces(text)
        case ast.JoinedStr(values=parts):
            yield _with_holes(parts)
            for part in parts:
                if isinstance(part, ast.FormattedValue):
                    yield from _templates(part.value)
        case ast.Call(func=ast.Name(id="print"), args=printed):  # Each line is reworded alone.
            for value in printed:
                yield from (line for text in _templates(value) for line in text.split("\n"))
        case ast.Subscript(value=looked_into, ctx=ast.Load()):
            yield from _templates(looked_into)
        case _ if not _is_unseen(node):
            for child in ast.iter_child_nodes(node):
                yield from _templates(child)


def _is_unseen(node: ast.AST) -> bool:
    match node:
        case ast.Assert() | ast.Compare() | ast.Expr(value=ast.Constant()):
            return True
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)):
            return name in UNSEEN_CALLS
        case ast.keyword(arg=name):
            return name in OPTIONS
        case ast.Dict(keys=keys):
            names = {key.value for key in keys if isinstance(key, ast.Constant)}
            return not names.isdisjoint(OPTIONS) and "label" not in names
    return False


def _with_holes(parts: list[ast.expr]) -> str:
    holes = (f"{{{number}}}" for number in count())
    return "".join(
        _with_doubled_braces(str(part.value)) if isinstance(part, ast.Constant) else next(holes)
        for part in parts
    )


def _with_doubled_braces(text: str) -> str:
    return text.replace("{", "{{").replace("}", "}}")
