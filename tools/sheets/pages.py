"""Each student's sheet as a PDF. Typst sets it from data, so a name is never read as markup."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import typst

from epinb.language import current
from tools.answers import given
from tools.answers.assignment import Assignment
from tools.answers.students import Student
from tools.answers.wording import say, words
from tools.answers.workbook import clean
from tools.pdf import pandoc
from tools.pdf.formulas import STAND_INS
from tools.sheets.record import Record
from tools.translation import tr

TEMPLATE = Path(__file__).with_name("sheet.typ")
LONGEST_NAME = 120  # characters

_LINK = re.compile(r"\[([^\]]+)\]\([^()]+\)")  # On paper, only its words are of use.


def files(record: Record) -> dict[str, bytes]:
    """Return a PDF for each student, to send, and one of the whole class, to print."""
    shared = _shared(record.assignment)
    fonts = typst.Fonts(include_system_fonts=not all(_is_latin(s.name) for s in record.students))

    def pdf(students: Sequence[Student]) -> bytes:
        data = shared | {"students": [_own(student, record) for student in students]}
        document = typst.compile(TEMPLATE, font_paths=fonts, sys_inputs={"data": json.dumps(data)})
        assert isinstance(document, bytes)
        return document

    each = {f"students/{student.file_name}.pdf": pdf([student]) for student in record.students}
    return each | {"all.pdf": pdf(record.students)}


def _shared(assignment: Assignment) -> dict[str, Any]:
    """Return what is the same on every sheet, with its formulas in Typst's markup."""
    symbols = [f"${row.symbol}$" for row in given.rows(assignment, assignment.base)]
    tasks = [_LINK.sub(r"\1", task) for task in assignment.tasks]
    labels = [tr(question.label) for question in assignment.questions]
    pieces = [*symbols, *tasks, *labels]
    markup = dict(zip(pieces, _as_typst(pieces), strict=True))
    return {
        "title": assignment.heading,
        "language": current(),
        "words": {key: say("sheet", key) for key in words()["sheet"]},
        "symbols": [markup[symbol] for symbol in symbols],
        "tasks": [markup[task] for task in tasks],
        "blanks": [
            {"number": str(each.number), "label": markup[label], "hint": each.hint}
            for each, label in zip(assignment.questions, labels, strict=True)
        ],
    }


def _as_typst(markdown: list[str]) -> list[str]:
    """Convert Markdown, and keep the decimal comma of a formula close to its digits."""
    for pattern, (word, _) in STAND_INS.items():
        markdown = [re.sub(pattern, rf"\\text{{{word}}}", piece) for piece in markdown]
    converted = pandoc.convert(markdown, "markdown", "typst")
    for word, meant in STAND_INS.values():
        converted = [piece.replace(f'upright("{word}")', meant) for piece in converted]
    return converted


def _own(student: Student, record: Record) -> dict[str, Any]:
    rows = given.rows(record.assignment, record.scenario(student.number))
    values = ", ".join(f'"{row.name}": {row.value}' for row in rows if row.is_own)
    is_public = record.scenario(student.number) == record.assignment.scenario(student.number)
    start = f'mine = assignment("{student.number}")'
    return {
        "number": student.number,
        "name": clean(student.name)[:LONGEST_NAME],
        "values": [vars(row.worded()) for row in rows],
        "code": start if is_public else f"{start}.replace(\n    {{{values}}}\n)",
        "site": say("sheet", "site_by_number" if is_public else "site_by_values"),
    }


def _is_latin(name: str) -> bool:
    """Typst's own fonts have these letters. Searching the computer's takes seconds."""
    return all(sign < "\u0250" for sign in name)
