"""The translations in gettext catalogues, which a lecturer may have corrected by hand."""

import re
from functools import cache
from pathlib import Path

# polib cuts a character off each end of a text, whether or not that is a quotation mark.
_SOUND_LINE = re.compile(r'(#.*|(msg\S+\s+)?"(?:[^"\\]+|\\["\\nt])*+")?')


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
        _check_lines(path)
        file = polib.pofile(str(path))
    except OSError as error:
        raise CatalogueError(f"{path} cannot be read as a gettext catalogue: {error}") from None
    except UnicodeError:
        raise CatalogueError(f"{path} cannot be read. Save it as UTF-8.") from None
    first: dict[str, int] = {}
    for entry in file:
        if (line := first.setdefault(entry.msgid, entry.linenum)) != entry.linenum:
            message = f"{path} has one English twice, near lines {line} and {entry.linenum}."
            raise CatalogueError(f"{message} Delete one of the entries.")
    return {x.msgid: x.msgstr for x in file.translated_entries() if x.msgstr.strip()}


def _check_lines(path: Path) -> None:
    for number, line in enumerate(path.read_text(encoding="utf-8-sig").split("\n"), start=1):
        if not _SOUND_LINE.fullmatch(line.strip()):
            raise CatalogueError(
                f"{path}, line {number}: a text stands between straight quotation marks, on one "
                'line. Within it, write \\" for a quotation mark and \\\\ for a backslash.'
            )
