"""Hold a catalogue against today's English, and bring its English up to date."""

from dataclasses import dataclass
from datetime import UTC, datetime
from difflib import get_close_matches
from functools import lru_cache
from pathlib import Path

import polib

from epinb.catalogues import read_catalogue
from tools.translation import INDONESIAN, drift, glossary, prose
from tools.translation.catalogues import Catalogue

UTF_8 = "text/plain; charset=UTF-8"
HEADER = {
    "Project-Id-Version": "Vaccination Models, Step by Step",
    "Last-Translator": "a language model",
    "Language-Team": "none",
    "Language": INDONESIAN,
    "MIME-Version": "1.0",
    "Content-Type": UTF_8,
    "Content-Transfer-Encoding": "8bit",
    "Plural-Forms": "nplurals=1; plural=0;",
}
NO_WRAPPING = 0  # A paragraph is one line, as in the notebooks, so a change is one line of a diff.


@dataclass(frozen=True)
class Status:
    """How many entries there are, the English of the stale ones, and each drifted one's faults."""

    entries: int
    stale: list[str]
    drifted: dict[str, list[str]]


def status(catalogue: Catalogue) -> Status:
    """Return what a catalogue lacks. The English is read from its source, not from the file."""
    wanted = list(dict.fromkeys(catalogue.english()))
    known = read_catalogue(catalogue.path) if catalogue.path.exists() else {}
    faults = {old: _faults(catalogue, old, known[old]) for old in wanted if old in known}
    for name, other in _read_with(catalogue).items():
        for old in faults.keys() & other.keys():
            if other[old] != known[old]:
                faults[old].append(f"must be the same as in {name}, which has '{other[old]}'")
    stale = [english for english in wanted if english not in known]
    return Status(len(wanted), stale, {old: found for old, found in faults.items() if found})


def _faults(catalogue: Catalogue, english: str, translation: str) -> list[str]:
    if catalogue.is_prose:
        translation = prose.tidied(english, translation)
    drifts = drift.faults(english, translation, is_prose=catalogue.is_prose)
    return drifts + glossary.faults(english, translation)


def _read_with(catalogue: Catalogue) -> dict[str, dict[str, str]]:
    """Return the catalogues that a program merges with this one. A page reads its own alone."""
    folder = catalogue.path.parent
    if folder.parent == prose.LOCALE:
        return {}
    return {path.name: _read(path, path.stat().st_mtime_ns) for path in sorted(folder.glob("*.po"))}


@lru_cache(maxsize=32)
def _read(path: Path, changed_at: int) -> dict[str, str]:
    return read_catalogue(path)


def update(catalogue: Catalogue) -> None:
    """Write today's English into a catalogue, as gettext's msgmerge would. Nothing is lost.

    A changed paragraph gets its old translation, marked as needing work. The translation of one
    that is gone stays at the file's end, where an editor offers to purge it.
    """
    wanted = dict.fromkeys(catalogue.english())
    if catalogue.path.exists():
        read_catalogue(catalogue.path)  # for its error, if the file is damaged
        file = polib.pofile(str(catalogue.path), wrapwidth=NO_WRAPPING)
    elif wanted:
        file = polib.POFile(wrapwidth=NO_WRAPPING)
    else:
        return
    old = {entry.msgid: entry for entry in file}
    gone = {x.msgid: x for x in file if x.msgid not in wanted and (x.msgstr or x.tcomment)}
    file[:] = [old.get(english) or _new_entry(english, gone) for english in wanted]
    for entry in file:
        entry.obsolete = False
    for entry in gone.values():
        entry.obsolete = True
        file.append(entry)
    today = {"PO-Revision-Date": f"{datetime.now(UTC):%Y-%m-%d %H:%M%z}"}
    file.metadata = HEADER | today | file.metadata | {"Content-Type": UTF_8}
    catalogue.path.parent.mkdir(parents=True, exist_ok=True)
    catalogue.path.write_text(str(file), encoding="utf-8", newline="\n")


def _new_entry(english: str, gone: dict[str, polib.POEntry]) -> polib.POEntry:
    """Return an entry for new English. If it is a change to one in `gone`, that one is taken."""
    by_words = {tuple(old.split()): old for old in gone}  # By letters, difflib misses long ones.
    for words in get_close_matches(tuple(english.split()), by_words, n=1):
        similar = by_words[tuple(words)]
        entry = gone.pop(similar)
        translated = entry.previous_msgid if entry.fuzzy else similar  # what its words say
        entry.msgid, entry.fuzzy = english, english != translated
        entry.previous_msgid = translated if entry.fuzzy else None
        return entry
    return polib.POEntry(msgid=english)
