"""A small book in Indonesian, whose translator has been free with the words."""

import json
import re

import pandas as pd
import pytest

from epinb.language import speaking
from tests.tools.pdf_samples import code, drawing, links_from, printed, prose, sheet_with, words
from tests.tools.translation.samples import use_catalogues
from tools.pdf import PDF, pdf_path, tables
from tools.pdf.hyphens import SOFT_HYPHEN, with_soft_hyphens
from tools.pdf.words import say
from tools.translation.prose import MARK

FILLER = "\n\n".join(["Words that only fill the page, so that it turns. " * 8] * 14)
LONG_WORDS = "mempertanggungjawabkan ketidakseimbangan " * 20
MARKS = [
    "> **Diubah**<!-- verdict corrected --> · Tabel 1.",
    '<details class="verdict slip"><summary><strong>Salah tulis</strong> · Tabel 2</summary>'
    "\n\nSatu huruf.\n\n</details>",
]
PRIMER = [
    prose("# Primer: rates\n\nSee [the end](#the-end)."),
    prose("## The start\n\nLong words."),
    prose(f"## What remains\n\n{FILLER}"),
    prose("## The end\n\nIt has ended."),
    prose("**Theorem (decline).** It dies out."),
    prose("**Proof.** Count them. $\\square$"),
    code("", drawing("theirs", height=1)),
    prose("**Figure 3 of the paper.** It falls."),
    code("", drawing("ours", height=1)),
    prose("**Our figure: a rise.** It rises."),
    code("", drawing("stale", height=1)),
    prose("**Our figure: new.** Just written."),
    *(code("", {"text/markdown": mark}) for mark in MARKS),
    prose("### Exercise 1 (pencil): a riddle\n\nWhat is it?", "exercise"),
    prose("**Solution.** Seven.", "solution"),
    prose("### Exercise 2 (code): another\n\nAnd this?", "exercise"),
]
INDONESIAN = {
    "Primer: rates": "Laju, sebagai pembuka",
    "See [the end](#the-end).": "Lihat [bagian akhir](#the-end).",
    "The start": "Bagian",  # Two headings have one translation, and one is the summary's word.
    "The end": "Bagian",
    "What remains": "Ringkasan",
    "Long words.": LONG_WORDS,
    "It has ended.": "Sudah usai.",
    "**Theorem (decline).** It dies out.": "**Teorema (surut).** Ia punah.",
    "**Proof.** Count them. $\\square$": "**Bukti.** Hitung. $\\square$",
    "**Figure 3 of the paper.** It falls.": "**Gambar 3 pada naskah.** Ia turun.",
    "**Our figure: a rise.** It rises.": "**Gambar kami: kenaikan.** Ia naik.",
    "Exercise 1 (pencil): a riddle": "Soal 1 (pensil dan kertas): teka-teki",
    "What is it?": "Apakah itu?",
    "**Solution.** Seven.": "**Penyelesaian.** Tujuh.",
    "Exercise 2 (code): another": "Soal 2, dengan kode",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("indonesian")


@pytest.fixture(scope="module")
def book(folder):
    with pytest.MonkeyPatch.context() as monkeypatch, speaking("id"):
        use_catalogues(monkeypatch, folder, {"first": INDONESIAN})
        return printed(folder, {"first.ipynb": PRIMER, "api.md": "# Calls\n\nIn English."})


def typeset(test):
    """One worker of pytest-xdist takes all of these, so that the book is typeset once."""
    return pytest.mark.slow(pytest.mark.xdist_group("indonesian-pdf")(test))


def said(name):
    with speaking("id"):
        return say(name)


def whole(book):
    return " ".join(map(words, book.pages)).replace(SOFT_HYPHEN, "")


@typeset
def test_the_book_says_its_language_and_who_translated_it(book, folder):
    notice = json.loads((folder / "book-typst" / "words.json").read_text("utf-8"))["notice"]
    assert book.root_object["/Lang"] == "id-ID"
    assert notice in words(book.pages[0])
    assert book.outline[0].title == said("contents")


@typeset
def test_a_link_to_an_english_anchor_finds_its_own_heading(book):
    start, end = sheet_with(book, "Lihat bagian"), sheet_with(book, "Sudah usai.")
    assert links_from(book, start) == [end] and end > start


@typeset
def test_figures_are_numbered_and_titled_whatever_their_words(book):
    for caption in ("P.A (Gambar 3 pada naskah). Ia turun.", "P.B (kenaikan). Ia naik."):
        assert f"{said('figure')} {caption}" in whole(book)
    assert f"P.C (new). Just written. {MARK.strip('*')}" in whole(book)


@typeset
def test_theorems_exercises_and_solutions_keep_their_forms(book):
    assert f"{said('theorem')} (surut). Ia punah. {said('proof')}. Hitung." in whole(book)
    assert "Soal 1 (pensil dan kertas): teka-teki" in whole(book)
    assert "Soal 2, dengan kode" in whole(book)
    assert links_from(book, sheet_with(book, "Tujuh.")) == [sheet_with(book, "Apakah itu?")]


@typeset
def test_verdicts_are_known_by_their_kind_and_english_by_its_language(book, folder):
    source = (folder / "book-typst" / "main.typ").read_text(encoding="utf-8")
    assert re.findall(r'verdict\("(\w+)"', source) == ["corrected", "slip"]
    assert '#in-english([#"In English."' in source and '#in-english([#"And this? "' in source


@typeset
def test_long_words_break_at_the_ends_of_lines_and_elsewhere_can_be_searched_for(book):
    page = book.pages[sheet_with(book, "Lihat bagian")]
    assert re.search(f"(tang|tidak|seim|gung|jawab)[-{SOFT_HYPHEN}]\n", page.extract_text())
    # Some viewers search the text that a glyph stands for, which pypdf does not extract.
    assert page.get_contents().get_data().count(b"/ActualText") < 15


@pytest.mark.parametrize(
    "broken",
    ["kese|tim|bangan", "terin|feksi", "per|u|bahan", "menya|ta|kan", "Mutmainnah", "example.org"]
    + ["memi|liki", "nilainya", "meng|u|bah", "ter|sem|bu|nyi"],
)
def test_a_word_breaks_between_syllables_and_a_name_does_not(broken):
    assert with_soft_hyphens(broken.replace("|", "")) == broken.replace("|", SOFT_HYPHEN)


def test_a_column_of_numbers_lines_up_on_its_decimal_commas():
    frame = pd.DataFrame({"a": ["1.234,5", "0,125", "1.234.567"]})
    with speaking("id"):
        table = tables.from_html(frame.to_html(index=False))
    assert '#"1.234,5"#room-for("25")' in table and "(right," in table


def test_each_edition_has_a_file_of_its_own():
    with speaking("id"):
        assert pdf_path() == PDF.with_name("vaccination-models-id.pdf")
    assert pdf_path() == PDF
