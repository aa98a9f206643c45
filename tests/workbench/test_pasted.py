"""Equations as people paste them. Each must mean what its plainly typed twin means.

The pastes are in pastes/*.txt. A line "==== name: twin" starts each, and names a twin of `TWINS`.
With "?" before the twin's name the paste must be asked about, and one answer must give the twin.
With "!" it must be refused, in the words that follow.
"""

import ast
import itertools
import math
import pickle
import re
from pathlib import Path

import pytest
import sympy as sp

import epinb as ep
from epinb.workbench.reading.one_formula import read_formula

TWINS = {
    "sir": "S' = Lambda - beta S I - mu S; I' = beta S I - (gamma + mu) I; R' = gamma I - mu R",
    "closed": "S' = -beta S I/N; I' = beta S I/N - gamma I; R' = gamma I",
    "summed": "S' = -beta S I/N; I' = beta S I/N - gamma I; R' = gamma I; N = S + I + R",
    "seir": "S' = Lambda - beta S I/N - mu S; E' = beta S I/N - (sigma + mu) E; "
    "I' = sigma E - (gamma + mu) I; R' = gamma I - mu R",
    "seir summed": "S' = Lambda - beta S I/N - mu S; E' = beta S I/N - (sigma + mu) E; "
    "I' = sigma E - (gamma + mu) I; R' = gamma I - mu R; N = S + E + I + R",
    "vaccine": "S' = mu - beta_1 S I - (mu + nu) S; V' = nu S - beta_2 V I - mu V; "
    "I' = beta_1 S I + beta_2 V I - (gamma + mu) I",
    "dengue": "S_h' = mu_h N_h - b beta_h S_h I_v/N_h - mu_h S_h; "
    "I_h' = b beta_h S_h I_v/N_h - (gamma_h + mu_h) I_h; "
    "S_v' = A - b beta_v S_v I_h/N_h - mu_v S_v; I_v' = b beta_v S_v I_h/N_h - mu_v I_v",
    "saturating": "S' = A - beta S I/(1 + alpha I) - mu S; "
    "I' = beta S I/(1 + alpha I) - (gamma + mu) I",
    "cholera": "S' = mu H - a B S/(K + B) - mu S; I' = a B S/(K + B) - r I; B' = xi I - m B",
    "carrier": "S' = (1 - p) Lambda - beta S (I + eta C) - mu S; "
    "I' = beta S (I + eta C) - (gamma_I + mu) I; C' = q gamma_I I - (delta + mu) C",
    "media": "S' = Lambda - beta exp(-m I) S I^2 - mu S; I' = beta exp(-m I) S I^2 - gamma I",
    "seasons": "S' = mu - L S I - mu S; I' = L S I - gamma I; "
    "L = beta_0 (1 + epsilon cos(2 pi (t - theta)))",
    "lockdown": "S' = -L S I; I' = L S I - gamma I; "
    "L = beta_0 + (beta_1 - beta_0) Heaviside(t - tau)",
    "campaign": "S' = -beta S I - L S; I' = beta S I - gamma I; "
    "L = v (Heaviside(t - 2) - Heaviside(t - 5))",
    "numbers": "S' = -0.25 S I; I' = 0.25 S I - 0.0015 I",
    "other hosts": "S' = A - beta S I/(N + m) - mu S; I' = beta S I/(N + m) - gamma I",
    "deaths d": "S' = A - beta S I - d S; I' = beta S I - gamma I - d I; R' = gamma I - d R",
    "logistic": "S' = r S (1 - S/K) - beta S I; I' = beta S I - alpha I",
    "two kinds": "S' = Lambda - beta_S S I_S - mu S; I_A' = beta_S S I_S - alpha I_A; "
    "I_S' = alpha I_A - gamma I_S",
    "shares": "S' = -beta S (I + eta A)/N; I' = beta S (I + eta A)/N - delta I; A' = delta I",
    "words": "S' = -chance contacts S I; I' = chance contacts S I - gamma I",
    "unnamed": "y_1' = -beta y_1 y_2; y_2' = beta y_1 y_2 - gamma y_2; y_3' = gamma y_2",
}
TIMES = (0.05, 3.0, 7.0)  # before, during and after each switch


def read_pastes():
    for path in sorted((Path(__file__).parent / "pastes").glob("*.txt")):
        _, *parts = re.split(r"(?m)^==== (.*?): (.*)\n", path.read_text(encoding="utf-8"))
        for name, twin, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            yield pytest.param(text, twin, id=f"{path.stem}: {name}")


PASTES = list(read_pastes())


def of_kind(mark):
    return [paste for paste in PASTES if re.match("[?!]?", paste.values[1])[0] == mark]


def slopes(model):
    """Return the right sides at some points, which follow from the names less their "_"."""
    found = {}
    for (x, side), time in itertools.product(model.equations.items(), TIMES):
        names = {s: s.name.replace("_", "") for s in side.free_symbols}
        point = {s: 0.1 + int.from_bytes(name.encode()) % 8191 / 9000 for s, name in names.items()}
        found[x.name.replace("_", ""), time] = float(side.xreplace(point | {ep.t: sp.S(time)}))
    return found


