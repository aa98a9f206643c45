"""Typed equations, against models declared by hand and reproduction numbers derived by hand."""

import pickle
import re
from pathlib import Path

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import epinb as ep
from epinb.papers import ahaya, asyabah, mutmainnah, suandi

SIR = "S' = mu - beta S I - mu S; I' = beta S I - (gamma + mu) I; R' = gamma I - mu R"


def typed(text, infected=("I",), **options):
    return ep.from_equations(text.replace("; ", "\n"), infected, **options)


def same(formula, text):
    """Compare by name with a formula that SymPy's own parser reads."""
    names = {name: sp.Symbol(name) for name in re.findall(r"[A-Za-z]\w*", str(text))}
    plain = formula.xreplace({s: sp.Symbol(s.name) for s in formula.free_symbols})
    return sp.cancel(plain - sp.sympify(str(text), names)) == 0


def arrows(model):
    """Return {"S>I!": rate}, with "!" for a new infection and nothing for the outside."""
    found = {}
    for f in model.flows:
        key = f"{f.source or ''}>{f.target or ''}" + "!" * isinstance(f, ep.Infection)
        found[key] = found.get(key, 0) + f.rate
    return found


def assert_arrows(model, expected):
    found = arrows(model)
    assert sorted(found) == sorted(expected)
    assert all(same(found[key], rate) for key, rate in expected.items()), found


PAPERS = {
    suandi: (
        "S' = Λ − (1−v) β S I/N − (v+μ) S; E' = (1−v) β S I/N − (γ+μ) E; I' = γ E − (η+μ) I; "
        "R' = η I + v S − μ R; N = Λ/μ",
        "beta*mu*gamma*(1-v)/((mu+v)*(mu+eta)*(mu+gamma))",
    ),
    mutmainnah: (
        "S' = (1−θ) Π − α S I/N − μ S; I' = α S I/N − (μ+μ_t+β) I; V' = θ Π + β I − μ V; N = S+I+V",
        "alpha*(1-theta)/(mu+mu_t+beta)",
    ),
    ahaya: (
        "S' = Λ − α (1−θ) S I − (η+θ) S; V' = θ S − η V; E' = α (1−θ) S I − (β+η+ξ) E; "
        "I' = β E − (ζ+η+δ) I; R' = δ I + ξ E − η R",
        "alpha*Lambda*beta*(1-theta)/((eta+theta)*(beta+eta+xi)*(zeta+eta+delta))",
    ),
    asyabah: (
        "V' = p μ − b α V − μ V; S' = b α V + (1−p) μ + α R − μ S − β S I; "
        "I' = β S I − (μ+γ) I; R' = γ I − (α+μ) R",
        "beta*(1 - p*mu/(b*alpha+mu))/(mu+gamma)",
    ),
}


@pytest.mark.parametrize("paper", PAPERS, ids=lambda paper: paper.__name__)
def test_the_papers(paper):
    text, r0 = PAPERS[paper]
    assert same(ep.r0(typed(text, paper.model.infected)), r0)
    summed = text.replace("N = Λ/μ", "N = S+E+I+R")  # as the book declares it
    assert_arrows(typed(summed, paper.model.infected), arrows(paper.model))


@pytest.mark.slow
def test_the_thesis_with_its_three_systems():
    text = (
        "S' = μ(S+R) − β S I − μ S + μ ρ I{}; I' = β S I − (μ ρ+r) I; R' = r I − μ R{}; S+I+R = 1"
    )
    assert same(ep.r0(typed(text.format("", ""))), "beta/(mu*rho+r)")
    assert same(ep.r0(typed(text.format(" − μ p S", " + μ p S"))), "beta/((1+p)*(mu*rho+r))")
    pulsed = typed(text.format("", ""), pulses=[("S", "R", "p", "T")])
    values = {"μ": 0.07, "β": 1.9, "r": 0.3, "ρ": 0.9, "p": 0.6, "T": 2.5}
    scenario = ep.Scenario(pulsed, values, {"S": 0.5, "I": 0.1, "R": 0.4}, 10)
    assert ep.r0(scenario) == pytest.approx(0.896641, abs=1e-6)


