"""The report's derivations: against hand calculations, and against the numbers at other values."""

import random
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import sympy as sp

import epinb as ep
from epinb.workbench.report import wording
from epinb.workbench.report.analysis import Analysis
from epinb.workbench.report.confirmation import confirmed
from epinb.workbench.report.derivation import bifurcation, elasticities, endemic, routes, stability
from epinb.workbench.report.derivation.derive import derive_in_steps
from epinb.workbench.report.derivation.results import Withheld
from epinb.workbench.report.in_python import InPython
from epinb.workbench.report.sheet import Sheet
from epinb.workbench.report.wording import r0 as words_for_r0
from epinb.workbench.report.wording import states as words_for_states
from tests.workbench.theses import THESES, Thesis, scenario_of

LARGE = {"covid", "fifteen"}
SINGLE = [x for x in THESES if x != "two strains"]


def marked(names):
    return [pytest.param(x, marks=[pytest.mark.slow] * (x in LARGE)) for x in names]


def derive(scenario):
    return [None, *derive_in_steps(scenario, None)][-1]


@cache
def derived(name):
    return derive(scenario_of(THESES[name]))


def words(derivation):
    sheet = Sheet(derivation.spare_letter, derivation.varying)
    steps = words_for_r0.derived(sheet, derivation), words_for_states.derived(sheet, derivation)
    return "\n\n".join(steps)


def value(formula, derivation, scenario, *more):
    """Evaluate a formula from what the derivation shows alone, as its reader would."""
    model, r0 = derivation.model, derivation.reproduction
    names = model.rates | model.free_state | dict.fromkeys(model.empty, sp.S.Zero)
    names |= {route.name: route.rate * route.time for route in r0.routes}
    names |= {r0.name: r0.by_routes or r0.factored}
    names |= {size: sp.S(1000) for _, size in model.sizes if size.is_Symbol}
    names |= {p: sp.Float(number, 30) for p, number in scenario.parameters.items()}
    for each in more:
        names |= each
    while formula.free_symbols:
        formula = sp.S(formula.xreplace({x: names[x] for x in formula.free_symbols}))
    return float(formula)


def elsewhere(name, seed):
    """Return the same model with other values. Shares stay below one."""
    scenario, numbers = scenario_of(THESES[name]), random.Random(seed)
    in_brackets = sp.Tuple(*derived(name).model.assumed).free_symbols
    values = {
        p: float(f"{old * numbers.uniform(0.4, 1 if p in in_brackets else 2):.2g}")
        for p, old in scenario.parameters.items()
    }
    return scenario.replace(values)


def test_seir_by_hand():
    text = words(derived("seir"))
    for expected in [
        r"| $E$ | $k_{1} = \mu + \sigma$ |",
        r"\frac{dE}{dt} &= \lambda S - k_{1} E",
        r"R_{0} &= \frac{\beta \sigma}{k_{1} k_{2}}",
        r"\left(z + \mu\right)^{2} \left(z^{2} + a_{1} z + a_{2}\right)",
        r"a_{2} &= k_{1} k_{2} \left(1 - R_{0}\right)",
        r"I^{*} &= \frac{\Lambda \left(R_{0} - 1\right)}{\beta - \delta}",
        "proves that the disease-free state is locally asymptotically stable",
        "proves that there is exactly one endemic state",
        "always forward",
    ]:
        assert expected in text


def test_other_compartments_are_mentioned_only_if_there_are_any():
    only_infected = ep.from_equations("I' = beta I (1 - I) - gamma I", infected=["I"])
    scenario = ep.Scenario(only_infected, {"beta": 2, "gamma": 1}, {"I": 0.1}, duration=5)
    text = ep.report(scenario).sections["Equilibria and stability"]._repr_markdown_()
    assert "proves that the disease-free state is locally asymptotically stable" in text
    assert "other compartments" not in text
    assert "The other compartments are stable" in words(derived("seir"))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("tuberculosis", r"R_{2} &= \beta \times \frac{p}{k_{2}}"),
        ("tuberculosis", "while it is in $I$, by way of a start in $E$"),
        ("cholera", "causes by what it adds to $B$"),
        ("dengue", r"R_{0} &= \sqrt{R_{1} R_{2}}"),
        ("dengue", r"\left(R_{0}^{2} - 1\right)"),
        ("hepatitis", r"$k_{4} - \mu \nu \omega \gt 0$"),
        ("two strains", r"\max\left(R_{1}, R_{2}\right)"),
        ("two strains", "several cycles"),
        ("no births", "$R = N - S - I$ needs no equation"),
        ("leaky vaccine", "only observed"),
        ("leaky vaccine", r"| $R_0 \lt 1$ | $+$ | $-$ | $+$ | 0 or 2 |"),
    ],
)
def test_the_words(name, expected):
    assert expected in words(derived(name))


