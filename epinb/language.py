"""The language that epinb speaks: English, or Indonesian from the gettext catalogues in locale/.

A sentence is written in English where it is needed, and `tr` looks it up. One that has no
translation stays English, so a change to the English never waits for a translator.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from string import Formatter

from epinb.errors import ModelError

ENGLISH = "en"
LANGUAGES = {"en": "English", "id": "Bahasa Indonesia"}
LOCALE = Path(__file__).with_name("locale")

_NUMBER = re.compile(r"\d+(?:,\d{3}(?!\d))*(?:\.\d+)?")
_POINT_IN_A_FORMULA = re.compile(r"(?<=\d)\.(?=\d)")

_chosen = ENGLISH
_for_now: ContextVar[str | None] = ContextVar("language", default=None)


def current() -> str:
    """Return the code of the language that is spoken now."""
    return _for_now.get() or _chosen


def choose(language: str) -> None:
    """Speak a language from now on."""
    global _chosen
    _chosen = _known(language)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Speak a language within a ``with`` block."""
    token = _for_now.set(_known(language))
    try:
        yield
    finally:
        _for_now.reset(token)


def tr(english: str, /, **values: object) -> str:
    """Return a sentence in the current language, with `values` in its placeholders.

    Examples
    --------
    >>> tr("no value for '{name}'.", name="gamma")
    "no value for 'gamma'."
    """
    return fill(english, translations(LOCALE, current()).get(english, english), values)


def later(english: str) -> str:
    """Mark a constant for the catalogue. It stays English until it is given to `tr`."""
    return english


def fill(english: str, translation: str, values: dict[str, object]) -> str:
    """Put values into a translation, or into the English if the translation would lose one."""
    if not values:
        return translation
    is_sound = translation == english or _placeholders(translation) == _placeholders(english)
    return (translation if is_sound else english).format(**values)


def decimal(text: str, *, in_formula: bool = False) -> str:
    """Return text with its numbers written as the current language writes them.

    Examples
    --------
    >>> with speaking("id"):
    ...     decimal("1,234.5"), decimal("R_0 = 2.5", in_formula=True)
    ('1.234,5', 'R_0 = 2{,}5')
    """
    if current() == ENGLISH:
        return text
    if in_formula:  # Without the braces, TeX sets a space after the comma.
        return _POINT_IN_A_FORMULA.sub("{,}", text)
    return _NUMBER.sub(lambda number: number[0].translate(str.maketrans(".,", ",.")), text)


@cache
def translations(locale: Path, language: str) -> dict[str, str]:
    """Return all that the catalogues of a language translate, by the English."""
    found: dict[str, str] = {}
    for path in sorted((locale / language).glob("*.po")):
        found |= read_catalogue(path)
    return found


def read_catalogue(path: Path) -> dict[str, str]:
    """Return a catalogue's finished translations. One that is marked as needing work is not."""
    import polib  # English needs no catalogue.

    try:
        entries = polib.pofile(str(path)).translated_entries()
    except (OSError, UnicodeError) as error:
        raise ModelError(f"{path.name} cannot be read as a gettext catalogue: {error}") from None
    return {entry.msgid: entry.msgstr for entry in entries if entry.msgstr.strip()}


def _known(language: str) -> str:
    if not isinstance(language, str) or language not in LANGUAGES:
        raise ModelError(f'the language must be "en" or "id" (Indonesian), not {language!r}.')
    return language


def _placeholders(sentence: str) -> set[tuple[str | None, ...]] | None:
    try:
        return {tuple(field) for _, *field in Formatter().parse(sentence) if field[0] is not None}
    except ValueError:  # A brace is not closed.
        return None
