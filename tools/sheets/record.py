"""The values that were handed out. With them a class can be marked without the private word."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import epinb as ep
from epinb.language import ENGLISH, LANGUAGES, current
from tools.answers.assignment import Assignment, load
from tools.answers.derived import values_of
from tools.answers.students import Student
from tools.answers.wording import say

FILE = "values.json"


@dataclass(frozen=True)
class Record:
    assignment: Assignment
    students: list[Student]
    values: dict[str, dict[str, float]]  # by the student's number
    language: str  # of the sheets

    def scenario(self, number: str) -> ep.Scenario:
        """Return a student's values. One who had no sheet had those of the book."""
        if number not in self.values:
            return self.assignment.scenario(number)
        return self.assignment.base.replace(dict(self.values[number].items()))

    def as_json(self) -> bytes:
        students = [
            {"number": each.number, "name": each.name, "values": self.values[each.number]}
            for each in self.students
        ]
        stored = {"chapter": self.assignment.name, "language": self.language, "students": students}
        return json.dumps(stored, indent=1, ensure_ascii=False).encode()


def draw(assignment: Assignment, students: Sequence[Student], word: str | None) -> Record:
    def own(student: Student) -> dict[str, float]:
        values = values_of(assignment.scenario(student.number, word))
        return {str(name): values[str(name)] for name in assignment.ranges}

    drawn = {each.number: own(each) for each in students}
    return Record(assignment, list(students), drawn, current())


def read(folder: Path) -> Record:
    try:
        stored = json.loads((folder / FILE).read_bytes())
        students = [Student(str(each["number"]), str(each["name"])) for each in stored["students"]]
        values = {str(each["number"]): dict(each["values"]) for each in stored["students"]}
        language = stored.get("language")  # Older folders name none.
        known = language if language in LANGUAGES else ENGLISH
        return Record(load(stored["chapter"]), students, values, known)
    except (OSError, ValueError, LookupError, TypeError):
        raise ep.ModelError(say("values", "no_record", file=folder / FILE)) from None
