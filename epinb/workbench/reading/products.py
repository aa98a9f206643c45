"""Parting the factors that a paper runs together, as in βSI.

The left sides name the compartments, so most such products have one reading. The doubt is about
subscripts, which a copy from a PDF puts on the line: μh may be μ h or μ_h. We take a letter for a
subscript if the compartments have it too, as in Sh, and for a factor if it stands alone elsewhere.
"""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from string import digits

from epinb.formula import FUNCTIONS, MORE_FUNCTIONS, NAME
from epinb.language import tr
from epinb.names import GREEK, spell_out
from epinb.workbench.reading.brackets import depths, enclosing, end_of_bracket
from epinb.workbench.reading.doubts import Doubts
from epinb.workbench.reading.names import GREEK_NAMES, MAX_NAME_LENGTH, WORD, Vocabulary

_LETTER_OF = {name: letter for letter, name in GREEK.items()}
_GREEK_NAME = re.compile("|".join(sorted(_LETTER_OF, key=len, reverse=True)))
_CALLS = "|".join([*FUNCTIONS, *MORE_FUNCTIONS])
_ENDS_IN_A_FUNCTION = re.compile(r"(.+?)(sqrt|exp|sin|cos|tanh)")  # the αcos of αcos(t)
_TAKES_TIME = re.compile(rf"(?:(?:{_CALLS})\s*|\^\s*)$")
_LABELLED = re.compile(r"[A-Z]_?([A-Za-z]{1,2})")  # Sh or S_h
_LOOKS_LIKE_A_WORD = re.compile("(?=.*[aeiou])[A-Za-z][a-z]{3,}")
_MIRROR = str.maketrans("()[]", ")(][")
POPULATION = re.compile(r"N(_?\w{1,2})?")  # N, N_h or Nh


