"""Headings and labels: how they are compared, and how a message lists them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence

from epinb.errors import ModelError
from epinb.language import Message, joined, later, tr

MAX_LISTED = 12
MAX_QUOTED = 120  # characters
NO_COLUMN = later("there is no column {wanted}.")

_TOTAL = re.compile(r"(grand |sub ?)?(jumlah|jml|total|sum|rata rata|rerata|average|mean)\b")


def plain(text: object) -> str:
    """Return text without its case and punctuation, so that ``Jumlah_Kasus`` is "jumlah kasus"."""
    alike = unicodedata.normalize("NFKC", str(text)).casefold()
    return " ".join(re.findall(r"[^\W_]+|[%<>+]", alike))


def is_total(cell: str) -> bool:
    """Return whether a cell says that its row sums up others. Some space it out: J U M L A H."""
    return bool(_TOTAL.match(plain(cell))) or plain(cell).replace(" ", "") in ("jumlah", "total")


def quoted(text: object) -> str:
    """Return text as a reader would type it in Python, shortened if it is long."""
    text = str(text)
    return repr(text if len(text) <= MAX_QUOTED else text[:MAX_QUOTED] + "…")


def listed(texts: Iterable[object]) -> str:
    """Return the first few different texts, in quotes."""
    different = list(dict.fromkeys(texts))
    return first_few(list(map(quoted, different[:MAX_LISTED])), len(different))


def first_few(shown: Sequence[str], count: int) -> Message:
    """Return the texts that are shown of `count`, and how many more there are."""
    few, rest = joined(", ", shown), count - len(shown)
    return tr("{few} and {rest} more", few=few, rest=rest) if rest else few


def matching(wanted: object, texts: Iterable[str]) -> list[str]:
    """Return the text that is `wanted`, or else those that differ only in case and punctuation."""
    different = list(dict.fromkeys(texts))
    if str(wanted) in different:
        return [str(wanted)]
    if shortened := [text for text in different if quoted(text) == repr(str(wanted))]:
        return shortened  # as a message gave it
    key = plain(wanted)
    return [text for text in different if key and plain(text) == key]


def not_found(missing: str, wanted: object, texts: Iterable[str], **values: object) -> ModelError:
    """Return the error for a name that is not among `texts`, with the likeliest of them first.

    `missing` is a sentence such as `NO_COLUMN`, and `values` fill any other placeholders in it.
    """
    by_key = {plain(text)[:MAX_QUOTED]: text for text in texts}
    key = plain(wanted)[:MAX_QUOTED]
    near = [each for each in by_key if key and key in each]
    near += difflib.get_close_matches(key, list(by_key)[:5000])
    choices = listed(by_key[each] for each in [*near, *by_key])
    problem = tr(missing, wanted=quoted(wanted), **values)
    return ModelError("{problem} Choose from {choices}.", problem=problem, choices=choices)
