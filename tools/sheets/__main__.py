"""Write each student's sheet of values and questions as a PDF, and the blank answer sheet."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from epinb import ModelError
from epinb.language import current, speaking
from tools import notebooks
from tools.answers import class_list, folder, language_option, private
from tools.answers.assignment import load
from tools.answers.wording import say
from tools.sheets import blank, pages, record


def main(arguments: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.sheets", description=__doc__)
    class_list.add_options(parser)
    parser.add_argument("--chapter", choices=list(notebooks.chapters()), required=True)
    private.add_option(parser)
    parser.add_argument("--out", type=Path, help="the folder to write (default: sheets-CHAPTER)")
    language_option.add_option(parser, default="that of the sheets in the folder, or else en")
    with speaking(language_option.given_in(arguments)):
        options = parser.parse_args(arguments)
        out = options.out or Path(f"sheets-{options.chapter}")
        try:
            before = record.read(out) if (out / record.FILE).exists() else None
            with speaking(options.language or (before.language if before else current())):
                print("\n".join(_write(options, out, before)))
        except ModelError as error:
            parser.exit(2, f"{parser.prog}: error: {error}\n")


def _write(options: argparse.Namespace, out: Path, before: record.Record | None) -> list[str]:
    students = class_list.from_options(options)
    drawn = record.draw(load(options.chapter), students, options.word)
    if before:
        _require_the_same_values(drawn, before, out)

    files = pages.files(drawn) | blank.files(drawn.assignment, students)
    kept = folder.write(out, files | {record.FILE: drawn.as_json()}, personal="students")
    kind = "private" if options.word else "public"
    written = say("summary", "sheets", count=len(students), folder=out)
    return [*kept, written, say("values", kind), say("summary", "next", folder=out)]


def _require_the_same_values(drawn: record.Record, before: record.Record, out: Path) -> None:
    """The sheets in the folder may have been handed out, so a new run may only add students."""
    for student in before.students:
        if student.number not in drawn.values:
            raise ModelError(say("values", "student_gone", folder=out, student=student))
        if drawn.values[student.number] != before.values[student.number]:
            raise ModelError(say("values", "changed", folder=out))


if __name__ == "__main__":
    main(sys.argv[1:])
