"""A paper's notation, rewritten as the formula parser wants it.

The parser takes ``f(I)`` for a product and ``e^x`` for a power of a parameter. Either would give a
wrong model without a word of warning. So here we look for such forms in the text, and rewrite
those that have one reading. About the others we ask.
"""

import re
from collections.abc import Mapping

from epinb.errors import ModelError
from epinb.formula import FUNCTIONS, MORE_FUNCTIONS, NAME, NUMBER
from epinb.language import ENGLISH, current, decimal, later, tr
from epinb.names import spell_out
from epinb.workbench.reading.brackets import enclosing, end_of_bracket, split_outside
from epinb.workbench.reading.doubts import Doubts
from epinb.workbench.reading.lines import Line
from epinb.workbench.reading.names import OF_TIME, WORD, Vocabulary, names_in
from epinb.workbench.reading.products import POPULATION, takes_time
from epinb.workbench.reading.value_text import plainly_decimal

POINT = later("Read {text} as {number}, since a point is a decimal mark. Or write {number}000.")

_WORD_OF_TIME = re.compile(WORD + OF_TIME)  # S(t)
# A name, and what its bracket holds up to the next bracket: "f" and "I)" in f(I).
_WORD_AND_BRACKET = re.compile(rf"{WORD}(?=\s*\(([^()]*\)?))?")
_ONE_NAME_AND_CLOSE = re.compile(rf"\s*{NAME}\s*\)")  # the "I)" of f(I)
_POWER_OF_TIME = re.compile(rf"({NAME})\s*(\^\s*(?:[0-9]+|\(\s*\w+\s*\)))\s*\(\s*t\s*\)")  # I^2(t)
_TIME_AFTER_A_POWER = re.compile(r"[0-9)\]]\s*\(\s*t\s*[-+)]")  # I^2(t) or I^(2)(t - 1)
_POWER_AT_THE_END = re.compile(r"\^\s*\(?[\w.]+\)?$")
_NUMBER_WITH_EXPONENT = re.compile(r"(?<!\w)([0-9.]+([eE])[-+][0-9]+)")  # 5E-2, and its E
_POWER_OF_E = re.compile(r"(?<![^\W\d])(?<!_)e\s*(?:\^|\*\*)\s*")  # e^x, but not rate^2
_SIMPLE_POWER = re.compile(rf"[-+]?\s*(?:{NUMBER}|{NAME})")
_X_FOR_TIMES = re.compile(r"[\w)]\s+x\s+[\w(]")  # a x b
_MARKED_NUMBER = re.compile(
    r"""(?<![\w.]) (?:
        [0-9]+ (?:\.[0-9]{3})* (?:,[0-9]+)+ (?:\.[0-9]+)?                     # 0,25 or 1.250,5
      | [1-9][0-9]{0,2} (?:\.[0-9]{3})+ (?! \.?[0-9] | [eE][-+]?[0-9] )  # 12.500 or 1.250.000
    )""",
    re.VERBOSE,
)
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?")  # 1,000
_TAKES_SEVERAL = re.compile(r"(?i)\b(?:min|max|mod|piecewise)\s*$")
_PRIMED = re.compile(rf"({NAME})\s*'(_\w+)?")
_WAVE = r"\b(sin|cos|tanh|exp|ln|log)\b\s*"
_POWER_OF_A_FUNCTION = re.compile(rf"{_WAVE}(\^\s*(?:[0-9]|\([0-9]\)))\s*(?=\()")  # sin^2(x)
_BARE_ARGUMENT = re.compile(
    rf"""{_WAVE} (
        (?: (?:[\w.]++[ ]*){{0,4}} t | (?:[\w.]++[ ]*){{1,4}} \(t[ ]?[-+][\w. ]+\) )  # cos 2 pi t
        (?= \s* (?:[-+)\]]|$) )
      | [0-9.]++ (?! \s*[\w(] )                                                    # ln 2
    )""",
    re.VERBOSE,
)
_OPERAND = re.compile(rf"\s*(?:{NUMBER}|{NAME}|(?=[(\[]))")
_DOT_FOR_TIMES = re.compile(rf"(?>{NUMBER}|{NAME}|[)\]])(?P<dot> ?\. ?(?=[^\W\d]|[(\[]))?")
_STEP_NAMES = ("H", "u", "U", "theta", "Theta", "step")


