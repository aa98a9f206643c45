"""Telling one name from several that ran together: `birth` from `bSI`.

A paper prints a product with no sign, so pasted text often has none. We cut each new name into
the symbols that it could be a product of. If that reading is plausible, `products` takes over.
"""

import re
from collections.abc import Iterable, Sequence

from epinb.errors import ModelError
from epinb.formula import NAME, NUMBER
from epinb.language import tr
from epinb.names import GREEK, spell_out
from epinb.workbench.reading.doubts import Keyword

MAX_NAME_LENGTH = 40
GREEK_NAMES = frozenset(GREEK.values())
# Signs that Word's users pick for a Greek letter, by their looks.
LOOK_ALIKES = dict(zip("ßɣɑ∝Ʌᴧ∧⋀", "βγααΛΛΛΛ", strict=True))

WORD = rf"{NUMBER}|({NAME})"  # Numbers are matched too, so that the e of 1e3 is no name.
OF_TIME = r"\s*+(?:\(\s*t\s*\)\s*+)?"  # the "(t)" that may follow a name

_LATIN_NAME = re.compile("[A-Za-z][A-Za-z0-9_]*(?<!_)")  # It does not end in an underscore.
_LETTER_AND_SUBSCRIPT = re.compile(r".(?:_?[0-9]+|_.[a-z]*)?")  # β, β1, β_1 or β_hv
_ONE_LETTER_WITH_SUBSCRIPT = re.compile(r".[0-9]*_[A-Za-z0-9]+")  # β_SI or β1_h
_START_OF_SUBSCRIPT = re.compile("[_0-9]")
_ENDS_LIKE_A_POWER = re.compile(".+[2-9]")  # I^2, pasted as I2

# How many letters that are no symbols make a name a word. Any word may hold a compartment's letter
# by chance, so it then needs more. A long name is seldom a product, so it needs fewer.
STRANGERS_BESIDE_A_COMPARTMENT = 4
STRANGERS_IN_A_SHORT_NAME = 2
STRANGERS_IN_A_LONG_NAME = 1
PIECES_IN_A_LONG_NAME = 4


class Vocabulary:
    """The names in a text, against which each single name is judged.

    Parameters
    ----------
    defined
        The names on the left sides: compartments and definitions.
    declared
        The names that the reader has declared to be single parameters.
    mentioned
        The names on the right sides.
    words
        Names that LaTeX has set as words, and that may still get a subscript.
    """

    def __init__(
        self,
        defined: Iterable[str],
        declared: Iterable[str],
        mentioned: Iterable[str],
        words: Iterable[str] = (),
    ) -> None:
        self.words = set(words)
        self.factors: set[str] = set()
        self.defined = set(defined)
        self.declared = {spell_out(name) for name in declared}
        self._settled = self.defined | self.declared | GREEK_NAMES
        self._symbols = self._settled | {"t", *mentioned}
        self._possible_factors = self.defined | set(filter(_is_one_letter, self._symbols))

    def is_new(self, typed: str) -> bool:
        """Return whether a name is neither defined, nor declared, nor a Greek letter."""
        return spell_out(typed) not in self._settled

    def declare(self, names: Iterable[str]) -> None:
        """Take these factors of a product for single names."""
        self.factors.update(map(spell_out, names))

    def is_single(self, typed: str) -> bool:
        """Return whether a name can only be one symbol."""
        try:
            latin_name(typed, declared=spell_out(typed) in self.declared)
            self.check_single(typed)
        except ModelError:
            return False
        return True

    def check_single(self, typed: str) -> None:
        """Refuse a new name that could be a product or a power."""
        if not self.is_new(typed):
            return
        name = spell_out(typed)
        pieces = self.cut(name)
        if len(pieces) > 1 and not self._is_word(pieces):
            raise _one_or_several(typed, self._with_word_joined(pieces))
        if _ENDS_LIKE_A_POWER.fullmatch(name) and name[:-1] in self.defined:
            raise _one_or_several(typed, [f"{name[:-1]}^{name[-1]}"])

    def cut(self, name: str) -> list[str]:
        """Cut a name into the symbols that it could be a product of.

        Examples
        --------
        >>> Vocabulary(defined=["S"], declared=[], mentioned=[]).cut("mu_hS")
        ['mu_h', 'S']
        """
        factors = [other for other in self._possible_factors if other in name and other != name]
        longest_first = sorted(factors, key=len, reverse=True)
        symbol = "|".join([*longest_first, "."])  # the longest name that fits, or else one letter

        # A subscript runs on until a compartment, a Greek letter or a letter with its own "_".
        stops = [other for other in self.defined | GREEK_NAMES if other in name]
        stop = "|".join([*stops, ".(?=_)"])
        subscript = rf"_?[0-9]+|_(?:{symbol})(?:(?!{stop}).)*"
        return re.findall(rf"(?:{symbol})(?:{subscript})?", name)

    def _with_word_joined(self, pieces: list[str]) -> list[str]:
        """Return ["birth", "S"] for the letters of birthS."""
        *start, last = pieces
        is_word_and_factor = last in self.defined and len(start) > 2 and self._is_word(start)
        return ["".join(start), last] if is_word_and_factor else pieces

    def _is_word(self, pieces: list[str]) -> bool:
        """A word has letters that are no symbols, and does not end in a compartment."""
        if pieces[-1] in self.defined or not any(map(str.isalpha, pieces)):
            return False
        strangers = sum(_stem(piece) not in self._symbols for piece in pieces)
        if self.defined.intersection(pieces):
            return strangers >= STRANGERS_BESIDE_A_COMPARTMENT
        if len(pieces) < PIECES_IN_A_LONG_NAME:
            return strangers >= STRANGERS_IN_A_SHORT_NAME
        return strangers >= STRANGERS_IN_A_LONG_NAME


