"""The right side of each equation as a formula, with every definition put in.

A definition may come after its use, so the lines are read in the order of their dependence.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple, TypeAlias

import sympy as sp

from epinb.algebra.identity import cancels
from epinb.errors import ModelError, refusal_at
from epinb.formula import MORE_FUNCTIONS, check_length, parse, substitute
from epinb.language import joined, tr
from epinb.lookalikes import normalise
from epinb.model import t
from epinb.names import spell_out
from epinb.size import Work
from epinb.typeset import latex
from epinb.workbench.reading.doubts import Doubts, Place
from epinb.workbench.reading.lines import Line
from epinb.workbench.reading.lost import Fractions
from epinb.workbench.reading.names import GREEK_NAMES, Vocabulary, latin_name, names_in
from epinb.workbench.reading.notation import Notation
from epinb.workbench.reading.paste import Paste
from epinb.workbench.reading.products import Products
from epinb.workbench.reading.programs.expressions import PI
from epinb.workbench.reading.programs.trace import RESULT
from epinb.workbench.reading.statements import is_stacked

Sides: TypeAlias = dict[sp.Symbol, sp.Expr]  # the right side of each compartment's equation

_MADE_UP = re.compile(r"_line\d+n\d+$")  # what tells a program's two assignments to one name apart
_RETURNED = RESULT.replace(" ", "_")


class Total(NamedTuple):
    """A line such as S + I + R = 1."""

    members: list[sp.Symbol]
    size: sp.Expr
    place: Place

    @property
    def left_side(self) -> str:
        return " + ".join(map(str, self.members))


class Scope:
    """The meaning of each name: a compartment, a defined formula, time, or else a parameter.

    `known` gives meanings in advance, when one formula is read against a model.
    """

    def __init__(
        self,
        lines: dict[str, Line],
        paste: Paste,
        declared: Iterable[str],
        work: Work,
        doubts: Doubts,
        known: Mapping[str, sp.Expr] | None = None,
    ) -> None:
        rights = [line.right for line in lines.values()]
        mentioned = [name for right in rights for name in names_in(right)]
        compartments = [name for name, line in lines.items() if line.kind == "equation"]
        self.is_code = paste.form == "code"
        self._is_latex = paste.form == "latex"
        declared = [*declared, *(known or ()), *(mentioned if self.is_code else ())]
        self._vocabulary = Vocabulary(lines, declared, mentioned, paste.words)
        is_exact = paste.form != "plain" or known is not None
        self._products = Products(self._vocabulary, compartments, rights, doubts, is_exact=is_exact)
        self._notation = Notation(lines, self._vocabulary, doubts)
        self._fractions = Fractions(
            self._products,
            doubts,
            is_stacked=any(is_stacked(statement.left) for statement in paste.statements),
            has_slashes=any("/" in right for right in rights),
        )
        self.work = work
        self.doubts = doubts
        self._names_in_print: dict[str, list[str]] = defaultdict(list)
        self._letters: dict[str, tuple[str, ...]] = {}
        self.meanings: dict[str, sp.Expr] = dict(known or {})

        if self.is_code:
            self.meanings[PI] = sp.pi
        if paste.twins and (self._fractions.is_stacked or self._products.runs_together):
            raise ModelError(
                "{letters} are one letter to us. If they are one symbol, spell them alike. If "
                "they are two, rename one.",
                letters=joined(" ", paste.twins, word=tr("and")),
            )

        self.lines = {}
        for name, line in lines.items():
            with doubts.at(line.place):
                self.lines[name] = replace(line, right=self._plain(line.right))

    def define(self, name: str, meaning: sp.Expr) -> None:
        """Give a name its meaning."""
        self.meanings[name] = meaning
        self._names_in_print[_in_print(name)].append(name)

    def read(self, typed: object) -> sp.Expr:
        """Return the formula in a text that is no right side, such as the period of a pulse."""
        return self.parse(self._plain(normalise(str(typed)).replace("\n", " ")))

    def parse(self, text: str) -> sp.Expr:
        """Return the formula in one of `lines`."""
        functions = MORE_FUNCTIONS if self.is_code else self._notation.functions
        return parse(text, self._look_up, self.work, functions)

    def read_definitions(self, names: Iterable[str]) -> None:
        """Give these of the `lines` their meanings."""
        for name in names:
            with self.doubts.at(self.lines[name].place):
                self.define(name, self.parse(self.lines[name].right))

    def _plain(self, text: str) -> str:
        """Return a text with one reading, in the parser's own notation."""
        check_length(text)
        if self.is_code:
            return text
        if self._is_latex or self._products.runs_together:
            text = self._notation.powers_of_ten(text)
        text = self._notation.decimal_points(text.replace("{", "(").replace("}", ")"))
        text = self._notation.dots_for_times(text, is_latex=self._is_latex)
        text = self._fractions.restore(text)
        text = self._notation.drop_arguments(self._products.part(text))
        return self._notation.rewrite(text)

    def _look_up(self, typed: str) -> sp.Expr:
        name = latin_name(typed, declared=spell_out(typed) in self._vocabulary.declared)
        self._check_spelling(name, typed)
        if name not in self.meanings:
            if name not in self._vocabulary.factors:
                self._vocabulary.check_single(typed)
            self.define(name, t if name == "t" else sp.Symbol(name, positive=True))
        for other in self._names_in_print[_in_print(name)]:
            if other != name:
                raise ModelError(
                    "'{other}' and '{name}' look the same in print. If they are one symbol, spell "
                    "them alike. If they are two, rename one.",
                    other=other,
                    name=name,
                )
        return self.meanings[name]

    def _check_spelling(self, name: str, typed: str) -> None:
        """Refuse bη beside β, since both are spelt "beta"."""
        letters = tuple(spell_out(letter) for letter in typed) if not typed.isascii() else (name,)
        if name in GREEK_NAMES and self._letters.setdefault(name, letters) != letters:
            raise ModelError(
                "two of the symbols are spelt '{name}'. Rename one of them.", name=name
            )


