"""How a run can go wrong, and what to tell the reader about it."""

import numpy as np
import sympy as sp

from epinb.errors import ModelError
from epinb.model import Model
from epinb.numerics.coordinates import population_scale
from epinb.scenario import Scenario

LARGEST = 1e100  # Beyond this, a solution has blown up.
LARGEST_GROWTH = 1e9  # So it has if the solver fails at this many times the initial size.
OVERSHOOT = 1e-9  # of a compartment's scale: less than this below zero is the solver's error
ROUNDING = 1e-13  # of the largest tracked compartment, which is the scale of an empty one


def check_leg(
    scenario: Scenario,
    times: np.ndarray,
    values: np.ndarray,
    start_logs: np.ndarray,
    tracked: np.ndarray,
    *,
    failed: bool,
) -> None:
    """Refuse a leg that blew up or went negative. `values` has a row for each of `times`."""
    size = population_scale(scenario)
    blown_up = ~(values < (LARGEST_GROWTH * size if failed else LARGEST))
    negative = _truly_negative(values, size, start_logs, tracked)
    if failed or blown_up.any():
        _refuse_chattering(scenario.model)

    faults = np.argwhere(negative | blown_up)
    if not len(faults):
        return
    row, column = faults[0]
    compartment, time = scenario.model.compartments[column], times[row]
    if blown_up[row, column]:
        raise ModelError(
            "the solution blows up: '{compartment}' grows without bound by t = {time:.4g}.",
            compartment=compartment,
            time=time,
        )
    flows = scenario.model.flows
    suspects = [str(flow.rate) for flow in flows if compartment in (flow.source, flow.target)]
    raise ModelError(
        "a flow drives '{compartment}' negative by t = {time:.4g}. An outflow must vanish when "
        "its source is empty, and no inflow may be negative. Check: {rates}.",
        compartment=compartment,
        time=time,
        rates=", ".join(suspects),
    )


def stuck_error(time: float) -> ModelError:
    """Return the error for a leg that defeated both solvers, for no reason that we can name."""
    return ModelError(
        "the solver cannot get past t = {time:.6g}. Look for a rate that jumps back and forth or "
        "has no value there, or shorten the duration.",
        time=time,
    )


def _truly_negative(
    values: np.ndarray, size: float, start_logs: np.ndarray, tracked: np.ndarray
) -> np.ndarray:
    """Return which values lie further below zero than the solver's error can explain."""
    own_peak = np.abs(values).max(axis=0)
    population = np.maximum(size, np.abs(values).max(axis=1, keepdims=True))
    scale = np.where(tracked, own_peak, population)
    largest_tracked = np.exp(start_logs[tracked].max(initial=-np.inf))
    return (values < -OVERSHOOT * scale) & (values < -ROUNDING * largest_tracked)


def _refuse_chattering(model: Model) -> None:
    """Refuse an outflow that stops abruptly when its source empties, and starts as it refills."""
    for flow in model.flows:
        tests = flow.rate.atoms(sp.Rel, sp.Heaviside)
        if flow.source is not None and any(test.has(flow.source) for test in tests):
            raise ModelError(
                "the solver cannot follow the rate {rate}, which switches on and off with "
                "'{source}'. Try one without a jump: Min(c, k * {source}).",
                rate=flow.rate,
                source=flow.source,
            )
