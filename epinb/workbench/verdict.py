"""What `check_formula` has found, and the words for it. Nothing is decided here."""

import math
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple, Self

import sympy as sp

from epinb.checks import as_language
from epinb.language import decimal, later, speaking, tr
from epinb.typeset import Formulas, display_latex, latex
from epinb.workbench.report.widths import width
from epinb.workbench.report.wording.phrases import displayed, inline, paragraphs, sentences, series

Point = dict[sp.Symbol, float]

ANY_FORMULA = r"\text{formula}"  # the name of one that is given as `against=`
MAX_WIDTH = 35  # of a page, in em


class Trial(NamedTuple):
    """Both formulas at one set of values."""

    point: Point
    yours: float
    ours: float
    is_own: bool  # whether these are the scenario's values


class Convention(Enum):
    """How another R0 with the same threshold is related to ours."""

    SQUARE = auto()
    SQUARE_ROOT = auto()
    OTHER_FLOWS = auto()


CONVENTIONS = {
    Convention.SQUARE: later(
        "At every value that we tried, yours is the square of ours, so both cross one together. "
        "Where a vector carries the infection, that is a matter of convention: the way there and "
        "back counts as one generation, or as two."
    ),
    Convention.SQUARE_ROOT: later(
        "At every value that we tried, yours is the square root of ours, so both cross one "
        "together. Where a vector carries the infection, that is a matter of convention: the way "
        "there and back counts as one generation, or as two."
    ),
    Convention.OTHER_FLOWS: later(
        "Both equal one at the same values. You may have counted other flows as new cases."
    ),
}


@dataclass(frozen=True)
class Evidence:
    """The two formulas and how they compare. With nothing more, they are proved to be equal."""

    name: str  # as LaTeX
    yours: sp.Expr
    ours: list[sp.Expr]
    taken_at: tuple[sp.Symbol, str] | None  # a compartment that stays in ours, and its size
    from_the_start: tuple[float, float] | None = None  # its value, and the scenario's other R0
    agreements: int = 0  # at sets of values, where nothing is proved
    counterexample: Trial | None = None
    cause: Convention | sp.Expr | None = None  # A formula is yours divided by ours.


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `check_formula` found. It is true if the two agree."""

    agrees: bool
    proved: bool  # by algebra, or by the values in `at`
    at: Formulas | None  # values at which they differ
    words: str
    _evidence: Evidence = field(compare=False)

    @classmethod
    def on(cls, evidence: Evidence) -> Self:
        """Return the verdict in the current language."""
        if (trial := evidence.counterexample) is not None:
            return cls(False, True, Formulas(trial.point), _differs(evidence, trial), evidence)
        return cls(True, not evidence.agreements, None, _agrees(evidence), evidence)

    def in_language(self, language: str) -> Self:
        """Return the same verdict in "en" or "id", without checking again."""
        with speaking(as_language(language)):
            return self.on(self._evidence)

    def __bool__(self) -> bool:
        return self.agrees

    def __repr__(self) -> str:
        return self.words

    def _repr_markdown_(self) -> str:
        return self.words


def _agrees(evidence: Evidence) -> str:
    ours, read = _our_name(evidence), _as_read(evidence.yours)
    if count := evidence.agreements:
        lead = tr("**It agrees** with {ours} at {count} sets of values.", ours=ours, count=count)
        return sentences(lead, tr("That is no proof."), read)
    lead = tr("**It agrees** with {ours}, for all positive values.", ours=ours)
    return sentences(lead, _another_start(evidence.from_the_start), read)


def _differs(evidence: Evidence, trial: Trial) -> str:
    return paragraphs(
        sentences(
            tr("**It differs** from {ours}.", ours=_our_name(evidence)), _why(evidence.cause)
        ),
        _example(trial),
        _as_read(evidence.yours),
        _our_formula(evidence.ours[0]) if len(evidence.ours) == 1 else "",
    )


def _our_name(evidence: Evidence) -> str:
    name = rf"$\text{{{tr('formula')}}}$" if evidence.name == ANY_FORMULA else f"${evidence.name}$"
    if evidence.taken_at is None:
        return tr("our {name}", name=name)
    compartment, size = evidence.taken_at
    state = f"{inline(compartment)} = {decimal(size)}"
    return tr("our {name} (taken at {state})", name=name, state=state)


def _another_start(numbers: tuple[float, float] | None) -> str:
    if numbers is None:
        return ""
    value, r0 = (_number(number, 4) for number in numbers)
    return tr(
        "With your values it gives {value}. Your start leads to another state without infection, "
        "as when some are immune already, and there $R_0$ is {r0}.",
        value=value,
        r0=r0,
    )


def _why(cause: Convention | sp.Expr | None) -> str:
    if isinstance(cause, Convention):
        return tr(CONVENTIONS[cause])
    return "" if cause is None else tr("Yours is ours times {factor}.", factor=inline(cause))


def _example(trial: Trial) -> str:
    digits = next(n for n in range(4, 17) if _number(trial.yours, n) != _number(trial.ours, n))
    yours = _number(trial.yours, digits) if math.isfinite(trial.yours) else tr("no real number")
    both = {"yours": f"**{yours}**", "ours": f"**{_number(trial.ours, digits)}**"}
    values = series(f"${latex(x)}$ = {_number(value, 10)}" for x, value in trial.point.items())
    if not values:
        return tr("Here yours gives {yours} and ours {ours}.", **both)
    if trial.is_own:
        return tr(
            "With your values {values}, yours gives {yours} and ours {ours}.", values=values, **both
        )
    return tr("With {values}, yours gives {yours} and ours {ours}.", values=values, **both)


def _as_read(formula: sp.Expr) -> str:
    if width(formula) > MAX_WIDTH:
        return tr("We read your formula as something too wide to show.")
    return paragraphs(tr("We read your formula as"), displayed(display_latex(formula)))


def _our_formula(formula: sp.Expr) -> str:
    if width(formula) > MAX_WIDTH:
        return tr("Ours is something too wide to show.")
    return paragraphs(tr("Ours is"), displayed(display_latex(formula)))


def _number(value: float, digits: int) -> str:
    return decimal(f"{value:.{digits}g}")
