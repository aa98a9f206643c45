"""How a reader names a symbol: by the symbol itself, by its name, or by its Greek letter."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import sympy as sp

from epinb.errors import ModelError
from epinb.language import later, tr
from epinb.typeset import Formulas

Key: TypeAlias = sp.Symbol | str

# The Greek letters that do not look like Latin ones.
_LETTERS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_SPELLINGS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
GREEK = dict(zip(_LETTERS, _SPELLINGS.split(), strict=True))
_SUBSCRIPT = re.compile("[₀-ₜᵢ-ᵪⱼ]+")

# What an error may call the symbol that it did not find.
KINDS = later("compartment"), later("parameter"), later("parameter or compartment"), later("symbol")


def name_of(key: Key) -> str:
    """Return a name just as the reader gave it."""
    return key.name if isinstance(key, sp.Symbol) else str(key)


def spell_out(key: Key) -> str:
    """Return a name with its Greek letters spelt out: "beta_1" for "β_1" or "β₁"."""
    with_underscore = _SUBSCRIPT.sub(r"_\g<0>", str(key))
    plain_letters = unicodedata.normalize("NFKC", with_underscore)
    return "".join(GREEK.get(letter, letter) for letter in plain_letters)


def find_symbol(key: Key, symbols: Iterable[sp.Symbol], kind: str) -> sp.Symbol:
    """Return the symbol that `key` names, or say which name was probably meant.

    `kind` is the word for such a symbol in the error, one of `KINDS`.
    """
    return _look_up(key, {symbol.name: symbol for symbol in symbols}, kind)


def _look_up(key: Key, by_name: Mapping[str, sp.Symbol], kind: str) -> sp.Symbol:
    if name_of(key) in by_name:
        return by_name[name_of(key)]
    spelt = spell_out(key)
    if spelt in by_name:
        return by_name[spelt]

    # E_h is as like S_h as "gama" is like "gamma", but a name's first letter is seldom the slip.
    alike = [name for name in by_name if name[:1].lower() == spelt[:1].lower()]
    similar = difflib.get_close_matches(spelt, alike, n=2)
    if len(similar) == 1:
        hint = tr("Did you mean '{name}'?", name=similar[0])
    else:
        hint = tr("It has: {names}.", names=", ".join(by_name) or tr("none"))
    raise ModelError(
        "the model has no {kind} '{key}'. {hint}", kind=tr(kind), key=str(key), hint=hint
    )


def by_symbol(mapping: Mapping[Any, Any], symbols: Sequence[sp.Symbol], kind: str) -> Formulas:
    """Return a reader's mapping with the model's own symbols as its keys."""
    if not hasattr(mapping, "items"):
        raise ModelError(
            "expected a mapping from each {kind} to its value, not {mapping}.",
            kind=tr(kind),
            mapping=repr(mapping),
        )
    by_name = {symbol.name: symbol for symbol in symbols}
    values = {}
    for key, value in mapping.items():
        symbol = _look_up(key, by_name, kind)
        if symbol in values:
            raise ModelError("'{symbol}' is given twice.", symbol=symbol)
        values[symbol] = value
    return Formulas(values)