@pytest.mark.parametrize(
    "text",
    [
        "dS/dt = mu - beta*S*I - mu*S; dI/dt = beta*S*I - gamma*I - mu*I; dR/dt = gamma*I - mu*R",
        "S′ = μ − β·S·I − µ×S,; I’ = beta S I – (γ + 𝜇)I,; R´ = γ I − mu R.",
        "\ufeff# SIR = fun\r\n\r\nS' = μ\u00a0- λ S - μ S # a, b\r\nI' = λ S - k I\r\n"
        "R' = γ I - μ R\r\nλ = β I\r\nk = γ + μ\r\n",
        "lambda(t) = β I(t); d S(t) / dt = μ(1 - S(t)) - λ(t)S(t); "
        "I'(t) = I(t)(β S(t) - γ - μ); Rʹ(t) = γ I(t) - μ R(t); N = S + I + R",
        "S' = μ - (β I + μ) S; I' = -(γ + μ - β S) I; R' = -μ R + γ I",
    ],
)
def test_ways_to_type_one_model(text):
    expected = {">S": "mu", "S>I!": "beta*S*I", "I>R": "gamma*I"}
    assert_arrows(typed(text), expected | {f"{x}>": f"mu*{x}" for x in "SIR"})


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("mu(S+R)", "mu*(S+R)"),
        ("β₁I", "beta_1*I"),
        ("β_{h} I²", "beta_h*I**2"),
        ("beta1(1-p) I", "beta1*(1-p)*I"),
        ("mu_S gamma_I beta_hv μ_α", "mu_S*gamma_I*beta_hv*mu_alpha"),
        ("birth recovery_rate eps", "birth*recovery_rate*eps"),
        ("S0 R0 Nh", "S0*R0*Nh"),
        ("E N pi zeta theta Lambda", "E*N*pi*zeta*theta*Lambda"),
        ("2I/1e-3", "2000*I"),
        ("0.25S(t)I (t)^2", "S*I**2/4"),
        ("βSI + betaSI + bSI + SI", "(2*beta + b + 1)*S*I"),
        ("muS + gammaI + mu_hS", "mu*S + gamma*I + mu_h*S"),
        ("β_1SI + β_1γ + k_1k_2", "beta_1*S*I + beta_1*gamma + k_1*k_2"),
        ("bη I", "b*eta*I"),  # spelt out, this would be "beta"
        ("I²(t)", "I**2"),
        ("0,5 I    (2)", "I/2"),
        ("a; - b I", "a - b*I"),
        ("f(I); f(I) = 1/(1 + I)", "1/(1 + I)"),
    ],
)
def test_names_that_have_one_reading(term, expected):
    model = typed(f"S' = -b S I; I' = b S I - r I; R' = r I; D' = {term}")
    assert same(model.equations["D"], expected)


AMBIGUOUS_TERMS = [
    ("br I", "b r"),
    ("μt I", "mu_t"),
    ("recoveryI", "one symbol or several"),
    ("I2", r"I\^2"),
    ("lambda(t) S", "a function"),
    ("f(I) S", "a function"),
    ("I(t - tau)", "a delay"),
    ("I^2(t - 1)", r"I\(t\)\^2"),
    ("0.25f(I)", "a function"),
    ("a x I", "for times"),
    ("a S I/N S", "above or below"),
    ("a \u0399", "cannot read"),  # a Greek capital iota
    ("a_1 + a1", "look the same"),
    ("a I'", "did not expect"),
    ("__import__('os')", "function|cannot read"),
    ("<b>a</b>", "did not expect"),
]


@pytest.mark.parametrize(("term", "advice"), AMBIGUOUS_TERMS)
def test_two_readings_are_refused_with_the_line(term, advice):
    with pytest.raises(ep.ModelError, match=f"^line 3, .*({advice})"):
        typed(f"S' = -b S I; # note; I' = b S I - r I + {term}; R' = r I")