@pytest.mark.parametrize("name", marked(THESES))
def test_r0_and_stability_at_other_values(name):
    derivation, scenario = derived(name), elsewhere(name, 1)
    r0, found = derivation.reproduction, derivation.stability
    for form in filter(None, [r0.by_routes, r0.factored, r0.in_parameters]):
        assert value(form, derivation, scenario) == pytest.approx(ep.r0(scenario))

    J = np.array(found.jacobian.applyfunc(lambda x: value(x, derivation, scenario)), dtype=float)
    for block in found.blocks:
        places = [found.compartments.index(x) for x in block.compartments]
        numbers = np.poly(J[np.ix_(places, places)])[1:]
        for each, number in zip(block.coefficients, numbers, strict=True):
            if each.formula is not None:
                assert value(each.formula, derivation, scenario) == pytest.approx(number)
    assert found.is_m_matrix and found.rest_is_stable
    assert (np.linalg.eigvals(J).real.max() < 0) == (ep.r0(scenario) < 1)


@pytest.mark.parametrize("name", marked(SINGLE))
def test_the_endemic_states_at_other_values(name):
    derivation, scenario = derived(name), elsewhere(name, 2)
    found, r0 = derivation.endemic, ep.r0(scenario)
    numbers = [value(x.formula, derivation, scenario, found.sums) for x in found.coefficients]
    for each, number in zip(found.coefficients, numbers, strict=True):
        assert (each.sign_above if r0 > 1 else each.sign_below) in (0, np.sign(number))

    table = ep.equilibria(scenario).drop(columns="stable")
    stars = {x.name.removesuffix("^*"): x for x in (found.unknown, *found.steps)}
    states = []
    for root in (root.real for root in np.roots(numbers) if root.real > 0 and not root.imag):
        names = found.sums, found.steps, {found.unknown: sp.Float(root)}
        states.append([value(stars[x], derivation, scenario, *names) for x in table])
        assert min(states[-1]) > 0 or not found.one_to_one
    endemic_rows = table[table[scenario.model.infected[0].name] > 0].to_numpy().tolist()
    ours = sorted(state for state in states if min(state) > 0)
    assert len(ours) == len(endemic_rows)
    np.testing.assert_allclose(ours, sorted(endemic_rows), rtol=1e-6)


@pytest.mark.parametrize("name", ["seir", "dengue", "cholera", "hiv", "two ages"])
def test_the_elasticities_at_other_values(name):
    derivation, scenario = derived(name), elsewhere(name, 3)
    numbers = ep.sensitivity(scenario)
    assert len(derivation.elasticities) >= len(numbers) - 1
    for p, (formula, _) in derivation.elasticities.items():
        assert value(formula, derivation, scenario) == pytest.approx(numbers[p.name], abs=1e-7)


@pytest.mark.parametrize("name", ["tuberculosis", "saturated treatment"])
@pytest.mark.parametrize("factor", [0.7, 1.4])
def test_endemic_states_exist_below_one_exactly_where_a_is_positive(name, factor):
    found = derived(name).bifurcation
    changes = {found.turning.parameter.name: round(factor * found.turning.value, 5)}
    changes["beta"] = float(f"{0.9999 * found.critical_value:.7g}")
    scenario = scenario_of(THESES[name], **changes)
    assert found.turning.above and 0.999 < ep.r0(scenario) < 1
    assert len(ep.equilibria(scenario)) == (3 if factor > 1 else 1)
    again = derive(scenario)
    assert (again.bifurcation.a.value > 0) == (factor > 1) and not again.bifurcation.is_proved
    assert len(again.endemic.states) == (2 if factor > 1 else 0)


def test_saturated_treatment_turns_backward_where_a_hand_calculation_says():
    # With S = Lambda / (mu + beta I), beta S - k - r / (1 + alpha I) must rise with I at I = 0.
    scenario = scenario_of(THESES["saturated treatment"])
    Lambda, mu, r = (scenario.parameters[x] for x in ("Lambda", "mu", "r"))
    leaving = mu + r + scenario.parameters["gamma"] + scenario.parameters["delta"]
    turning = derived("saturated treatment").bifurcation.turning
    assert turning.value == pytest.approx(leaving**2 / (r * Lambda))