class Notation:
    """The rewriting of right sides, which depends on the names that the text defines."""

    def __init__(self, lines: Mapping[str, Line], vocabulary: Vocabulary, doubts: Doubts) -> None:
        self.lines = lines
        self.vocabulary = vocabulary
        self.doubts = doubts
        self.functions = [name for name in MORE_FUNCTIONS if self._is_free(name)]
        self._everything = "\n".join(line.right for line in lines.values())

    def _is_free(self, function: str) -> bool:
        taken = self.vocabulary.defined | self.vocabulary.declared
        return function not in {name.lower() for name in taken}

    def decimal_points(self, text: str) -> str:
        """Return text with 0.25 for 0,25, and a space after a comma between two arguments."""

        def mended(number: re.Match[str]) -> str:
            typed = number[0]
            if "," not in typed:
                return self._points_before_three_digits(typed)
            as_decimal = typed.replace(".", "").replace(",", ".")
            for start in enclosing(text, number.start())[:1]:
                inside = text[start + 1 : end_of_bracket(text, start) - 1]
                if _TAKES_SEVERAL.search(text[:start]) and len(split_outside(", |;", inside)) == 1:
                    apart = typed.replace(",", ", ")
                    if len(split_outside(",", inside)) == 2:
                        return _MARKED_NUMBER.sub(mended, apart)
                    question = tr("is '{text}' one number or two?", text=typed)
                    return self.doubts.choose(typed, question, as_decimal, apart)
            if not _THOUSANDS.fullmatch(typed):
                return as_decimal
            if typed.count(",") > 1 or "." in typed:
                return typed.replace(",", "")
            return self._ask_of_mark(
                typed, tr("is the comma in '{text}' a decimal mark?", text=typed)
            )

        return re.sub(r"(?<=[0-9]),(?=[0-9])|;", ", ", _MARKED_NUMBER.sub(mended, text))

    def _points_before_three_digits(self, typed: str) -> str:
        """Settle 12.500, which is how Indonesian writes 12500. An answer holds in any language."""
        if typed.count(".") > 1:
            return typed.replace(".", "")
        if current() != ENGLISH or typed in self.doubts.answers:
            return self._ask_of_mark(
                typed, tr("is the point in '{text}' a decimal mark?", text=typed)
            )
        if typed.endswith(".000"):
            self.doubts.note(tr(POINT, text=typed, number=typed.removesuffix(".000")))
        return typed

    def _ask_of_mark(self, typed: str, question: str) -> str:
        """Ask whether 1,250 or 1.250 has decimals. Neither reading, if typed, is asked about."""
        readings = decimal(plainly_decimal(typed)), re.sub("[.,]", "", typed)
        return self.doubts.choose(typed, question, *readings).replace(",", ".")

    def powers_of_ten(self, text: str) -> str:
        """Return 2*10^-3 for 2.10^-3, as a paper means it."""
        return re.sub(r"(?<=[0-9])(?<!\b0)\.(?=10\s*\^[\s({]*-?\s*[0-9])", "*", text)

    def dots_for_times(self, text: str, *, is_latex: bool) -> str:
        """Return β*S*I for β.S.I. Beside a "*", a dot may be part of a name from a program."""

        def mended(match: re.Match[str]) -> str:
            if not match["dot"]:
                return match[0]
            self.doubts.note(tr("Read a dot between two factors as times."))
            is_below = text[: match.start()].rstrip().endswith("/")  # a/b.c is then asked about.
            return match[0].removesuffix(match["dot"]) + (" " if is_below else "*")

        is_program_like = not is_latex and "*" in text and text.isascii()
        return text if is_program_like else _DOT_FOR_TIMES.sub(mended, text)

    def drop_arguments(self, text: str) -> str:
        """Return text with S for S(t), and f for the f(S, I) that a line defines."""
        defined = self.vocabulary.defined

        def without_time(match: re.Match[str]) -> str:
            name = match[1]
            return f"{name} " if name and spell_out(name) in defined else match[0]

        def power_alone(match: re.Match[str]) -> str:
            return f"{match[1]}{match[2]} " if spell_out(match[1]) in defined else match[0]

        def without_arguments(match: re.Match[str]) -> str:
            line = self.lines.get(spell_out(match[1]))
            if not line or line.arguments in ((), ("t",)):
                return match[0]
            if tuple(spell_out(x.strip()) for x in match[2].split(",")) != line.arguments:
                arguments = ", ".join(line.arguments)
                raise ModelError(
                    "'{name}' is defined for ({arguments}). Write {call} out.",
                    name=match[1],
                    arguments=arguments,
                    call=match[0],
                )
            return f"{match[1]} "

        text = _WORD_OF_TIME.sub(without_time, _POWER_OF_TIME.sub(power_alone, text))
        for name, line in self.lines.items():
            if line.arguments not in ((), ("t",)) and name in names_in(text):
                text = re.sub(rf"({NAME})\s*\(([^()]*)(?:\)|(?=\())", without_arguments, text)
                break
        return text

    def rewrite(self, text: str) -> str:
        """Return a right side in which no bracket and no letter has two readings."""
        text = self._functions(self._powers_of_e(self._primes(text)))
        text = self._brackets(text)
        self._check_time_after_a_power(text)
        if self.vocabulary.is_new("x") and _X_FOR_TIMES.search(text):
            text = self._x_for_times(text)
        self._check_exponents(text)
        return self._denominators(text)

    def _primes(self, text: str) -> str:
        """Return β' as betaprime, which is printed with its prime."""

        def named(match: re.Match[str]) -> str:
            stem, underscore, subscript = spell_out(match[1] + (match[2] or "")).partition("_")
            if stem + underscore + subscript in self.vocabulary.defined:
                return match[0]
            name = f"{stem}prime{underscore}{subscript}"
            self.vocabulary.declare([name])
            return f"{name} "

        return _PRIMED.sub(named, text)

    def _powers_of_e(self, text: str) -> str:
        if not self.vocabulary.is_new("e"):
            return text
        for match in reversed(list(_POWER_OF_E.finditer(text))):
            end = match.end()
            if text[end : end + 1] in ("(", "["):
                end = end_of_bracket(text, end)
                power = text[match.end() + 1 : end - 1]
            elif (simple := _SIMPLE_POWER.match(text, end)) and not (
                simple[0].startswith("-") and _OPERAND.match(text, simple.end())
            ):
                end, power = simple.end(), simple[0]
            else:
                raise ModelError("where does the power of e end? Write exp(...).")
            read = f"exp({power})"
            is_parameter = "e" in names_in(_POWER_OF_E.sub(" ", self._everything))
            if not power.strip().startswith("-") and (is_parameter or power.strip().isdigit()):
                typed = text[match.start() : end]
                question = tr("is the e of '{text}' 2.718..., or a parameter?", text=typed)
                read = self.doubts.choose(typed, question, read, f"(e)^({power})")
            text = f"{text[: match.start()]} {read}{text[end:]}"
        return text

    def _functions(self, text: str) -> str:
        """Give each function its argument in round brackets, and its power after that."""
        for match in reversed(list(re.finditer(rf"{_WAVE}(?=\[)|\b(?:min|max)\s*(?=\[)", text))):
            if match[0].strip() in (*FUNCTIONS, *self.functions) and (
                match[1] in FUNCTIONS or "," in text[match.end() :]
            ):
                end = end_of_bracket(text, match.end())
                text = f"{text[: match.end()]}({text[match.end() + 1 : end - 1]}){text[end:]}"
        for match in reversed(list(_POWER_OF_A_FUNCTION.finditer(text))):
            end = end_of_bracket(text, match.end())
            if match[1] in FUNCTIONS:
                call = match[1] + text[match.end() : end]
                text = f"{text[: match.start()]}{call}{match[2]} {text[end:]}"
        return _BARE_ARGUMENT.sub(lambda m: f"{m[1]}({m[2]})" if m[1] in FUNCTIONS else m[0], text)

    def _brackets(self, text: str) -> str:
        """Settle I(t - tau), f(I), u(t) and H(t - 1)."""
        for match in reversed(list(_WORD_AND_BRACKET.finditer(text))):
            name, inside = match[1], match[2]
            if not name or not inside or name in FUNCTIONS or name.lower() in self.functions:
                continue
            is_new = self.vocabulary.is_new(name) and spell_out(name) not in self.vocabulary.factors
            if is_new and len(self.vocabulary.cut(spell_out(name))) > 2:
                raise ModelError(
                    "is '{name}({inside}' a function or a product? For a product write "
                    "{name}*(...). Write a function out, or define it: {name} = ...",
                    name=name,
                    inside=inside,
                )
            has_time = "t" in names_in(inside) and inside.endswith(")")
            if has_time or _ONE_NAME_AND_CLOSE.fullmatch(inside):
                read = self._call(name, inside[:-1].strip(), takes_time(text, match.start()))
                text = f"{text[: match.start()]} {read} {text[match.end(2) :]}"
        return text

    def _call(self, name: str, inside: str, is_in_a_function: bool) -> str:
        """Return the reading of a name with a bracket that holds one name, or the time."""
        typed, product = f"{name}({inside})", f"{name}*({inside})"
        line = self.lines.get(spell_out(name))
        is_shifted = re.match(r"t\s*[-+]", inside)
        if re.search("[<>]", inside):
            return product
        if line and is_shifted and (line.kind == "equation" or line.arguments):
            raise ModelError(
                "is '{text}' a delay or a product? For a product write {product}. Delays are not "
                "supported.",
                text=typed,
                product=product,
            )
        if inside == "t" and not is_in_a_function:
            return self._undefined(name)
        is_phase = is_in_a_function or spell_out(name) == "pi"  # as in cos(ω(t - θ))
        if "t" in names_in(inside) and is_phase and name != "H":
            return product
        if is_shifted and spell_out(name) in _STEP_NAMES and not line:
            step = f"Heaviside({inside})"
            is_parameter = re.search(rf"\b{name}\b(?!\s*\(\s*t\b)", self._everything)
            if name == "H" and not is_parameter:
                self.doubts.note(tr("Read {text} as a step, from 0 to 1.", text=typed))
                return step
            question = tr("is '{text}' a step or a product?", text=typed)
            return self.doubts.choose(typed, question, step, product)
        if "t" in names_in(inside) and re.match(r"1\s*[-+]", inside):  # as in β(1 + a t)
            return product
        question = tr(
            "is '{text}' a function or a product? If a function, add a line {text} = ...",
            text=typed,
        )
        return self.doubts.choose(typed, question, product)

    def _undefined(self, name: str) -> str:
        """Ask about a u(t) that no line defines."""
        typed = f"{name}(t)"
        advice = tr("no line defines '{text}'. Add {name} = ...", text=typed, name=name)
        if not POPULATION.fullmatch(name):
            question = tr("{advice} Or is it a constant, and not a function?", advice=advice)
            return self.doubts.choose(typed, question, name)
        compartments = [x for x, line in self.lines.items() if line.kind == "equation"]
        members = [x for x in compartments if x.endswith(name[1:].lstrip("_"))]
        question = tr("{advice} Or is it the sum, or constant?", advice=advice)
        return self.doubts.choose(typed, question, f"({' + '.join(members or compartments)})", name)

    def _check_time_after_a_power(self, text: str) -> None:
        for match in _TIME_AFTER_A_POWER.finditer(text):
            before = text[: match.start() + 1]
            if _POWER_AT_THE_END.search(before[-50:]):
                raise ModelError("write I(t)^2 for I^2(t), or put '*' before a bracket with t.")
            if re.match(r".\s*\(\s*t\s*\)", match[0]) and before.endswith((")", "]")):
                raise ModelError("leave out the (t) after a bracket, or put '*' before it.")

    def _x_for_times(self, text: str) -> str:
        question = tr("does 'x' stand for times, or is it a parameter?")
        read = self.doubts.choose("x", question, "*", "x")
        return re.sub(r"(?<=[\w)]\s)\s*x(?=\s+[\w(])", lambda _: read, text)

    def _check_exponents(self, text: str) -> None:
        """Refuse 5E-2 if it could be 5 E - 2."""
        for number, letter in _NUMBER_WITH_EXPONENT.findall(text):
            if letter in self.vocabulary.defined:
                factor, _, power = number.partition(letter)
                raise ModelError(
                    "is the {letter} in '{number}' yours? If so, write {factor} {letter} {power}. "
                    "For a number, write ({factor}*10^({power})).",
                    letter=letter,
                    number=number,
                    factor=factor,
                    power=power,
                )

    def _denominators(self, text: str) -> str:
        """Ask whether the c of a/b c is above or below the line."""
        for slash in reversed([match.end() for match in re.finditer("/", text)]):
            first = end = self._end_of_factor(text, slash)
            while first > slash and (further := self._end_of_factor(text, end)) > end:
                end = further
            is_closed = text[slash:first].strip().startswith("(") and text[first : first + 1] == " "
            beside = self.lines.get([*names_in(text[first:end]), ""][0])
            if is_closed and beside and beside.kind == "equation" and "(" not in text[first:end]:
                text = f"{text[:first]}*{text[first:]}"  # β I/(1 + α I) S, as Word writes it
            elif end > first:
                below, rest = (" ".join(x.split()) for x in (text[slash:first], text[first:end]))
                question = tr("is '{text}' above or below the '/'?", text=rest)
                readings = f"/{below}*{rest}", f"/({below} {rest})"
                read = self.doubts.choose(f"/{below} {rest}", question, *readings)
                text = f"{text[: slash - 1]}{read}{text[end:]}"
        return text

    def _end_of_factor(self, text: str, start: int) -> int:
        """Return where the factor at `start` ends, with its power. If there is none, `start`."""
        end = start
        while operand := _OPERAND.match(text, end):
            end = operand.end()
            word = operand[0].strip()
            bracket = re.match(r"\s*(?=[(\[])", text[end:])
            if bracket and (not word or word in FUNCTIONS or word.lower() in self.functions):
                end = end_of_bracket(text, end + bracket.end())
            if not (power := re.match(r"\s*(?:\^|\*\*)[-+\s]*", text[end:])):
                break
            end += power.end()
        return end
