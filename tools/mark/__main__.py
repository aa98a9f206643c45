"""Mark an assignment from a spreadsheet of answers: a mark sheet, and feedback for each student."""

import argparse
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import epinb as ep
from epinb.language import current, speaking
from tools import notebooks
from tools.answers import class_list, folder, language_option, private
from tools.answers.assignment import Assignment, load
from tools.answers.students import Student
from tools.answers.wording import say
from tools.answers.workbook import clean
from tools.mark import decisions, report, submissions
from tools.mark.marking import Marking
from tools.sheets import blank, record

FEWEST_STUDENTS = 3  # Fewer may simply have got it all wrong.


def main(arguments: Sequence[str]) -> None:
    parser = _parser()
    with speaking(language_option.given_in(arguments)):
        options = parser.parse_intermixed_args(arguments)
        try:
            handed_out = record.read(options.sheets) if options.sheets else None
            with speaking(options.language or (handed_out.language if handed_out else current())):
                said = _write_blank(options) if options.blank else _mark(options, handed_out)
            print("\n".join(said))
        except ep.ModelError as error:
            parser.exit(2, f"{parser.prog}: error: {error}\n")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m tools.mark", description=__doc__)
    add = parser.add_argument
    add("files", nargs="*", type=Path, metavar="ANSWERS", help="a form's export, as CSV or Excel")
    add("--chapter", choices=list(notebooks.chapters()), help="(default: told from the headings)")
    class_list.add_options(parser, numbers=False)
    private.add_option(parser)
    add("--sheets", type=Path, help="the folder of tools.sheets: its chapter, class and values")
    add("--out", type=Path, help="the folder to write (default: marks-CHAPTER)")
    language_option.add_option(parser, default="that of --sheets, or else en")
    add("--blank", action="store_true", help="write the blank answer sheet, and mark nothing")
    add("--student-column", help="the heading or the letter of the numbers among the answers")
    add("--answers", metavar="D,E,F", help="the answers' columns in order; - for one not asked")
    add("--anyway", action="store_true", help="mark although few answers fit the values")
    return parser


def _write_blank(options: argparse.Namespace) -> list[str]:
    if not options.chapter or options.files:
        raise ep.ModelError(say("answers", "blank_needs"))
    students = class_list.from_options(options) if options.file else []
    out = options.out or Path(f"marks-{options.chapter}")
    files = blank.files(load(options.chapter), students)
    return [*folder.write(out, files), say("summary", "blank", folder=out)]


def _mark(options: argparse.Namespace, handed_out: record.Record | None) -> list[str]:
    if not options.files:
        raise ep.ModelError(say("answers", "no_file"))
    assignment, students, scenario_of = _class_and_values(options, handed_out)
    sent = _submissions(options, assignment)

    out = options.out or Path(f"marks-{assignment.name}")
    marking = Marking(assignment, students, scenario_of, decisions.read(out))
    marking.mark(sent)
    if len(marking.roll.strangers) == len(sent) >= FEWEST_STUDENTS:
        raise ep.ModelError(say("answers", "all_strangers", number=clean(sent[0].number)[:40]))
    doubts = _check_the_values(marking, options)
    kept = folder.write(out, report.files(marking), personal="feedback")

    said = [say("summary", "read", count=len(sent), chapter=assignment.chapter), *doubts]
    said += [*report.summary(marking), *kept]
    said.append(say("summary", "written", marks=out / "marks.xlsx", feedback=out / "feedback"))
    if waiting := marking.decisions.open:
        said.append(say("summary", "settle", count=len(waiting), file=out / decisions.FILE))
    return said


def _submissions(
    options: argparse.Namespace, assignment: Assignment
) -> list[submissions.Submission]:
    column = options.student_column or (None if options.file else options.column)
    try:
        return submissions.read(options.files, assignment, column, options.answers)
    except ep.ModelError:
        other = submissions.assignment_in(options.files[0])
        if other is None or other.name == assignment.name:
            raise
        names = {"found": other.name, "wanted": assignment.name}
        raise ep.ModelError(say("answers", "other", file=options.files[0], **names)) from None


def _class_and_values(
    options: argparse.Namespace, handed_out: record.Record | None
) -> tuple[Assignment, list[Student] | None, Callable[[str], ep.Scenario]]:
    if handed_out:
        is_other_chapter = options.chapter not in (None, handed_out.assignment.name)
        if options.word or options.file or is_other_chapter:
            raise ep.ModelError(say("answers", "sheets_alone", name=handed_out.assignment.name))
        return handed_out.assignment, handed_out.students, handed_out.scenario

    chapter = options.chapter
    assignment = load(chapter) if chapter else submissions.assignment_in(options.files[0])
    if assignment is None:
        raise ep.ModelError(say("answers", "which", names=", ".join(notebooks.chapters())))
    students = class_list.from_options(options) if options.file else None
    return assignment, students, lambda number: assignment.scenario(number, options.word)


def _check_the_values(marking: Marking, options: argparse.Namespace) -> list[str]:
    """Refuse to mark a class against values that it cannot have had, as with a wrong word."""
    if marking.class_fits():
        return []
    is_private = bool(options.word or options.sheets)
    cause = "wrong_sheets" if options.sheets else "wrong_word" if options.word else "no_word"
    if is_private and marking.class_fits(public=True):
        cause = "needless_word"
    hits, count = marking.tally_of_class()
    doubt = f"{say('values', 'poor', hits=hits, count=count)} {say('values', cause)}"

    answered = sum(bool(result.submissions) for result in marking.roll.results)
    if options.anyway or (answered < FEWEST_STUDENTS and not is_private):
        return [doubt]
    raise ep.ModelError(f"{doubt} {say('values', 'anyway')}")


if __name__ == "__main__":
    main(sys.argv[1:])