@pytest.mark.parametrize(
    ("module", "function", "spoil", "part"),
    [
        (stability, "_with_routes", lambda minor: 2 * minor, "stability"),
        (endemic, "reduce_to_one", lambda x: replace(x, steps=doubled(x.steps)), "endemic"),
        (bifurcation, "_coefficients", lambda both: (-both[0], both[1]), "bifurcation"),
        (bifurcation, "_coefficients", lambda both: (both[0], 2 * both[1]), "bifurcation"),
    ],
)
@pytest.mark.parametrize("beta", [0.1, 2.3], ids=["below one", "above one"])
def test_a_wrong_formula_is_withheld(monkeypatch, module, function, spoil, part, beta):
    right = getattr(module, function)
    monkeypatch.setattr(module, function, lambda *arguments: spoil(right(*arguments)))
    derivation = derive(scenario_of(THESES["seir"], beta=beta))
    assert getattr(derivation, part) is Withheld.DISAGREES
    assert "could not be confirmed" in words(derivation)


def doubled(steps):
    return {x: 2 * step for x, step in steps.items()}


def test_a_wrong_r0_or_elasticity_is_withheld(monkeypatch):
    scenario = scenario_of(THESES["seir"])
    monkeypatch.setattr(elasticities, "_written", lambda *_: sp.S.One)
    assert [p.name for p in derive(scenario).elasticities] == ["beta"]
    monkeypatch.setattr(routes, "_largest_eigenvalue", lambda K: 2 * K[0])
    assert derive(scenario) is None


def test_what_the_numeric_route_contradicts_is_withheld():
    found = Analysis(scenario_of(THESES["seir"]), None, InPython()).findings
    derivation, r0, states = found.derivation, found.r0.value, found.long_run
    assert derivation == derived("seir")
    assert confirmed(derivation, 1.001 * r0, states, found.elasticities) is None

    free, _ = states.states
    other = replace(states, states=[replace(free, stable=True)])
    result = confirmed(derivation, r0, other, dict.fromkeys(found.elasticities, 1.0))
    assert result.stability is result.endemic is Withheld.DISAGREES
    assert [p.name for p in result.elasticities] == ["beta"]


def test_the_readers_names_are_never_taken():
    text = (
        "S' = a - lambda S I - k_1 S; I' = lambda S I - (k_1 + z + w) I; "
        "R_1' = z I - (k_1 + b) R_1; R_0' = w I + b R_1 - k_1 R_0"
    )
    scenario = scenario_of(Thesis(text, "I", {"a": 9}))
    derivation = derive(scenario)
    ours = [*derivation.model.rates, *derivation.model.forces, derivation.reproduction.name]
    ours += [derivation.stability.variable, derivation.bifurcation.a.name]
    ours += [*derivation.bifurcation.right, *(x.name for x in derivation.reproduction.routes)]
    assert {x.name for x in ours}.isdisjoint(x.name for x in scenario.model.symbols)
    assert derivation.reproduction.value == pytest.approx(ep.r0(scenario))


@pytest.mark.parametrize("changes", [{"rho": 0}, {"p": 0}, {"p": 1}, {"sigma": 0, "rho": 0}])
def test_values_that_switch_a_flow_off(changes):
    scenario = scenario_of(THESES["tuberculosis"], beta=3, **changes)
    text = "".join(
        wording.sections(
            scenario.model, Analysis(scenario, None, InPython()).findings, periodic=False
        ).values()
    )
    assert "there is one endemic state" in text and not re.search("Not (done|shown)", text)


def test_an_elasticity_is_as_short_as_the_written_out_r0_allows():
    model = ep.from_equations(
        """S' = (1 - p) L - beta S I/N - mu S + omega R
        I' = beta S I/N - (mu + d + gamma) I
        R' = p L + gamma I - (mu + omega) R
        N = S + I + R""",
        ["I"],
    )
    values = {"p": 0.6, "L": 12, "beta": 0.75, "mu": 0.01, "omega": 0.02, "d": 0.003, "gamma": 0.1}
    found = derive(ep.Scenario(model, values, {"S": 1000, "I": 1, "R": 0}, 10)).elasticities
    births, p, mu, omega = sp.symbols("L p mu omega", positive=True)
    assert found[births][0] == 0
    assert sp.cancel(found[p][0] + mu * p / (mu + omega - mu * p)) == 0
