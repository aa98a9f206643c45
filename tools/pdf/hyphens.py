"""Where an Indonesian word may break at the end of a line. Typst knows that only for English.

Pyphen has the patterns of LibreOffice. They would also give te-rinfeksi, peruba-han and memil-iki,
so we leave out each kind of break in which they are sometimes wrong.
"""

import re
from functools import cache
from itertools import pairwise

from pyphen import Pyphen

SOFT_HYPHEN = "\N{SOFT HYPHEN}"
FEWEST_LETTERS = 3  # on either line
WORD = re.compile(r"(?<![\w./@-])[a-z]{6,}(?![\w/@-]|\.\w)")  # No name, address or doubled word
# These read a word with one hyphen in it.
DOUBTFUL = re.compile(
    r"-(?:[^k]|ng)an$"  # The consonant may belong to the stem.
    r"|[^aeiou]-[aeiou]"  # Within a stem, a consonant goes with the next vowel.
    r"|a-[iu]"  # a diphthong
    r"|-m[bp]|-n[cdjt]|n[jk]-"  # Two consonants part after the first.
)
AT_AN_AFFIX = re.compile(r"(?:ber|ter|meng|peng|(?:mem|di)?per)-.*|.*-annya")
PATTERNS = Pyphen(lang="id", left=FEWEST_LETTERS, right=FEWEST_LETTERS)


def with_soft_hyphens(words: str) -> str:
    """Return Indonesian text with an unseen hyphen wherever a word may break."""
    return WORD.sub(lambda word: _broken(word[0]), words)


@cache
def _broken(word: str) -> str:
    places = [0, *(at for at in PATTERNS.positions(word) if _is_sure(f"{word[:at]}-{word[at:]}"))]
    return SOFT_HYPHEN.join(word[start:end] for start, end in pairwise([*places, len(word)]))


def _is_sure(broken: str) -> bool:
    return bool(AT_AN_AFFIX.fullmatch(broken)) or not DOUBTFUL.search(broken)
