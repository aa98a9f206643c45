"""Which column of a form's export answers which question."""

import re
import unicodedata
from collections.abc import Sequence

from epinb.errors import ModelError
from epinb.workbench.cells import Row, letter
from epinb.workbench.counts.words import listed, plain
from tools.answers.assignment import Question
from tools.answers.wording import fixed, say, spellings

NOT_ASKED = "-"  # in --answers

# The better column comes first: Microsoft Forms and Moodle also say when a student began.
_TIMES = (
    r"last modified time|waktu (terakhir diubah|modifikasi terakhir)",
    r"completion time|completed( on)?|(waktu )?selesai( pada)?|waktu penyelesaian|diselesaikan",
    r"time ?stamp|(cap|stempel) waktu|submitted( on| at)?|submission (time|date)|dikirim( pada)?",
    r"time|date|waktu|tanggal",
)
_RESPONSE = re.compile(r"(response|answer|jawaban|respons?|tanggapan) \d+")
_NO_ANSWER = re.compile(r"\[(score|feedback|skor|nilai|masukan)\]$", re.IGNORECASE)
_PART = re.compile(r"(?:^|; ?)(?:part|bagian) \d+: ?")


def of_questions(heading: Row, questions: Sequence[Question]) -> dict[str, int]:
    """Return the column of each question whose id opens a heading, as in "2. S* (people)"."""
    found: dict[str, int] = {}
    for column, cell in enumerate(heading.cells):
        id = None if _NO_ANSWER.search(cell) else question_in(cell, questions)
        if id in found:
            both = {"a": letter(found[id]), "b": letter(column)}
            raise ModelError(say("answers", "twice", id=fixed(id), **both))
        if id:
            found[id] = column
    return found


def question_in(text: str, questions: Sequence[Question]) -> str | None:
    """Return the id that a text starts with, in either language. Its number may be left out."""
    tokens = _tokens(re.sub(r"^(question|soal|pertanyaan|no\.?|q) ?(?=\d)", "", text.casefold()))
    starts = {"".join(tokens[:end]) for end in range(1, len(tokens) + 1)}
    whole = "".join(_tokens(text))
    ids = [
        question.id
        for question in questions
        for name in spellings(question.id)
        if _key(name) in starts or _key(name.partition(".")[2]) == whole
    ]
    return max(ids, key=len, default=None)  # "3. b1 b2 - b3" also starts with "3. b1".


def of_responses(heading: Row) -> list[int]:
    """Return the columns that Moodle calls "Response 1", "Response 2" and so on."""
    return [i for i, cell in enumerate(heading.cells) if _RESPONSE.fullmatch(plain(cell))]


def of_times(heading: Row) -> list[int]:
    texts = [plain(cell) for cell in heading.cells]
    return [i for kind in _TIMES for i, text in enumerate(texts) if re.fullmatch(kind, text)]


def parts_of(cell: str) -> list[str]:
    """Return the answers in Moodle's "part 1: 2.5; part 2: 0.7", or else the cell itself."""
    return [part.strip() for part in _PART.split(cell)[1:]] if _PART.match(cell) else [cell]


def by_letters(letters: str, heading: Row, questions: Sequence[Question]) -> dict[str, int]:
    """Return the columns that a lecturer gave in the questions' order, as in "D,E,-,G"."""
    known = {letter(column): column for column in range(len(heading.cells))}
    given = re.split(r"[,; ]+", letters.upper().strip(",; "))
    used = [each for each in given if each != NOT_ASKED]
    is_valid = used and len(set(used)) == len(used) and set(used) <= set(known)
    if len(given) != len(questions) or not is_valid:
        ids = ", ".join(question.name for question in questions)
        last = letter(len(heading.cells) - 1)
        raise ModelError(say("answers", "letters", count=len(questions), ids=ids, last=last))
    pairs = zip(questions, given, strict=True)
    return {question.id: known[each] for question, each in pairs if each != NOT_ASKED}


def not_found(found: dict[str, int], heading: Row, questions: Sequence[Question]) -> ModelError:
    """Return the error for a form that lacks some question's heading."""
    missing = listed(question.name for question in questions if question.id not in found)
    letters = ",".join(letter(found[q.id]) if q.id in found else NOT_ASKED for q in questions)
    cells = "; ".join(f"{letter(i)}: {heading.at(i)[:30]}" for i in heading.filled[:40])
    values = {"missing": missing, "letters": letters, "headings": cells}
    ids = ", ".join(question.name for question in questions)
    return ModelError(say("answers", "not_found", ids=ids, **values))


def _key(text: str) -> str:
    return "".join(_tokens(text))


def _tokens(text: str) -> list[str]:
    """Return the runs of letters and of digits, so that λ₅, $\\lambda_5$ and lambda5 are alike."""
    text = re.sub(r"\([^()]*\)", "", unicodedata.normalize("NFKC", text[:200]).casefold())
    text = re.sub("[α-ω]", lambda sign: f" {unicodedata.name(sign[0]).split()[-1]} ", text)
    return re.findall(r"[a-z]+|\d+", text.casefold().replace("lamda", "lambda"))
