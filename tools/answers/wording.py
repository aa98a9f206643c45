"""The words of the sheets and of the feedback, which are kept in TOML files beside this one.

Their Indonesian is in tools/locale/id/answers.po, apart from the words that the marker must
recognise again. Those are in fixed.toml, so that no mark depends on a catalogue.
"""

import re
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from epinb.language import ENGLISH, current
from tools import notebooks
from tools.translation import paragraphs, tr


@cache
def words(name: str = "wording") -> dict[str, Any]:
    """Return the shared words, or with a paper's name those of its assignment."""
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


def say(section: str, key: str, /, **values: object) -> str:
    """Return a sentence of wording.toml in the current language, with its placeholders filled."""
    english = words()[section][key]
    return fixed(english).format(**values) if english in words("fixed") else tr(english, **values)


def fixed(english: str) -> str:
    """Return words that will be read back, in the current language."""
    return english if current() == ENGLISH else spellings(english)[-1]


def spellings(english: str) -> tuple[str, str]:
    """Return words that are read back, in English and in Indonesian."""
    return english, words("fixed").get(english, english)


def in_one_language(text: str) -> str:
    """Return text in a form that is the same, whichever language its fixed words were written in.

    Examples
    --------
    >>> in_one_language("a.csv, line 3") == in_one_language("a.csv, baris 3")
    True
    """
    pattern, indonesian = _fixed_phrases()
    return pattern.sub(lambda english: indonesian[english[0]], text)


def english() -> Iterator[str]:
    """Yield what the catalogue must have."""
    texts = [text for section in words().values() for text in section.values()]
    for own in map(words, notebooks.chapters()):
        texts += [question["label"] for question in own["questions"].values()]
        texts += [own["by_hand"], *own["wrong_turns"].values()]
    return (text for text in texts if paragraphs.has_words(text) and text not in words("fixed"))


@cache
def _fixed_phrases() -> tuple[re.Pattern[str], dict[str, str]]:
    def bare(template: str) -> str:
        return re.sub(r"\{\w+\}", "", template).strip(", ")

    pairs = {bare(old): bare(new) for old, new in words("fixed").items()}
    longest_first = "|".join(map(re.escape, sorted(pairs, key=len, reverse=True)))
    return re.compile(rf"(?<!\w)(?:{longest_first})(?!\w)"), pairs