def read_sides(scope: Scope) -> tuple[Sides, Total | None]:
    """Return the right side for each compartment, and the total if one is stated."""
    lines = scope.lines
    compartments = [name for name, line in lines.items() if line.kind == "equation"]
    if not compartments:
        raise ModelError("found no equation. Write dS/dt = ... or S' = ..., one a line.")
    for name in compartments:
        scope.define(name, sp.Symbol(name, nonnegative=True))

    sides = {}
    total = None
    for name in [*definitions_in_order(lines), *compartments]:
        line = lines[name]
        with scope.doubts.at(line.place):
            formula = scope.parse(line.right)
            if line.kind == "equation":
                sides[scope.meanings[name]] = formula
            elif line.kind == "definition":
                scope.define(name, formula)
            elif total is None:
                members = _members(name, compartments)
                total = Total([scope.meanings[x] for x in members], formula, line.place)
            else:
                raise ModelError(
                    "a model has one total, of all compartments. For several populations, delete "
                    "these lines: the initial values set the sizes."
                )

    if "N" in compartments:
        with scope.doubts.at(lines["N"].place):
            _check_not_the_sum(scope.meanings["N"], sides, scope.work)
    return _with_pi_in_waves(sides, scope.work), total


def read_as_written(scope: Scope) -> tuple[Sides, Sides]:
    """Return the right sides with N left as N, and the definitions that they use."""
    compartments = [name for name, line in scope.lines.items() if line.kind == "equation"]
    for name in compartments:
        scope.define(name, sp.Symbol(name, nonnegative=True))

    definitions = {}
    symbols = _symbols_for_definitions(scope)
    for name in definitions_in_order(scope.lines):
        formula = scope.parse(scope.lines[name].right)
        if name in symbols and isinstance(formula, sp.Expr) and not formula.is_Atom:
            definitions[symbols[name]] = formula
            formula = symbols[name]
        scope.meanings[name] = formula
    sides = {scope.meanings[name]: scope.parse(scope.lines[name].right) for name in compartments}
    if scope.is_code:  # A program returns dS, which is the whole right side.
        sides = {x: definitions.get(side, side) for x, side in sides.items()}

    used = sp.Tuple(*sides.values()).free_symbols
    for symbol, formula in reversed(definitions.items()):
        if symbol in used:
            used |= formula.free_symbols
    return sides, {symbol: formula for symbol, formula in definitions.items() if symbol in used}


