"""Suandi (2017): measles, SEIR, a vaccine that protects for life. KUBIK."""

from pathlib import Path
from types import MappingProxyType

import sympy as sp

from epinb import Flow, Infection, Ledger, Model, Scenario
from epinb.rewording import from_the_book

S, E, I, R = sp.symbols("S E I R", nonnegative=True)
Lambda, beta, eta, gamma, mu, v = sp.symbols("Lambda beta eta gamma mu v", positive=True)

_meanings = {
    S: "susceptible",
    E: "exposed",
    I: "infectious",
    R: "immune",
    Lambda: "births",
    beta: "infection rate",
    eta: "recovery",
    gamma: "end of latency",
    mu: "death",
    v: "vaccination",
}
_units = {
    **dict.fromkeys([beta, eta, gamma, mu], "1/time"),
    **dict.fromkeys([S, E, I, R], "people"),
    Lambda: "people/time",
    v: "share, and 1/time",
}
_meanings, _units = from_the_book(_meanings), from_the_book(_units)

model = Model(
    compartments=[S, E, I, R],
    infected=[E, I],
    flows=[
        Flow(None, S, Lambda, "birth"),
        Infection(S, E, (1 - v) * beta * S * I / (S + E + I + R)),
        Flow(E, I, gamma * E, "end of latency"),
        Flow(I, R, eta * I, "recovery"),
        Flow(S, R, v * S, "vaccination"),
        *(Flow(x, None, mu * x, "death") for x in (S, E, I, R)),
    ],
    meanings=_meanings,
    units=_units,
)

# Our copy of the paper gives no values but two of v. These lie in its range, 0 to 1.
_ours = from_the_book(dict.fromkeys(model.symbols, "ours"))
_origins = _ours | from_the_book({v: "paper, on Figure 4"})
_small = {Lambda: 100, beta: 0.75, eta: 0.1, gamma: 1, mu: 0.1, v: 0.01}
_start = {S: 882, E: 18, I: 100, R: 0}
_endemic = Scenario(model, _small, _start, duration=80, origins=_origins)

# The paper's Figure 4 has most people in E and I, which takes a longer illness than the one above.
# Dividing gamma and eta by ten gives one, with the same R0. The outbreak starts well under way.
_long_illness = _small | {eta: 0.01, gamma: 0.1}
_under_way = {S: 600, E: 250, I: 150, R: 0}
_low = Scenario(model, _long_illness, _under_way, duration=80, origins=_origins)
_high = Scenario(model, _long_illness | {v: 0.05}, _under_way, duration=80, origins=_origins)

# Measles, per year: 10 days latent, 7 days infectious, lives of 70 years, and R0 = 15 at v = 0.
# A million people start near the endemic state that they would have without vaccination.
_real = {Lambda: 1e6 / 70, beta: 782.66, eta: 365 / 7, gamma: 365 / 10, mu: 1 / 70, v: 0.05}
_town = {S: 66_667, E: 365, I: 256, R: 932_712}

scenarios = MappingProxyType(
    {
        "figure-2": _endemic,
        "figure-3": _endemic.replace({beta: 0.2, v: 0.05}),
        "figure-4": _endemic,
        "figure-4-low": _low,
        "figure-4-high": _high,
        "measles": Scenario(model, _real, _town, duration=40, origins=_ours),
    }
)


def ledger() -> Ledger:
    """Return a fresh ledger of what the paper printed."""
    return Ledger(Path(__file__).with_suffix(".toml"), model)
