"""A formula of a program in our own notation: without modules, containers and vectors' dots."""

import re

from epinb.errors import ModelError
from epinb.formula import FUNCTIONS, MAX_DEPTH, MORE_FUNCTIONS, NUMBER
from epinb.workbench.reading.brackets import (
    end_of_bracket,
    outside_brackets,
    split_outside,
    unwrapped,
)
from epinb.workbench.reading.programs.steps import IDENTIFIER, Language

_MODULE = re.compile(r"(?<![\w.])(?:np|numpy|math|sp|sympy|scipy|jnp|torch|self)\.")
_BY_NAME = re.compile(rf'{IDENTIFIER}\s*(?:\[\s*"([\w.]+)"\s*\]|\$([\w.]+))(?:\.value)?')
_BY_NUMBER = re.compile(rf"({IDENTIFIER})\s*\[\s*(\d+|[a-zA-Z]+)\s*\]")
_BY_NUMBER_IN_MATLAB = re.compile(
    r"(?<![\w.])([^\W\d]\w*)\s*\(\s*(?:(?:1|:)\s*,\s*(?=[2-9]))?(\d+)\s*(?:,\s*[1:]\s*)?\)"
)
_SAME_AS = {
    **{"pmin": "min", "minimum": "min", "pmax": "max", "maximum": "max", "fabs": "abs"},
    **{"ifelse": "piecewise", "where": "piecewise", "fmod": "mod", "Heaviside": "heaviside"},
    **dict.fromkeys(["float", "double", "as.numeric", "unname", "evalf"], ""),
}
_KEYWORD = re.compile(r"\bif ?\(.*\)(?=.*\belse\b)|\b(?:if|else)\b")
_NO_SIGN = re.compile(r"[\w)] [\w@]")
_VECTOR = re.compile(r"(?:c|list|array|asarray|tuple|vertcat|hstack|stack|rbind)\s*(?=\()")
LABEL = re.compile(rf"^\s*({IDENTIFIER}|@\d+)\s*=(?!=)")  # the "S =" of c(S = ...)
PI = "M_PI"  # our name for np.pi, since a program may have a parameter pi too
CALLS = {*FUNCTIONS, *MORE_FUNCTIONS}


def plain(code: str, language: Language) -> str:
    """Return code with a name for each entry of a container: y_1 for y[1], and b for p["b"]."""
    code = code.replace("@", "%*%")  # `trace` marks its values with an @.
    code = re.sub(r"\b(?:np|numpy|math|sp)\.pi\b", PI, code)
    code = re.sub(rf'{IDENTIFIER}\.get\(\s*"(\w+)"[^()]*\)', r"\1", code)
    code = re.sub(r"(?<=\))\.(?:T\b|(?:flatten|ravel|tolist)\(\))", "", code)
    if language == "R":
        code = re.sub(r"\[(\[[^\[\]]*\])\]", r"\1", code)
    code = _BY_NAME.sub(lambda match: match[1] or match[2], _MODULE.sub("", code))
    code = re.sub(rf"({IDENTIFIER})(?=\s*\()", lambda m: _SAME_AS.get(m[1], m[1]), code)
    code = _BY_NUMBER.sub(r"\1_\2", code)
    if language == "MATLAB":
        code = re.sub(r"\.(?=[*/^'])", "", code)
        code = _BY_NUMBER_IN_MATLAB.sub(lambda m: m[0] if m[1] in CALLS else f"{m[1]}_{m[2]}", code)
    if language == "Maple":
        code = re.sub(r"\bPi\b", "pi", code) if re.search(r"sin|cos|\d\*Pi", code) else code

    def renamed(match: re.Match[str]) -> str:
        name = match[1]
        if not name:
            return match[0]
        if language != "R":
            owner, _, name = name.rpartition(".")
            if owner and code[match.end() :].lstrip().startswith("("):  # y.sum()
                return f"{owner}_{name}"
        return re.sub("[._]+", "_", name).strip("_") or "_"

    code = re.sub(rf"{NUMBER}L?|({IDENTIFIER})", renamed, code)
    return re.sub(r"&&|\band\b", "&", re.sub(r"\|\||\bor\b", "|", code))


