"""Tables, from Markdown and from the HTML of a DataFrame."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from unicodedata import normalize

from bs4 import BeautifulSoup, Tag
from markdown_it.tree import SyntaxTreeNode as Node

from epinb.language import decimal
from tools.pdf.markup import array, call, content, string, text

# 1,234.5, or in Indonesian 1.234,5 and 1.234.567
NUMBER = re.compile(r"[-−+]?(?:[\d,]*\.?\d+|[\d.]*,\d+|\d+(?:\.\d{3})+)(e[-+]?\d+)?%?")
MOST_DECIMALS = 7  # With more, the room that is left would tear the column from its heading.
BLANKS = ("", "–", "NaN", "inf")


@dataclass(frozen=True)
class Cell:
    """A cell, as plain words and as markup, with the number of columns that it spans."""

    words: str
    markup: str
    span: int = 1


EMPTY = Cell("", "")
Row = list[Cell]


def from_markdown(table: Node, inline: Callable[[Node], str]) -> str:
    """Return a Markdown table, whose cells `inline` writes."""
    rows = [
        [Cell(cell.children[0].content, inline(cell)) for cell in row.children]
        for part in table.children
        for row in part.children
    ]
    return _table(rows[:1], rows[1:])


def from_html(html: str) -> str | None:
    """Return the table that pandas wrote, or None if the HTML is something else."""
    table = BeautifulSoup(html, "html.parser").find("table", class_="dataframe")
    if table is None or table.thead is None or table.tbody is None:
        return None
    return _table(_without_index_row(_rows(table.thead)), _rows(table.tbody))


def _rows(part: Tag) -> list[Row]:
    """Return the rows, with empty cells under one that spans several."""
    rows = []
    covered: list[int] = []  # for each index column, the rows that its last label still spans
    for line in part.find_all("tr"):
        covered = [count - 1 for count in covered if count > 1]
        row = [EMPTY] * len(covered)
        for cell in line.find_all(["th", "td"]):
            words = cell.get_text().strip()
            row.append(Cell(words, _typeset(words), int(str(cell.get("colspan", "1")))))
            covered += [int(str(cell["rowspan"]))] if cell.has_attr("rowspan") else []
        rows.append(row)
    return rows


def _typeset(words: str) -> str:
    """Return a DataFrame's cell with true minus signs, powers of ten and subscripts."""
    if NUMBER.fullmatch(words):
        digits, _, exponent = words.partition("e")
        if not exponent or "%" in exponent:
            return text(words.replace("-", "−"))
        power = call("power-of-ten", string(str(int(exponent)).replace("-", "−")))
        return text(digits.replace("-", "−")) + power
    # The text face has no subscript digits, and those of the other faces do not match it.
    return "".join(
        call("subscript", string(normalize("NFKC", piece))) if index % 2 else text(piece)
        for index, piece in enumerate(re.split("([₀-₉]+)", words))
    )


def _without_index_row(head: list[Row]) -> list[Row]:
    """Move the index's names, to which pandas gives a row of their own, up beside the others."""
    if len(head) < 2 or len(head[-2]) != len(head[-1]):
        return head
    pairs = list(zip(head[-2], head[-1], strict=True))
    if any(upper.words and lower.words for upper, lower in pairs):
        return head
    return [*head[:-2], [upper if upper.words else lower for upper, lower in pairs]]


def _side(column: Row) -> str:
    """Return the side on which a column lines up: the right one for numbers."""
    filled = [cell.words for cell in column if cell.words not in BLANKS]
    return "right" if filled and all(NUMBER.fullmatch(words) for words in filled) else "left"


def _on_the_point(column: Row) -> Row:
    """Line up a column of plain decimals on their points, by leaving room for missing digits."""
    if _side(column) == "left" or any("e" in cell.words for cell in column):
        return column
    point = decimal("0.0").strip("0")
    decimals = ["".join(cell.words.partition(point)[1:]) for cell in column]
    longest = max(decimals, key=len)
    if len(longest) > MOST_DECIMALS:
        return column
    missing = [call("room-for", string(longest[len(own) :])) for own in decimals]
    return [
        cell if cell.words in BLANKS else replace(cell, markup=cell.markup + room)
        for cell, room in zip(column, missing, strict=True)
    ]


def _table(head: list[Row], body: list[Row]) -> str:
    def written(rows: list[Row]) -> str:
        return array([array([_cell(cell) for cell in row]) for row in rows])

    columns = [list(column) for column in zip(*body, strict=True)]
    sides = [_side(column) for column in columns] or ["left"] * sum(c.span for c in head[0])
    body = [list(row) for row in zip(*map(_on_the_point, columns), strict=True)]
    name = " | ".join(cell.words for cell in head[0])
    return call("ruled-table", written(head), written(body), array(sides), name=string(name))


def _cell(cell: Cell) -> str:
    return f"(body: {content(cell.markup)}, span: {cell.span})"
