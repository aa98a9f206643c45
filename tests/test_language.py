"""Sentences and numbers in the current language."""

import pickle
import threading
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import epinb as ep
from epinb import language
from epinb.catalogues import CatalogueError, read_catalogue
from epinb.errors import prefix_errors
from epinb.language import again, current, decimal, joined, rephrasing, speaking, tr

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
    assert read_catalogue(catalogue)["{name} is empty."] == "{name} kosong – ya."


def test_a_damaged_catalogue_is_named_with_its_line(catalogue):
    catalogue.write_text(CATALOGUE.replace("kosong", '"kosong"'), encoding="utf-8")
    with pytest.raises(CatalogueError, match=r"test\.po.*line 5"):
        read_catalogue(catalogue)


@pytest.mark.parametrize("unknown", ["fr", "", None, ["id"]])
def test_an_unknown_language_is_refused(unknown):
    with pytest.raises(ep.ModelError, match='"en" or "id"'):
        ep.use_language(unknown)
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


def test_an_error_can_be_said_again_with_all_its_parts(catalogue):
    with pytest.raises(ep.ModelError) as caught, prefix_errors("0.5 {x}"):
        raise ep.ModelError(joined("; ", [tr("{name} is empty.", name=x) for x in ("{S}", 0.5)]))
    error = pickle.loads(pickle.dumps(caught.value))
    with speaking("id"):
        said = again(error)
    assert said == "0.5 {x}: {S} kosong – ya.; 0,5 kosong – ya."
    assert again(said) == str(error) == "0.5 {x}: {S} is empty.; 0.5 is empty."


@pytest.mark.parametrize("other", ["Blank {x}.", ZeroDivisionError("{name} is empty.")])
def test_other_text_is_not_said_again(catalogue, other):
    with speaking("id"):
        assert again(other) == str(other)


def test_a_phrase_is_replaced_in_the_template_and_never_in_a_value(catalogue):
    message = tr("{name} is void.", name="void")
    with speaking("id"), rephrasing({"void": "empty"}):
        assert again(message) == "void kosong – ya."
    assert again(message) == "void is void."


def test_a_damaged_catalogue_is_named_while_its_language_is_spoken(catalogue):
    catalogue.write_text(CATALOGUE.replace("kosong", '"kosong"'), encoding="utf-8")
    with speaking("id"), pytest.raises(CatalogueError, match=r"test\.po"):
        tr("Blank.")


def test_a_damaged_catalogue_is_not_taken_for_a_refusal(catalogue):
    catalogue.write_text(CATALOGUE.replace("kosong", '"kosong"'), encoding="utf-8")
    with speaking("id"), pytest.raises(CatalogueError), suppress(ep.ModelError):
        ep.Model([])
