"""The report: its numbers against hand calculations, and its words when a part fails."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
import sympy as sp
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from scipy.integrate import solve_ivp

import epinb as ep
from epinb.algebra.budget import NoClosedForm
from epinb.workbench.report import formulas
from epinb.workbench.report.analysis import Analysis
from epinb.workbench.report.derivation import derive
from epinb.workbench.report.in_python import InPython
from epinb.workbench.report.population import populations_of
from epinb.workbench.report.sheet import Sheet
from epinb.workbench.report.slips import likely_slips
from epinb.workbench.report.wording import equations as words_for_equations
from epinb.workbench.report.wording import slips as words_for_slips
from tests.workbench.library import CASES, typed, with_values

SIR = "S' = m - b S I - m S; I' = b S I - (g + m) I; R' = g I - m R"
VALUES = {"b": 0.5, "g": 0.1, "m": 0.025, "a": 0.2, "p": 0.5, "T": 10, "N": 5, "E": 1}


def scenario(text, values=None, **options):
    model = ep.from_equations(text.replace("; ", "\n"), ["I"], **options)
    start = {x: {"S": 0.99, "I": 0.01}.get(x.name, 0) for x in model.compartments}
    return ep.Scenario(model, {p: VALUES[p.name] for p in model.parameters}, start, 50).replace(
        values
    )


def words(text, values=None, period=None, **options):
    return str(ep.report(scenario(text, values, **options), period=period))


def slips(text, values=None, **options):
    subject = scenario(text, values, **options)
    return words_for_slips.slips(likely_slips(subject), subject.model)


def test_the_standard_analysis():
    text = words(SIR)
    for expected in [
        "**Likely slips.** None found.",
        "bounded by 1.",
        r"R_{0} &= \frac{b}{k_{1}} = \frac{b}{g + m}",
        "$R_0$ = 4, so a small outbreak grows",
        "| 1 | 0 | 0 | not stable |",
        "| 0.25 | 0.15 | 0.6 | stable |",  # S = 1 / R0 and I = m (R0 - 1) / b
        r"I^{*} &= \frac{m \left(R_{0} - 1\right)}{b}",
        "| $g$ | -0.800 |",
    ]:
        assert expected in text
    assert "Not done" not in text


def test_display_is_markdown_and_pictures_with_alt_text():
    InteractiveShell.instance()
    figures = plt.get_fignums()
    try:
        with capture_output() as shown:
            ep.report(scenario(SIR))._ipython_display_()
    finally:
        InteractiveShell.clear_instance()
    diagram, *texts, run = shown.outputs
    assert "S to I" in diagram.metadata["image/png"]["alt"]
    assert "S from 0.99" in run.metadata["image/png"]["alt"]
    assert [set(text.data) for text in texts] == [{"text/plain", "text/markdown"}] * 6
    assert plt.get_fignums() == figures


def test_a_closed_population():
    text = words("S' = -b S I; I' = b S I - g I; R' = g I")
    assert "conserve the total" in text and "$R_0$ = 5," in text and "not isolated" in text
    assert r"\frac{b S^{0}}{g}" in text and "The start gives $S^{0}$ = 1." in text


@pytest.mark.parametrize(
    ("start", "formula", "number"),
    [
        ({}, r"\frac{b}{g}", 5),
        ({"S": 0.39, "R": 0.6}, r"\frac{b S^{0}}{g \left(S^{0} + R^{0}\right)}", 2),
    ],
)
def test_the_formula_of_a_closed_population_fits_its_start(start, formula, number):
    text = words("S' = -b S I/N; I' = b S I/N - g I; R' = g I; N = S + I + R", start)
    assert f"R_{{0}} &= {formula}" in text and f"$R_0$ = {number}," in text


def test_a_counter_is_no_part_of_the_population_and_no_slip():
    text = words(f"{SIR}; C' = b S I".replace("b S I", "b S I/N"), {"N": 1, "C": 7})
    for expected in [
        "**Likely slips.** None found.",
        "bounded by 1.",
        "Taken for a counter, and not for people: $C$.",
        "| 0.25 | 0.15 | 0.6 | stable |",
        r"= \frac{b}{N \left(g + m\right)}",
    ]:
        assert expected in text
    assert "Not done" not in text


def test_no_r0_is_shown_while_a_carrier_is_left_out():
    model = typed(CASES["carrier"].text, ["I"], infections=[("S", "I")])
    sections = ep.report(with_values(model)).sections
    assert "If $C$ carries the infection" in sections["Likely slips"]
    assert sections["Reproduction number"].startswith("**Reproduction number.** Not done: 'C'")


GROWING = (
    "S' = a N - b S I/N - (v + m) S; E' = b S I/N - (s + m) E; I' = s E - (g + m) I; "
    "R' = g I + v S - m R; N = S + E + I + R; C' = s E"
)


def growing(**values):
    return with_values(typed(GROWING, ["E", "I"]), **{"v": 0.1, "s": 0.7, "g": 0.5} | values)


@pytest.mark.parametrize(("a", "m"), [(0.3, 0.02), (0.05, 0.3)], ids=["grows", "shrinks"])
@pytest.mark.parametrize("target", [0.97, 1.03])
def test_the_threshold_for_the_share_of_the_cases(a, m, target):
    susceptible = a / (a + 0.1)  # In shares, births take the place of deaths.
    b = target * (0.7 + a) * (0.5 + a) / (0.7 * susceptible)
    case = growing(a=a, b=b, m=m)
    findings = Analysis(case, None, InPython()).findings
    assert findings.r0.value == pytest.approx(b * susceptible * 0.7 / ((0.7 + m) * (0.5 + m)))
    assert findings.dilution.growth_rate == pytest.approx(a - m)
    assert findings.dilution.share_number == pytest.approx(target)
    assert float(findings.dilution.formula.subs(case.parameters)) == pytest.approx(target)

    def slopes(_, state):
        S, E, I, R = state
        new = b * S * I / state.sum()
        moves = [a * state.sum() - new - 0.1 * S, new - 0.7 * E, 0.7 * E - 0.5 * I]
        return np.array([*moves, 0.5 * I + 0.1 * S]) - m * state

    run = solve_ivp(slopes, (0, 150), [1, 0, 1e-9, 0], t_eval=[100, 150], rtol=1e-9, atol=1e-60).y
    cases, shares = run[2], run[2] / run.sum(axis=0)
    assert (shares[1] > shares[0]) == (target > 1)
    assert (cases[1] > cases[0]) == (findings.r0.value > 1)


def test_the_words_for_a_growing_population():
    text = str(ep.report(growing(a=0.3, b=1, m=0, v=0)))
    assert "$R_0$ = 2, so a small outbreak grows" in text
    assert r"$R_{\text{share}}$ = 0.875, so a small share of cases falls" in text
    assert "only the shares settle" in text


def test_a_population_that_shrinks_faster_than_its_cases():
    text = "S' = a S - b S I/N - T S; I' = b S I/N - g I; N = S + I"
    assert "their share does not fall" in words(text)


def test_births_that_balance_deaths_by_their_values_alone():
    text = str(ep.report(growing(a=0.05, m=0.05, b=5)))
    assert "share" not in text and "does not exist" not in text and "| stable |" in text


@pytest.mark.slow
def test_twenty_stages_are_given_in_numbers(monkeypatch):
    stages = [f"I_{k}" for k in range(20)]
    inflows = [f"b S ({' + '.join(stages)})", *(f"g {stage}" for stage in stages)]
    lines = [f"{x}' = {inflow} - (g + m) {x}" for x, inflow in zip(stages, inflows, strict=False)]
    model = typed("; ".join([f"S' = m - {inflows[0]} - m S", *lines]), stages)
    monkeypatch.delattr(formulas, "Budget")  # No work may go into formulas that no page can hold.
    text = str(ep.report(with_values(model, b=2, g=0.5, m=0.02)))
    r0 = 2 / 0.02 * (1 - (0.5 / 0.52) ** 20)
    assert f"$R_0$ = {r0:.4g}," in text and f"| {1 / r0:.4g} |" in text
    assert text.count("would not fit a page") == 2
    assert "Try `ep.diagram(model)`" in text and len(ep.diagram(model).patches) == 21
    plt.close()


def test_a_conserved_population_is_called_n():
    assert r"R_{0} &= \frac{N b}{g}" in words("S' = g I - b S I; I' = b S I - g I")


def test_pulses():
    text = words(SIR, pulses=[("S", "R", "p", "T")])
    decay = float(sp.exp(-0.25))
    after = 0.5 * (1 - decay) / (1 - 0.5 * decay)
    mean = 1 - (1 - after) * (1 - decay) / 0.25
    assert f"$R_0$ = {4 * mean:.4g} (the periodic number)" in text and f"| {after:.4g} |" in text


def test_seasons():
    seasonal = SIR.replace("b S I", "b (1 + a cos(2 pi t/T)) S I")
    assert "give `period=`" in words(seasonal)
    assert "$R_0$ = 4 (the periodic number)" in words(seasonal, period=10)


def test_no_closed_form():
    text = words(SIR.replace("b S I", "b S I exp(-a I)"), {"R": 0.5})
    assert "**The endemic state.** We found no short formula" in text
    assert "| 1 | 0 | 0 | not stable |" in text and "| stable |" in text
    assert "may be incomplete" in text and "may be incomplete" not in words(SIR)


def test_matrices_without_r0_or_in_numbers_when_formulas_fail(monkeypatch):
    def fail(*_):
        raise NoClosedForm

    monkeypatch.setattr(derive, "reproduction_of", fail)
    monkeypatch.setattr(formulas, "spectral_radius", fail)
    assert r"V &= \left[\begin{matrix}g + m\end{matrix}\right]" in words(SIR)
    monkeypatch.setattr(formulas, "next_generation", fail)
    assert r"V &= \left[\begin{matrix}0.125\end{matrix}\right]" in words(SIR)


def test_a_fault_in_the_algebra_is_not_reported_as_a_lack_of_formulas(monkeypatch):
    monkeypatch.setattr(derive, "endemic_of", lambda *_: 1 / 0)
    text = words(SIR)
    assert "Not done: division by zero" in text and "no short formula" not in text


def test_two_stable_states():
    text = words("S' = m - b S I^2 - m S; I' = b S I^2 - (g + m) I", {"b": 5})
    assert "both stable" in text and text.count("| stable |") >= 2


def test_a_failing_simulation():
    text = words(SIR.replace("- m S", "- m S - a"))
    assert "does not vanish when $S$ is empty" in text
    assert "**Simulation.** Not done: a flow drives 'S' negative" in text


@pytest.mark.parametrize(
    ("old", "new", "values", "slip"),
    [
        ("- m R", "+ m R", {}, "every compartment but $R$"),
        ("R' = g I", "R' = a I", {}, "$R$ gains $a I$"),
        ("R' = g I", "R' = 0", {}, "$R$ starts empty"),
        ("b S I", "b (1 - p) S I", {"p": 2}, "negative at the start"),
        ("b S I", "b S I/N", {}, "$N$ is a fixed parameter"),
        ("b S I", "b S I E", {}, "$E$ has no equation"),
        ("", "", {"I": 0}, "Nobody is infected"),
    ],
)
def test_slips(old, new, values, slip):
    assert slip in slips(SIR.replace(old, new), values)


@pytest.mark.parametrize(
    "text",
    [
        "S' = a S (1 - S/T) - b S I; I' = b S I - (g + m) I; R' = g I - m R",
        "I' = b (1 - I) I - g I",
    ],
)
def test_no_false_alarm(text):
    assert slips(text) == "None found."


def test_a_relapse_that_r0_leaves_out():
    text = "S' = m - b S I - m S; I' = b S I - (g + m) I + a R; R' = g I - (a + m) R"
    assert "$R_0$ leaves out" in slips(text, infections=[("S", "I")])


def test_growth_is_not_called_bounded():
    growing = scenario("S' = a S - b S I; I' = b S I - g I")
    assert "gives no bound" in words_for_equations.populations(Sheet("Q"), populations_of(growing))


def test_html_stays_text():
    tag = "<img src=x onerror=alert(1)>"
    S, I, k = sp.Symbol(tag), sp.Symbol("I"), sp.Symbol("$" + tag)
    flows = [ep.Infection(S, I, S * I, tag), ep.Flow(S, None, k, tag), ep.Flow(I, None, I)]
    model = ep.Model([S, I], [I], flows, meanings={I: tag}, time_unit=tag)
    sections = ep.report(ep.Scenario(model, {k: 1}, {S: 1, I: 1}, 9)).sections
    assert "negative" in sections["Simulation"] and "onerror" in sections["Simulation"]
    assert not any("<" in part for part in sections.values() if isinstance(part, str))


def test_a_model_is_not_enough():
    with pytest.raises(ep.ModelError, match="Scenario"):
        ep.report(scenario(SIR).model)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_warning_of_the_analysis_stands_once_in_the_report():
    model = ep.from_equations("S' = -b S I + g I\nI' = b S I - g I\nS + I = 1", ["I"])
    words = str(ep.report(ep.Scenario(model, {"b": 2, "g": 1}, {"S": 1.5, "I": 0.5}, 9)))
    assert "**Take care.**" in words and words.count("This result is for the total") == 1


CROWDED = "S' = b N - p S I - (m + a N) S; I' = p S I - (g + m + a N) I; R' = g I - (m + a N) R"


def test_death_by_crowding_is_no_slip_but_a_wrong_sign_beside_it_is():
    assert slips(f"{CROWDED}; N = S + I + R") == "None found."
    wrong = CROWDED.replace("I' = p S I", "I' = -p S I + b I")
    assert "minus sign for both" in slips(f"{wrong}; N = S + I + R", infections=[(None, "I")])


def test_a_model_without_parameters():
    assert "$R_0$ = 2.5," in words("S' = 0.1 - 0.5 S I - 0.1 S; I' = 0.5 S I - 0.2 I")


def test_the_report_says_how_germs_were_counted():
    text = "S' = mu - b S W - mu S\nI' = b S W - (g + mu) I\nW' = k I - d W"
    values = {"mu": 0.01, "b": 0.5, "g": 0.1, "k": 1, "d": 2}
    water = ep.Scenario(ep.from_equations(text, ["I", "W"]), values, {"S": 1, "I": 0, "W": 0.1}, 9)
    assert "are counted as moves" in ep.report(water).sections["Equations"]


def test_people_vectors_and_germs_are_added_up_apart():
    model = ep.from_equations(
        """
        S' = 2 - b S Y - b S W - S/50
        I' = b S Y + b S W - I/50 - I/10
        V' = -V/50
        X' = -b X I
        Y' = b X I
        W' = I - W
        """,
        ["I", "Y", "W"],
        infections=[("S", "I"), ("X", "Y")],
        pulses=[("S", "V", "1/2", "1")],
    )
    start = {"S": 9, "I": 1, "V": 0, "X": 5000, "Y": 0, "W": 10**6}
    found = populations_of(ep.Scenario(model, {"b": 0.1}, start, 10))
    assert ["".join(map(str, members)) for members in found] == ["SIV", "XY", "W"]
    text = words_for_equations.populations(Sheet("Q"), found)
    assert "$S$ + $I$ + $V$ is at most 100." in text and "conserve $X$ + $Y$." in text
    assert text.endswith("gives no bound for it.")