REFUSED_TEXTS = [
    ("", "no equation"),
    ("I' = a; a = b; b = c + a; c = 1", "line [23].*circle"),
    ("I' = a; a = a + 1", "circle"),
    ("I' = a; dI/dt = b", "line 2.*already"),
    ("I' = a; I = 2", "already"),
    ("I' = a; t = 2", "already"),
    ("I'' = a", "start with"),
    ("dI/dx = a", "start with"),
    ("I' = a S; dS = b", "start with"),
    ("S' = a N - b S I; I' = b S I - g I; N' = a N - g I", r"line 3.*N = S \+ I"),
    ("E' = -E; I' = 5E-2I", "5E-2"),
    ("I' = pi - cos(2 pi t) I", "another name"),
    ("I' = -I; S' = 1; S + I = N", "N = S"),
    ("I' = -I; S' = I; R' = 0; S + I = 1", "all compartments"),
    ("S' = -S", "no compartment 'I'"),
    ("I' = " + "a + " * 9000 + "a", "at most"),
    ("I' = " + " ".join(f"(a{k} + b)" for k in range(40)), "200 terms"),
    ("I' = " + "1." * 5000, "characters at most"),
    ("I' = 1; " + "a  +" * 400 + "! = 1", "start with"),
    ("I' = I^1000000", "power"),
    ("I' = a40; a0 = 9; " + "; ".join(f"a{k + 1} = a{k}*a{k}" for k in range(40)), "too large"),
    ("I' = a40; a0 = I; " + "; ".join(f"a{k + 1} = a{k}/(1+a{k})" for k in range(40)), "large"),
]


@pytest.mark.parametrize(("text", "advice"), REFUSED_TEXTS, ids=lambda text: text[:30])
def test_bad_and_oversized_text(text, advice):
    with pytest.raises(ep.ModelError, match=advice):
        typed(text)


@pytest.mark.parametrize(
    "options",
    [
        {"infected": "I"},
        {"apart": "R"},
        {"infections": ["S -> I"]},
        {"infections": [("R", "I")]},
        {"infections": [("I", "R")]},
        {"pulses": [("S", "R", 0.5)]},
        {"pulses": [("S", "R", 2, 1)]},
    ],
)
def test_bad_arguments(options):
    with pytest.raises(ep.ModelError):
        typed(SIR, **options)


def nested(step, start, times):
    """Return the equation I' = -z, where z is `step` applied to `start` again and again."""
    steps = (f"z{k + 1} = " + step.format(f"z{k}") for k in range(times))
    return f"I' = -z{times}; z0 = {start}; " + "; ".join(steps)


@pytest.mark.parametrize(
    "text",
    [
        nested("{0}/(1 + {0})", "I", 9),
        nested("1/(g + {0})", "g", 25),
        nested("(1 + {0})^20", "I", 3),
        nested("cos(1 - {0})", "3", 25),
        nested("sqrt(2*(1 + {0}))", "3", 25),
        "I' = -1/(1 + 1/(1 + sqrt(2) I - 3 I^2 + sqrt(3) I^3 + I^4 - I^5))",
        "I' = -1/(1 + 1/(1 - (1e300 I - 7)^20 + (I^2 - 1e200)^20 (I - 3)^20))",
        "I' = -" + "*".join(f"sqrt(1e39 + {k})" for k in range(1, 99)),
    ],
    ids=[
        "fractions",
        "continued",
        "powers",
        "waves",
        "roots",
        "irrational",
        "long numbers",
        "factoring",
    ],
)
def test_a_short_text_that_sympy_would_labour_over_is_refused(text):
    with pytest.raises(ep.ModelError, match="too large"):
        typed(text)


