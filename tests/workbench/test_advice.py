"""Every hint of the reader and of the report, followed to an answer that was derived by hand."""

import ast
import re
from itertools import combinations

import pytest
import sympy as sp

import epinb as ep
from epinb.workbench.report.findings import SlipKind
from epinb.workbench.report.slips import likely_slips, slips_of_form
from epinb.workbench.report.wording import slips as wording
from tests.workbench.library import CASES, a, b, c, d, g, k, m, p, s, typed, u, v, with_values
from tests.workbench.test_equations import same
from tests.workbench.theses import THESES

SIR = "S' = m - b S I - m S; I' = b S I - (g + m) I; R' = g I - m R"
R0 = b / (g + m)


def refusal(text, infected=("I",), **options):
    with pytest.raises(ep.ModelError) as error:
        typed(text, infected, **options)
    return str(error.value)


def offered(message):
    """Return each keyword that a message offers, as a call's options."""
    found = re.findall(r"(\w+)=(\[.*?\])", message)
    return [{keyword: ast.literal_eval(value)} for keyword, value in found]


def answered(text, infected, **options):
    """Return the model of a reader who takes the first keyword that each message offers."""
    options["infected"] = infected
    for _ in range(3):
        try:
            return typed(text, **options)
        except ep.ModelError as error:
            options |= offered(str(error))[0]
    pytest.fail(f"the advice goes round in a circle: {options}")


def r0_of(text, infected=("I",), **options):
    return ep.r0(with_values(typed(text, infected, **options)))


def slips_of(model, **values):
    return wording.slips(likely_slips(with_values(model, **values)), model)


# A class that is left out of `infected`

PARTIAL_LISTS = [
    (name, list(some))
    for name, case in CASES.items()
    for count in range(1, len(case.infected))
    for some in combinations(case.infected, count)
]


@pytest.mark.parametrize(("name", "some"), PARTIAL_LISTS, ids=str)
def test_a_class_that_is_left_out_is_named(name, some):
    text, infected, r0 = CASES[name]
    (advice,) = offered(refusal(text, some))
    assert sorted(advice["infected"]) == sorted(infected)
    assert ep.r0(with_values(answered(text, some))) == pytest.approx(r0)


@pytest.mark.parametrize(("name", "some"), PARTIAL_LISTS, ids=str)
def test_listing_the_infections_does_not_hide_it(name, some):
    text, infected, _ = CASES[name]
    flows = answered(text, infected).flows
    entering = [f for f in flows if str(f.target) in some and str(f.source) not in some]
    model = typed(text, some, infections=[(f.source, f.target) for f in entering])
    missing = set(infected) - set(some)
    slips = likely_slips(with_values(model))
    assert {str(x.symbol) for x in slips if x.kind == SlipKind.CLASS_LEFT_OUT} == missing
    with pytest.raises(ep.ModelError, match="|".join(f"'{x}'" for x in missing)):
        ep.r0(with_values(model))


def test_a_stage_behind_which_nothing_is_infectious_may_be_left_out():
    text = SIR.replace("R' = g I", "H' = g I - (k + m) H; R' = k H")
    assert r0_of(text) == pytest.approx(R0) and slips_of(typed(text)) == "None found."


def test_infected_immigrants_are_no_sign_of_a_carrier():
    text = "S' = (1 - q) m N - b S I - m S; I' = q m N + b S I - k I; R' = g I; N = S + I + R"
    assert typed(text).infected == (sp.Symbol("I", nonnegative=True),)


def test_infection_from_outside_does_not_put_the_susceptible_among_the_infected():
    text = "S' = g I - b S I - a S; I' = b S I + a S - g I"
    assert offered(refusal(text)) == [{"infections": [("S", "I")]}]
    model = answered(text, ["I"])
    assert "add it to" not in slips_of(model)
    assert ep.r0(with_values(model, a=0)) == pytest.approx(b / g)
    with pytest.raises(ep.ModelError):
        ep.r0(with_values(model))


def test_a_healthy_class_among_the_infected():
    text, _, r0 = CASES["vaccine"]
    assert "If 'V' does not carry the infection, take it out" in refusal(text, ["I", "V"])
    assert r0_of(text, ["I"]) == pytest.approx(r0)


