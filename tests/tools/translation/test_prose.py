"""A page in Indonesian, as its English and its catalogue change."""

from pathlib import Path

import polib
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from epinb.language import speaking
from tools import notebooks, questions, structure
from tools.translation import __main__ as command
from tools.translation import paragraphs, prose
from tools.translation.catalogues import Catalogue
from tools.translation.status import status, update

PAGE = Path("page.md")
ENGLISH = """\
## The model

A rate of 0.5 is
enough for everybody.

$$
x = y
$$

1. First, $x$.
2. $y$

| name | value |
| --- | --- |

```sh
make book
```

<!-- a comment -->
"""
INDONESIAN = {
    "The model": "Model",
    "A rate of 0.5 is\nenough for everybody.": "Laju 0,5\n\nsudah cukup. ",
    "First, $x$.": "Pertama, $x$.",
    "| name | value |": "| nama | nilai |",
}


@pytest.fixture
def page(tmp_path, monkeypatch):
    """Return a list that holds the page's English, and its catalogue, translated in full."""
    monkeypatch.setattr(prose, "LOCALE", tmp_path)
    text = [ENGLISH]
    catalogue = Catalogue(prose.catalogue_of(PAGE, "id"), lambda: paragraphs.pieces(text[0]), True)
    monkeypatch.setattr(command, "every_catalogue", lambda: [catalogue])
    monkeypatch.setattr(command, "ROOT", tmp_path)
    update(catalogue)
    correct(catalogue, INDONESIAN)
    return text, catalogue


def correct(catalogue, translations):
    file = polib.pofile(str(catalogue.path))
    for english, indonesian in translations.items():
        entry = file.find(english)
        entry.msgstr, entry.fuzzy = indonesian, False
    file.save()


def in_indonesian(markdown):
    with speaking("id"):
        return prose.translate_page(PAGE, markdown)


def test_only_the_words_change(page):
    assert paragraphs.pieces(ENGLISH) == list(INDONESIAN)
    assert prose.translate_page(PAGE, ENGLISH) == ENGLISH
    assert in_indonesian(ENGLISH) == (
        "## Model\n\nLaju 0,5 sudah cukup.\n\n$$\nx = y\n$$\n\n1. Pertama, $x$.\n2. $y$\n\n"
        "| nama | nilai |\n| --- | --- |\n\n```sh\nmake book\n```\n\n<!-- a comment -->\n"
    )


def test_changed_english_is_marked_and_listed_until_it_is_translated(page, capsys):
    text, catalogue = page
    text[0] = ENGLISH.replace("0.5", "0.6")
    changed = "A rate of 0.6 is\nenough for everybody."
    for arguments in ([], ["--update"]):
        command.main(arguments)  # It does not fail.
        assert "stale    A rate of 0.6 is enough" in capsys.readouterr().out
        assert f"## Model\n\n{changed} {prose.MARK}\n" in in_indonesian(text[0])

    offered = polib.pofile(str(catalogue.path)).find(changed)
    assert offered.fuzzy and "0,5" in offered.msgstr and "0.5" in offered.previous_msgid
    correct(catalogue, {changed: "Laju 0,6 sudah cukup."})
    assert prose.MARK not in in_indonesian(text[0]) and not status(catalogue).stale


def test_a_translation_survives_when_its_english_goes_and_returns(page):
    text, catalogue = page
    for text[0] in (ENGLISH.replace("## The model", ""), ENGLISH):
        update(catalogue)
    assert not status(catalogue).stale


def test_a_translation_survives_when_a_change_is_taken_back(page):
    text, catalogue = page
    for text[0] in (ENGLISH.replace("0.5", "0.6"), ENGLISH):
        update(catalogue)
    assert not status(catalogue).stale


def test_a_long_paragraph_with_scattered_changes_is_offered_its_old_translation(page):
    text, catalogue = page
    text[0] = old = " ".join(["Each rate in the run is set at the start, and it then stays."] * 9)
    update(catalogue)
    correct(catalogue, {old: "Tetap."})
    text[0] = old.replace("Each", "Every").replace("stays", "holds")
    update(catalogue)
    assert polib.pofile(str(catalogue.path)).find(text[0]).msgstr == "Tetap."


def test_an_update_keeps_all_that_poedit_saved(page):
    _, catalogue = page
    file = polib.pofile(str(catalogue.path), wrapwidth=20)
    file.metadata |= {"Last-Translator": "Bu Ani", "X-Generator": "Poedit 3.4"}
    file[0].tcomment, file[0].fuzzy = "Belum yakin.", True
    file.append(polib.POEntry(msgid="Gone", msgstr="", tcomment="Tanyakan dulu."))
    catalogue.path.write_text(str(file), encoding="utf-8", newline="\r\n")
    update(catalogue)
    after = polib.pofile(str(catalogue.path))
    before, kept = ([(x.msgid, x.msgstr, x.tcomment, x.fuzzy) for x in y] for y in (file, after))
    assert kept == before and after.metadata == file.metadata


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ('"Model', r"line \d+: .* straight quotation marks"),
        ('Model"', "straight quotation marks"),
        ("“Model”", "straight quotation marks"),
        (r'"Model $\beta$"', "for a backslash"),
        ('"Model"\n\nmsgid "The model"\nmsgstr "Modelnya"', "one English twice"),
        ('"Mod\udce9l"', "Save it as UTF-8"),
    ],
)
def test_a_slip_in_a_text_editor_is_named_and_the_file_is_left_alone(page, typed, advice):
    path = page[1].path
    saved = path.read_bytes().replace(b'"Model"', typed.encode(errors="surrogateescape"))
    path.write_bytes(saved)
    with pytest.raises(SystemExit, match=advice):
        command.main(["--update"])
    assert path.read_bytes() == saved


def test_a_drifted_translation_is_not_shown_and_fails_the_command(page, capsys):
    correct(page[1], {"First, $x$.": "Pertama, $z$."})
    assert f"1. First, $x$. {prose.MARK}\n" in in_indonesian(ENGLISH)
    with pytest.raises(SystemExit, match="1"):
        command.main([])
    assert "The translation lacks the formula $x$" in capsys.readouterr().out


def test_the_summary_and_the_code_are_left_alone(page):
    cells = [new_code_cell("# The model"), new_markdown_cell("The model\n\n## Ringkasan\n\nIsi.")]
    with speaking("id"):
        found = prose.translate_notebook(PAGE, new_notebook(cells=cells))
    assert [cell.source for cell in found.cells] == ["# The model", "Model\n\n## Ringkasan\n\nIsi."]


def outline(notebook):
    blocks = [(each.kind, each.cells, each.number) for each in structure.blocks(notebook)]
    asked = [
        [(each.value if question.kind == "number" else each.key, each.is_right)
         for each in question.answers]
        for question in questions.in_notebook(notebook)
    ]  # fmt: skip
    equations = [(each.cell, each.number) for each in structure.equations(notebook)]
    return blocks, structure.captions(notebook), equations, asked


@pytest.mark.parametrize("is_stale", [False, True])
@pytest.mark.parametrize("path", notebooks.paths(), ids=lambda path: path.stem)
def test_a_notebook_keeps_its_structure(path, is_stale, tmp_path, monkeypatch):
    if is_stale:
        monkeypatch.setattr(prose, "LOCALE", tmp_path)
    english = notebooks.read(path)
    with speaking("id"):
        translated = prose.translate_notebook(path, english)
    assert translated != english
    assert outline(translated) == outline(english)