@pytest.mark.parametrize(
    "text",
    [
        "S' = 9^(9^(S + I)); I' = 0; S + I = 99",
        "S' = 2^S; I' = 0; S + I = 1e30",
        "S' = 1; I' = 0; N' = 9^(9^(N - S - I + 19))",
        "S' = -S*9^(9^(9 + I)); I' = S*9^(9^(9 + I))",
        "I' = -I cos(9^(9^(9^pi)))",
        nested("cos(2 - {0})", "S + I", 25) + "; S' = 0; S + I = 1",
    ],
    ids=["total", "large total", "N", "no cases", "pi", "waves"],
)
def test_so_is_one_that_turns_into_such_a_constant(text):
    with pytest.raises(ep.ModelError, match="too large|a power may be"):
        typed(text)


def test_steep_and_nested_rates_are_still_read():
    assert len(typed("I' = -I^20/(0.123456^20 + I^20) - I/(1 + sqrt(2) I^4)").flows) == 2
    assert len(typed(nested("{0}/(1 + {0})", "I", 5)).flows) == 1


@pytest.mark.slow
def test_sixteen_age_groups_that_all_meet_are_read():
    ages = range(16)
    lines = [f"S_{a}' = -L S_{a}; I_{a}' = L S_{a} - g I_{a}" for a in ages]
    lines.append("L = (" + " + ".join(f"b_{a} I_{a}" for a in ages) + ")/N")
    lines.append("N = " + " + ".join(f"S_{a} + I_{a}" for a in ages))
    model = typed("; ".join(lines), [f"I_{a}" for a in ages])
    assert sum(isinstance(flow, ep.Infection) for flow in model.flows) == 16


def test_a_population_with_its_own_equation_is_told_from_a_sum_without_multiplying_out():
    saturating = " + ".join(f"I/(k_{k} + I + S)" for k in range(30))
    assert len(typed(f"I' = -({saturating}); S' = b; N' = c").compartments) == 3


def test_text_is_not_executed(tmp_path):
    with pytest.raises(ep.ModelError):
        typed(f"I' = open(r'{tmp_path / 'made'}', 'w')")
    assert not list(tmp_path.iterdir())


def test_a_name_can_be_declared():
    model = typed("I' = -(μ + μt) I - beta_SI x I", parameters=["μt", "beta_SI", "x"])
    assert [p.name for p in model.parameters] == ["beta_SI", "mu", "mut", "x"]


def test_either_spelling_is_a_key():
    model = typed("I' = -(β₁ + gamma + δ) I")
    scenario = ep.Scenario(model, {"beta_1": 1, "γ": 2, "δ": 3}, {"I": 1}, 1)
    assert list(scenario.replace({"β₁": 5}).parameters.values()) == [5, 3, 2]
    with pytest.raises(ep.ModelError, match="twice"):
        scenario.replace({"δ": 1, "delta": 2})


def test_pi_is_a_number_in_a_wave():
    (flow,) = typed("I' = -a (1 + cos(w t)) I; w = 2 π").flows
    assert same(flow.rate.subs(ep.t, 1), "2*a*I")


@pytest.mark.parametrize("fast", ["(1 - p) β S I", "β S I - p β S I", "-(p - 1) β S I"])
def test_a_term_that_splits(fast):
    model = typed(f"S' = -β S I; E' = p β S I - k E; I' = {fast} + k E - γ I", ["E", "I"])
    rates = {"S>E!": "p*beta*S*I", "S>I!": "(1-p)*beta*S*I", "E>I": "k*E", "I>": "gamma*I"}
    assert_arrows(model, rates)
    assert "(1 - p)" in str(arrows(model)["S>I!"])


def test_terms_that_merge():
    model = typed("S' = -λ S; V' = -σ λ V; I' = λ (S + σ V) - γ I; λ = β I/N; N = S + V + I")
    force = "beta*I/(S+V+I)"
    assert_arrows(model, {"S>I!": f"{force}*S", "V>I!": f"sigma*{force}*V", "I>": "gamma*I"})


def test_numbers_as_rates():
    model = typed("S' = -0.5 S I; I' = 0.5 S I - 0.11 I; R' = 0.1 I")
    assert_arrows(model, {"S>I!": "S*I/2", "I>R": "I/10", "I>": "I/100"})


