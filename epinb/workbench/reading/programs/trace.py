"""Following the assignments of one function as text, without running any.

Each assignment makes a definition with a name of its own, so a variable may be assigned twice.
Where branches assign to it differently, it becomes a piecewise formula. What a loop assigns, or
what we cannot follow, is remembered, and is refused only if an equation uses it.
"""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from epinb.formula import NAME, NUMBER
from epinb.language import tr
from epinb.workbench.reading.brackets import end_of_bracket, outside_brackets, split_outside
from epinb.workbench.reading.programs.expressions import entries, plain
from epinb.workbench.reading.programs.steps import IDENTIFIER, Language, Step

RESULT = "result of the function"  # the variable that "return" assigns to
_ASSIGNS = re.compile(r"<<-|<-|:=|[-+*/]?(?<![<>=!~])=(?!=)")
# N(t) := ..., N(t) = ... or N = ..., which all mean N := ...
_DEFINES_IN_MAPLE = re.compile(rf"^({NAME}(?:\[\w+\])?)\s*(?:\(\s*t\s*\)\s*:?)?=(?!=)")
_SHORT_FUNCTION = re.compile(r"@\s*\(([^()]*)\)|lambda\s+([\w\s,]+):|\(?([\w\s,]+)\)?\s*->")
_ALLOCATES = re.compile(
    r"(?:zeros|empty|ones|numeric|rep|vector|nan|NaN|user|parameter)\w*\s*\(|\[0?\.?0?\]\s*\*"
)
_IS_CONSTANT = re.compile(rf"(?:{NUMBER}|[-+*/^()\s])+")
_WORD = re.compile(rf"{NUMBER}|(?<!@)\b({NAME})")


class Value(NamedTuple):
    """What one assignment gave a variable. In `code`, an earlier value stands as @3."""

    name: str
    code: str
    line: int
    fault: str = ""  # why it cannot be used
    entries: tuple[str, ...] | None = None  # of a vector


@dataclass
class Function:
    """A function, or the program outside all functions."""

    name: str = ""
    arguments: tuple[str, ...] = ()
    output: str = RESULT
    line: int = 1
    is_inner: bool = False  # whether it sees the variables of a function around it
    steps: list[Step] = field(default_factory=list)


def functions_in(steps: Iterable[Step], language: Language) -> list[Function]:
    """Return the program outside all functions, and then each function with its own steps."""
    found = [Function()]
    blocks: list[Function | None] = []  # those that are open, with None for any but a function
    for step in steps:
        current = next(filter(None, reversed(blocks)), found[0])
        short = _short_function(step) if step.kind == "do" else None
        if short or step.kind == "function":
            found.append(short or _function(step))
            found[-1].is_inner = current is not found[0]
            blocks += [] if short else [found[-1]]
        elif step.kind == "end" and blocks and blocks.pop():
            continue
        else:
            current.steps.append(step)
            blocks += [None] * (step.kind in ("if", "loop", "block"))
    if language == "R":  # A function returns its last value.
        for function in found[1:]:
            last = max((k for k, x in enumerate(function.steps) if x.kind == "do"), default=None)
            if last is not None and not outside_brackets(_ASSIGNS, function.steps[last].text):
                text = re.sub(r"^return\s*(?=\()", "", function.steps[last].text)
                function.steps[last] = function.steps[last]._replace(text=f"return {text}")
    return found


def _function(header: Step) -> Function:
    name, bracket, rest = header.text.partition("(")
    end = end_of_bracket(bracket + rest, 0)
    arguments = (
        re.sub(r"(?s)[:=].*", "", x).strip(" \n*") for x in split_outside(",", rest[: end - 2])
    )
    kept = tuple(x.replace(".", "_").strip("_") for x in arguments if x not in ("self", ""))
    return Function(
        name.strip().replace(".", "_"), kept, rest[end - 1 :].strip() or RESULT, header.line
    )


