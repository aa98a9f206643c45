"""Hold a translation to the glossary, whose last table lists the words that are never right."""

import re
from functools import cache

from tools.translation import INDONESIAN, prose

GLOSSARY = prose.LOCALE / INDONESIAN / "glossary.md"
_HEAD = "| avoid | use |\n| --- | --- |\n"


def faults(english: str, translation: str) -> list[str]:
    """Return each avoided variant, unless the English has it too, as in a paper's title."""
    return [
        f"has '{avoided}', where the glossary has '{chosen}'"
        for avoided, chosen in _variants().items()
        if _has(translation, avoided) and not _has(english, avoided)
    ]


def _has(text: str, words: str) -> bool:
    return re.search(rf"\b{re.escape(words)}\b", text, re.IGNORECASE) is not None


@cache
def _variants() -> dict[str, str]:
    table = GLOSSARY.read_text(encoding="utf-8").partition(_HEAD)[2]
    return dict(re.findall(r"^\| (.+?) \| (.+?) \|$", table, re.MULTILINE))
