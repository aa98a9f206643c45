"""One page of the site as a chapter: its title, its cells, and the blocks that they form."""

import re
from dataclasses import dataclass, field

from nbformat import NotebookNode

from tools import errata, questions, structure
from tools.notebooks import tags
from tools.pdf import PrintError
from tools.pdf.captions import Figures
from tools.pdf.links import slug
from tools.pdf.markup import boolean, call, content, paragraphs, string
from tools.pdf.outputs import is_mark, write_output
from tools.pdf.pictures import picture_in
from tools.pdf.prose import NO_BREAK_SPACE, Prose
from tools.structure import Block

NUMBER = re.compile(r"(\d+)\. ")
TITLE = re.compile(rf"^# (?:{NUMBER.pattern})?(?P<words>.+)$", re.MULTILINE)
HEADING = re.compile(r"#+ (?P<words>.+)\n?")
EXERCISE = re.compile(r"(?P<name>.+?) \((?P<kind>[^()]+)\):? *(?P<title>.*)")
PRIMER = "Primer"  # how its English title starts
NOT_SHOWN = {"remove-cell", "install"}
CODE_NOT_SHOWN = {"hide-input", "remove-input"}


@dataclass(frozen=True)
class Title:
    """A page's title, and the number that stood before it."""

    number: str | None
    words: str
    english: str  # with the number

    @property
    def anchor(self) -> str:
        return slug(self.english)

    @property
    def prefix(self) -> str | None:
        """What the chapter's figures are numbered by, unless the page continues a chapter."""
        return "P" if self.english.startswith(PRIMER) else self.number