def short_names(scope: Scope) -> tuple[tuple[sp.Symbol, sp.Expr], ...]:
    """Return each definition that `read_sides` has read, and that does not depend on time."""
    pairs = ((x, scope.meanings[name]) for name, x in _symbols_for_definitions(scope).items())
    return tuple(pair for pair in pairs if isinstance(pair[1], sp.Expr) and not pair[1].has(t))


def _symbols_for_definitions(scope: Scope) -> dict[str, sp.Symbol]:
    """Return the reader's name for each definition, unless a program uses it for two things."""
    lines = scope.lines
    mentioned = {name for line in lines.values() for name in names_in(line.right)}
    own = {x: _MADE_UP.sub("", x) if scope.is_code else x for x in {*lines, *mentioned}}
    uses = Counter(own.values())
    return {
        name: sp.Symbol(own[name])
        for name, line in lines.items()
        if line.kind == "definition" and uses[own[name]] == 1 and own[name] != _RETURNED
    }


def _members(total_name: str, compartments: list[str]) -> list[str]:
    """Return the compartments that a total adds up."""
    names = total_name.split("+")
    for name in names:
        if name not in compartments or names.count(name) > 1:
            raise ModelError(
                "a total adds up all compartments, once each: {compartments}. '{name}' has no "
                "equation, or comes twice.",
                compartments=", ".join(compartments),
                name=name,
            )
    return names


def definitions_in_order(lines: dict[str, Line]) -> list[str]:
    """Return the definitions and the total, each after the definitions that it uses."""
    definitions = {name: line for name, line in lines.items() if line.kind != "equation"}
    uses = {
        name: [other for other in names_in(line.right) if other in definitions]
        for name, line in definitions.items()
    }
    try:
        return list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        _, circle = error.args
        place = lines[circle[0]].place
        problem = tr("these definitions go in a circle: {steps}.", steps=" -> ".join(circle))
        raise refusal_at(place, problem) from None


def _check_not_the_sum(population: sp.Symbol, sides: Sides, work: Work) -> None:
    """Refuse an equation for N that adds up the others: as a box, N would count everyone twice."""
    others = [x for x in sides if x != population]
    if not others:
        return
    excess = sp.Add(*(sides[x] for x in others)) - sides[population]
    if cancels(substitute(excess, {population: sp.Add(*others)}, work)):
        definition = " + ".join(map(str, others))
        raise ModelError(
            "this is the sum of the others, so they would be counted twice. Replace it by "
            "N = {definition}, leaving out any, such as vectors, that are no part of N.",
            definition=definition,
        )


def _with_pi_in_waves(sides: Sides, work: Work) -> Sides:
    """Read pi as 3.14159... inside sin and cos. Elsewhere it is a parameter, often for births."""
    parameter = sp.Symbol("pi", positive=True)
    everything = sp.Tuple(*sides.values())
    waves = [wave for wave in everything.atoms(sp.sin, sp.cos) if wave.has(parameter)]
    numeric = {wave: substitute(wave, {parameter: sp.pi}, work) for wave in waves}
    if waves and everything.xreplace(numeric).has(parameter):
        raise ModelError("'pi' is 3.14159... in sin and cos. Give the parameter another name.")
    return {x: side.xreplace(numeric) for x, side in sides.items()}


@lru_cache(maxsize=4096)
def _in_print(name: str) -> str:
    return latex(sp.Symbol(name))
