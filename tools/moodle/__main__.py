"""Write the quick questions and the assignments as Moodle XML files, in both languages."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element

import epinb as ep
from epinb.language import speaking
from tools import notebooks
from tools.answers import private
from tools.answers.assignment import load
from tools.moodle import assignments, elements, quick
from tools.translation import INDONESIAN

SETS = 100  # Of forty students, two in three then have a set to themselves.
MOST_SETS = 500  # of which the largest file has about 5 MB


def main(arguments: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.moodle", description=__doc__)
    private.add_option(parser)
    parser.add_argument(
        "--sets", type=int, default=SETS, help=f"sets of values for an assignment (default: {SETS})"
    )
    parser.add_argument(
        "--folder",
        type=Path,
        default=notebooks.BUILD / "moodle",
        help="where to write the files (default: _build/moodle)",
    )
    options = parser.parse_args(arguments)
    if not 1 <= options.sets <= MOST_SETS:
        parser.error(f"--sets takes a number from 1 to {MOST_SETS}")
    try:
        write(options.folder, options.sets, options.word)
    except ep.ModelError as error:
        parser.error(str(error))
    except OSError as error:
        parser.error(f"cannot write into {options.folder}: {error.strerror}")
    whose = "your private word" if options.word else "the book alone, since no --word was given"
    print(f"The files are in {options.folder}, and docs/moodle.md says how to import them.")
    print(f"Those in Indonesian, with the same sets, are in {options.folder / INDONESIAN}.")
    print(f"Each assignment has {options.sets} sets of values, which follow from {whose}.")
    print("Those files hold the answers: keep them from students.")


def write(folder: Path, sets: int, word: str | None) -> None:
    """Write nothing unless all can be made, so that a folder never mixes two words."""
    files = _files(folder, sets, word)
    with speaking(INDONESIAN):
        files |= _files(folder / INDONESIAN, sets, word)
    for path, content in files.items():
        elements.write(content, path)


def _files(folder: Path, sets: int, word: str | None) -> dict[Path, list[Element]]:
    files = {folder / quick.FILE: list(quick.in_book())}
    for assignment in map(load, notebooks.chapters()):
        questions = assignments.with_sets(assignment, sets, word)
        files[folder / f"assignment-{assignment.chapter}.xml"] = list(questions)
    return files


if __name__ == "__main__":
    main(sys.argv[1:])
