"""What a student may have meant by the text in a cell. It is matched, and never evaluated."""

import math
import re
import unicodedata

from epinb.workbench.counts.spelling import MONTHS

MAX_LENGTH = 200  # characters

# What may follow a number, for each unit of a question, with the factor that converts it.
_PER = r"(per ?|(se)?tiap |1? ?/ ?)"
_TIME = r"(unit (of )?time|time( unit)?|(satuan )?waktu|day|hari|month|bulan|year|tahun)"
_PEOPLE = r"people|persons?|individuals?|cases?|orang|jiwa|individu|kasus"
_UNITS: dict[str, dict[str, float]] = {
    "": {_PEOPLE: 1, _PER + _TIME: 1},  # where the question names none
    "share": {r"percent|per cent|persen": 0.01},
    "people": {_PEOPLE: 1},
    "months": {r"months?|mo|bulan|bln": 1, r"years?|yrs?|tahun|thn|th": 12},
    "rate": {_PER + _TIME: 1},
    "monthly": {
        rf"(doses? ?|dosis ?)?({_PER}(head|person|capita|orang|kapita) ?)?{_PER}(month|bulan)": 1
    },
}
_KIND_OF_POINT = (
    r"(berupa )?(an? |titik )?(stable )?({})( yang stabil| stabil| stable)?( asimtotik)?( lokal)?"
)
_ELIMINATES = r"( (meng|ter|di)eliminasi( penyakit)?)?"
_CHOICES = {
    "yes": rf"yes|y|true|(i?ya|(i?ya )?(bisa|dapat)){_ELIMINATES}|(yes )?(it can|they do)",
    "no": rf"no|n|false|(tidak|tdk|tak)( bisa| dapat)?{_ELIMINATES}|(no )?(it cannot|they do not)",
    "stable node": _KIND_OF_POINT.format("node|simpul"),
    "stable spiral": _KIND_OF_POINT.format("spiral|focus|fokus"),
}

_DIGITS = r"(?:\d{1,3}(?:[ ]\d{3})+(?:[.,]\d+)?|[.,]?\d+(?:[.,]\d+)*)"
_NUMBER = re.compile(
    rf"""(?P<sign>[-+]?)\ ?(?P<digits>{_DIGITS})
    (?: \ ?e(?P<power>[-+]?\d+)
      | \ ?[x*]\ ?10\ ?\^\ ?\(?(?P<ten>[-+]?\d+)\)?
      | \ ?/\ ?(?P<below>{_DIGITS})
    )?\ ?(?P<unit>.*)""",
    re.VERBOSE | re.ASCII,
)
_ARITHMETIC = re.compile(r"[-+*/^x()\d.,% ]*")
_SPELLINGS = {
    r"\\d?frac\{([^{}]*)\}\{([^{}]*)\}": r"\1/\2",
    r"\\times|\\cdot|[×·⋅]": "*",
    r"\\approx|[≈≃:](?!\d\d(:|$))|^~|^(about|approx\w*\.?|sekitar|kira-kira) ": "=",
    r"\*\*": "^",
    r"[−–—‐]": "-",
    r"⁄": "/",
    r"\\text|\\,|[\\${}]": "",
    r"^['’]|\.$|\(?[<>] ?[01]\)?$": "",  # "3.2 > 1" adds what follows from the number.
}
_MONTH = "|".join(MONTHS)
_DATE = re.compile(
    rf"\d+([-/])\d+\1\d+([t ].*)?|\d+:\d\d(:.*| ?[ap]m)?|\d+ days?, .*"
    rf"|\d+[- ]({_MONTH})([- ]\d+)?|({_MONTH})[- ]\d+"
)


def readings(text: str, unit: str = "") -> list[float]:
    """Return every number that the text can stand for, in the question's unit.

    There are two for ``1,250``, and for a share without a percent sign. There is none for text
    that is not plainly one number.
    """
    if len(text) > MAX_LENGTH:
        return []
    match = _NUMBER.fullmatch(_result(_spelled_plainly(text)))
    if not match:
        return []

    values = _with_either_mark(match["digits"])
    if match["below"]:
        values = [a / b for a in values for b in _with_either_mark(match["below"]) if b]
    power = match["power"] or match["ten"] or 0
    factors = _factors(match["unit"].strip("() "), unit)
    if unit == "share" and not match["unit"] and all(value > 1 for value in values):
        factors = [1, 0.01]

    sign = -1 if match["sign"] == "-" else 1
    scaled = (sign * value * factor * float(f"1e{power}") for value in values for factor in factors)
    return [float(f"{value:.12g}") for value in scaled if math.isfinite(value)]


def choice(text: str, choices: tuple[str, ...]) -> str | None:
    """Return the choice that the text opens with, if a reason is all that follows."""
    text = unicodedata.normalize("NFKC", text).casefold()
    parts = re.split(r"[,.;:(!]| - | (?:because|since|as|karena|sebab) ", text)
    meant = [
        [each for each in choices if re.fullmatch(_CHOICES[each], part.strip(" )"))]
        for part in parts[:MAX_LENGTH]
    ]
    is_one = len(set(sum(meant, []))) == 1
    return meant[0][0] if meant[0] and is_one else None


def is_date(text: str) -> bool:
    """Return whether a cell is a date or a time, which a spreadsheet makes of 1.5 or of 3/4."""
    return bool(_DATE.fullmatch(text.casefold()))


def _spelled_plainly(text: str) -> str:
    text = re.sub("[⁺⁻⁰¹²³⁴-⁹]+", r"^\g<0>", text)
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", "+", text)  # 1½ is not 11/2.
    text = unicodedata.normalize("NFKC", text).casefold()
    for pattern, replacement in _SPELLINGS.items():
        text = re.sub(pattern, replacement, text.strip())
    return text


def _result(text: str) -> str:
    """Return the end of "R0 = 5/2 = 2.5", and nothing for "R0 = 2.5, I = 3" or "2 or R0 = 3"."""
    *before, last = (part.strip() for part in text.split("="))
    if not before:
        return last
    name, *steps = before
    is_name = not re.search(r"\d[.,]\d|[<>!≠]|\b(or|atau|not|bukan)\b", name)
    if not (is_name or _ARITHMETIC.fullmatch(name)) or not all(map(_ARITHMETIC.fullmatch, steps)):
        return ""
    return last


def _with_either_mark(digits: str) -> list[float]:
    values = []
    for decimal, thousands in (".,", ",."):
        groups = rf"[1-9]\d{{0,2}}(?:[ {thousands}]\d{{3}})+"
        if re.fullmatch(rf"({groups}|\d*)([{decimal}]\d+)?", digits):
            values.append(float(re.sub(f"[ {thousands}]", "", digits).replace(decimal, ".")))
    return list(dict.fromkeys(values))


def _factors(written: str, unit: str) -> list[float]:
    if written in ("", "%"):
        return [0.01 if written else 1]
    return [factor for names, factor in _UNITS[unit].items() if re.fullmatch(names, written)]
