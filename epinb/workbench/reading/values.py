"""A scenario from values as a paper or a program gives them. See docs/pasted-values.md.

`value_rows` finds what the text says of each symbol, and `value_text` reads one value. Here the
values are worked out, each after those that it names, and all that is wrong is reported at once.
"""

import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, Self

import sympy as sp

from epinb.errors import ModelError, refusal_at
from epinb.formula import NAME, check_length, parse
from epinb.language import ENGLISH, Message, current, joined, later, tr
from epinb.lookalikes import normalise
from epinb.model import Model
from epinb.names import spell_out
from epinb.scenario import Scenario
from epinb.size import Work
from epinb.workbench.reading.value_rows import Row, read_rows
from epinb.workbench.reading.value_text import (
    MAX_VALUE_LENGTH,
    decimal_marks,
    factor_in,
    read_value,
    tidy_unit,
    time_units_in,
    without_latex,
)

MAX_LINES = 2_000
MAX_CHAIN = 20  # values, each of which names the next
PERCENT = ("%", "percent", "persen")
TOO_MUCH_WORK = later("these values are too much work to compute. Give them as numbers.")
IN_UNITS = {
    "hour": later("{name} is in hours"),
    "day": later("{name} is in days"),
    "week": later("{name} is in weeks"),
    "month": later("{name} is in months"),
    "year": later("{name} is in years"),
}

_RECIPROCAL = re.compile(r"1\s*/\s*(.+)|(.+)\^\(-1\)")  # 1/γ, as tables give a duration
_AT_THE_START = re.compile(r"(.+?)\s*(?:[(\[]\s*0\s*[)\]]|_?0|_?init)")  # S(0), S_0 or S0


def read_values(model: Model, text: str, *, duration: float) -> Scenario:
    """Return the scenario whose values `text` gives. The text is parsed, never executed.

    Parameters
    ----------
    model
        The `Model`.
    text
        Lines such as ``μ = 1/(70×365)`` and ``S(0) = 990``, or a table from a paper, Word, a
        spreadsheet or LaTeX, or both. A table's meanings, units and sources are kept. Units are
        not converted.
    duration
        The time at which a run ends.

    Raises
    ------
    ModelError
        If a value is missing or has two readings, as ``1,000`` may. The message lists them all.

    Examples
    --------
    >>> scenario = ep.read_values(sir, '''
    ...     β   Contact rate    0,25            Assumed
    ...     γ   Recovery rate   2.5 × 10^-2     [3]
    ...     μ = 1/(70×365)
    ...     S(0) = 0.99, I(0) = 0.01, R(0) = 0
    ... ''', duration=200)
    >>> scenario.parameters[gamma], scenario.origins[gamma]
    (0.025, '[3]')
    """
    if not isinstance(model, Model) or not isinstance(text, str):
        raise ModelError("give a model and then a text: ep.read_values(model, text, duration=...).")
    return scenario_from(model, Sheet.of_text(model, text).work_out(), duration)


def scenario_from(model: Model, found: Mapping[sp.Symbol, "Entry"], duration: float) -> Scenario:
    """Return the scenario that has an entry for each of the model's symbols."""
    warn_of_mixed_units({symbol: entry.unit for symbol, entry in found.items()}, model.time_unit)
    return Scenario(
        _with_words(model, found),
        {symbol: found[symbol].number for symbol in model.parameters},
        {symbol: found[symbol].number for symbol in model.compartments},
        duration,
        origins={symbol: entry.origin for symbol, entry in found.items() if entry.origin},
    )


class Entry(NamedTuple):
    """A value, and the words beside it."""

    number: sp.Expr
    meaning: str
    unit: str
    origin: str


class Typed(NamedTuple):
    """A value as the reader wrote it, which an error about it quotes."""

    name: str
    text: str

    def __str__(self) -> str:
        return f"{self.name} = '{self.text[:60]}'"


