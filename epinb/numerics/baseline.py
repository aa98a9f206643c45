"""The population without infection into which R0 brings its first case, as numbers.

`epinb.algebra.rest` finds it, exactly as a rule. Here are its steps in floating point.
"""

import numpy as np
import sympy as sp
from scipy.linalg import expm

from epinb.algebra.elimination import Solution
from epinb.algebra.equilibria import NEVER_SETTLES, Given
from epinb.algebra.rest import Floats, population_without_infection
from epinb.algebra.starts import Sizes
from epinb.errors import ModelError
from epinb.numerics.balance import Balance
from epinb.numerics.conserved import exact_weights
from epinb.numerics.faces import healthy_faces
from epinb.numerics.matrices import (
    infected_mask,
    jacobian_function,
    parameter_values,
    slope_function,
)
from epinb.numerics.search import search
from epinb.scenario import Scenario

SQUARINGS = 40
LARGE = 1e40  # people, among whom a steady stream of immigrants is lost
IN_STEP = 1e-8  # of the fastest change: how nearly all compartments must then grow alike


def disease_free_state(scenario: Scenario, given: Given = None) -> np.ndarray:
    """Return that population. An accumulator keeps its initial value, since it affects nothing."""
    return np.array(population_without_infection(scenario, given, WITH_SCIPY))


def _search(scenario: Scenario, fixed: Solution, sums: list[sp.Expr], sizes: Sizes) -> list[Sizes]:
    """Search for the equilibria with these `fixed` values, at which each of `sums` is zero."""
    model, start = scenario.model, np.array(sizes)
    linear = [*sums, *(x - value for x, value in fixed.items() if x in model.compartments)]
    if model.total is not None:
        linear.append(sum(model.compartments) - start.sum())
    weights, values = sp.linear_eq_to_matrix(linear, list(model.compartments))
    weights, values = np.array(weights, dtype=float), np.array(values, dtype=float).ravel()
    balance = Balance(model, parameter_values(scenario), weights, values)
    with np.errstate(all="ignore"):
        return [state.tolist() for state in search(balance, healthy_faces(balance, start), start)]


def _stable_shares(scenario: Scenario, sizes: Sizes) -> Sizes:
    """Return the shares that the start leads to: exp(J t) start, for a very long time t."""
    model, parameters = scenario.model, parameter_values(scenario)
    healthy, start = ~infected_mask(model), np.array(sizes)
    matrix = jacobian_function(model)(0.0, start, parameters)[np.ix_(healthy, healthy)]
    fastest = np.abs(matrix).max()
    shares = np.zeros(len(start))
    shares[healthy] = carried_far(expm(matrix / fastest), start[healthy])
    with np.errstate(all="ignore"):
        slopes = slope_function(model)(0.0, LARGE * shares, parameters).ravel() / LARGE
    if not np.abs(slopes - slopes.sum() * shares).max() <= IN_STEP * fastest:
        raise ModelError(NEVER_SETTLES)
    return shares.tolist()


def carried_far(matrix: np.ndarray, start: np.ndarray) -> np.ndarray:
    """Return the shares after a matrix has acted on the start 2^`SQUARINGS` times."""
    with np.errstate(all="ignore"):
        for _ in range(SQUARINGS):
            matrix = matrix.clip(min=0) / matrix.max()
            matrix = matrix @ matrix
        end = matrix @ start
        return end / end.sum()


WITH_SCIPY = Floats(exact_weights, _search, _stable_shares)
