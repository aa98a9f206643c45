"""Sari (2012): SIR with vertical transmission, and constant or pulse vaccination."""

from dataclasses import replace
from pathlib import Path
from types import MappingProxyType

import sympy as sp

from epinb import Flow, Infection, Ledger, Model, Pulse, Scenario
from epinb.rewording import from_the_book

S, I, R = sp.symbols("S I R", nonnegative=True)
T, beta, mu, p, r, rho = sp.symbols("T beta mu p r rho", positive=True)

_meanings = {
    S: "susceptible",
    I: "infectious",
    R: "recovered or vaccinated",
    beta: "transmission",
    mu: "birth and death",
    r: "recovery",
    rho: "cases' babies born healthy",
}
_units = dict.fromkeys([S, I, R, rho], "share") | dict.fromkeys([beta, mu, r], "1/month")
_meanings, _units = from_the_book(_meanings), from_the_book(_units)

unvaccinated = Model(
    compartments=[S, I, R],
    infected=[I],
    flows=[
        Flow(None, S, mu * (S + R + rho * I), "healthy birth"),
        Flow(None, I, (1 - rho) * mu * I, "infected birth"),
        Infection(S, I, beta * S * I),
        Flow(I, R, r * I, "recovery"),
        *(Flow(x, None, mu * x, "death") for x in (S, I, R)),
    ],
    total=1,
    meanings=_meanings,
    units=_units,
    time_unit="month",
)
constant = replace(
    unvaccinated,
    flows=[*unvaccinated.flows, Flow(S, R, mu * p * S, "vaccination")],
    meanings=from_the_book(_meanings | {p: "vaccinated"}),
    units=from_the_book(_units | {p: "share"}),
)
model = replace(
    unvaccinated,
    pulses=[Pulse(S, R, p, T)],
    meanings=from_the_book(_meanings | {p: "vaccinated", T: "time between pulses"}),
    units=from_the_book(_units | {p: "share", T: "month"}),
)

_tables = {
    "4.1": {mu: 0.07, beta: 1.9, r: 0.3, rho: 0.9},
    "4.2": {mu: 0.3, beta: 0.8, r: 0.55, rho: 0.9},
}
_vaccination = {p: 0.6, T: 2.5}
_start = {S: 0.5, I: 0.1, R: 0.4}


def _scenario(system: Model, table: str, duration: float) -> Scenario:
    printed = _tables[table] | _vaccination
    values = {parameter: printed[parameter] for parameter in system.parameters}
    origins = dict.fromkeys([*values, *_start], "thesis, chapter 4")
    origins |= dict.fromkeys(_tables[table], f"thesis, Table {table}")
    return Scenario(system, values, _start, duration, origins=from_the_book(origins))


scenarios = MappingProxyType(
    {
        "figure-4.1": _scenario(unvaccinated, table="4.1", duration=100),
        "figure-4.2": _scenario(unvaccinated, table="4.2", duration=100),
        "figure-4.3": _scenario(constant, table="4.1", duration=100),
        "figure-4.4": _scenario(constant, table="4.2", duration=100),
        "figure-4.5": _scenario(model, table="4.1", duration=80),
        "figure-4.6": _scenario(model, table="4.2", duration=80),
    }
)


def ledger() -> Ledger:
    """Return a fresh ledger of what the thesis printed."""
    return Ledger(Path(__file__).with_suffix(".toml"), model)