class Products:
    """What a text shows of its symbols, by which each name in it is parted.

    Parameters
    ----------
    vocabulary
        The names of the text. Each factor that we find is declared in it.
    compartments
        Their names.
    rights
        The right sides.
    is_exact
        Whether every subscript is marked, as in LaTeX, so that all other letters are factors.
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        compartments: Iterable[str],
        rights: Iterable[str],
        doubts: Doubts,
        *,
        is_exact: bool,
    ) -> None:
        self.vocabulary = vocabulary
        self.compartments = set(compartments)
        self.doubts = doubts
        self.is_exact = is_exact
        known = sorted(vocabulary.defined | vocabulary.declared)
        self._known = {_in_letters(name).replace("_", ""): name for name in known}
        self._known |= {_in_letters(name): name for name in known}
        self._longest_first = sorted(self._known, key=len, reverse=True)

        typed = {name for right in rights for name in re.findall(WORD, right) if name}
        typed = {name for name in typed if len(name) <= MAX_NAME_LENGTH}
        self._single = set() if is_exact else set(filter(vocabulary.is_single, typed))
        runs = [self._pieces(name) for name in typed - self._single]
        self.runs_together = not is_exact and any(
            len(run) > 1 and run[-1] in self.compartments for run in runs
        )
        self._has_subscripts = any("_" in name for name in typed | self.compartments)
        labelled = map(_LABELLED.fullmatch, self.compartments)
        self.labels = {letter for match in labelled if match for letter in match[1]}
        unmarked = (name for name in self.compartments if re.fullmatch("[A-Z][a-z]", name))
        self._unmarked = {name[1] for name in unmarked if is_exact}  # LaTeX with Sh, and not S_h
        self._alone = {spell_out(name) for name in self._single}
        self._alone |= {run[0] for run in runs if len(run) > 1 and not self._is_letter(run[1])}
        if self.runs_together and not self._has_subscripts:
            self.labels |= self._repeated_after_greek(runs)
        self._doubled = {
            (run[k - 1], run[k])
            for run in runs
            for k in range(1, len(run))
            if run[k] in run[k + 1 :]
        }

    def _repeated_after_greek(self, runs: list[list[str]]) -> set[str]:
        """Return the h of Λh and μh: it follows several Greek letters, and is never alone."""
        pairs = {
            (a, b[0])
            for run in runs
            for a, b in pairwise(run)
            if a in GREEK_NAMES and self._is_letter(b.rstrip(digits))
        }
        letters = Counter(letter for _, letter in pairs if letter.islower())
        return {letter for letter, count in letters.items() if count > 1} - self._alone - {"t"}

    def measured(self, typed: str) -> list[tuple[str, int]]:
        """Return the pieces of a name, each with the number of characters that it takes."""
        is_whole = typed in self._single or not self.vocabulary.is_new(typed)
        if is_whole or len(typed) > MAX_NAME_LENGTH or _in_letters(typed) != typed:
            return [(spell_out(typed), len(typed))]
        if call := _ENDS_IN_A_FUNCTION.fullmatch(typed):
            return [*self.measured(call[1]), (call[2], len(call[2]))]
        return self._cut(typed)

    def part(self, text: str) -> str:
        """Return a right side with a space between its factors."""
        if self._unmarked:
            letters = "".join(self._unmarked)
            pair = rf"\b({_GREEK_NAME.pattern}) +([{letters}])(?![a-z_0-9])"
            text = re.sub(pair, self._greek_and_label, text)
        return re.sub(WORD, lambda match: self._part(match, text), text)

    def _greek_and_label(self, match: re.Match[str]) -> str:
        r"""Ask about \mu h in LaTeX whose compartments are like Sh."""
        shown = _in_letters(match[1]) + match[2]
        readings = f"{match[1]}_{match[2]}", f"{match[1]} {match[2]}"
        return self.doubts.choose(shown, _one_or_several(shown), *readings) + " "

    def _part(self, match: re.Match[str], text: str) -> str:
        typed, after = match[1], text[match.end() :].lstrip()
        if not typed or len(typed) > MAX_NAME_LENGTH or typed in FUNCTIONS:
            return match[0]
        is_settled = not self.vocabulary.is_new(typed) and self.vocabulary.is_single(typed)
        if is_settled or (typed.lower() in MORE_FUNCTIONS and after[:1] == "("):
            return typed
        is_pasted = self.is_exact or self.runs_together or not typed.isascii()
        if is_pasted and (call := _ENDS_IN_A_FUNCTION.fullmatch(typed)):
            return f"{self._factors(call[1], match, text)} {call[2]}"
        if is_pasted and re.fullmatch(".+(?<!_)e", typed) and re.match(r"\^\s*[({]?\s*-", after):
            return f"{self._factors(typed[:-1], match, text)} e"
        return self._factors(typed, match, text)

    def _factors(self, typed: str, match: re.Match[str], text: str) -> str:
        if not self.is_exact and self.vocabulary.is_single(typed):
            return self._known.get(typed, typed) if self.runs_together else typed
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*(?<!_)", spell_out(typed)):
            return typed  # This is refused when it is looked up.
        factors = self._exact(typed) if self.is_exact else self._copied(typed, match, text)
        read = " ".join(factors)
        self.vocabulary.declare(re.findall(NAME, read))
        if not self.is_exact and read != spell_out(typed):
            self.doubts.products[typed] = read
        return read

    def _copied(self, typed: str, match: re.Match[str], text: str) -> list[str]:
        """Part a name whose subscripts may have lost their marks."""
        pieces = self._pieces(typed)
        for before, piece in pairwise(pieces):
            follows_people = before in self.compartments and self._is_letter(piece)  # Vmax
            is_stranger = self._is_letter(piece) and piece not in self._alone | self.labels
            is_known = piece in self._alone and self.runs_together
            is_odd = (
                follows_people
                and not is_known
                and not (piece == "t" and takes_time(text, match.start()))
            )
            if is_odd or (
                is_stranger and before[-1].isdigit() and piece.islower() and piece != "t"
            ):
                spaced = " ".join(pieces)
                return [self.doubts.choose(typed, _one_or_several(typed), spell_out(typed), spaced)]
        return self._with_subscripts(pieces, match, text)

    def _exact(self, typed: str) -> list[str]:
        """Part a name whose subscript, if it has one, is known to run to its end."""
        stem, underscore, subscript = typed.partition("_")
        if _in_letters(typed) in self._known or stem in self.vocabulary.words:
            return [self._known.get(_in_letters(typed), typed)]
        *start, last = self._pieces(stem)
        last += underscore + spell_out(subscript)
        factors = [*start, self._known.get(_in_letters(last).replace("_", ""), last)]
        for k in reversed(range(1, len(factors))):
            is_capital = self._is_letter(factors[k - 1]) and factors[k - 1].isupper()
            if is_capital and factors[k] in self._unmarked:  # Nh beside Sh
                factors[k - 1 : k + 1] = [factors[k - 1] + factors[k]]
        strangers = [x for x in factors if self._is_letter(x)]
        if _LOOKS_LIKE_A_WORD.match(stem) and len(strangers) > 3:
            word = re.sub("[A-Z]+$", "", stem)
            spaced = " ".join(factors)
            whole = " ".join([word, *factors[len(word) :]]) if word != stem else typed
            return [self.doubts.choose(typed, _one_or_several(typed), whole, spaced)]
        return factors

    def _pieces(self, typed: str) -> list[str]:
        """Cut a name into known names and letters, each with its digits or its marked subscript."""
        return [piece for piece, _ in self._cut(_in_letters(typed))]

    def _cut(self, rest: str) -> list[tuple[str, int]]:
        pieces = []
        while rest:
            known = self._known_at(rest)
            end = len(known) or 1 + len(self._subscript(rest[1:]))
            pieces.append((self._known[known] if known else spell_out(rest[:end]), end))
            rest = rest[end:]
        return pieces

    def _known_at(self, text: str) -> str:
        fitting = (name for name in self._longest_first if text.startswith(name))
        return next((name for name in fitting if not re.match("[_0-9]", text[len(name) :])), "")

    def _subscript(self, text: str) -> str:
        """A subscript runs on until a known name, a Greek letter or a letter with its own "_"."""
        if number := re.match(r"_?[0-9]+(?:_[a-z])?", text):
            return number[0]
        if not text.startswith("_"):
            return ""
        end = 2
        while re.match("[A-Za-z0-9](?!_)", text[end:]) and not self._known_at(text[end:]):
            if text[end].isupper() and not text[1].isupper():
                break
            end += 1
        return text[:end]

    def _is_letter(self, piece: str) -> bool:
        """Return whether a piece is a Latin letter that no left side names."""
        return len(piece) == 1 and piece not in self.vocabulary.defined

    def _with_subscripts(self, pieces: list[str], match: re.Match[str], text: str) -> list[str]:
        """Join each letter to the one before it if it is a subscript, and ask if it may be."""
        groups: list[list[str]] = []  # a symbol, and the letters that may be its subscript
        verdicts: list[set[str]] = []
        for position, piece in enumerate(pieces):
            base = groups[-1][0] if groups else ""
            verdict = self._verdict(base, piece, pieces[position + 1 :], match, text)
            if groups and groups[-1][-1] != base and not self._is_letter(piece[0]):
                verdict = "factor"
            if verdict == "factor":
                groups.append([piece])
                verdicts.append(set())
            else:
                groups[-1].append(piece)
                verdicts[-1].add(verdict)
        return [self._symbol(*each) for each in zip(groups, verdicts, strict=True)]

    def _verdict(
        self, base: str, piece: str, later: list[str], match: re.Match[str], text: str
    ) -> str:
        """Return what a piece is to the symbol before it: "factor", "subscript" or "doubt"."""
        if re.fullmatch(r"\w+_[A-Z]", base) and base[-1] in self.compartments - {piece, *later}:
            return "doubt" if piece in self.compartments else "factor"  # gamma_IR
        if base[-1:].isdigit() and base not in self.vocabulary.defined and piece in self.labels:
            return "doubt" if piece in self._alone else "subscript"  # μ_1h
        is_bare = len(base) == 1 or base in GREEK_NAMES
        is_defined = base in self.vocabulary.defined
        if is_bare and base not in self.compartments and re.fullmatch("[a-z][0-9]+", piece):
            return "subscript" if piece[0] in self.labels else "factor"  # βm1
        if not is_bare or base in self.compartments or len(piece) > 1:
            return "factor"
        if piece in self.vocabulary.defined:
            if is_defined:
                return "factor"
            if piece in later:  # Nobody writes a square as II, so γII is γ_I I.
                return "subscript"
            starred = "*" in text[max(0, match.start() - 2) : match.end() + 2]
            is_suspect = (base, piece) in self._doubled
            is_suspect |= piece in self.labels and not self._has_subscripts
            is_suspect |= starred and match[0].isascii() and not later
            return "doubt" if is_suspect or self._multiplies(piece, match, text) else "factor"
        if piece == "t":
            return "factor" if base == "pi" or takes_time(text, match.start()) else "doubt"
        if piece in self.labels:
            return "doubt" if piece in self._alone else "subscript"
        if piece == "N":
            return "factor"
        if not (self.runs_together or not match[0].isascii()):
            return "doubt"
        if self._has_subscripts and self.runs_together and not _LOOKS_LIKE_A_WORD.match(match[0]):
            return "factor"
        names_a_class = piece.upper() in {name[0] for name in self.compartments}
        return "factor" if piece in self._alone and not names_a_class else "doubt"

    def _multiplies(self, compartment: str, match: re.Match[str], text: str) -> bool:
        """Return whether a compartment multiplies the name too, as I does in (γI + μ) I."""
        spans = [match.span()]
        spans += [(start, end_of_bracket(text, start)) for start in enclosing(text, match.start())]
        for start, end in spans:
            before, after = text[:start].rstrip(), text[end:]
            if before.endswith("/") or _TAKES_TIME.search(before[-20:]):
                return False
            to_the_left = _rest_of_term(before[::-1].translate(_MIRROR))[::-1]
            beside = re.findall(WORD, f"{to_the_left} {_rest_of_term(after)}")
            names = (name for name in beside if name and name not in self._single - {compartment})
            if any(compartment in self._pieces(name) for name in names):
                return True
        return False

    def _symbol(self, group: list[str], verdicts: set[str]) -> str:
        base, *letters = group
        joined = "".join(group)
        if not letters:
            return self._power_or_name(base)
        if joined in self._single:
            return joined
        subscripted = joined if re.search("[_0-9]", base) else f"{base}_{''.join(letters)}"
        if "doubt" not in verdicts:  # A Latin letter keeps its spelling, since Nh alone is a name.
            is_latin = len(base) == 1 and subscripted not in self._alone
            return joined if is_latin and letters[0] in self.labels else subscripted
        shown = "".join(map(_in_letters, group))
        if len(group) > 2 and len(base) == 1:
            return self.doubts.choose(joined, _one_or_several(joined), joined, " ".join(group))
        readings = [subscripted, " ".join(group)]
        if len(letters) > 1 and "_" not in base:  # βhb may be β_h b.
            one_subscript = " ".join([f"{base}_{letters[0]}", *letters[1:]])
            is_likely = letters[0] in self.labels and letters[1] not in self.labels
            readings.insert(0 if is_likely else 2, one_subscript)
        return self.doubts.choose(shown, _one_or_several(shown), *readings)

    def _power_or_name(self, name: str) -> str:
        stem, digit = name[:-1], name[-1]
        if digit not in "23456789" or stem not in self.vocabulary.defined:
            return name
        if name in self.vocabulary.defined:
            return name
        question = tr("is the {digit} of '{name}' a power or a subscript?", digit=digit, name=name)
        return self.doubts.choose(name, question, f"{stem}^{digit}", f"{stem}_{digit}")


def takes_time(text: str, position: int) -> bool:
    """Return whether a position is inside a function or an exponent, where t is surely time."""
    return any(_TAKES_TIME.search(text[:start][-20:]) for start in enclosing(text, position))


def _rest_of_term(text: str) -> str:
    """Return the factors at the start of a text, up to a division and without their brackets."""
    kept = ""
    for character, depth in zip(text, depths(text), strict=True):
        if depth < 0 or (depth == 0 and character in "+-/,"):
            break
        kept += character if depth == 0 else " "
    return kept


def _in_letters(name: str) -> str:
    """Return a name with a Greek letter for each name of one."""
    return _GREEK_NAME.sub(lambda match: _LETTER_OF[match[0]], name)


def _one_or_several(name: str) -> str:
    return tr("is '{name}' one symbol or several?", name=name)
