"""A limit on symbolic work that is counted, never timed.

Some formulas take SymPy longer than anyone would wait. A time limit would give one answer on a
fast computer and another on a busy one. So each step is paid for before it is taken, at a price
that follows from the size of what it works on, and a request ends when its budget is spent.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from epinb.errors import ModelError

# The unit of work is the product of two terms, which takes up to a microsecond.
FORMULA_WORK = 8_000_000


class NoClosedForm(Exception):
    """The exact methods do not apply to these equations, or the formulas grow too large."""


class Budget:
    """The work that one request may still do."""

    def __init__(self, work: int = FORMULA_WORK) -> None:
        self.left = work

    def spend(self, work: int) -> None:
        """Pay for a step, or raise `NoClosedForm` if it costs more than is left."""
        self.left -= work
        if self.left < 0:
            raise NoClosedForm


@contextmanager
def closed_form(wanted: str, *, instead: str) -> Iterator[Budget]:
    """Yield a budget. If no formula is found within it, name the numeric call that serves."""
    try:
        yield Budget()
    except NoClosedForm:
        raise ModelError(
            "found no useful closed form for {wanted}. Use {instead}.",
            wanted=wanted,
            instead=instead,
        ) from None
