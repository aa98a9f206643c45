"""12.500 is twelve thousand five hundred to an Indonesian. No test here reads a translation."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import epinb as ep
from epinb import gallery
from epinb.language import speaking
from epinb.workbench.page import answer
from tests.workbench.page.asking import SIR, Answer, document


def ask(step, work):
    return Answer(list(map(json.loads, answer(json.dumps({"ask": [step], "work": work}), str))))


def births(term, **options):
    model = ep.from_equations(f"S' = {term} - b S I\nI' = b S I - g I", ["I"], **options)
    return float(model.equations["S"].subs({x: int(x.name != "I") for x in model.symbols}))


@pytest.mark.parametrize(
    ("term", "meant"),
    [
        ("12.500", [12.5, 12500]),
        ("10.000S", [10, 10000]),
        ("1,125", [1.125, 1125]),
        ("max(2.500,1)", [2.5, 2500]),
        (r"\frac{1.250}{2}", [0.625, 625]),
    ],
)
def test_equations_ask_in_indonesian_and_the_answer_holds_in_english(term, meant):
    with speaking("id"), pytest.raises(ep.ModelError) as error:
        births(term)
    (doubt,) = error.value.doubts
    for language in ("id", "en"):
        with speaking(language):
            assert [births(term, readings={doubt.text: x}) for x in doubt.readings] == meant
            if "max" not in term:
                assert [births(term.replace(doubt.text, x)) for x in doubt.readings] == meant


@pytest.mark.parametrize("language", ["en", "id"])
@pytest.mark.parametrize(
    ("term", "meant"),
    [("1.250.000", 1250000), ("12.500,5", 12500.5), ("0.125", 0.125), ("1.250e3", 1250)],
)
def test_a_number_with_one_reading_is_not_asked_about(term, meant, language):
    with speaking(language):
        assert births(term) == meant


def test_english_has_the_decimal_point_and_notes_three_zeros():
    assert births("12.500") == 12.5
    (note,) = ep.from_equations("I' = b I (1 - I) - 10.000I", ["I"]).notes
    assert "Read 10.000 as 10," in note


@pytest.mark.parametrize("beside", ["1", "0.5", "0,5"])
def test_a_pasted_value_is_asked_about_whatever_stands_beside_it(beside):
    model = ep.from_equations("I' = b I (1 - I) - g I", ["I"])
    with speaking("id"), pytest.raises(ep.ModelError, match=r"12\.500.*12500"):
        ep.read_values(model, f"b = {beside}\ng = 1\nI(0) = 12.500", duration=1)


def row(text, language):
    with speaking(language):
        return ask("values", document(SIR) | {"values": {"b": text, "g": "0.5"}}).rows["b"]


@pytest.mark.parametrize(
    ("text", "meant"), [("12.500", [12500, 12.5]), ("1.250 + 1.2505", [1251.2505, 2.5005])]
)
def test_a_field_asks_in_indonesian_and_each_choice_holds_in_english(text, meant):
    assert row(text, "en")["value"] == pytest.approx(meant[1])
    asked = row(text, "id")
    assert asked["value"] is None
    for language in ("id", "en"):
        assert [row(x, language)["value"] for x in asked["choices"]] == pytest.approx(meant)


@pytest.mark.slow
@settings(derandomize=True, max_examples=20, deadline=None)
@given(st.from_regex(r"(1/)?[1-9][0-9]{0,2}([.,][0-9]{3}){1,2}", fullmatch=True), st.booleans())
def test_what_indonesian_accepts_or_pastes_means_the_same_in_english(text, has_comma):
    pasted = f"b = {text}\ng = {'0,5' if has_comma else '0.5'}"
    with speaking("id"):
        written = ask("paste", document() | {"pasted": pasted})["pasted"]["values"].get("b", text)
    for field in (text, written):
        assert row(field, "id")["value"] in (None, row(field, "en")["value"])


def test_the_gallery_is_not_asked_about():
    with speaking("id"):
        assert all(entry.scenario().model.flows for entry in gallery.entries().values())
