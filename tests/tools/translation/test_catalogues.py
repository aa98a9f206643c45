"""The book's own catalogues. A stale entry fails nothing here: the English may always change."""

from collections import defaultdict

import pytest

from epinb.catalogues import read_catalogue
from epinb.language import LOCALE
from tools import notebooks, translation
from tools.translation import glossary
from tools.translation.catalogues import every_catalogue
from tools.translation.status import status

CATALOGUES = every_catalogue()


@pytest.mark.slow
@pytest.mark.parametrize("catalogue", CATALOGUES, ids=lambda catalogue: catalogue.name)
def test_no_translation_has_drifted(catalogue):
    assert status(catalogue).drifted == {}


def test_no_two_catalogues_share_a_name():
    names = [catalogue.name for catalogue in CATALOGUES]
    assert len(set(names)) == len(names)


@pytest.mark.parametrize("locale", [LOCALE, translation.LOCALE], ids=["epinb", "tools"])
def test_catalogues_that_are_read_together_agree(locale):
    found = defaultdict(dict)
    for path in (locale / "id").glob("*.po"):
        for english, indonesian in read_catalogue(path).items():
            found[english][indonesian] = path.name
    assert {english: ways for english, ways in found.items() if len(ways) > 1} == {}


def test_the_glossary_finds_a_variant_but_not_in_a_title():
    [fault] = glossary.faults("An equilibrium.", "Titik keseimbangan.")
    assert "titik kesetimbangan" in fault
    assert not glossary.faults("*Analisa model* (2019)", "*Analisa model* (2019)")


@pytest.mark.parametrize("path", notebooks.paths(), ids=lambda path: path.stem)
def test_the_summaries_hold_to_the_glossary(path):
    text = "\n".join(cell.source for cell in notebooks.read(path).cells)
    assert glossary.faults("", text.partition("## Ringkasan")[2]) == []
