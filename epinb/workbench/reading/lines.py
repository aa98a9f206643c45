"""Sorting statements by their left sides: an equation, a definition or a total."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from epinb.errors import ModelError
from epinb.formula import FUNCTIONS, NAME
from epinb.language import tr
from epinb.workbench.reading.doubts import Doubts, Place
from epinb.workbench.reading.names import defined_name, names_in
from epinb.workbench.reading.statements import (
    DERIVATIVE,
    NAME_OR_CALL,
    STACKED,
    SUM_OF_NAMES,
    Statement,
    is_stacked,
)

_DIFFERENTIAL = re.compile("d[A-Z]")  # dS, which has lost its /dt
_TIME_IN_BRACKETS = re.compile(r"\(\s*t\s*\)")
_START = re.compile(r"\s*(0|t_?0)\s*")  # of S(0)
_CHANGING_SIZE = re.compile(r"\s*(N\w*)\s*\(\s*t\s*\)\s*")  # S + I = N(t) defines N.
_ARGUMENTS = re.compile(rf"\s*{NAME}\s*(,\s*{NAME}\s*)*")  # of f(S, I)
_GREEK_AND_LETTER = re.compile(r"([α-ωΑ-Ω])([A-Za-z]{1,2})")  # λh, whose subscript has come up
_FRACTIONAL = re.compile(r"(?<![a-z])[Dd]\s*(_\w+\s*)?\^")  # D_t^α S or d^2 S

Kind: TypeAlias = Literal["equation", "definition", "total"]


@dataclass(frozen=True)
class Line:
    """One statement, with its right side still as text."""

    kind: Kind
    right: str
    place: Place
    arguments: tuple[str, ...] = ()  # the S and I of f(S, I) = ...


def read_lines(
    statements: Iterable[Statement], doubts: Doubts, *, is_code: bool = False
) -> dict[str, Line]:
    """Return each statement by the name on its left. The name of a total is like "S+I+R"."""
    lines: dict[str, Line] = {}
    for left, right, place in statements:
        with doubts.at(place):
            call = NAME_OR_CALL.fullmatch(left)
            if call and _START.fullmatch(call[2] or ""):
                doubts.note(tr("Passed over the initial values, which belong in ep.Scenario."))
                continue
            if SUM_OF_NAMES.fullmatch(left) and (size := _CHANGING_SIZE.fullmatch(right)):
                left, right = size[1], left
            kind, name = _read_left_side(left, is_code)
            if name in lines and _is_a_sum_and_its_slope(lines[name], Line(kind, right, place)):
                doubts.note(
                    tr("Passed over the equation for {name}, which is defined as a sum.", name=name)
                )
                if kind == "equation":
                    continue
                del lines[name]
            if name in (*lines, "t", *FUNCTIONS):
                raise ModelError("'{name}' has a meaning already.", name=name)
        arguments = names_in(call[2] or "") if call and kind == "definition" else []
        lines[name] = Line(kind, right, place, tuple(arguments))
    return lines


def _is_a_sum_and_its_slope(*pair: Line) -> bool:
    """Return whether two lines are like N = S + I and dN/dt = ..., which papers print together."""
    by_kind = {line.kind: line for line in pair}
    has_both = set(by_kind) == {"definition", "equation"}
    return has_both and bool(SUM_OF_NAMES.fullmatch(by_kind["definition"].right))


def _read_left_side(left: str, is_code: bool) -> tuple[Kind, str]:
    if derivative := DERIVATIVE.fullmatch(left):
        name = derivative["a"] or derivative["b"] or derivative["c"]
        return "equation", _name(name + (derivative["subscript"] or "").strip(), is_code)
    if not is_code and is_stacked(left) and (stacked := STACKED.fullmatch(left)):
        return "equation", _name("".join(stacked["name"].split()), is_code)
    call = NAME_OR_CALL.fullmatch(left)
    is_defined = call and (call[2] is None or _ARGUMENTS.fullmatch(call[2]))
    if call and is_defined and (is_code or not _DIFFERENTIAL.match(left)):
        return "definition", _name(call[1], is_code)
    if SUM_OF_NAMES.fullmatch(left):
        return "total", "+".join(names_in(_TIME_IN_BRACKETS.sub("", left)))
    if _FRACTIONAL.search(left):
        raise ModelError("only first derivatives are supported, and no fractional ones.")
    raise ModelError("start with dS/dt =, with S' =, or with a name to define, as in N =.")


def _name(typed: str, is_code: bool) -> str:
    """Return the name on a left side. It is no product, so λh is λ_h."""
    if raised := _GREEK_AND_LETTER.fullmatch(typed):
        typed = f"{raised[1]}_{raised[2]}"
    return defined_name(typed)
