"""The state that settles what a scenario's equations leave open, such as a population's size."""

import math
import warnings
from functools import lru_cache
from typing import TypeAlias

import sympy as sp

from epinb.algebra.conservation import Conserved
from epinb.algebra.sources import uninfected_sources
from epinb.errors import ModelError
from epinb.expansion import is_identically_zero
from epinb.language import tr
from epinb.model import Infection, Model
from epinb.scenario import Scenario, evaluate

Sizes: TypeAlias = list[float]  # of the compartments, in the model's order

SAME_SIZE = 0.02  # relative: people often add the first case to a population that is complete
OTHER_UNIT = 4  # A start that is this many times the total, or less by as much, is surely a slip.


def reference_start(scenario: Scenario) -> Sizes:
    """Return the initial state, scaled to the model's total if it has one."""
    return _scaled_to_total(scenario, list(scenario.initial.values()))


def start_without_infection(scenario: Scenario, conserved: Conserved) -> Sizes:
    """Return that state with its infected people back where infection takes them from."""
    model, state = scenario.model, dict(scenario.initial)
    for compartment in model.infected:
        sources = uninfected_sources(model, compartment)
        sources = sources or _fellows(scenario, compartment, conserved)
        if sources:
            fullest = max(sources, key=lambda source: scenario.initial[source])
            state[fullest] += state[compartment]
        state[compartment] = 0
    return _scaled_to_total(scenario, list(state.values()))


def _fellows(scenario: Scenario, infected: sp.Symbol, conserved: Conserved) -> list[sp.Symbol]:
    """Return the susceptibles that share a conserved sum with a class that no flow leads to.

    That happens where E goes on at the rates p k E and q k E, and only the values say p + q = 1.
    """
    model = scenario.model
    if not scenario.initial[infected]:
        return []
    place = model.compartments.index
    sources = [f.source for f in model.flows if isinstance(f, Infection) and f.source is not None]
    sums = [weights for weights in conserved(scenario) if weights[place(infected)]]
    return [x for x in sources if any(each[place(x)] == each[place(infected)] for each in sums)]


def _scaled_to_total(scenario: Scenario, values: Sizes) -> Sizes:
    state, model = list(map(float, values)), scenario.model
    if model.total is None:
        return state
    total, size = evaluate(scenario, model.total), sum(scenario.initial.values())
    if size and not math.isclose(size, total, rel_tol=SAME_SIZE):
        mismatch = tr(
            "the model's total is {total:g}, but the start adds up to {size:g}",
            total=total,
            size=size,
        )
        if max(size, total) > OTHER_UNIT * min(size, total):
            raise ModelError(
                "{mismatch}. Give both in people, or both as shares.", mismatch=mismatch
            )
        if _is_closed(model):
            message = tr(
                "{mismatch}. This result is for the total, and a run keeps the start's size.",
                mismatch=mismatch,
            )
            warnings.warn(message, RuntimeWarning, stacklevel=2)
    people = sum(state) or 1
    return [value * total / people for value in state]


@lru_cache(maxsize=128)
def _is_closed(model: Model) -> bool:
    """Return whether any population keeps its size. In others, births bring it to the total."""
    return is_identically_zero(sp.Add(*model.equations.values()))
