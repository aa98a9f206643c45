"""A report in Indonesian: no sentence bypasses the catalogue, and no number or formula changes.

In place of the catalogue, `capitals` translates whatever goes through `tr` into capital letters. So
a word in small letters has gone round it, and a sentence that is not yet translated fails nothing.
"""

import pickle
import re
import zipfile
from dataclasses import replace
from html import unescape

import pytest
import sympy as sp

import epinb as ep
from epinb import gallery, language
from epinb.language import speaking
from epinb.papers import ahaya, asyabah, mutmainnah, sari, suandi
from epinb.workbench.report import report as report_module
from epinb.workbench.report import wording
from epinb.workbench.report.analysis import Analysis, changes_in_time
from epinb.workbench.report.in_python import InPython
from epinb.workbench.report.wording import phrases, pictures
from epinb.workbench.saving import document
from tests.workbench.library import CASES, typed, with_values
from tests.workbench.test_saving import MATH, compiled, needs_latex, needs_pandoc, word_document

FORMULA = re.compile(r"\$\$.*?\$\$|\$[^$]+\$", re.DOTALL)
WORDS_IN_A_FORMULA = re.compile(r"\\text\{([^{}]*)\}")
CODE = re.compile(r"`[^`]+`|\w+=\[.*?\]")
NOT_WORDS = re.compile(r"(\$[^$]+\$|\{[^{}]*\}|`[^`]+`)")
SIR = "S' = m - b S I - m S; I' = b S I - (g + m) I"
PAPERS = (suandi, ahaya, asyabah, mutmainnah, sari)
MODELS = {
    **{name: entry.scenario for name, entry in gallery.entries().items()},
    **{x.__name__: lambda x=x: list(x.scenarios.values())[-1] for x in PAPERS},
    "growing": lambda: with_values(
        typed("S' = p N - b S I/N - m S; I' = b S I/N - (g + m) I; N = S + I")
    ),
    "decimals": lambda: with_values(with_decimals()),
    "slips": lambda: with_values(typed("S' = m + b S I - m S - v; I' = b S I - g I; R' = m R")),
}


def with_decimals():
    S, I, b, m = sp.symbols("S I b m", positive=True)
    treatment = sp.Min(0.5 * I, 1.5)
    births = sp.Piecewise((0.25, S < 100), (0.125, True))
    flows = [ep.Flow(None, S, births), ep.Flow(S, None, m * S), ep.Flow(I, None, treatment)]
    return ep.Model([S, I], [I], [ep.Infection(S, I, 0.75 * b * S * I), *flows])


class Capitals(dict):
    def get(self, english, default=None):
        pieces = NOT_WORDS.split(english)
        pieces[::2] = map(str.upper, pieces[::2])
        return "".join(pieces)


@pytest.fixture
def capitals(monkeypatch):
    monkeypatch.setattr(language, "translations", lambda _, x: Capitals() if x == "id" else {})


@pytest.fixture(scope="module")
def scenario():
    model = typed(SIR, meanings={"b": "my rate, 1.5 as I wrote it"})
    return ep.Scenario(model, {"b": 0.5, "g": 0.125, "m": 2.5e-5}, {"S": 0.99, "I": 0.01}, 50.5)


@pytest.fixture(scope="module")
def report(scenario):
    return ep.report(scenario, language="id")


def small_words(text):
    words = WORDS_IN_A_FORMULA.findall(text)
    return set(re.findall(r"\b[A-Z]?[a-z]{2,}\b", " ".join([_prose(text), *words])))


def _prose(text):
    return CODE.sub(" ", FORMULA.sub(" ", text))


