"""A program as a list of steps, which is alike for all four languages.

They differ in their comments, in how a statement goes on to the next line, and in how a block
ends: by indentation, by a brace or by "end". After this file, every block has an "end".
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from epinb.errors import ModelError
from epinb.lookalikes import normalise
from epinb.workbench.reading.brackets import depths, end_of_bracket, outside_brackets, split_outside

MAX_NAME_LENGTH = 200  # of any name in a program, even if no equation uses it

Language: TypeAlias = Literal["R", "Python", "MATLAB", "Maple"]
Kind: TypeAlias = Literal["do", "function", "if", "elif", "else", "loop", "block", "end"]

IDENTIFIER = r"[^\W\d][\w.]*"
_HEADER_OF = {
    "Python": r"^[ \t]*def \w+\s*\(",
    "R": r"(?:<-|=)\s*function\s*\(|^[ \t]*(?:d[\w.]+|deriv\(\w+\))\s*<-",
    "MATLAB": r"^[ \t]*function[ \t]*(?:\w+[ \t]*|\[[^(\n]*)=?[ \t]*\w+[ \t]*\(|=\s*@\s*\(",
}
_FIRST_WORDS_OF: dict[Language, str] = {
    "Maple": r"^[ \t>]*restart\s*[;:]",
    "MATLAB": r"^[ \t]*(?:clc|clear all)\b",
}
_MAPLE = re.compile(
    r"\b[Dd]iff\s*\(\s*[\w\[\]]+\s*(?:\(\s*t\s*\))?\s*(?:,\s*t\s*)?\)|\bD\(\w+\)\(t\)"
)
_TYPED = re.compile(
    r"'\s*(?:\(t\))?\s*=|/\s*d\s*t\)?\s*=|\\[a-z]|\sd ?t\s*=|^[ \t]*d ?t\s*$", re.MULTILINE
)
_BARE_SLOPE = re.compile(r"^[ \t]*(?:d[A-Z]\w*|d\w+dt|d\w+[(\[][\d, ]+[)\]])\s*=.*\*", re.MULTILINE)
_LAMBDA = re.compile(r"=\s*lambda\s+\w+\s*,")

_STRING = r'"(?:[^"\n\\]|\\.)*"' + r"|(?<![\w)\]}.'])'(?:[^'\n\\]|\\.)*'|(?<=\b[rf])'[^'\n]*'"
_COMMENTS = {
    "Python": r'""".*?"""|' + r"'''.*?'''|#[^\n]*",
    "R": r"#[^\n]*",
    "Maple": r"\(\*.*?\*\)|#[^\n]*",
    "MATLAB": r"%\{.*?%\}|[%#][^\n]*|(?<=\.\.\.)[^\n]*",
}
_PROMPT = re.compile(r"^(?:>>>|>>|>|```\w*)(?= |$)", re.MULTILINE)
_R_OPENING = re.compile(
    rf"(?:({IDENTIFIER})\s*(?:<-|=)\s*)?function\s*(?=\()|(if|for|while)\s*(?=\()"
)
_R_WITH = re.compile(r"with\s*(?=\()")
_KINDS: dict[str, Kind] = {
    **{"def": "function", "function": "function", "if": "if", "elif": "elif", "elseif": "elif"},
    **{"else": "else", "for": "loop", "while": "loop", "switch": "loop", "try": "block"},
    **{"end": "end", "endif": "end", "endfor": "end", "endfunction": "end"},
}


class Step(NamedTuple):
    """A statement, or the start or the end of a block. A function's text is like f(t, y) dy."""

    kind: Kind
    text: str
    line: int


def language_of(text: str) -> Language | None:
    """Return the language of a program, or None for equations."""
    code = re.sub("#.*", "", text)
    for language in ("Python", "R", "MATLAB"):
        if re.search(_HEADER_OF[language], code, re.MULTILINE):
            return language
    if _MAPLE.search(code):
        return "MATLAB" if "==" in code and ":=" not in code else "Maple"
    if not _TYPED.search(code) and re.search(r"(?m)^[ \t>]*d[A-Z]\w*\s*:=", code):
        return "Maple"
    for owner, words in _FIRST_WORDS_OF.items():
        if re.search(words, code, re.MULTILINE) and not _TYPED.search(code):
            return owner
    if _TYPED.search(code) or not (_BARE_SLOPE.search(code) or _LAMBDA.search(code)):
        return None
    return "MATLAB" if re.search(r"(?m);\s*$|%|\w\(\d+\)\s*=|\.\.\.", code) else "Python"


def is_program(text: str) -> bool:
    """Return whether a text is in one of the four languages."""
    return language_of(text) is not None


def read_steps(text: str, language: Language) -> list[Step]:
    """Return the steps of a program."""

    def blanked(match: re.Match[str]) -> str:
        """Keep a string that may name a parameter, and the line ends of all else."""
        name = re.fullmatch(rf"""(["'])({IDENTIFIER})\1""", match[0])
        empty = '""' if match["string"] else ""
        return f'"{name[2]}"' if name else empty + "\n" * match[0].count("\n")

    unseen = re.compile(f"{_COMMENTS[language]}|(?P<string>{_STRING})", re.DOTALL)
    if language == "R" and re.search(r"(?m)^> ", text):  # The console starts further lines with +.
        text = re.sub(r"(?m)^\+ ", "", text)
    if language == "Maple":  # It copies a Greek letter with a subscript as `&beta;1`.
        text = re.sub(r"`&([A-Za-z]+);(\w*)`", r"\1\2", text)
    code = normalise(unseen.sub(blanked, _PROMPT.sub("", text)))
    if re.search(rf"[\w.]{{{MAX_NAME_LENGTH + 1}}}", code):
        raise ModelError(
            "a name or a number may have {most} characters at most.", most=MAX_NAME_LENGTH
        )
    if language == "R":
        return list(_r_steps(code))
    statements = list(_statements(code, language))
    if language == "Python":
        return list(_python_steps(statements))
    return [_matlab_step(text.strip(), line) for text, line in statements]


