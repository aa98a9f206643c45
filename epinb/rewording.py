"""Finished English text in the current language: a label, a table's cell, a printed line.

The notebooks' code is the same in both editions, so its words cannot go through `tr`. Its strings
are in the catalogue as phrases instead, with a hole for each value: "v = {0} a year". Text is
matched against those, the longest first, and what stands in a hole or beside a match is reworded
in its turn. Text is never half translated: a run of words is either all known, or left as it is.

An Indonesian reader's 1.000 is a thousand, and Python's is one. Finished text does not show who
wrote it, so what she has typed with such a number is noted beforehand, and is never reworded.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from string import Formatter
from typing import Any, NamedTuple

from sympy.printing.latex import greek_letters_set

import epinb.language
from epinb.catalogues import read_catalogue
from epinb.language import ENGLISH, current, decimal

CATALOGUES = ("messages", "outputs", "chapters")  # Where two have a phrase, the later one counts.
MAX_LENGTH = 400  # A longer text is no label, and would be slow to match.

WORDS_IN_A_FORMULA = re.compile(r"(?<=\\text\{)[^{}]*(?=\})")
_FORMULA = r"(?<!\\)\$[^$]+\$"
_QUOTED = r"(?<!\w)'[^'\n]+'(?!\w)"  # a reader's own text, within a message
_NOT_PROSE = re.compile(f"({_FORMULA}|{_QUOTED})")
_BETWEEN_RUNS_OF_WORDS = re.compile(rf"({_FORMULA}|[()\n]|[,;:](?= ))")
# Names are no words: R, Re, PDF, I_max, \beta, thesis.toml.
_WORD = re.compile(r"(?<![\w\\.])(?:[a-z]{2,}|[A-Z][a-z]{2,})(?!\w|\.[a-z])")
_NO_WORDS = {*greek_letters_set, "inf", "nan"}
_SIGN_OF_CODE = re.compile(r"[\\;{}#]|\S\*\w|\w \* \w|<-|:=|\w' ?=|[a-zA-Z],\w|\.\d+[,.]\d")
_COMMA_IN_A_LIST = re.compile(r"(?<=[\d%ij]), (?=[-−+]?\d)")
_COMMA_AFTER_A_DECIMAL = re.compile(r"(\d\.\d+%?\$?), ")
_HOLE = "(.*?)"
# A hole that opens a phrase reaches back to the last comma or bracket: "(b) R = 2, 50% coverage".
_FIRST_HOLE = r"((?! )|(?![\s,)])(?:(?![,)] ).)+?)"
# Two phrases do not make a third, since the order would be wrong: a stable node is a simpul stabil.
_WORD_BEFORE, _WORD_AFTER = re.compile(r"(?<![\w\\])[a-zA-Z]+ $"), re.compile(r" [a-zA-Z]+\b")
_BEFORE_A_NAME = re.compile(r"(Table|Figure) $|(?<!\w)'$")  # Table 4.1 is no decimal.
_A_DECIMAL = re.compile(r"\d\.\d")

_READ_TWO_WAYS = r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?!\d)"  # 1.000 and 12,500, but not 0.125
# Python writes neither 1.000.000, nor 1.234,5, nor 0,125.
SURELY_INDONESIAN = re.compile(r"(?<![\d.,])(?:[1-9]\d{0,2}\.\d{3}(?:\.\d{3}|,\d)|0,\d{3})")
_AFTER_A_NAME = re.compile(rf"\b[A-Z][a-zA-Z]+\.? ?{_READ_TWO_WAYS}")  # BPS 5.000, Rp5.000

_typed: set[str] = set()
_left: ContextVar[list[str] | None] = ContextVar("left in English", default=None)


class Phrase(NamedTuple):
    """An entry of a catalogue, as a pattern with a group for each hole."""

    fixed: list[str]  # the text before each hole, and after the last
    holes: list[str]
    translation: str

    def find_in(self, text: str) -> re.Match[str] | None:
        if not all(part in text for part in self.fixed):
            return None
        pattern = _HOLE.join(map(re.escape, self.fixed))
        if not self.fixed[0]:
            pattern = _FIRST_HOLE + pattern.removeprefix(_HOLE)
        elif self.fixed[0][0].isalnum():
            pattern = r"(?<![\w\\])" + pattern
        if not self.fixed[-1]:
            pattern += "$"
        elif self.fixed[-1][-1].isalnum():
            pattern += r"(?!\w)"
        elif self.fixed[-1].endswith("."):
            pattern += r"(?!\d)"  # A decimal point is no full stop.
        return re.search(pattern, text, re.MULTILINE)


class BookText(str):
    """A meaning, unit or origin that the book wrote. A saved report rewords no other."""


def from_the_book(texts: Mapping[Any, str]) -> dict[Any, str]:
    """Mark the meanings, the units or the origins of one of the book's own models."""
    return {key: BookText(text) for key, text in texts.items()}


