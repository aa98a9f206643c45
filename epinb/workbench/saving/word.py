"""A report for Word. Pandoc turns each formula into one of Word's own, which can be edited."""

import base64
import re
from typing import Any

from epinb.language import current
from epinb.scenario import Scenario
from epinb.workbench.saving import pandoc
from epinb.workbench.saving.document import Drawing, Parts, as_markdown

# The language in which Word checks the spelling. Without an option it is English.
PROOFING = {"en": [], "id": ["--metadata", "lang=id-ID"]}


def as_word(scenario: Scenario, parts: Parts) -> bytes:
    """Return the contents of a .docx file, with its pictures inside."""
    tree = pandoc.read(as_markdown(scenario, parts, _picture_in_address))
    tree = pandoc.changed(tree, "Para", _one_equation_a_row)
    tree = pandoc.changed(tree, "Math", _without_a_lone_sign)
    tree = pandoc.changed(tree, "Math", _with_whole_decimals)
    return pandoc.write(tree, "docx", *PROOFING[current()])


def _picture_in_address(title: str, drawing: Drawing) -> str:
    return f"data:image/png;base64,{base64.b64encode(drawing.as_file('png')).decode()}"


def _one_equation_a_row(contents: list[Any]) -> pandoc.Node:
    """Take a system apart, so that a page can end within it and each row can get a number.

    Word alone understands the marks of alignment. LibreOffice shows them as errors.
    """
    match contents:
        case [{"t": "Math", "c": [kind, tex]}] if rows := pandoc.aligned_rows(tex):
            # A row may hold several equations, each of a left and a right cell.
            pairs = [" ".join(row[i : i + 2]) for row in rows for i in range(0, len(row), 2)]
            equations = [{"t": "Math", "c": [kind, pair]} for pair in pairs if pair.strip()]
            paragraphs = [{"t": "Para", "c": [equation]} for equation in equations]
            return {"t": "Div", "c": [pandoc.NO_ATTRIBUTES, paragraphs]}
    return {"t": "Para", "c": contents}


def _without_a_lone_sign(contents: list[Any]) -> pandoc.Node:
    """LibreOffice shows an error for a sign with nothing on one side, as in S^* or "= 2"."""
    kind, tex = contents
    tex = re.sub(r"(?<!\\left)\(([^()]*)(?<!\\right)\)(?=\^)", r"\\left(\1\\right)", tex)  # (a)^2
    tex = re.sub(r"\^(?:\*|\{\*\})", r"^{\\text{*}}", tex)
    tex = re.sub(r"^\s*([-+])\s*$", r"\\text{\1}", tex).replace(r"\text{-}", r"\text{−}")
    tex = re.sub(r"^\s*(?==|\\(?:approx|times|cdot|lt|gt)\b)", r"\\text{ }", tex)
    return {"t": "Math", "c": [kind, tex]}


def _with_whole_decimals(contents: list[Any]) -> pandoc.Node:
    """Pandoc takes 0{,}5 for two numbers, and LibreOffice then sets them apart."""
    kind, tex = contents
    return {"t": "Math", "c": [kind, re.sub(r"(\d+)\{,\}(\d+)", r"\\text{\1,\2}", tex)]}
