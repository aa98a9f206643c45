"""Formulas printed as Python, and the one place where generated Python is compiled.

Only generated names are printed, so nothing that a reader typed is ever executed.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any

import sympy as sp
from sympy.printing.numpy import SciPyPrinter
from sympy.printing.pycode import PythonCodePrinter

from epinb.codegen.scaling import FLOOR, MAX_EXPONENT
from epinb.codegen.switches import steps_as_cases
from epinb.errors import ModelError


def print_python(formula: sp.Expr, *, in_order: bool = True) -> str:
    """Return a Python expression for single floats. It may use `math`, `grow` and `floored`.

    Putting terms in their usual order is most of the work, and decides only how they are rounded.
    """
    functions = {"grow": "grow", "floored": "floored"}
    order = None if in_order else "none"
    printer = PythonCodePrinter({"user_functions": functions, "order": order})
    return _printed(printer, steps_as_cases(formula))


def grow(exponent: float) -> float:
    """Return the exponential, with a cap that keeps it finite."""
    return math.exp(exponent if exponent < MAX_EXPONENT else MAX_EXPONENT)


def floored(value: float) -> float:
    """Return a compartment's value, but never so little that dividing by it overflows."""
    return value if value > FLOOR else FLOOR


def function_source(name: str, arguments: str, body: Iterable[str]) -> str:
    """Return the text that defines a function with these arguments and lines of code."""
    return "\n".join([f"def {name}({arguments}):", *(f"    {line}" for line in body)])


def define_module(source: str, filename: str = "<generated>") -> dict[str, Any]:
    """Run generated source, and return what it defines, by name."""
    scope = {"__name__": __name__, "math": math, "grow": grow, "floored": floored}
    exec(compile(source, filename, "exec"), scope)
    return scope


def define_function(arguments: str, body: Iterable[str]) -> Callable[..., Any]:
    """Return the function with these arguments and lines of code."""
    return define_module(function_source("generated", arguments, body))["generated"]


def array_function(
    arguments: Sequence[sp.Symbol], formulas: Sequence[sp.Expr]
) -> Callable[..., list[Any]]:
    """Return formulas as one function of NumPy's floats and arrays.

    It is slower than code from `print_python`, but gives NaN where that would raise an error.
    """
    printer = _SharingPrinter(arguments)
    results = [_printed(printer, formula) for formula in formulas]
    body = [*printer.assignments, f"return [{', '.join(results)}]"]
    imports = [f"import {module}" for module in sorted(printer.module_imports)]
    function = function_source("generated", ", ".join(printer.names[x] for x in arguments), body)
    return define_module("\n".join([*imports, function]))["generated"]


class _SharingPrinter(SciPyPrinter):
    """Prints generated names for symbols, and computes each sum and function only once.

    SymPy's `cse` would share more, but takes seconds over the Jacobian of a large model.
    """

    def __init__(self, arguments: Sequence[sp.Symbol]) -> None:
        super().__init__({"order": "none"})
        self.names: dict[sp.Expr, str] = {x: f"a{i}" for i, x in enumerate(arguments)}
        self.assignments: list[str] = []

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return self.names[symbol]

    # Older SymPys stack the arguments, which fails for a number beside an array.
    def _print_Max(self, part: sp.Max) -> str:
        return self._pairwise("numpy.maximum", part)

    def _print_Min(self, part: sp.Min) -> str:
        return self._pairwise("numpy.minimum", part)

    def _pairwise(self, function: str, part: sp.Expr) -> str:
        name = self._module_format(function)
        return reduce(lambda a, b: f"{name}({a}, {b})", map(self._print, part.args))

    def _print(self, part: Any, **options: Any) -> str:
        if not isinstance(part, sp.Add | sp.Function):
            return super()._print(part, **options)
        if part not in self.names:
            value = super()._print(part, **options)
            self.names[part] = f"w{len(self.assignments)}"
            self.assignments.append(f"{self.names[part]} = {value}")
        return self.names[part]


def _printed(printer: PythonCodePrinter, formula: sp.Expr) -> str:
    try:
        return printer.doprint(formula)
    except (NotImplementedError, ValueError) as error:
        reason = str(error).splitlines()[0]
        raise ModelError("a rate cannot be computed: {reason}", reason=reason) from None
