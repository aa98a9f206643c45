"""The one error that `epinb` raises when it refuses something."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from epinb.language import Message, tr

_AT_A_PLACE = "{place}: {problem}"


class ModelError(ValueError):
    """A model, or the numbers given to it, cannot be used. The message says why."""

    def __init__(self, /, *args: object, **values: object) -> None:
        """Word one plain sentence as `tr` does. Take anything else as a `ValueError` would."""
        if len(args) == 1 and type(args[0]) is str:
            super().__init__(tr(args[0], **values))
        else:
            super().__init__(*args, **values)

    # Unlike plain properties, these leave a reader's subclass free to set the same names.

    @cached_property
    def message(self) -> Message:
        """What the error says, with the template and the values that made it."""
        match self.args:
            case [Message() as message]:
                return message
        return tr("{text}", text=str(self))

    @cached_property
    def place(self) -> object:
        """What `refusal_at` has put before the message, if anything."""
        return self.message.values["place"] if self.message.template == _AT_A_PLACE else None

    @cached_property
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
