"""Sentences and numbers in the current language."""

import threading

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import epinb as ep
from epinb import language
from epinb.language import current, decimal, speaking, tr

CATALOGUE = """\
msgid ""
msgstr "Content-Type: text/plain; charset=UTF-8\\n"

msgid "{name} is empty."
msgstr "{name} kosong – ya."

msgid "{name} has {count:,} people."
msgstr "{name} berisi orang."

msgid "{name} is full."
msgstr "{name penuh."

msgid "{name} is new."
msgstr "{name.__class__} baru."

#, fuzzy
msgid "Not sure."
msgstr "Tidak yakin."

msgid "Blank."
msgstr " "
"""


@pytest.fixture
def catalogue(tmp_path, monkeypatch):
    monkeypatch.setattr(language, "LOCALE", tmp_path)
    (tmp_path / "id").mkdir()
    path = tmp_path / "id" / "test.po"
    path.write_text(CATALOGUE, encoding="utf-8")
    return path


def test_a_sentence_is_translated_only_within_the_block(catalogue):
    with speaking("id"):
        assert tr("{name} is empty.", name="{S}") == "{S} kosong – ya."
    assert tr("{name} is empty.", name="S") == "S is empty."


@pytest.mark.parametrize(
    "english", ["{name} has {count:,} people.", "{name} is full.", "{name} is new.", "{name}?"]
)
def test_a_translation_that_would_lose_a_value_is_not_used(catalogue, english):
    with speaking("id"):
        assert tr(english, name="S", count=1000) == english.format(name="S", count=1000)


@pytest.mark.parametrize("english", ["Not sure.", "Blank."])
def test_an_unfinished_translation_is_not_used(catalogue, english):
    with speaking("id"):
        assert tr(english) == english


def test_a_catalogue_saved_on_windows_is_read(catalogue):
    catalogue.write_bytes(CATALOGUE.replace("\n", "\r\n").encode("utf-8-sig"))
    assert language.read_catalogue(catalogue)["{name} is empty."] == "{name} kosong – ya."


def test_a_damaged_catalogue_is_named_with_its_line(catalogue):
    catalogue.write_text(CATALOGUE.replace("kosong", '"kosong"'), encoding="utf-8")
    with pytest.raises(ep.ModelError, match=r"test\.po.*line 5"):
        language.read_catalogue(catalogue)


@pytest.mark.parametrize("unknown", ["fr", "", None, ["id"]])
def test_an_unknown_language_is_refused(unknown):
    with pytest.raises(ep.ModelError, match='"en" or "id"'):
        language.choose(unknown)
    assert current() == "en"


def test_another_thread_keeps_its_own_language():
    heard = []
    with speaking("id"):
        other = threading.Thread(target=lambda: heard.append(current()))
        other.start()
        other.join()
    assert heard == ["en"]


@settings(derandomize=True, max_examples=200)
@given(st.floats(-1e12, 1e12), st.integers(0, 6))
def test_a_number_keeps_its_value_in_indonesian(value, digits):
    english = f"{value:,.{digits}f}"
    with speaking("id"):
        written = decimal(f"{english}, then.").removesuffix(", then.")
    assert float(written.replace(".", "").replace(",", ".")) == float(english.replace(",", ""))