class _Names:
    """Finds the model's symbol for a name, however a table spells it: β₁, beta1 or beta_1."""

    def __init__(self, model: Model, is_r0_a_start: bool = True) -> None:
        self.model = model
        self._is_r0_a_start = is_r0_a_start
        self._symbols = [*model.parameters, *model.compartments]

    def is_known(self, name: str) -> bool:
        return isinstance(self.key(_without_reciprocal(name)), sp.Symbol)

    def key(self, name: str) -> sp.Symbol | str:
        """Return the symbol, or else a name's plain spelling."""
        plain = spell_out(normalise(name)).replace(" ", "")
        if symbol := self._among(self._symbols, plain):
            return symbol
        if _letters(plain) == "R0" and not self._is_r0_a_start:
            return "R0"
        start = _AT_THE_START.fullmatch(plain)
        return (start and self._among(self.model.compartments, start[1])) or plain

    def written(self, symbol: sp.Symbol | str) -> str:
        return f"{symbol}(0)" if symbol in self.model.compartments else str(symbol)

    @staticmethod
    def _among(symbols: Sequence[sp.Symbol], name: str) -> sp.Symbol | None:
        exact = [symbol for symbol in symbols if symbol.name == name]
        alike = [symbol for symbol in symbols if _letters(symbol.name) == _letters(name)]
        return (exact or alike)[0] if len(exact or alike) == 1 else None


class Sheet:
    """The rows by name. As in a spreadsheet, a value may use others, in any order."""

    def __init__(self, names: _Names, rows: list[Row], *, is_one_hand: bool = True) -> None:
        self.names = names
        self.rows: dict[sp.Symbol | str, list[Row]] = {}
        for row in rows:
            self.rows.setdefault(names.key(_without_reciprocal(row.name)), []).append(row)
        self.marks = _marks(rows, is_one_hand)
        self.work = Work(TOO_MUCH_WORK)
        self.entries: dict[sp.Symbol | str, Entry] = {}

    @classmethod
    def of_text(cls, model: Model, text: str) -> Self:
        """Return the sheet of a pasted text."""
        lines = text.lstrip("\ufeff").replace("\xa0", " ").splitlines()
        if len(lines) > MAX_LINES:
            raise ModelError(
                "the values may have {most:,} lines; these have {count:,}.",
                most=MAX_LINES,
                count=len(lines),
            )
        for line in lines:
            check_length(line)
        names = _Names(model)
        rows = read_rows("\n".join(lines), names.is_known)
        return cls(_Names(model, _is_r0_a_start(rows, names)), rows)

    @classmethod
    def of_fields(cls, model: Model, fields: Mapping[str, str]) -> Self:
        """Return the sheet of values that were typed one by one, each beside its name.

        They may come from several hands, so one's decimal point does not settle another's 1,250.
        """
        rows = []
        for name, text in fields.items():
            plain = text if len(text) > MAX_VALUE_LENGTH else without_latex(text).strip()
            rows += [Row(name, (plain[: MAX_VALUE_LENGTH + 1],), is_assignment=True)] * bool(plain)
        return cls(_Names(model), rows, is_one_hand=False)

    @property
    def strays(self) -> list[str]:
        """The names that the model lacks."""
        return [key for key in self.rows if isinstance(key, str)]

    def texts(self, symbol: sp.Symbol) -> list[str]:
        """Return each value that is given for a symbol, as it was written."""
        return [text for row in self.rows.get(symbol, []) for text in row.values]

    def entry(self, symbol: sp.Symbol) -> Entry:
        """Return the value of a symbol that has one."""
        return self._entry(symbol, waiting=())

    def entry_if_given(self, symbol: sp.Symbol, number: int) -> Entry:
        """Return what a symbol's row would give, with `number` in place of its value."""
        row = next(row for row in self.rows[symbol] if row.values)
        return self._read(row, str(number), waiting=())

    def number(self, name: str, text: str) -> sp.Expr:
        """Return one more value, such as a duration, which may use the others."""
        return self._read(Row(name, (text,), is_assignment=True), text, waiting=()).number

    def work_out(self) -> dict[sp.Symbol, Entry]:
        """Return the value of each of the model's symbols, or refuse with all that is wrong."""
        model = self.names.model
        found, problems, missing = {}, [], []
        for symbol in (*model.parameters, *model.compartments):
            if not self.texts(symbol):
                missing.append(self.names.written(symbol))
                continue
            try:
                found[symbol] = self.entry(symbol)
            except ModelError as error:
                problems.append(error.message)
        if missing:
            problems.append(self._missing(missing))
        if problems:
            raise ModelError(joined("\n", dict.fromkeys(problems)))
        return found

    def _missing(self, names: list[str]) -> Message:
        said = [
            tr(
                "found no single value for {names}. Add a line such as {first} = 0.5 for each.",
                names=", ".join(names),
                first=names[0],
            )
        ]
        if self.strays:
            said.append(tr("The model has no {names}.", names=", ".join(self.strays)))
        return joined(" ", said)

    def _entry(self, key: sp.Symbol | str, waiting: tuple[sp.Symbol | str, ...]) -> Entry:
        name = self.names.written(key)
        if key in waiting or len(waiting) > MAX_CHAIN:
            raise ModelError(
                "the value of {name} depends on itself, or on too long a chain.", name=name
            )
        if key not in self.entries:
            rows = [row for row in self.rows[key] if row.values]
            entries = [
                self._read(row, text, (*waiting, key)) for row in rows for text in row.values
            ]
            if len({entry.number for entry in entries}) > 1:
                texts = [f"'{text}'" for row in rows for text in row.values]
                raise ModelError(
                    "{name} has the values {values}. Keep the one that you mean.",
                    name=name,
                    values=joined(" ", texts, word=tr("and")),
                )
            meanings = (row.meaning for row in self.rows[key] if not row.values)
            self.entries[key] = entries[0]._replace(
                meaning=entries[0].meaning or next(meanings, "")
            )
        return self.entries[key]

    def _read(self, row: Row, text: str, waiting: tuple[sp.Symbol | str, ...]) -> Entry:
        def is_given(name: str) -> bool:
            return any(other.values for other in self.rows.get(self.names.key(name), []))

        def number_for(name: str) -> sp.Expr:
            return self._entry(self.names.key(name), waiting).number if is_given(name) else sp.pi

        try:
            value = read_value(text, is_given, self.marks, typed=row.is_assignment)
            formula = re.sub(rf"({NAME})\(0\)", r"\1_init", value.formula)
            number = parse(formula, number_for, self.work)
            unit = tidy_unit(factor_in(row.meaning)) or tidy_unit(row.unit) or value.unit
            if unit.lower() in PERCENT and "%" not in text and 0 < number < 1:
                raise ModelError("is it a share, or in percent? Put % after it, or delete the %.")
        except ModelError as error:
            if isinstance(error.place, Typed):  # It is about a value that this one uses.
                raise
            raise refusal_at(Typed(row.name, text), error) from None

        meaning = row.meaning
        if unit.lower() in PERCENT:
            number = number if "%" in text else number / 100
            meaning, unit = meaning.removesuffix("(%)").strip(), ""
        if _without_reciprocal(row.name) != row.name:  # The words are those of the duration.
            number, meaning = 1 / number, meaning and f"1/({meaning})"
            unit = "".join(f"1/{name}" for name in time_units_in(unit))
        return Entry(number, meaning, unit, row.origin or value.origin)


