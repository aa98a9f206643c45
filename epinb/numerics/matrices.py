"""A model's equations, Jacobian, F and V as functions of numbers. Each is compiled once."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import sympy as sp

from epinb.algebra.generation import without_infection
from epinb.algebra.jacobian import jacobian
from epinb.codegen.floats import for_floats
from epinb.codegen.python import array_function
from epinb.model import Model, t
from epinb.scenario import Scenario

MatrixFunction: TypeAlias = Callable[[float, Any, Any], np.ndarray]  # of time, state, parameters


def matrix_function(model: Model, matrix: sp.Matrix) -> MatrixFunction:
    """Return a matrix of formulas in the model's symbols as a function."""
    entries = matrix.todok()  # those that are not zero, which in a large model are few
    rows, columns = np.array(list(entries), dtype=int).reshape(-1, 2).T
    function = array_function([t, *model.symbols], [for_floats(each) for each in entries.values()])

    def evaluated(time: float, state: Any, parameters: Any) -> np.ndarray:
        result = np.zeros(matrix.shape)
        result[rows, columns] = function(time, *state, *parameters)
        return result

    return evaluated


@lru_cache(maxsize=128)
def rate_function(model: Model) -> MatrixFunction:
    """Return the rates of the flows, as a column."""
    return matrix_function(model, sp.Matrix([flow.rate for flow in model.flows]))


@lru_cache(maxsize=128)
def slope_function(model: Model) -> MatrixFunction:
    """Return dx/dt, as a column."""
    return matrix_function(model, sp.Matrix(list(model.equations.values())))


@lru_cache(maxsize=128)
def jacobian_function(model: Model) -> MatrixFunction:
    """Return the Jacobian."""
    return matrix_function(model, jacobian(model))


@lru_cache(maxsize=128)
def generation_functions(model: Model) -> tuple[MatrixFunction, MatrixFunction]:
    """Return F and V, for states in which nobody is infected."""
    generation = without_infection(model)
    return matrix_function(model, generation.F), matrix_function(model, generation.V)


def parameter_values(scenario: Scenario) -> np.ndarray:
    """Return the scenario's parameters as these functions take them."""
    return np.array(list(scenario.parameters.values()))


@lru_cache(maxsize=128)
def infected_places(model: Model) -> list[int]:
    """Return where in a state each infected compartment is, in the order of the rows of F."""
    return [model.compartments.index(compartment) for compartment in model.infected]


def infected_mask(model: Model) -> np.ndarray:
    """Return, for each compartment, whether it is an infected one."""
    return np.array([compartment in model.infected for compartment in model.compartments])