def take_title(notebook: NotebookNode, prose: Prose) -> Title:
    """Remove a page's title from its cell, and return it."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and (title := TITLE.search(cell.source)):
            cell.source = TITLE.sub("", cell.source, count=1)
            english = prose.headings.take_english(title[0].removeprefix("# "))
            number = NUMBER.match(english)
            return Title(number and number[1], title["words"], english)
    raise PrintError(f"{prose.page.name} has no title")


@dataclass
class Chapter:
    """Writes a page's cells. Answers and solutions are set aside for the back of the book."""

    notebook: NotebookNode
    prefix: str
    prose: Prose
    figures: Figures
    solutions: list[str] = field(default_factory=list)
    answers: list[str] = field(default_factory=list)  # to the quick questions

    def __post_init__(self) -> None:
        self._cells = self.notebook.cells
        self._blocks = {block.cells.start: block for block in structure.blocks(self.notebook)}
        self._questions = {each.cell: each for each in questions.in_notebook(self.notebook)}
        self._captions = structure.captions(self.notebook)
        self._claims = errata.anchors(self.prose.page, structure.as_shown(self.notebook))

    def write(self) -> str:
        """Return the page's text, and fill `solutions` and `answers`."""
        self._join_prose()
        parts, index = [], 0
        while index < len(self._cells):
            if block := self._blocks.get(index):
                parts.append(self._block(block))
                index = block.cells.stop
            else:
                parts.append(self._cell(index, may_move=True))
                index += 1
        return paragraphs(parts)

    def _join_prose(self) -> None:
        """Move plain prose into the cell before it, so each paragraph knows what it follows."""
        taken = {index for block in self._blocks.values() for index in block.cells}
        plain = {
            index
            for index, cell in enumerate(self._cells)
            if cell.cell_type == "markdown" and not tags(cell)
        }
        plain -= taken | set(self._captions)
        for index in sorted(plain, reverse=True):
            if index - 1 in plain:
                self._cells[index - 1].source += f"\n\n{self._cells[index].source}"
                self._cells[index].source = ""

    def _block(self, block: Block) -> str:
        match block.kind:
            case "theorem":
                return self._theorem(block)
            case "proof":
                return self._proof(block)
            case "result":
                words = self.prose.run_in(self._cells[block.cells.start].source)
                return call("our-result", content(words))
            case "exercise":
                return self._exercise(block)
            case "solution":
                self.solutions.append(self._solution(block))
                return ""
            case "question":
                return self._question(self._questions[block.cells.start])

    def _theorem(self, block: Block) -> str:
        statement = structure.THEOREM.sub("", self._cells[block.cells.start].source)
        mark = self.prose.links.mark(self.prose.page, block.anchor) if block.anchor else ""
        title = content(self.prose.line(block.title or ""))
        body = content(self.prose.run_in(statement))
        return paragraphs([mark, call("theorem", string(block.number), title, body)])

    def _proof(self, block: Block) -> str:
        first, last = self._cells[block.cells[0]], self._cells[block.cells[-1]]
        last.source = structure.END_OF_PROOF.sub("", last.source)
        opening = self.prose.run_in(structure.PROOF.sub("", first.source))
        rest = [self._cell(index) for index in block.cells[1:]]
        return call("proof", content(paragraphs([opening, *rest])))

    def _exercise(self, block: Block) -> str:
        index = block.cells.start
        head, name, kind = self._exercise_head(index)
        english = self.prose.headings.take_english(head["words"])
        if not EXERCISE.match(english):
            raise PrintError(f"{self.prose.page.name}: expected an exercise, not {english!r}")
        solution = self._blocks.get(block.cells.stop)
        is_solved = solution is not None and solution.kind == "solution"
        body = self.prose.blocks(self._cells[index].source[head.end() :])
        marks = [self._mark(f"exercise-at-{index}"), self._mark(slug(english))]
        exercise = call(
            "exercise",
            *name,
            content(body),
            kind=string(kind),
            solution=self._destination(f"solution-at-{index}") if is_solved else "none",
        )
        return paragraphs([*marks, exercise])

    def _solution(self, block: Block) -> str:
        index = block.cells.start - 1  # of its exercise
        _, name, _ = self._exercise_head(index)
        first = self._cells[block.cells.start]
        first.source = structure.SOLUTION.sub("", first.source).lstrip()
        exercise = self._destination(f"exercise-at-{index}")
        body = paragraphs([self._cell(each) for each in block.cells])
        solution = call("solution", *name, content(body), exercise=exercise)
        return paragraphs([self._mark(f"solution-at-{index}"), solution])

    def _question(self, question: questions.Question) -> str:
        """Return a quick question, and set its replies aside."""
        asked, answered = question.name, f"{question.name}-answer"
        choices = [
            f"({string(answer.key)}, {content(self.prose.line(answer.text))})"
            for answer in question.answers
            if question.kind == "choice"
        ]
        replies = [
            f"**{answer.label.replace(' ', NO_BREAK_SPACE)}** {answer.reply}"
            for answer in (question.right, *question.wrong)
        ]
        self.answers.append(
            call(
                "quick-answer",
                content(self.prose.sentences(" ".join(replies))),
                question=self._destination(asked),
                mark=content(self._mark(answered)),
            )
        )
        return call(
            "quick-question",
            content(self.prose.run_in(question.prompt)),
            *choices,
            answer=self._destination(answered),
            mark=content(self._mark(asked)),
        )

    def _exercise_head(self, index: int) -> tuple[re.Match[str], list[str], str | None]:
        """Return an exercise's heading, its name and title as Typst values, and its kind."""
        source = self._cells[index].source
        if (head := HEADING.match(source)) is None:
            raise PrintError(f"{self.prose.page.name}: expected an exercise, not {source[:60]!r}")
        # A translation that has left the usual form is all name.
        parts = EXERCISE.match(head["words"])
        name, kind, title = parts.groups() if parts else (head["words"], None, "")
        return head, [content(self.prose.line(part)) for part in (name, title)], kind

    def _mark(self, anchor: str) -> str:
        return self.prose.links.mark(self.prose.page, anchor)

    def _destination(self, anchor: str) -> str:
        return self.prose.links.destination(self.prose.page, f"#{anchor}")

    def _cell(self, index: int, may_move: bool = False) -> str:
        """Return a cell. Outside a block, its figure may move on to the next page."""
        cell = self._cells[index]
        marks = [self._mark(anchor) for anchor in self._claims.get(index, [])]
        if NOT_SHOWN & set(tags(cell)) or index in self._captions or cell.cell_type == "raw":
            return paragraphs(marks)
        if cell.cell_type == "markdown":
            return paragraphs([*marks, self.prose.blocks(cell.source)])
        shown = [] if "remove-output" in tags(cell) else self._outputs(index, may_move)
        return paragraphs([self._code(cell), *marks, *shown])

    def _code(self, cell: NotebookNode) -> str:
        if CODE_NOT_SHOWN & set(tags(cell)) or structure.is_only_a_check(cell) or not cell.source:
            return ""
        # Code stays on the page of its result, but a picture is too large to be dragged along.
        sticky = cell.outputs and picture_in(cell.outputs[0]) is None
        return call("listing", string(cell.source), language='"python"', sticky=boolean(sticky))

    def _outputs(self, index: int, may_move: bool) -> list[str]:
        """Return a cell's outputs. Its pictures share a caption, so they come last and together."""
        shown, pictures = [], []
        for output in self._cells[index].outputs:
            if picture := picture_in(output):
                pictures.append(picture)
                continue
            written = write_output(output, self.prose)
            # Closed marks of one place look alike, and on paper the second would say nothing.
            if not (is_mark(output) and written in shown):
                shown.append(written)
        caption = self._cells[index + 1].source if index + 1 in self._captions else ""
        if pictures:
            shown.append(self.figures.write(pictures, caption, self.prefix, self.prose, may_move))
        elif caption:
            raise PrintError(f"{self.prose.page.name}: no picture comes before {caption[:60]!r}")
        return shown
