"""Putting states and numbers into formulas, so that the result stays exact."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy as sp

from epinb.errors import ModelError
from epinb.model import Model, net_flow
from epinb.scenario import Scenario

FLOAT_DIGITS = 17  # These tell any two floats apart.
SHORT_DIGITS = 8  # of a number that a person types
AFTER_SUBTRACTION = 2e-13  # the relative error of a number such as 1 - 0.999,
AFTER_DIVISION = 2e-14  # and of one such as (1 - 0.99) / 7


def exact(formula: Any) -> Any:
    """Return a formula or a matrix with every float read as the fraction that it stands for."""
    formula = sp.S(formula)
    return formula.xreplace({x: as_fraction(float(x)) for x in formula.atoms(sp.Float)})


@lru_cache(maxsize=4096)
def as_fraction(value: float) -> sp.Rational:
    """Return the number that was meant, where arithmetic has left its last digits astray.

    Births and deaths that differ in the sixteenth digit would have no equilibrium.

    Examples
    --------
    >>> as_fraction(1 - 0.7), as_fraction(1 / 70 / 365), as_fraction(0.123456789012)
    (3/10, 1/25550, 30864197253/250000000000)
    """
    short = f"{value:.{SHORT_DIGITS}g}"
    if math.isclose(float(short), value, rel_tol=AFTER_SUBTRACTION):
        return sp.Rational(short)
    simple = Fraction(value).limit_denominator(10**SHORT_DIGITS)
    is_short = abs(simple.numerator) * simple.denominator < 10 ** (SHORT_DIGITS + 2)
    if is_short and math.isclose(simple, value, rel_tol=AFTER_DIVISION):
        return sp.Rational(simple.numerator, simple.denominator)
    return sp.Rational(repr(value))


@lru_cache(maxsize=128)
def exact_sides(model: Model) -> list[sp.Expr]:
    """Return the right-hand sides, added up only after their floats have been made exact."""
    if not any(flow.rate.has(sp.Float) for flow in model.flows):
        return list(model.equations.values())
    flows = [replace(flow, rate=exact(flow.rate)) for flow in model.flows]
    return [net_flow(flows, x) for x in model.compartments]


def at_state(formula: Any, state: Mapping[sp.Symbol, Any]) -> Any:
    """Put a state into a formula, knowing that the other symbols are positive: Min(0, k) is 0."""
    formula = sp.S(formula.xreplace(dict(state)))
    power_of_zero = any(power.base == 0 for power in formula.atoms(sp.Pow))
    if not power_of_zero and not formula.has(sp.Function, sp.Min, sp.Max):
        return formula
    positive = positive_twins(formula)
    own = {twin: symbol for symbol, twin in positive.items()}
    return formula.xreplace(positive).xreplace(own)


def with_numbers(scenario: Scenario, formulas: Sequence[sp.Expr]) -> list[sp.Expr]:
    """Return formulas with the scenario's parameter values, as exact fractions."""
    used = _symbols_in(tuple(formulas))
    values = tuple(item for item in scenario.parameters.items() if item[0] in used)
    return list(_with_numbers(tuple(formulas), values))


@lru_cache(maxsize=128)
def _symbols_in(formulas: tuple[sp.Expr, ...]) -> set[sp.Symbol]:
    return sp.Tuple(*formulas).free_symbols


@lru_cache(maxsize=128)  # A search for a threshold changes few of the values, and often none.
def _with_numbers(formulas: tuple[sp.Expr, ...], values: tuple[tuple[Any, float], ...]) -> sp.Tuple:
    fractions = {symbol: as_fraction(value) for symbol, value in values}
    results = sp.Tuple(*(exact(formula).xreplace(fractions) for formula in formulas))
    if results.has(sp.nan, sp.zoo):
        raise ModelError("a rate divides by zero with these parameter values.")

    # Constants such as exp(-1/10) become fractions too.
    parts = results.atoms(sp.Function, sp.Pow, sp.NumberSymbol)
    constants = {part: exact(part.evalf(FLOAT_DIGITS)) for part in parts if part.is_number}
    results = results.xreplace(constants)
    if results.has(sp.I):
        raise ModelError("a rate is not real with these parameter values.")
    return results


def positive_twins(formula: Any) -> dict[sp.Symbol, sp.Dummy]:
    """Return, for each symbol of a formula, a new one that SymPy knows to be positive."""
    symbols = sorted(formula.free_symbols, key=str)
    return {symbol: sp.Dummy(positive=True) for symbol in symbols}
