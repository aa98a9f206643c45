"""One pasted value, such as ``2,5 × 10⁻³ per day [12]``, as a formula, a unit and a source.

Copying loses raised digits and fraction bars, and countries differ on commas. Whatever has two
readings for such a reason is refused, with both of them.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import NamedTuple

from epinb.errors import ModelError
from epinb.formula import FUNCTIONS, NAME, NUMBER
from epinb.language import later
from epinb.lookalikes import normalise
from epinb.names import GREEK, spell_out

MAX_VALUE_LENGTH = 400
TWO_READINGS = later("is '{digits}' {whole} or {fraction}? Write the one that you mean.")

# Each unit of time, and the words for it in English and Indonesian.
TIME_UNITS = {
    "hour": "hours?|hrs?|h|jam",
    "day": "days?|d|hari",
    "week": "weeks?|wks?|minggu",
    "month": "months?|bulan",
    "year": "years?|yrs?|y|annum|tahun",
}
_TIME = rf"(?:{'|'.join(TIME_UNITS.values())})\b"
_INVERSE = r"\s*(?:\^\s*\(?\s*-\s*1\s*\)?|-\s?1\b)"  # ^-1, or the -1 that a PDF leaves of it
_PEOPLE = r"people|persons?|individuals?|humans?|cells?|orang|jiwa|individu"
_UNIT = re.compile(
    rf"(?i)%$|percent$|persen$|dimensionless|per\b|(?:1\s*)?/\s*\(?[a-z]{{3}}"
    rf"|(?:(?:{_PEOPLE})\b\W*1?\W*)?(?:per\s+|1?\s*/\s*)?{_TIME}(?:{_INVERSE})?$|(?:{_PEOPLE})$"
)
_SCALE = re.compile(
    r"(?i)\b(?:thousand|million|billion|ribu|juta|miliar|lakh|crore)s?\b|‰|(?:\bper|/)\s*10|\b10\^"
)

_QUANTITY = r"(?<![\d.,/])\d[\d.,/]{0,40}(?:[eE][-+]?\d+|\s*[*x×]\s*10\^?\(?[-−]?\d+\)?)?%?"
_RANGE = rf"{_QUANTITY}\s*(?:[-–—−~]+|to|sampai)\s*{_QUANTITY}"
_INTERVAL = rf"[(\[]\s*(?:{_RANGE}|{_QUANTITY}\s*(?:,\s|;)\s*{_QUANTITY})\s*[)\]]"
_CITATION = r"\[[\d\s,;–-]+\]"
_YEAR = r"(?<=[^\W\d]|[.,])\s+\((?:19|20)\d\d[a-z]?\)|(?<=[a-z][.,]),?\s+(?:19|20)\d\d\b"
_LABEL = r"(?i:\b(?:stage|dose|group|class|strain|patch|type|tahap|dosis)\s+\d\b(?![.,/]\d))"
_RANGE_FIRST = rf"(?!10–){_QUANTITY}–{_QUANTITY}(?= \d)"  # in the column before the value
_WORD = r"[^\W\d]\w*(?:[-–−]\d+|\(0\))*"  # such as COVID-19 or day−1
_NO_VALUE = re.compile("|".join([_CITATION, _INTERVAL, _RANGE_FIRST, _YEAR, _LABEL, _WORD]))
_ASIDE = re.compile(rf"{_CITATION}|\s{_INTERVAL}|(?:±|\+/-)\s*{_QUANTITY}|\s\(\d+% ?C[rI].*?\)")
_TOKEN = re.compile(rf"{NUMBER}|{NAME}(?:\(0\))?|\S")
_DIGITS = re.compile(r"(?<![\w.,])\d+(?:[.,]\d+)+")
_DOT_FOR_TIMES = re.compile(r"(?<=\d)(?<!\b0)\.(?=10(?:\^[({]?[-−]?\d|⁻))")  # 2.10^-3
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*")  # 1,000 and 1.234.567

_LATEX = [
    (r"\\(?:begin|end)\{\w+\*?\}(?:\{[^$]*\}|\[\w+!?\])?|\\(?:hline|\w+rule|centering)\b", ""),
    (r"\\(?:caption|label)\{.*|\\\\(?:\[\w+\])?|\$|\\[()\[\]]|\\(?:left|right|displaystyle)\b", ""),
    (r"\\cite\w*\{([^{}]*)\}", r"[\1]"),
    (r"\\(?:text\w*|math\w+|mbox|emph|num|bm)\s*\{([^{}]*)\}", r"\1"),
    (r"(?<=\d)\\[,!](?=\d{3})", ""),
    (r"\\[,;:! ]|\\q?quad|(?<=[^\W\d])~|~(?=\[)", " "),
    (r"\{,\}", ","),
    (r"\\times|\\cdot", "×"),
    (r"\\approx", "≈"),
    (r"\\pm", "±"),
    (r"\\%", "%"),
    (r"\\(?:var)?(?=[a-zA-Z])(?![dt]?frac)", " "),
    (r"_\s*\{\s*(\w+)\s*\}|_ (\w)", r"_\1\2"),
    (r"\^\{([^{}]*)\}", r"^(\1)"),
    (r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}", r"((\1)/(\2))"),
]


class Value(NamedTuple):
    """A formula that `epinb.formula` can parse, and the words that followed it."""

    formula: str
    unit: str
    origin: str


def without_latex(line: str) -> str:
    """Return a line with plain signs for the commands that LaTeX's tables use."""
    if not re.search(r"[\\$]|[_^]\{", line):
        return line.replace("**", "") if "|" in line else line  # Markdown's bold
    for pattern, plain in _LATEX:
        line = re.sub(pattern, plain, line)
    return re.sub(" +", " ", line)


