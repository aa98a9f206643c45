"""Pasted values: each form that papers and programs have, and each that must not be guessed at."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import epinb as ep

MODEL = ep.from_equations(
    """S' = mu_h - beta S I - mu_h S
    I' = beta S I - (gamma + mu_h) I
    R' = gamma I - mu_h R""",
    ["I"],
)
START = "\nS(0) = 990, I(0) = 10, R(0) = 0"
EXPECTED = {"beta": 0.25, "gamma": 0.0025, "mu_h": 1 / (70 * 365)}


def read(text):
    return ep.read_values(MODEL, text, duration=10)


def named(mapping):
    return {str(symbol): value for symbol, value in mapping.items()}


def beta_of(value, others="gamma = 2; mu_h = 3"):
    return read(f"beta = {value}\n{others}{START}").parameters["beta"]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1/(70×365)", 1 / 25550),
        ("1/(70 x 365) per day", 1 / 25550),
        (r"$\frac{1}{70 \times 365}$", 1 / 25550),
        ("1/(70×365) ≈ 3.9 × 10⁻⁵", 1 / 25550),
        ("1/70/365", 1 / 25550),
        ("0,25", 0.25),
        ("0{,}25 \\text{ day}^{-1}", 0.25),
        (".25", 0.25),
        ("25%", 0.25),
        ("25 %", 0.25),
        ("¼", 0.25),
        ("1 - 0.75", 0.25),
        ("0.25/day", 0.25),
        ("0.25 day−1 (Smith et al., 2019)", 0.25),
        ("0.25 (0.1–0.4) [3, 4]", 0.25),
        ("0.25 ± 0.02", 0.25),
        ("0.25 (95% CI 0.1-0.4)", 0.25),
        ("0.25;  % contacts of 2 kinds", 0.25),
        ("2.5 × 10^-3", 0.0025),
        ("2,5·10⁻³", 0.0025),
        ("2.5 × 10−3", 0.0025),
        ("2.5x10^(-3)", 0.0025),
        ("2,5E-03", 0.0025),
        ("1e-3", 0.001),
        ("2.5*10**-3", 0.0025),
        ("1.234.567", 1234567),
        ("1,234,567.5", 1234567.5),
        ("1.234,5", 1234.5),
        ("1 234 567", 1234567),
        ("1.234", 1.234),
        ("2 γ + μ_h", 7),
        ("2(1 - 0.25)", 1.5),
        ("gamma/S(0)", 2 / 990),
        ("ln(2)/5", 0.13862943611198905),
    ],
)
def test_a_value(text, number):
    assert beta_of(text) == pytest.approx(number, rel=1e-14)


REFUSED_VALUES = [
    ("1,000", "1000 or 1"),
    ("10.000", "10000 or 10"),
    ("5.10−3", "is it a power"),
    ("1,250", "1250 or 1.25"),
    ("1,2,3", "not one number"),
    ("2.5 × 103", r"10\^3 or 103"),
    ("10−3", "a power"),
    ("0.1-0.5", "range"),
    ("1/7–1/14", "range"),
    ("0.1 to 0.5", "more here"),
    ("1/70×365", r"1/\(70\*365\)"),
    ("1 70×365", "more here"),
    ("2.5 10−3", "more here"),
    ("1" * 1900, "400 characters"),
    ("1½", "more here"),
    ("0.99 N", "'N' has no value"),
    ("2 * contacts", "'contacts' has no value"),
    ("2/lifespan", "'lifespan' has no value"),
    ("2 - contacts", "more here"),
    ("3 million", "factor"),
    ("12 per 1000", "factor"),
    ("fitted", "no number"),
    ("< 0.1", "no number"),
    ("2 beta", "depends on itself"),
    ("1/0", "divides by zero"),
    ("-1", "negative"),
    ("9^9^9", "power"),
    ("print(1)", "no number"),
]


@pytest.mark.parametrize(("text", "words"), REFUSED_VALUES)
def test_what_is_not_guessed_at(text, words):
    with pytest.raises(ep.ModelError, match=words):
        beta_of(text)


def test_the_other_values_say_what_a_comma_is():
    assert beta_of("1,250", "gamma = 0.5; mu_h = 3") == 1250
    assert beta_of("1,250", "gamma = 0,5; mu_h = 3") == 1.25
    with pytest.raises(ep.ModelError, match="1250 or 1.25"):
        beta_of("1.250", "gamma = 0,5; mu_h = 3")