def _short_function(step: Step) -> Function | None:
    """Return the function in f = @(t) ..., f = lambda t: ... or f := t -> ..."""
    assigned = re.match(rf"({IDENTIFIER})\s*:?=\s*", step.text)
    short = assigned and _SHORT_FUNCTION.match(step.text, assigned.end())
    if not assigned or not short:
        return None
    function = _function(step._replace(text=f"{assigned[1]}({short[1] or short[2] or short[3]})"))
    function.steps.append(step._replace(text=f"return {step.text[short.end() :]}"))
    return function


@dataclass
class _Branches:
    """An "if" that is open: the variables before it, and after each branch so far."""

    before: dict[str, int]
    tests: list[str]
    after: list[dict[str, int]] = field(default_factory=list)


class Trace:
    """The values of one function's variables at its end.

    `values` is shared by all traces of a program, and `now` gives each variable's place in it.
    """

    def __init__(
        self,
        function: Function,
        language: Language,
        values: list[Value],
        given: dict[str, int] | None = None,
    ) -> None:
        self.function = function
        self.language = language
        self.values = values
        self.now = dict(given or {})
        self.unpacked: dict[str, list[str]] = {}  # y: the S, I and R of S, I, R = y
        self.constants: dict[str, str] = {}
        self.equations: list[Step] = []  # Maple's, which are no assignments
        self._blocks: list[_Branches | str] = []
        self._last = ""
        targets = (
            re.match(rf"({IDENTIFIER})\s*(?:{_ASSIGNS.pattern})", x.text) for x in function.steps
        )
        self._assignments = Counter(plain(target[1], language) for target in targets if target)
        for step in function.steps:
            self._take(step)
        while self._blocks:
            self._take(Step("end", "", function.steps[-1].line))

    def with_values(self, code: str) -> str:
        """Return code with @3 for a variable whose value is the third, and so on."""
        return _WORD.sub(lambda m: f"@{self.now[m[1]]}" if m[1] in self.now else m[0], code)

    def _take(self, step: Step) -> None:
        block = self._blocks[-1] if self._blocks else None
        if step.kind == "do":
            self._do(step)
        elif step.kind == "if":
            self._blocks.append(_Branches(dict(self.now), [self._test(step)]))
        elif step.kind in ("loop", "block"):
            self._blocks.append(step.kind)
        elif isinstance(block, _Branches):
            block.after.append(self.now)
            self.now = dict(block.before)
            if step.kind == "elif":
                block.tests.append(self._test(step))
            elif step.kind == "end":
                self._blocks.pop()
                self._join(block, step.line)
        elif step.kind == "end" and block:
            self._blocks.pop()

    def _test(self, step: Step) -> str:
        return self.with_values(plain(step.text, self.language))

    def _join(self, branches: _Branches, line: int) -> None:
        outcomes = [*branches.after, branches.before][: len(branches.tests) + 1]
        for name in dict.fromkeys(name for outcome in outcomes for name in outcome):
            places = [outcome.get(name) for outcome in outcomes]
            if len(set(places)) == 1 and places[0] is not None:
                self.now[name] = places[0]
                continue
            *cases, otherwise = (name if place is None else f"@{place}" for place in places)
            parts = [f"{test}, {case}" for test, case in zip(branches.tests, cases, strict=False)]
            first = min(self.values[place].line for place in places if place is not None)
            if name == RESULT and places[-1] is None:  # What follows is the "else".
                self._keep(Value(name, f"piecewise({', '.join(parts)}, ", first))
            else:
                self._keep(Value(name, f"piecewise({', '.join(parts)}, {otherwise})", first))

    def _do(self, step: Step) -> None:
        text = step.text
        if re.search(r"\b[Dd]iff\s*\(|\bD\(", text) and self.language in ("Maple", "MATLAB"):
            self.equations.append(step)
        elif self.language == "Maple":
            text = _DEFINES_IN_MAPLE.sub(r"\1 := ", text)
        signs = outside_brackets(_ASSIGNS, text)
        if returned := re.match(r"return\b", text):
            self._return(plain(text[returned.end() :], self.language), step.line)
        elif signs and not (self.language == "Maple" and signs[0][0] != ":="):
            target, code = text[: signs[0].start()].strip(), text[signs[0].end() :].strip()
            target = plain(re.sub(r"^deriv\((\w+)\)$", r"d\1_dt", target), self.language)
            code = plain(code, self.language)
            if signs[0][0][0] in "+-*/":
                code = f"{target} {signs[0][0][0]} ({code})"
            self._assign(re.sub(r":\s*\w+$", "", target), code, step.line)
        elif text.startswith(("+", "-", "*", "/")) and self._last in self.now:
            fault = tr(
                "line {line} starts with a sign, so {language} does not add it to the line before. "
                "Join the two lines.",
                line=step.line,
                language=self.language,
            )
            self._refuse(self._last, step.line, fault)

    def _return(self, code: str, line: int) -> None:
        earlier = self.values[self.now[RESULT]].code if RESULT in self.now else ""
        if earlier.endswith(", "):
            self._keep(Value(RESULT, f"{earlier}{self.with_values(code)})", line))
        elif code.strip() and not earlier:
            self._set(RESULT, code, line)

    def _assign(self, target: str, code: str, line: int) -> None:
        names, parts = entries(target, self.language), entries(code, self.language)
        if names and parts and len(names) == len(parts):
            known = [self.with_values(part) for part in parts]
            for name, part in zip(names, known, strict=True):
                self._assign(name, part, line)
        elif names and re.fullmatch(rf"{NAME}(\[[:\d\s]*\])?", code):
            if not re.search(r"\[\s*[1-9]", code):
                self.unpacked[code.partition("[")[0]] = names
            for name in names:
                self.now.pop(name, None)
        elif (
            names
            and re.fullmatch(rf"{NAME}\(\s*(?:{NAME})?\s*\)", code)
            and self._has_no_state(code)
        ):
            for name in names:  # These come from p.values() or the like.
                self.now.pop(name, None)
        elif names or not re.fullmatch(NAME, target):
            fault = tr("cannot follow the assignment to '{name}'.", name=target)
            for name in names or re.findall(NAME, target)[:1]:
                self._refuse(name, line, fault)
        elif "loop" in self._blocks:
            fault = tr("'{name}' is set in a loop. Write each equation out.", name=target)
            self._refuse(target, line, fault)
        elif self._is_a_parameter(target, code):
            self.constants[target] = code
            self.now.pop(target, None)
        elif not _ALLOCATES.match(code):
            self._set(target, code, line)

    def _has_no_state(self, code: str) -> bool:
        names = re.findall(r"[^\W_]+", code)
        return not {*self.function.arguments[:2], *self.now}.intersection(names)

    def _is_a_parameter(self, name: str, code: str) -> bool:
        """Return whether a name gets a number, once and for all."""
        is_in_a_branch = any(isinstance(block, _Branches) for block in self._blocks)
        is_fixed = self._assignments[name] < 2 and not is_in_a_branch
        return is_fixed and bool(_IS_CONSTANT.fullmatch(code)) and not _is_slope(name)

    def _set(self, name: str, code: str, line: int) -> None:
        code = self.with_values(code)
        parts = entries(code, self.language)
        self._keep(Value(name, code, line, entries=None if parts is None else tuple(parts)))

    def _refuse(self, name: str, line: int, fault: str) -> None:
        self._keep(Value(name, "", line, fault))

    def _keep(self, value: Value) -> None:
        self.now[value.name] = len(self.values)
        self.values.append(value)
        self._last = value.name


def _is_slope(name: str) -> bool:
    """Return whether a name is surely a derivative's, so that dR = 0 is an equation."""
    return bool(re.fullmatch(r"d[A-Z]\w*|d[a-z]dt_\d+|d[xyu]_\d+", name))