def entries(code: str, language: Language) -> list[str] | None:
    """Return the entries of a vector, or None if the code is no vector.

    Examples
    --------
    >>> entries("list(c(dS, dI), N = N)", "R")
    ['dS', 'dI']
    """
    code = code.strip().rstrip("'")
    for _ in range(MAX_DEPTH):
        if code.startswith("(") and _VECTOR.match(unwrapped(code)):
            code = unwrapped(code)
        call = _VECTOR.match(code)
        if not call or end_of_bracket(code, call.end()) < len(code):
            break
        arguments = split_outside(",", code[call.end() + 1 : -1])
        if not re.match(r"list|a|t|h|s", code):
            return [x.strip() for x in arguments]
        code = LABEL.sub("", arguments[0]).strip()
        if re.fullmatch(rf"{IDENTIFIER}|@\d+", code):
            return [code]

    inside = unwrapped(code)
    separator = r"[,;\n]" if language == "MATLAB" else ","
    parts = [part.strip() for part in split_outside(separator, inside) if part.strip()]
    is_list = code.startswith(("[", "{")) and inside != code
    if is_list and language == "MATLAB" and len(parts) == 1:  # Spaces part the entries of a row.
        return split_outside(r"(?<=[\w)]) +(?=[\w(@]|[-+]\S)", inside)
    return parts if len(parts) > 1 or is_list else None


def formula(code: str, language: Language, depth: int = 0) -> str:
    """Return code with piecewise(...) for each choice, and with pow and % written our way."""
    if depth > MAX_DEPTH:
        raise ModelError("a formula may be nested {most} deep at most.", most=MAX_DEPTH)

    def inner(part: str) -> str:
        return formula(part, language, depth + 1).strip()

    if "%*%" in code:
        raise ModelError("products of matrices are not supported. Write each term out.")
    code = " ".join(code.split())
    if language != "Maple" and _NO_SIGN.search(_KEYWORD.sub("+", code)):
        raise ModelError(
            "a sign is missing: {language} has no product without '*'.", language=language
        )
    choices, others = outside_brackets(r"\bif\b", code), outside_brackets(r"\belse\b", code)
    if choices and others:
        start, otherwise = choices[0].end(), code[others[0].end() :]
        if language == "R":
            end = end_of_bracket(code, code.find("(", start))
            test, value = code[start:end], code[end : others[0].start()]
            before = code[: choices[0].start()]
        else:
            test, value, before = code[start : others[0].start()], code[: choices[0].start()], ""
        parts = (inner(unwrapped(part)) for part in (test, value, otherwise))
        return f"{before}piecewise({', '.join(parts)})"

    done = ""
    while bracket := re.search(r"(\b(?:pow|power|heaviside)\s*)?\(", code):
        end = end_of_bracket(code, bracket.end() - 1)
        arguments = [inner(x) for x in split_outside(",", code[bracket.end() : end - 1])]
        name = (bracket[1] or "").strip()
        read = f"{name}({', '.join(arguments)}{code[end - 1]}"
        if name == "heaviside":  # NumPy also takes its value at the jump, which no run sees.
            read = f"heaviside({arguments[0]})"
        elif name and len(arguments) == 2:
            read = "(({})^({}))".format(*arguments)
        done, code = done + code[: bracket.start()] + read, code[end:]
    code = re.sub(
        r"(?<![\w*/.)])(\s*t)\s*%%?\s*([\w.]+)(?![\w.]|\s*[(^]|\s*\*\*)",
        r" mod(\1, \2)",
        done + code,
    )
    return f"({code})" if depth == 0 and outside_brackets("[<>]", code) else code
