"""List what the Indonesian edition lacks: `python -m tools.translation [--update] [NAME ...]`."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from textwrap import shorten

from epinb.catalogues import CatalogueError
from tools.notebooks import ROOT
from tools.translation.catalogues import Catalogue, every_catalogue
from tools.translation.status import Status, status, update

QUOTED = 80  # characters of an entry's English


def main(arguments: Sequence[str] | None = None) -> None:
    """Print each stale or drifted entry. Only a drifted one, which can be mended now, fails."""
    parser = argparse.ArgumentParser(prog="python -m tools.translation", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="a catalogue, such as primer")
    parser.add_argument("--update", action="store_true", help="write in today's English first")
    options = parser.parse_args(arguments)
    try:
        found = [_report(each, options.update) for each in _chosen(options.names)]
    except CatalogueError as error:
        raise SystemExit(str(error)) from None
    stale, drifted = sum(len(x.stale) for x in found), sum(len(x.drifted) for x in found)
    print(f"Of {sum(x.entries for x in found):,} entries, {stale} are stale and {drifted} drifted.")
    if stale and not options.update:
        print("To translate them, run this again with --update, and open the files in Poedit.")
    if drifted:
        raise SystemExit(1)


def _chosen(names: Sequence[str]) -> list[Catalogue]:
    """Return the catalogues with these names, or all. One may be given as its file."""
    catalogues = every_catalogue()
    known = dict.fromkeys(catalogue.name for catalogue in catalogues)
    wanted = [Path(name).stem for name in names] or list(known)
    for name in wanted:
        if name not in known:
            raise SystemExit(f"there is no catalogue '{name}'. There are: {', '.join(known)}")
    return [catalogue for catalogue in catalogues if catalogue.name in wanted]


def _report(catalogue: Catalogue, updates: bool) -> Status:
    if updates:
        update(catalogue)
    found = status(catalogue)
    if found.stale or found.drifted:
        print(catalogue.path.relative_to(ROOT).as_posix())
    for english in found.stale:
        print(f"  stale    {shorten(english, QUOTED)}")
    for english, faults in found.drifted.items():
        print(f"  drifted  {shorten(english, QUOTED)}")
        for fault in faults:
            print(f"           The translation {fault}")
    return found


if __name__ == "__main__":
    main()