def twin_of(name):
    return pytest.approx(slopes(ep.from_equations(TWINS[name].replace("; ", "\n"), [])))


@pytest.mark.parametrize(("text", "twin"), of_kind(""))
def test_a_paste_means_what_its_twin_means(text, twin):
    assert slopes(ep.from_equations(text, [])) == twin_of(twin)
    assert slopes(ep.from_equations(text.replace("\n", "\r\n"), [])) == twin_of(twin)


@pytest.mark.parametrize(("text", "twin"), of_kind("?"))
def test_all_doubts_come_at_once_and_one_answer_is_right(text, twin):
    with pytest.raises(ep.ModelError) as error:
        ep.from_equations(text, [])
    doubts = pickle.loads(pickle.dumps(error.value)).doubts
    assert all(doubt.places[0].text == text.splitlines()[doubt.line - 1] for doubt in doubts)
    assert all(reading in str(error.value) for doubt in doubts for reading in doubt.readings)

    def answered(choice):
        readings = {doubt.text: reading for doubt, reading in zip(doubts, choice, strict=True)}
        try:
            return slopes(ep.from_equations(text, [], readings=readings))
        except ep.ModelError:  # A wrong answer may give no model.
            return None

    wanted = twin_of(twin[1:])
    assert any(answered(x) == wanted for x in itertools.product(*(d.readings for d in doubts)))


@pytest.mark.parametrize(("text", "words"), of_kind("!"))
def test_what_cannot_be_read_is_refused_with_its_cause(text, words):
    with pytest.raises(ep.ModelError, match=words[1:]):
        ep.from_equations(text, [])


def test_doubts_are_data():
    text = "dS/dt = Λ − βcSI − μtS\n\ndI/dt = βcSI − γ/μ I"
    with pytest.raises(ep.ModelError) as error:
        ep.from_equations(text, ["I"])
    found = [(x.text, [p.number for p in x.places], x.readings) for x in error.value.doubts]
    assert found == [
        ("βc", [1, 3], ("beta_c", "beta c")),
        ("μt", [1], ("mu_t", "mu t")),
        ("/μ I", [3], ("/μ*I", "/(μ I)")),
    ]
    advice = ast.literal_eval(re.search(r"readings=(\{.*\})", str(error.value))[1])
    assert str(ep.r0(ep.from_equations(text, ["I"], readings=advice))) == (
        "Lambda*beta_c*mu/(gamma*mu_t)"
    )


@pytest.mark.parametrize(
    ("term", "readings"),
    [
        ("I2", ["I^2", "I_2"]),
        ("birthS", ["birth", "b i r t h"]),
        ("Imax", ["Imax", "I m a x"]),
        ("mu_1h I", ["mu_1h", "mu_1 h"]),
        ("gammaI*I", ["gamma_I", "gamma I"]),
        ("(γI + a) I", ["gamma_I", "gamma I"]),
        ("gamma_SI", ["gamma_SI", "gamma_S I"]),
        ("f(I)", ["f*(I)"]),
        ("u(t) S", ["u"]),
        ("u(t - 2) S", ["Heaviside(t - 2)", "u*(t - 2)"]),
        ("e^2", ["exp(2)", "(e)^(2)"]),
        ("a x I", ["*", "x"]),
        ("1,000 I", ["1", "1000"]),
        ("min(1,5,I)", ["1.5", "1, 5"]),
        ("a/b I", ["/b*I", "/(b I)"]),
    ],
)
def test_each_reading_that_is_offered_can_be_chosen(term, readings):
    text = f"S' = -c S I\nI' = c S I - g I\nD' = {term}"
    with pytest.raises(ep.ModelError) as error:
        ep.from_equations(text, [])
    (doubt,) = error.value.doubts
    assert (doubt.line, list(doubt.readings)) == (3, readings)
    models = [ep.from_equations(text, [], readings={doubt.text: x}) for x in readings]
    assert len({model.equations["D"] for model in models}) == len(readings)


def test_what_was_taken_without_asking_is_shown():
    model = ep.from_equations("dS\ndt = −βSI\nN\ndI\ndt = βSI\nN − γI\nS(0) = 1", ["I"])
    assert "βSI as beta S I" in model.notes[0] and "Read βSI as" in model._repr_markdown_()
    assert any("βSI/N, a fraction" in note for note in model.notes)
    assert any("initial values" in note for note in model.notes)
    assert pickle.loads(pickle.dumps(model)).notes == model.notes


def test_a_programs_numbers_stay_parameters():
    text = "def f(t, y):\n  S, I = y\n  b, g = 0.5, 1/7\n  return -b*S*I, b*S*I - g*I"
    model = ep.from_equations(text, ["I"])
    assert str(ep.r0(model)) == "S*b/g" and "b = 0.5, g = 1/7" in model.notes[0]