TABLES = {
    "word": "Table 2. Values\nParameter\tDescription\tValue\tRange\tUnit\tSource\n"
    "𝛽\tContact rate\t0.25\t0.1–0.4\tday⁻¹\t12\nγ\tRecovery in 2 stages\t2.5 × 10⁻³\t\t\t\n"
    "μh\tDeaths\t1/(70×365)\t-\t1/day\tWHO 2020\nN\tPeople\t1000\t\t\t",
    "indonesian": "No;Parameter;Keterangan;Nilai;Sumber\n1;β;Contact rate;0,25;Asumsi\n"
    "2;γ;Laju sembuh;0,0025;[2]\n3;μₕ;Laju kematian;1/(70×365);BPS (2020)",
    "pdf": "Parameter Description Value Source\nβ Contact rate 0.25 day−1 [12]\n"
    "γ Recovery from COVID-19 in stage 2 of\nthe illness 2.5 × 10−3 (0.001–0.01) Li et al. (2020)\n"
    "μh Deaths 1/(70 × 365) Assumed\nN Population 1000",
    "words first": "Contact rate β 0.25\nRecovery (γ) 0.0025\nDeaths, μ_h 1/25550 per day",
    "a cell a line": "β\n\nContact rate\n\n0.25\n\nγ\n\nRecovery\n\n0.0025\n\nμh\nDeaths\n1/25550",
    "markdown": "| what | value |\n|---|--:|\n| Contact rate (β) | 0.25 |\n"
    "| **gamma** | 0.0025 |\n| $\\mu_h$ | 1/25550 |",
    "latex": r"""\begin{tabular}{|l|l|c|} \hline Symbol & Meaning & Value \\ \midrule
        $\beta$ & Contact rate & $0.25$ \cite{li2020} \\
        $\gamma$ & Recovery & $2.5\times10^{-3}$ day$^{-1}$ \\ \hline
        $\mu_{h}$ & Deaths & $\dfrac{1}{70\cdot 365}$ \\ \end{tabular}""",
    "csv": 'symbol,meaning,value\nbeta,Contact rate,"0,25"\ngamma,"a, b",0.0025\nmu_h,c,1/25550',
    "spaced csv": "symbol, value\nbeta, 0.25\ngamma, 0.0025\nmu_h, 1/25550",
    "no headings": "β   Contact rate   0.25   [1]\n1/γ   Illness   400   days\nμ_h   x y   1/25550",
    "side by side": "Parameter\tValue\tParameter\tValue\nβ\t0.25\tγ\t0.0025\nμ_h\t1/25550\tN\t5",
    "on its side": "Parameter\tβ\tγ\tμ_h\nValue\t0.25\t0.0025\t1/25550",
    "r": "parms <- c(beta = 0.25, gamma = 2.5e-3,\n  mu_h = 1/(70*365))",
    "python": 'life = 70 * 365  # days\np = {"beta": 0.25, "gamma": 0.0025, "mu_h": 1 / life}',
    "unpacked": "beta, gamma = 0.25, 0.0025\nmu_h = 1/25550 [day^-1]",
    "matlab": "p.beta = 0.25; p.gamma = 0.0025; % rates\np.mu_h = 1/25550;",
    "range first": "β Contact rate 0.1–0.4 0.25 [3]\nγ Recovery (%) 0.25%\nμh Deaths 1/25550",
    "unit in the heading": "Symbol\tValue (%)\tLow value\nβ\t25\t1\nγ\t0.25%\t0\nμ_h = 1/25550",
    "maple": "beta := .25: gamma := 0.0025; mu_h := 1/25550;",
    "a sentence": "We take β = 0,25, γ = 0,0025 and μh = 1/25550.",
    "percent": "Symbol\tValue\tUnit\nβ\t25\t%\nγ\t0.25%\t\nμ_h\t1/25550\t",
}


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("end_of_line", ["\n", "\r\n"])
def test_a_table(name, end_of_line):
    scenario = read((TABLES[name] + START).replace("\n", end_of_line))
    assert named(scenario.parameters) == pytest.approx(EXPECTED, rel=1e-14)
    assert named(scenario.initial) == {"S": 990, "I": 10, "R": 0}
    if "Contact rate" in TABLES[name]:
        assert scenario.model.meanings["beta"] == "Contact rate"


