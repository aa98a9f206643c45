"""A refusal or a note, as a reader of the page can act on it.

A message keeps its English template and its values. Its lines and its buttons are found among
those values, so they are the same in every language, and a reader's own text cannot add any.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from epinb.errors import ModelError
from epinb.language import Message, again, tr
from epinb.workbench.page import wording
from epinb.workbench.page.work import Declaration
from epinb.workbench.reading.doubts import Keyword, Place
from epinb.workbench.reading.programs.slopes import NO_SUCH_FUNCTION

Choice: TypeAlias = dict[str, Any]  # a label, and the fields of the document that it sets


def as_sentence(said: object) -> str:
    """Start a message with a capital, unless it starts with a reader's symbol or formula.

    Examples
    --------
    >>> as_sentence(tr("is {x} right?", x="a")), as_sentence(tr("{x} is wrong.", x="a"))
    ('Is a right?', 'a is wrong.')
    """
    message = again(said)
    return message[:1].upper() + message[1:] if _starts_with_our_word(message) else message


def _starts_with_our_word(text: object) -> bool:
    if not isinstance(text, Message):
        return False
    if not text.wording.startswith("{"):
        return True
    return _starts_with_our_word(text.values.get(text.wording[1:].partition("}")[0]))


def _messages_in(text: object) -> Iterator[Message]:
    """Yield a message, and each that it has among its values."""
    if isinstance(text, Message):
        yield text
        for value in text.values.values():
            yield from _messages_in(value)


def _values_in(text: object) -> Iterator[tuple[str, object]]:
    return (named for message in _messages_in(text) for named in message.values.items())


def lines_in(error: ModelError) -> list[int]:
    """Return the lines that a refusal is about: its place, and any value called "line"."""
    lines = set()
    for name, value in _values_in(error.message):
        if isinstance(value, Place):
            lines.add(value.number)
        elif name == "line" and isinstance(value, int):
            lines.add(value)
    return sorted(lines)


def choices_in(message: str, declaration: Declaration) -> list[Choice]:
    """Return a button for each keyword that a message offers."""
    offers = {str(value): value for _, value in _values_in(message) if isinstance(value, Keyword)}
    return [_choice(keyword, items, declaration) for keyword, items in offers.values()]


def _choice(keyword: str, items: list[Any], declaration: Declaration) -> Choice:
    if keyword == "infections":
        label = tr(wording.COUNT_AS_NEW, routes=", ".join(map(_route, items)))
    elif keyword == "infected":
        label = tr(wording.TICK, names=", ".join(items))
    elif keyword == "apart":
        label, items = tr(wording.KEEP_APART, name=items[0]), [*declaration.apart, *items]
    else:
        label = tr(wording.ONE_PARAMETER, name=items[0])
        items = [*declaration.parameters, *items]
    return {"label": label, "set": {keyword: items}}


def _route(ends: tuple[str | None, str]) -> str:
    source, target = ends
    words = wording.FROM_OUTSIDE if source is None else wording.ROUTE
    return tr(words, source=source, target=target)


def ways_back(error: ModelError, declaration: Declaration) -> Iterator[Choice]:
    """An earlier answer may no longer fit the equations, and may be the cause of a refusal."""
    english = [message.template for message in _messages_in(error.message)]
    if NO_SUCH_FUNCTION in english or (declaration.readings and lines_in(error)):
        yield {"label": tr(wording.FORGET_READINGS), "set": {"readings": {}}}
    if lines_in(error):
        return
    yield from forgetting(declaration)
    if declaration.pulses and any("pulse" in template for template in english):
        yield {"label": tr(wording.REMOVE_PULSES), "set": {"pulses": []}}


def forgetting(declaration: Declaration) -> Iterator[Choice]:
    """Yield a button that takes back each answer on how the flows are counted."""
    if declaration.infections is not None:
        yield {"label": tr(wording.FORGET_INFECTIONS), "set": {"infections": None}}
    if declaration.apart:
        yield {"label": tr(wording.FORGET_APART), "set": {"apart": []}}


@contextmanager
def caught_warnings() -> Iterator[list[str]]:
    """Yield a list that is filled, on leaving, with the message of each warning from inside."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True, action="always", category=RuntimeWarning) as caught:
        yield messages
    messages += [again(each.message) for each in caught if each.category is RuntimeWarning]