def keep_as_typed(text: str) -> str:
    """Return a reader's text. If it has a number such as 1.000, no label with it is reworded."""
    if re.search(_READ_TWO_WAYS, text):
        _typed.add(text.strip())
    return text


def reword(text: str) -> str:
    """Return a label or a cell in the current language. Words that are not known stay as they are.

    Examples
    --------
    >>> from epinb.language import speaking
    >>> with speaking("id"):
    ...     reword(r"$\\beta = 0.5$: 1,200"), reword("as I typed it, 1.5")
    ('$\\\\beta = 0{,}5$: 1.200', 'as I typed it, 1.5')
    """
    if current() == ENGLISH or _has_typed_text(text):
        return text
    if (whole := _whole(text, _folder())) is not None:
        return _with_words_in_formulas(whole)
    pieces = _BETWEEN_RUNS_OF_WORDS.split(text)
    # Beside unknown words, a number may be written in the reader's own way already.
    known = [_whole(piece, _folder()) if has_words(piece) else piece for piece in pieces]
    if None in known:
        _note(text)
    return "".join(old if new is None else new for old, new in zip(pieces, known, strict=True))


def reword_note(text: object) -> str:
    """Return a meaning, a unit or an origin, which was typed and not computed.

    One without words, such as "[3], 2.1", is a name, and stays. So does a reader's "people, 1.000".
    """
    note = str(text)
    is_doubtful = re.search(_READ_TWO_WAYS, note) and not _is_the_books(note)
    return reword(note) if has_words(note) and not is_doubtful else note


def reword_formula(tex: str) -> str:
    r"""Return LaTeX with the words of each ``\text{...}`` in the current language."""
    return WORDS_IN_A_FORMULA.sub(lambda words: reword(words[0]), tex)


def reword_printed(text: str) -> str:
    """Return printed lines in the current language. What may be a program is left as it is."""
    if current() == ENGLISH:
        return text
    lines = text.split("\n")
    known = [line if _has_typed_text(line) else _whole(line, _folder()) for line in lines]
    bare = [line for line in lines if not has_words(line)]  # numbers and symbols alone
    may_be_code = None in known or any(map(_SIGN_OF_CODE.search, bare))
    for place, line in enumerate(lines):
        if known[place] is None:
            _note(line)
        elif may_be_code and not has_words(line):
            known[place] = None
    return "\n".join(old if new is None else new for old, new in zip(lines, known, strict=True))


def has_words(text: str) -> bool:
    """Return whether a text has anything to translate, besides formulas, names and numbers."""
    words = _WORD.findall(_NOT_PROSE.sub(" ", text))
    return any(word.lower() not in _NO_WORDS for word in words)


@contextmanager
def noting_english() -> Iterator[list[str]]:
    """Collect each text that keeps some of its English, within a ``with`` block."""
    texts: list[str] = []
    token = _left.set(texts)
    try:
        yield texts
    finally:
        _left.reset(token)


def _folder() -> Path:
    """Return where the current language's catalogues are. The workbench's page moves them."""
    return epinb.language.LOCALE / current()


def _has_typed_text(text: str) -> bool:
    found = (each for each in _typed if re.search(rf"(?<!\d){re.escape(each)}(?!\d)", text))
    return not all(map(_is_the_books, found))


def _is_the_books(text: str) -> bool:
    """Return whether a text is a line of a phrase, or all of one that stands beside a hole."""
    parts = (part for phrase in _phrases(_folder()) for part in phrase.fixed if text in part)
    return any(text == line.strip() for part in parts for line in part.split("\n"))


def _note(text: str) -> None:
    if (texts := _left.get()) is not None:
        texts.append(text)


