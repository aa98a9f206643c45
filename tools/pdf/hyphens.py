"""Where an Indonesian word may break at the end of a line. Typst knows that only for English.

Pyphen has the patterns of LibreOffice. They are least sure beside an affix, where they would give
te-rinfeksi and peruba-han, so we use none of their breaks there.
"""

import re
from functools import cache

from pyphen import Pyphen

SOFT_HYPHEN = "\N{SOFT HYPHEN}"
FEWEST_LETTERS = 3  # on either line
WORD = re.compile(r"(?<![\w./@-])[a-z]{6,}(?![\w/@-]|\.\w)")  # No name, address or doubled word
BEFORE_A_SUFFIX = re.compile(rf"{SOFT_HYPHEN}(?=(?:[^k]|ng)an$)")
PATTERNS = Pyphen(lang="id", left=FEWEST_LETTERS, right=FEWEST_LETTERS)


def with_soft_hyphens(words: str) -> str:
    """Return Indonesian text with an unseen hyphen wherever a word may break."""
    return WORD.sub(lambda word: _broken(word[0]), words)


@cache
def _broken(word: str) -> str:
    return BEFORE_A_SUFFIX.sub("", PATTERNS.inserted(word, SOFT_HYPHEN))
