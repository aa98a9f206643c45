"""Markdown for a notebook's output, in which a reader's text stays text."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Self

from epinb.language import speaking

_MARKUP = re.compile(r"[\\`*_\[\]{}<>|$&#~]")


class Markdown(str):
    """Text that a notebook renders as Markdown."""

    def _repr_markdown_(self) -> str:
        return str(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


class Worded(Markdown):
    """Markdown that keeps the function that wrote it, and so can be had in another language."""

    _write: Callable[[], str]

    def __new__(cls, write: Callable[[], str]) -> Self:
        text = super().__new__(cls, write())
        text._write = write
        return text

    def in_language(self, language: str) -> Markdown:
        with speaking(language):
            return Worded(self._write)

    def __reduce__(self) -> tuple[Any, ...]:
        return Markdown, (str(self),)  # Pickle cannot store the function.


def escape(text: object) -> str:
    """Return a reader's text so that Markdown shows it as it is, on one line."""
    one_line = " ".join(str(text).split())
    return _MARKUP.sub(lambda match: f"&#{ord(match[0])};", one_line)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Return a Markdown table of cells that are already Markdown."""
    rule = ["---"] * len(header)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, rule, *rows])
