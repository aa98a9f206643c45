"""A model printed as JavaScript, for js/numerics/model.js to compile. It needs SymPy alone.

Each printed function is a row of statements that read the arrays `x` and `p` and fill the array
`out`. They use generated names only, so nothing that a reader wrote is ever run.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.printing.jscode import JavascriptCodePrinter

from epinb.algebra.baseline import scales_with_population
from epinb.algebra.clocks import clocks
from epinb.algebra.counters import accumulators, settling_model
from epinb.algebra.directions import guards
from epinb.algebra.generation import without_infection
from epinb.algebra.jacobian import jacobian
from epinb.algebra.signs import with_plus_signs
from epinb.algebra.sources import uninfected_sources
from epinb.codegen.floats import for_floats
from epinb.codegen.scaling import FLOOR, MAX_EXPONENT
from epinb.codegen.switches import Switches, find_switches, steps_as_cases
from epinb.codegen.system import system_of
from epinb.errors import ModelError
from epinb.model import Model, t, uses_time
from epinb.scenario import signed_parameters

FUNCTIONS = {"grow": "grow", "floored": "floored", "expm1": "Math.expm1", "log1p": "Math.log1p"}
HELPERS = (  # the two functions that the scaled equations call
    f"const grow=v=>Math.exp(v<{MAX_EXPONENT}?v:{MAX_EXPONENT}),floored=v=>v>{FLOOR}?v:{FLOOR}"
)


def program(model: Model) -> dict[str, Any]:
    """Return all that the scripts need to know of a model, as data that JSON can hold."""
    return _for_runs(model) if uses_time(model) else with_analysis(model)


def with_analysis(model: Model) -> dict[str, Any]:
    """Return the `program` with the Jacobian, F and V, even if the rates depend on time."""
    if accumulators(model):  # R0 and the equilibria are those of the model without them.
        return _for_runs(model) | {"settling": _for_analysis(settling_model(model))}
    return _for_analysis(model)


def statements(model: Model, formulas: Iterable[Any]) -> str:
    """Return statements that compute formulas in the model's own symbols.

    Examples
    --------
    >>> statements(sir, [beta * S, 1])
    'const p0=p[0],x0=x[0];out[0]=p0*x0;out[1]=1'
    """
    names = system_of(model).names
    return _print([for_floats(sp.S(formula).xreplace(names)) for formula in formulas])


def _for_runs(model: Model) -> dict[str, Any]:
    place = [*model.compartments, None].index  # The outside world comes last.
    sources = [uninfected_sources(model, compartment) for compartment in model.infected]
    return {
        "compartments": [compartment.name for compartment in model.compartments],
        "parameters": [parameter.name for parameter in model.parameters],
        "signed": sorted(parameter.name for parameter in signed_parameters(model)),
        "infected": [place(compartment) for compartment in model.infected],
        "sources": [[place(source) for source in group] for group in sources],
        "flows": [[place(flow.source), place(flow.target)] for flow in model.flows],
        "pulses": [[place(pulse.source), place(pulse.target)] for pulse in model.pulses],
        "usesTime": uses_time(model),
        "conditions": _switches(model).conditions,
        "guards": [str(factor) for factor in _guarded_factors(model)],
        "helpers": HELPERS,
        "code": dict(_code_for_runs(model)),
    }


def _for_analysis(model: Model) -> dict[str, Any]:
    data = _for_runs(model)
    data["proportional"] = scales_with_population(model)
    data["code"] |= _code_for_analysis(model)
    return data


def _guarded_factors(model: Model) -> list[sp.Expr]:
    return list(dict.fromkeys(guard.factor for guard in guards(model)))


def _switches(model: Model) -> Switches:
    """Return where the rates change quickly. In these formulas, a clock stands for its start."""
    system = system_of(model)
    if not clocks(model):
        return system.switches
    readings = {x: x + model.equations[x] * t for x in clocks(model)}
    rates = [flow.rate.xreplace(readings).xreplace(system.names) for flow in model.flows]
    others = [system.names[x] for x in model.compartments if x not in readings]
    return find_switches(rates, others)


@lru_cache(maxsize=8)  # The workbench asks again whenever a value is changed.
def _code_for_runs(model: Model) -> dict[str, str]:
    system = system_of(model)
    switches = _switches(model)
    pulse_numbers = [number for pulse in model.pulses for number in (pulse.fraction, pulse.period)]
    factors = _guarded_factors(model)
    return {
        "scaled": _print(system.scaled.slopes, system.scaled.assignments),
        "rates": statements(model, [flow.rate for flow in model.flows]),
        "switchTimes": _print(switches.times),
        "switchConstants": _print(switches.constants),
        "pulses": statements(model, pulse_numbers),
        "guards": statements(model, [*factors, *map(with_plus_signs, factors)]),
    }


@lru_cache(maxsize=8)
def _code_for_analysis(model: Model) -> dict[str, str]:
    """Return the total, and those of the Jacobian, F and V that the model has, row by row."""
    code = {
        "total": statements(model, [] if model.total is None else [model.total]),
        "jacobian": statements(model, jacobian(model)),
    }
    try:
        generation = without_infection(model)
    except ModelError:  # The explorer still runs such a model, and says that it has no R0.
        return code
    return code | {"generation": statements(model, [*generation.F, *generation.V])}


def _print(
    outputs: Sequence[sp.Expr], assignments: Sequence[tuple[sp.Symbol, sp.Expr]] = ()
) -> str:
    """Return statements that read their inputs, make the assignments, and fill `out`."""
    formulas = sp.Tuple(*outputs, *(formula for _, formula in assignments))
    inputs = formulas.free_symbols - {t} - {name for name, _ in assignments}
    reads = [_read_from_array(name) for name in sorted(map(str, inputs))]

    lines = [f"const {','.join(reads)}"] if reads else []
    lines += [f"const {name}={_expression(formula)}" for name, formula in assignments]
    lines += [f"out[{i}]={_expression(formula)}" for i, formula in enumerate(outputs)]
    return ";".join(lines)


def _read_from_array(name: str) -> str:
    """Return "x12=x[12]" for "x12"."""
    array, index = name[0], name[1:]
    return f"{name}={array}[{index}]"


class _Printer(JavascriptCodePrinter):
    """SymPy's printer, for numbers that are real or else NaN."""

    def _print_ImaginaryUnit(self, _: sp.Expr) -> str:
        return "NaN"

    _print_ComplexInfinity = _print_NaN = _print_ImaginaryUnit

    def _print_Mod(self, remainder: sp.Mod) -> str:
        """Use brackets, since % binds no tighter than a product does."""
        return f"({super()._print_Mod(remainder)})"


def _expression(formula: sp.Expr) -> str:
    printer = _Printer({"user_functions": FUNCTIONS, "strict": True})
    try:
        text = printer.doprint(steps_as_cases(sp.S(formula)))
    except (NotImplementedError, ValueError) as error:
        reason = str(error).splitlines()[0]
        raise ModelError(
            "a formula cannot be computed in a browser: {reason}", reason=reason
        ) from None
    return " ".join(text.split())  # A Piecewise is printed on several lines.
