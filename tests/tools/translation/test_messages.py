"""The workbench's page in a made-up language, which has every sentence and no English word.

So no test here depends on what has been translated into Indonesian, or on how.
"""

import ast
import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import epinb as ep
from epinb import language
from epinb.formula import FUNCTIONS
from epinb.language import LOCALE, speaking
from epinb.names import GREEK
from epinb.workbench.page import answer, equations
from tests.workbench.page.asking import SIR, Answer, document, leaves
from tests.workbench.test_equations import AMBIGUOUS_TERMS, REFUSED_TEXTS
from tests.workbench.test_pasted import PASTES
from tests.workbench.test_values import REFUSED_VALUES
from tools.notebooks import ROOT
from tools.translation.catalogues import every_catalogue

QUESTIONS = [
    document("S' = m - b S I - m S; E' = b S I - s E; I' = s E - g I", infected=["I"]),
    document("S' = -b S I; I' = b S I - g I; X' = g I; Y' = g I"),
    document("S' = m - m S; I' = b I - g I"),
    document("S' = m - b S W - m S; I' = b S W - g I; W' = x I - d W"),
    document("S' = -b S I; I' = b S I + m I - g I", infected=["I"]),
    document("S' = -b S I; I' = b S I - g I; R' = g I; W' = g I - d W"),
    document("S' = -μt S", readings={"μt": "("}),
    document(f"{SIR}; S(t^+) = (1 - p) S(t)"),
    document(infections=[["S", "R"]]),
    document(apart=["Q"]),
    document(pulses=[["S", "Q", "p", "T"]]),
    document(pulses=[["S", "R", "1.5", "T"]]),
]
WORKS = [
    *QUESTIONS,
    *({"equations": paste.values[0]} for paste in PASTES),
    *(document(text) for text, _ in REFUSED_TEXTS),
    *(document(f"S' = -b S I; I' = b S I - r I + {term}") for term, _ in AMBIGUOUS_TERMS),
    *(document() | {"values": {"b": text}, "pasted": f"b = {text}"} for text, _ in REFUSED_VALUES),
]

# The fields of a part that hold our words, and the names that we may make of a reader's text.
PROSE = ("blocks", "flowTable", "notes", "problems", "problem", "question", "label")
NAMES = {*GREEK.values(), *FUNCTIONS, "star", "prime", "piecewise"}


def made_up(english):
    return re.sub(r"\{[^{}]*\}|([a-zA-Z])", lambda match: "ж" if match[1] else match[0], english)


@pytest.fixture(scope="module", autouse=True)
def _made_up_in_place_of_indonesian():
    catalogues = [x for x in every_catalogue() if x.path.is_relative_to(LOCALE)]
    found = {english: made_up(english) for each in catalogues for english in each.english()}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(language, "translations", lambda _, spoken: found if spoken == "id" else {})
        yield


def ask(steps, work, spoken="id"):
    with speaking(spoken):
        request = json.dumps({"ask": steps.split(), "work": work})
        return Answer([json.loads(part) for part in answer(request, str)])


def prose(data):
    """Yield each text that is said to the reader, however deep it lies."""
    for name, value in data.items() if isinstance(data, dict) else enumerate(data):
        if name in PROSE and isinstance(value, str):
            yield value
        elif name == "problems":
            yield from value
        elif name in PROSE and value:
            yield from leaves(value, "text")
        elif isinstance(value, dict | list):
            yield from prose(value)


def offers(parts):
    """Return what the reader can see marked, or press."""
    found = [*parts, *(doubt for part in parts for doubt in part.get("doubts", ()))]
    return [
        (x.get("part"), x.get("lines"), x.get("readings"), [y["set"] for y in x.get("choices", ())])
        for x in found
    ]


@pytest.mark.slow
def test_another_language_has_the_same_lines_and_buttons_and_no_english(monkeypatch):
    monkeypatch.setattr(equations, "flow_diagram", lambda model: None)  # It takes most of the time.
    buttons = 0
    for work in WORKS:
        steps = "paste values" if "pasted" in work else "model"
        english, other = ask(steps, work, "en"), ask(steps, work)
        assert offers(other.parts) == offers(english.parts), work
        buttons += len(list(leaves(other.parts, "label")))

        typed = json.dumps(work, ensure_ascii=False)
        said = re.findall(r"\b[a-z]{2,}\b", " ".join(prose(other.parts)))
        assert [word for word in said if word not in NAMES and word not in typed] == [], work
    assert buttons >= len(QUESTIONS)


def test_no_refusal_or_note_is_glued_together():
    """An f-string cannot be looked up. This finds those that none of the texts above leads to."""
    folders = ["algebra", "codegen", "numerics", "workbench/reading", "workbench/page"]
    folders += ["workbench/counts", "workbench/fitting"]
    files = [file for folder in folders for file in (ROOT / "epinb" / folder).rglob("*.py")]
    files += [ROOT / "epinb" / f"{x}.py" for x in ("checks", "formula", "model", "scenario")]
    files += [ROOT / "epinb" / "workbench" / "cells.py"]
    glued = [
        f"{file.name}:{node.lineno}"
        for file in files
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.Call)
        if re.search(r"\b(ModelError|tr|note|warn|doubts.append)$", ast.unparse(node.func))
        if isinstance(node.args[0], ast.JoinedStr | ast.BinOp)
    ]
    assert glued == []


def test_a_readers_own_words_are_not_reworded_and_make_no_line_or_button():
    remark = "see line 7 and take it out of 'infected'"
    work = document(f"{SIR}; - {remark}")
    problem = ask("model", work)["problem"]
    assert problem["lines"] == [3] and problem["choices"] == []
    assert remark in "".join(prose(problem))


@pytest.mark.parametrize(
    ("typed", "meant"), [("1,125", [1125, 1.125]), ("2 × 1,250", [2500, 2.5]), ("3.000", [3000, 3])]
)
def test_each_reading_that_is_offered_has_the_decimal_comma_and_can_be_typed(typed, meant):
    def row(text):
        work = document()
        work["values"]["b"] = text
        return ask("values", work).rows["b"]

    choices = row(typed)["choices"]
    assert [row(text)["value"] for text in choices] == meant
    assert "." not in "".join(choices) and choices[1].split()[-1] in row(typed)["problem"]


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.integers(1, 99_999), st.integers(-9, 3))
def test_a_pasted_value_keeps_its_size_in_its_field(digits, exponent):
    text = f"{digits}e{exponent}"
    plain = f"{float(text):.10f}"
    fields = ask("paste", document() | {"pasted": f"b = {plain}"})["pasted"]["values"]
    row = ask("values", document() | {"values": fields}).rows["b"]
    assert row["value"] == float(text) and "." not in fields["b"] + row["shown"]


def test_a_models_notes_are_shown_in_the_language_of_the_moment():
    model = ep.from_equations("S' = -βSI/10.000\nI' = βSI/10.000", ["I"])
    assert "Read 10.000 as 10," in model._repr_markdown_()
    with speaking("id"):
        assert "жжжж 10.000 жж 10," in model._repr_markdown_()