@pytest.mark.parametrize(
    ("lines", "stages", "r0"),
    [
        ("J' = c S J - k J", ["J"], c / k),
        ("L' = c S J - (s + m) L; J' = s L - k J", ["L", "J"], c * s / ((s + m) * k)),
    ],
)
def test_a_strain_that_is_left_out(lines, stages, r0):
    text = f"S' = m - S I - c S J - m S; I' = S I - g I; {lines}"
    named = re.findall(r"\$(\w)\$ spreads by", slips_of(typed(text)))
    assert named == stages and r0_of(text, ["I", *named]) == pytest.approx(r0)


def test_an_infection_that_is_not_listed():
    text, _, r0 = CASES["vaccine"]
    assert "infects people in $V$" in slips_of(typed(text, infections=[("S", "I")]))
    assert r0_of(text, infections=[("S", "I"), ("V", "I")]) == pytest.approx(r0)


# Signs


def with_one_sign_wrong(text):
    """Yield the text with each of its terms turned round, one at a time."""
    for term in re.finditer(r"(?<=[=\w)]) ([-+] )?(?=[^=]*(;|$))", text):
        before, after = text[: term.start()], text[term.end() :]
        line = before.rpartition("; ")[2]
        starts_a_term = term[1] or before.endswith("=")
        if starts_a_term and "' =" in line and line.count("(") == line.count(")"):
            minus = term[1] == "- " or after.startswith("-")
            yield f"{before} {'+' if minus else '-'} {after.removeprefix('-')}"


@pytest.mark.parametrize("name", CASES)
def test_every_wrong_sign_is_found(name):
    text, infected, r0 = CASES[name]
    assert not re.search("sign|minus", slips_of(answered(text, infected)))
    assert ep.r0(with_values(answered(text, infected))) == pytest.approx(r0)

    missed, wrong_texts = [], list(with_one_sign_wrong(text))
    for wrong in wrong_texts:
        try:
            said = slips_of(typed(wrong, infected))
        except ep.ModelError as error:
            said = str(error)
            if name in ("water", "virus") and not re.search("sign|minus", said):
                said = slips_of(answered(wrong, infected))  # Shedding is asked about first.
        if not re.search("sign|minus", said) or "apart=" in said:
            missed.append((wrong, said))
    assert len(wrong_texts) >= 4 and missed == []


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("- b S I", "+ b S I", "its minus is missing in the equation for $S$"),
        ("= b S I", "= -b S I", "has a minus sign for both $S$ and $I$"),
        ("- m R", "+ m R", "$R$ gains $m R$, and has no deaths"),
        ("- m S", "+ m S", "$S$ gains $m S$, and has no deaths"),
        ("- b S I - m S; I' = b", "+ b S I - m S; I' = -b", "both its signs are wrong"),
        ("= b S I", "= 0", "No flow is a new infection"),
        ("- m S", "- a", "Is a factor missing"),
        ("R' = g I", "R' = a I", "$R$ gains $a I$, which is not paired"),
        ("g I - m R", "g I - m R; P' = v S", "$P$ gains $v S$, which is not paired"),
        ("g I - m R", "b S I", "$R$ gains $b S I$, which is not paired"),
        ("= b S I", "= b S I/N", r"$S$ loses $b S I$, but $I$ gains $\frac{b S I}{N}$"),
        ("= b S I", "= a S I", "$S$ loses $b S I$, but $I$ gains $a S I$"),
        ("- b S I", "- b S", "$S$ loses $b S$, but $I$ gains $b S I$"),
        ("- b S I", "- (1 - p) b S I", r"$S$ loses $b \left(1 - p\right) S I$, but $I$ gains"),
        ("= b S I", "= (1 - p) b S I", "$S$ loses $b p S I$, which looks like an infection"),
        ("= b S I", "= b S I + a R I", "$I$ gains $a I R$, but $R$ does not lose it"),
        ("R' = g I", "R' = g R", "$I$ loses $g I$, but $R$ gains $g R$"),
        ("g I - m R", "g I", "People die in every compartment but $R$"),
    ],
)
def test_a_slip_points_at_the_term_to_mend(right, wrong, words):
    assert words in slips_of(typed(SIR.replace(right, wrong)))
    assert slips_of(typed(SIR)) == "None found." and r0_of(SIR) == pytest.approx(R0)


def test_a_recovery_without_its_minus_is_not_offered_as_an_infection():
    message = refusal("S' = -b S I; I' = b S I + g I; R' = g I")
    assert "write it with a minus in I'" in message and offered(message) == []


