"""A notebook's checks, which step aside when the reader changes a value.

The book's sentences and a paper's claims are about particular values. With others they need not
hold, and that is nobody's mistake. So each check that fails says in one line what was changed, and
the notebook runs on. The book's own tests set EPINB_STRICT, and then every failure is an error.

One kernel runs one notebook, so the changes are kept in this module. Any cell, the first included,
can then be run again without undoing what the others know.
"""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Real
from types import FunctionType
from typing import Any, NamedTuple

from IPython.display import display

from epinb.errors import ModelError
from epinb.language import ENGLISH, current, later, tr
from epinb.ledger.ledger import Ledger, LedgerMismatch
from epinb.ledger.show import prose
from epinb.ledger.summary import summary_of
from epinb.ledger.wording import place_of
from epinb.markdown import Markdown, Worded, escape
from epinb.rewording import numbers
from epinb.scenario import Scenario

__all__ = ["compare", "lenient", "says"]

STRICT = "EPINB_STRICT"
MOST_NAMED = 3  # changes in a check's line. The line under the values names them all.
DIGITS = 12  # Values that agree to this many differ only by the order of some arithmetic.

# What stands in a change besides the names of the notebook's code, which are never translated.
MODEL, ITS_OWN, YOURS = later("the model"), later("its own"), later("yours")
DURATION, NONE = later("the duration"), later("none")
CHANGED_VALUE = later("{name} = {yours} (the book has {book})")


class Change(NamedTuple):
    """A value that is not the book's. Both are already written out."""

    name: str
    book: str
    yours: str

    def in_words(self) -> dict[str, str]:
        """Return the three in the current language, as the values of a sentence."""
        ours = (MODEL, ITS_OWN, YOURS, DURATION, NONE)
        parts = self._asdict().items()
        return {key: tr(text) if text in ours else numbers(text) for key, text in parts}


class Notice(Worded):
    """A line that says where a run leaves the book. A build finds it by its output's metadata."""

    about: dict[str, str]

    def _repr_markdown_(self) -> tuple[str, dict[str, Any]]:  # type: ignore[override]
        return str(self), {"stale": self.about}


_changes: list[Change] = []


def compare(yours: Mapping[Any, Any], book: Mapping[Any, Any]) -> Markdown | None:
    """Note how the reader's values differ from the book's, and return a line if they do.

    Parameters
    ----------
    yours, book
        Scenarios, numbers, or lists or mappings of them, by name. `book` may have more names.

    Examples
    --------
    >>> from epinb import experiment
    >>> experiment.compare({"base": base, "days": 7}, {"base": base, "days": 7}) is None
    True
    """
    _changes[:] = dict.fromkeys(_differences("", yours, book))
    if not _changes:
        return None
    changes = list(_changes)
    listed = _listed(CHANGED_VALUE, changes)
    if _is_strict():
        raise LedgerMismatch(
            f"the notebook's values are not those that it is held against: {listed}. "
            "To try other values, change them in the notebook's own cell of values."
        )
    line = Notice(lambda: f"> {_your_experiment(changes)}")
    line.about = {"values": listed}
    return line


@contextmanager
def says(words: str) -> Iterator[None]:
    """Check, within a ``with`` block, the sentence of the text in which these words stand.

    Examples
    --------
    >>> from epinb import experiment
    >>> with experiment.says("one case causes about 4.5"):
    ...     assert round(ep.r0(base), 1) == 4.5
    """
    try:
        yield
    except Exception as error:  # With other values, even what the sentence speaks of may be gone.
        if _is_strict():
            error.add_note(f'The text says: "{words}"')
            raise

        def what() -> str:
            return tr("“{words}” was written for the book's values", words=prose(words))

        display(_stale(what, error, words=words))


