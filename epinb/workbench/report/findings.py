"""What a report finds, as data. Nothing here is a sentence: `wording` makes those."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING, ParamSpec, Self, TypeAlias, TypeVar

import sympy as sp

from epinb.algebra.counters import accumulators, settling_model
from epinb.model import Model

if TYPE_CHECKING:
    from epinb.workbench.report.derivation.results import Derivation

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Numbers: TypeAlias = dict[sp.Symbol, float]
State: TypeAlias = dict[sp.Symbol, sp.Expr]
Members: TypeAlias = tuple[sp.Symbol, ...]  # the compartments of one population

NEUTRAL = 1e-9  # A multiplier this near to one may be one, and then the orbit is not stable.
DECIMALS = 12  # An empty compartment comes back from a solver as 1e-17.


@dataclass(frozen=True)
class Failed:
    """A part that was tried, and ended in an error."""

    error: Exception


class Skipped(Enum):
    """Why a part was not tried."""

    TOO_MANY_FLOWS = auto()
    TOO_MANY_COMPARTMENTS = auto()
    NEEDS_PERIOD = auto()
    NEEDS_R0 = auto()
    NEVER_SETTLES = auto()


NotDone: TypeAlias = Failed | Skipped


def attempt(
    work: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result | Failed:
    """Return what `work` finds, or its error. One part must not cost the reader the others."""
    try:
        return work(*args, **kwargs)
    except Exception as error:
        return Failed(error)


class SlipKind(Enum):
    """The slips that a model can be checked for."""

    OUTFLOW_FROM_EMPTY = auto()
    UNPAIRED_GAIN = auto()
    TWO_GAINS = auto()
    TWO_LOSSES = auto()
    GAIN_FOR_A_DEATH = auto()
    BACKWARDS = auto()
    UNLIKE_HALVES = auto()
    INFECTED_BUT_NOT_LOST = auto()
    LOST_BUT_NOT_INFECTED = auto()
    CLASS_LEFT_OUT = auto()
    STRAIN_LEFT_OUT = auto()
    INFECTION_NOT_COUNTED = auto()
    NO_INFECTION = auto()
    NEGATIVE_AT_START = auto()
    NO_DEATHS = auto()
    NEVER_ENTERED = auto()
    NO_EQUATION = auto()
    N_IS_NOT_THE_TOTAL = auto()
    TOTAL_LEAVES_N = auto()
    NO_FIRST_CASE = auto()


@dataclass(frozen=True)
class Slip:
    """Something that is probably not meant, with the symbols and the rate that it concerns."""

    kind: SlipKind
    symbol: sp.Symbol | None = None
    rate: sp.Expr | None = None
    other: sp.Symbol | None = None
    loss: sp.Expr | None = None  # of `other`, where it is not `rate`


@dataclass(frozen=True)
class ConservedPopulation:
    """The flows keep a population of any size as it is."""

    lowered_by_pulse: bool


@dataclass(frozen=True)
class SteadyPopulation:
    """The flows keep a population of one size as it is."""

    total: sp.Expr


@dataclass(frozen=True)
class ChangingPopulation:
    """The total changes at the rate `growth`. `bound` is None if we could show none."""

    growth: sp.Expr
    bound: float | None


Population: TypeAlias = ConservedPopulation | SteadyPopulation | ChangingPopulation


@dataclass(frozen=True)
class Matrices:
    """F and V, in the best form that fits a page."""

    infected: tuple[sp.Symbol, ...]
    F: sp.Matrix
    V: sp.Matrix
    r0: sp.Expr | None = None  # None if it has no short formula
    taken_at: Numbers | None = None  # the disease-free state, if the start decides it
    as_numbers: bool = False


@dataclass(frozen=True)
class StateFormulas:
    """The equilibria as formulas. Either is None if it has no short formula."""

    disease_free: State | None
    endemic: list[State] | None


@dataclass(frozen=True)
class ReproductionNumber:
    """R0 with the scenario's values."""

    value: float
    periodic: bool


@dataclass(frozen=True)
class Dilution:
    """What a population that grows, or shrinks, for ever does to the share of its cases."""

    growth_rate: float  # for each person, without infection
    share_number: float | None  # None if the share grows even without new infections
    formula: sp.Expr | None  # None if the number has no short formula


@dataclass(frozen=True)
class Equilibrium:
    """One equilibrium with the scenario's values."""

    state: Numbers
    stable: bool
    endemic: bool


@dataclass(frozen=True)
class Equilibria:
    """The equilibria that were found, and the compartments that they do not cover."""

    states: list[Equilibrium]
    complete: bool
    accumulators: tuple[sp.Symbol, ...]

    @classmethod
    def of(cls, model: Model, rows: Iterable[tuple[Sequence[float], bool]], complete: bool) -> Self:
        """Each row has the sizes of the compartments that settle, and whether it is stable."""
        found = []
        for sizes, stable in rows:
            state = dict(zip(settling_model(model).compartments, sizes, strict=True))
            is_endemic = any(state[compartment] > 0 for compartment in model.infected)
            found.append(Equilibrium(state, stable, is_endemic))
        return cls(found, complete, accumulators(model))


@dataclass(frozen=True)
class PeriodicState:
    """The infection-free orbit, which takes the place of equilibria."""

    period: float
    state: Numbers
    largest_multiplier: float  # its modulus
    stable: bool

    @classmethod
    def of(cls, period: float, state: Numbers, largest_multiplier: float) -> Self:
        """Round the state, and judge its stability."""
        rounded = {x: round(size, DECIMALS) + 0.0 for x, size in state.items()}
        return cls(period, rounded, largest_multiplier, largest_multiplier < 1 - NEUTRAL)


@dataclass(frozen=True)
class Findings:
    """All that the report says of a scenario, apart from its pictures."""

    slips: list[Slip] | NotDone
    populations: dict[Members, Population] | NotDone
    r0: ReproductionNumber | NotDone
    matrices: Matrices | NotDone | None  # None for a periodic model, or if no form fits
    dilution: Dilution | Failed | None  # None if the population settles
    long_run: Equilibria | PeriodicState | NotDone
    state_formulas: StateFormulas | NotDone | None  # None without isolated equilibria
    elasticities: Numbers | NotDone
    derivation: "Derivation | Failed | None" = None  # If there is one, it replaces `matrices`.