def test_two_gains_that_are_meant():
    text = "S' = m - b S I - m S; I' = b S I + p m I - (g + m) I; C' = p m I"
    assert "list every new infection in 'infections'" in refusal(text)
    model = typed(text, infections=[("S", "I"), (None, "I")])
    assert ep.r0(with_values(model)) == pytest.approx((b + p * m) / (g + m))
    assert slips_of(model) == "None found."


@pytest.mark.parametrize(
    "text",
    [
        CASES["counted"].text,
        f"{SIR}; C' = p b S I + g I; Cost' = c I; D' = p g I",
        "S' = a S - b S I; I' = b S I - g I",
        "S' = -b S I; I' = b S I - g I; R' = p g I; D' = (1 - p) g I; H' = q g I; X' = I",
        f"{SIR}; X' = q m (S + I + R)",
        "S' = a N - b S I/N - m S; I' = b S I/N - (g + m) I; R' = g I - m R; N = S + I + R",
        "S' = p a N - b S I - m S; V' = (1 - p) a N - m V; I' = b S I - m I; N = S + V + I",
        "S' = m - S (1 - exp(-b I)) - m S; I' = S (1 - exp(-b I)) - g I",
        "S' = m - b S I/N - m S; I' = b S I/N - m I; S_v' = n - n S_v",
    ],
)
def test_no_false_alarm(text):
    assert slips_of(answered(text, ["I"])) == "None found."


@pytest.mark.parametrize("name", [*CASES, *THESES])
def test_no_infection_of_a_sound_model_is_called_unmatched(name):
    case = THESES.get(name) or CASES[name]
    infected = case.infected.split() if name in THESES else case.infected
    kinds = {slip.kind.name for slip in slips_of_form(answered(case.text, infected))}
    assert kinds.isdisjoint({"UNLIKE_HALVES", "INFECTED_BUT_NOT_LOST", "LOST_BUT_NOT_INFECTED"})


def test_a_fixed_total_that_the_population_leaves():
    text = "S' = A - b S I/N - m S; I' = b S I/N - (m + g + d) I; R' = g I - m R"
    rates = {"A": 39.1, "m": 0.0391, "b": 0.5, "g": 0.1, "d": 0.05}

    def said(text, **values):
        model = typed(text)
        scenario = ep.Scenario(model, rates | values, {"S": 990, "I": 10, "R": 0}, duration=10)
        return wording.slips(likely_slips(scenario), model)

    assert "add the line $N$ = $S + I + R$" in said(text, N=1000)
    assert "add the line $N_{h}$" in said(text.replace("N", "N_h"), N_h=1000)
    assert said(f"{text}; N = S + I + R") == "None found."
    assert said(text, N=1000, d=0, A=39.14) == "None found."  # A is m N, but for rounding.
    assert "does not stay" in said(text, N=1000, d=0, A=20)


def test_a_chance_of_infection_is_one_move():
    model = typed("S' = m - S (1 - exp(-b I)) - m S; I' = S (1 - exp(-b I)) - g I")
    routes = [(str(flow.source), str(flow.target)) for flow in model.flows]
    assert sorted(routes) == [("I", "None"), ("None", "S"), ("S", "I"), ("S", "None")]


def test_each_kind_of_slip_has_its_words():
    assert set(wording.SLIPS) == set(SlipKind)


# Keywords


def test_germs_that_look_like_people():
    text = "S' = m - b S W - m S; I' = b S W - g I; R' = g I - m R; W' = g I - d W"
    assert offered(refusal(text, ["I", "W"])) == [{"apart": ["W"]}]
    assert ep.r0(with_values(answered(text, ["I", "W"]))) == pytest.approx(b / d)


def test_germs_that_are_swallowed():
    text = "S' = m - b S W - m S; I' = b S W - g I; W' = u I - b S W - d W"
    assert "W is taken for a pool of germs" in typed(text, ["I", "W"]).notes[0]
    r0 = ep.r0(with_values(answered(text, ["I", "W"])))
    assert r0 == pytest.approx(b * u / (g * (b + d)))


@pytest.mark.parametrize("case", ["I", "Y"])
def test_a_tally_that_fades_is_the_only_one_offered_in_any_order(case):
    lines = ["S' = m - b S I - m S", "C' = b S I - k C", "I' = b S I - g I"]
    for order in (lines, lines[::-1]):
        text = "; ".join(order).replace("I", case)
        assert offered(refusal(text, [case])) == [{"apart": ["C"]}]
        assert r0_of(text, [case], apart=["C"]) == pytest.approx(b / g)


