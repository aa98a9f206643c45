"""What stands around the equations of a thesis: their numbers, and the list of symbols.

A line such as "β = laju penularan" looks like a definition by a product of two names. We pass it
over, so that β stays a parameter. A line that may well be a product, since it has a symbol and no
word such as "dari" or "from", keeps that reading.
"""

import re
from itertools import pairwise
from string import ascii_lowercase

from epinb.errors import ModelError
from epinb.language import tr
from epinb.workbench.reading.doubts import Doubts
from epinb.workbench.reading.names import GREEK_NAMES, names_in

# The words with which the meaning of a symbol starts, in Indonesian and English.
DESCRIBING = (
    r"(?i:laju|tingkat|angka|jumlah|banyaknya|proporsi|peluang|probabilitas|koefisien|konstanta"
    r"|kematian|kelahiran|efektivitas|(?:sub)?populasi|individu|kelas|rata-rata|total(?= pop)"
    r"|the|[a-z]{3,20}(?= of\b))"
)
_DESCRIPTION = re.compile(rf"{DESCRIBING} (?:of |[A-Za-z]{{3}})")
_HEADS_A_LIST = re.compile(r"(?i:\b(?:keterangan|dengan|di ?mana|where|with)\b)")
_STARTS_A_LIST = re.compile(rf"{_HEADS_A_LIST.pattern}|= *{_DESCRIPTION.pattern}")
_WORDS = re.compile(r"[A-Za-z][a-z]{4}[A-Za-z ,'-]*")
_SMALL_WORD = re.compile(
    r"(?i)\b(?:dari|ke|menjadi|pada|yang|oleh|karena|akibat|individu|kelas|(?:sub)?populasi"
    r"|from|of|the|due|class|population)\b"
)
_SYMBOL = re.compile(r".|[A-Z][a-z]|.*[_\d].*")
_UNIT = re.compile(r"(?: ?\((?:[^()+*]*(?:hari|bulan|tahun|day|week|year)[^()+*]*|%)\))?[,;.]?$")

_LAST_MARK = re.compile(
    r"(?m)(?<=\S)(?:[ \t]++\(([a-z]{1,4}|[1-9]\d?,\d+)\)|(?:\t|  )[ \t]*+([1-9]\d?\.\d+))[ \t]*$"
)
_CLASS_NAME = re.compile(
    r"(?im)(?<=[\w)])(?:\t|  |[ ]?\()[ \t(]*+(rentan|terpapar|laten|terinfeksi|sembuh|karantina"
    r"|susceptible|exposed|infected|infectious|recovered|vaccinated)\)?[ \t]*$"
)
_SERIES = (list(ascii_lowercase), "i ii iii iv v vi vii viii ix x xi xii".split())  # noqa: SIM905


def is_a_meaning(right: str, text: str) -> bool:
    """Return whether a right side in a text says in words what its symbol means.

    Examples
    --------
    >>> is_a_meaning("laju penularan dari S ke I", ""), is_a_meaning("peluang kontak I", "")
    (True, False)
    >>> is_a_meaning("transmission rate (1/day)", "where"), is_a_meaning("contacts chance", "")
    (True, False)
    """
    first, _, rest = right.strip().partition("\n")
    line = _UNIT.sub("", " ".join(first.split()))
    is_described = bool(_DESCRIPTION.match(line))
    if not is_described and not (_WORDS.fullmatch(line) and _STARTS_A_LIST.search(text)):
        return False
    if is_described and _SMALL_WORD.search(line):
        if re.search(r"[+*]", line):
            raise ModelError("'{text}' mixes words and a formula. Keep one of them.", text=line)
        return True
    if re.search(r"[+*/^]| -|-$", line) or re.match(r"\s*[-+*/]", rest):
        return False
    if text.isascii() and "\\" not in text and not _HEADS_A_LIST.search(text):
        return False  # In typed equations, "beta = peluang kontak" may well be meant as a product.
    formulas = (x for x in text.split("\n") if re.search(r"[-+*]", x) and first not in x)
    symbols = GREEK_NAMES.union(names_in(" ".join(formulas)))
    words = names_in(line)
    runs_together = any(re.search("[a-z][A-Z]", word) for word in words)  # betaSI
    return not runs_together and not any(x in symbols or _SYMBOL.fullmatch(x) for x in words)


def without_class_names(text: str, doubts: Doubts) -> str:
    """Return a text without a word such as "rentan" that stands apart at the end of an equation."""

    def dropped(match: re.Match[str]) -> str:
        if text.count(match[1]) > 1 or match[0].count("(") != match[0].count(")"):
            return match[0]  # The word may be a compartment's name.
        doubts.note(tr("Passed over '{text}'.", text=match[1]))
        return ""

    return _CLASS_NAME.sub(dropped, text)


def without_series(text: str) -> str:
    r"""Return a text without marks that only their series shows to be numbers of equations.

    Examples
    --------
    >>> without_series("S' = -b S (i)\nI' = b S (ii)").splitlines()
    ["S' = -b S", "I' = b S"]
    """
    marks = [mark[1] or mark[2] for mark in _LAST_MARK.finditer(text)]
    numbers = [tuple(map(int, re.findall(r"\d{1,9}", mark))) for mark in marks]
    counts_up = all(len(a) == 2 and b == (a[0], a[1] + 1) for a, b in pairwise(numbers))
    is_series = counts_up or any(marks == series[: len(marks)] for series in _SERIES)
    follows_sign = any(text[mark.start() - 1] in "=+-*/^" for mark in _LAST_MARK.finditer(text))
    return _LAST_MARK.sub("", text) if len(marks) > 1 and is_series and not follows_sign else text
