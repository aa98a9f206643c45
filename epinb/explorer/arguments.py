"""The arguments of `explore`, each checked and put into one form. It needs SymPy alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from epinb.algebra.counters import settling_model
from epinb.checks import as_formula, as_number
from epinb.errors import ModelError, prefix_errors
from epinb.explorer.javascript import statements
from epinb.language import tr
from epinb.model import Model, uses_time
from epinb.names import by_symbol, find_symbol
from epinb.scenario import Scenario, require_scenario, signed_parameters

# A range of two decades or more is logarithmic. The slack lets (0.07, 7) count, despite rounding.
LOGARITHMIC_RATIO = 100 * (1 - 1e-12)


@dataclass(frozen=True)
class Slider:
    """The range of a parameter, or of a compartment's initial value."""

    symbol: sp.Symbol
    low: float
    high: float
    log: bool


@dataclass(frozen=True)
class View:
    """A second plot, of the compartment `y` against a compartment or a parameter `x`."""

    kind: str  # "phase" or "bifurcation"
    x: str
    y: str


@dataclass(frozen=True)
class Comparison:
    """A scenario that is drawn beside the main one, and follows its sliders."""

    scenario: Scenario  # as it is at the start
    own_values: dict[str, float]  # those that do not follow


@dataclass(frozen=True)
class Arguments:
    """A call to `explore`, after its checks."""

    scenario: Scenario
    sliders: list[Slider]
    presets: dict[str, Scenario]
    view: View | None
    show: list[str]
    log: bool
    lines: dict[str, sp.Expr]
    comparisons: dict[str, Comparison]
    r0_name: str
    called: str


def checked_arguments(
    scenario: Scenario,
    ranges: Any,
    *,
    presets: Any = None,
    view: Any = None,
    show: Any = None,
    log: bool = False,
    lines: Any = None,
    compare: Any = None,
    r0_name: str = "R0",
    called: str = "scenario",
) -> Arguments:
    """Return the arguments of `explore` in one form, or raise an error that names a bad one."""
    require_scenario(scenario)
    model = scenario.model
    sliders = _sliders(model, ranges)
    _require_in_range(scenario, sliders)
    return Arguments(
        scenario=scenario,
        sliders=sliders,
        presets=_presets(scenario, presets, sliders),
        view=_view(model, view, sliders),
        show=_shown(model, show),
        log=bool(log),
        lines=_lines(model, lines),
        comparisons=_comparisons(scenario, compare),
        r0_name=str(r0_name),
        called=str(called),
    )


def values_by_name(scenario: Scenario) -> dict[str, float]:
    """Return the parameters and the initial values together."""
    values = [*scenario.parameters.items(), *scenario.initial.items()]
    return {str(symbol): value for symbol, value in values}


def _sliders(model: Model, ranges: Any) -> list[Slider]:
    sliders = []
    for symbol, limits in by_symbol(ranges, model.symbols, "parameter or compartment").items():
        with prefix_errors(tr("the range of '{name}'", name=symbol)):
            sliders.append(_slider(symbol, limits, signed=symbol in signed_parameters(model)))
    if not sliders:
        raise ModelError("give at least one slider, such as {code}.", code="{beta: (0, 1)}")
    return sliders


def _slider(symbol: sp.Symbol, limits: Any, *, signed: bool) -> Slider:
    parts = list(limits) if isinstance(limits, tuple | list) else []
    scale = parts[2:]
    if len(parts) < 2 or scale not in ([], ["log"], ["linear"]):
        raise ModelError(
            "give (low, high), with 'log' or 'linear' if you like, not {given}.", given=repr(limits)
        )

    low = as_number(parts[0], "low", signed=signed)
    high = as_number(parts[1], "high", signed=signed)
    is_wide = low > 0 and high >= LOGARITHMIC_RATIO * low
    log = scale == ["log"] if scale else is_wide
    if low >= high or (log and low <= 0):
        raise ModelError(
            "{given} must increase, and start above 0 if it is logarithmic.", given=repr(limits)
        )
    return Slider(symbol, low, high, log)


