"""A formula from text. The text is parsed, never executed.

SymPy's own `sympify` runs its text as Python, and takes ``E``, ``I`` and ``gamma`` for its own. So
we read by recursive descent, with one method for each line of this grammar::

    sum     = product {("+" | "-") product}
    product = ["+" | "-"] signed {("*" | "/" | space) signed}
    signed  = ("+" | "-") signed | atom ["^" signed]
    atom    = number | name | function "(" sum ")" | "(" sum ")" | "[" sum "]"

Rates may also switch. For them, a bracket may hold a test, which is one or zero::

    test    = both {"|" both}
    both    = chain {"&" chain}
    chain   = sum {("<" | "<=" | ">" | ">=") sum}

What has two readings, such as ``a/b c``, is refused. So is what `epinb.size` finds too large.
"""

import re
from collections.abc import Callable, Collection, Mapping

import sympy as sp

from epinb.errors import ModelError
from epinb.language import tr
from epinb.lookalikes import normalise
from epinb.size import (
    MAX_PARTS,
    TOO_LARGE,
    Work,
    check_constant,
    check_exponential,
    check_power,
    check_size,
    measure,
)

MAX_LENGTH = 2_000  # characters
MAX_DEPTH = 30  # brackets, signs and powers inside one another
MAX_DIGITS = 40  # characters of one number

FUNCTIONS = {
    "sqrt": sp.sqrt,
    "exp": sp.exp,
    "log": sp.log,
    "ln": sp.log,
    "sin": sp.sin,
    "cos": sp.cos,
}

# These are functions only where the caller says so, since a reader may have a parameter `max`.
# Each has its fewest and its most arguments.
MORE_FUNCTIONS = {
    "tanh": (1, 1),
    "abs": (1, 1),
    "min": (2, 6),
    "max": (2, 6),
    "mod": (2, 2),
    "heaviside": (1, 1),
    "piecewise": (2, 25),
}
MAX_NESTED_SWITCHES = 3
MAX_SWITCH_PARTS = 200  # of what is compared, which SymPy tries to settle at every step
SWITCH_PRICE = 300  # for each pair of arguments and each part, in the units of `Work`

NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"  # 2, 2.5, .5 or 2.5e-3
NAME = r"[^\W\d]\w*"  # a letter of any alphabet, then letters, digits and underscores

_TOKEN = re.compile(rf"{NUMBER}|{NAME}|\*\*|[<>]=|\S")  # Any other character is a token by itself.
_START_OF_FACTOR = re.compile(r"[\w(\[.]")  # of a name, a number or a bracket
_EQUATION_NUMBER = re.compile(rf"[(\[]{NUMBER}[)\]]")  # (2) or [2.1]
_COMMA_IN_NUMBER = re.compile(r"[0-9],[0-9]")  # 0,5 or 1,000
_HUGE_EXPONENT = re.compile(r"[eE][-+]?[0-9]{4}")  # 1e1000

_SIGNS = ("+", "-")
_COMPARISONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge}
_SWITCHES = (sp.Piecewise, sp.Heaviside, sp.Min, sp.Max, sp.Abs, sp.Mod)
_CLOSING = {"(": ")", "[": "]"}
_END = ""  # the token after the last one


def parse(
    text: str,
    lookup: Callable[[str], sp.Expr],
    work: Work | None = None,
    more: Collection[str] = (),
) -> sp.Expr:
    """Return the formula in `text`.

    Parameters
    ----------
    text
        A formula, as typed or pasted.
    lookup
        Gives the meaning of each name: a symbol, or a whole formula.
    work
        Lets several formulas share one limit on work.
    more
        Those of `MORE_FUNCTIONS` that may be called. With any, a bracket may hold a test too.

    Raises
    ------
    ModelError
        If the text is no formula, has two readings, or is too large.

    Examples
    --------
    >>> parse("a (1 − b) x²", sp.Symbol)
    a*x**2*(1 - b)
    """
    check_length(text)
    if _COMMA_IN_NUMBER.search(text):
        raise ModelError("write a number without a comma: 0.5 for a half, 1000 for a thousand.")

    parser = _Parser(text, lookup, work or Work(), more)
    formula = parser.sum(depth=0)
    if parser.next != _END:
        raise ModelError(
            "did not expect '{token}' in '{text}'.", token=parser.next, text=text.strip()
        )
    check_size(formula)
    if formula.has(sp.zoo, sp.nan, sp.I):
        raise _not_real(text)
    return formula


def substitute(formula: sp.Expr, values: Mapping[sp.Symbol, sp.Expr], work: Work) -> sp.Expr:
    """Return a formula with `values` put in, unless that makes a constant that `parse` refuses.

    SymPy's own substitution would work out 9^(9^(x + 9)) at x = 0, and never finish.

    Examples
    --------
    >>> substitute(S * 2 ** (I + 3), {I: sp.S.Zero}, Work())
    8*S
    """
    if measure(formula).symbols.isdisjoint(values):
        return formula
    if formula.is_Symbol:
        return values[formula]

    arguments = [substitute(argument, values, work) for argument in formula.args]
    if formula.is_Pow and arguments[1] != formula.exp:
        check_power(*arguments)
    if formula.func == sp.exp:
        check_exponential(*arguments)
    try:
        result = formula.func(*arguments)
    except (TypeError, ValueError, ZeroDivisionError):  # as from min(1, 0/0)
        raise ModelError(
            "{formula} has no value where {values}.", formula=formula, values=_listed(values)
        ) from None
    if result.is_number:
        work.pay_for_signs(result)
        check_constant(result)
    return result


