"""In a random run, a counter goes up with the events that it counts."""

import pytest
import sympy as sp

import epinb as ep
from epinb import Flow, Infection
from epinb.algebra.events import events
from tests.textbook import A, E, I, R, S, beta, gamma, mu, p, q, scenario, sigma

C = sp.Symbol("C")
FLOWS = [
    Infection(S, E, beta * S * (I + A) / 1000),
    Flow(E, I, p * sigma * E),
    Flow(E, A, (1 - p) * sigma * E),
    Flow(I, R, gamma * I),
    Flow(A, R, gamma * A),
    Flow(R, None, (mu + q) * R),
]
VALUES = {"beta": 0.6, "sigma": 0.5, "p": 0.4, "gamma": 0.2, "mu": 0.01, "q": 0.3}


def counting(**rates):
    counters = list(map(sp.Symbol, rates))
    flows = [Flow(None, counter, rates[counter.name]) for counter in counters]
    model = ep.Model([S, E, I, A, R, *counters], [E, I, A], flows + FLOWS)
    return scenario(model, 60, S=990, I=10, **VALUES)


@pytest.mark.slow
def test_counts_agree_with_the_people_in_every_run():
    case = counting(
        infected=beta * S * I / 1000 + beta * S * A / 1000,
        reported=q * sigma * E,
        missed=(1 - q) * sigma * E,
        twice=2 * gamma * (I + A),
        first=mu * R,
        second=q * R,
    )
    runs = ep.sample(case, 200, seed=1)
    onsets, gone = 990 - runs["S"] - runs["E"], 1000 - sum(runs[x] for x in "SEIAR")
    assert (runs["infected"] == 990 - runs["S"]).all()
    assert (runs["reported"] + runs["missed"] == onsets).all()
    assert (runs["twice"] == 2 * (runs["R"] + gone)).all()
    assert (runs["first"] + runs["second"] == gone).all()
    share = runs["reported"][:, -1].sum() / onsets[:, -1].sum()
    assert float(share) == pytest.approx(0.3, abs=0.005)


@pytest.mark.parametrize("rate", [sigma * E, p * sigma * E, mu * sigma * E, 2.5 * gamma * I, q * R])
def test_the_events_have_the_equations_of_the_model(rate):
    case = counting(C=rate)
    moves = events(case)
    assert all(event.target != C for event in moves)
    for x, side in case.model.equations.items():
        changes = [(e.target == x) - (e.source == x) + e.counted.count(x) for e in moves]
        total = sum(change * event.rate for change, event in zip(changes, moves, strict=True))
        assert sp.expand(total - side) == 0


def test_a_counter_that_copies_no_flow_says_so():
    with pytest.warns(RuntimeWarning, match="events of its own"):
        events(counting(C=I))  # days of illness


@pytest.mark.parametrize("cases", [p * sigma * E, q * sigma * E])
def test_the_reported_cases_are_among_the_cases(cases):
    noted = {event.counted for event in events(counting(Y=cases, Z=mu * cases))}
    assert {"".join(map(str, names)) for names in noted} == {"", "Y", "YZ"}


@pytest.mark.parametrize("has_counter", [False, True])
def test_a_long_product_of_sums_is_not_multiplied_out(has_counter):
    factors = sp.symbols("k:30")  # They would make a billion terms.
    rate = sp.Mul(*(1 + factor for factor in factors)) * I
    flows = [Flow(I, R, rate), *[Flow(None, C, rate)] * has_counter]
    model = ep.Model([I, R, *[C] * has_counter], [I], flows)
    case = scenario(model, 1, I=5, **dict.fromkeys(map(str, factors), 0.01))
    (event,) = events(case)
    assert (event.rate, event.counted) == (rate, (C,) * has_counter)
