"""Who can become whom: where the infected came from, the populations, and their sizes."""

from functools import lru_cache

import sympy as sp

from epinb.model import Infection, Model


@lru_cache(maxsize=1024)
def uninfected_sources(model: Model, infected: sp.Symbol) -> list[sp.Symbol]:
    """Walk back along the flows to the nearest uninfected compartments: from I, by E, to S."""
    queue = [infected]
    for compartment in queue:
        sources = _sources_of(model, compartment)
        if uninfected := [source for source in sources if source not in model.infected]:
            return uninfected
        queue += [source for source in sources if source not in queue]
    return []


@lru_cache(maxsize=128)
def populations(model: Model) -> list[set[sp.Symbol]]:
    """Return the groups of compartments between which people move, such as hosts and vectors."""
    groups = [{x} for x in model.compartments]
    for flow in model.flows:
        ends = {flow.source, flow.target}
        joined = set().union(*(group for group in groups if group & ends))
        groups = [group for group in groups if not group & ends] + [joined]
    return groups


@lru_cache(maxsize=128)
def infection_divisors(model: Model) -> frozenset[sp.Symbol]:
    """Return the parameters that may be a population's size, as N is in beta S I / N.

    A formula has only `is_named_as_a_size` to go by. A scenario can also add up its start.
    """
    rates = sp.Tuple(*(flow.rate for flow in model.flows if isinstance(flow, Infection)))
    divisors = {power.base for power in rates.atoms(sp.Pow) if power.exp == -1}
    return frozenset(divisors.intersection(model.parameters))


def is_named_as_a_size(parameter: sp.Symbol) -> bool:
    """Return whether a name is such as N or N_h."""
    return parameter.name.startswith("N")


@lru_cache(maxsize=1024)
def _sources_of(model: Model, compartment: sp.Symbol) -> list[sp.Symbol]:
    """Return where a compartment's new infections come from or, if it has none, its inflows."""
    inflows = [f for f in model.flows if f.target == compartment and f.source is not None]
    infections = [flow for flow in inflows if isinstance(flow, Infection)]
    return [flow.source for flow in infections or inflows]