def formulas_and_numbers(text, mark):
    """Return the formulas without their words, and the numbers of the prose, with points."""
    formulas = [WORDS_IN_A_FORMULA.sub("", formula) for formula in FORMULA.findall(text)]
    numbers = re.findall(rf"\d+(?:{re.escape(mark)}\d+)?", _prose(text))
    return (
        {formula.replace("{,}", ".").replace("; ", ", ") for formula in formulas},
        sorted(number.replace(mark, ".") for number in numbers),
    )


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("name", MODELS)
def test_only_the_words_and_the_decimal_mark_change(name, request):
    scenario = MODELS[name]()
    model, findings = scenario.model, Analysis(scenario, None, InPython()).findings

    def text(spoken):
        with speaking(spoken):
            sections = wording.sections(model, findings, periodic=changes_in_time(model))
        return unescape("\n\n".join(sections.values()))

    english, indonesian = text("en"), text("id")
    assert formulas_and_numbers(indonesian, ",") == formulas_and_numbers(english, ".")
    assert not re.search(r"\d\.\d", indonesian)
    assert not re.search(r"\d(,|\{,\})\d+\$?, \$?-?\d", indonesian)  # as in 0,5, 0,7

    request.getfixturevalue("capitals")
    with speaking("id"):
        marked = text("id") + pictures.diagram_alt_text(model)
    names = {word for symbol in model.symbols for word in small_words(symbol.name)}
    assert small_words(english) and small_words(marked) <= names


def test_a_saved_report_has_no_word_from_outside_the_catalogue(scenario, capitals, tmp_path):
    ep.report(scenario, language="id").save(tmp_path / "a.md")
    text = (tmp_path / "a.md").read_text(encoding="utf-8")
    assert "| my rate, 1.5 as I wrote it | 0,5 |" in text
    assert r"$2{,}5 \times 10^{-5}$" in text and "50,5" in text and "| −1,000 |" in text
    ours = re.sub(r"\(a-figures/.*\)|my rate, 1.5 as I wrote it", "", text)
    assert small_words(ours) == {"epinb"}


def test_a_report_is_worded_again_without_being_analysed_again(scenario, report, monkeypatch):
    english = ep.report(scenario)
    monkeypatch.setattr(report_module, "Analysis", None)
    monkeypatch.setattr(report_module, "simulate", None)
    assert "= 3,999" in str(report) and "= 3.999" in str(english)
    assert str(english.in_language("id")) == str(report)
    assert str(pickle.loads(pickle.dumps(report)).in_language("en")) == str(english)
    assert list(report.sections) == list(english.sections)
    assert english.sections["Elasticities"].in_language("id") == report.sections["Elasticities"]
    picture = english.sections["Simulation"]
    assert picture.in_language("id").data == report.sections["Simulation"].data != picture.data


def test_the_language_is_the_current_one_unless_it_is_given(scenario, report):
    with speaking("id"):
        assert str(ep.report(scenario)) == str(report)
        assert "= 3.999" in str(ep.report(scenario, language="en"))
    assert language.current() == "en"


@pytest.mark.parametrize("unknown", ["fr", "", "Indonesian", 0, ["id"]])
def test_an_unknown_language_is_refused_before_any_work(scenario, report, unknown, monkeypatch):
    monkeypatch.setattr(report_module, "Analysis", None)
    with pytest.raises(ep.ModelError, match='"en" or "id"'):
        ep.report(scenario, language=unknown)
    with pytest.raises(ep.ModelError, match='"en" or "id"'):
        report.in_language(unknown)


def test_quoted_errors_and_notes_follow_the_language(capitals):
    closed = ep.report(with_values(typed(CASES["closed"].text)))
    refusal = closed.sections[wording.EQUILIBRIA]
    assert "Not done" in refusal and "equilibria" in refusal
    assert "equilibria" not in refusal.in_language("id")

    born_infected = typed("S' = m - q m I - b S I - m S; I' = b S I + q m I - (g + m) I")
    equations = ep.report(with_values(born_infected), language="id").sections[wording.EQUATIONS]
    assert "ARE COUNTED AS" in equations and "are counted as" in equations.in_language("en")


