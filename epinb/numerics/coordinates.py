"""Which compartments to integrate as logarithms, and on what scale to integrate the others.

A *tracked* compartment is one that must stay accurate however small it gets, so it is a logarithm
whenever it can be. Zero has no logarithm, and the logarithm of a compartment that is only just
filling is too steep to follow. Such a compartment is linear for a short leg, until it has filled.
`epinb.codegen.scaling` has the equations that take either form.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np
import sympy as sp

from epinb.algebra.sources import populations
from epinb.codegen.python import define_function, print_python
from epinb.codegen.system import system_of
from epinb.errors import ModelError
from epinb.language import joined, tr
from epinb.model import Flow, Model, Pulse, t
from epinb.numerics.matrices import infected_mask
from epinb.scenario import Scenario, evaluate

INSTANT = 1e-9  # of the run: what multiplies by e within this time is too steep for a logarithm
TRACE = 1e-9  # of the population: the scale of an empty compartment that nothing flows into yet


@dataclass(frozen=True)
class Coordinates:
    """A state, as the solver sees it: x = exp(y + shift) where logarithmic, else y exp(shift)."""

    y: np.ndarray
    logarithmic: np.ndarray
    shift: np.ndarray

    @classmethod
    def linear(cls, values: np.ndarray) -> "Coordinates":
        """Return the coordinates in which y is simply x."""
        return cls(values, np.zeros(len(values), bool), np.zeros(len(values)))

    def logs_of(self, path: np.ndarray) -> np.ndarray:
        """Return log x for each y of a path."""
        return np.where(self.logarithmic, path, np.log(np.maximum(path, 0))) + self.shift

    def values_of(self, path: np.ndarray) -> np.ndarray:
        """Return x for each y of a path. A linear compartment may have gone negative."""
        return np.where(self.logarithmic, np.exp(path + self.shift), path * np.exp(self.shift))


@lru_cache(maxsize=128)
def scaled_slopes(model: Model) -> Any:
    """Return dy/dt as a Python function of (t, y, g, c, p). Plain lists are fastest for it."""
    system = system_of(model)
    lines = [f"[{', '.join(symbol.name for symbol in system.p)}] = p"]
    for letter in "ygc":
        names = ", ".join(f"{letter}{i}" for i in range(len(system.x)))
        lines.append(f"[{names}] = {letter}")
    printed = partial(print_python, in_order=False)
    lines += [f"{name} = {printed(value)}" for name, value in system.scaled.assignments]
    lines.append(f"return [{', '.join(map(printed, system.scaled.slopes))}]")
    return define_function("t, y, g, c, p", lines)


def slope_at(scenario: Scenario, time: float, state: Coordinates) -> np.ndarray:
    """Return dy/dt, or say why it has no value."""
    y, g, c = state.y.tolist(), state.logarithmic.astype(float).tolist(), state.shift.tolist()
    function = scaled_slopes(scenario.model)
    try:
        slope = np.array(function(time, y, g, c, list(scenario.parameters.values())))
    except (ArithmeticError, ValueError, TypeError):
        slope = np.array([math.nan])

    if np.iscomplexobj(slope) or not np.isfinite(slope).all():
        said = [tr("a rate has no finite, real value at t = {time:.6g}.", time=time)]
        if zeros := [f"'{x}'" for x, value in scenario.parameters.items() if value == 0]:
            names = joined(" ", zeros, word=tr("or"))
            said.append(tr("Does it divide by {names}, which is 0?", names=names))
        raise ModelError(joined(" ", said))
    return slope


def choose_coordinates(
    scenario: Scenario, time: float, logs: np.ndarray, tracked: np.ndarray, span: float
) -> tuple[Coordinates, float]:
    """Return the coordinates for a leg that starts at `logs`, and its fastest relative change."""
    instant = span * INSTANT
    occupied = tracked & np.isfinite(logs)
    y = np.where(occupied, 0, np.exp(logs))
    shift = np.where(occupied, logs, 0)
    rates = slope_at(scenario, time, Coordinates(y, occupied, shift))

    # A trickle into next to nothing is as steep, in logarithms, as one into nothing.
    logarithmic = occupied & (rates * instant < 1)
    if (tracked & ~logarithmic).any():
        logarithmic &= ~_filling_downstream(scenario, time, logs, instant)
        filling = tracked & ~logarithmic
        shift[filling] = _filling_scales(scenario, time, logs, tracked, filling, instant)[filling]
        y[filling] = np.exp(logs - shift)[filling]

    fastest = np.abs(rates[logarithmic]).max(initial=0)
    return Coordinates(y, logarithmic, shift), fastest


def _filling_downstream(
    scenario: Scenario, time: float, logs: np.ndarray, instant: float
) -> np.ndarray:
    """Pass a trickle on along the flows, and return the compartments that it would multiply."""
    values = np.exp(logs)
    for _ in logs:  # No chain of flows is longer than the number of compartments.
        inflow = slope_at(scenario, time, Coordinates.linear(values)).clip(0)
        values = values + inflow * instant
    return ~(np.log(values) < logs + 1)


def _filling_scales(
    scenario: Scenario,
    time: float,
    logs: np.ndarray,
    tracked: np.ndarray,
    filling: np.ndarray,
    instant: float,
) -> np.ndarray:
    """Return the logarithm of the size that a filling compartment's errors are judged against."""
    inflow = slope_at(scenario, time, Coordinates.linear(np.exp(logs)))
    first_arrivals = np.log(max(inflow[filling].max(), 0) * instant)

    def scale_among(group: np.ndarray) -> float:
        largest = max(first_arrivals, logs[group].max(initial=-np.inf))
        return largest if largest > -np.inf else math.log(population_scale(scenario) * TRACE)

    # The infected have their own scale, since they may be in a trough.
    infected = infected_mask(scenario.model)
    return np.where(infected, scale_among(tracked & infected), scale_among(tracked))


def tracked_mask(scenario: Scenario, varied: Collection[sp.Symbol] = ()) -> np.ndarray:
    """Return which compartments matter however small they get, whatever the `varied` values are.

    Those are the infected, and the members of a denominator N if their population can die out.
    """
    model, system = scenario.model, system_of(scenario.model)
    in_divisors = {x for x in model.compartments if system.names[x] in system.scaled.in_divisors}
    groups = [group & in_divisors for group in populations(model)]
    fragile = set().union(*(group for group in groups if not _lasts(scenario, group, varied)))
    return infected_mask(model) | np.array([x in fragile for x in model.compartments])


def _lasts(scenario: Scenario, group: set[sp.Symbol], varied: Collection[sp.Symbol]) -> bool:
    """Return whether nobody leaves a group of compartments, or its births never cease."""
    model = scenario.model
    moves: list[Flow | Pulse] = [*model.flows, *model.pulses]
    if not any(move.source in group and move.target not in group for move in moves):
        return True
    births = [flow.rate for flow in model.flows if flow.source is None and flow.target in group]
    steady = [rate for rate in births if not rate.has(t, *model.compartments, *varied)]
    return any(evaluate(scenario, rate) > 0 for rate in steady)


def population_scale(scenario: Scenario) -> float:
    """Return the size of the largest compartment at the start: about 1 for a model in shares."""
    return max(scenario.initial.values()) or 1.0
