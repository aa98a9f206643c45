"""What is known of one student: their submissions, and a verdict on each answer that counts."""

import re
from dataclasses import dataclass, field

from epinb.language import decimal
from tools.answers.assignment import Answer
from tools.answers.students import Student
from tools.answers.wording import say
from tools.mark.submissions import Submission
from tools.mark.verdicts import Verdict


@dataclass(frozen=True)
class Marked:
    answer: Answer
    wrote: str
    verdict: Verdict


@dataclass
class Result:
    student: Student
    submissions: list[Submission] = field(default_factory=list)
    counted: Submission | None = None
    marked: list[Marked] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    is_held: bool = False  # as a whole, for the lecturer
    spelling: str = ""  # of the number from which the student's values came, if it is another

    @property
    def status(self) -> str:
        if self.is_held or any(each.verdict.points is None for each in self.marked):
            return "open"
        return "marked" if self.marked else "missing"

    @property
    def points(self) -> float:
        return sum(each.verdict.points or 0 for each in self.marked)


def shown(value: float | str, digits: int = 4) -> str:
    """Return an answer as a student would write it."""
    if isinstance(value, str):
        return say("choices", value)
    return decimal(re.sub(r"\.$", "", f"{value:#.{digits}g}"))