def _require_in_range(scenario: Scenario, sliders: Sequence[Slider]) -> None:
    values = values_by_name(scenario)
    for slider in sliders:
        value = values[slider.symbol.name]
        if not slider.low <= value <= slider.high:
            limits = f"({slider.low:g}, {slider.high:g})"
            raise ModelError(
                "'{name}' is {value}, outside its range {limits}.",
                name=slider.symbol,
                value=f"{value:g}",
                limits=limits,
            )


def _named(items: Any, argument: str) -> dict[str, Any]:
    if not isinstance(items, Mapping | None):
        raise ModelError(
            "'{argument}' must be a mapping from a name to each item, not {given}.",
            argument=argument,
            given=repr(items),
        )
    return {str(name): item for name, item in (items or {}).items()}


def _presets(start: Scenario, presets: Any, sliders: Sequence[Slider]) -> dict[str, Scenario]:
    scenarios = {}
    for name, preset in _named(presets, "presets").items():
        with prefix_errors(tr("the preset '{name}'", name=name)):
            scenario = preset if isinstance(preset, Scenario) else start.replace(preset)
            if scenario.model != start.model:
                raise ModelError("it belongs to another model. Pass it in compare= instead.")
            _require_in_range(scenario, sliders)
            scenarios[name] = scenario
    return scenarios


def _view(model: Model, view: Any, sliders: Sequence[Slider]) -> View | None:
    with prefix_errors("view"):
        match view:
            case None:
                return None
            case ("phase", x, y) if str(x) != str(y):
                return View("phase", _compartment_name(model, x), _compartment_name(model, y))
            case ("bifurcation", parameter):
                return _bifurcation_view(model, parameter, sliders)
        raise ModelError(
            "give ('phase', x, y) or ('bifurcation', parameter), not {given}.", given=repr(view)
        )


def _bifurcation_view(model: Model, key: Any, sliders: Sequence[Slider]) -> View:
    parameter = find_symbol(key, model.parameters, "parameter")
    if parameter not in [slider.symbol for slider in sliders]:
        raise ModelError("'{name}' needs a slider, whose range the diagram covers.", name=parameter)
    if model.pulses or uses_time(model):
        raise ModelError("with pulses or rates that depend on time, there are no equilibria.")
    plotted = (model.infected or settling_model(model).compartments)[-1]
    return View("bifurcation", parameter.name, plotted.name)


def _compartment_name(model: Model, key: Any) -> str:
    return find_symbol(key, model.compartments, "compartment").name


def _shown(model: Model, show: Any) -> list[str]:
    keys = model.compartments if show is None else show
    if not isinstance(keys, tuple | list) or not keys:
        raise ModelError(
            "'show' must be a list of one or more compartments, not {given}.", given=repr(show)
        )
    return [_compartment_name(model, key) for key in keys]


def _lines(model: Model, lines: Any) -> dict[str, sp.Expr]:
    formulas = {}
    for name, line in _named(lines, "lines").items():
        with prefix_errors(tr("the line '{name}'", name=name)):
            formula = as_formula(line, "it")
            own_symbols = {
                symbol: find_symbol(symbol, model.parameters, "parameter")
                for symbol in formula.free_symbols
            }
            formulas[name] = formula.xreplace(own_symbols)
            statements(model, [formulas[name]])  # so that a refusal names this line
    return formulas


def _comparisons(start: Scenario, compare: Any) -> dict[str, Comparison]:
    comparisons = {}
    for name, other in _named(compare, "compare").items():
        with prefix_errors(tr("the comparison '{name}'", name=name)):
            comparisons[name] = _comparison(start, other)
    return comparisons


def _comparison(start: Scenario, other: Scenario) -> Comparison:
    require_scenario(other)
    ours, theirs = values_by_name(start), values_by_name(other)
    shared = {name: ours[name] for name in theirs if name in ours}
    if other.model == start.model:  # Its differences are then the very thing to compare.
        shared = {name: value for name, value in shared.items() if value == theirs[name]}
    own_values = {name: value for name, value in theirs.items() if name not in shared}
    return Comparison(other.replace(shared, duration=start.duration), own_values)