@lru_cache(maxsize=4096)  # It also keeps a search that fails from trying a part twice.
def _whole(text: str, folder: Path) -> str | None:
    """Return the text reworded, or None if any of its words is unknown."""
    if not has_words(text):
        return _with_decimal_commas(text)
    if len(text) > MAX_LENGTH:
        return None
    for phrase in _phrases(folder):
        if (match := phrase.find_in(text)) and (whole := _around(match, phrase, folder)):
            return whole
    return None


def _around(match: re.Match[str], phrase: Phrase, folder: Path) -> str | None:
    """Return the text with one phrase translated, if its holes and its neighbours are known too."""
    text = match.string

    def is_in_formula(place: int) -> bool:
        return text.count("$", 0, place) % 2 == 1

    if is_in_formula(match.start()) or is_in_formula(match.end()):
        return None
    if _is_among_words(match):
        return None
    values: dict[str, str | None] = {}
    for group, hole in enumerate(phrase.holes, start=1):
        start, end = map(is_in_formula, match.span(group))
        if start != end:
            return None
        value = match[group]
        if _BEFORE_A_NAME.search(phrase.fixed[group - 1]):
            values[hole] = value
        else:
            values[hole] = numbers(value, in_formula=True) if start else _whole(value, folder)
    before, after = _whole(text[: match.start()], folder), _whole(text[match.end() :], folder)
    if before is None or after is None or None in values.values():
        return None
    parts = Formatter().parse(phrase.translation)
    filled = "".join(f"{fixed}{values[hole] if hole else ''}" for fixed, hole, *_ in parts)
    return before + filled + after


def _is_among_words(match: re.Match[str]) -> bool:
    """Return whether a match starts or ends in the middle of a run of words."""
    before = _WORD_BEFORE.search(match.string, 0, match.start())
    after = _WORD_AFTER.match(match.string, match.end())
    if before and match[0][:1].isalpha() and (before[0] == "a " or has_words(before[0])):
        return True
    return bool(after and match[0][-1:].isalpha() and has_words(after[0]))


def _with_decimal_commas(text: str) -> str:
    if SURELY_INDONESIAN.search(text) or _AFTER_A_NAME.search(text):
        return text
    if not re.search(_QUOTED, text):
        text = _COMMA_AFTER_A_DECIMAL.sub(r"\1; ", text)
    pieces = _NOT_PROSE.split(text)  # Prose takes turns with formulas and quotations.
    pieces[0::2] = map(numbers, pieces[0::2])
    pieces[1::2] = [
        numbers(piece, in_formula=True) if piece.startswith("$") else piece
        for piece in pieces[1::2]
    ]
    return "".join(pieces)


def _with_words_in_formulas(text: str) -> str:
    return re.sub(_FORMULA, lambda formula: reword_formula(formula[0]), text)


def numbers(text: str, *, in_formula: bool = False) -> str:
    """Return `decimal` of a text, in which a list of decimals is parted by semicolons.

    Examples
    --------
    >>> from epinb.language import speaking
    >>> with speaking("id"):
    ...     numbers("0.5, -1.25"), numbers("1, 2")
    ('0,5; -1,25', '1, 2')
    """
    if current() != ENGLISH and _A_DECIMAL.search(text):
        text = _COMMA_IN_A_LIST.sub("; ", text)
    return decimal(text, in_formula=in_formula)


@cache
def _phrases(folder: Path) -> list[Phrase]:
    """Return the phrases of a language, those with the most fixed text first."""
    entries: dict[str, str] = {}
    for name in CATALOGUES:
        if (path := folder / f"{name}.po").exists():
            entries |= read_catalogue(path)
    phrases = filter(None, map(_phrase, entries, entries.values()))
    return sorted(phrases, key=lambda phrase: -sum(map(len, phrase.fixed)))


def _phrase(english: str, translation: str) -> Phrase | None:
    """Return an entry as a phrase, unless it has no words or its translation would lose a value."""
    try:
        (fixed, holes), (_, kept) = _cut_at_holes(english), _cut_at_holes(translation)
    except ValueError:  # A brace is not closed.
        return None
    is_sound = set(holes) == set(kept) and has_words("0".join(fixed))
    return Phrase(fixed, holes, translation) if is_sound else None


def _cut_at_holes(template: str) -> tuple[list[str], list[str]]:
    fixed, holes = [""], []
    for text, hole, *_ in Formatter().parse(template):
        fixed[-1] += text
        if hole is not None:
            holes.append(hole)
            fixed.append("")
    return fixed, holes