def test_a_tally_of_a_difference():
    text = f"{SIR}; C' = b S I - g I - k C"
    assert offered(refusal(text)) == [{"apart": ["C"]}]
    assert ep.r0(with_values(answered(text, ["I"]))) == pytest.approx(R0)


def test_people_are_never_offered_as_apart():
    message = refusal(SIR.replace("R' = g I", "R' = b S I + g I"))
    assert "one equation too many" in message and offered(message) == []


def test_a_counter_among_the_infected():
    text, _, r0 = CASES["counted"]
    assert "'C' only counts, take it out of 'infected'" in refusal(text, ["I", "C"])
    assert r0_of(text, ["I"]) == pytest.approx(r0)


def test_two_that_gain_the_same_people():
    text = "S' = -b S I; I' = b S I - g I; X' = g I; Y' = g I"
    answers = offered(refusal(text))
    assert answers == [{"apart": ["X"]}, {"apart": ["Y"]}]
    assert [r0_of(text, **answer) for answer in answers] == pytest.approx([b / g] * 2)


def test_both_ways_to_count_shedding():
    text, infected, r0 = CASES["virus"]
    (note,) = typed(text, infected).notes
    numbers = [r0_of(text, infected, **answer) for answer in [{}, *offered(note)]]
    assert numbers == pytest.approx([r0, r0**0.5])


@pytest.mark.parametrize(
    ("text", "r0"), [("I' = b I - g I", b / g), ("I' = b (1 - I) I + a I - g I", (b + a) / g)]
)
def test_a_move_is_not_offered_where_it_cannot_be_had(text, r0):
    (answer,) = offered(refusal(text))
    assert r0_of(text, **answer) == pytest.approx(r0)


@pytest.mark.parametrize(
    ("options", "advice", "mended"),
    [
        ({"infected": "I"}, "a list of names", {"infected": ["I"]}),
        ({"infected": ["I_"]}, "Did you mean 'I'", {"infected": ["I"]}),
        ({"infections": ("S", "I")}, "[(source, target)]", {"infections": [("S", "I")]}),
        ({"pulses": [("S", "R", 0)]}, "fraction, period)]", {"pulses": [("S", "R", 0, 1)]}),
    ],
)
def test_the_form_of_a_keyword(options, advice, mended):
    assert advice in refusal(SIR, **options)
    assert r0_of(SIR, **mended) == pytest.approx(R0)


def test_another_compartment_is_not_guessed():
    assert "Did you mean" not in refusal(CASES["vector"].text, ["R_h"])


# Lines

SIS = "S' = g I - b S I; I' = b S I - g I"
HOSTS = "S' = g I - b S Y; I' = b S Y - g I; X' = k Y - c X I; Y' = c X I - k Y"


@pytest.mark.parametrize(
    ("text", "advice", "mended", "r0"),
    [
        ("", "Write dS/dt = ... or S' = ...", SIS, b / g),
        (SIS.replace("I'", "dI"), "start with dS/dt =", SIS.replace("I'", "dI/dt"), b / g),
        (f"{SIS}; b = λβ; λβ = c", "Call it λ_β", f"{SIS}; b = λ_β; λ_β = c", c / g),
        (f"{SIS}; N' = 0", "N = S + I,", f"{SIS}; N = S + I", b / g),
        (f"{SIS}; S + I + R = 1", "once each: S, I", f"{SIS}; S + I = 1", b / g),
        (f"{SIS}; N = S + I; S + I = N", "delete the line", f"{SIS}; N = S + I", b / g),
        (f"{SIS}; S + I = 1; I + S = 1", "delete these lines", SIS, b / g),
        (f"{SIS} - a I; S + I = N", "write N = S + I", f"{SIS} - a I; N = S + I", b / (g + a)),
        (f"{SIR}; S + I = 1", "delete the line", SIR, R0),
        (f"{SIS.replace('- b', '+ b')}; S + I = 1", "a wrong sign", f"{SIS}; S + I = 1", b / g),
        (f"{SIS}; b = a1 + a_1", "rename one", f"{SIS}; b = a + c", (a + c) / g),
    ],
)
def test_advice_on_a_line(text, advice, mended, r0):
    message = refusal(text)
    assert advice in message and "total=" not in message
    assert r0_of(mended) == pytest.approx(r0)