def lenient(ledger: Ledger) -> Ledger:
    """Return a ledger whose checks say that they do not apply, where `ledger`'s would raise.

    Its `check` also takes a function of no arguments that returns the computed value, for one that
    cannot be computed at every value of the parameters.

    Examples
    --------
    >>> from epinb import experiment
    >>> from epinb.papers import ahaya
    >>> ledger = experiment.lenient(ahaya.ledger())
    >>> scenario = ahaya.scenarios["figure-2"]
    >>> "Reproduced" in ledger.check("alpha-star", lambda: ep.threshold(scenario, "alpha"))
    True
    """
    if not isinstance(ledger, Ledger):
        raise ModelError(f"lenient needs an ep.Ledger, not a {type(ledger).__name__}.")
    return _LenientLedger(ledger)


class _LenientLedger(Ledger):
    def __init__(self, ledger: Ledger) -> None:
        vars(self).update(vars(ledger), _checked={})

    def check(self, id: str, computed: Any = None) -> Markdown:
        claim = self._find(id)
        try:
            is_postponed = isinstance(computed, FunctionType)
            return super().check(id, computed() if is_postponed else computed)
        except Exception as error:
            if _is_strict():
                raise

            def what() -> str:
                return tr("{place} is not compared with this run", place=prose(place_of(claim)))

            return _stale(what, error, claim=str(id), where=str(claim.where))

    def summary(self) -> Markdown:
        if _is_strict():
            return super().summary()
        # A reader runs cells in any order, so this is what the book found, whatever has run here.
        is_changed = bool(_changes)

        def write() -> str:
            found = summary_of(self.claims.values(), left_out=[])
            caution = tr("This is what we found with the book's values, not yours.")
            return f"> {caution}\n\n{found}" if is_changed else found

        return Worded(write)


def _is_strict() -> bool:
    return os.environ.get(STRICT, "") not in ("", "0")


def _listed(phrase: str, changes: list[Change]) -> str:
    separator = ", " if current() == ENGLISH else "; "  # The numbers have commas of their own.
    return separator.join(tr(phrase, **change.in_words()) for change in changes)


def _your_experiment(changes: list[Change]) -> str:
    return tr(
        "**Your experiment** · {changes}. The figures and results follow your values. "
        "The text and the captions still describe the book's.",
        changes=escape(_listed(CHANGED_VALUE, changes)),
    )


def _why(changes: list[Change]) -> str:
    if not changes:
        return tr("The values at the top are the book's, so another cell or the model was changed.")
    named = escape(_listed(later("{name} from {book} to {yours}"), changes[:MOST_NAMED]))
    if len(changes) > MOST_NAMED:
        return tr("You changed {changes}, and more.", changes=named)
    return tr("You changed {changes}.", changes=named)


def _stale(what: Callable[[], str], error: Exception, **about: str) -> Notice:
    changes = list(_changes)
    line = Notice(lambda: f"> **{tr('Does not apply')}** · {what()}. {_why(changes)}")
    line.about = about | {"cause": f"{type(error).__name__}: {error}".removesuffix(": ")}
    return line


def _differences(name: str, yours: Any, book: Any) -> Iterator[Change]:
    """Yield each value that differs, under the last name on the way to it."""
    if isinstance(yours, Scenario) and isinstance(book, Scenario):
        if yours.model != book.model:
            yield Change(MODEL, ITS_OWN, YOURS)
        yours, book = _values_of(yours), _values_of(book)
    if isinstance(yours, Mapping) and isinstance(book, Mapping):
        by_name = {str(key): value for key, value in book.items()}
        for key, value in yours.items():
            yield from _differences(str(key), value, by_name.get(str(key), NONE))
    elif _written(yours, DIGITS) != _written(book, DIGITS):
        digits = 4 if _written(yours, 4) != _written(book, 4) else DIGITS
        yield Change(name, _written(book, digits), _written(yours, digits))


def _values_of(scenario: Scenario) -> dict[Any, float]:
    start = {f"{compartment}(0)": size for compartment, size in scenario.initial.items()}
    return {**scenario.parameters, **start, DURATION: scenario.duration}


def _written(value: Any, digits: int) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(_written(part, digits) for part in value)}]"
    if not isinstance(value, Real):
        return str(value)
    number = float(value)
    return f"{number:.{DIGITS if number.is_integer() else digits}g}"
