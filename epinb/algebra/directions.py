"""The formulas in the parameters that must not be negative, if every flow is to run forwards.

An efficacy e is a share only because a rate has the factor 1 - e. Above one, that flow runs
backwards: contact with a case then cures. The equations can still be solved, but mean nothing.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from epinb.algebra.signs import is_plainly_negative
from epinb.errors import ModelError
from epinb.language import joined, later, tr
from epinb.model import Flow, Infection, Model, t
from epinb.scenario import Scenario, evaluate

NEGATIVE_FLOW = later("a flow is negative with these values. Is a fraction above 1?")
NO_BIRTHS = 1e-12  # Logistic births are zero at the capacity, and rounding may leave them below it.


class Guard(NamedTuple):
    """A factor of a flow's rate, or of a term of it, which decides its direction."""

    factor: sp.Expr
    flow: Flow


@lru_cache(maxsize=128)
def guards(model: Model) -> tuple[Guard, ...]:
    """Return every such factor that some values would make negative.

    Examples
    --------
    >>> leaky = ep.Model([S, I], [I], [ep.Infection(S, I, (1 - gamma) * beta * S * I)])
    >>> guards(leaky)[0].factor
    beta*(1 - gamma)
    """
    parameters = set(model.parameters)
    found = []
    for flow in model.flows:
        if not _is_net_growth(flow):
            found += [Guard(factor, flow) for factor in _factors(flow.rate, flow, parameters)]
    return tuple(found)


def runs_backwards(guard: Guard, scenario: Scenario) -> ModelError:
    """Return the error for a factor that a scenario makes negative. It names the values."""
    factor, flow = guard
    named = [symbol for symbol in scenario.model.parameters if factor.has(symbol)]
    values = joined(
        ", ", (tr("{name} = {value:g}", name=x, value=scenario.parameters[x]) for x in named)
    )
    return ModelError(
        "{problem} The rate {rate} has the factor {factor}, with {values}.",
        problem=tr(NEGATIVE_FLOW),
        rate=flow.rate,
        factor=factor,
        values=values,
    )


def require_births(scenario: Scenario, state: Iterable[float], largest_flow: float) -> None:
    """Refuse a state at which a flow from the outside is negative by more than rounding."""
    model = scenario.model
    named_state = dict(zip(model.compartments, map(sp.Float, state), strict=True))
    inflows = [flow.rate for flow in model.flows if flow.source is None]
    births = [evaluate(scenario, sp.S(rate.xreplace(named_state))) for rate in inflows]
    if min(births, default=0) < -NO_BIRTHS * max(1, largest_flow):
        raise ModelError(NEGATIVE_FLOW)


def _is_net_growth(flow: Flow) -> bool:
    """Births less deaths, (b - mu) S, may rightly have either sign."""
    ends = {flow.source, flow.target} - {None}
    return len(ends) == 1 and not isinstance(flow, Infection) and _is_difference(flow.rate, *ends)


def _is_difference(rate: sp.Expr, compartment: sp.Symbol) -> bool:
    """Return whether a rate has its own compartment in it, and no bracket such as 1 - p."""
    brackets = [factor for factor in sp.Mul.make_args(rate) if factor.is_Add]
    of_a_share = any(term.is_number for bracket in brackets for term in bracket.args)
    return rate.has(compartment) and not of_a_share


def _factors(rate: sp.Expr, flow: Flow, parameters: set[sp.Symbol]) -> Iterator[sp.Expr]:
    constants, varying = sp.sift(
        sp.Mul.make_args(rate), lambda factor: factor.free_symbols <= parameters, binary=True
    )
    constant = sp.Mul(*constants)
    # Where the rest has a sign of its own, as in S - K, the constant alone decides nothing.
    rest_is_positive = all(_is_taken_as_positive(factor, flow) for factor in varying)
    has_bracket = any(factor.is_Add for factor in constants)
    if rest_is_positive and has_bracket and not is_plainly_negative(-constant):
        yield constant
        # Two shares that are both given as percentages would make (1 - a) (1 - b) positive.
        shares = [factor for factor in constants if factor.is_Add and sp.S.One in factor.args]
        yield from shares if len(shares) > 1 else ()

    # In beta I (S + (1 - e) V), each term of the bracket is a route of infection.
    for bracket in varying:
        if isinstance(flow, Infection) and bracket.is_Add and _adds_routes(bracket, parameters):
            for term in bracket.args:
                yield from _factors(term, flow, parameters)


def _is_taken_as_positive(factor: sp.Expr, flow: Flow) -> bool:
    return isinstance(flow, Infection) or factor.has(t) or is_plainly_negative(-factor)


def _adds_routes(bracket: sp.Expr, parameters: set[sp.Symbol]) -> bool:
    no_constant = all(term.free_symbols - parameters for term in bracket.args)
    return no_constant and not any(term.could_extract_minus_sign() for term in bracket.args)