def test_births_are_not_moves():
    model = typed(SIR.replace("= mu -", "= mu N -") + "; N = S + I + R")
    assert sorted(arrows(model)) == [">S", "I>", "I>R", "R>", "S>", "S>I!"]


def test_without_an_equation_for_the_susceptible():
    assert same(ep.r0(typed("I' = β (N - I) I/N - γ I")), "beta/gamma")


def test_the_total_in_place_of_a_compartment():
    model = typed("I' = b (N - I) I/N - (m + a) I; N' = A - m N - a I")
    assert same(ep.r0(model), "b/(m + a)")


def test_vector_borne():
    model = typed(
        "Sh' = m - a Sh Iv - m Sh; Ih' = a Sh Iv - g Ih; Sv' = n - b Sv Ih - n Sv; "
        "Iv' = b Sv Ih - n Iv",
        ["Ih", "Iv"],
    )
    assert same(ep.r0(model) ** 2, "a*b/(g*n)")


def test_reinfection_of_the_latent_is_not_new():
    model = typed("S' = m - b S I - m S; E' = b S I - q E I - k E; I' = q E I + k E - g I", [*"EI"])
    assert "E>I" in arrows(model) and same(ep.r0(model), "b/g")


def test_relapse_is_not_new():
    text = "S' = m - b S I - m S; I' = b S I - (g + m) I + d R; R' = g I - (d + m) R"
    assert same(ep.r0(typed(text, ["I", "R"])), "b/(g + m - g*d/(d + m))")
    with pytest.raises(ep.ModelError, match="'R' is latent or relapses"):
        typed(text)


@pytest.mark.parametrize("births", ["m - p m I", "m (1 - p I)"])
def test_infected_births_are_moves_and_the_note_says_how_to_count_them(births):
    text = f"S' = {births} - b S I - m S; I' = b S I + p m I - (g + m) I"
    model, both = typed(text), [("S", "I"), (None, "I")]
    assert same(ep.r0(model), "b/(g + m - p*m)")
    assert "Infected births are counted as moves" in model._repr_markdown_()
    assert f"add infections={both}" in model.notes[0]
    assert same(ep.r0(typed(text, infections=both)), "(b + p*m)/(g + m)")


ends = st.sampled_from([None, *sp.symbols("S E I R")])
routes = st.tuples(ends, ends, st.booleans()).filter(lambda route: route[0] != route[1])


@given(st.lists(routes, min_size=1, max_size=8), st.sampled_from([sp.expand, sp.factor_terms]))
def test_print_then_parse(drawn, form):
    x, flows = sp.symbols("S E I R"), []
    for k, (source, target, shared) in enumerate(drawn):
        share = 1 - sp.Symbol(f"p_{k}") if shared else 1
        flows.append(ep.Flow(source, target, sp.Symbol(f"k_{k}") * share * (source or 1)))
    model = ep.Model(x, [], flows)
    again = typed("; ".join(f"{y}' = {form(side)}" for y, side in model.equations.items()), [])
    assert all(same(again.equations[y], model.equations[y]) for y in x)
    if form is not sp.expand:
        assert_arrows(again, arrows(model))


def test_the_model_shows_what_was_understood():
    model = typed(SIR, meanings={"β": "transmission"}, time_unit="day")
    shown = model._repr_markdown_()
    assert r"| $S$ | $I$ | $\beta S I$ | new infection |" in shown
    assert "Parameters: beta, gamma, mu." in shown
    assert pickle.loads(pickle.dumps(model)) == model and model.time_unit == "day"


@pytest.mark.slow
def test_the_example_in_the_docs():
    page = (Path(__file__).parents[2] / "docs/typed-equations.md").read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", page, re.S)[1], names)
    assert ep.r0(names["scenario"]) == pytest.approx(0.5 * 0.2 / (0.21 * 0.11))


def test_a_typed_product_of_two_words_stays_a_product():
    model = ep.from_equations("beta = peluang kontak\nS' = -beta S I\nI' = beta S I - g I", ["I"])
    assert {parameter.name for parameter in model.parameters} == {"peluang", "kontak", "g"}
