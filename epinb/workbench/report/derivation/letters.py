"""The letters that a derivation may use, which are those that the reader has not."""

import re
from collections import defaultdict
from collections.abc import Iterable

import sympy as sp

from epinb.typeset import latex

ACCENTS = ("tilde", "hat", "bar", "check", "breve")


class Letters:
    """Hands out symbols that cannot be mistaken for the reader's, or for each other."""

    def __init__(self, symbols: Iterable[sp.Symbol]) -> None:
        self._taken = {latex(symbol) for symbol in symbols}
        self._families: set[str] = set()
        self._marked: dict[sp.Symbol, list[sp.Symbol]] = defaultdict(list)

    def one(self, *names: str) -> sp.Symbol:
        """Return the first of these that is free, or else the first with an accent or primes."""
        head, script, tail = names[0].partition("_")
        accented = [_accented(accent, head) + script + tail for accent in ACCENTS]
        name = next((x for x in (*names, *accented) if self._is_free(x)), names[0])
        while not self._is_free(name):
            name += "'"
        self._taken.add(latex(sp.Symbol(name)))
        return sp.Symbol(name)

    def family(self, *letters: str) -> str:
        """Return a letter to put numbers on, as k for k1 and k2."""
        used = {re.split("[_^]", tex)[0] for tex in self._taken} | self._families
        accented = [_accented(accent, letter) for letter in letters for accent in ACCENTS]
        free = (x for x in (*letters, *accented) if latex(sp.Symbol(x)) not in used)
        letter = next(free, None) or self.one(letters[0] + "'").name
        self._families.add(latex(sp.Symbol(letter)))
        return letter

    def marked(self, symbol: sp.Symbol, mark: str) -> sp.Symbol:
        """Return a symbol with a superscript, as S* for S."""
        tex = latex(symbol)
        has_one = "^" in tex or "'" in tex
        marked = self.one(f"({symbol.name})^{mark}" if has_one else f"{symbol.name}^{mark}")
        self._marked[symbol].append(marked)
        return marked

    def with_marks(self, symbols: Iterable[sp.Symbol]) -> list[sp.Symbol]:
        """Return these symbols, each followed by those that were made from it."""
        return [each for symbol in symbols for each in (symbol, *self._marked[symbol])]

    def _is_free(self, name: str) -> bool:
        return latex(sp.Symbol(name)) not in self._taken


def _accented(accent: str, name: str) -> str:
    return rf"\{accent}{{{latex(sp.Symbol(name))}}}"
