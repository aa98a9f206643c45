"""Places that can be read in two ways, and notes on the readings that were taken.

A doubt does not stop the reading. We go on with its first reading, so that all doubts are found,
and ask about them together. They are data, so that a page can offer the choice.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from epinb.errors import ModelError, prefix_errors
from epinb.language import again, joined, tr

QUOTED_LENGTH = 70  # An error quotes this much of its line.
MAX_LISTED = 20  # doubts in one message


class Place(NamedTuple):
    """A line of the reader's text. The first has the number 1."""

    number: int
    text: str

    def __str__(self) -> str:
        return tr('line {line}, "{text}"', line=self.number, text=self.text.strip()[:QUOTED_LENGTH])


class Keyword(NamedTuple):
    """An argument of `from_equations` that a message offers. In a page it becomes a button."""

    name: str
    items: list[Any]

    def __str__(self) -> str:
        return f"{self.name}={self.items}"


class Doubt(NamedTuple):
    """A piece of text with several readings. ``readings={text: reading}`` settles it."""

    places: tuple[Place, ...]
    text: str
    question: str
    readings: tuple[str, ...]

    @property
    def line(self) -> int:
        """The number of the first line on which it stands."""
        return self.places[0].number

    def __str__(self) -> str:
        place = str(self.places[0])
        if others := ", ".join(str(other.number) for other in self.places[1:]):
            place = tr("{place} (also line {others})", place=place, others=others)
        advice = tr("Write {readings}.", readings=joined(", ", self.readings, word=tr("or")))
        return f"{place}: {again(self.question)} {advice}"


class DoubtError(ModelError):
    """The text has places with several readings. They are in `doubts`."""

    def __init__(self, doubts: Sequence[Doubt]) -> None:
        super().__init__()
        self.doubts = tuple(doubts)
        self.args = (self.doubts,)  # Pickle makes the error anew from these.

    def __str__(self) -> str:
        listed = self.doubts[:MAX_LISTED]
        first = {doubt.text: doubt.readings[0] for doubt in listed}
        more = [tr("There are {count} in all.", count=len(self.doubts))] * (listed != self.doubts)
        advice = tr(
            "Or leave the text, and add readings={first} with the readings that you mean.",
            first=first,
        )
        return "\n".join([*map(str, listed), *more, advice])


class Doubts:
    """The doubts and the notes of one reading, and the reader's answers to earlier doubts."""

    def __init__(self, answers: Mapping[str, str] | None = None) -> None:
        answers = {} if answers is None else answers
        is_mapping = isinstance(answers, Mapping)
        if not is_mapping or not all(isinstance(x, str) for pair in answers.items() for x in pair):
            raise ModelError(
                "'readings' must map texts to texts, as in {example}.", example={"μt": "μ_t"}
            )
        self.answers = answers
        self.notes: dict[str, None] = {}  # in order, and each once
        self.products: dict[str, str] = {}
        self._open: dict[str, Doubt] = {}
        self._place = Place(1, "")

    def choose(self, text: str, question: str, *readings: str) -> str:
        """Return the reader's answer. Without one, keep the doubt and return the first reading."""
        if text in self.answers:
            return self.answers[text]
        doubt = self._open.get(text, Doubt((), text, question, tuple(dict.fromkeys(readings))))
        places = sorted({*doubt.places, self._place})
        self._open[text] = doubt._replace(places=tuple(places))
        return doubt.readings[0]

    def note(self, words: str) -> None:
        """Keep a sentence on a reading that was taken without asking."""
        self.notes[words] = None

    def all_notes(self) -> tuple[str, ...]:
        """Return the notes, with one for all the products that were run together."""
        products = [tr("{typed} as {read}", typed=x, read=y) for x, y in self.products.items()]
        first = [tr("Read {products}.", products=joined(", ", products))] if products else []
        return (*first, *self.notes)

    @contextmanager
    def at(self, place: Place) -> Iterator[None]:
        """Give a place to the doubts and the errors from inside."""
        self._place = place
        with prefix_errors(place):
            yield

    @contextmanager
    def asked_together(self) -> Iterator[None]:
        """Raise the doubts from inside. They come before an error, which a guess may have made."""
        try:
            yield
        except ModelError:
            if not self._open:
                raise
        if self._open:
            raise DoubtError(sorted(self._open.values(), key=lambda doubt: doubt.line))
