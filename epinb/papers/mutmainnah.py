"""Mutmainnah, Awalushaumi and Aini (2019): measles, SIV. doi:10.24843/MTK.2019.v08.i02.p242."""

from pathlib import Path
from types import MappingProxyType

import sympy as sp

from epinb import Flow, Infection, Ledger, Model, Scenario
from epinb.rewording import from_the_book

S, I, V = sp.symbols("S I V", nonnegative=True)
Pi, alpha, beta, mu, mu_t, theta = sp.symbols("Pi alpha beta mu mu_t theta", positive=True)

_meanings = {
    S: "susceptible",
    I: "infectious",
    V: "vaccinated or recovered",
    Pi: "births",
    alpha: "infection rate",
    beta: "recovery",
    mu: "natural death",
    mu_t: "death from measles",
    theta: "coverage at birth",
}
_units = {
    **dict.fromkeys([alpha, beta, mu, mu_t], "1/month"),
    **dict.fromkeys([S, I, V], "people"),
    Pi: "people/month",
    theta: "share",
}
_meanings, _units = from_the_book(_meanings), from_the_book(_units)

model = Model(
    compartments=[S, I, V],
    infected=[I],
    flows=[
        Flow(None, S, (1 - theta) * Pi, "unvaccinated birth"),
        Flow(None, V, theta * Pi, "vaccinated birth"),
        Infection(S, I, alpha * S * I / (S + I + V)),
        Flow(I, V, beta * I, "recovery"),
        Flow(I, None, mu_t * I, "death from measles"),
        *(Flow(x, None, mu * x, "death") for x in (S, I, V)),
    ],
    meanings=_meanings,
    units=_units,
    time_unit="month",
)

_printed = {Pi: 8800, alpha: 3.6764021, beta: 1.764706, mu: 0.001273, mu_t: 0.000487}
_start = {S: 195_831, I: 171, V: 4_700_160}
_origins = dict.fromkeys([*_printed, *_start], "paper, 2.4") | {theta: "paper, 2.4 and 2.5"}


def _scenario(coverage: float) -> Scenario:
    return Scenario(
        model,
        _printed | {theta: coverage},
        _start,
        duration=10_000,
        origins=from_the_book(_origins),
    )


# The text gives the 10,000 months for Figure 4.2. We keep them for the other figures, though
# the run of Figure 4.6 needs 40,000 to settle.
scenarios = MappingProxyType(
    {
        **{f"figure-4.{n}": _scenario(coverage=0.9999) for n in (2, 3, 4, 5)},
        "figure-4.6": _scenario(coverage=0.5),
        "figure-4.7": _scenario(coverage=0),
    }
)


def ledger() -> Ledger:
    """Return a fresh ledger of what the paper printed."""
    return Ledger(Path(__file__).with_suffix(".toml"), model)
