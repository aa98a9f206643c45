"""Asyabah, Waluya and Kharis (2018): pertussis, VSIR. UNNES J. Math. 7(1), 96-107."""

from pathlib import Path
from types import MappingProxyType

import sympy as sp

from epinb import Flow, Infection, Ledger, Model, Scenario
from epinb.rewording import from_the_book

V, S, I, R = sp.symbols("V S I R", nonnegative=True)
alpha, b, beta, gamma, mu, p = sp.symbols("alpha b beta gamma mu p", positive=True)

_meanings = {
    V: "vaccinated",
    S: "susceptible",
    I: "infectious",
    R: "recovered",
    alpha: "waning of natural immunity",
    b: "relative waning of the vaccine",
    beta: "infection rate",
    gamma: "recovery",
    mu: "birth and death",
    p: "coverage at birth",
}
_units = {
    **dict.fromkeys([alpha, beta, gamma, mu], "1/time"),
    b: "ratio",
    **dict.fromkeys([p, V, S, I, R], "share"),
}
_meanings, _units = from_the_book(_meanings), from_the_book(_units)

model = Model(
    compartments=[V, S, I, R],
    infected=[I],
    flows=[
        Flow(None, V, p * mu, "vaccinated births"),
        Flow(None, S, (1 - p) * mu, "other births"),
        Flow(V, S, b * alpha * V, "the vaccine wanes"),
        Infection(S, I, beta * S * I),
        Flow(I, R, gamma * I, "recovery"),
        Flow(R, S, alpha * R, "natural immunity wanes"),
        *(Flow(x, None, mu * x, "death") for x in (V, S, I, R)),
    ],
    meanings=_meanings,
    units=_units,
)

S1, S2, I1, I2 = sp.symbols("S_1 S_2 I_1 I_2", nonnegative=True)
g, q = sp.symbols("g q", positive=True)
_force = beta * (I1 + I2)  # Our reading: our copy does not define the force of infection.

# System (2), which the paper quotes and then simplifies, in the letters of system (5).
detailed = Model(
    compartments=[S1, S2, I1, I2, R, V],
    infected=[I1, I2],
    flows=[
        Flow(None, V, p * mu, "vaccinated births"),
        Flow(None, S1, (1 - p) * mu, "other births"),
        Flow(V, S2, b * alpha * V, "the vaccine wanes"),
        Infection(S1, I1, _force * S1),
        Infection(S2, I2, g * _force * S2),
        Flow(I1, R, gamma * I1, "recovery from a first infection"),
        Flow(I2, R, q * gamma * I2, "recovery from a later one"),
        Flow(R, S2, alpha * R, "natural immunity wanes"),
        *(Flow(x, None, mu * x, "death") for x in (S1, S2, I1, I2, R, V)),
    ],
)

_printed = {mu: 0.06, alpha: 0.1, beta: 0.16, gamma: 0.04, p: 0.04, b: 0.33}
# Our copy gives no start. From equal quarters, V falls and I dips, as the text describes.
_start = dict.fromkeys([V, S, I, R], 0.25)
_origins = dict.fromkeys(_printed, "paper, Table 3") | dict.fromkeys(_start, "ours")
_stated = Scenario(model, _printed, _start, duration=400, origins=from_the_book(_origins))
# The endemic levels of Figure 5 are low, so its dip needs a start with fewer cases.
_few_cases = _stated.replace({I: 0.05, R: 0.45})
# In Figure 6, S falls before it rises. That needs more susceptibles, and none waning from R.
_none_recovered = _stated.replace({S: 0.5, R: 0})

# A figure's scenario is its first case. An "-inferred" one has the infection rate that
# reproduces the table beside that figure, which is not the rate that Table 3 states.
scenarios = MappingProxyType(
    {
        "table-3": _stated,
        "table-3-extinct": _stated.replace({beta: 0.05}),
        "figure-4": _stated.replace({b: 0}),
        "figure-4-inferred": _stated.replace({b: 0, beta: 0.157}),
        "figure-5": _few_cases,
        "figure-5-inferred": _few_cases.replace({beta: 0.1321}),
        "figure-6": _stated.replace({p: 0.52}),
        "figure-6-inferred": _stated.replace({p: 0.52, beta: 0.1321}),
        "figure-6-dip": _none_recovered.replace({p: 0.52, beta: 0.1321}),
    }
)


def ledger() -> Ledger:
    """Return a fresh ledger of what the paper printed."""
    return Ledger(Path(__file__).with_suffix(".toml"), model)
