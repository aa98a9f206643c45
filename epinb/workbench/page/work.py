"""What a reader has typed and chosen, as the page sends it. It may come from a stranger's link."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from epinb.errors import ModelError
from epinb.language import current
from epinb.workbench.page import wording

Texts: TypeAlias = tuple[tuple[str, str], ...]  # A mapping, in a form that can be a cache's key.
Rows: TypeAlias = tuple[tuple[Any, ...], ...]

MAX_ITEMS = 2_000  # in one list or mapping
MAX_PULSES = 20


@dataclass(frozen=True)
class Declaration:
    """The arguments of `from_equations`. With `infected` as None, those classes are guessed."""

    equations: str
    infected: tuple[str, ...] | None
    infections: Rows | None
    apart: tuple[str, ...]
    parameters: tuple[str, ...]
    readings: Texts
    pulses: Rows
    time_unit: str
    language: str  # It decides whether 12.500 is asked about, so each cache must know it.


@dataclass(frozen=True)
class Work:
    """The whole of a reader's document. Every value is still text."""

    declaration: Declaration
    values: Texts
    pasted: str
    duration: str
    period: str
    meanings: Texts
    units: Texts
    origins: Texts
    r0: str


def read_work(document: Any) -> Work:
    """Return the fields of a document. Any may be left out, and others are passed over.

    Examples
    --------
    >>> read_work({"values": {"beta": "0,5"}, "duration": 200}).values
    (('beta', '0,5'),)
    """
    if not isinstance(document, dict):
        raise ModelError(wording.DAMAGED, field="work")

    def field(name: str, read: Callable[[Any], Any], default: Any) -> Any:
        try:
            return default if document.get(name) is None else read(document[name])
        except TypeError:
            raise ModelError(wording.DAMAGED, field=name) from None

    declaration = Declaration(
        equations=field("equations", _text, ""),
        infected=field("infected", _names, None),
        infections=field("infections", _routes, None),
        apart=field("apart", _names, ()),
        parameters=field("parameters", _names, ()),
        readings=field("readings", _texts, ()),
        pulses=field("pulses", _pulses, ()),
        time_unit=field("timeUnit", _text, ""),
        language=current(),
    )
    if len(declaration.pulses) > MAX_PULSES:
        raise ModelError(wording.TOO_MANY_PULSES, most=MAX_PULSES)
    texts = {name: field(name, _text, "") for name in ("pasted", "duration", "period", "r0")}
    maps = {name: field(name, _texts, ()) for name in ("values", "meanings", "units", "origins")}
    return Work(declaration, **texts, **maps)


def _text(value: Any) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number_as_text(value)
    if not isinstance(value, str):
        raise TypeError
    return value.encode(errors="replace").decode()  # JSON can hold half of a character.


def number_as_text(value: float) -> str:
    """Return a number so that it has one reading, whichever decimal mark the others have.

    Examples
    --------
    >>> number_as_text(1000.0), number_as_text(1.234), number_as_text(2.5e-7)
    ('1000', '1.2340', '2.5e-07')
    """
    text = repr(value).removesuffix(".0")
    whole, _, decimals = text.lstrip("-").partition(".")
    may_be_thousands = len(decimals.partition("e")[0]) == 3 and whole != "0"
    return text.replace(f".{decimals[:3]}", f".{decimals[:3]}0") if may_be_thousands else text


def _items(value: Any, length: int | None = None) -> list[Any]:
    if not isinstance(value, list) or len(value) > MAX_ITEMS or length not in (None, len(value)):
        raise TypeError
    return value


def _names(value: Any) -> tuple[str, ...]:
    return tuple(map(_text, _items(value)))


def _texts(value: Any) -> Texts:
    if not isinstance(value, dict):
        raise TypeError
    return tuple((_text(name), _text(text)) for name, text in _items(list(value.items())))


def _end(value: Any) -> str | None:
    """Return a compartment's name, or None for the outside."""
    return None if value in (None, "") else _text(value)


def _routes(value: Any) -> Rows:
    return tuple(tuple(map(_end, _items(route, 2))) for route in _items(value))


def _pulses(value: Any) -> Rows:
    rows = (_items(pulse, 4) for pulse in _items(value))
    return tuple((_text(a), _end(b), _text(part), _text(period)) for a, b, part, period in rows)
