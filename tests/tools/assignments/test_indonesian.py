"""A course in Indonesian. The catalogues are made up, since a lecturer may correct the book's."""

import csv
import json
import re
from itertools import product
from pathlib import Path

import openpyxl
import polib
import pypdf
import pytest

from epinb.language import speaking
from tests.tools.assignments.test_mark import (
    FORM,
    NOON,
    WORD,
    WRONG,
    A,
    B,
    C,
    D,
    folder,  # noqa: F401
    letter,
    mark,
    right,
    row,
    settle,
    write,
)
from tools import notebooks, translation
from tools.answers import private, wording
from tools.answers.assignment import load
from tools.mark import __main__ as marker
from tools.mark import columns, decisions, numbers
from tools.sheets import __main__ as sheets
from tools.sheets import blank
from tools.translation import prose

CHAPTERS = list(notebooks.chapters())
IN_INDONESIAN = ("--language", "id")


def store(path, entries):
    file = polib.POFile()
    file.extend(polib.POEntry(msgid=old, msgstr=new) for old, new in entries.items())
    path.parent.mkdir(parents=True, exist_ok=True)
    file.save(str(path))


@pytest.fixture(autouse=True)
def correct(tmp_path, monkeypatch):
    """Return a function that puts a prefix before every sentence, or with none translates none."""

    def to(prefix):
        locale = tmp_path / f"locale{len(list(tmp_path.glob('locale*')))}"
        texts = [*wording.english(), *wording.words("fixed")] if prefix else []
        store(locale / "id" / "answers.po", {text: prefix + text for text in texts})
        monkeypatch.setattr(translation, "LOCALE", locale)

    monkeypatch.setattr(prose, "LOCALE", tmp_path / "book")
    to("ID ")
    return to


def text_of(pdf):
    return " ".join(pypdf.PdfReader(pdf).pages[0].extract_text().split())


def points(*options, **more):
    return {student: total for student, (_, total) in mark(*options, **more).items()}


def as_typed_in_indonesia(answers):
    choices = {"yes": "Ya", "no": "tidak", "stable node": "simpul stabil"}
    choices["stable spiral"] = "Spiral stabil"
    return [choices.get(text, text.replace(".", ",")) for text in answers]


@pytest.mark.parametrize("chapter", CHAPTERS)
@pytest.mark.parametrize(("of_form", "of_marks"), [("id", "id"), ("id", "en"), ("en", "id")])
def test_a_form_is_read_in_either_language_after_any_correction(
    chapter, of_form, of_marks, correct
):
    marker.main(["--blank", "--chapter", chapter, "--language", of_form])
    form = Path(f"marks-{chapter}/form.txt").read_text(encoding="utf-8")
    titles = form.split("\n\n")[-1].splitlines()
    assert titles[:2] == (["NIM", "Nama"] if of_form == "id" else ["Student number", "Name"])
    answers = as_typed_in_indonesia(right(A, chapter=chapter))
    write([["Cap waktu", *titles], [NOON, A, "Ani", *answers]])
    correct("Baru/[lain]: ")
    assert points("--language", of_marks, chapter=chapter) == {A: str(len(answers))}


@pytest.mark.parametrize(("chapter", "language"), list(product(CHAPTERS, ["en", "id"])))
def test_no_heading_is_taken_for_another_question(chapter, language):
    questions = load(chapter).questions
    with speaking(language):
        found = [columns.question_in(blank.heading(each), questions) for each in questions]
    assert found == [each.id for each in questions]


@pytest.mark.slow
def test_sheets_have_the_same_values_with_commas_but_for_the_code(tmp_path):
    assignment = load("asyabah")
    task = next(task for task in assignment.tasks if "0.72" in task)
    page = notebooks.section(notebooks.chapters()["asyabah"], "exercises")
    store(prose.catalogue_of(page, "id"), {task: "Soal: " + task.replace("0.72", "0{,}72")})
    for language in ("en", "id"):
        options = ["--word", WORD, "--language", language, "--out", language]
        sheets.main([A, "--chapter", "asyabah", *options])
    english, indonesian = (json.loads(Path(x, "values.json").read_bytes()) for x in ("en", "id"))
    assert english["students"] == indonesian["students"]

    text = text_of(f"id/students/{A}.pdf")
    prose_part, code = text.split("mine = assignment")
    for name, value in english["students"][0]["values"].items():
        assert str(value).replace(".", ",") in prose_part and f'"{name}": {value}' in code
    assert "ID Your values" in text and "Soal: " in text and "0,72" in text
    assert "belum diterjemahkan" in text  # The other questions have no translation.
    assert "ID " not in text_of(f"en/students/{A}.pdf")


@pytest.mark.slow
def test_a_folder_of_sheets_remembers_its_language():
    sheets.main([A, "--chapter", "ahaya", *IN_INDONESIAN])
    sheets.main([A, B, "--chapter", "ahaya"])
    assert "ID Your values" in text_of(f"sheets-ahaya/students/{B}.pdf")
    write([FORM, row(A)])
    assert mark("--sheets", "sheets-ahaya")[A] == ("ID marked", "6")
    assert mark("--sheets", "sheets-ahaya", "--language", "en")[A] == ("marked", "6")

    record = Path("sheets-ahaya/values.json")
    older = json.loads(record.read_bytes())
    del older["language"]
    record.write_text(json.dumps(older), encoding="utf-8")
    assert mark("--sheets", "sheets-ahaya")[A] == ("marked", "6")


