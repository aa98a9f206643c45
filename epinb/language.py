"""Sentences and numbers in the language that is spoken: English or Indonesian.

A sentence is written in English where it is needed, and `tr` looks it up. One that has no
translation stays English, so a change to the English never waits for a translator. The
result remembers its English and its values, so an error or a note can be said `again` in another
language, and code can tell what it is about without reading a translation.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from pathlib import Path
from string import Formatter

from epinb.catalogues import translations

ENGLISH = "en"
LANGUAGES = {"en": "English", "id": "Bahasa Indonesia"}
LOCALE = Path(__file__).with_name("locale")  # The workbench's page sets another.

_NUMBER = re.compile(r"\d+(?:,\d{3}(?!\d))*(?:\.\d+)?")
_WORD = re.compile(r"[a-z]{2}(?![^{]*\})")  # outside the placeholders
_POINT_IN_A_FORMULA = re.compile(r"(?<=\d)\.(?=\d)")

_chosen = ENGLISH
_for_now: ContextVar[str | None] = ContextVar("language", default=None)
_phrases: ContextVar[Mapping[str, str] | None] = ContextVar("phrases", default=None)


class Message(str):
    """A sentence in some language, with the English `template` and the `values` that made it."""

    template: str
    values: dict[str, object]
    wording: str  # the template in that language


def current() -> str:
    """Return the code of the language that is spoken now."""
    return _for_now.get() or _chosen


def choose(language: str) -> None:
    """Speak one of `LANGUAGES` from now on."""
    global _chosen
    _chosen = language


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Speak one of `LANGUAGES` within a ``with`` block."""
    token = _for_now.set(language)
    try:
        yield
    finally:
        _for_now.reset(token)


@contextmanager
def rephrasing(phrases: Mapping[str, str]) -> Iterator[None]:
    """Within a ``with`` block, replace these phrases in each template before its look-up."""
    token = _phrases.set(phrases)
    try:
        yield
    finally:
        _phrases.reset(token)


def tr(english: str, /, **values: object) -> Message:
    """Return a sentence in the current language, with `values` in its placeholders.

    A number gets the language's decimal mark, so give what is to be typed as text.

    Examples
    --------
    >>> tr("no value for '{name}'.", name="gamma")
    "no value for 'gamma'."
    """
    wanted = rephrased(english, _phrases.get() or {})
    wording = translations(LOCALE, current()).get(wanted, wanted)
    for name, value in values.items():
        if isinstance(value, Message | Exception):
            values[name] = again(value)
    message = Message(fill(wanted, wording, values))
    message.template, message.values, message.wording = english, values, wording
    return message


def again(said: object) -> str:
    """Return a message, or that of an error or a warning, in the current language.

    Any other text stays as it is.
    """
    match said:
        case (Message() as message) | Exception(args=[Message() as message]):
            return tr(message.template, **message.values)
    return str(said)


def joined(separator: str, parts: Iterable[object], *, word: str = "") -> Message:
    """Return several parts as one message, which can be said `again`.

    Examples
    --------
    >>> joined(", ", ["S", "I"], word=tr("or"))
    'S, or I'
    """
    named = {f"part{number}": part for number, part in enumerate(parts)}
    between = "{separator}{word} " if word else "{separator}"
    template = between.join(f"{{{name}}}" for name in named)
    return tr(template, separator=separator, word=word, **named)


def rephrased(english: str, phrases: Mapping[str, str]) -> str:
    """Return a template with each of the phrases replaced."""
    for phrase, replacement in phrases.items():
        english = english.replace(phrase, replacement)
    return english


def later(english: str) -> str:
    """Mark a constant for the catalogue. It stays English until it is given to `tr`."""
    return english


def fill(english: str, translation: str, values: dict[str, object]) -> str:
    """Put values into a translation, or into the English if the translation would lose one."""
    if not values:
        return translation
    is_sound = translation == english or _placeholders(translation) == _placeholders(english)
    sentence = translation if is_sound else english
    stays_english = sentence == english and _WORD.search(english)  # and so do its numbers
    return (Formatter() if stays_english else _WithDecimalMark()).vformat(sentence, (), values)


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


class _WithDecimalMark(Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        text = format(value, format_spec)
        return decimal(text) if isinstance(value, int | float | Decimal) else text


def _placeholders(sentence: str) -> set[tuple[str | None, ...]] | None:
    try:
        return {tuple(field) for _, *field in Formatter().parse(sentence) if field[0] is not None}
    except ValueError:  # A brace is not closed.
        return None