def looks_like_a_symbol(word: str) -> bool:
    """Return whether a word is one letter, Latin or Greek, with or without a subscript."""
    letters = "|".join(GREEK.values())
    is_greek = unicodedata.normalize("NFKC", word)[:1] in GREEK
    pattern = rf"(?:1/)?(?:{letters}|[A-Za-z])(?:_\w+|\d+)?(?:\(0\))?"
    return is_greek or bool(re.fullmatch(pattern, spell_out(word)))


def is_a_unit(cell: str) -> bool:
    return bool(_UNIT.match(normalise(cell).strip())) and len(cell.split()) <= 5


def factor_in(words: str) -> str:
    """Return the "%" or the "per 1000" by which a description scales its value, if it has one."""
    found = re.search(r"(?i)(?<=\()%(?=\))|\bper 10[0,. ]*0\b|\bin (?:thousand|million)s\b", words)
    return found[0] if found else ""


def time_units_in(unit: str) -> set[str]:
    return {name for name, words in TIME_UNITS.items() if re.search(rf"(?i)\b({words})\b", unit)}


def start_of_value(words: str) -> int | None:
    """Return where the first number starts that is no citation, label or part of a word."""
    masked = _NO_VALUE.sub(lambda match: "x" * len(match[0]), words)
    # It takes along what stands before a sign, so that the 1000 of μ × 1000 is never read alone.
    number = re.search(
        r"(?:[^\s*×·/^+]{1,40}+\s*[*×·/^+]\s*){0,9}(?:\(+|[-−–])?\.?[0-9¼-¾]", masked
    )
    return number.start() if number else None


def has_a_value(cell: str) -> bool:
    """Return whether a cell starts with a number, and is neither a range nor a unit."""
    is_range = re.fullmatch(_RANGE, cell) and not re.fullmatch(_QUANTITY, cell)
    return start_of_value(cell) == 0 and not is_range and not is_a_unit(cell)


def decimal_marks(values: Iterable[str]) -> set[str]:
    """Return the marks that these values surely use before decimals, as 0,25 does the comma."""
    plain = (_DOT_FOR_TIMES.sub("*", _ASIDE.sub("", value)) for value in values)
    numbers = (digits for value in plain for digits in _DIGITS.findall(value))
    marks = set()
    for digits in numbers:
        *others, last = re.findall("[.,]", digits)
        if not _GROUPED.fullmatch(digits):
            marks.add(last)
        elif others:  # Whoever writes 1.250.000 has the comma for decimals.
            marks.add("," if last == "." else ".")
    return marks


