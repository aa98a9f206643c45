"""Short names for long formulas, and the shortest way to write a formula with them.

The algebra treats a name such as k1 = sigma + mu as a symbol like any other, which keeps it small.
What holds for any k1 holds for this one. Only `shorten` looks inside, to see if something cancels.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache

import sympy as sp

from epinb.algebra.budget import Budget, NoClosedForm
from epinb.algebra.factored import tidy
from epinb.workbench.report.derivation.letters import Letters
from epinb.workbench.report.widths import length

TRIAL_WORK = 40_000  # for one try at a shorter form. What takes more would not be shorter.
SMALL = sp.Rational(1, 10)
FEW_TERMS = 3  # A sum of so few is left as it is.


class Notation:
    """The names of one derivation. A name's formula may use the names that came before it."""

    def __init__(self, letters: Letters) -> None:
        self.letters = letters
        self.names: dict[sp.Symbol, sp.Expr] = {}
        self.rates: dict[sp.Symbol, sp.Expr] = {}  # the total rates of leaving
        self.brackets: dict[sp.Symbol, sp.Expr] = {}  # such as 1 - p. No reader sees these names.
        self.thresholds: list[sp.Symbol] = []  # R0 and its routes
        self.budget = Budget()

    def tidy(self, formula: sp.Expr) -> sp.Expr:
        """Return a formula as one fraction, factored."""
        return tidy(sp.S(formula), self.budget)

    @contextmanager
    def within(self, work: int) -> Iterator[None]:
        """Give an attempt a budget of its own, so that its failure leaves work for the rest."""
        outer, self.budget = self.budget, Budget(work)
        try:
            yield
        finally:
            self.budget = outer

    def in_rates(self, formula: sp.Expr) -> sp.Expr:
        """Return a formula with no names but those of rates and brackets."""
        kept = self.rates.keys() | self.brackets.keys()
        return unfold(formula, {x: value for x, value in self.names.items() if x not in kept})

    def explicit(self, name: sp.Symbol) -> sp.Expr:
        """Return the formula of a name in the rates, factored."""
        return self.factored(self.in_rates(name))

    def in_parameters(self, formula: sp.Expr) -> sp.Expr:
        """Return a formula with no names at all."""
        return unfold(formula, self.names)

    def shown(self, formula: sp.Expr) -> sp.Expr:
        """Return a formula or a matrix with its brackets written out."""
        return formula.xreplace(self.brackets)

    def hidden(self, formula: sp.Expr) -> sp.Expr:
        """Undo `shown`."""
        return formula.xreplace({bracket: name for name, bracket in self.brackets.items()})

    def shortest(self, *forms: sp.Expr | None) -> sp.Expr:
        """Return the form that is least to read, or the first of those that are."""
        found = (form for form in forms if form is not None)
        return min(found, key=lambda form: round(length(form), 6))

    def factored(self, formula: sp.Expr) -> sp.Expr:
        """Return a formula as one fraction, with each factor in its shortest form."""
        product = self.tidy(formula)
        if product == 0:
            return product
        powers = [factor.as_base_exp() for factor in sp.Mul.make_args(product)]
        shorter = sp.Mul(*(self._shorter_factor(base) ** exponent for base, exponent in powers))
        return sp.Mul(*(part for x in sp.Mul.make_args(shorter) for part in self._upright(x)))

    def shorten(self, formula: sp.Expr) -> sp.Expr:
        """Return a formula in one fraction, or term by term, or as it is: whichever is shortest."""
        if formula.is_Atom:
            return formula
        by_terms = sp.Add(*map(self.factored, formula.args)) if formula.is_Add else None
        return self.shortest(self.factored(formula), by_terms, formula)

    def is_zero(self, formula: sp.Expr) -> bool:
        """Return whether a formula is proved to vanish, once its names are written out."""
        routes = {x: self.names[x] for x in self.thresholds}
        stages = unfold(formula, routes), self.in_rates(formula), self.in_parameters(formula)
        return any(self._try(stage, 10 * TRIAL_WORK) == 0 for stage in stages)

    def _shorter_factor(self, total: sp.Expr) -> sp.Expr:
        if not total.is_Add:
            return total
        known = self.rates | self.brackets
        if any(term.could_extract_minus_sign() for term in total.args):
            for name in [x for x in known if total.has(x)]:  # as k1 - sigma is mu
                opened = self._try(total.xreplace({name: known[name]}))
                if self.shortest(total, opened) != total:
                    return self.factored(opened)
        in_full = self._try(total.xreplace(known))
        return self.shortest(self._nested(total), self._with_names(in_full))

    def _upright(self, factor: sp.Expr) -> list[sp.Expr]:
        """Write theta phi - k1 k2 as -(k1 k2 - theta phi): positive where the rates are small."""
        base, exponent = factor.as_base_exp()
        if not (base.is_Add and exponent.is_Integer) or base.has(*self.thresholds):
            return [factor]
        in_full = self.in_parameters(base)
        small = {x: 1 if x.name.startswith("beta") else SMALL for x in in_full.free_symbols}
        if sp.S(in_full.xreplace(small)).is_negative:
            return [(-1) ** exponent * sp.S.One, (-base) ** exponent]
        return [factor]

    def _with_names(self, product: sp.Expr | None) -> sp.Expr | None:
        """Put its name for each factor that has one."""
        if product is None:
            return None
        known = self.rates | self.brackets
        names = {
            sign * _expanded(value): sign * x for x, value in known.items() for sign in (1, -1)
        }
        powers = [factor.as_base_exp() for factor in sp.Mul.make_args(product)]
        return sp.Mul(*(names.get(base, base) ** exponent for base, exponent in powers))

    def _nested(self, total: sp.Expr) -> sp.Expr:
        """Take the commonest symbol out of the terms that have it, and so on with what is left."""
        if not total.is_Add or len(total.args) < FEW_TERMS:
            return total
        gains, losses = sp.sift(total.args, lambda x: not x.could_extract_minus_sign(), binary=True)
        counts = Counter(x for term in total.args for x in term.free_symbols)
        commonest = max(sorted(counts, key=str), key=counts.__getitem__, default=None)
        if gains and losses:
            parts = [gains, losses]
        elif counts[commonest] not in (0, 1, len(total.args)):
            parts = sp.sift(total.args, lambda term: term.has(commonest), binary=True)
        else:
            return total
        products = [self._try(sp.Add(*part)) for part in parts]
        if None in products:
            return total
        nested = [sp.Mul(*map(self._nested, sp.Mul.make_args(each))) for each in products]
        return self.shortest(total, sp.Add(*nested))

    def _try(self, formula: sp.Expr, work: int = TRIAL_WORK) -> sp.Expr | None:
        result, cost = _tidy_within(formula, work)
        self.budget.spend(cost)
        return result


def unfold(formula: sp.Expr, names: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """Return a formula or a matrix with these names written out, and the names within them."""
    while not formula.free_symbols.isdisjoint(names):
        formula = formula.xreplace(names)
    return formula


@lru_cache(maxsize=4096)
def _tidy_within(formula: sp.Expr, work: int) -> tuple[sp.Expr | None, int]:
    budget = Budget(work)
    try:
        return tidy(formula, budget), work - budget.left
    except NoClosedForm:
        return None, work


@lru_cache(maxsize=1024)
def _expanded(formula: sp.Expr) -> sp.Expr:
    return _tidy_within(formula, TRIAL_WORK)[0] or formula
