"""The bifurcation diagram: the branches of equilibria that `numerics.branches` follows."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
import sympy as sp
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from epinb.algebra.counters import accumulators, settling_model
from epinb.checks import as_interval
from epinb.errors import ModelError
from epinb.language import later, tr
from epinb.model import Model
from epinb.names import Key, find_symbol, spell_out
from epinb.numerics.branches import Branch, diagram_of
from epinb.numerics.crossings import FOLD, HOPF
from epinb.numerics.reproduction import r0_value
from epinb.numerics.threshold import threshold
from epinb.numerics.variation import with_value
from epinb.plots.rewording import in_current_language
from epinb.plots.style import axes_or_new, line_style, math_label, symbol_label
from epinb.scenario import Scenario, require_scenario, signed_parameters

MARKERS = {FOLD: "o", HOPF: "D"}
LANDMARK_LABELS = {  # for one, for two and for more
    FOLD: (later("fold at {place}"), later("folds at {first} and {second}"), later("folds")),
    HOPF: (
        later("Hopf point at {place}"),
        later("Hopf points at {first} and {second}"),
        later("Hopf points"),
    ),
}
MARK_STYLE: dict[str, Any] = {"facecolor": "white", "edgecolor": "0.15", "zorder": 3}
A_RANGE = "{beta: (low, high)}"
R0_NAMES = ("R0", "R_0", "r0")
TRIED, LEAST_STEP = 17, 1e-12  # R0 must change one way, by more than rounding, over so many values.
NO_R0 = later("at {parameter} = {value:.6g}, {error} Narrow the range, or leave out x=.")
NOT_STEADY = later(
    "R0 does not rise or fall steadily as '{parameter}' goes from {low:g} to {high:g}, "
    "so it cannot be the axis. Vary another parameter, or leave out x=."
)


def bifurcation(
    scenario: Scenario,
    ranges: Mapping[Key, tuple[float, float]],
    *,
    x: Key | None = None,
    y: Key | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the equilibria against one parameter: stable ones solid, unstable ones dashed.

    The value at which R0 = 1 is marked. So are folds, where two equilibria meet and vanish, and
    Hopf points, where cycles are born. The cycles themselves are not drawn.

    Parameters
    ----------
    scenario, ranges
        The values that stay fixed, and the one parameter that varies, as ``{beta: (low, high)}``.
    x
        ``"R0"`` puts R0 on the axis, in place of the parameter that changes it.
    y
        The compartment shown. The default is the last infected one.
    ax
        Where to draw. The default is a new figure.

    Examples
    --------
    >>> [text.get_text() for text in ep.bifurcation(base, {beta: (0, 0.5)}).get_legend().texts]
    ['stable', 'unstable', '$R_0 = 1$']
    >>> ep.bifurcation(base, {beta: (0, 0.33)}, x="R0").get_xlabel()
    '$R_0$, as $\\\\beta$ varies'
    """
    require_scenario(scenario)
    model = scenario.model
    parameter, (low, high) = _only_range(ranges, model)
    is_by_r0 = _is_r0(x, parameter)
    default = (model.infected or settling_model(model).compartments)[-1]
    shown = find_symbol(y or default, model.compartments, "compartment")
    if shown in accumulators(model):
        raise ModelError(
            tr("'{name}' only adds up, so it has no equilibrium. Choose another y=.", name=shown)
        )
    column = settling_model(model).compartments.index(shown)
    colour = line_style(shown)["color"]
    position = _r0_along(scenario, parameter, low, high) if is_by_r0 else np.asarray
    diagram = diagram_of(scenario, parameter, low, high)

    ax = axes_or_new(ax)
    legend: dict[str, Artist] = {}  # one for each label
    for branch in _to_draw(diagram.branches, column):
        label = later("stable") if branch.stable else later("unstable")
        dashes = "-" if branch.stable else "--"
        points = position(branch.values), branch.states[:, column]
        (legend[label],) = ax.plot(*points, color=colour, ls=dashes, label=label)
    with suppress(ModelError):  # R0 need not cross one in this range.
        crossing = position(threshold(scenario, parameter, between=(low, high)))
        legend["$R_0 = 1$"] = ax.axvline(float(crossing), color="0.4", ls=":", linewidth=1.2)
    landmarks = diagram.landmarks()
    for kind, marker in MARKERS.items():
        if found := [each for each in landmarks if each.kind == kind]:
            places = position([each.value for each in found])
            heights = [each.state[column] for each in found]
            marks = ax.scatter(places, heights, marker=marker, label=kind, **MARK_STYLE)
            legend[_with_places(kind, places)] = marks

    by_r0 = later("$R_0$, as {parameter} varies").format(parameter=math_label(parameter))
    ax.set_xlabel(by_r0 if is_by_r0 else symbol_label(model, parameter))
    ax.set_ylabel(symbol_label(model, shown))
    ax.set_xlim(*sorted(position([low, high])))
    ax.legend(legend.values(), legend.keys(), frameon=bool(landmarks), edgecolor="none")
    return in_current_language(ax)


