"""A reader's own formula, held against the model's. See docs/saving.md.

One set of values at which the two differ settles the question, so we look for one first, beginning
with the reader's own. That they are equal is then proved by algebra. Where the model has no short
formula, numbers are all there is, and the verdict says so.
"""

import math
import random
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import sympy as sp

from epinb.algebra.baseline import baseline
from epinb.algebra.counters import accumulators
from epinb.algebra.equilibria import endemic
from epinb.algebra.substitution import exact
from epinb.checks import as_formula
from epinb.errors import ModelError
from epinb.expansion import is_expandable
from epinb.language import tr
from epinb.ledger.difference import is_zero
from epinb.model import Model, t
from epinb.names import find_symbol
from epinb.numerics.variation import with_value
from epinb.reproduction import r0
from epinb.scenario import Scenario
from epinb.typeset import latex, visible_width
from epinb.workbench.reading.one_formula import read_formula
from epinb.workbench.verdict import ANY_FORMULA, Convention, Evidence, Point, Trial, Verdict

POINTS = 8
LEAST_POINTS = 3  # Fewer agreements than this are no evidence.
TOLERANCE = 1e-7  # relative. The numeric R0 and equilibria are better than this.
VISIBLE = 1e-4  # relative: a difference that four digits show
SHORT = 30  # visible characters of a factor that is worth showing
MAX_TERMS = 200  # of a formula that is factored to find the cause of a difference

_ENDEMIC = re.compile(r"(\w+?)(?:\^?(?:\*|ast|star)+)(_\w+)?")  # I^*, I** or I^*_h
_STAR = r"\^(?:\*+|\\ast|\{(?:\*|\\ast\s*)+\})"
_NOUGHT = r"\^(?:0|\{0\})|\(0\)"
_SAYS_R0 = re.compile(r"R_?\{?0|R₀")


class NumericRoute(NamedTuple):
    """Where the numbers come from: SciPy, or in a browser JavaScript."""

    r0: Callable[[Scenario], float]
    endemic_states: Callable[[Scenario], list[Point]]


class _Ours(NamedTuple):
    """What the formula is held against. An endemic state may have several formulas, or none."""

    name: str
    formulas: list[sp.Expr]
    numbers: Callable[[Scenario], list[float]] | None = None
    state: Mapping[sp.Symbol, sp.Expr] | None = None  # the endemic one, if there is just one


def check_formula(
    subject: Model | Scenario,
    text: str,
    *,
    against: Any = None,
    readings: Mapping[str, str] | None = None,
) -> Verdict:
    r"""Return whether your own formula for R0, or for an endemic state, is the model's.

    The result displays how the formula was read. It is true if the two agree. If they differ, its
    ``at`` holds values at which they do.

    Parameters
    ----------
    subject
        A `Model`, or better a `Scenario`. Its values are tried first, and with them even a model
        that has no short formula can be checked.
    text
        LaTeX or plain text, and after it any short names that it uses. It is taken for R0, unless
        it starts like ``I^* =``. That may use ``R_0`` and ``S^*``. ``S_0`` is disease-free.
    against
        Another SymPy formula to compare with, such as ``ep.jacobian(model)[0, 0]``.
    readings
        The answers, if an error has asked how a piece of the text is to be read.

    Examples
    --------
    >>> bool(ep.check_formula(sir, r"R_0 = \frac{\beta}{k}, \quad k = \gamma + \mu"))
    True
    >>> ep.check_formula(base, "beta/gamma").at
    {beta: 0.5, gamma: 0.1, mu: 0.01}
    """
    return verdict_on(subject, text, against, readings, NumericRoute(r0, _endemic_states))


def verdict_on(
    subject: Model | Scenario,
    text: str,
    against: Any,
    readings: Mapping[str, str] | None,
    route: NumericRoute,
) -> Verdict:
    """Do the work of `check_formula`, with `route` for a model that has no formula."""
    scenario = subject if isinstance(subject, Scenario) else None
    model = subject.model if isinstance(subject, Scenario) else subject
    if not isinstance(model, Model) or not isinstance(text, str):
        raise ModelError("give a scenario or a model, and then your formula as text.")
    ours = _ours(model, text, against, route, has_numbers=scenario is not None)
    yours = _read(text, model, ours, readings)
    ours, taken_at = _at_the_readers_size(yours, ours, scenario) if scenario else (ours, None)
    evidence = Evidence(ours.name, yours, ours.formulas, taken_at)

    if any(_is_equal(yours, formula) for formula in ours.formulas):
        return Verdict.on(replace(evidence, from_the_start=_from_the_start(yours, ours, scenario)))

    trials = list(_trials(yours, ours, scenario))
    if wrong := [trial for trial in trials if not _agrees(trial)]:
        cause = _why(yours, ours, trials)
        return Verdict.on(replace(evidence, counterexample=wrong[0], cause=cause))
    if len(trials) < LEAST_POINTS:
        name = tr("formula") if ours.name == ANY_FORMULA else ours.name
        raise ModelError(
            "our {name} could not be computed near these values. Does it exist?", name=name
        )
    return Verdict.on(replace(evidence, agreements=len(trials)))


