"""What every derivation starts from: the rewritten model, linearised where nobody is infected."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from epinb.algebra.blocks import blocks
from epinb.algebra.budget import Budget
from epinb.algebra.factored import Fractions
from epinb.algebra.gauss import determinant, read_rows
from epinb.algebra.jacobian import partial_derivatives
from epinb.algebra.positivity import Signs
from epinb.algebra.substitution import at_state
from epinb.scenario import Scenario
from epinb.workbench.report.derivation.checks import Point, value_at
from epinb.workbench.report.derivation.notation import Notation
from epinb.workbench.report.derivation.results import Equations
from epinb.workbench.report.derivation.rewriting import System
from epinb.workbench.report.widths import length

SHORT = 4  # ems. A part of the disease-free state that is longer keeps its name, such as S^0.
PROOFS_WORK = 1_000_000  # for all signs of one derivation


@dataclass(frozen=True)
class Setting:
    """A scenario, its equations in short names, and its disease-free state."""

    scenario: Scenario
    notation: Notation
    system: System
    rest_names: Equations  # S^0 for S, and N^0 for N
    given: Point  # the exact value of each symbol that no formula defines
    is_isolated: bool

    @property
    def compartments(self) -> tuple[sp.Symbol, ...]:
        return tuple(self.system.sides)

    @property
    def infected(self) -> tuple[sp.Symbol, ...]:
        return tuple(self.scenario.model.infected)

    def value(self, formula: sp.Expr, changes: Point | None = None) -> sp.Rational:
        """Return what a formula comes to with the scenario's values."""
        return value_at(formula, self.given | (changes or {}), self.notation.names)

    def generic_point(self) -> Point:
        """Return values at which different formulas differ, as at the scenario's they may not."""
        return {x: sp.Rational(sp.prime(i + 10), 1009) for i, x in enumerate(self.given)}

    def free_state(self, changes: Point | None = None) -> Point:
        """Return the disease-free state as numbers, with every compartment of the model."""
        names = {x: self.rest_names[x] for x in self.compartments}
        dropped = {x: rest.xreplace(names) for x, rest in self.system.dropped.items()}
        return {x: self.value(formula, changes) for x, formula in (names | dropped).items()}

    def signs(self, more: Equations | None = None, without: Collection[sp.Symbol] = ()) -> Signs:
        """Return a prover of signs. It knows `more` names, and takes some as any positive one."""
        names = {x: value for x, value in self.notation.names.items() if x not in without}
        signs = Signs(names | (more or {}), Budget(PROOFS_WORK))
        for formula in self.assumed:
            signs = signs.assuming(self.notation.in_parameters(formula))
        return signs

    def at_rest(self, formula: sp.Expr) -> sp.Expr:
        """Return a formula or a matrix in the compartments, at the disease-free state."""
        return at_state(formula, self._rest)

    def derivatives_at_rest(self, formulas: list[sp.Expr], by: tuple[sp.Symbol, ...]) -> sp.Matrix:
        """Return a row for each formula and a column for each compartment."""
        slopes = partial_derivatives([self.system.in_compartments(each) for each in formulas], by)
        return self.at_rest(slopes).applyfunc(self.notation.tidy)

    @cached_property
    def assumed(self) -> list[sp.Expr]:
        """What is positive for a sound model, and is not negative in this one.

        That is each bracket such as 1 - p. Where that does not yet make the disease-free state and
        the determinant of V positive, it is also their factors: without them R0 means nothing.
        """
        notation = self.notation
        signs, found = Signs(notation.names, Budget(PROOFS_WORK)), []
        needed = [notation.explicit(name) for name in self.rest_names.values()]
        needed.append(notation.factored(self.determinant(self.V)))
        factors = [x.as_base_exp()[0] for each in needed for x in sp.Mul.make_args(each)]
        for formula in [*sorted(notation.brackets.values(), key=length), *factors]:
            if formula.is_Add and not signs.of(formula):
                formula = formula if self.value(formula) >= 0 else -formula
                found.append(notation.shown(formula))
                signs = signs.assuming(notation.in_parameters(formula))
        return list(dict.fromkeys(found))

    @cached_property
    def has_usual_signs(self) -> bool:
        """Whether it is proved that F has no negative entry, and that V is an M-matrix."""
        signs = self.signs()
        return all(x == 0 or signs.of(x) > 0 for x in self.F) and self._is_m_matrix(self.V, signs)

    @cached_property
    def rest_is_stable(self) -> bool:
        """Whether it is proved that the healthy compartments are stable by themselves."""
        J, signs = self.healthy_block, self.signs()

        def is_stable(minus_J: sp.Matrix) -> bool:
            if minus_J.rows == 2:
                return signs.of(minus_J.trace()) > 0 and signs.of(self.determinant(minus_J)) > 0
            return self._is_m_matrix(minus_J, signs)

        return all(is_stable(-J.extract(places, places)) for places in blocks(J))

    def _is_m_matrix(self, matrix: sp.Matrix, signs: Signs) -> bool:
        """Nothing off the diagonal may be positive, and every leading minor must be."""
        if any(signs.of(entry) >= 0 for (i, j), entry in matrix.todok().items() if i != j):
            return False
        corners = [block[: n + 1] for block in blocks(matrix) for n in range(len(block))]
        return all(signs.of(self.determinant(matrix.extract(x, x))) > 0 for x in corners)

    @cached_property
    def jacobian(self) -> sp.Matrix:
        return self.derivatives_at_rest(list(self.system.sides.values()), self.compartments)

    @cached_property
    def healthy_block(self) -> sp.Matrix:
        places = [i for i, x in enumerate(self.compartments) if x not in self.infected]
        return self.jacobian.extract(places, places)

    @cached_property
    def F(self) -> sp.Matrix:
        return self.derivatives_at_rest(list(self.system.new_cases.values()), self.infected)

    @cached_property
    def V(self) -> sp.Matrix:
        places = [self.compartments.index(x) for x in self.infected]
        return (self.F - self.jacobian.extract(places, places)).applyfunc(self.notation.tidy)

    @cached_property
    def cycles(self) -> list[list[sp.Symbol]]:
        """The groups of infected compartments that can keep an infection going by themselves."""
        found = [each for each in blocks(self.F - self.V) if any(self.F.extract(each, each))]
        return [[self.infected[i] for i in block] for block in found]

    @cached_property
    def gap(self) -> sp.Expr:
        """det(1 - F V^-1), which is zero where R0 is one."""
        return self.notation.tidy(self.determinant(self.V - self.F) / self.determinant(self.V))

    @cached_property
    def rates_of_infection(self) -> list[sp.Symbol]:
        """The parameters that stand in F alone, and not in a bracket. A beta comes first."""
        notation = self.notation
        others = [*self.V, *self.healthy_block, *self.rest_names.values(), *notation.brackets]
        elsewhere = notation.in_parameters(sp.Tuple(*others)).free_symbols
        in_F = self.F.free_symbols & set(self.scenario.model.parameters)
        rising = [p for p in in_F - elsewhere if not any(sp.denom(x).has(p) for x in self.F)]

        def preference(p: sp.Symbol) -> tuple[bool, int, str]:
            return not p.name.startswith(("beta", "β")), -sum(x.has(p) for x in self.F), p.name

        return sorted(rising, key=preference)

    def determinant(self, matrix: sp.Matrix) -> sp.Expr:
        """Return a determinant, factored."""
        fractions = Fractions(list(matrix), self.notation.budget)
        return fractions.write(determinant(read_rows(matrix, fractions), fractions))

    @cached_property
    def _rest(self) -> dict[sp.Expr, sp.Expr]:
        """The state as it goes into formulas: written out if all of it is short, or else named."""
        notation = self.notation
        values = {x: notation.explicit(name) for x, name in self.rest_names.items()}
        needed = self._in_contacts()
        is_short = all(length(notation.shown(values[x])) <= SHORT for x in needed)
        rest = {
            x: value if value.is_Atom or is_short else self.rest_names[x]
            for x, value in values.items()
        }
        return rest | {total: rest[name] for name, total in self.system.totals.items()}

    def _in_contacts(self) -> set[sp.Symbol]:
        gains = sp.Tuple(*self.system.new_cases.values()).xreplace(self.system.forces)
        return gains.free_symbols & self.rest_names.keys()
