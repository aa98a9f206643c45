"""The one description of an assignment.

Its text and its ranges are read from the exercises' notebook, so they are those that students see.
NAME.py gives `answers(values)` and `wrong_turns(values)`. NAME.toml has a label for each question,
with a unit or choices; a reply to each wrong turn; and `by_hand`, the parts that are no numbers.
An assignment keeps its English, and gives its words in whatever language is spoken when asked.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import epinb as ep
from epinb.papers import personal
from tools import notebooks
from tools.answers import private
from tools.answers.derived import Answers, values_of
from tools.answers.wording import fixed, say, words
from tools.translation import prose, tr

DIGITS = 4  # that students are asked for
TOLERANCE = 0.005  # of an answer's size: the most that rounding to three digits can change it
SHARE_OF_GAP = 0.49  # of the way to the next answer, so that two tolerances never meet


@dataclass(frozen=True)
class Question:
    """One blank to fill. Its id, such as "2. S*", starts with the number that the book gives it."""

    id: str
    label: str  # English Markdown, with $...$
    unit: str = ""  # a key of [units] in wording.toml
    choices: tuple[str, ...] = ()  # keys of [choices] there; a number is asked for if it has none

    @property
    def number(self) -> int:
        return int(self.id.partition(".")[0])

    @property
    def name(self) -> str:
        """The id as a form, a mark sheet or a student's feedback shows it."""
        return fixed(self.id)

    @property
    def unit_in_words(self) -> str:
        return say("units", self.unit) if self.unit else ""

    @property
    def hint(self) -> str:
        """The unit or the choices, to stand beside a blank."""
        if not self.choices:
            return self.unit_in_words
        first, second = (say("choices", choice) for choice in self.choices)
        return say("sheet", "either", first=first, second=second)


@dataclass(frozen=True)
class WrongTurn:
    """Where a usual mistake leads, with one student's values."""

    name: str
    value: float | str
    tolerance: float  # absolute
    feedback: str  # plain text


@dataclass(frozen=True)
class Answer:
    """One student's answer to one question. No wrong turn lies within its tolerance."""

    question: Question
    value: float | str
    tolerance: float  # absolute; 0 for a choice
    wrong_turns: tuple[WrongTurn, ...]


@dataclass(frozen=True)
class Assignment:
    """What all students of a chapter share."""

    name: str  # the paper's short name
    chapter: int
    english_tasks: tuple[str, ...]
    questions: tuple[Question, ...]
    base: ep.Scenario
    ranges: Mapping[Any, tuple[float, float]]

    @property
    def title(self) -> str:
        """The chapter's title, without its number."""
        return re.sub(r"^\d+\. ", "", title_of(notebooks.chapters()[self.name]))

    @property
    def tasks(self) -> list[str]:
        """The numbered questions as the book words them, in Markdown."""
        page = notebooks.section(notebooks.chapters()[self.name], "exercises")
        return [prose.translate_piece(page, task) for task in self.english_tasks]

    @property
    def by_hand(self) -> str:
        return tr(words(self.name)["by_hand"])

    @property
    def heading(self) -> str:
        return say("sheet", "title", chapter=self.chapter, title=self.title)

    def scenario(self, student: str, word: str | None = None) -> ep.Scenario:
        """Return a student's values. Without a word, they are those that the notebook gives."""
        return personal(self.base, private.disguised(student, word), self.ranges)

    def key(self, scenario: ep.Scenario) -> Answers:
        """Return the right answers, after any starting values that the student was given."""
        return import_module(f"tools.answers.{self.name}").answers(values_of(scenario))

    def answers(self, scenario: ep.Scenario) -> list[Answer]:
        """Return the answer to each question, with its tolerance and its wrong turns."""
        right = self.key(scenario)
        turns = import_module(f"tools.answers.{self.name}").wrong_turns(values_of(scenario))
        replies = {name: tr(reply) for name, reply in words(self.name)["wrong_turns"].items()}
        answers = []
        for question in self.questions:
            ends = {name: led[question.id] for name, led in turns.items() if question.id in led}
            answers.append(_answer(question, right[question.id], ends, replies))
        return answers


@cache
def load(name: str) -> Assignment:
    """Return the assignment of a paper's chapter, such as "ahaya"."""
    chapters = notebooks.chapters()
    cells = notebooks.read(notebooks.section(chapters[name], "exercises")).cells
    (text,) = (cell.source for cell in cells if cell.source.startswith("## Assignment"))
    questions = [
        Question(id, fields["label"], fields.get("unit", ""), tuple(fields.get("choices", ())))
        for id, fields in words(name)["questions"].items()
    ]
    base, ranges = _base_and_ranges(cells)
    return Assignment(
        name=name,
        chapter=list(chapters).index(name) + 1,
        english_tasks=tuple(re.findall(r"^\d+\. (.+)$", text, re.MULTILINE)),
        questions=tuple(questions),
        base=base,
        ranges=ranges,
    )


def title_of(chapter: Path) -> str:
    """Return a title such as "5. Pulse vaccination"."""
    return prose.translate_piece(chapter, _english_title(chapter)).removesuffix(prose.MARK).strip()


def rounded(value: float, digits: int = DIGITS) -> float:
    return float(f"{value:.{digits}g}")


@cache
def _english_title(chapter: Path) -> str:
    return notebooks.read(chapter).cells[0].source.splitlines()[0].removeprefix("# ")


def _base_and_ranges(cells: list[Any]) -> tuple[ep.Scenario, Mapping[Any, tuple[float, float]]]:
    """Run the notebook's own `assignment`, and see what it hands to `personal`."""
    names: dict[str, Any] = {}
    for cell in cells:
        if cell.cell_type == "code" and {"setup", "assignment"} & set(notebooks.tags(cell)):
            exec(cell.source, names)
    names["personal"] = lambda base, _student, ranges: (base, ranges)
    return names["assignment"]("anyone")


def _answer(
    question: Question, right: float | str, ends: Answers, replies: Mapping[str, str]
) -> Answer:
    if isinstance(right, str):
        turns = [WrongTurn(name, end, 0, replies[name]) for name, end in ends.items()]
        return Answer(question, right, 0, tuple(turn for turn in turns if turn.value != right))

    # A wrong turn that gives the right digits cannot be seen. Of two that agree, the first is kept.
    distinct = {rounded(right): ("", float(right))}
    for name, end in ends.items():
        if math.isfinite(float(end)):
            distinct.setdefault(rounded(float(end)), (name, float(end)))
    values = [value for _, value in distinct.values()]
    turns = [
        WrongTurn(name, value, _tolerance(value, values), replies[name])
        for name, value in distinct.values()
        if name
    ]
    return Answer(question, float(right), _tolerance(right, values), tuple(turns))


def _tolerance(value: float, among: list[float]) -> float:
    gaps = [abs(other - value) for other in among if other != value]
    return float(min([TOLERANCE * abs(value), *(SHARE_OF_GAP * gap for gap in gaps)]))