def read_value(text: str, is_given: Callable[[str], bool], marks: set[str], typed: bool) -> Value:
    """Return the value at the start of a text.

    `is_given` says which names the formula may use, and `marks` is what `decimal_marks` found.
    Where the value is `typed` after an equals sign, 1 - 0.2 is a difference and no range.

    Examples
    --------
    >>> read_value("2,5 × 10−3 day−1 [12]", str.isupper, {","}, typed=False)
    Value(formula='2.5*10^(-3)', unit='1/day', origin='[12]')
    """
    if len(text) > MAX_VALUE_LENGTH:
        raise ModelError(
            "a value and the words after it may have {most} characters.", most=MAX_VALUE_LENGTH
        )
    citations = re.findall(_CITATION, text)
    plain = _ASIDE.sub(" ", normalise(re.sub("[¼-¾]", r" \g<0>", text)).replace("⁄", "/"))
    plain = re.sub(r"\s*[=≈]\s*[\d.,]+(?:\s*[*x]\s*10\S+|[eE]\S+)?", " ", plain.lstrip("≈~ "))
    plain = _DOT_FOR_TIMES.sub("*", plain)
    plain = _DIGITS.sub(lambda digits: _with_point(digits[0], marks), plain)
    plain = _with_powers(re.sub(r"(?<=\d)\s*[xX]\s*(?=\d)", "*", plain))
    if typed or re.fullmatch(r"[\d .]+", plain):
        plain = re.sub(r"(?<![\d.])[1-9]\d{0,2}( \d{3})+\b", lambda m: m[0].replace(" ", ""), plain)
    formula, rest = _cut_after_formula(plain.strip(), is_given)
    _check_one_reading(formula, typed and "–" not in text)
    unit, origin = _unit_and_origin(rest)
    return Value(
        re.sub(rf"({NUMBER})\s*%", r"(\1/100)", formula), unit, origin or " ".join(citations)
    )


def tidy_unit(unit: str) -> str:
    """Return "1/day" for "day^-1", and refuse a unit that hides a factor."""
    plain = normalise(unit).strip()
    if _SCALE.search(plain):
        raise ModelError(
            "'{unit}' holds a factor. Put it into the number, and delete it there.", unit=plain
        )
    inverse = re.fullmatch(rf"(?i)(?:1?\s*/\s*({_TIME})|([a-z]+){_INVERSE})", plain)
    return f"1/{inverse[1] or inverse[2]}" if inverse else unit.strip()


def plainly_decimal(digits: str) -> str:
    """Return a number with three decimals so that nobody can take them for thousands.

    Examples
    --------
    >>> plainly_decimal("12.500"), plainly_decimal("1,000"), plainly_decimal("1,125")
    ('12.5', '1', '1.1250')
    """
    number = digits.replace(",", ".")
    return number.rstrip("0").rstrip(".") if number.endswith("0") else f"{number}0"


def _with_point(digits: str, marks: set[str]) -> str:
    """Return a number with a decimal point, and nothing between its thousands."""
    *groups, last = re.split("[.,]", digits)
    mark = digits[-len(last) - 1]
    whole, decimal = "".join([*groups, last]), f"{''.join(groups)}.{last}"
    if not _GROUPED.fullmatch(digits):
        before = digits[: -len(last) - 1]
        if len(groups) > 1 and (mark in before or not _GROUPED.fullmatch(before)):
            raise ModelError("'{digits}' is not one number.", digits=digits)
        return decimal
    if len(groups) > 1 or (mark == "," and marks == {"."}):
        return whole
    if mark == "." and marks == {","} and last == "000":  # 300.000 beside 0,25
        return whole
    is_usual = marks == {mark} or (mark == "." and not marks)
    if is_usual and (last != "000" or marks == {"."}):
        return decimal
    fraction = Decimal(plainly_decimal(digits))
    raise ModelError(TWO_READINGS, digits=digits, whole=whole, fraction=fraction)


def _with_powers(text: str) -> str:
    """Raise the -3 of 2.5 × 10-3 again. In 2.5 × 103 nothing shows that the 3 was raised."""
    if lost := re.search(r"\d\s*\*\s*10([1-9]\d?)(?![\d.])", text):
        raise ModelError(
            "is it 10^{power} or 10{power}? Write 10^{power} or 10{power}.0.", power=lost[1]
        )
    return re.sub(r"\s*\*\s*10\s*-\s*(\d+)(?![\d.])", r"*10^(-\1)", text)


