"""Finished text, figures, tables and a ledger in Indonesian, from a small catalogue of our own."""

import pickle
from dataclasses import replace
from pathlib import PurePosixPath

import matplotlib.pyplot as plt
import pandas as pd
import polib
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import epinb as ep
from epinb import language, outputs, rewording
from epinb.language import speaking
from epinb.ledger.ledger import notation_of
from epinb.ledger.show import claim_line, show_value, show_words, verdict_in
from epinb.outputs import with_table_reworded
from epinb.papers import ahaya
from epinb.plots.rewording import reworded
from epinb.rewording import noting_english, reword, reword_printed
from epinb.typeset import latex

PHRASES = {
    "v = {0} a year keeps {1} vaccinated": "{1} tervaksinasi dengan v = {0} per tahun",
    "{0} coverage": "cakupan {0}",
    "rate $k_{{1}} = {0}$": "laju $k_{{1}} = {0}$",
    "thesis, Table {0}": "tesis, Tabel {0}",
    "'{0}' is a control.": "'{0}' adalah kontrol.",
    "peak at {0} on day {1}": "puncak {0}",  # It would lose a value.
    "cases in {0}": "kasus {0",
    "The peak is {0}.": "Puncaknya {0}.",
    "is it 10{0}.0?": "apakah 10{0},0?",
    "coverage": "liputan",
    "cases\nper 100,000": "kasus\nper 100.000",
    "Saved in": "Disimpan di",
    "time": "waktu",
    "people": "orang",
    "month": "bulan",
    "yes": "ya",
    "Corrected": "Dikoreksi",
    "not yet translated": "belum",
    r"It is $\frac{1}{2}$.": r"Nilainya $\frac{1}{2}$.",
}


