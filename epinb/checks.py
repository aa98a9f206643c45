"""Checks of one value that a reader gives: a formula, a number, a range or a language."""

import math
from collections.abc import Mapping, Set
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from epinb.errors import ModelError
from epinb.language import LANGUAGES


def as_formula(value: Any, description: str) -> sp.Expr:
    """Return `value` as a real, finite SymPy expression. Text is refused, never evaluated."""
    try:
        formula = sp.sympify(value, strict=True)
    except sp.SympifyError:
        formula = None

    is_scalar = isinstance(formula, sp.Expr) and not formula.is_Matrix
    if not is_scalar or formula.atoms(AppliedUndef):
        raise ModelError(
            "{description} must be a number or a formula in SymPy symbols, not {value}.",
            description=description,
            value=repr(value),
        )
    if formula.has(sp.nan, sp.oo, -sp.oo, sp.zoo, sp.I):
        raise ModelError(
            "{description} must be real and finite, not {formula}.",
            description=description,
            formula=formula,
        )
    return formula


def as_number(value: Any, name: object, *, signed: bool = False) -> float:
    """Return `value` as a finite float, which must not be negative unless it is `signed`."""
    try:
        # float() would take "0.5" and True, which are slips here.
        number = math.nan if isinstance(value, str | bytes | bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan

    if not math.isfinite(number):
        raise ModelError(
            "'{name}' must be a finite number, not {value}.", name=name, value=repr(value)
        )
    if number < 0 and not signed:
        raise ModelError(
            "'{name}' must not be negative, but it is {number:g}.", name=name, number=number
        )
    return number


def as_interval(ends: Any, name: object, *, signed: bool = False) -> tuple[float, float]:
    """Return `ends` as (low, high), with low below high."""
    if is_pair(ends):
        low, high = (as_number(end, name, signed=signed) for end in ends)
        if low < high:
            return low, high
    raise ModelError(
        "the range for '{name}' must be (low, high), not {ends}.", name=name, ends=repr(ends)
    )


def as_language(value: Any) -> str:
    """Return `value`, which must be the code of a language that epinb speaks."""
    if not isinstance(value, str) or value not in LANGUAGES:
        raise ModelError(
            'the language must be "en" or "id" (Indonesian), not {value}.', value=repr(value)
        )
    return value


def is_pair(value: Any) -> bool:
    """Return whether `value` is a tuple, list or array of two items."""
    if isinstance(value, str | bytes | Mapping | Set):
        return False
    try:
        return len(value) == 2
    except TypeError:
        return False
