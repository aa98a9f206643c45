"""Plain characters for those that word processors, PDF files and Unicode put in a formula."""

import re
import unicodedata
from itertools import groupby

# What word processors and PDF files put in place of each plain character.
_LOOKALIKES = {"-": "−–‐‑", "*": "·⋅∙×∗\u2062", "/": "÷∕", "'": "’‘′ʹʼ´`", "": "\ufeff\u200b"}
_TO_PLAIN = {ord(other): plain for plain, others in _LOOKALIKES.items() for other in others}

_BRACED_SUBSCRIPT = re.compile(r"_\{(\w+)\}")  # x_{12}


def normalise(text: str) -> str:
    """Return text with one kind of minus, product, prime and space.

    Examples
    --------
    >>> normalise("x₁ − 2·y²")
    'x_1  - 2*y^(2)'
    """
    pieces = []
    for position, characters in groupby(text, _position):
        plain = _plain("".join(characters))
        if position == "<sub>":
            plain = f"_{plain} "  # The space ends the name, so that x₁y is a product.
        elif position == "<super>":
            plain = f"^({plain})"
        pieces.append(plain)
    return _BRACED_SUBSCRIPT.sub(r"_\1 ", "".join(pieces))


def _position(character: str) -> str:
    """Return Unicode's tag for a character, such as "<sub>" or "<super>"."""
    return unicodedata.decomposition(character).split(" ")[0]


def _plain(text: str) -> str:
    # Twice, since Unicode's normal form spoils some lookalikes (´) and makes others (from ⁻).
    normal_form = unicodedata.normalize("NFKC", text.translate(_TO_PLAIN))
    return normal_form.translate(_TO_PLAIN)
