"""The quick questions, as Moodle's multiple-choice and numerical questions."""

from collections.abc import Iterator
from html import escape
from importlib import import_module
from itertools import groupby
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

from tools import notebooks, questions
from tools.answers.assignment import title_of
from tools.moodle import elements, text
from tools.questions import Answer, Question
from tools.translation import prose, tr

FILE = "quick-questions.xml"


def in_book() -> Iterator[Element]:
    """Yield a category for each chapter, and then its questions."""
    found = questions.in_book()
    for chapter, paths in groupby(found, key=notebooks.chapter_of):
        yield elements.category(*text.category_of(chapter), tr("Quick questions"))
        setting = _setting(chapter)
        asked = [question for path in paths for question in found[path]]
        for number, question in enumerate(asked, start=1):
            yield converted(question, number, setting)


def converted(question: Question, number: int, setting: str) -> Element:
    """Return a question with its replies. Everybody is told why the right answer is right."""
    section = question.section.replace("$", "").removesuffix(prose.MARK)
    name = f"{number:02d}. {section.strip()}"
    kind = "multichoice" if question.kind == "choice" else "numerical"
    html = setting + text.paragraphs(question.prompt)
    if question.kind == "number":
        html += text.decimal_mark()
    element = elements.question(kind, name, html, defaultgrade=1, idnumber=question.name)
    elements.add_html(element, "generalfeedback", text.paragraphs(question.right.reply))
    if question.kind == "choice":
        _add_choices(element, question)
    else:
        _add_numbers(element, question)
    return element


def _setting(chapter: Path) -> str:
    """Return what a question's page would have told its reader: the chapter, and its model."""
    source = text.paragraphs(f"*{title_of(chapter)}*")
    if (paper := notebooks.paper_of(chapter)) is None:
        return source
    model = import_module(f"epinb.papers.{paper}").model
    inside = text.equations(model) + text.legend(model, model.meanings)
    label = tr("The chapter's model")
    summary = f"<summary>{escape(label)}</summary>"
    return f'{source}<details style="margin-bottom: 1em">{summary}{inside}</details>'


def _add_choices(element: Element, question: Question) -> None:
    elements.add_settings(element, single="true", shuffleanswers="true", answernumbering="abc")
    for answer in question.answers:
        elements.add_answer(element, text.line(answer.text), answer.is_right, _feedback(answer))


def _add_numbers(element: Element, question: Question) -> None:
    """As on the site, 80% may be typed as 80%, 80 or 0.8. Moodle takes the first that fits."""
    for answer in question.answers:
        for scale in (100, 1) if answer.is_percentage and answer.value else (1,):
            number = f"{scale * answer.value:.10g}"
            added = elements.add_answer(element, number, answer.is_right, _feedback(answer))
            elements.add_settings(added, tolerance=f"{scale * answer.tolerance:.10g}")
    if question.right.is_percentage:  # Without this unit, Moodle refuses a percent sign.
        unit = SubElement(SubElement(element, "units"), "unit")
        elements.add_settings(unit, multiplier=1, unit_name="%")


def _feedback(answer: Answer) -> str:
    return text.paragraphs(tr("Right.") if answer.is_right else answer.reply)
