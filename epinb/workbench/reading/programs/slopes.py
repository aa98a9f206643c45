"""The statements that a program's right-hand side amounts to.

The solver pairs what is returned with the state by position, and so do we. Where the state has no
names, those of the derivatives serve, as dS or dSdt. A number that the program gives to a name is
left out, so that the name stays a parameter and appears in the formulas.
"""

import re
from typing import NamedTuple

from epinb.errors import ModelError
from epinb.formula import MAX_LENGTH, NAME, NUMBER
from epinb.language import joined, later, tr
from epinb.workbench.reading.brackets import end_of_bracket, split_outside, unwrapped
from epinb.workbench.reading.doubts import Doubts, Place
from epinb.workbench.reading.programs.expressions import CALLS, LABEL, entries, formula, plain
from epinb.workbench.reading.programs.steps import Language, language_of, read_steps
from epinb.workbench.reading.programs.trace import Function, Trace, Value, functions_in
from epinb.workbench.reading.statements import LINE_TOO_LONG, MAX_LINES, Statement, too_long

NO_SUCH_FUNCTION = later("readings=: the functions are {names}.")

_SLOPE = re.compile(r"d_?(\w+?)_?d[tT]|d([A-Za-z]\w*)|(\w+?)_?(?:dot|prime)")
_OWNER = re.compile(r"^[dfF]_?|_?dt$")  # what fS and dSdt have beside their S
_VECTOR_OF_SLOPES = re.compile(r"d[a-zA-Z]dt|d[xyuXY]|\wdot|f")
_TIME = re.compile(r"t|tt|[Tt]imes?|ts|t_?span|current_\w+|day")
_ENTRY = re.compile(rf"({NAME})_(\d+)")
_REFERENCE = re.compile(rf"@(\d+)|{NUMBER}|({NAME})(\s*\()?")
_DIFF = re.compile(
    rf"\(?\s*(?:[Dd]iff\s*\(\s*({NAME})\s*(?:\(\s*t\s*\))?\s*(?:,\s*t\s*)?\)|D\(({NAME})\)\(t\))\s*\)?\s*==?(?!=)"
)
_NAMED_NUMBERS = re.compile(rf"c\s*\((?:\s*{NAME}\s*=[^,=]*,?)+\)")


class Slope(NamedTuple):
    """The derivative of a compartment, as code."""

    compartment: str
    code: str
    line: int


def from_program(typed: list[str], doubts: Doubts) -> list[Statement]:
    """Return the equations of a program, and the definitions that they use."""
    text = "\n".join(typed)
    program = _Program(text, language_of(text) or "Python", typed, doubts)
    return program.statements()


def _count_up(names: list[str]) -> bool:
    """Return whether functions are called f1, f2, f3 or f, g, h."""
    numbered = [f"{names[0][:-1]}{k}" for k in range(1, len(names) + 1)]
    return names in (numbered, list("fgh"[: len(names)]))