def test_two_totals_are_left_to_the_initial_values():
    assert "delete these lines" in refusal(f"{HOSTS}; S + I = 2; X + Y = 3", ["I", "Y"])
    model = typed(HOSTS, ["I", "Y"])
    values, start = {"b": b, "c": c, "g": g, "k": k}, {"S": 1, "I": 1, "X": 3, "Y": 0}
    assert ep.r0(ep.Scenario(model, values, start, 1)) ** 2 == pytest.approx(6 * b * c / (g * k))


def test_a_total_with_a_pulse_that_culls():
    cull = [("I", None, "v", 1)]
    assert "delete the line" in refusal(f"{SIS}; S + I = 1", pulses=cull)
    run = ep.simulate(with_values(typed(SIS, pulses=cull), b=0, g=0), [0, 1.5])
    assert run["I"].iloc[-1] == pytest.approx(0.01 * (1 - v))


# Formulas and names


def rate_in(term, **options):
    return typed(f"S' = -b S I; I' = b S I - r I; E' = 0; D' = {term}", **options).equations["D"]


@pytest.mark.parametrize(
    ("term", "advice", "mended", "meaning"),
    [
        ("S⁰", "write S_0", "S_0", "S_0"),
        ("a^2 (t + 1)", "put '*' before", "a^2*(t + 1)", "a**2*(t + 1)"),
        ("5E-2", "write 5 E -2", "5 E -2", "5*E - 2"),
        ("5E-2", "write (5*10^(-2))", "(5*10^(-2))", "1/20"),
        ("I 2", "write '*' or '^'", "I*2", "2*I"),
        ("sqrt 4", "in round brackets", "sqrt(4)", "2"),
        ("10^-30", "as 1e-30", "1e-30", "1/10**30"),
        ("pi + cos(pi t)", "another name", "a + cos(pi t) - cos(pi t)", "a"),
    ],
)
def test_advice_on_a_formula(term, advice, mended, meaning):
    with pytest.raises(ep.ModelError, match=re.escape(advice)):
        rate_in(term)
    assert same(rate_in(mended), meaning)


@pytest.mark.parametrize(
    ("term", "meaning"),
    [("βSI", "betaSI"), ("gamma_SI", "gamma_SI"), ("e^2", "e**2"), ("a x I", "a*x*I")],
)
def test_declaring_a_parameter(term, meaning):
    name = re.search(r"\w\w+|[ex]", term)[0]
    assert same(rate_in(term, parameters=[name]), meaning)


def test_a_model_that_is_too_large_to_type_can_be_declared():
    roots = [f"sqrt(1e39 + {k})" for k in range(1, 99)]
    assert "Declare them with ep.Model" in refusal(f"I' = b I - ({' + '.join(roots)}) I")
    I = sp.Symbol("I")
    exits = [ep.Flow(I, None, (1e39 + k) ** 0.5 * I) for k in range(1, 99)]
    model = ep.Model([I], [I], [ep.Infection(None, I, 1e22 * I), *exits])
    assert ep.r0(with_values(model)) == pytest.approx(1e22 / (98 * 1e39**0.5))


def test_a_declared_name_does_not_merge_with_a_greek_letter():
    with pytest.raises(ep.ModelError, match="Rename one"):
        rate_in("bη + β", parameters=["bη"])
    assert same(rate_in("b_η + β"), "b_eta + beta")


def test_a_virus_that_is_used_up_is_a_pool():
    text = "T' = s - d T - k V T\nI' = k V T - b I\nV' = n b I - c V - k V T"
    model = ep.from_equations(text, ["I", "V"])
    values = {"s": 10, "d": 0.01, "k": 2.4e-5, "b": 0.24, "n": 500, "c": 2.4}
    case = ep.Scenario(model, values, {"T": 1000, "I": 0, "V": 1e-3}, 1)
    assert ep.r0(case) == pytest.approx(500 * 0.024 / 2.424)


@pytest.mark.parametrize(
    ("text", "infected"),
    [
        ("S' = m - b S W - m S; I' = b S W - g I; W' = u I + c W - d W", ["I", "W"]),
        ("S' = m - c u I - b S I - m S; I' = b S I + c u I - g I", ["I"]),
    ],
)
def test_moves_that_outgrow_the_exits_give_no_r0(text, infected):
    with pytest.raises(ep.ModelError):
        r0_of(text, infected)