def _listed(values: Mapping[sp.Symbol, sp.Expr]) -> str:
    return ", ".join(f"{symbol} = {value}" for symbol, value in values.items())


def check_length(text: str) -> None:
    """Refuse a text that is too long for one formula."""
    if len(text) > MAX_LENGTH:
        raise ModelError(
            "a formula may have {most} characters; this has {length}.",
            most=MAX_LENGTH,
            length=len(text),
        )


class _Parser:
    """The tokens that are still to be read, and a method for each line of the grammar."""

    def __init__(
        self, text: str, lookup: Callable[[str], sp.Expr], work: Work, more: Collection[str]
    ) -> None:
        self.more = more
        self.stack = [_END, *reversed(_TOKEN.findall(normalise(text)))]
        self.text = text
        self.last = ""
        self.lookup = lookup
        self.work = work
        self.parts_in_names = 0

    @property
    def next(self) -> str:
        return self.stack[-1]

    def take(self) -> str:
        if self.next == _END:
            raise ModelError("the formula ends too early.")
        self.last = self.stack.pop()
        return self.last

    def test(self, depth: int) -> sp.Expr:
        """Read a sum, or comparisons of sums, which come to one where they hold and else zero."""
        if not self.more:
            return self.sum(depth)
        alternatives = [[self.chain(depth)]]
        while self.next in ("&", "|"):
            if self.take() == "|":
                alternatives.append([])
            alternatives[-1].append(self.chain(depth))
        parts = [part for both in alternatives for part in both]
        if len(parts) == 1:
            return parts[0]
        self._pay_for_switch(parts)
        return _indicator(sp.Or(*(sp.And(*map(_condition, both)) for both in alternatives)))

    def chain(self, depth: int) -> sp.Expr:
        sides = [self.sum(depth)]
        comparisons = []
        while self.next in _COMPARISONS:
            compare = _COMPARISONS[self.take()]
            sides.append(self.sum(depth))
            self._check_comparable(sides[-2:])
            comparisons.append(compare(*sides[-2:]))
        if comparisons:
            self._pay_for_switch(sides)
        return _indicator(sp.And(*comparisons)) if comparisons else sides[0]

    def sum(self, depth: int) -> sp.Expr:
        terms = [self.product(depth)]
        while self.next in _SIGNS:
            terms.append(self.product(depth))
        return sp.Add(*terms)

    def product(self, depth: int) -> sp.Expr:
        # The sign is a factor of its own, or SymPy would turn -(1 - v) S into (v - 1) S.
        sign = self._sign() if self.next in _SIGNS else 1
        factors = [self.signed(depth)]
        dividing = False
        while self.next in ("*", "/") or _START_OF_FACTOR.match(self.next):
            if self.next in ("*", "/"):
                dividing = self.take() == "/"
            else:
                self._check_space_means_times(dividing)
            factor = self.signed(depth)
            factors.append(1 / factor if dividing else factor)
        return sp.Mul(sign, *factors)

    def signed(self, depth: int) -> sp.Expr:
        if depth > MAX_DEPTH:
            raise ModelError("a formula may be nested {most} deep at most.", most=MAX_DEPTH)
        if self.next in _SIGNS:
            return self._sign() * self.signed(depth + 1)

        base = self._checked(self.atom(depth))
        if self.next not in ("^", "**"):
            return base
        self.take()
        power = self.signed(depth + 1)
        if power == 0 and base.is_Symbol:
            raise ModelError(
                "the power 0 makes '{base}' one. If it is a label, write {base}_0.", base=base
            )
        check_power(base, power)
        return self._checked(base**power)

    def atom(self, depth: int) -> sp.Expr:
        token = self.take()
        if token in _CLOSING:
            return self._bracket(token, depth)
        if token in FUNCTIONS:
            return self._call(token, depth)
        if token.lower() in self.more and self.next == "(":
            return self._call_with_several(token.lower(), depth)
        if re.fullmatch(NUMBER, token):
            return _number(token)
        if re.fullmatch(NAME, token):
            return self._name(token)
        raise ModelError("did not expect '{token}'.", token=token)

    def _sign(self) -> int:
        return 1 if self.take() == "+" else -1

    def _bracket(self, opening: str, depth: int) -> sp.Expr:
        inside = self.test(depth + 1)
        if self.next != _CLOSING[opening]:
            raise ModelError(
                "'{opening}' is not closed by '{closing}'.",
                opening=opening,
                closing=_CLOSING[opening],
            )
        self.take()
        return inside

    def _call(self, function: str, depth: int) -> sp.Expr:
        if self.next != "(":
            raise ModelError(
                "write the argument of '{function}' in round brackets.", function=function
            )
        argument = self._checked(self.atom(depth + 1))
        if function == "exp":
            check_exponential(argument)
        return FUNCTIONS[function](argument)

    def _call_with_several(self, function: str, depth: int) -> sp.Expr:
        arguments: list[sp.Expr] = []
        while self.take() != ")":
            arguments.append(self._checked(self.test(depth + 1)))
            if self.next not in (",", ")"):
                raise ModelError("'{function}(' is not closed by ')'.", function=function)
        fewest, most = MORE_FUNCTIONS[function]
        if not fewest <= len(arguments) <= most:
            count = fewest if fewest == most else tr("{low} to {high}", low=fewest, high=most)
            raise ModelError(
                "'{function}' takes {count} arguments, not {given}.",
                function=function,
                count=count,
                given=len(arguments),
            )
        if function == "tanh":
            return sp.tanh(*arguments)

        self._pay_for_switch(arguments)
        if function == "piecewise":  # as in Maple: test, value, test, value, ..., otherwise
            otherwise = arguments.pop() if len(arguments) % 2 else 0
            cases = zip(arguments[1::2], map(_condition, arguments[::2]), strict=True)
            return sp.Piecewise(*cases, (otherwise, True))
        self._check_comparable(arguments)
        if function == "mod" and (arguments[1] == 0 or arguments[1].is_Add):
            raise ModelError("the period in 'mod' must be a number or a product.")
        if function == "mod":  # SymPy would look for a common divisor, at no known price.
            return sp.Mod(*arguments, evaluate=all(x.is_Rational for x in arguments))
        make = {"min": sp.Min, "max": sp.Max, "abs": sp.Abs, "heaviside": sp.Heaviside}
        return make[function](*arguments)

    def _pay_for_switch(self, arguments: list[sp.Expr]) -> None:
        parts = sum(measure(argument).parts for argument in arguments)
        self.work.pay(SWITCH_PRICE * len(arguments) * parts)

    def _check_comparable(self, sides: list[sp.Expr]) -> None:
        """Refuse what SymPy could not compare, or only by going through every case."""
        for side in map(self._checked, sides):
            if side.has(sp.zoo, sp.nan, sp.I) or side.is_extended_real is False:
                raise _not_real(self.text)
            if (
                measure(side).parts > MAX_SWITCH_PARTS
                or len(side.atoms(*_SWITCHES)) > MAX_NESTED_SWITCHES
            ):
                raise ModelError(TOO_LARGE)
            if side.has(sp.Piecewise):
                raise ModelError("a test cannot stand inside another test, or inside min or max.")

    def _name(self, name: str) -> sp.Expr:
        meaning = self._checked(self.lookup(name))
        self.parts_in_names += measure(meaning).parts
        if self.parts_in_names > MAX_PARTS:
            raise ModelError("the formula is too large once its names are written out.")
        return meaning

    def _checked(self, formula: sp.Expr) -> sp.Expr:
        """Return a formula once it is known that SymPy can build on it."""
        check_size(formula)
        self.work.pay_for_signs(formula)
        if formula.is_number and not formula.is_Rational:
            self._check_constant(formula)
        return formula

    def _check_constant(self, constant: sp.Expr) -> None:
        """SymPy labours over the root of a complex number, and over the sine of a huge one."""
        if constant.is_extended_real is False:
            raise _not_real(self.text)
        check_constant(constant)

    def _check_space_means_times(self, dividing: bool) -> None:
        """Refuse a factor with no sign before it, if it could be read in another way."""
        three_ahead = "".join(reversed(self.stack[-3:]))
        if _EQUATION_NUMBER.fullmatch(three_ahead):
            raise ModelError(
                "is '{text}' a factor? Write '*' before it, or delete it.", text=three_ahead
            )
        if dividing:
            raise ModelError(
                "is '{token}' above or below the '/'? Add '*' or brackets.", token=self.next
            )
        if re.fullmatch(NUMBER, self.next):
            raise ModelError(
                "write '*' or '^' between '{before}' and '{token}'.",
                before=self.last,
                token=self.next,
            )


def _indicator(condition: sp.Basic) -> sp.Expr:
    return sp.Piecewise((1, condition), (0, True))


def _condition(indicator: sp.Expr) -> sp.Basic:
    """Return the condition that `_indicator` was given."""
    if indicator in (0, 1):
        return sp.true if indicator == 1 else sp.false
    if not isinstance(indicator, sp.Piecewise) or [x.expr for x in indicator.args] != [1, 0]:
        raise ModelError("expected a test such as t < 10, not '{indicator}'.", indicator=indicator)
    return indicator.args[0].cond


def _not_real(text: str) -> ModelError:
    return ModelError("'{text}' divides by zero or is not real.", text=text.strip())


def _number(token: str) -> sp.Rational:
    if len(token) > MAX_DIGITS or _HUGE_EXPONENT.search(token):
        raise ModelError(
            "the number '{number}' is too long or too large.", number=token[:MAX_DIGITS]
        )
    return sp.Rational(token)