def names_in(text: str) -> list[str]:
    """Return the names in a text, with their Greek letters spelt out."""
    return [spell_out(name) for name in re.findall(WORD, text) if name]


def latin_name(typed: str, *, declared: bool = False) -> str:
    """Return a name in Latin letters. A Greek letter is a whole symbol, or a whole subscript."""
    name = spell_out(typed)
    if len(typed) > MAX_NAME_LENGTH or not _LATIN_NAME.fullmatch(name):
        start = typed[:MAX_NAME_LENGTH]
        raise ModelError(
            "cannot read the name '{start}' ({escaped}). Use Latin or Greek letters with no "
            "accents or dots; a derivative is S'.",
            start=start,
            escaped=ascii(start),
        )
    pieces = _letters(typed)
    if len(pieces) > 1 and not declared:  # Spelt out, the product bη would become "beta".
        raise _one_or_several(typed, pieces)
    return name


def defined_name(typed: str) -> str:
    """Return the name on a left side, where it is no product and `parameters=` does not apply."""
    name = latin_name(typed, declared=True)
    first, *others = _letters(typed)
    if others:
        subscript = "".join(others).replace("_", "")
        advice = name if "_" in first else f"{first}_{subscript}"
        raise ModelError(
            "'{text}' looks like a product. Call it {name}, wherever it stands.",
            text=typed,
            name=advice,
        )
    return name


def _letters(typed: str) -> list[str]:
    """Cut a name that has Greek in it into letters, each with its subscript."""
    if typed.isascii() or _ONE_LETTER_WITH_SUBSCRIPT.fullmatch(typed):
        return [typed]
    return _LETTER_AND_SUBSCRIPT.findall(typed)


def _stem(name: str) -> str:
    """Return a name without its subscript."""
    return _START_OF_SUBSCRIPT.split(name)[0]


def _is_one_letter(name: str) -> bool:
    """Return whether a name is one Latin or Greek letter, with or without a subscript."""
    return len(name) <= 1 or _stem(name) == name[0] or _stem(name) in GREEK_NAMES


def _one_or_several(typed: str, pieces: Sequence[str]) -> ModelError:
    keyword = Keyword("parameters", [typed])
    advice = tr("For one parameter add {parameters}.", parameters=keyword)
    if "_" not in typed and len(pieces) <= 2:
        name = "_".join(pieces).replace("^", "_")
        advice = tr(
            "For one parameter write {name}, or add {parameters}.", name=name, parameters=keyword
        )
    return ModelError(
        "is '{text}' one symbol or several? For a product write {product}. {advice}",
        text=typed,
        product=" ".join(pieces),
        advice=advice,
    )