def _statements(code: str, language: Language) -> Iterator[tuple[str, int]]:
    """Yield each statement with its indentation, and the number of its first line."""
    if language == "Maple":
        has_ends = re.search(r"(?m)[;:]\s*$", code)
        ends = r";|:(?![=-])|\n(?=[ \t]*[\w\[\]]+\s*:=)" if has_ends else r"\n(?![ \t]*[-+])"
    else:
        ends = r"(?<!\\)\n|;" if language == "Python" else r"(?<!\.\.\.)\n|;"
    if language == "MATLAB":
        ends += r"|,(?=\s*(?:end\b|else\b|\w+\s*=))"
    start = 0
    for end in [*(match.start() for match in outside_brackets(ends, code)), len(code)]:
        text = code[start:end]
        if text.strip():
            first = start + len(text) - len(text.lstrip())
            row = code[code.rfind("\n", 0, first) + 1 : first]
            indentation = row[: len(row) - len(row.lstrip())]
            joined = re.sub(r"\\\n|\.\.\.\n", " ", text.strip())
            yield indentation + joined, code.count("\n", 0, first) + 1
        start = end + 1


def _python_steps(statements: list[tuple[str, int]]) -> Iterator[Step]:
    blocks: list[int] = []  # the indentation of each header that is open
    for indented, line in statements:
        text = indented.lstrip()
        indentation = len(indented[: -len(text)].expandtabs())
        word = re.match(r"(def|if|elif|else|for|while|with|class|try|except|finally)\b", text)
        colons = outside_brackets(":", text) if word else []
        goes_on = bool(word and word[1] in ("elif", "else"))
        while blocks and (blocks[-1] > indentation or (blocks[-1] == indentation and not goes_on)):
            yield Step("end", "", line)
            blocks.pop()
        if word and colons:
            header, text = text[word.end() : colons[0].start()], text[colons[0].end() :]
            yield Step(_KINDS.get(word[1], "block"), header.partition("->")[0].strip(), line)
            blocks += [] if goes_on else [indentation]
        if text.strip():
            yield Step("do", text.strip(), line)


def _matlab_step(text: str, line: int) -> Step:
    word = re.match(r"[a-z]+\b(?!\s*:?=)", text)
    if not word or word[0] not in _KINDS:
        return Step("do", text, line)
    rest = text[word.end() :].strip()
    if word[0] == "function" and "=" in rest:
        result, _, call = rest.partition("=")
        rest = f"{call.strip()} {result.strip(' []').split(',')[0]}"
    return Step(_KINDS[word[0]], rest, line)


def _r_steps(code: str) -> Iterator[Step]:
    """R nests its blocks in calls, as in with(..., {...}), so we go by the braces alone."""
    position, depth = 0, depths(code)
    blocks: list[bool] = []  # for each that is open, whether it has braces
    while start := re.compile(r"[^\s;),]").search(code, position):
        position = start.start()
        line = code.count("\n", 0, position) + 1
        opening = _R_OPENING.match(code, position)
        wrapper = re.compile(r"(?:return\s*\(\s*)?with\s*\([^{}]*?,\s*(?=\{)").match(code, position)
        one_line = _R_WITH.match(code, position)
        if one_line and not wrapper:  # with(..., list(...)) is its last argument.
            inside = code[one_line.end() + 1 : end_of_bracket(code, one_line.end())]
            position = one_line.end() + 1 + len(split_outside(",", inside)[0])
            continue
        if opening or wrapper or code[position] == "{":
            kind: Kind = "block"
            text = ""
            if opening:
                position = end_of_bracket(code, opening.end())
                kind = _KINDS[opening[2] or "function"]
                text = (opening[1] or "f") * (kind == "function") + code[opening.end() : position]
            position = _open_r_block(code, wrapper.end() if wrapper else position, blocks)
            yield Step(kind, text, line)
            continue

        if code[position] == "}":
            position += 1
            closes = bool(blocks)
        else:
            end = _end_of_r_statement(code, position, depth)
            yield Step("do", code[position:end].strip(), line)
            position, closes = max(end, position + 1), bool(blocks) and not blocks[-1]
        while closes:
            blocks.pop()
            if other := re.compile(r"\s*else\b(\s*if\s*(?=\())?").match(code, position):
                position = end_of_bracket(code, other.end()) if other[1] else other.end()
                yield Step("elif" if other[1] else "else", code[other.end() : position], line)
                position = _open_r_block(code, position, blocks)
                break
            yield Step("end", "", line)
            closes = bool(blocks) and not blocks[-1]


def _open_r_block(code: str, position: int, blocks: list[bool]) -> int:
    brace = re.compile(r"\s*\{").match(code, position)
    blocks.append(bool(brace))
    return brace.end() if brace else position


def _end_of_r_statement(code: str, start: int, depth: list[int]) -> int:
    """A statement goes on while a bracket is open, or its line ends in a sign."""
    for end in range(start, len(code)):
        if depth[end] < depth[start]:
            return end
        if (
            depth[end] > depth[start]
            or code[end] not in ";\ne"
            or code[end - 1 : end + 1] == "\n\n"
        ):
            continue
        text = code[start:end].rstrip()
        if code[end] == "e":
            if code.startswith(" else", end - 1) and not re.search(r"\bif\b", text):
                return end
        elif not text.endswith((*"+-*/^=,&|%", "else")) and not (
            re.search(r"\bif\b", text) and code[end:].lstrip().startswith("else")
        ):
            return end
    return len(code)