def _ours(model: Model, text: str, against: Any, route: NumericRoute, has_numbers: bool) -> _Ours:
    if against is not None:
        formula = as_formula(against, "against=")
        same = {x: find_symbol(x, (*model.symbols, t), "symbol") for x in formula.free_symbols}
        return _Ours(ANY_FORMULA, [formula.xreplace(same)])

    compartment = _endemic_compartment(model, text)
    if compartment in accumulators(model):
        raise ModelError("'{name}' only adds up, so it has no equilibrium.", name=compartment)
    states, formulas = [], []
    try:
        states = endemic(model) if compartment else []
        formulas = [state[compartment] for state in states] if compartment else [r0(model)]
    except ModelError as error:
        if not has_numbers:
            raise ModelError(
                "{error} Give a scenario, and numbers are compared.", error=error
            ) from None
    if compartment is None:
        return _Ours("R_0", formulas, lambda scenario: [route.r0(scenario)])

    def sizes(scenario: Scenario) -> list[float]:
        return [state[compartment] for state in route.endemic_states(scenario)]

    return _Ours(f"{latex(compartment)}^*", formulas, sizes, states[0] if len(states) == 1 else {})


def _endemic_compartment(model: Model, text: str) -> sp.Symbol | None:
    """Return I if the text starts with I^* =, and None if it is R0."""
    left, equals, _ = text.partition("=")
    plain = re.sub(r"\\begin\{.*?\}|\\\[|[\s${}\\&]", "", left.replace("∗", "*"))
    if equals and (starred := _ENDEMIC.fullmatch(plain)) and not _SAYS_R0.match(plain):
        return find_symbol(starred[1] + (starred[2] or ""), model.compartments, "compartment")
    if equals and plain != "R" and plain in map(str, model.compartments):
        raise ModelError("for the endemic value of {name}, start with {name}^* =.", name=plain)
    return None


def _endemic_states(scenario: Scenario) -> list[Point]:
    from epinb.numerics.equilibria import equilibria  # Only numbers need NumPy and SciPy.

    states = equilibria(scenario)
    has_infection = states[list(map(str, scenario.model.infected))].sum(axis=1) > 0
    settling = [x for x in scenario.model.compartments if x.name in states]
    return [{x: row[x.name] for x in settling} for _, row in states[has_infection].iterrows()]


def _read(text: str, model: Model, ours: _Ours, readings: Mapping[str, str] | None) -> sp.Expr:
    """Return the reader's formula, with each compartment at the state that `ours` is about."""
    is_r0 = ours.name == "R_0"
    healthy = {}
    with suppress(ModelError):
        healthy = baseline(model)
    own = getattr(model, "definitions", ())  # such as the N of typed equations
    names = {x.name: value for x, value in own if value.free_symbols <= set(model.symbols)}
    names |= {f"{x}_0": value for x, value in healthy.items() if x.name != "R"}
    if not is_r0 and _SAYS_R0.search(text.replace("}", "")):
        with suppress(ModelError):
            names["R_0"] = names["R0"] = r0(model)
    taken = {symbol.name for symbol in model.symbols}
    definitions = {sp.Symbol(name): value for name, value in names.items() if name not in taken}

    for x in model.compartments:
        name = re.sub("_(.+)", r"_\\{?\1\\}?", re.escape(x.name))
        text = re.sub(rf"(?<![_\\])({name})(?:{_STAR}{f'|{_NOUGHT}' * is_r0})", r"\1 ", text)
    formula = read_formula(text, model.symbols, definitions=definitions, readings=readings)
    state = healthy if is_r0 else ours.state
    if state is None or not formula.has(*model.compartments):
        return formula
    if not state:
        raise ModelError("we have no single formula for that state: use the parameters alone.")
    return formula.xreplace(dict(state))


