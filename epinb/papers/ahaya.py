"""Ahaya, Rahmi and Nurwan (2020): measles, SVEIR. doi:10.34312/jjbm.v1i2.8482."""

from pathlib import Path
from types import MappingProxyType

import sympy as sp

from epinb import Flow, Infection, Ledger, Model, Scenario
from epinb.rewording import from_the_book

S, V, E, I, R = sp.symbols("S V E I R", nonnegative=True)
Lambda, alpha, beta, delta = sp.symbols("Lambda alpha beta delta", positive=True)
eta, theta, xi, zeta = sp.symbols("eta theta xi zeta", positive=True)

_meanings = {
    S: "susceptible",
    V: "vaccinated",
    E: "exposed",
    I: "infectious",
    R: "recovered",
    Lambda: "recruitment",
    alpha: "infection rate",
    beta: "end of latency",
    delta: "recovery",
    eta: "natural death",
    theta: "vaccination",
    xi: "early treatment",
    zeta: "death from measles",
}
_units = {
    **dict.fromkeys([beta, delta, eta, xi, zeta], "1/time"),
    Lambda: "size/time",
    alpha: "1/(size × time)",
    theta: "share, and 1/time",
}
_meanings, _units = from_the_book(_meanings), from_the_book(_units)

model = Model(
    compartments=[S, V, E, I, R],
    infected=[E, I],
    flows=[
        Flow(None, S, Lambda, "recruitment"),
        Flow(S, V, theta * S, "vaccination"),
        Infection(S, E, alpha * (1 - theta) * S * I),
        Flow(E, I, beta * E, "end of latency"),
        Flow(E, R, xi * E, "early treatment"),
        Flow(I, R, delta * I, "recovery"),
        Flow(I, None, zeta * I, "death from measles"),
        *(Flow(x, None, eta * x, "death") for x in (S, V, E, I, R)),
    ],
    meanings=_meanings,
    units=_units,
)

_printed = {Lambda: 0.8, eta: 0.05, beta: 0.1, zeta: 0.1, delta: 0.2, xi: 0.1}
# The paper gives no start. Ours is a population of Lambda / eta = 16 with a few cases.
_start = {S: 15.8, V: 0, E: 0.1, I: 0.1, R: 0}
_origins = {
    **dict.fromkeys(_printed, "paper, (10)"),
    **dict.fromkeys(_start, "ours"),
    **dict.fromkeys([alpha, theta], "paper, section 5"),
}


def _scenario(infection: float, vaccination: float) -> Scenario:
    values = _printed | {alpha: infection, theta: vaccination}
    return Scenario(model, values, _start, duration=200, origins=from_the_book(_origins))


scenarios = MappingProxyType(
    {
        "figure-2": _scenario(infection=0.4, vaccination=0.1),
        "figure-3": _scenario(infection=0.4, vaccination=0.1),
        "figure-3-extinct": _scenario(infection=0.15, vaccination=0.1),
        "figure-4": _scenario(infection=0.4, vaccination=0.1),
        "figure-5": _scenario(infection=0.4, vaccination=0.125),
        "figure-5-extinct": _scenario(infection=0.4, vaccination=0.275),
    }
)


def ledger() -> Ledger:
    """Return a fresh ledger of what the paper printed."""
    return Ledger(Path(__file__).with_suffix(".toml"), model)
