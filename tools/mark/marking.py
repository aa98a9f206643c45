"""One run over one class: which submission counts, against which values, and its verdicts."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import epinb as ep
from epinb.language import decimal
from epinb.workbench.counts.words import listed, plain
from tools.answers.assignment import Answer, Assignment
from tools.answers.students import Student, is_number, skeleton
from tools.answers.wording import fixed, say
from tools.mark import fit, numbers
from tools.mark.decisions import Case, Decisions, refused
from tools.mark.results import Marked, Result, shown
from tools.mark.roll import Roll
from tools.mark.submissions import Submission, last_of
from tools.mark.verdicts import BLANKS, Verdict, judge

EXAMPLE = "12345678"  # the number that the notebooks start with

# What a lecturer types to settle a case, in any language.
EARLIER, BLANK = "earlier", "blank"
OWN, THOSE = "own", "those"


class Marking:
    """Where the rule cannot decide, a case goes to `decisions`, and the student has no total."""

    def __init__(
        self,
        assignment: Assignment,
        students: Sequence[Student] | None,
        scenario_of: Callable[[str], ep.Scenario],
        decisions: Decisions,
    ) -> None:
        self.assignment = assignment
        self.decisions = decisions
        self.roll = Roll(students, self.key, decisions)
        self._scenario_of = scenario_of
        self._keys: dict[tuple[str, bool], list[Answer]] = {}

    def mark(self, submissions: Sequence[Submission]) -> None:
        self.roll.receive(submissions)
        results = self.roll.results
        for result in results:
            result.counted = self._counted(result) if result.submissions else None
            if result.counted:
                self._respell(result, result.counted)

        # If the whole class fits poorly, the word is wrong, and nobody's values are worth trying.
        classmates = [result.student.number for result in results] if self.class_fits() else []
        for result in results:
            if result.counted and (key := self._key_for(result, result.counted, classmates)):
                asked = [answer for answer in key if answer.question.id in result.counted.answers]
                result.marked = [self._marked(result, result.counted, each) for each in asked]

    def key(self, number: str, *, public: bool = False) -> list[Answer]:
        """Return a student's answers: with the values of this run, or with the book's own."""
        if (number, public) not in self._keys:
            scenario = self.assignment.scenario(number) if public else self._scenario_of(number)
            self._keys[number, public] = self.assignment.answers(scenario)
        return self._keys[number, public]

    def class_fits(self, *, public: bool = False) -> bool:
        hits, count = self.tally_of_class(public=public)
        return hits >= fit.POOR * count

    def tally_of_class(self, *, public: bool = False) -> tuple[int, int]:
        """Return how many of the class's numbers fit their values, and how many there are."""
        fits = []
        for result in self.roll.results:
            if result.submissions:
                key = self.key(result.spelling or result.student.number, public=public)
                fits.append(fit.tally(result.counted or result.submissions[-1], key))
        return sum(hits for hits, _ in fits), sum(count for _, count in fits)

    def _counted(self, result: Result) -> Submission | None:
        all_sent = result.submissions
        counted = last_of(all_sent) or self._chosen(result)
        names = {plain(each.name): each.name for each in all_sent if each.name}
        if len(names) > 1:
            result.notes.append(say("notes", "names", names=listed(names.values())))
        if counted is None:
            result.is_held = True
            return None

        if len(all_sent) > 1:
            result.notes.append(say("notes", "several", count=len(all_sent), place=counted.place))
        if counted.is_unfinished:
            result.notes.append(say("notes", "unfinished"))
        return self._with_earlier_answers(result, counted)

    def _chosen(self, result: Result) -> Submission | None:
        numbered = {str(n): each for n, each in enumerate(result.submissions, start=1)}
        wrote = "; ".join(f"({n}) {s.place} {s.time}".strip() for n, s in numbered.items())
        about, reason = say("about", "submission"), say("reasons", "which")
        case = self.decisions.ask(result.student.number, about, wrote, reason)
        return case.choice(numbered)

    def _with_earlier_answers(self, result: Result, last: Submission) -> Submission | None:
        """A student who corrects one answer often leaves the others blank."""
        earlier = {}
        for id in (id for id, text in last.answers.items() if text in BLANKS):
            if sent := [s for s in result.submissions if s.answers.get(id, "") not in BLANKS]:
                earlier[id] = (last_of(sent) or sent[-1]).answers[id]
        if not earlier:
            return last

        result.notes.append(say("notes", "dropped"))
        case = self.decisions.ask(
            result.student.number,
            about=say("about", "blanks"),
            wrote="; ".join(f"{fixed(id)}: {text}" for id, text in earlier.items()),
            reason=say("reasons", "dropped", earlier=EARLIER, blank=BLANK),
        )
        result.is_held |= not case.is_decided
        return case.choice({EARLIER: replace(last, answers=last.answers | earlier), BLANK: last})

    def _respell(self, result: Result, counted: Submission) -> None:
        """A spreadsheet may have dropped the zeros of a number that the student typed in full."""
        number = result.student.number
        had_a_sheet = self.roll.has_list and self.key(number) != self.key(number, public=True)
        if had_a_sheet or not fit.is_poor(counted, self.key(number)):
            return
        for spelling in (counted.number, f"0{number}", f"00{number}", number.lstrip("0")):
            is_same = is_number(spelling) and skeleton(spelling) == skeleton(number)
            if is_same and fit.is_good(counted, self.key(spelling)):
                result.notes.append(say("notes", "spelling", number=spelling))
                result.spelling = spelling
                return

    def _key_for(
        self, result: Result, counted: Submission, classmates: list[str]
    ) -> list[Answer] | None:
        """Return the student's own key, unless their answers plainly come from other values."""
        number = result.spelling or result.student.number
        own = self.key(number)
        if not fit.is_poor(counted, own):
            return own
        others = [("book", number, True), ("example", EXAMPLE, True)]
        if is_number(counted.number):  # A number may have been mistyped on the site too.
            others.append(("classmate", counted.number, True))
        for kind, other, public in others + [("classmate", each, False) for each in classmates]:
            those = self.key(other, public=public)
            if fit.is_good(counted, those):
                reason = say("reasons", kind, number=other)
                return self._own_or_those(result, reason, other, own, those)
        result.notes.append(say("notes", "poor_fit"))
        return own

    def _own_or_those(
        self, result: Result, reason: str, other: str, own: list[Answer], those: list[Answer]
    ) -> list[Answer] | None:
        result.notes.append(reason)
        case = self.decisions.ask(
            result.student.number,
            about=say("about", "values"),
            wrote=say("reasons", "values_of", number=other),
            reason=f"{reason} {say('reasons', 'own_or_those', own=OWN, those=THOSE)}",
        )
        result.is_held |= not case.is_decided
        return case.choice({OWN: own, THOSE: those})

    def _marked(self, result: Result, counted: Submission, answer: Answer) -> Marked:
        number, name = result.student.number, answer.question.name
        wrote = counted.answers[answer.question.id]
        verdict = judge(wrote, answer)
        case: Case | None
        if verdict.points is None:
            turn = decimal(f"{verdict.turn.value:.6g}") if verdict.turn else ""
            reason = say("reasons", verdict.kind, right=shown(answer.value, 6), turn=turn)
            case = self.decisions.ask(number, name, wrote, reason)
        else:
            case = self.decisions.overruling(number, name, wrote)
        if case is None or not case.is_decided:
            return Marked(answer, wrote, verdict)

        if case.points:
            points = [value for value in numbers.readings(case.points) if 0 <= value <= 1]
            if not points or case.read_as:
                raise refused(case, "give_points")
            return Marked(answer, wrote, Verdict("awarded", awarded=points[0]))
        verdict = judge(case.read_as, answer)
        if verdict.points is None:
            raise refused(case, "give_answer")
        return Marked(answer, case.read_as, verdict)
