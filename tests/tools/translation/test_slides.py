"""A deck in Indonesian, from the English outline and small catalogues of its own."""

from zipfile import ZipFile

import pytest
from nbformat.v4 import new_markdown_cell, new_notebook
from playwright.sync_api import expect

from epinb.language import speaking
from tests.browser import offline_page
from tests.tools.translation.samples import use_catalogues
from tools import edits, notebooks, translation
from tools.site.markup import parse
from tools.slides import SlideError, deck, folder, outline, syllabus, translating, viewing
from tools.slides import __main__ as command
from tools.slides.cells import Library
from tools.slides.words import LABELS, say
from tools.translation import prose

CELLS = [
    new_markdown_cell("**Theorem (decline).** It falls by 0.25 a day.", id="decline"),
    new_markdown_cell(r"The rate is $r_\text{out} = 0.25$.", id="rate"),
]
OUTLINE = r"""# Decline
@from primer
## The rate
@minutes 10
### It falls
@theorem decline
- So 0.25 leave.
- $r$
> Go slowly.
@credit Our own.
@source rate
### The formula
Here $r_\text{out} = 0.25$.
"""
WEEK = {
    "Decline": "Penurunan",
    "The rate": "Laju",
    "It falls": "Ia turun",
    "So 0.25 leave.": "Jadi 0,25 keluar.",
    "Go slowly.": "Perlahan saja.",
    "Our own.": "Milik kami.",
    "The formula": "Rumus",
    r"Here $r_\text{out} = 0.25$.": r"Di sini $r_\text{keluar} = 0{,}25$.",
}
PRIMER = {
    CELLS[0].source: "**Teorema (penurunan).** Ia turun 0,25 per hari.",
    CELLS[1].source: r"Lajunya $r_\text{keluar} = 0{,}25$.",
}
PATIENCE = 30_000  # milliseconds; nothing here is timed
NOTES = "**Usual slips.** They mix up rates. They stop early. They trust a solver."


def load(path):
    notebook = new_notebook(cells=CELLS)
    edits.mark_as_checked(notebook)
    return notebook


@pytest.fixture
def week(tmp_path, monkeypatch):
    """The only outline of a book, which is translated in full."""
    monkeypatch.setattr(translating, "OUTLINES", tmp_path.resolve())
    use_catalogues(monkeypatch, tmp_path, {"week-01": WEEK, "primer": PRIMER})
    (tmp_path / "week-01.md").write_text(OUTLINE, encoding="utf-8")
    return tmp_path / "week-01.md"


def indonesian(path):
    with speaking("id"):
        return parse(deck.make(outline.read(path), Library(load)).html)


def test_the_catalogue_has_the_outlines_own_words_and_no_command(week):
    assert translating.english_of(week) == list(WEEK)


def test_a_deck_has_its_own_words_and_the_notebooks_in_indonesian(week):
    page = indonesian(week)
    _, slide, _ = page.select("section")
    assert page.html["lang"] == "id" and page.title.text.endswith("Penurunan")
    assert "Ia turun 0,25 per hari." in slide.select_one(".theorem").text
    assert [slide.select_one(tag).text for tag in ("h2", "li", ".credit")] == [
        "Ia turun",
        "Jadi 0,25 keluar.",
        "Milik kami.",
    ]
    assert all(words in slide.aside.text for words in ("Perlahan saja.", "Lajunya"))
    assert page.select(".opening .translated") and not page.select(".untranslated")


def test_changed_english_is_shown_with_a_mark_and_still_held_against_the_book(week):
    week.write_text(OUTLINE.replace("leave", "go").replace("Decline", "Fall"), encoding="utf-8")
    page = indonesian(week)
    assert [mark.parent.name for mark in page.select(".untranslated")] == ["h1", "li"]
    assert page.title.text.endswith("Fall") and "So 0.25 go." in page.text

    week.write_text(OUTLINE.replace("So 0.25", "So 0.35"), encoding="utf-8")
    with pytest.raises(SlideError, match="line 7: no cell of this slide says 0.35"):
        indonesian(week)


def test_a_slide_whose_translation_cannot_be_typeset_stays_english(week, monkeypatch):
    spoiled = {old: new.replace("text{keluar", r"text{\keluar") for old, new in WEEK.items()}
    use_catalogues(monkeypatch, week.parent / "other", {"week-01": spoiled, "primer": PRIMER})
    assert [tag.text for tag in indonesian(week).select("h2")] == ["Ia turun", "The formula"]


