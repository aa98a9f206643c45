"""The files of a run: the mark sheet, and each student's feedback."""

from collections import Counter

from tools import spreadsheet
from tools.answers import workbook
from tools.answers.wording import say
from tools.answers.workbook import Cell, Table
from tools.mark import decisions, feedback
from tools.mark.marking import Marking
from tools.mark.results import Result, shown


def files(marking: Marking) -> dict[str, bytes]:
    """Return each file by its name in the folder."""
    marks = _marks(marking)
    tables = [marks, _answers(marking), _wrong_turns(marking), _feedback(marking)]
    rows = [marks.headings, *([_as_text(cell) for cell in row] for row in marks.rows)]
    written = {
        "marks.xlsx": workbook.written(tables),
        "marks.csv": "".join(map(spreadsheet.line, rows)).encode("utf-8-sig"),
        decisions.FILE: marking.decisions.as_workbook(),
    }
    for result in marking.roll.results:
        letter = feedback.letter(result, marking.assignment)
        written[f"feedback/{result.student.file_name}.txt"] = letter.encode()
    return written


def summary(marking: Marking) -> list[str]:
    """Return what the lecturer is told in the terminal."""
    results = marking.roll.results
    counts = Counter(result.status for result in results)
    totals = {status: counts[status] for status in ("marked", "open", "missing")}
    said = [say("summary", "counts", **totals)]
    lists = {
        "missing": [str(result.student) for result in results if result.status == "missing"],
        "strangers": [
            f"{each.number} {each.name} ({each.place})" for each in marking.roll.strangers
        ],
        "notes": [f"{result.student}: {note}" for result in results for note in result.notes],
        "unused": [f"{case.student}, {case.about}" for case in marking.decisions.unused],
    }
    for kind, entries in lists.items():
        if entries:
            said += [say("summary", kind), *(f"  {workbook.clean(entry)}" for entry in entries)]
    if decided := len(marking.decisions.cases) - len(marking.decisions.open):
        said.append(say("summary", "decided", count=decided))
    if not marking.roll.has_list:
        said.append(say("summary", "no_list"))
    return [*said, say("summary", "by_hand", parts=marking.assignment.by_hand)]


def _marks(marking: Marking) -> Table:
    assignment = marking.assignment
    asked = {each.answer.question for result in marking.roll.results for each in result.marked}
    ids = [question.name for question in assignment.questions if question in asked]
    rows = [_row(result, ids) for result in marking.roll.results]
    for each in marking.roll.strangers:
        status = say("status", "stranger")
        rows.append(
            [each.number, each.name, status, *[None] * (len(ids) + 2), each.time, each.place]
        )
    first = [say("marks", key, most=len(ids)) for key in ("student", "name", "status", "points")]
    last = [say("marks", "time"), say("marks", "notes")]
    return Table(
        name=say("marks", "marks"),
        above=[
            assignment.heading,
            say("summary", "by_hand", parts=assignment.by_hand),
        ],
        headings=[*first, say("marks", "percent"), *ids, *last],
        widths=[15, 26, 16, 8, 8, *map(workbook.width_for, ids), 29, 48],
        rows=rows,
        stand_out=(say("status", "open"), say("status", "stranger"), say("marks", "aside")),
    )


def _row(result: Result, ids: list[str]) -> list[Cell]:
    """A student who is missing or still open has no total, so none can be taken for a zero."""
    points = {each.answer.question.name: each.verdict.points for each in result.marked}
    each = [say("marks", "aside") if points.get(id, 0) is None else points.get(id) for id in ids]
    total: list[Cell] = [None, None]
    if result.status == "marked":
        total = [result.points, round(100 * result.points / len(ids), 1)]
    time = result.counted.time if result.counted else ""
    who = [result.student.number, result.student.name, say("status", result.status)]
    return [*who, *total, *each, time, " ".join(result.notes)]


def _answers(marking: Marking) -> Table:
    rows: list[list[Cell]] = [
        [
            result.student.number,
            each.answer.question.name,
            result.counted.answers[each.answer.question.id],
            shown(each.answer.value, 6),
            say("verdicts", "aside" if each.verdict.points is None else each.verdict.kind),
            each.verdict.points,
            each.verdict.turn.feedback if each.verdict.turn and each.verdict.points == 0 else "",
        ]
        for result in marking.roll.results
        if result.counted
        for each in result.marked
    ]
    keys = ("student", "question", "wrote", "right", "verdict", "point", "cause")
    return _table("answers", keys, [15, 28, 24, 16, 20, 8, 70], rows)


def _wrong_turns(marking: Marking) -> Table:
    """What to go over in the next lecture."""
    counts: Counter[tuple[str, str]] = Counter()
    for result in marking.roll.results:
        taken = [each for each in result.marked if each.verdict.kind == "wrong_turn"]
        firsts = {m.verdict.turn.feedback: m for m in reversed(taken) if m.verdict.turn}
        counts.update((each.answer.question.name, text) for text, each in firsts.items())
    rows: list[list[Cell]] = [[count, *turn] for turn, count in counts.most_common()]
    return _table("wrong_turns", ("students", "question", "cause"), [13, 28, 100], rows)


def _feedback(marking: Marking) -> Table:
    rows: list[list[Cell]] = [
        [result.student.number, result.student.name, "\n".join(feedback.lines(result))]
        for result in marking.roll.results
    ]
    return _table("feedback", ("student", "name", "feedback"), [15, 26, 120], rows)


def _table(name: str, keys: tuple[str, ...], widths: list[int], rows: list[list[Cell]]) -> Table:
    headings = [say("marks", key) for key in keys]
    return Table(say("marks", name), headings, widths, rows, stand_out=(say("verdicts", "aside"),))


def _as_text(cell: Cell) -> str:
    return workbook.clean(cell) if isinstance(cell, str) else "" if cell is None else f"{cell:g}"