def _at_the_readers_size(
    yours: sp.Expr, ours: _Ours, scenario: Scenario
) -> tuple[_Ours, tuple[sp.Symbol, str] | None]:
    """Without births our R0 keeps S. If the reader's does not, give it the scenario's size."""
    model = scenario.model
    free = sp.Tuple(*ours.formulas).free_symbols.intersection(model.compartments)
    if ours.name != "R_0" or len(free) != 1 or yours.has(*free):
        return ours, None
    (susceptible,) = free
    size = f"{sum(scenario.initial[x] for x in (susceptible, *model.infected)):.12g}"
    formulas = [formula.xreplace({susceptible: sp.Rational(size)}) for formula in ours.formulas]
    return ours._replace(formulas=formulas), (susceptible, size)


def _from_the_start(
    yours: sp.Expr, ours: _Ours, scenario: Scenario | None
) -> tuple[float, float] | None:
    """Return the value of a right formula and the scenario's R0, if the two differ."""
    if not (scenario and ours.numbers and ours.name == "R_0"):
        return None
    if yours.has(*scenario.model.compartments):
        return None
    value = _value(yours, dict(scenario.parameters))
    with suppress(ModelError):
        (number,) = ours.numbers(scenario)
        if math.isfinite(value) and not math.isclose(value, number, rel_tol=VISIBLE):
            return value, number
    return None


def _is_equal(first: sp.Expr, second: sp.Expr) -> bool:
    try:
        return is_zero(exact(first) - exact(second))
    except ModelError:  # It could not be proved either way.
        return False


def _agrees(trial: Trial, power: float = 1) -> bool:
    expected = math.copysign(abs(trial.ours) ** power, trial.ours)
    return math.isclose(trial.yours, expected, rel_tol=TOLERANCE)


def _trials(yours: sp.Expr, ours: _Ours, scenario: Scenario | None) -> Iterator[Trial]:
    """Yield both values at the scenario's own numbers, and at others below them."""
    symbols = sp.Tuple(yours, *ours.formulas).free_symbols
    own = {**scenario.parameters, **scenario.initial} if scenario else {}
    if scenario and not ours.formulas:
        symbols |= set(scenario.parameters)
    stream = random.Random(0)
    for index in range(POINTS):
        is_own = index == 0 and symbols <= set(own)
        # Smaller values keep a share below one.
        point = {
            x: own[x] if is_own else float(f"{(own.get(x) or 1) * stream.uniform(0.5, 0.95):.2g}")
            for x in sorted(symbols, key=str)
        }
        value = _value(yours, point)
        if candidates := _our_values(ours, point, scenario):
            yield Trial(point, value, min(candidates, key=lambda x: abs(x - value)), is_own)


def _our_values(ours: _Ours, point: Point, scenario: Scenario | None) -> list[float]:
    if ours.formulas:
        return [x for formula in ours.formulas if math.isfinite(x := _value(formula, point))]
    if scenario is None or ours.numbers is None:
        return []
    with suppress(ModelError), warnings.catch_warnings(action="ignore"):
        for parameter in scenario.parameters:
            scenario = with_value(scenario, parameter, point[parameter])
        return ours.numbers(scenario)
    return []


def _value(formula: sp.Expr, point: Point) -> float:
    value = sp.S(formula.xreplace({x: sp.Float(number, 40) for x, number in point.items()}))
    return float(value) if value.is_real else math.nan


def _why(yours: sp.Expr, ours: _Ours, trials: list[Trial]) -> Convention | sp.Expr | None:
    """Return the cause of the difference if it is a common one: a convention, or a factor."""
    for power, convention in {2: Convention.SQUARE, 0.5: Convention.SQUARE_ROOT}.items():
        is_power = len(trials) >= LEAST_POINTS and all(_agrees(trial, power) for trial in trials)
        if ours.name == "R_0" and is_power:
            return convention
    if len(ours.formulas) != 1 or not _is_small(yours / ours.formulas[0]):
        return None
    (formula,) = ours.formulas
    if ours.name == "R_0" and _has_the_same_threshold(yours, formula):
        return Convention.OTHER_FLOWS
    factor = sp.factor(yours / formula)
    return factor if visible_width(latex(factor)) <= SHORT else None


def _is_small(formula: sp.Expr) -> bool:
    return formula.is_rational_function() and is_expandable(formula, MAX_TERMS)


def _has_the_same_threshold(first: sp.Expr, second: sp.Expr) -> bool:
    above, below = (sp.numer(sp.cancel(formula - 1)) for formula in (first, second))
    return above != 0 and below != 0 and sp.cancel(above / below).is_number
