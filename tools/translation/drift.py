"""What a translation must keep of its English: formulas, numbers, links, code and form.

Words are not compared, and neither is the order, which a good translation is free to change.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator

from tools import structure
from tools.translation import paragraphs

_CODE = re.compile(r"``.+?``|`[^`]+`")
_FORMULA = re.compile(r"\$\$.+?\$\$|\$[^$]+\$", re.DOTALL)
_TARGET = re.compile(r"(?<=\])\((?:[^()]|\([^()]*\))*\)|(?:https?|doi|arXiv):[^\s<>\]]*\w")
_TAG = re.compile(r"</?[a-zA-Z][^<>]*>")
_PLACEHOLDER = re.compile(r"\{\w+(?:[!:][^{}]*)?\}")
_WORDS_IN_A_FORMULA = re.compile(r"(\\text\w*)\{+[^{}]*\}")
_NUMBER = re.compile(r"(?:(?<![\w)}\]])[−-](?=\d))?\d+(?:[.,]\d+)*(?:%|\.[A-Z]\b)?")
# "Figures 3.2 and 3.3", "(2.1)", "Python 3.11" and "1.0.4" are names, and may keep their points.
_NAME = r"\(?[1-9]\d*(?:\.\d+)+[a-z]?\)?"
_NAMES = re.compile(
    rf"(?:[A-Z]\w+|equations?|sections?|system|version) {_NAME}"
    rf"(?:(?:,| and| to| or|, and) {_NAME})*"
    rf"|\([1-9]\d*\.\d+[a-z]?\)|\d+\.\d+\.\d+"
)
_REPLY = re.compile(r"\*\*(?:Right: |Not |[A-Z]\.)")
_BRACKETS = (("[", "]"), ("<!--", "-->"))
_STARTS_A_BLOCK = re.compile(rf"{paragraphs.OPENING.pattern}|[>%|]|```|~~~|:::|---|\+\+\+")
#: The signs, besides those of its English, that a translation may have. The PDF can print them all.
PRINTABLE = re.compile("[ -~\n\xa0-\xac®-ſΑ-ΡΣ-Ωα-ω‑–—‘’“”•…′⁰⁴-⁹₀-₉←→−∞≈≠≤≥]")
_SWAPPED = str.maketrans(".,", ",.")


def faults(english: str, translation: str, *, is_prose: bool = True) -> list[str]:
    """Return how a translation has drifted from its English, if it has.

    What is not prose is a program's sentence. It has placeholders, and a number in it may be code.

    Examples
    --------
    >>> faults("So $v = 0.05$ saves 1,200 lives.", "Jadi $v = 0{,}05$ menyelamatkan 1.200 jiwa.")
    []
    >>> faults("It is 2.5.", "Nilainya 2.5.")
    ['lacks the number 2,5', 'adds the number 2.5']
    """
    if found := [*_unprintable(english, translation), *_unpaired(english, translation)]:
        return found  # Whatever else seems wrong may follow from these.
    found = list(_faults_of_form(english, translation, is_prose))
    kinds = {"the code": _CODE, "the formula": _FORMULA, "the link": _TARGET, "the tag": _TAG}
    if not is_prose:
        kinds["the placeholder"] = _PLACEHOLDER
    for kind, pattern in kinds.items():
        wanted, given = pattern.findall(english), pattern.findall(translation)
        english, translation = pattern.sub(" ", english), pattern.sub(" ", translation)
        if pattern is _FORMULA:
            found += _faults_of_formulas(wanted, given)
        else:  # A translation may repeat a name where the English has "it".
            found += _differences(kind, set(wanted) - set(given), set(given) - set(wanted))
    return found + _faults_of_numbers(english, translation, is_prose)


def _unprintable(english: str, translation: str) -> Iterator[str]:
    for sign in sorted(set(PRINTABLE.sub("", translation)) - set(english)):
        if sign == "\t":
            yield r"has a tab. In a text editor, double each backslash, as in \\text"
        else:
            yield f"has the sign {sign!r} (U+{ord(sign):04X}), which the PDF's fonts may lack"


def _unpaired(english: str, translation: str) -> Iterator[str]:
    """Yield the marks of Markdown that a translation leaves open, unless its English does too."""
    for marks in _left_open(translation):
        if marks not in _left_open(english):
            yield f"has lost one of a pair {marks}"


def _left_open(markdown: str) -> list[str]:
    words = _FORMULA.sub(" ", _CODE.sub(" ", markdown))
    if "$" in words:  # Then nobody can tell which of the other marks stand within a formula.
        return ["$...$"]
    alike = [f"{mark}...{mark}" for mark in "`*" if words.count(mark) % 2]
    return alike + [f"{a}...{b}" for a, b in _BRACKETS if words.count(a) != words.count(b)]


def _differences(kind: str, lacking: Collection[str], added: Collection[str]) -> list[str]:
    return [f"lacks {kind} {each}" for each in sorted(lacking)] + [
        f"adds {kind} {each}" for each in sorted(added)
    ]


def _faults_of_formulas(english: list[str], translated: list[str]) -> list[str]:
    wanted = {_skeleton(formula): formula for formula in map(_with_decimal_commas, english)}
    given = {_skeleton(formula): formula for formula in translated}
    lacking = [wanted[each] for each in wanted.keys() - given.keys()]
    added = [given[each] for each in given.keys() - wanted.keys()]
    return _differences("the formula", lacking, added)


def _with_decimal_commas(formula: str) -> str:
    return re.sub(
        r"(?<=\d)(\.|\{,\})(?=\d)", lambda sign: "{,}" if sign[0] == "." else ".", formula
    )


def _skeleton(formula: str) -> str:
    """Return a formula without its words and spaces. Between decimals, a comma becomes ';'."""
    without_words = _WORDS_IN_A_FORMULA.sub(r"\1{}", formula)
    return "".join(without_words.split()).replace("{.}", ".").replace(";", ",")


def _faults_of_numbers(english: str, translation: str, is_prose: bool) -> list[str]:
    names = [range(*match.span()) for match in _NAMES.finditer(english)]
    given = Counter(number.replace("−", "-") for number in _NUMBER.findall(translation))
    lacking = []
    for match in _NUMBER.finditer(english):
        number = match[0].replace("−", "-")
        wanted = number if number[-1].isalpha() else number.translate(_SWAPPED)
        may_stay = not is_prose or any(match.start() in name for name in names)
        if may_stay and given[number]:
            wanted = number
        if given[wanted]:
            given[wanted] -= 1
        else:
            lacking.append(wanted)
    return _differences("the number", lacking, list(given.elements()))


def _faults_of_form(english: str, translation: str, is_prose: bool) -> Iterator[str]:
    """Yield what would change how the site, the PDF or the slides read a paragraph."""
    if english.count("**") != translation.count("**"):
        yield "has more or fewer words in bold (**)"
    if not is_prose:
        return
    if english.startswith("|") and _columns(english) != _columns(translation):
        yield "has more or fewer columns (|)"
    if structure.END_OF_PROOF.search(english) and not structure.END_OF_PROOF.search(translation):
        yield r"must end with $\square$"
    for example, form in structure.OPENINGS.items():
        if form.match(english) and not form.match(translation):
            yield f"must start as in {example}"
        elif form.match(translation) and not form.match(english):
            yield f"must not start as in {example}"
    if (start := _STARTS_A_BLOCK.match(translation)) and not _STARTS_A_BLOCK.match(english):
        yield f"must not start with '{start[0]}', as a heading, a list or another block does"
    if translation.count("![") > english.count("!["):
        yield "turns a link into a picture: put a space between ! and ["
    if _REPLY.match(english) and _key(english) != _key(translation):
        yield "must keep the letter or the number that ends its first words in bold"


def _columns(row: str) -> tuple[int, bool]:
    return _FORMULA.sub("", row).count("|"), row.startswith("|") and row.endswith("|")


def _key(paragraph: str) -> str | None:
    """Return the letter or the number of a quick question's choice, or of the reply to one."""
    opening = re.match(r"\*\*(?:[^*]+ )?([A-Z]|[\d.,]+%?)\.\*\* ", paragraph)
    return opening[1].replace(",", ".") if opening else None
