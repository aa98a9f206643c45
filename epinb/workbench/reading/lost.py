"""What a copy from a PDF loses: the bars of fractions, and the height of exponents.

A fraction arrives as its numerator and its denominator, with a line end, a space or nothing between
them. As a product it would give a wrong model in silence. So we look for factors in an order that
no paper prints, such as the N after βSI, and ask unless the fraction is one of the usual two.
"""

import re
from itertools import pairwise
from typing import NamedTuple

from epinb.errors import ModelError
from epinb.formula import FUNCTIONS, MORE_FUNCTIONS, NAME, NUMBER
from epinb.language import later, tr
from epinb.workbench.reading.brackets import depths, enclosing, outside_brackets
from epinb.workbench.reading.doubts import Doubts, Keyword
from epinb.workbench.reading.products import POPULATION, Products, takes_time

MAX_READINGS = 8
LOST_BAR = later("Read '{text}' as {fraction}, a fraction whose bar was lost.")

_LINE_END = re.compile(r"(?<=[\w)\]'])[ \t]*\n[ \t]*(?=[\w(\[])")  # between two factors
_TOKEN = re.compile(rf"({NUMBER})|({NAME})(\s*\(\s*t\s*\))?|\S")
_TALL_BRACKET = re.compile(r"\([^()\n]*\n")  # around a fraction; a copy has a space before it
_SUNKEN_POWER = re.compile(r"(?<![_A-Za-z]{2})(?<!_)e-(?=[\w(])")  # e−μt


class _Piece(NamedTuple):
    """A symbol, a number or a sign, and where it stands."""

    text: str
    start: int
    end: int