def _cut_after_formula(text: str, is_given: Callable[[str], bool]) -> tuple[str, str]:
    """Return the formula, up to the first word that is no given name, and the rest."""
    end = depth = 0
    last = "("
    for token in _TOKEN.finditer(text):
        word = token[0]
        is_name = re.match(NAME, word)
        if is_name and not (is_given(word) or word in FUNCTIONS or word == "pi"):
            is_unit = re.fullmatch(rf"(?i){_TIME}|{_PEOPLE}", word)
            if last in "*+^" or (not is_unit and (last == "/" or looks_like_a_symbol(word))):
                raise ModelError("'{word}' has no value here.", word=word)
            break
        is_second_number = re.match(NUMBER, word) and re.match(rf"{NUMBER}|[)%]", last)
        if is_second_number or not (is_name or re.fullmatch(rf"{NUMBER}|[-+*/^()%]", word)):
            break
        depth += (word == "(") - (word == ")")
        last = word
        if depth == 0 and word not in "-+*/^":
            end = token.end()
    if end == 0:
        raise ModelError("this is no number. Write one in its place.")
    return text[:end], text[end:].strip()


def _check_one_reading(formula: str, may_subtract: bool) -> None:
    if power := re.fullmatch(r"10-(\d+)", formula):
        raise ModelError(
            "is it a power? Write 10^-{power}, or 10 - {power} with spaces.", power=power[1]
        )
    if power := re.fullmatch(r"([1-9])\.10-(\d)", formula):
        raise ModelError(
            "is it a power? Write {factor}*10^-{power}, or else one number.",
            factor=power[1],
            power=power[2],
        )
    if ends := re.fullmatch(rf"({_QUANTITY})\s*-\s*({_QUANTITY})", formula):
        is_one = re.fullmatch(_QUANTITY, formula)  # 1e-3
        are_plain = all(re.fullmatch(NUMBER, end) for end in ends.groups())
        is_falling = are_plain and float(ends[1]) >= float(ends[2])
        if not is_one and not (may_subtract and (is_falling or ends[1] == "1")):
            raise ModelError("this is a range. Choose one value in it.")
    if below := re.fullmatch(rf"1\s*/\s*({NUMBER})\s*\*\s*({NUMBER})", formula):
        raise ModelError("write 1/({a}*{b}) or (1/{a})*{b}.", a=below[1], b=below[2])
    if unit := re.search(r"(?:\d\s+|(?<!^1)(?<=\d)\s*/\s*)([dhy])(?:\^\(?-1\)?|-1)?$", formula):
        raise ModelError(
            "is '{unit}' a unit? Delete it, or write '*' before it and a power.", unit=unit[1]
        )


def _unit_and_origin(rest: str) -> tuple[str, str]:
    """Return the words after a value. Another number among them may be the value that is meant."""
    rest = re.sub(rf"(?:^|\s)(?!10\s*-\s*\d\b){_RANGE}", " ", rest).strip(" ,;*")
    words = rest.split()
    length = next((n for n in range(5, 0, -1) if _is_only_a_unit(" ".join(words[:n]))), 0)
    unit, origin = " ".join(words[:length]), " ".join(words[length:])
    tidy_unit(re.split(r"[(\[]", origin)[0])
    without_years = re.sub(r"(?<=[^\W\d]|[.,])\s+(?:19|20)\d\d[a-z]?\b", "", origin)
    if start_of_value(without_years) is not None or re.match(r"[-+*/^<>≤≥)]|\($", origin):
        raise ModelError("there is more here than one value. Keep the one that you mean.")
    return tidy_unit(unit[1:-1] if re.fullmatch(r"\([^()]*\)|\[.*\]", unit) else unit), origin


def _is_only_a_unit(words: str) -> bool:
    factor = rf"(?:per\s+|1?\s*/\s*)[a-z]+|[a-z]+{_INVERSE}|{_TIME}|(?:{_PEOPLE}|dimensionless)\b"
    return bool(re.fullmatch(rf"(?i)[(\[]?(?:(?:{factor})[\s*]*){{1,4}}[)\]]?", words))
