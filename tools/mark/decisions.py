"""What is set aside for the lecturer, and what the lecturer decides: the file to-settle.xlsx."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import TypeVar

from epinb.errors import ModelError
from epinb.workbench.cells import read_sheets
from epinb.workbench.counts.words import plain
from tools.answers import workbook
from tools.answers.wording import in_one_language, say, spellings, words

FILE = "to-settle.xlsx"
FIELDS = ("student", "about", "wrote", "reason", "read_as", "points")
WIDTHS = (16, 22, 30, 62, 16, 12)

T = TypeVar("T")


@dataclass(frozen=True)
class Case:
    """One row of the file. A decision holds only as long as its first three cells do."""

    student: str
    about: str  # a question's name, or a word of [about] in wording.toml
    wrote: str
    reason: str = ""
    read_as: str = ""
    points: str = ""

    @property
    def key(self) -> tuple[str, str, str]:
        """What the case is known by, also in a file that was written in the other language."""
        about, wrote = map(in_one_language, (self.about, workbook.clean(self.wrote)))
        return self.student.upper(), about, wrote

    @property
    def is_decided(self) -> bool:
        return bool(self.read_as or self.points)

    def choice(self, options: Mapping[str, T]) -> T | None:
        """Return the option whose word the lecturer wrote, or None while the case is open."""
        if not self.is_decided:
            return None
        if plain(self.read_as) not in options:
            raise refused(self, "give_one_of", choices=", ".join(options))
        return options[plain(self.read_as)]


class Decisions:
    """The cases of one run, with whatever the lecturer wrote beside them after earlier runs."""

    def __init__(self, earlier: Iterable[Case] = ()) -> None:
        self.earlier = {case.key: case for case in earlier if case.is_decided}
        self.cases: dict[tuple[str, str, str], Case] = {}

    def ask(self, student: str, about: str, wrote: str, reason: str) -> Case:
        """Set a case aside, and return it with the lecturer's decision if there is one."""
        case = Case(student, about, wrote, reason)
        if decided := self.earlier.get(case.key):
            case = replace(case, read_as=decided.read_as, points=decided.points)
        self.cases[case.key] = case
        return case

    def overruling(self, student: str, about: str, wrote: str) -> Case | None:
        """Return a row that the lecturer added for an answer that was not set aside."""
        for key in (Case(student, about, wrote).key, Case(student, about, "").key):
            if case := self.earlier.pop(key, None):
                added = replace(case, about=about, wrote=wrote, reason=say("reasons", "overruled"))
                self.cases[added.key] = added
                return added
        return None

    @property
    def open(self) -> list[Case]:
        return [case for case in self.cases.values() if not case.is_decided]

    @property
    def unused(self) -> list[Case]:
        """Decisions that fit nothing, as when a student has answered again. They are kept."""
        left = [case for key, case in self.earlier.items() if key not in self.cases]
        return [replace(case, reason=say("reasons", "unused")) for case in left]

    def as_workbook(self) -> bytes:
        decided = [case for case in self.cases.values() if case.is_decided]
        cases = [*self.open, *decided, *self.unused]
        table = workbook.Table(
            name=say("settle", "sheet"),
            above=[say("settle", "how"), say("settle", "overrule")],
            headings=[say("settle", field) for field in FIELDS],
            widths=WIDTHS,
            rows=[[getattr(case, field) for field in FIELDS] for case in cases],
            to_fill=range(4, 6),
        )
        return workbook.written([table])


def read(folder: Path) -> Decisions:
    path = folder / FILE
    if not path.exists():
        return Decisions()
    try:
        rows = read_sheets(path)[0].rows
    except ModelError as error:
        raise ModelError(say("class", "unreadable", file=path, reason=error)) from None

    in_each_language = zip(*(spellings(words()["settle"][field]) for field in FIELDS), strict=True)
    for headings, (position, row) in product(in_each_language, enumerate(rows)):
        wanted, texts = [*map(plain, headings)], [*map(plain, row.cells)]
        if set(wanted) <= set(texts):
            columns = [texts.index(heading) for heading in wanted]
            return Decisions(Case(*map(each.at, columns)) for each in rows[position + 1 :])
    raise ModelError(say("settle", "no_headings", file=path))


def refused(case: Case, kind: str, **values: str) -> ModelError:
    """Return the error for a decision that cannot be followed."""
    cell = case.points or case.read_as
    advice = say("settle", kind, **values)
    where = {"file": FILE, "student": case.student, "about": case.about}
    return ModelError(say("settle", "refused", cell=cell, advice=advice, **where))
