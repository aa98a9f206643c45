"""Build the lectures' slides: `python -m tools.slides [WEEK ...]`."""

import argparse
import sys
from pathlib import Path

from sphinx.errors import ExtensionError

from epinb.catalogues import CatalogueError
from epinb.errors import ModelError
from epinb.language import ENGLISH, LANGUAGES, speaking
from tools import notebooks
from tools.slides import SLIDES, SlideError, folder, runs, translating, viewing
from tools.slides.deck import ALONE, Neighbours
from tools.translation import INDONESIAN

SIDE_BY_SIDE = {ENGLISH: Neighbours(twins=f"{INDONESIAN}/"), INDONESIAN: Neighbours(twins="../")}


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m tools.slides", description="Build the slides.")
    add = parser.add_argument
    add("weeks", nargs="*", metavar="WEEK", help="a week's number, or an outline's file; else all")
    add("--language", choices=LANGUAGES, help="only this edition, or that of your own outline")
    add("--draft", action="store_true", help="use the stored outputs, and run no notebook")
    add("--check", action="store_true", help="name each slide that does not fit its frame")
    add("--pdf", action="store_true", help="also print each deck, one page a slide")
    add("--sheets", action="store_true", help="also write pictures of twelve slides each")
    add("--to", type=Path, default=SLIDES, metavar="FOLDER", help="instead of _build/slides")
    return parser


def build(asked: argparse.Namespace) -> list[Path]:
    """Write the decks of each edition that is asked for. The Indonesian ones are in id/."""
    paths = folder.outlines(asked.weeks)
    load = notebooks.read if asked.draft else runs.current
    if asked.language:
        editions = {asked.language: paths}
    else:
        editions = {ENGLISH: paths, INDONESIAN: list(filter(translating.is_the_books, paths))}
    have_twins = editions.get(ENGLISH) == editions.get(INDONESIAN)
    written = []
    for language, chosen in editions.items():
        if chosen:
            target = asked.to if language == ENGLISH else asked.to / language
            with speaking(language):
                neighbours = SIDE_BY_SIDE[language] if have_twins else ALONE
                decks = folder.write(chosen, target, load, neighbours=neighbours)
            first = decks[0] if len(decks) == 1 else target / "index.html"
            print(f"Open {first.resolve().as_uri()}")
            written += decks
    return written


def view(decks: list[Path], asked: argparse.Namespace) -> None:
    misfits = []
    with viewing.blank_page() as page:
        for deck in decks:
            viewing.open_deck(page, deck)
            name = deck.relative_to(asked.to).with_suffix("").as_posix()
            misfits += [f"{name}, {line}" for line in viewing.misfits(page)]
            if asked.pdf:
                viewing.print_to(page, deck.with_suffix(".pdf"))
            if asked.sheets:
                print(*viewing.contact_sheets(page, deck.with_suffix("")), sep="\n")
    if misfits:
        raise SlideError("\n".join([*misfits, "Shorten each of these slides, or make two of it."]))


def main(arguments: list[str]) -> None:
    asked = parser().parse_args(arguments)
    try:
        decks = build(asked)
        if asked.check or asked.pdf or asked.sheets:
            view(decks, asked)
    except (SlideError, ExtensionError, ModelError, CatalogueError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main(sys.argv[1:])