def test_units_and_sources_are_kept():
    scenario = read(TABLES["pdf"] + START)
    assert named(scenario.model.units) == {"beta": "1/day"}
    origins = {"beta": "[12]", "gamma": "Li et al. (2020)", "mu_h": "Assumed"}
    assert named(scenario.origins) == origins
    assert scenario.model.equations == MODEL.equations


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("β Contact rate 0.25 0.35", "more here"),
        ("β\tContact rate\t0.25\t0.35", "'0.25' and '0.35'"),
        ("β Contacts of those over 65\nin a day 0.25", "more here"),
        ("β Contact rate 1\n70", "more here"),
        ("β Contact rate varies\nN Population 1000", "no single value for beta"),
        ("β Contact rate [12]", "no single value for beta"),
        ("β Contact rate (0.1, 0.5) Li (2020)", "no single value for beta"),
        ("β Contact rate Fitted by Li et al. 2020", "no single value for beta"),
        ("β Contact rate 1 − 0.5", "range"),
        ("β Contact rate c × 1000", "'c' has no value"),
        ("β\tContact rate\t12\tper 1000", "factor"),
        ("beta = 1\nβ = 2", "'1' and '2'"),
        ("β\tContacts per 1000 people\t12", "factor"),
        ("Symbol\tValue (×10⁻³)\nβ\t12", "factor"),
        ("β\tEfficacy (%)\t0.85", "in percent"),
        ("betta = 1", "no betta"),
    ],
)
def test_a_row_that_is_not_guessed_at(row, words):
    with pytest.raises(ep.ModelError, match=words):
        read(f"{row}\ngamma = 1; mu_h = 1{START}")


def test_r0_is_the_start_of_r_only_among_its_like():
    rates = "gamma = mu_h = 0.5\n"
    assert read(f"{rates}beta = 1; S0 = 9; I0 = 1; R0 = 3").initial["R"] == 3
    scenario = read(f"{rates}R_0 = 3; beta = R_0 * gamma{START}")
    assert (scenario.initial["R"], scenario.parameters["beta"]) == (0, 1.5)
    with pytest.raises(ep.ModelError, match=r"value for R\(0\)"):
        read(f"{rates}beta = 1; S(0) = 9; I(0) = 1; R0 = 3")


def test_all_problems_are_named_at_once():
    with pytest.raises(ep.ModelError) as error:
        read("beta = 1,000\ngamma = 2-3\nS(0) = 1")
    first, second, third = str(error.value).splitlines()
    assert "beta" in first and "gamma" in second and "mu_h, I(0), R(0)" in third


def test_mixed_units_of_time_are_pointed_out():
    with pytest.warns(RuntimeWarning, match="beta is in days, and gamma is in years"):
        read(f"beta = 1 per day\ngamma = 2 year^-1\nmu_h = 1{START}")


@given(st.floats(1e-12, 1e12), st.sampled_from(["{!r}", "{:.17e}", "{:.17E}"]), st.booleans())
def test_a_float_comes_back_as_it_was_written(number, form, with_comma):
    text = f"beta = {form.format(number)}; gamma = 0.5; mu_h = 1"
    scenario = read((text.replace(".", ",") if with_comma else text) + START)
    assert scenario.parameters["beta"] == number


PIECES = ["β", "gamma", "S(0)", "1/", "0,5", "10", "e", "day", "[1]", *'\t\n |&;,.=-×^()%"\\{}$#']


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=14))
def test_no_text_gives_another_error(pieces):
    with suppress(ep.ModelError):
        read(f"beta {''.join(pieces)}\ngamma = 1; mu_h = 1{START}")


@pytest.mark.parametrize(
    ("text", "others", "number"),
    [
        ("300.000", "gamma = 0,2; mu_h = 3", 300_000),
        ("2.10^-3", "gamma = 2; mu_h = 3", 0.002),
        ("0.10^2", "gamma = 2; mu_h = 3", 0.01),
        ("1,4.10⁻²", "gamma = 2; mu_h = 3", 0.014),
    ],
)
def test_the_dot_of_an_indonesian_table(text, others, number):
    assert beta_of(text, others) == pytest.approx(number)


def test_dots_between_thousands_put_another_dot_in_doubt():
    with pytest.raises(ep.ModelError, match=r"1250 or 1\.25"):
        beta_of("1.250", "gamma = 1.250.000; mu_h = 3")


@pytest.mark.parametrize("start", ["(0,9; 0,1; 0)", "(0.9, 0.1, 0)", "(0.9,0.1,0)"])
@pytest.mark.parametrize("lead", ["\n", "\nNilai awal ", " dengan nilai awal "])
def test_initial_values_as_a_tuple(lead, start):
    scenario = read(f"beta = 1; gamma = 2; mu_h = 3{lead}(S(0), I(0), R(0)) = {start}.")
    assert named(scenario.initial) == {"S": 0.9, "I": 0.1, "R": 0}
    assert scenario.parameters["mu_h"] == 3


def test_letters_that_were_picked_for_their_looks():
    scenario = read(f"ß\tContacts\t0,5\tWeiß\nɣ = 2\nmu_h = 3{START}")
    assert named(scenario.parameters) == {"beta": 0.5, "gamma": 2, "mu_h": 3}
    assert named(scenario.origins) == {"beta": "Weiß"}