def test_a_lecturers_own_outline_may_be_indonesian(week):
    own = week.with_name("kuliah.md")
    own.write_text(OUTLINE.replace("So 0.25 leave", "Ada 0,25 pergi"), encoding="utf-8")
    page = indonesian(own)
    assert "Ada 0,25 pergi." in page.text and "Teorema" in page.text
    assert not page.select(".untranslated")
    own.write_text(OUTLINE.replace("So 0.25 leave", "Ada 0,35 pergi"), encoding="utf-8")
    with pytest.raises(SlideError, match="says 0.35"):
        indonesian(own)


@pytest.mark.parametrize(
    "translation, note",
    [
        ("**Salah paham.** Laju tertukar. Berhenti dini. Percaya saja.", "Berhenti dini."),
        ("**Salah paham.** Laju. Tertukar. Berhenti dini. Percaya.", "Tertukar. Berhenti dini."),
        ("**Salah paham.** Tertukar, berhenti dini. Percaya.", "Tertukar, berhenti dini. Percaya."),
        ("**Salah paham.** Kata Agur dkk. (tesis). Berhenti dini. Percaya.", "Berhenti dini."),
        ("", f"They stop early. {prose.MARK}"),
    ],
)
def test_a_note_has_its_sentence_however_the_paragraph_was_translated(
    tmp_path, monkeypatch, translation, note
):
    monkeypatch.setattr(syllabus, "text", lambda: f"### Notes\n\n{NOTES}\n")
    use_catalogues(monkeypatch, tmp_path, {"teaching": {NOTES: translation}})
    with speaking("id"):
        assert syllabus.sentences("stop early") == note


@pytest.mark.slow
def test_the_command_writes_twins_that_lead_to_each_other(week, monkeypatch):
    monkeypatch.setattr(notebooks, "read", load)
    target = week.parent / "out"
    command.main([str(week), "--draft", "--to", str(target)])
    for name in ("week-01.html", "index.html"):
        twins = target / name, target / "id" / name
        for file, twin in (twins, twins[::-1]):
            (link,) = parse(file.read_text(encoding="utf-8")).select("nav a")
            assert (file.parent / link["href"]).resolve() == twin.resolve()


@pytest.mark.slow
def test_on_the_site_a_long_translation_fits_and_the_zip_leaves_the_links_behind(
    week, monkeypatch, browser
):
    longer = {"It falls": "Ia turun terus-menerus " * 7, "So 0.25 leave.": "0,25" + " keluar" * 330}
    use_catalogues(monkeypatch, week.parent / "other", {"week-01": WEEK | longer, "primer": PRIMER})
    site = week.parent / "html"
    with speaking("id"):
        (file,) = folder.write([week], site / "id" / "slides", load, on_site=True)
        to_the_book = say("to_the_book")
    with offline_page(browser, file) as page:
        page.wait_for_selector(".reveal.ready")
        faults = {line.rpartition(") ")[2] for line in viewing.misfits(page)}
        assert faults == {"has too many words", "has type too small for a room"}
        links = {
            link.inner_text(): link.evaluate("a => a.href") for link in page.locator("a").all()
        }
    assert links["English"] == (site / "slides" / file.name).resolve().as_uri()
    assert links[to_the_book].startswith((site / "id" / "book").resolve().as_uri())

    folder.pack(file.parent, site / "slides.zip")
    with ZipFile(site / "slides.zip") as zipped:
        assert "_static/deck.js" in zipped.namelist()
        packed = parse(zipped.read(file.name).decode())
    assert not packed.select("a") and packed.h1.text == "Penurunan"


@pytest.mark.slow
def test_the_speakers_view_and_the_buttons_have_the_decks_language(week, browser, monkeypatch):
    said = {label: f"ID {label}" for label in LABELS}
    use_catalogues(monkeypatch, week.parent / "tools", {"slides": said}, of=translation)
    with speaking("id"):
        (file,) = folder.write([week], week.parent / "out", load)
    with offline_page(browser, file, has_touch=True) as page:
        expect(page.locator(".resume-button")).to_have_text(
            said["Resume presentation"], timeout=PATIENCE
        )
        assert page.locator(".navigate-right").get_attribute("aria-label") == said["next slide"]
        with page.expect_popup() as opened:
            page.keyboard.press("s")
        view = opened.value
        expect(view.locator("#upcoming-slide")).to_have_text(said["Upcoming"], timeout=PATIENCE)
        view.locator("select").select_option("wide")
        layout = view.locator(".speaker-layout-label")
        expect(layout).to_have_text(f"{said['Layout']}: {said['Wide']}")
