"""The one error that `epinb` raises when it refuses something."""

from collections.abc import Iterator
from contextlib import contextmanager

from epinb.language import Message, tr

_AT_A_PLACE = "{place}: {problem}"


class ModelError(ValueError):
    """A model, or the numbers given to it, cannot be used. The message says why."""

    def __init__(self, english: str = "", /, **values: object) -> None:
        """Word the message as `tr` does, unless `tr` has made it."""
        self.message = english if isinstance(english, Message) else tr(english, **values)
        super().__init__(self.message)

    @property
    def place(self) -> object:
        """What `refusal_at` has put before the message, if anything."""
        return self.message.values["place"] if self.message.template == _AT_A_PLACE else None

    @property
    def problem(self) -> object:
        """The message without its `place`."""
        return self.message if self.place is None else self.message.values["problem"]


def refusal_at(place: object, problem: Message | ModelError) -> ModelError:
    """Return an error whose message starts with `place`, such as "line 3"."""
    return ModelError(_AT_A_PLACE, place=place, problem=problem)


@contextmanager
def prefix_errors(place: object) -> Iterator[None]:
    """Give a place to any `ModelError` from inside."""
    try:
        yield
    except ModelError as error:
        raise refusal_at(place, error) from None
