"""An assignment as many "embedded answers" questions, each with a set of values of its own.

A quiz cannot hand a chosen question to a chosen student, so it draws one of the sets at random.
Moodle's "calculated" type would draw the values itself, but has one blank and finds no roots.
"""

from collections.abc import Iterator
from html import escape
from xml.etree.ElementTree import Element

import epinb as ep
from tools import notebooks
from tools.answers import given
from tools.answers.assignment import Answer, Assignment
from tools.answers.wording import say
from tools.moodle import elements, text
from tools.translation import tr

LEAST_TOLERANCE = 0.001  # of an answer. With less, four right digits might be marked wrong.
TRIES = 10  # for each set that is wanted, after which the ranges must be at fault
# These signs would end a blank, or one of its parts.
ENTITIES = str.maketrans({sign: f"&#{ord(sign)};" for sign in "&{}~\\"})
CELL = 'style="padding: 0.15em 0.6em 0.15em 0; text-align: left"'


def with_sets(assignment: Assignment, sets: int, word: str | None) -> Iterator[Element]:
    """Yield the question that takes a student's working, and then one for each set of values."""
    category = [*text.category_of(notebooks.chapters()[assignment.name]), tr("Assignment")]
    yield elements.category(*category)
    yield _working(assignment)
    yield elements.category(*category, tr("Sets of values"))
    for number, (scenario, answers) in enumerate(_draw(assignment, sets, word), start=1):
        name = tr("Assignment {chapter}, set {set:03d}", chapter=assignment.chapter, set=number)
        yield elements.question("cloze", name, _text(assignment, scenario, answers))


def _draw(
    assignment: Assignment, sets: int, word: str | None
) -> list[tuple[ep.Scenario, list[Answer]]]:
    """Return different sets of values, in each of which four digits tell right from wrong."""
    drawn: dict[str, tuple[ep.Scenario, list[Answer]]] = {}
    for attempt in range(TRIES * sets):
        scenario = assignment.scenario(f"moodle {attempt}", word)
        answers = assignment.answers(scenario)
        if all(map(_can_be_marked, answers)):
            drawn[repr((scenario.parameters, scenario.initial))] = scenario, answers
        if len(drawn) == sets:
            return list(drawn.values())
    raise ep.ModelError(
        f"the ranges of Chapter {assignment.chapter}'s assignment gave only {len(drawn)} different "
        "sets that can be marked. Widen them in its notebook, or ask for fewer with --sets."
    )


def _can_be_marked(answer: Answer) -> bool:
    return isinstance(answer.value, str) or answer.tolerance >= LEAST_TOLERANCE * abs(answer.value)


def _working(assignment: Assignment) -> Element:
    name = tr("Assignment {chapter}, the working", chapter=assignment.chapter)
    working = tr(
        "Hand in your working for the assignment of Chapter {chapter}, typed here or as "
        "photographs. Begin with the values that you were given.",
        chapter=assignment.chapter,
    )
    also = tr("**Also wanted:** {by_hand}", by_hand=assignment.by_hand)
    html = text.paragraphs(f"{working}\n\n{also}")
    unlimited = -1
    return elements.question("essay", name, html, responserequired=0, attachments=unlimited)


def _text(assignment: Assignment, scenario: ep.Scenario, answers: list[Answer]) -> str:
    opening = tr(
        "This is the assignment of Chapter {chapter}, “{title}”. Its model is",
        chapter=assignment.chapter,
        title=assignment.title,
    )
    values = tr(
        "**Use these values,** and not those that your student number gives in the book. To see "
        "them in the book's explorer, go to the chapter's assignment, choose “A sheet from my "
        "lecturer” and type in those that are bold."
    )
    digits = tr(
        "Give four significant digits, and keep at least six in your working. Type the number "
        "alone, with no unit, percent sign or separator of thousands. Your working, drawings and "
        "sentences are handed in separately."
    )
    parts = [
        text.paragraphs(opening),
        text.equations(scenario.model),
        text.legend(scenario.model, scenario.model.compartments),
        text.paragraphs(values),
        _table([row.worded() for row in given.rows(assignment, scenario)]),
        text.paragraphs(digits) + text.decimal_mark(),
    ]
    for number, task in enumerate(assignment.tasks, start=1):
        parts.append(text.paragraphs(f"**{number}.** {task}"))
        parts += [_line(answer) for answer in answers if answer.question.number == number]
    return "\n".join(parts)


def _table(rows: list[given.Given]) -> str:
    headings = [say("sheet", key) for key in ("symbol", "meaning", "value", "unit")]
    lines = ["".join(f"<th {CELL}>{escape(heading)}</th>" for heading in headings)]
    for row in rows:
        value = f"<strong>{row.value}</strong>" if row.is_own else row.value
        cells = [text.line(f"${row.symbol}$"), escape(row.meaning), value, escape(row.unit)]
        lines.append("".join(f"<td {CELL}>{cell}</td>" for cell in cells))
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return f'<table style="margin-bottom: 1em">{body}</table>'


def _line(answer: Answer) -> str:
    question = answer.question
    colon = "" if question.label.endswith("?") else ":"
    unit = f" ({escape(question.unit_in_words)})" if question.unit else ""
    line = f"{text.line(tr(question.label))}{colon} {blank(answer)}{unit}"
    return f'<p style="margin-left: 1.5em">{line}</p>'


def blank(answer: Answer) -> str:
    """Return a blank in Moodle's syntax, as in {1:NUMERICAL:=2:0.01~%0%4:0.02#A reply.}"""
    if choices := answer.question.choices:  # Many turns lead to a wrong choice, so none is named.
        marks = {choice: "=" if choice == answer.value else "%0%" for choice in choices}
        options = [mark + _quoted(say("choices", choice)) for choice, mark in marks.items()]
        return "{1:MULTICHOICE:" + "~".join(options) + "}"
    # Moodle makes the box as wide as the answer, so zeros at the end are kept.
    options = [f"={answer.value:#.6g}:{answer.tolerance:.6g}"]
    for turn in answer.wrong_turns:
        options.append(f"%0%{turn.value:.6g}:{turn.tolerance:.6g}#{_quoted(turn.feedback)}")
    return "{1:NUMERICAL:" + "~".join(options) + "}"


def _quoted(plain: str) -> str:
    """Moodle decodes a blank's entities once, and shows the result as HTML."""
    return escape(plain, quote=False).translate(ENTITIES)
