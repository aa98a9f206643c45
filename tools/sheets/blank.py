"""The blank answer sheet, and the same questions for an online form."""

from collections.abc import Sequence

from tools.answers import workbook
from tools.answers.assignment import Assignment, Question
from tools.answers.students import Student
from tools.answers.wording import say


def files(assignment: Assignment, students: Sequence[Student]) -> dict[str, bytes]:
    """Return a sheet for one student, one with a row for each of `students`, and a form's text."""
    written = {
        "answer-sheet.xlsx": _workbook(assignment, [Student("")]),
        "form.txt": _form(assignment).encode(),
    }
    if students:
        written["answer-sheet-class.xlsx"] = _workbook(assignment, students)
    return written


def heading(question: Question) -> str:
    """Return the title of a question in a form. The marker knows it by the name at its start."""
    name, hint = question.name, question.hint
    return name if not hint or f"({hint})" in name else f"{name} ({hint})"


def _workbook(assignment: Assignment, students: Sequence[Student]) -> bytes:
    questions = [heading(question) for question in assignment.questions]
    table = workbook.Table(
        name=say("marks", "answers"),
        above=[assignment.heading, say("sheet", "rule")],
        headings=[say("sheet", "number"), say("marks", "name"), *questions],
        widths=[17, 26, *[14] * len(questions)],
        rows=[[each.number, each.name, *[""] * len(questions)] for each in students],
        to_fill=range(2 if students[0].number else 0, len(questions) + 2),
    )
    return workbook.written([table])


def _form(assignment: Assignment) -> str:
    titles = [say("sheet", "number"), say("marks", "name"), *map(heading, assignment.questions)]
    parts = [say("sheet", "form"), assignment.heading, say("sheet", "rule"), "\n".join(titles)]
    return "\n\n".join(parts) + "\n"
