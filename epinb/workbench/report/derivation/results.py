"""What the derivations find, as data. Nothing here is a sentence: `wording` makes those.

A sign is +1 or -1 where it is proved for all positive values, and 0 where it is not. A float is
what a formula comes to with the scenario's values, and so is only observed.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

import sympy as sp

from epinb.workbench.report.findings import Failed, Numbers

Equations: TypeAlias = dict[sp.Symbol, sp.Expr]


class Withheld(Enum):
    """Why a derivation is not shown."""

    NO_FORMULA = auto()
    DISAGREES = auto()  # with the numbers, or cannot be evaluated at these values
    SEVERAL_CYCLES = auto()  # of infection, as of two strains, each with a threshold of its own
    NO_PARAMETER = auto()  # that brings R0 to one


Missing: TypeAlias = Withheld | Failed


@dataclass(frozen=True)
class Rewritten:
    """The model in short names, and its disease-free state."""

    rates: Equations
    leaves: dict[sp.Symbol, list[sp.Symbol]]  # the compartments that are left at each rate
    totals: Equations  # sums of compartments, such as N
    sizes: list[tuple[sp.Expr, sp.Expr]]  # each sum that is taken as constant, with its value
    dropped: Equations  # compartments that are what remains of such a sum
    forces: Equations
    equations: Equations
    assumed: list[sp.Expr]  # to be positive, as 1 - p
    infected: tuple[sp.Symbol, ...]
    free_state: Equations  # under names such as S^0, without the empty compartments
    empty: list[sp.Symbol]
    from_start: Numbers  # the names whose value the start decides
    free_values: Numbers  # by compartment
    is_isolated: bool
    in_shares: bool  # The population need not settle, but its shares do.


@dataclass(frozen=True)
class Route:
    """The cases in `targets` that one new case in `origins` causes while it is in `via`."""

    name: sp.Symbol
    origins: tuple[sp.Symbol, ...]
    start: sp.Symbol | None  # the one of the origins in which it starts, if they are told apart
    via: sp.Symbol
    targets: tuple[sp.Symbol, ...]
    rate: sp.Expr  # of new cases, for each member of `via`
    time: sp.Expr  # that is spent there
    value: float
    is_shed: bool  # Nobody moves to `via`: cases produce it, as they do germs in water.
    sheds: bool  # The `targets` are produced in that way.


@dataclass(frozen=True)
class Reproduction:
    """R0, by the next-generation matrix."""

    name: sp.Symbol
    new_cases: sp.Matrix
    other_moves: sp.Matrix
    F: sp.Matrix
    V: sp.Matrix
    inverse: sp.Matrix | None  # of V, if it is short
    kinds: list[tuple[sp.Symbol, ...]]  # of new case: the compartments that each starts in
    shares: Equations  # of a kind's new cases that start in each compartment, if in several
    routes: list[Route]
    K: sp.Matrix  # between the kinds, in the routes' names
    by_routes: sp.Expr | None
    factored: sp.Expr | None
    in_parameters: sp.Expr | None
    value: float


@dataclass(frozen=True)
class Coefficient:
    """One coefficient of a polynomial, or one Hurwitz determinant."""

    name: sp.Symbol
    formula: sp.Expr | None  # None if it is too long to print
    value: float
    sign_below: int  # where R0 < 1
    sign_above: int  # where R0 > 1


@dataclass(frozen=True)
class Block:
    """A factor of the characteristic polynomial, of degree two or more."""

    compartments: tuple[sp.Symbol, ...]
    coefficients: list[Coefficient]  # after the first, which is one
    determinants: list[Coefficient]  # that Routh and Hurwitz need besides, in those names
    written_out: Equations  # those determinants again, where that is short
    spreads: bool  # It holds new infections.


@dataclass(frozen=True)
class Stability:
    """The disease-free state's Jacobian, and what follows from it."""

    compartments: tuple[sp.Symbol, ...]
    jacobian: sp.Matrix
    variable: sp.Symbol
    eigenvalues: list[tuple[sp.Expr, int]]  # of the linear factors, each with its sign
    threshold_eigenvalues: list[sp.Expr]  # of those, the ones with new infections
    blocks: list[Block]
    rest_is_stable: bool  # It is proved that only the new infections can make it unstable.
    is_m_matrix: bool  # F and V are proved to have the signs that tie F - V to R0.
    stable: bool  # with these values


@dataclass(frozen=True)
class SignCase:
    """One row of the table of Descartes' rule."""

    above_one: bool | None  # None if R0 does not decide any sign
    signs: tuple[int, ...]
    roots: tuple[int, ...]  # how many positive ones there can be


@dataclass(frozen=True)
class Endemic:
    """The endemic states, as the positive roots of one polynomial."""

    unknown: sp.Symbol
    steps: Equations  # each compartment in terms of the unknown and of those before it
    sums: Equations  # names that the steps and the coefficients use
    coefficients: list[Coefficient]  # the highest power first
    threshold: sp.Expr | None  # the factor, such as 1 - R0, that has the sign of 1 - R0
    solved: Equations | None  # if the polynomial is linear
    cases: list[SignCase]
    one_to_one: bool  # Every positive root is proved to give a state without negative numbers.
    roots: list[float]  # that do so with these values
    states: list[Numbers]


@dataclass(frozen=True)
class Turning:
    """The value of a parameter at which the bifurcation turns backward."""

    parameter: sp.Symbol
    name: sp.Symbol
    formula: sp.Expr
    value: float
    above: bool  # It is backward above that value, and not below.


@dataclass(frozen=True)
class Bifurcation:
    """The direction in which the endemic states leave the disease-free state at R0 = 1."""

    parameter: sp.Symbol
    critical: Equations  # its value there, under a name such as beta*
    critical_value: float
    lowered: Numbers  # other rates of infection, if the given ones alone put R0 above one
    compartments: tuple[sp.Symbol, ...]
    right: Equations  # the eigenvectors, each entry in terms of those before it
    left: Equations
    a: Coefficient
    b: Coefficient
    a_written_out: sp.Expr | None
    turning: Turning | None
    backward_if: tuple[sp.Expr, sp.Expr] | None  # a > 0 when the first exceeds the second
    applies: bool  # With these values the theorem's conditions hold.
    is_proved: bool  # They hold for all values, and a has one sign.


@dataclass(frozen=True)
class Derivation:
    """All derivations for one scenario. The last three are None without an isolated state."""

    model: Rewritten
    reproduction: Reproduction
    elasticities: dict[sp.Symbol, tuple[sp.Expr, float]] | Missing
    stability: Stability | Missing | None
    endemic: Endemic | Missing | None
    bifurcation: Bifurcation | Missing | None
    spare_letter: str  # for the names that a narrow page needs
    varying: list[sp.Symbol]  # forces, compartments and the like, which a product has last
