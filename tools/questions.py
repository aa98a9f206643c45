"""The quick questions of the notebooks, as plain data for the site, the PDF, slides and Moodle.

A question is one Markdown cell with the tag ``question``. With choices, it is written::

    **Quick question.** Why does an outbreak end?

    **A.** Everybody has been ill.

    **B.** Too few are left susceptible.

    <details>
    <summary>Answer</summary>

    **Right: B.** Each case then causes less than one other.

    **Not A.** Some always escape.

    </details>

    <!--
    A: because everybody has been ill
    -->

The comment quotes, for each wrong choice, its misconception in book/teaching.md. A question that
asks for a number has no choices and no comment, and its replies start ``**Right: 75%.**`` and
``**Not 25%.**``.

No English word is looked for, so a translated question is read alike: the first reply is the right
one, and the last word in bold says which choice or number a reply is for.
"""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from string import ascii_uppercase
from typing import Literal

from nbformat import NotebookNode

from tools import notebooks
from tools.structure import StructureError
from tools.translation import prose

SIGNIFICANT_DIGITS = 2  # An answer that is right to this many is right.
LARGEST = 1000  # Below it nobody groups digits, so a typed comma or point is a decimal sign.

FORM = re.compile(
    r"\*\*(?P<label>[^*]+)\*\* (?P<asked>.+?)\n\n"
    r"<details>\n<summary>(?P<fold>[^<]+)</summary>\n\n(?P<replies>.+?)\n\n</details>"
    r"(?:\n\n<!--\n(?P<notes>.+?)\n-->)?\s*",
    re.DOTALL,
)
CHOICE = re.compile(r"\n\n\*\*([A-Z])\.\*\* ")
REPLY = re.compile(r"\*\*(?P<label>[^*]+ (?P<key>[^* ]+)\.)\*\* (?P<text>.+)", re.DOTALL)
NUMBER = re.compile(r"\d+([.,]\d+)?%?")
TWO_READINGS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
NOTE = re.compile(r"^([A-Z]): (.+)$", re.MULTILINE)
HEADING = re.compile(r"^## (.+)$", re.MULTILINE)


@dataclass(frozen=True)
class Answer:
    """What a reader may answer, and the reply. All text is Markdown, with `$` around formulas."""

    key: str  # a choice's letter, or a number as it is written: "B", "0.75", "75%"
    text: str  # a choice's words, or the number again
    is_right: bool
    label: str  # what the notebook puts before the reply: "Right: B.", "Not 25%."
    reply: str
    misconception: str = ""  # for a wrong choice, words of the chapter's teaching notes

    @property
    def is_percentage(self) -> bool:
        return self.key.endswith("%")

    @property
    def value(self) -> float:
        """The number. That of "75%" is 0.75."""
        number = float(self.key.removesuffix("%").replace(",", "."))
        return number / 100 if self.is_percentage else number

    @property
    def tolerance(self) -> float:
        """How far from `value` a number may lie: half a unit of its last digit that counts."""
        if self.value == 0:
            return 0
        first_digit = math.floor(math.log10(self.value))
        return 10.0 ** (first_digit + 1 - SIGNIFICANT_DIGITS) / 2


@dataclass(frozen=True)
class Question:
    """A quick question. Choices are in their order, and the right number is before the wrong."""

    name: str  # its cell's id, such as "ask-final-size", which no other question of the book has
    kind: Literal["choice", "number"]
    label: str  # "Quick question."
    prompt: str
    fold: str  # "Answer"
    answers: tuple[Answer, ...]
    cell: int
    section: str  # the heading above it

    @property
    def right(self) -> Answer:
        return next(answer for answer in self.answers if answer.is_right)

    @property
    def wrong(self) -> list[Answer]:
        return [answer for answer in self.answers if not answer.is_right]


def in_book() -> dict[Path, list[Question]]:
    """Return the questions of each notebook that has any, in order and in the current language."""
    paths = [path for path in notebooks.pages() if path.suffix == ".ipynb"]
    texts = {path: prose.translate_notebook(path, notebooks.read(path)) for path in paths}
    return {path: found for path in paths if (found := in_notebook(texts[path]))}


def in_notebook(notebook: NotebookNode) -> list[Question]:
    """Return a notebook's questions, in order."""
    found, section = [], ""
    for index, cell in enumerate(notebook.cells):
        if "question" in notebooks.tags(cell):
            found.append(_read(cell, index, section))
        elif cell.cell_type == "markdown" and (headings := HEADING.findall(cell.source)):
            section = headings[-1]
    return found


def _read(cell: NotebookNode, index: int, section: str) -> Question:
    try:
        if (form := FORM.fullmatch(cell.source)) is None:
            raise ValueError("write it in the form that tools/questions.py shows")
        prompt, *lettered = CHOICE.split(form["asked"])
        replies = [_reply(paragraph) for paragraph in form["replies"].split("\n\n")]
        notes = dict(NOTE.findall(form["notes"] or ""))
        answers = _choices(lettered, replies, notes) if lettered else _numbers(replies)
    except ValueError as error:
        raise StructureError(f"the question that starts {cell.source[:60]!r}: {error}") from None
    kind: Literal["choice", "number"] = "choice" if lettered else "number"
    return Question(cell.id, kind, form["label"], prompt, form["fold"], answers, index, section)


def _reply(paragraph: str) -> re.Match[str]:
    if (reply := REPLY.fullmatch(paragraph)) is None:
        raise ValueError(f"start {paragraph[:30]!r} as in '**Right: B.**' or '**Not 25%.**'")
    return reply


def _choices(
    lettered: list[str], replies: list[re.Match[str]], notes: dict[str, str]
) -> tuple[Answer, ...]:
    """Return the choices, of which `lettered` has each one's letter and then its words."""
    letters, texts = lettered[::2], lettered[1::2]
    if len(letters) < 2 or letters != list(ascii_uppercase[: len(letters)]):
        raise ValueError("give it two choices or more, lettered from A")
    if sorted(reply["key"] for reply in replies) != letters:
        raise ValueError(f"give one reply for each of {', '.join(letters)}")
    by_letter = {reply["key"]: reply for reply in replies}
    answers = []
    for letter, text in zip(letters, texts, strict=True):
        reply, note = by_letter[letter], notes.get(letter, "")
        is_right = reply is replies[0]
        answers.append(Answer(letter, text, is_right, reply["label"], reply["text"], note))
    return tuple(answers)


def _numbers(replies: list[re.Match[str]]) -> tuple[Answer, ...]:
    answers: list[Answer] = []
    for reply in replies:
        key = reply["key"]
        if not NUMBER.fullmatch(key):
            raise ValueError(f"'{key}' is no choice, and no number such as 0.75 or 75%")
        if TWO_READINGS.fullmatch(key):
            raise ValueError(f"'{key}' has two readings: give it three digits at most")
        answer = Answer(key, key, reply is replies[0], reply["label"], reply["text"])
        if answer.value >= LARGEST:
            raise ValueError(f"ask for a number below {LARGEST}, in thousands if need be")
        for other in answers:
            if _overlap(answer, other) or _overlap(other, answer):
                raise ValueError(f"{key} and {other.key} are too close to be told apart")
        answers.append(answer)
    return tuple(answers)


def _overlap(one: Answer, other: Answer) -> bool:
    """Return whether a typed number could mean both. For 75%, a reader may type 75 too."""
    scales = (1, 100) if one.is_percentage else (1,)
    return any(
        abs(scale * one.value - other.value) <= scale * one.tolerance + other.tolerance
        for scale in scales
    )