def test_a_readers_name_keeps_its_point_and_its_comma():
    S, I, b, g = map(sp.Symbol, ["S", "I", "b_{1.5}", "g_{1,2}"])
    model = ep.Model([S, I], [I], [ep.Infection(S, I, b * S * I), ep.Flow(I, S, g * I)])
    text = str(ep.report(ep.Scenario(model, {b: 0.5, g: 0.2}, {S: 0.9, I: 0.1}, 5), language="id"))
    assert set(re.findall(r"[bg]_\{1.*?\d\}", text)) == {"b_{1.5}", "g_{1,2}"}


def test_the_books_meanings_are_reworded_and_a_readers_never(scenario, tmp_path, monkeypatch):
    monkeypatch.setattr(document, "reword", str.upper)
    mine = {"b": "BPS 5.000", "g": "infection rate"}
    ep.report(replace(scenario, origins=mine), language="id").save(tmp_path / "a.md")
    assert all(f"| {x} |" in (tmp_path / "a.md").read_text(encoding="utf-8") for x in mine.values())

    books = [x for paper in PAPERS for x in paper.scenarios.values()]
    for each in [*books, gallery.entries()["ross-malaria"].scenario()]:
        texts = [*each.model.meanings.values(), *each.model.units.values(), *each.origins.values()]
        assert texts and all(document._words(text).isupper() for text in texts)


def test_decimals_in_a_list_have_semicolons_between_them(capitals):
    with speaking("id"):
        assert phrases.series(map(phrases.number, [0.5, 1, 2])) == "0,5; 1; AND 2"
        assert phrases.series(map(phrases.number, [3, 1, 2])) == "3, 1, AND 2"
        assert phrases.series(map(phrases.number, [0.5, 25000])) == "0,5 AND 25000"
    assert phrases.series(map(phrases.number, [0.5, 1, 2])) == "0.5, 1, 2"


def test_the_references_are_those_of_the_english(report, tmp_path):
    def years(report):
        report.save(tmp_path / "a.md")
        listed = (tmp_path / "a.md").read_text(encoding="utf-8").rpartition("\n## ")[2]
        return re.findall(r"\((\d{4})\)", listed)

    assert years(report) == years(report.in_language("en")) == ["2004", "2017", "2002", "2020"]


@needs_pandoc
def test_word_checks_the_spelling_in_indonesian_and_keeps_a_decimal_whole(report, tmp_path):
    report.save(tmp_path / "a.docx")
    with zipfile.ZipFile(tmp_path / "a.docx") as file:
        assert re.search(rb'<w:lang [^>]*w:val="id-ID"', file.read("word/styles.xml"))
    runs = [run.text for run in word_document(tmp_path / "a.docx").iter(f"{MATH}t")]
    assert "3,999" in runs and "2,5" in runs


@needs_pandoc
def test_latex_loads_babel_and_leaves_the_references_unnumbered(report, tmp_path):
    report.save(tmp_path / "a.tex")
    text = (tmp_path / "a.tex").read_text(encoding="utf-8")
    assert re.search(r"\\usepackage\[indonesian.*\]\{babel\}", text) and "3{,}999" in text
    *numbered, last = re.findall(r"\\section\*?", text)
    assert set(numbered) == {r"\section"} and last == r"\section*"


@needs_pandoc
@needs_latex
@pytest.mark.slow
def test_latex_compiles_in_indonesian(report, tmp_path):
    report.save(tmp_path / "a.tex")
    assert "Overfull" not in compiled(tmp_path / "a.tex")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("b/(g + m)", {}),
        ("1.5 b/g", {}),
        ("(b/(g + m))^2", {}),
        ("(b - g)/m", {}),
        ("I^* = m/b", {}),
        ("sqrt(m - 2)", {"against": sp.S.One}),
        ("0.5", {"against": sp.S.One}),
    ],
)
def test_a_verdict_is_worded_again(scenario, text, options, capitals):
    english = ep.check_formula(scenario, text, **options)
    with speaking("id"):
        indonesian = ep.check_formula(scenario, text, **options)
    assert english.in_language("id") == indonesian and indonesian.in_language("en") == english
    assert small_words(english.words) and not small_words(indonesian.words)
    assert formulas_and_numbers(indonesian.words, ",") == formulas_and_numbers(english.words, ".")
