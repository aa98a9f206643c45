"""The words that a notebook's checks quote, as they stand in its translation.

A check that steps aside shows the words of `experiment.says`, so that the reader can find the
sentence. A few English words have no counterpart, so a translated check quotes the whole sentence.
"""

import ast
import copy
import json
import re
from pathlib import Path

from nbformat import NotebookNode

from tools.experiment.sentences import END_OF_SENTENCE
from tools.translation import paragraphs, prose

_STRING = r"""r?"(?:[^"\\\n]|\\.)*"|r?'(?:[^'\\\n]|\\.)*'"""
_QUOTATION = re.compile(rf"(?<=experiment\.says\()(?:\s*(?:{_STRING}))+\s*(?=\))")
_LINK = re.compile(r"\[([^\[\]]*)\]\([^()]*\)")
_FORMULA_OR_MARKUP = re.compile(r"(\$[^$]+\$)|[*`]")


def translate_quotations(path: Path, english: NotebookNode) -> NotebookNode:
    """Return a copy of an English notebook whose checks quote the current language."""
    english = copy.deepcopy(english)
    texts = {
        place: paragraphs.pieces(cell.source)
        for place, cell in enumerate(english.cells)
        if cell.cell_type == "markdown"
    }
    for here, cell in enumerate(english.cells):
        if cell.cell_type == "code":
            nearest_first = sorted(texts, key=lambda place: abs(place - here))
            pieces = [piece for place in nearest_first for piece in texts[place]]
            cell.source = _with_quotations(path, cell.source, pieces)
    return english


def _with_quotations(path: Path, code: str, pieces: list[str]) -> str:
    def translated(literal: re.Match[str]) -> str:
        words = _on_one_line(ast.literal_eval(f"({literal[0]})"))
        for piece in pieces:
            if words in _on_one_line(piece):
                translation = prose.translate_piece(path, piece)
                if translation == piece or prose.MARK in translation:
                    break
                quoted = _counterpart(words, _on_one_line(piece), _on_one_line(translation))
                # On a line of its own, since a folded cell shows all of its first line.
                return f"\n    {json.dumps(_as_shown(quoted), ensure_ascii=False)}\n"
        return literal[0]

    return _QUOTATION.sub(translated, code)


def _counterpart(words: str, english: str, translation: str) -> str:
    """Return the sentences that translate these words, or all if they are not one to one."""
    ends, translated_ends = _ends(english), _ends(translation)
    if len(ends) != len(translated_ends):
        return translation
    start = english.index(words)
    first = sum(end <= start for end in ends)
    last = sum(end < start + len(words) for end in ends)
    return translation[[0, *translated_ends][first] : translated_ends[last]]


def _ends(paragraph: str) -> list[int]:
    """Return where each sentence ends."""
    return sorted({len(paragraph), *(stop.end() for stop in END_OF_SENTENCE.finditer(paragraph))})


def _as_shown(markdown: str) -> str:
    """Return text without its links and emphasis, which a notice would show as they are typed."""
    text = _FORMULA_OR_MARKUP.sub(lambda found: found[1] or "", _LINK.sub(r"\1", markdown))
    return text.strip().removesuffix(".")


def _on_one_line(text: str) -> str:
    return " ".join(text.split())