def test_a_program_is_not_executed(tmp_path):
    made = f"open({str(tmp_path / 'made')!r}, 'w')"
    text = f"{made}\ndef f(y, t):\n  {made}\n  return [-b*y[0]*y[1], b*y[0]*y[1] - g*y[1]]"
    assert str(ep.from_equations(text, ["y[1]"]).infected) == "(y_1,)"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("dT/dt = s − dT − kVT\ndT*/dt = kVT − δT*\ndV/dt = NδT* − cV", "T*"),
        (r"\dot T = s-dT-kVT \\ \dot{T}^* = kVT-\delta T^* \\ \dot V = N\delta T^{\ast}-cV", "T^*"),
    ],
)
def test_a_starred_compartment(text, key):
    assert str(ep.r0(ep.from_equations(text, [key, "V"]))) == "N*k*s/(c*d)"


def test_marks_on_a_letter_make_other_parameters():
    text = (
        r"\dot I = -(\beta + \beta' + \bar\beta + \tilde{\beta}_1 + \phi + \varphi + \text{cost}) I"
    )
    names = [x.name for x in ep.from_equations(text, []).parameters]
    assert names == ["beta", "betabar", "betaprime", "betatilde_1", "cost", "phi", "varphi"]


def test_latex_in_a_string_without_its_r():
    with pytest.raises(ep.ModelError, match="Put an r before"):
        ep.from_equations("\frac{dS}{dt} = -\beta S", [])


@pytest.mark.parametrize(
    ("rate", "integral"),  # from 0 to 4
    [
        ("e^{-0.5 t}", 2 * (1 - math.exp(-2))),
        ("(1 + tanh(t - 2))", 4),
        ("min(t, 2)", 6),
        ("max(0,1 - t)", 0.5),
        ("abs(t - 1)", 5),
        ("Heaviside(t - 2.5)", 1.5),
        ("(1 < t <= 1.01)", 0.01),
        ("(t < 1 | t > 3.5)", 1.5),
        ("(mod(t, 1) < 0.25)", 1),
        ("piecewise(t < 1, 2, t < 3, 0,5, 0)", 3),
        ("(1 + cos(2π(t − 0,4)))", 4),
    ],
)
def test_a_rate_that_changes_in_time_is_run(rate, integral):
    model = ep.from_equations(f"S' = -{rate} S\nI' = -I", ["I"])
    run = ep.simulate(ep.Scenario(model, {}, {"S": 1, "I": 1}, 4), [0, 4])
    assert run["S"].iloc[-1] == pytest.approx(math.exp(-integral), rel=1e-6)


def test_a_parameter_may_still_be_called_max():
    model = ep.from_equations("I' = -max I - min(a + b) I\nmin = 2", [])
    assert [x.name for x in model.parameters] == ["a", "b", "max"]


@pytest.mark.parametrize(
    "text",
    [
        r"\def\a{\a\a} \dot I = \a",
        r"\dot I = " + r"\sqrt" * 500 + "2",
        r"\dot I = " + "{" * 5000,
        "I' = " + "min(t, 1 + max(a, " * 6 + "I" + "))" * 6,
        "I' = (((t > 1) > 2) > 3)",
        "I' = min(1/0, I)",
        "I' = (sqrt(-I) < 1)",
        "I' = mod(t, 0)",
        "I' = a\n" + "+ a\n" * 700,
        "def g(t):\n return g(t)\ndef f(t, y):\n S, I = y\n return g(t), I",
        "def f(t, y):\n return " + "y[0], " * 200,
    ],
    ids=lambda text: text[:25],
)
def test_what_is_too_large_or_has_no_value_is_refused(text):
    with pytest.raises(ep.ModelError):
        ep.from_equations(text, [])


beta, gamma, mu_h, Nv = SYMBOLS = sp.symbols("beta gamma mu_h Nv", positive=True)


@pytest.mark.parametrize(
    "text",
    [
        r"$\mathcal{R}_0 = \frac{\beta N_v}{\gamma + \mu_h}$",
        r"\[ R_0^2 = \frac{\beta^2N_v^2}{k^2}, \quad \text{where } k = \gamma+\mu_{h}. \]",
        "R₀ = βNv/(γ + μh) ≈ 2.5",
        "beta*Nv/k_1",
    ],
)
def test_one_formula(text):
    read = read_formula(text, SYMBOLS, definitions={sp.Symbol("k_1"): gamma + mu_h})
    assert read == beta * Nv / (gamma + mu_h)


@pytest.mark.parametrize(
    ("text", "words"), [("β/δ", "no symbol 'delta'"), ("β\nγ", "fraction"), ("", "ends too early")]
)
def test_one_formula_that_is_refused(text, words):
    with pytest.raises(ep.ModelError, match=words):
        read_formula(text, SYMBOLS)


@pytest.mark.parametrize(
    "name", ["other hosts", "a sum above N", "a subscript and a factor", "a page's number"]
)
def test_the_answer_that_the_error_offers_is_the_likely_one(name):
    text, twin = next(paste.values for paste in PASTES if paste.id == f"theses: {name}")
    with pytest.raises(ep.ModelError) as error:
        ep.from_equations(text, [])
    readings = {doubt.text: doubt.readings[0] for doubt in error.value.doubts}
    assert slopes(ep.from_equations(text, [], readings=readings)) == twin_of(twin[1:])
