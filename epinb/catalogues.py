"""The translations in gettext catalogues, which a lecturer may have corrected by hand."""

from functools import cache
from pathlib import Path


class CatalogueError(Exception):
    """A catalogue is damaged. That is no refusal of a model, and must not be taken for one."""


@cache
def translations(locale: Path, language: str) -> dict[str, str]:
    """Return all that the catalogues of a language translate, by the English."""
    found: dict[str, str] = {}
    for path in sorted((locale / language).glob("*.po")):
        found |= read_catalogue(path)
    return found


def read_catalogue(path: Path) -> dict[str, str]:
    """Return a catalogue's finished translations. One that is marked as needing work is not."""
    import polib  # English needs no catalogue.

    try:
        entries = polib.pofile(str(path)).translated_entries()
    except (OSError, UnicodeError) as error:
        message = f"{path.name} cannot be read as a gettext catalogue: {error}"
        raise CatalogueError(message) from None
    return {entry.msgid: entry.msgstr for entry in entries if entry.msgstr.strip()}