@pytest.fixture(scope="module", autouse=True)
def catalogue(tmp_path_factory):
    locale = tmp_path_factory.mktemp("locale")
    (locale / "id").mkdir()
    file = polib.POFile()
    file.extend(polib.POEntry(msgid=old, msgstr=new) for old, new in PHRASES.items())
    file.save(str(locale / "id" / "chapters.po"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(language, "LOCALE", locale)
        yield


@pytest.fixture(autouse=True)
def nothing_is_typed_yet(monkeypatch):
    monkeypatch.setattr(rewording, "_typed", set())


@pytest.mark.parametrize(
    ("english", "indonesian"),
    [
        (
            "v = 0.165 a year keeps 92.5% vaccinated",
            "92,5% tervaksinasi dengan v = 0,165 per tahun",
        ),
        ("rate $k_{1} = 0.5$", "laju $k_{1} = 0{,}5$"),
        ("time (month)", "waktu (bulan)"),
        ("people\n50% coverage", "orang\ncakupan 50%"),
        ("1,234.5 people", "1.234,5 orang"),
        ("-0.14, -0.06", "-0,14; -0,06"),
        ("thesis, Table 4.1", "tesis, Tabel 4.1"),
        ("'dose 1.5' is a control.", "'dose 1.5' adalah kontrol."),
        (r"$\text{time} = 0.5$", r"$\text{waktu} = 0{,}5$"),
        ("$time$ in_time", None),
        ("time (hari)", "waktu (hari)"),
        ("laju 1,250 orang", None),
        ("time after time", None),
        ("my own coverage", None),
        ("The peak is 16.5.", "Puncaknya 16,5."),
        ("is it 102.0?", "apakah 102,0?"),
        ("(a) coverage", "(a) liputan"),
        ("timetable", None),
        ("people time", None),
        ("a month", None),
        ("(b) $R$ = 2.5, 50% coverage", "(b) $R$ = 2,5; cakupan 50%"),
        ("peak at 3 on day 4", None),
        ("cases in 1990", None),
        ("N = 1.250", "N = 1,250"),  # Nobody is known to have typed it.
        *((hers, None) for hers in ("BPS 5.000", "Rp1.500", "1.000.000", "1.234,5", "p = 0,125")),
    ],
)
def test_a_run_of_words_is_translated_whole_or_not_at_all(english, indonesian):
    assert reword(english) == english
    with speaking("id"):
        assert reword(english) == (indonesian or english)


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(["g", ",.2f", ".3e"]))
def test_a_changed_value_keeps_its_size(value, form):
    with speaking("id"):
        shown = reword(f"v = {value:{form}} a year keeps 1 vaccinated")
    if len(shown) < rewording.MAX_LENGTH:
        number = shown.removeprefix("1 tervaksinasi dengan v = ").removesuffix(" per tahun")
        read_back = float(number.replace(".", "").replace(",", "."))
        assert read_back == float(f"{value:{form}}".replace(",", ""))


@pytest.mark.parametrize(
    "program",
    [
        "people := diff(x(t), t) = 0.5*x(t):",
        "function dy = f(t, y)\n  b = 0.5\nend",
        "S' = 0.5 S",
        "t,S\n0.5,100\n1.5",
        "1.14.0",
    ],
)
def test_a_printed_program_stays_as_it_is(program):
    with speaking("id"):
        assert reword_printed(program) == program


def test_what_stays_english_is_noted():
    with speaking("id"), noting_english() as left:
        reword("time (month)"), reword("time (fortnight)")
        assert reword_printed("50% coverage\nno such line") == "cakupan 50%\nno such line"
    assert left == ["time (fortnight)", "no such line"]


def words_in(ax):
    ax.figure.canvas.draw()
    return ax.get_xlabel(), ax.texts[0].get_text(), ax.get_yticklabels()[1].get_text()


@pytest.mark.parametrize(
    ("as_formula", "english", "indonesian"),
    [(False, "0.125", "0,125"), (True, r"$\mathdefault{0.125}$", r"$\mathdefault{0{,}125}$")],
)
def test_a_figure_is_reworded_once_and_then_is_english_again(as_formula, english, indonesian):
    figure, ax = plt.subplots()
    ax.set(xlabel="time", yticks=[0, 0.125])
    ax.ticklabel_format(useMathText=as_formula)
    ax.text(0, 0, "1.250")
    with speaking("id"), reworded(figure):
        with reworded(figure):
            assert words_in(ax) == ("waktu", "1,250", indonesian)
        assert words_in(ax) == ("waktu", "1,250", indonesian)
    assert words_in(ax) == ("time", "1.250", english)
    plt.close(figure)


def test_a_plot_keeps_the_language_in_which_it_was_drawn():
    run = pd.DataFrame({"S": [0, 0.5]})
    with speaking("id"):
        ax = ep.plot(run)
    ax.text(0, 0, "mine")
    ax.ticklabel_format(style="plain")
    label, _, tick = words_in(ax)
    assert label == "waktu" and "," in tick and "." not in tick
    plt.close(ax.figure)


def test_a_table_is_reworded_and_its_text_stays_text():
    table = pd.DataFrame({"time": [0.5], "<b>": [True]}, index=["50% coverage"])
    with speaking("id"):
        faces = with_table_reworded({"text/html": table._repr_html_(), "text/plain": repr(table)})
    assert faces["text/plain"] == "\twaktu\t<b>\ncakupan 50%\t0,5\tya"
    assert "<th>&lt;b&gt;</th>" in faces["text/html"] and 'border="1"' in faces["text/html"]


def test_a_formula_has_the_comma_in_its_numbers_and_not_in_its_names():
    k = sp.Symbol("k_{1.5}")
    with speaking("id"):
        assert latex(sp.Max(0.25, k)) == r"\max\left(0{,}25; k_{1.5}\right)"
        assert r"\text{waktu} &= 0{,}5" in ep.Formulas({r"\text{time}": 0.5})._repr_latex_()


def test_a_readers_origin_keeps_its_numbers():
    base = ahaya.scenarios["figure-2"]
    base = replace(base, model=replace(base.model, time_unit="month"))
    mine = replace(base, origins={"alpha": "BPS 5.000", "beta": "thesis, Table 4.1"})
    with speaking("id"):
        shown = mine._repr_markdown_()
    assert "| BPS 5.000 |" in shown and "| tesis, Tabel 4.1 |" in shown and "| 0,4 |" in shown
    assert "bulan" in shown


@pytest.mark.parametrize("label", ["N = 1.000", "$N = 1.000$", "1.000", "12,500 people", "×1.000"])
def test_a_number_that_a_reader_has_typed_stays(label):
    rewording.keep_as_typed(label)
    with speaking("id"):
        assert reword(label) == reword_printed(label) == label
        assert reword(f"(a) {label}") == f"(a) {label}"
        assert reword("N = 21.0005") == "N = 21,0005"


def test_the_books_own_thousands_are_still_translated():
    rewording.keep_as_typed("per 100,000")
    with speaking("id"):
        assert reword("cases\nper 100,000") == "kasus\nper 100.000"


def test_a_script_keeps_its_labels_and_its_models_units():
    base = ahaya.scenarios["figure-2"]
    units = dict.fromkeys(base.model.compartments, "1.000 people")
    mine = replace(base, model=replace(base.model, units=units), origins={"beta": "people, 2.500"})
    _, ax = plt.subplots()
    ax.set_title("N = 3.000")
    with speaking("id"):
        ep.plot(ep.simulate(mine)[["I"]], ax)
        assert "| people, 2.500 |" in mine._repr_markdown_()
    assert (ax.get_title(), ax.get_ylabel()) == ("N = 3.000", "$I$ (1.000 people)")
    plt.close(ax.figure)


def test_a_table_of_indonesian_text_stays():
    faces = {"text/html": pd.DataFrame({"N": ["5.000", "1.250.000"]})._repr_html_()}
    with speaking("id"):
        assert with_table_reworded(faces) == faces


@pytest.mark.parametrize("value", [PurePosixPath("/my thesis/1.5"), ValueError("lebih dari 1,250")])
def test_words_are_translated_beside_a_printed_path_or_error(value, capsys):
    with speaking("id"):
        outputs._print("Saved in", value)
    assert capsys.readouterr().out == f"Disimpan di {value}\n"


def test_a_plain_float_is_typeset_as_sympy_does():
    assert latex(0.5) == sp.latex(0.5)


def test_a_check_can_be_said_again_and_stored():
    mark = ahaya.ledger().check("alpha-star", 0.18229166667)
    assert "0.1822916667" in mark
    assert "0,1822916667" in mark.in_language("id")
    assert 'class="verdict reproduced"' in mark.in_language("id")
    assert pickle.loads(pickle.dumps(mark)) == mark


def test_an_open_verdict_says_its_kind_apart_from_its_word():
    ledger = ahaya.ledger()
    claim = replace(ledger.claims["alpha-star"], verdict="corrected", corrected="0.25")
    with speaking("id"):
        line = claim_line(claim, [0.25], notation_of(ledger))
        rows = show_value(claim, [["0.5", "1"], ["2", "3.5"]], notation_of(ledger))
    assert line.startswith("> **Dikoreksi**") and verdict_in(line) == "corrected"
    assert rows == "(0,5; 1); (2; 3,5)"


def test_only_the_books_own_notes_await_a_translator():
    claim = ahaya.ledger().claims["alpha-star"]
    with speaking("id"):
        assert show_words(claim, r"It is $\frac{1}{2}$.") == r"Nilainya $\frac{1}{2}$."
        assert show_words(claim, "A new note.") == "A new note. *(belum)*"
        assert show_words(replace(claim, is_the_books=False), "Catatanku.") == "Catatanku."


def test_a_language_that_is_not_spoken_is_refused():
    with pytest.raises(ep.ModelError, match='"en" or "id"'):
        ep.use_language("Indonesian")
    assert language.current() == "en"