class _Program:
    """A program's functions, of which one holds the equations and others may define rates."""

    def __init__(self, text: str, language: Language, typed: list[str], doubts: Doubts) -> None:
        self.language = language
        self.typed = typed
        self.doubts = doubts
        self.values: list[Value] = []
        functions = functions_in(read_steps(text, language), language)
        self.traces = [Trace(function, language, self.values) for function in functions]
        self.rates = {trace.function.name: trace for trace in self.traces[1:]}
        self.renamed: dict[str, str] = {}
        self.state = ""
        self.compartments: list[str] = []
        self.used: dict[int, str] = {}  # the name of each value that the equations need
        self.waiting: list[int] = []
        self.trace = self._choose()

    def place(self, line: int) -> Place:
        return Place(line, self.typed[min(line, len(self.typed)) - 1])

    def statements(self) -> list[Statement]:
        with self.doubts.at(self.place(self.trace.function.line)):
            slopes = self._slopes(self.trace)
        self.compartments = [slope.compartment for slope in slopes]
        found = [self._statement(f"{x}'", code, line) for x, code, line in slopes]
        while self.waiting:
            number = self.waiting.pop()
            found.append(self._statement(self.used[number], *self.values[number][1:3]))
            if len(found) > 3 * MAX_LINES:
                raise too_long()

        names = {name for statement in found for name in re.findall(NAME, statement.right)}
        constants = self.traces[0].constants | self.trace.constants
        given = [f"{x} = {constants[x]}" for x in constants if x in names - {*self.compartments}]
        if given:
            self.doubts.note(
                tr("Kept as parameters, for ep.Scenario: {values}.", values=", ".join(given))
            )
        return found

    # Which function holds the equations, and which compartment is each of them for?

    def _choose(self) -> Trace:
        stated = [
            trace
            for trace in self.traces
            if any(_DIFF.search(plain(x.text, "Maple")) for x in trace.equations)
        ]
        returning = [trace for trace in self.traces[1:] if self._is_right_hand_side(trace)]
        rivals = {x.function.name: x for x in stated or returning}
        if len(rivals) > 1:
            question = tr("several functions hold equations. Which is the model?")
            with self.doubts.at(self.place(returning[0].function.line if returning else 1)):
                name = self.doubts.choose("function", question, *rivals)
            if name not in rivals:
                raise ModelError(NO_SUCH_FUNCTION, names=", ".join(rivals))
            return rivals[name]
        if rivals:
            return next(iter(rivals.values()))
        return max(self.traces, key=lambda trace: len(self._returned(trace)))

    def _is_right_hand_side(self, trace: Trace) -> bool:
        arguments = trace.function.arguments
        calls_solver = any(
            re.search(r"\b(ode\w*|solve_ivp|lsoda)\s*\(", x.text) for x in trace.function.steps
        )
        has_time = any(_TIME.fullmatch(x) or x in ("", "~") for x in arguments[:2])
        return (
            len(arguments) > 1 and has_time and not calls_solver and len(self._returned(trace)) > 1
        )

    def _returned(self, trace: Trace) -> list[tuple[str, int]]:
        """Return the code and the line of each derivative, in order."""
        name = trace.function.output
        for _ in range(len(self.values) + 1):
            value = self.values[trace.now[name]] if name in trace.now else None
            if value and value.fault:
                return [(f"@{trace.now[name]}", value.line)] * 2
            if numbered := self._numbered(trace, name):
                return numbered
            if not value:
                break
            parts = value.entries or (unwrapped(value.code).rstrip("'"),)
            inner = self._variable(parts[0])
            is_vector = len(parts) == 1 and (
                self._numbered(trace, inner) or self._is_vector(parts[0])
            )
            if not is_vector:
                lines = self._lines_of(parts, value)
                return list(zip(parts, lines, strict=True)) if value.entries else []
            name = inner
        return self._without_return(trace)

    def _without_return(self, trace: Trace) -> list[tuple[str, int]]:
        """Return the derivatives among some loose lines, by their names."""
        for name in trace.now:
            entry = _ENTRY.fullmatch(name)
            if entry and _VECTOR_OF_SLOPES.fullmatch(entry[1]):
                return self._numbered(trace, entry[1])
        slopes = [x for x in trace.now if re.fullmatch(r"d\w+dt|d[A-Z]\w*", x)]
        for name in slopes:
            if parts := self.values[trace.now[name]].entries:
                return [(part, self.values[trace.now[name]].line) for part in parts]
        slopes = [x for x in slopes if x.endswith("dt")] or slopes
        return [(f"@{trace.now[x]}", self.values[trace.now[x]].line) for x in slopes]

    def _numbered(self, trace: Trace, vector: str) -> list[tuple[str, int]]:
        """Return the entries that were set one by one, as dy[0] = ..."""
        found = (_ENTRY.fullmatch(name) for name in [*trace.now, *trace.constants])
        numbers = sorted({int(entry[2]) for entry in found if entry and entry[1] == vector})
        first = self._first_index()
        if numbers and numbers != list(range(first, first + len(numbers))):
            missing = min(set(range(first, first + len(numbers) + 1)) - set(numbers))
            raise ModelError(
                "entry {missing} of '{vector}' is never set. Set it, if only to 0.",
                missing=missing,
                vector=vector,
            )
        names = [f"{vector}_{number}" for number in numbers]
        return [
            (f"@{trace.now[x]}", self.values[trace.now[x]].line)
            if x in trace.now
            else (trace.constants[x], trace.function.line)
            for x in names
        ]

    def _lines_of(self, parts: tuple[str, ...], value: Value) -> list[int]:
        return [
            value.line + value.code.partition(part)[0].count("\n") if part else value.line
            for part in parts
        ]

    def _first_index(self) -> int:
        return 0 if self.language == "Python" else 1

    def _variable(self, code: str) -> str:
        """Return the name of the variable that some code is, or else the code."""
        return self.values[int(code[1:])].name if re.fullmatch(r"@\d+", code) else code

    def _is_vector(self, code: str) -> bool:
        value = self.values[int(code[1:])] if re.fullmatch(r"@\d+", code) else None
        return bool(value and (value.entries or value.fault))

    def _slopes(self, trace: Trace) -> list[Slope]:
        if stated := self._stated(trace):
            return stated
        if trace is self.traces[0] and (separate := self._one_function_each()):
            return separate
        returned = self._returned(trace)
        if not returned:
            sign = {"R": "<-", "Maple": ":="}.get(self.language, "=")
            raise ModelError(
                "found no equations in this {language} code. Paste the whole function that "
                "returns the derivatives, or write one line for each, as in dS {sign} -b*S*I, "
                "with no loop and no index.",
                language=self.language,
                sign=sign,
            )
        if len(returned) > MAX_LINES:
            raise too_long()
        arguments = trace.function.arguments
        time = next((x for x in arguments[:2] if _TIME.fullmatch(x)), None)
        if time is None and len(arguments) > 1:  # Only odeint puts the state first.
            is_second = self._uses_as_state(trace, arguments[0])
            time = arguments[is_second]
        if time:
            self.renamed[time] = "t"
        self.state = next((x for x in arguments[:2] if x != time), None) or self._loose_state(trace)

        slopes = []
        names = self._state_names(trace, len(returned))
        for position, (code, line) in enumerate(returned):
            label, code = LABEL.match(code), LABEL.sub("", code).strip()
            own = self._own_name(code, trace)
            is_counter = re.fullmatch(r"@\d+", code) and not _ENTRY.fullmatch(self._variable(code))
            if is_counter and not own and self._own_name(returned[0][0], trace):
                own = self._variable(code)  # the cases of c(dS, dI, cases)
            if label and not own:
                own = re.sub("^d(?=[A-Z])", "", self._variable(label[1]))
            entry = f"{self.state}_{position + self._first_index()}"
            name = names[position] or own or entry
            if name == entry and any(names) and re.match(r"[-+] ", code):
                raise ModelError(
                    "line {line} is a row of its own. End the one before with ...", line=line
                )
            if own and own != name and own in names:
                raise ModelError(
                    "the state has {name} in place {position}, but {returned} is returned there. "
                    "Return the derivatives in the order of the state.",
                    name=name,
                    position=position + 1,
                    returned=self._variable(code),
                )
            self.renamed[entry] = name
            line = self.values[int(code[1:])].line if re.fullmatch(r"@\d+", code) else line
            slopes.append(Slope(name, code, line))
        self._check_complete(trace, slopes)
        return slopes

    def _one_function_each(self) -> list[Slope]:
        """Return fS(t, S, I) and fI(t, S, I), as a Runge-Kutta method written by hand has them."""
        families: dict[tuple[str, ...], list[Function]] = {}
        for trace in self.rates.values():
            families.setdefault(trace.function.arguments, []).append(trace.function)
        for arguments, functions in families.items():
            state = [x for x in arguments if not _TIME.fullmatch(x)]
            names = [function.name for function in functions]
            owners = [_OWNER.sub("", name) for name in names]
            if len(functions) != len(state) or len(state) < 2:
                continue
            if sorted(owners) != sorted(state):
                if not _count_up(names):
                    continue
                owners = state
            pairs = zip(names, owners, strict=True)
            listed = joined(
                ", ", [tr("{function} for {name}", function=f, name=x) for f, x in pairs]
            )
            self.doubts.note(tr("Took these functions as the derivatives: {pairs}.", pairs=listed))
            self.renamed |= {x: "t" for x in arguments if x not in state}
            return [
                Slope(x, f"{function.name}({', '.join(arguments)})", function.line)
                for x, function in zip(owners, functions, strict=True)
            ]
        return []

    def _uses_as_state(self, trace: Trace, name: str) -> bool:
        entry = re.compile(rf"\b{re.escape(name)}\s*[(\[]\s*\d")
        return name in trace.unpacked or any(entry.search(x.text) for x in trace.function.steps)

    def _loose_state(self, trace: Trace) -> str:
        usual = [x for x in ("y", "x", "u", "Y", "X", "state") if self._uses_as_state(trace, x)]
        return usual[0] if usual else "y"

    def _state_names(self, trace: Trace, count: int) -> list[str]:
        """Return the name of each entry of the state, or "" where it has none."""
        names = list(trace.unpacked.get(self.state, []))
        if len(names) > count:
            raise ModelError(
                "the state has {entries} entries, but {count} are returned.",
                entries=len(names),
                count=count,
            )
        names = [name.strip("_") for name in names] + [""] * (count - len(names))
        for value in self.values:
            entry = _ENTRY.fullmatch(unwrapped(value.code))
            if entry and entry[1] == self.state and value.name in trace.now:
                position = int(entry[2]) - self._first_index()
                if not 0 <= position < count:
                    raise ModelError(
                        "'{name}' is in the state, but has no derivative.", name=value.name
                    )
                names[position] = names[position] or value.name
        if self.language == "R" and not any(names):
            names = self._names_of_the_start(trace, count) or names
        return names

    def _names_of_the_start(self, trace: Trace, count: int) -> list[str]:
        """Return the S, I and R of c(S = 99, I = 1, R = 0), by which deSolve names the state."""
        own = {self._own_name(code, trace) for code, _ in self._returned(trace)} - {""}
        found = []
        for step in self.traces[0].function.steps:
            for vector in _NAMED_NUMBERS.findall(plain(step.text, "R")):
                names = re.findall(rf"({NAME})\s*=", vector)
                is_state = own <= set(names) if own else all(x[0].isupper() for x in names)
                found += [names] * (len(names) == count and is_state)
        return found[0] if found and all(names == found[0] for names in found) else []

    def _own_name(self, code: str, trace: Trace) -> str:
        """Return the S of dS, dSdt or S_dot."""
        variable = self._variable(code)
        slope = _SLOPE.fullmatch(variable)
        vector = entry[1] if (entry := _ENTRY.fullmatch(variable)) else ""
        is_entry = _VECTOR_OF_SLOPES.fullmatch(vector) or vector in (
            trace.function.output,
            f"d{self.state}",
        )
        if not slope or is_entry or not (code.startswith("@") or code in trace.constants):
            return ""
        return (slope[1] or slope[2] or slope[3]).strip("_")

    def _check_complete(self, trace: Trace, slopes: list[Slope]) -> None:
        """Refuse dS/dt without its S, as when the returned formulas have no names at all."""
        unnamed = [x for x in slopes if x.compartment.startswith(f"{self.state}_")]
        if len(unnamed) == len(slopes) and not self._uses_as_state(trace, self.state):
            raise ModelError(
                "cannot tell which compartment each returned formula is for. "
                "Give them names such as dS, and return those."
            )

    def _stated(self, trace: Trace) -> list[Slope]:
        """Return each diff(S(t), t) = ..., which may stand in a set or a call."""
        slopes: dict[str, Slope] = {}
        for step in trace.equations:
            code = plain(step.text, self.language)
            for head in _DIFF.finditer(code):
                rest = f"({code[head.end() :]})"
                right = split_outside("[,;]", rest[1 : end_of_bracket(rest, 0) - 1])[0]
                line = step.line + code.count("\n", 0, head.end())
                name = head[1] or head[2]
                slope = Slope(name, trace.with_values(right), line)
                if slopes.setdefault(name, slope).code != slope.code:
                    raise ModelError("'{name}' has two equations. Paste one system.", name=name)
        return list(slopes.values())

    # From code to statements

    def _statement(self, left: str, code: str, line: int) -> Statement:
        place = self.place(line)
        with self.doubts.at(place):
            if len(code) > MAX_LENGTH:
                raise ModelError(LINE_TOO_LONG, most=MAX_LENGTH)
            code = self._without_calls(
                self.trace.constants.get(code, code) if "'" in left else code
            )
            right = _REFERENCE.sub(self._name_for, formula(code, self.language))
        return Statement(left, right, place)

    def _without_calls(self, code: str) -> str:
        """Return code with S for S(t), and with what our own functions return for their calls."""
        total = f"({' + '.join(self.compartments)})"
        state = re.escape(self.state)
        code = re.sub(rf"\bsum\(\s*{state}\s*\)|\b{state}_sum\(\)", lambda _: total, code)
        code = re.sub(rf"\bsum\(\s*{state}[(\[](\d*):(\d+)[)\]]\s*\)", self._sum_of_some, code)
        code = re.sub(r"(@\d+)\s*\(\s*t\s*\)", r"\1", code)
        for call in reversed(list(re.finditer(rf"(?<![\w@])({NAME})\s*(?=\()", code))):
            name, end = call[1], end_of_bracket(code, call.end())
            arguments = [x.strip() for x in split_outside(",", code[call.end() + 1 : end - 1])]
            is_defined = self.language == "Maple" and name in (
                *self.trace.now,
                *self.trace.constants,
            )
            if (name in self.compartments or is_defined) and arguments == ["t"]:
                code = code[: call.start()] + name + code[end:]
            elif name in self.rates and self.rates[name] is not self.trace:
                code = (
                    code[: call.start()]
                    + self._called(self.rates[name].function, arguments)
                    + code[end:]
                )
            elif name == "sum" and (parts := entries(code[call.end() : end], self.language)):
                code = f"{code[: call.start()]}({' + '.join(parts)}){code[end:]}"
            elif self.language == "Maple" and name.startswith("N") and arguments == ["t"]:
                everyone = " + ".join(f"{x}(t)" for x in self.compartments)
                raise ModelError(
                    "no line defines {name}(t). Add one, such as {name}(t) := {everyone};",
                    name=name,
                    everyone=everyone,
                )
            elif "%*%" not in code and name not in (*CALLS, "pow", "power", "if", "else"):
                raise ModelError(
                    "cannot read {name}(...). Paste its definition too, or write it out. Delays "
                    "are not supported.",
                    name=name,
                )
        return code

    def _sum_of_some(self, match: re.Match[str]) -> str:
        """Return sum(y[1:3]). Python counts from zero and stops before the end, so they agree."""
        first = int(match[1] or 0) - self._first_index()
        return f"({' + '.join(self.compartments[first : int(match[2])])})"

    def _called(self, function: Function, arguments: list[str]) -> str:
        """Return the value of a call, by following the function with these arguments."""
        if len(self.values) > MAX_LENGTH:
            raise ModelError(
                "'{name}' calls itself, or the program is too large.", name=function.name
            )
        given = dict(self.trace.now) if function.is_inner else {}
        for name, code in zip(function.arguments, arguments, strict=False):
            keyword = LABEL.match(code)
            name = self._variable(keyword[1]) if keyword else name
            if self.language == "Maple" and name == code == "t":  # S(t) stays a compartment.
                continue
            given[name] = len(self.values)
            self.values.append(Value(name, code[keyword.end() if keyword else 0 :], function.line))
        trace = Trace(function, self.language, self.values, given)
        if function.output not in trace.now:
            raise ModelError("cannot tell what '{name}' returns. Write it out.", name=function.name)
        return f"@{trace.now[function.output]}"

    def _name_for(self, match: re.Match[str]) -> str:
        is_loose = self.trace is self.traces[0]
        if match[2]:
            if match[2] in self.rates or match[2] == self.state:
                raise ModelError(
                    "cannot follow '{name}' as a whole. Write each term out.", name=match[2]
                )
            is_defined_later = is_loose and match[2] in self.trace.now and not match[3]
            if not is_defined_later:
                return self.renamed.get(match[2], match[2]) + (match[3] or "")
        elif not match[1]:
            return match[0]
        number = int(match[1]) if match[1] else self.trace.now[match[2]]
        value = self.values[number]
        if is_loose and value.name in (*self.compartments, "t"):  # This was its initial value.
            return value.name
        if value.fault:
            raise ModelError(value.fault)
        code = unwrapped(value.code)
        if re.fullmatch(NAME, code) and self._is_unpacked(code, value):
            return self.renamed.get(code, value.name if _ENTRY.fullmatch(code) else code)
        if number not in self.used:
            self.used[number] = (
                f"{value.name.replace(' ', '_').strip('_')}_line{value.line}n{number}"
            )
            self.waiting.append(number)
        return self.used[number]

    def _is_unpacked(self, code: str, value: Value) -> bool:
        """Return whether a value is like S = y[0], beta = p[0] or beta = p["beta"]."""
        entry = _ENTRY.fullmatch(code)
        is_entry = bool(entry and entry[1] in self.trace.function.arguments)
        return code in self.renamed or is_entry or code == value.name