def _marks(rows: list[Row], is_one_hand: bool) -> set[str]:
    """Return the decimal marks to reckon with. With both, 1.250 and 1,250 are asked about."""
    marks = decimal_marks(value for row in rows for value in row.values)
    if not is_one_hand:
        marks = {",", "."} if "," in marks else set()
    if current() != ENGLISH and marks != {","}:  # Many who type 0.5 mean 12500 by 12.500.
        return {",", "."}
    return marks


def _letters(name: str) -> str:
    return re.sub(r"^var|[_{}]", "", name)


def _without_reciprocal(name: str) -> str:
    reciprocal = _RECIPROCAL.fullmatch(normalise(name).strip())
    return (reciprocal[1] or reciprocal[2]).strip() if reciprocal else name


def _is_r0_a_start(rows: list[Row], names: _Names) -> bool:
    """R_0 is the reproduction number, unless the other starts are written like it."""
    starts = [row for row in rows if row.values and names.key(row.name) in names.model.compartments]
    return all(spell_out(row.name).endswith("0") for row in starts)


def _with_words(model: Model, found: Mapping[sp.Symbol, Entry]) -> Model:
    """Return the model with the table's meanings and units, where it has none of its own."""
    meanings = {symbol: entry.meaning for symbol, entry in found.items() if entry.meaning}
    units = {symbol: entry.unit for symbol, entry in found.items() if entry.unit}
    if not meanings and not units:
        return model
    return replace(model, meanings={**meanings, **model.meanings}, units={**units, **model.units})


def warn_of_mixed_units(units: dict[sp.Symbol, str], time_unit: str) -> None:
    """Warn if the values are not all in the model's unit of time, or in one."""
    users: dict[str, str] = dict.fromkeys(time_units_in(time_unit), tr("the model"))
    for symbol, unit in units.items():
        for name in sorted(time_units_in(unit)):
            users.setdefault(name, str(symbol))
    if len(users) > 1:
        uses = [tr(IN_UNITS[unit], name=user) for unit, user in users.items()]
        message = tr(
            "the units of time differ: {uses}. Nothing is converted, so write every value in "
            "one of them, as in 0.02/365 per day for 0.02 per year.",
            uses=joined(", ", uses, word=tr("and")),
        )
        warnings.warn(message, RuntimeWarning, stacklevel=4)
