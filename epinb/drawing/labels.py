"""What the arrows of a diagram say, where there is little room.

A rate that is too long for its arrow first has its populations named, as a paper would name
N = S + I + R. If it is still too long, it gets a name of its own. A key explains the names.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from string import Formatter
from typing import NamedTuple

import sympy as sp

from epinb.drawing import wording
from epinb.drawing.layout import Arrow, Kind
from epinb.drawing.lettering import set_formula, set_words
from epinb.drawing.pieces import Piece, row
from epinb.language import tr
from epinb.model import Model
from epinb.typeset import latex

# Of each list we take the first letter with which no name of the model begins.
RATE_LETTERS = "fghjq"
POPULATION_LETTERS = "NPMQZ"
LEAST_POPULATION = 3  # A sum of fewer compartments is as short as its name.


class Definition(NamedTuple):
    """A line of the key, as LaTeX, and the kind of arrow whose colour it has."""

    tex: str
    kind: Kind


def label_arrows(
    model: Model, arrows: Sequence[Arrow], longest: float
) -> tuple[dict[Arrow, Piece], list[Definition]]:
    """Return each arrow's label, and the key. `longest` is in units of the font's size."""

    def tex(formula: sp.Expr) -> str:
        return latex(formula, last=model.compartments)

    amounts = [arrow.amount for arrow in arrows]
    too_long = [amount for amount in amounts if set_formula(tex(amount)).width > longest]
    populations = _name_populations(model, too_long)
    rate_names = _numbered(_free_letter(model, RATE_LETTERS, "rate"))

    labels, key = {}, []
    for arrow in arrows:
        formula = tex(arrow.amount.xreplace(populations))
        label = set_formula(formula)
        if label.width > longest:
            name = latex(next(rate_names))
            key.append(Definition(f"{name} = {formula}", arrow.kind))
            label = set_formula(name)
        labels[arrow] = _pulse_label(label, arrow) if arrow.kind == "pulse" else label
    for total, symbol in populations.items():
        members = " + ".join(latex(x) for x in model.compartments if x in total.args)
        key.append(Definition(f"{latex(symbol)} = {members}", "flow"))
    return labels, key


def _name_populations(model: Model, rates: Iterable[sp.Expr]) -> dict[sp.Expr, sp.Symbol]:
    """Return a name for each plain sum of compartments in these rates."""
    parts = [part for rate in rates for part in sp.preorder_traversal(rate)]
    sums = [part for part in parts if part.is_Add and len(part.args) >= LEAST_POPULATION]
    totals = dict.fromkeys(part for part in sums if set(part.args) <= set(model.compartments))
    letter = _free_letter(model, POPULATION_LETTERS, "total")
    names = [sp.Symbol(letter)] if len(totals) == 1 else _numbered(letter)
    return dict(zip(totals, names, strict=False))


def _free_letter(model: Model, letters: str, otherwise: str) -> str:
    taken = {symbol.name[0] for symbol in model.symbols}
    return next((letter for letter in letters if letter not in taken), rf"\mathrm{{{otherwise}}}")


def _numbered(letter: str) -> Iterator[sp.Symbol]:
    return (sp.Symbol(f"{letter}_{{{number}}}") for number in count(1))


def _pulse_label(amount: Piece, arrow: Arrow) -> Piece:
    formulas = {"amount": amount, "period": set_formula(latex(arrow.period))}
    parts = []
    for words, name, *_ in Formatter().parse(tr(wording.PULSE_LABEL)):
        parts += [set_words(words), formulas[name] if name else Piece()]
    return row(parts)
