"""What a model must be like before it can have equilibria or a reproduction number."""

import warnings
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import sympy as sp

from epinb.algebra.jacobian import gradient
from epinb.algebra.substitution import at_state
from epinb.errors import ModelError
from epinb.language import later, tr
from epinb.model import Flow, Model, uses_time

NO_ORBIT = later(
    "without infection this population never settles, so it has no periodic orbit. "
    "ep.r0 still gives the threshold for the number of cases."
)


def require_autonomous(model: Model) -> None:
    """Refuse a model whose rules change in time."""
    if model.pulses:
        raise ModelError(
            "a model with pulses has no equilibria. Use ep.floquet(scenario) for its periodic "
            "orbit, ep.r0(scenario) for its threshold, or ep.simulate(scenario)."
        )
    if uses_time(model):
        raise ModelError(
            "this analysis needs an autonomous model, but a rate depends on time. For seasonal "
            "forcing use ep.floquet(scenario, period=...); otherwise use ep.simulate(scenario)."
        )


def does_not_repeat(flow: Flow, time: float, period: float, season: float) -> ModelError:
    """Return the error for a rate that is not what it was a whole number of periods before."""
    return ModelError(
        "the rates do not repeat after period={season:g}: {rate} differs between "
        "t = {earlier:.6g} and t = {time:.6g}. Without a period there is no R0, but "
        "ep.simulate(scenario) follows any change in time.",
        season=season,
        rate=flow.rate,
        earlier=time % period,
        time=time,
    )


def require_size(model: Model, most: int) -> None:
    """Refuse, before any work is done, a model that a call would take many minutes over."""
    if len(model.compartments) > most:
        raise ModelError(
            "the model has {count} compartments, and the limit for this call is {most}. Merge "
            "some groups or stages.",
            count=len(model.compartments),
            most=most,
        )


def require_infected(model: Model) -> None:
    """Refuse a model that does not say where the infection is."""
    if not model.infected:
        raise ModelError("the model has no infected compartment: list one in 'infected'.")


def require_all_infected_named(model: Model, values: Mapping[sp.Symbol, Any]) -> None:
    """Refuse a model in which a compartment that is not in `infected` gives rise to cases.

    `values` are those of the state without infection, and any of the parameters.
    """
    for x, slope in hidden_sources(model):
        if sp.S(slope.xreplace(dict(values))).is_zero or not sp.S(values.get(x, 0)).is_zero:
            continue
        raise ModelError(
            "'{name}' gives rise to cases even when every infected compartment is empty, so it "
            "carries the infection too. Add '{name}' to 'infected'.",
            name=x,
        )


@lru_cache(maxsize=128)
def hidden_sources(model: Model) -> list[tuple[sp.Symbol, sp.Expr]]:
    """Return how the infected's equations depend on other compartments, with nobody infected."""
    nobody = dict.fromkeys(model.infected, sp.S.Zero)
    sides = [at_state(model.equations[x], nobody) for x in model.infected]
    slopes = [gradient(side, frozenset(model.compartments)) for side in sides]
    return [(x, each[x]) for each in slopes for x in model.compartments if x in each]


def warn_of_jumps_at_zero(model: Model) -> None:
    """Treating 20 people a day for as long as I > 0 has no slope, yet ends a small outbreak."""
    nobody = dict.fromkeys(model.infected, sp.S.Zero)
    for flow in model.flows:
        if not flow.rate.has(sp.Piecewise, sp.Heaviside, sp.sign):
            continue
        if at_state(at_state(flow.rate, {}), nobody) != at_state(flow.rate, nobody):
            message = tr(
                "the rate {rate} jumps as soon as anybody is infected. R0 and the stability of "
                "the disease-free state do not see that jump, so try a small outbreak in a run.",
                rate=flow.rate,
            )
            warnings.warn(message, RuntimeWarning, stacklevel=2)
