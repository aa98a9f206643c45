"""A few lines for one student: the points, what went wrong, and why."""

from epinb.language import decimal
from tools.answers.assignment import Assignment, WrongTurn
from tools.answers.wording import say
from tools.answers.workbook import clean
from tools.mark.results import Marked, Result, shown

MOST_QUOTED = 60  # characters of a student's own text


def letter(result: Result, assignment: Assignment) -> str:
    return "\n".join([assignment.heading, clean(str(result.student)), "", *lines(result)]) + "\n"


def lines(result: Result) -> list[str]:
    if not result.marked:
        return [say("feedback", result.status)]
    total = "so_far" if result.status == "open" else "total"
    said = [say("feedback", total, points=_points(result.points), most=len(result.marked))]
    for kind in ("right", "blank"):
        if names := [m.answer.question.name for m in result.marked if m.verdict.kind == kind]:
            said.append(say("feedback", kind, ids="; ".join(names)))

    explained: dict[str, str] = {}  # A wrong turn is explained where it first shows.
    for each in result.marked:
        if each.verdict.kind not in ("right", "blank"):
            said.append(f"{_statement(each)} {_cause(each, result, explained)}".strip())
    return said


def _points(points: float) -> str:
    return decimal(f"{points:g}")


def _statement(marked: Marked) -> str:
    wrote = clean(marked.wrote)
    values = {
        "id": marked.answer.question.name,
        "wrote": wrote if len(wrote) <= MOST_QUOTED else wrote[:MOST_QUOTED] + "…",
        "right": shown(marked.answer.value),
    }
    if marked.verdict.points is None:
        return say("feedback", "aside", **values)
    kind = "wrong" if marked.verdict.kind == "wrong_turn" else marked.verdict.kind
    return say("feedback", kind, points=_points(marked.verdict.points), **values)


def _cause(marked: Marked, result: Result, explained: dict[str, str]) -> str:
    turn = marked.verdict.turn if marked.verdict.kind == "wrong_turn" else None
    if marked.answer.question.choices and marked.verdict.kind == "wrong":
        turn = _shown_by_numbers(marked, result)
        if turn is None:
            return _guess(marked, result)
    if turn is None:
        return ""
    if turn.name in explained:
        return say("feedback", "same_cause", id=explained[turn.name])
    explained[turn.name] = marked.answer.question.name
    return turn.feedback


def _shown_by_numbers(choice: Marked, result: Result) -> WrongTurn | None:
    """A wrong yes or no does not show its cause, but the student's numbers may."""
    taken = {m.verdict.turn.name for m in result.marked if m.verdict.turn and m.verdict.points == 0}
    return next((turn for turn in choice.answer.wrong_turns if turn.name in taken), None)


def _guess(choice: Marked, result: Result) -> str:
    """Offer a cause that would leave no trace in the numbers."""
    numeric = [each.answer for each in result.marked if not each.answer.question.choices]
    traceable = {turn.name for answer in numeric for turn in answer.wrong_turns}
    others = [turn for turn in choice.answer.wrong_turns if turn.name not in traceable]
    return say("feedback", "reminder", advice=others[0].feedback) if others else ""
