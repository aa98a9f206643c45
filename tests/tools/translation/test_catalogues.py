"""The book's own catalogues. A stale entry fails nothing here: the English may always change."""

import pytest

from tools import notebooks
from tools.translation import __main__ as command
from tools.translation import glossary
from tools.translation.catalogues import Catalogue, every_catalogue
from tools.translation.status import status

CATALOGUES = every_catalogue()


@pytest.mark.slow
@pytest.mark.parametrize("catalogue", CATALOGUES, ids=lambda catalogue: catalogue.name)
def test_no_translation_has_drifted(catalogue):
    assert status(catalogue).drifted == {}


def test_a_new_page_may_have_the_name_of_another_catalogue(monkeypatch):
    pages = [*notebooks.pages(), notebooks.BOOK / "slides.md"]
    monkeypatch.setattr(notebooks, "pages", lambda: pages)
    folders = [each.path.parts[-4] for each in command._chosen(["slides.po"])]
    assert folders == ["book", "tools"]


def test_catalogues_that_are_read_together_must_agree(tmp_path):
    for name, translation in {"one": "Nilai", "other": "Harga"}.items():
        (tmp_path / f"{name}.po").write_text(f'msgid "Value"\nmsgstr "{translation}"\n')
    found = status(Catalogue(tmp_path / "one.po", lambda: ["Value"]))
    assert found.drifted == {"Value": ["must be the same as in other.po, which has 'Harga'"]}


def test_the_glossary_finds_a_variant_but_not_in_a_title():
    [fault] = glossary.faults("An equilibrium.", "Titik keseimbangan.")
    assert "titik kesetimbangan" in fault
    assert not glossary.faults("*Analisa model* (2019)", "*Analisa model* (2019)")


@pytest.mark.parametrize("path", notebooks.paths(), ids=lambda path: path.stem)
def test_the_summaries_hold_to_the_glossary(path):
    text = "\n".join(cell.source for cell in notebooks.read(path).cells)
    assert glossary.faults("", text.partition("## Ringkasan")[2]) == []