class Fractions:
    """The search for lost bars. `is_stacked` says that the derivatives have lost theirs."""

    def __init__(
        self, products: Products, doubts: Doubts, *, is_stacked: bool, has_slashes: bool
    ) -> None:
        self.products = products
        self.doubts = doubts
        self.is_stacked = is_stacked
        self.is_copied = is_stacked or (products.runs_together and not has_slashes)

    def restore(self, text: str) -> str:
        """Return a right side on one line, with a "/" for each bar."""
        if self.is_copied:
            self._check_powers(text)
        gaps = [match.span() for match in _LINE_END.finditer(text)]
        gaps = sorted({*gaps, *(self._suspect_gaps(text) if self.is_copied else ())})
        while gaps:
            chain = [gaps.pop()]  # gaps that have no sign between them, or one whole line
            while gaps and self._is_one_part(text, gaps[-1], chain[0]):
                chain.insert(0, gaps.pop())
            start, end = _extent(text, chain, lowest=gaps[-1][1] if gaps else 0)
            text = text[:start] + self._read(text, chain, start, end) + text[end:]
        return text.replace("\n", " ")

    def _check_powers(self, text: str) -> None:
        has_spaces = " - " in text or " + " in text
        if has_spaces and self.products.vocabulary.is_new("e") and _SUNKEN_POWER.search(text):
            raise ModelError(
                "is what follows 'e' a power that the copy has put on the line? Write exp(...). "
                "If e is a parameter, add {parameters}.",
                parameters=Keyword("parameters", ["e"]),
            )

    def _pieces(self, text: str) -> list[_Piece]:
        found = []
        for token in _TOKEN.finditer(text):
            if not token[2]:
                found.append(_Piece(token[0], *token.span()))
                continue
            start = token.start()
            for name, length in self.products.measured(token[2]):
                if name[:-1] in self.products.compartments and self._starts_a_sum(name, token):
                    found.append(_Piece(name[:-1], start, start + length - 1))
                    name, start, length = "1", start + length - 1, 1
                found.append(_Piece(name, start, start + length))
                start += length
            found[-1] = found[-1]._replace(end=token.end())
        return found

    def _starts_a_sum(self, name: str, token: re.Match[str]) -> bool:
        """Return whether the 1 of βSI1 + αI is no subscript."""
        follows = token.string[token.end() :].lstrip()
        return name[-1] == "1" and name not in self.products.compartments and follows[:1] == "+"

    def _suspect_gaps(self, text: str) -> list[tuple[int, int]]:
        pieces = self._pieces(text)
        return [
            (left.end, right.start)
            for k, (left, right) in enumerate(pairwise(pieces))
            if "\n" not in text[left.end : right.start] and self._is_suspect(text, pieces, k)
        ]

    def _is_suspect(self, text: str, pieces: list[_Piece], k: int) -> bool:
        """Return whether a bar may have stood after piece `k`."""
        before, left, right, *later = ["", *(piece.text for piece in pieces), "", "", ""][k : k + 6]
        people = self.products.compartments
        is_spaced = pieces[k].end < pieces[k + 1].start
        is_size = bool(POPULATION.fullmatch(right)) or right[0].isdigit()
        if left in (")", "]"):
            opening = enclosing(text, pieces[k].start)[:1]
            inside = [x.text for x in pieces[:k] if opening and x.start > opening[0]]
            return is_size and not people.isdisjoint(inside)
        if before in ("/", "^") or not left[0].isalnum() or _is_function(left):
            return False
        if left in people and is_size:
            return True
        if not self.is_stacked or _is_function(right) or (right == "e" and later[0] == "^"):
            return False
        is_parameter = right[0].isalpha() and right not in self.products.vocabulary.defined
        if left in people:
            sums_people = right in people and later[0] == "+" and later[1] in people
            is_whole_term = not later[2][:1].isalnum() and before[:1].isalnum()
            is_bracket = right == "(" and is_spaced and self.products.runs_together
            is_bracket &= not _TALL_BRACKET.match(text, pieces[k + 1].start)
            return is_parameter or (sums_people and is_whole_term) or is_bracket
        if POPULATION.fullmatch(right) and later[0] in people:  # as in βNSI
            return True
        if left == "1":
            return right[0].isalnum() or right == "("
        has_subscript = re.search("[_0-9]", left) or (left in self.products.labels and before)
        is_time = right == "t" and takes_time(text, pieces[k].start)
        is_apart = is_spaced and self.products.runs_together and not has_subscript and not is_time
        return is_apart and (is_parameter or is_size)

    def _is_one_part(self, text: str, first: tuple[int, int], second: tuple[int, int]) -> bool:
        between = text[first[1] : second[0]]
        is_whole_line = "\n" in text[slice(*first)] and "\n" in text[slice(*second)]
        is_balanced = min(depths(f"{between} ")) == depths(f"{between} ")[-1] == 0
        signs = "[-\n]" if is_whole_line else "[-+\n]"
        return is_balanced and not outside_brackets(signs, between)

    def _read(self, text: str, chain: list[tuple[int, int]], start: int, end: int) -> str:
        cuts = [start, *(position for gap in chain for position in gap), end]
        parts = [" ".join(text[a:b].split()) for a, b in zip(cuts[::2], cuts[1::2], strict=True)]
        shown = " ".join(parts)
        readings = [x for k in range(1, len(parts)) for x in self._readings(parts, k)]
        readings.sort(key=lambda reading: not re.search(r"/\(?(N|\w+ ?\+)", reading))
        usual = self._over_the_population(parts, text[end:])
        usual = usual or self._saturating(parts, text[:start], text[end:])
        if usual and all("\n" in text[first:last] for first, last in chain):
            self.doubts.note(tr(LOST_BAR, text=shown, fraction=usual))
            return usual
        if re.match(r"[2-9](?![\w.])", parts[1]):
            readings.insert(0, f"{parts[0]}^{' '.join(parts[1:])}")
        question = tr("is '{text}' a fraction whose bar was lost in copying?", text=shown)
        if len(parts) == 2 and parts[1].isdigit() and text[chain[0][0] :].strip() == parts[1]:
            question = tr(
                "is the {number} of '{text}' below a lost bar, or the number of a page?",
                number=parts[1],
                text=shown,
            )
            readings.insert(0 if int(parts[1]) > 9 else len(readings), parts[0])
        product = "*".join(parts)
        return self.doubts.choose(shown, question, *readings[: MAX_READINGS - 1], product)

    def _over_the_population(self, parts: list[str], following: str) -> str:
        """Return β S I/N if the parts hold nothing else in doubt, and otherwise ""."""
        people = self.products.compartments
        last, *terms = _terms(parts[-1])
        parts = [*parts[:-1], last.strip()]
        heads = [self._pieces(part)[0] for part in parts]
        bars = [k for k, head in enumerate(heads) if k and head.text not in (*people, "(")]
        if len(bars) != 1 or outside_brackets("[-+/]", "".join(parts)):
            return ""
        (bar,), size = bars, heads[bars[0]].end
        below = POPULATION.match(parts[bar])
        if not below or not POPULATION.fullmatch(heads[bar].text):
            return ""
        pieces = self._pieces(parts[bar])
        if len(pieces) > 1 and pieces[1].text in self.products.labels:
            size = pieces[1].end
        above, beside = "*".join(parts[:bar]), [parts[bar][size:].strip(), *parts[bar + 1 :]]
        next_term = self._pieces([*terms, *_terms(following)[1:], ""][0])
        names = [x.text for x in next_term[1:2]]
        names += [x.text for x in next_term[2:] if x.text not in self.products.labels]
        may_go_on = len(names) == 1  # as in N - Q or N + m
        if may_go_on or people.isdisjoint(x.text for x in self._pieces("*".join([above, *beside]))):
            return ""
        fraction = "*".join(filter(None, [f"{above}/{parts[bar][:size]}", *beside]))
        return " ".join([fraction, *terms])

    def _saturating(self, parts: list[str], before: str, after: str) -> str:
        """Return β S I/(1 + α I) if its two parts fill their lines, and otherwise ""."""
        above, below = parts[0], parts[-1]
        starts_line = not before.rpartition("\n")[2].strip()
        ends_line = re.match(r"[ \t]*\n\s*[-+]", after)
        if len(parts) > 2 or not starts_line or not ends_line or outside_brackets("[-+/]", above):
            return ""
        has_people = any(x.text in self.products.compartments for x in self._pieces(above))
        is_saturation = re.fullmatch(r"(1|[kKκ]\w?) ?\+[^-+/]+", below)
        return f"{above}/({below})" if has_people and is_saturation else ""

    def _readings(self, parts: list[str], bar: int) -> list[str]:
        """Return the fractions that a bar before `parts[bar]` can make."""
        *outer, above = parts[:bar]
        below, *after = parts[bar:]
        tops = [above, f"({above})"] if outside_brackets("[-+]", above) else [above]
        is_a_share = all(self._count_people(term) == 1 for term in _terms(above) if term)
        if is_a_share and POPULATION.fullmatch(below):  # (I + ηA)/N is the likelier.
            tops.reverse()
        ends = [sign.start() for sign in outside_brackets("[-+]", below)] + [len(below)]
        if not after:
            starts = [x.start for x in self._pieces(below) if self._starts_factor(below, x)]
            ends += [*starts[:1], *starts[-1:]]
        else:
            ends = ends[-1:]
        if re.match(r"(1|[kK]\w*)\s*\+|N\w*\s*\+\s*[a-z]$", below):
            ends = [*ends[1:], ends[0]]
        found = []
        for top in tops:
            for end in ends:
                bottom, rest = below[:end].strip(), below[end:].strip()
                bottom = bottom if len(self._pieces(bottom)) == 1 else f"({bottom})"
                joint = " " if rest[:1] in ("+", "-") else "*" * bool(rest)
                found.append("*".join([*outer, f"{top}/{bottom}{joint}{rest}", *after]))
        return found

    def _count_people(self, text: str) -> int:
        return sum(piece.text in self.products.compartments for piece in self._pieces(text))

    def _starts_factor(self, text: str, piece: _Piece) -> bool:
        """Return whether a piece is a compartment that may stand beside the fraction."""
        follows_factor = re.search(r"[\w)]\s*$", text[: piece.start])
        is_outside = depths(text)[piece.start] == 0
        return piece.text in self.products.compartments and bool(follows_factor) and is_outside


def _extent(text: str, chain: list[tuple[int, int]], lowest: int) -> tuple[int, int]:
    """Return how far a fraction may reach: up to a minus, a line end or a bracket."""
    start, end = chain[0][0], chain[-1][1]
    level = depths(text)
    inside = level[end]
    while start > lowest and not _stops(text[start - 1], level[start - 1], inside):
        start -= 1
    while end < len(text) and not _stops(text[end], level[end], inside):
        end += 1
    if start == lowest > 0:  # What comes before the last plus belongs to an earlier fraction.
        start += max(
            (x.end() for x in outside_brackets(r"\+", text[start : chain[0][0]])), default=0
        )
    start += len(text[start:]) - len(text[start:].lstrip("+ \t"))
    return start, len(text[:end].rstrip("+ \t"))


def _stops(character: str, level: int, inside: int) -> bool:
    return level < inside or (level == inside and character in "-\n,")


def _terms(text: str) -> list[str]:
    """Cut a sum into its terms, each with its sign."""
    starts = [0, *(sign.start() for sign in outside_brackets("[-+]", text)), len(text)]
    return [text[start:end] for start, end in pairwise(starts)]


def _is_function(name: str) -> bool:
    return name in FUNCTIONS or name.lower() in MORE_FUNCTIONS
