"""The second step, and the sliders that follow from it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import epinb as ep
from epinb.workbench.page.values import scenario_of
from epinb.workbench.page.work import number_as_text, read_work
from tests.workbench.page.asking import SIR, VALUES, document, words

TABLE = """
Symbol\tMeaning\tValue\tUnit\tSource
b\tcontact\t0,25\tper day\t[3]
1/g\tillness\t14\tdays\tAssumed
m = 1/(70×365)
N = 1000
S(0) = N - I(0), I(0) = 10, R(0) = 0
"""


def test_fields_are_read_as_pasted_values_are(ask):
    found = ask("values", document(values="b=0,25 g=2.5×10^-2 m=g/10 S=1-I(0) I=1% R=0 old=1"))
    values = {name: row["value"] for name, row in found.rows.items()}
    assert values == {"b": 0.25, "g": 0.025, "m": 0.0025, "S": 0.99, "I": 0.01, "R": 0}
    assert found["values"]["complete"] and found["values"]["unused"] == ["old"]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("-1", "must not be negative"),
        ("abc", "no number"),
        ("1/0", "divides by zero"),
        ("1e999", "finite number, not inf"),
        ("2*b", "depends on itself"),
        ("2*old", "'old' has no value"),
        ("1" * 100_000, "400 characters"),
    ],
    ids=range(7),
)
def test_a_problem_stands_in_its_own_row(ask, text, reason):
    found = ask("values", document(values=f"{VALUES} old=1 b={text} R="))
    assert reason in found.rows["b"]["problem"] and not found["values"]["complete"]
    assert (found.rows["R"]["value"], found.rows["R"]["problem"]) == (None, None)
    assert found.rows["g"]["value"] == 0.1


@pytest.mark.parametrize(("text", "meant"), [("1,250", [1250, 1.25]), ("1.000", [1000, 1])])
def test_an_examples_decimal_points_do_not_settle_a_readers_number(ask, text, meant):
    choices = ask("values", document(values=f"{VALUES} S={text}")).rows["S"]["choices"]
    rows = [ask("values", document(values=f"{VALUES} S={x}")).rows for x in choices]
    assert [each["S"]["value"] for each in rows] == meant


def test_the_duration_and_the_period_may_use_the_values(ask):
    seasons = SIR.replace("b S", "b (2 + cos(w t)) S")
    work = document(seasons, f"{VALUES} w=2", duration="3/g", period="2 pi/w")
    found = ask("values report", work)
    assert found["values"]["duration"] == 30 and "period of 3.14159 " in found.prose
    refused = ask("values", work | {"duration": "0", "period": "soon"})["values"]
    assert refused["durationProblem"] and refused["periodProblem"] and not refused["complete"]


def test_values_that_clash_are_refused_together(ask):
    found = ask("values", document(values=f"{VALUES} T=0.0001", pulses=[["S", "R", "0.5", "T"]]))
    assert not found["values"]["complete"] and "1,000,000 pulses" in words(found["problem"])


def test_pasting_fills_the_fields_with_what_read_values_reads(ask):
    pasted = ask("paste", document(pasted=TABLE))["pasted"]
    assert pasted["values"]["m"] == "1/(70×365)" and pasted["unused"] == ["N"]
    work = document() | {name: pasted[name] for name in ("values", "meanings", "units", "origins")}
    ours = scenario_of(read_work(work))
    pythons = ep.read_values(ep.from_equations(work["equations"], ["I"]), TABLE, duration=100)
    assert ours == pythons and ours.origins == pythons.origins
    assert pasted["meanings"]["b"] == "contact"


def test_a_paste_gives_what_it_can(ask):
    text = (
        "b = 0,5 per day\ng = 2 per year\nI(0) = 1,000\nR(0) = 1-5\nSymbol\tValue\tUnit\nm\t0,85\t%"
    )
    pasted = ask("paste", document(pasted=text))["pasted"]
    assert pasted["values"] == {"b": "0.5", "g": "2", "I": "1,000", "R": "1-5"}  # but not m
    assert pasted["missing"] == ["m", "S"] and len(pasted["problems"]) == 3
    filled = document() | {name: pasted[name] for name in ("values", "units")}
    notes = words(ask("values", filled)["values"]["notes"])
    assert "units of time differ" in notes and "under “Meanings and units”" in notes
    assert "Found no value" in ask("paste", document(pasted="hello"))["pasted"]["problems"][0]


def test_a_refused_value_takes_its_words_into_its_field(ask):
    text = "Symbol\tMeaning\tValue\tUnit\tSource\nb\tcontact\t0.1-0.5\tper day\tassumed"
    pasted = ask("paste", document(pasted=text))["pasted"]
    found = [pasted[table]["b"] for table in ("values", "meanings", "units", "origins")]
    assert found == ["0.1-0.5", "contact", "per day", "assumed"]


@pytest.mark.parametrize("row", ["1/g\t5-7\tdays", "g\t5-7\t%", "g\t5-7\tper 1000"])
def test_a_refused_value_stays_out_of_a_field_where_it_would_mean_another_number(ask, row):
    pasted = ask("paste", document(pasted=f"Symbol\tValue\tUnit\n{row}"))["pasted"]
    assert pasted["values"] == {} and len(pasted["problems"]) == 1


def test_a_population_of_millions_is_shown_whole(ask):
    rows = ask("values", document(values="S=2.1e6"))["values"]["rows"]
    assert [row["shown"] for row in rows if row["name"] == "S"] == ["2100000"]


def sliders(found):
    return {x["name"]: (x["low"], x["high"]) for x in found["explorer"]["spec"]["sliders"]}


def test_each_slider_suits_its_parameter(ask):
    equations = SIR.replace("b S I", "(1 - e q) b (1 + a cos(t - h)) S I/N")
    values = f"{VALUES} e=0.9 q=0 a=0.2 h=-3 N=1000 p=1 T=4 m=0"
    found = sliders(ask("explorer", document(equations, values, pulses=[["S", "R", "p", "T"]])))
    assert found == {
        **dict.fromkeys("eqap", (0, 1)),
        **{"b": (0, 2), "g": (0, 0.5), "m": (0, 1), "h": (-10, 10)},
        **{"N": (100, 5000), "T": (0.5, 10)},
    }


def test_without_parameters_the_starts_have_sliders(ask):
    assert sliders(ask("explorer", document("I' = I (1 - I)"))) == {"I": (0, 0.05)}


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.floats(0, 1e300) | st.sampled_from([1.234, 999.999, 1.234e-9, 1000.0]))
def test_any_number_has_one_reading_and_a_slider(ask, value):
    text = number_as_text(value)
    work = document(
        SIR.replace("b S I", "(1 - e) S I/b"), f"{VALUES} m=0,5 b={text} e={text} g={text}"
    )
    found = ask("values explorer", work)
    assert found.rows["g"]["value"] == pytest.approx(value, rel=1e-15, abs=0)
    assert all(low <= value <= high for name, (low, high) in sliders(found).items() if name != "m")