def test_feedback_has_commas_and_a_gradebook_points():
    answers = right(A)
    write([FORM, row(A, ["kira-kira", *answers[1:5], answers[5].lstrip("-")])])
    mark(*IN_INDONESIAN)
    settle({(A, "1. R0"): (None, "0,5")})
    assert points(*IN_INDONESIAN) == {A: "4.5"}
    told = letter(A)
    assert "ID You have 4,5 of 6" in told and "gave this 0,5 of 1" in told
    assert re.search(r"4\. elastisitas terhadap theta: .* is -\d,\d+\. ID The size is right", told)
    with open("marks-ahaya/marks.csv", encoding="utf-8-sig") as file:
        assert "4. elastisitas terhadap theta" in next(csv.reader(file))


@pytest.mark.parametrize(("first", "then"), [("id", "en"), ("en", "id"), ("id", "id")])
def test_every_kind_of_decision_holds_in_the_other_language(first, then, correct):
    later = NOON.replace("12:00:00 PM", "1:00:00 PM")
    write(
        [
            FORM,
            *(row(A, WRONG, time=""), row(A, time="")),
            *(row(B), row(B, [*right(B)[:5], ""], later)),
            row(C, right("12345678")),
            row("999", [*right(D)[:5], "entah"], time=""),
        ]
    )
    cases = [
        {(A, "which submission"): (2, None), (B, "blanks"): ("earlier", None)},
        {(C, "which values"): ("those", None), ("999", "student number"): (D, None)},
        {(D, FORM[-1]): (None, 0.5), (A, FORM[-1]): (None, 0)},  # The last is an added row.
    ]
    for some in cases:
        mark("--file", "kelas.csv", "--language", first)
        with speaking(first):
            settle({(who, wording.fixed(about)): how for (who, about), how in some.items()})
    correct("Baru: ")
    assert points("--file", "kelas.csv", "--language", then) == {A: "5", B: "6", C: "6", D: "5.5"}
    rows = list(openpyxl.load_workbook("marks-ahaya/to-settle.xlsx").active.values)[3:]
    assert len(rows) == 6 and not any("Not used" in each[3] for each in rows)


def test_nothing_fails_where_nothing_is_translated(correct):
    correct("")
    write([FORM, row(A), row(B, WRONG[:1] + right(B)[1:])])
    assert points(*IN_INDONESIAN) == {A: "6", B: "5"}
    assert "You have 5 of 6 points" in letter(B)


def test_the_private_word_is_asked_for_in_the_language(monkeypatch):
    asked = []
    monkeypatch.setattr(private.getpass, "getpass", lambda prompt: asked.append(prompt) or WORD)
    write([FORM, row(A, right(A, WORD))])
    assert points("--word", *IN_INDONESIAN) == {A: "6"}
    assert asked == ["ID Private word: ", "ID Once more: "]


def test_an_unknown_language_is_refused(capsys):
    with pytest.raises(SystemExit):
        sheets.main([A, "--chapter", "ahaya", "--language", "jv"])
    assert "--language: invalid choice: 'jv'" in capsys.readouterr().err


def test_what_is_read_back_is_fixed_in_both_languages():
    words, fixed = wording.words(), wording.words("fixed")
    read_back = [*words["about"].values(), *words["choices"].values()]
    read_back += [words["settle"][field] for field in decisions.FIELDS]
    assert set(read_back) <= set(fixed) and not set(fixed) & set(wording.english())
    for english, indonesian in fixed.items():
        both = (text.format(file="a.csv", line=2, number=A) for text in (english, indonesian))
        assert len(set(map(wording.in_one_language, both))) == 1


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("ya", "yes"),
        ("Ya, dapat.", "yes"),
        ("dapat mengeliminasi penyakit", "yes"),
        ("Tidak dapat dieliminasi", "no"),
        ("tidak tereliminasi karena R2 > 1", "no"),
        ("ya atau tidak", None),
        ("tidak tahu", None),
        ("berupa simpul yang stabil", "stable node"),
        ("Spiral stabil asimtotik lokal", "stable spiral"),
        ("simpul tidak stabil", None),
        ("bukan simpul", None),
    ],
)
def test_a_choice_in_indonesian(text, meant):
    assert numbers.choice(text, tuple(wording.words()["choices"])) == meant


@pytest.mark.parametrize(
    ("text", "unit", "meant"),
    [
        ("0,25 per bulan", "rate", [0.25]),
        ("0,25 perbulan", "monthly", [0.25]),
        ("0,25 tiap satuan waktu", "rate", [0.25]),
        ("0,25 dosis per kapita per bulan", "monthly", [0.25]),
        ("0,25 per bulan", "months", []),
        ("1.234,5 orang", "people", [1234.5]),
    ],
)
def test_a_number_in_indonesian(text, unit, meant):
    assert numbers.readings(text, unit) == meant
