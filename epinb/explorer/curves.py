"""The curves that an explorer starts with, solved in Python for its picture."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from epinb.explorer.arguments import Arguments
from epinb.explorer.specification import Spec
from epinb.numerics.simulate import simulate
from epinb.numerics.times import default_times
from epinb.rewording import reword
from epinb.scenario import Scenario, evaluate

FINE_TIMES = 16_001  # so that a narrow peak is drawn at its height
RULE_COLOUR, RULE_DASHES = "#444444", (1, 1)


class Curve(NamedTuple):
    """One line of the picture."""

    label: str
    colour: str
    dashes: Sequence[float]
    times: np.ndarray
    values: np.ndarray  # base-10 logarithms, for a logarithmic axis
    dotted: bool = False  # drawn as a dot at each time, and no line
    is_rule: bool = False  # a horizontal line that marks a level


def starting_curves(arguments: Arguments, spec: Spec) -> list[Curve]:
    """Return the visible compartments of the scenario and of each comparison, then the lines."""
    curves = _compartment_curves(arguments.scenario, spec)
    for comparison, entry in zip(arguments.comparisons.values(), spec["compare"], strict=True):
        curves += _compartment_curves(comparison.scenario, spec, entry)
    return curves + _horizontal_lines(arguments)


def _compartment_curves(
    scenario: Scenario, spec: Spec, comparison: dict[str, Any] | None = None
) -> list[Curve]:
    times = np.union1d(default_times(scenario), np.linspace(0, scenario.duration, FINE_TIMES))
    run = simulate(scenario, times, log10=spec["log"])
    pulsed = {str(end) for pulse in scenario.model.pulses for end in (pulse.source, pulse.target)}

    curves = []
    for compartment in spec["compartments"]:
        name, symbol = compartment["name"], compartment["symbol"]
        if name not in spec["show"] or name not in run:
            continue
        if comparison:
            label, colour = f"{symbol}, {reword(comparison['name'])}", comparison["colour"]
        else:
            label, colour = f"{symbol} {compartment['meaning']}", compartment["colour"]
        dashes = () if name in pulsed else compartment["dashes"]  # Dashes would hide the jumps.
        curves.append(Curve(label.strip(), colour, dashes, times, run[name].to_numpy()))
    return curves


def _horizontal_lines(arguments: Arguments) -> list[Curve]:
    ends = np.array([0, arguments.scenario.duration])
    curves = []
    for name, formula in arguments.lines.items():
        value = evaluate(arguments.scenario, formula)
        if value > 0:
            height = math.log10(value) if arguments.log else value
            level = np.full(2, height)
            curves.append(Curve(reword(name), RULE_COLOUR, RULE_DASHES, ends, level, is_rule=True))
    return curves