def _to_draw(branches: list[Branch], column: int) -> list[Branch]:
    """Return the stable ones first. Leave out dashes that would fill the gaps of others at zero."""
    kept = [branch for branch in branches if branch.stable]
    at_zero: list[np.ndarray] = []
    for branch in sorted(branches, key=lambda branch: -np.ptp(branch.values)):
        if branch.stable:
            continue
        if not branch.states[:, column].any():
            values = branch.values
            if any(each.min() <= values.min() and values.max() <= each.max() for each in at_zero):
                continue
            at_zero.append(values)
        kept.append(branch)
    return kept


def _r0_along(
    scenario: Scenario, parameter: sp.Symbol, low: float, high: float
) -> Callable[[Any], np.ndarray]:
    """Return the function that turns values of the parameter into R0, if that can be an axis."""

    @cache
    def r0_at(value: float) -> float:
        try:
            return r0_value(with_value(scenario, parameter, value))
        except ModelError as error:
            raise ModelError(NO_R0, parameter=parameter, value=value, error=error) from None

    position = np.vectorize(r0_at, otypes=[float])
    tried = position(np.linspace(low, high, TRIED))
    steps = np.diff(tried) / (tried.max() or 1)
    if not ((steps > LEAST_STEP).all() or (steps < -LEAST_STEP).all()):
        raise ModelError(NOT_STEADY, parameter=parameter, low=low, high=high)
    return position


def _with_places(kind: str, places: np.ndarray) -> str:
    one, two, more = LANDMARK_LABELS[kind]
    first, *others = (f"{place:.4g}" for place in sorted(places))
    if not others:
        return one.format(place=first)
    return two.format(first=first, second=others[0]) if len(others) == 1 else more


def _is_r0(x: Key | None, parameter: sp.Symbol) -> bool:
    if x is None or spell_out(x) == spell_out(parameter):
        return False
    if spell_out(x) not in R0_NAMES:
        raise ModelError(
            tr(
                "x= can be \"R0\" or the varied parameter '{parameter}', not {given}.",
                parameter=parameter,
                given=repr(x),
            )
        )
    return True


def _only_range(
    ranges: Mapping[Key, tuple[float, float]], model: Model
) -> tuple[sp.Symbol, tuple[float, float]]:
    try:
        ((key, ends),) = ranges.items()
    except (AttributeError, TypeError, ValueError):
        raise ModelError(
            tr("give one parameter with its range: {example}.", example=A_RANGE)
        ) from None
    if spell_out(key) in R0_NAMES and spell_out(key) not in map(str, model.parameters):
        raise ModelError(
            tr('R0 is no parameter. Vary one that is: {example}, x="R0".', example=A_RANGE)
        )
    parameter = find_symbol(key, model.parameters, "parameter")
    return parameter, as_interval(ends, key, signed=parameter in signed_parameters(model))
