"""A book of one page, built in both editions. It has no catalogue, so all of it is stale."""

import re
import subprocess
import sys

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from playwright.sync_api import expect

from tests.browser import offline_page
from tests.tools.question_samples import NUMBER, asked
from tests.tools.site import SMALL_PHONE
from tests.tools.site.test_build import build_page
from tests.tools.site.test_indonesian import said
from tools import notebooks
from tools.site import editions, markup

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("second-build")]

TEXT = """\
## Same words

Bayi divaksinasi, dan [kestabilan](#same-words) terjaga.

## Same words

Penyakit menular menyebar dengan laju 0,25.

| first | second |
| --- | --- |
| ketidakstabilan | 0 dan 25 |
"""
COUNT = 'with open("runs.txt", "a") as file:\n    file.write("run ")\nprint(1234 * 1001)'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("two")
    (folder / editions.CATALOGUES).mkdir(parents=True)
    cells = [new_markdown_cell(TEXT), asked(NUMBER, "ask-share"), new_code_cell(COUNT)]
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("EPINB_STORED_OUTPUTS", raising=False)
        build_page(folder, "Text.", *cells, repository="https://github.com/OWNER/NAME")
    return folder


def html_of(folder):
    return (folder / "_build/html/id/book/page.html").read_text(encoding="utf-8")


def test_one_run_serves_both_editions(folder):
    assert "1235234" in html_of(folder)
    assert (folder / "book" / "runs.txt").read_text(encoding="utf-8") == "run "


def test_what_is_stale_is_declared_english_and_marked_but_not_in_the_contents(folder):
    page = markup.parse(html_of(folder))
    marked = [mark.find_parent(lang=True) for mark in page.select("article .stale")]
    assert {part["lang"] for part in marked} == {"en"}
    assert {part.name for part in marked} >= {"h1", "h2", "p", "tr"}
    assert "*" not in page.select_one(".question").get_text()
    assert page.title.get_text() == said("Vaccination Models, Step by Step")
    assert [part["id"] for part in page.select("section")] == ["page", "same-words", "same-words-1"]
    assert page.select_one("p a.reference")["href"] == "#same-words"


def test_colabs_button_says_that_its_notebook_is_english(folder):
    link = markup.parse(html_of(folder)).select_one("a[href*=colab]")
    assert link["hreflang"] == "en"
    assert link.get_text() == said("Run the English notebook on {service}", service="Colab")


def test_the_search_sees_through_affixes_and_reads_either_decimal_sign(browser, folder):
    found = {
        "vaksin": ["divaksinasi"],
        "stabil": ["kestabilan", "ketidakstabilan"],
        "tular sebar": ["menular", "menyebar"],
        "penularan": ["menular"],  # The page lacks this word, and has its root.
        "0,25": ["0,25"],
        "0.25": ["0,25"],
        "0,26": [],
        "diterjemahkan": [],  # The mark is no part of the text.
    }
    with offline_page(browser, folder / "_build/html/id/search.html", **SMALL_PHONE) as page:
        for query, words in found.items():
            page.get_by_role("searchbox").fill(query)
            page.wait_for_function("q => new URL(location).searchParams.get('q') === q", arg=query)
            assert sorted(page.locator("#search-results mark").all_inner_texts()) == words
        nothing = "No paragraph has “{query}”. Try fewer words, or other ones."
        expect(page.get_by_role("status")).to_have_text(said(nothing, query=query))
        page.get_by_role("searchbox").fill("vaksin")
        page.locator("#search-results a").tap()
        expect(page.locator("article mark")).to_have_text("divaksinasi")


def test_a_question_and_the_scripts_answer_in_indonesian(browser, folder):
    with offline_page(browser, folder / "_build/html/id/book/page.html", **SMALL_PHONE) as page:
        replies = {
            "66,7": "66.7%",
            "0,7": said("That is not it. Try again, or open the answer below."),
        }
        for typed, reply in replies.items():
            page.get_by_label(said("Your answer")).fill(typed)
            page.get_by_role("button", name=said("Check")).tap()
            expect(page.get_by_role("status")).to_contain_text(reply)
        page.locator("pre.code").tap()
        expect(page.locator("button.copy")).to_have_text(said("Copy"))


def test_building_again_brings_a_change_to_both_editions(folder, monkeypatch):
    monkeypatch.delenv("EPINB_STORED_OUTPUTS", raising=False)
    path = folder / "book" / "page.ipynb"
    notebook = notebooks.read(path)
    notebook.cells[0].source += "\n\n## A new heading"
    notebook.cells[-1].source = "print(4321 * 1001)"
    notebooks.write(notebook, path)
    command = "from jupyter_book.cli.main import main; main()"
    subprocess.run([sys.executable, "-c", command, "build", ".", "-qW"], cwd=folder, check=True)
    assert "4325321" in html_of(folder)
    assert re.findall(r'<section[^>]* id="([^"]+)"', html_of(folder))[1] == "a-new-heading"


def test_a_damaged_catalogue_is_named_without_a_traceback(tmp_path, monkeypatch):
    (tmp_path / "page.po").write_text('msgid "Text."\nmsgstr "Teks.\n', encoding="utf-8")
    monkeypatch.setattr(editions, "catalogues", lambda: [tmp_path / "page.po"])
    with pytest.raises(SystemExit, match=r"page\.po, line 2"):
        editions.require_readable_catalogues()
