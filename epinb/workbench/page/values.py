"""The second step: a value for each parameter and start, typed one by one or pasted together."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

import sympy as sp

from epinb.checks import as_number
from epinb.errors import ModelError
from epinb.language import Message, decimal, tr
from epinb.model import Model, uses_time
from epinb.scenario import Scenario, signed_parameters
from epinb.typeset import latex
from epinb.workbench.page import wording
from epinb.workbench.page.advice import as_sentence, caught_warnings
from epinb.workbench.page.blocks import sentence
from epinb.workbench.page.equations import Part, model_of
from epinb.workbench.page.work import Work, number_as_text
from epinb.workbench.reading.value_text import TWO_READINGS
from epinb.workbench.reading.values import Entry, Sheet, Typed, scenario_from, warn_of_mixed_units

USUAL_DURATION = "100"
TRIAL = 2  # stands in for a refused value; 1 would be its own reciprocal
SAME_NUMBER = 1e-14  # relative: a value that uses others is computed from their floats


@dataclass
class Values:
    """What the fields of a document give. A symbol that is in neither mapping has no value yet."""

    entries: dict[sp.Symbol, Entry] = field(default_factory=dict)
    problems: dict[sp.Symbol | str, object] = field(default_factory=dict)  # also of the two times
    times: dict[str, float] = field(default_factory=dict)  # the "duration" and the "period"


def values_parts(work: Work) -> Iterator[Part]:
    """Yield a row for each symbol. What is wrong with a value is said in its row."""
    model, values = model_of(work), _values(work)
    sheet = _sheet(model, work)
    names = {x.name for x in model.symbols}
    part = {
        "part": "values",
        "complete": is_complete(work),
        "rows": [_row(x, model, values, sheet) for x in (*model.parameters, *model.compartments)],
        "duration": values.times.get("duration"),
        "durationProblem": _said(values.problems.get("duration")),
        "periodProblem": _said(values.problems.get("period")),
        "unused": [name for name, text in work.values if text.strip() and name not in names],
        "notes": _notes_on_units(values.entries, model),
    }
    try:
        scenario_of(work)
    except ModelError:  # Values that are each in order may still make too many pulses.
        yield part | {"complete": False}
        if is_complete(work):
            raise
    else:
        yield part


def is_complete(work: Work) -> bool:
    """Return whether every value is there, and can be read."""
    values = _values(work)
    return not values.problems and len(values.entries) == len(model_of(work).symbols)


@lru_cache(maxsize=8)
def scenario_of(work: Work) -> Scenario:
    """Return the scenario of a reader's work, or raise a `ModelError`."""
    if not is_complete(work):
        raise ModelError(wording.VALUES_FIRST)
    values = _values(work)
    with caught_warnings():  # The part on the values has said them.
        return scenario_from(model_of(work), values.entries, values.times["duration"])


def period_of(work: Work) -> float | None:
    """Return the period of the seasons, if the model has any and the reader has given it."""
    return _values(work).times.get("period")


def pasted_parts(work: Work) -> Iterator[Part]:
    """Yield what a pasted text gives for the fields, even if some of it cannot be read."""
    model = model_of(work)
    sheet = Sheet.of_text(model, work.pasted)
    given = [x for x in (*model.parameters, *model.compartments) if sheet.texts(x)]
    entries, problems = {}, [] if given else [tr(wording.NOTHING_PASTED, name=model.symbols[-1])]
    for symbol in given:
        try:
            entries[symbol] = sheet.entry(symbol)
            _require_allowed(entries[symbol], symbol, model)
        except ModelError as error:
            entries.pop(symbol, None)
            problems.append(error.message)
    fields = _as_fields(model, sheet, entries)
    refused = _refused_as_fields(model, sheet, fields)
    fields |= {x.name: sheet.texts(x)[0] for x in refused}
    entries |= refused
    yield {
        "part": "pasted",
        "values": fields,
        "meanings": {x.name: entry.meaning for x, entry in entries.items() if entry.meaning},
        "units": {x.name: entry.unit for x, entry in entries.items() if entry.unit},
        "origins": {x.name: entry.origin for x, entry in entries.items() if entry.origin},
        "missing": [x.name for x in (*model.parameters, *model.compartments) if x not in entries],
        "unused": sheet.strays,
        "problems": list(dict.fromkeys(problems)),
    }


def _as_fields(model: Model, sheet: Sheet, entries: Mapping[sp.Symbol, Entry]) -> dict[str, str]:
    """Keep a value as it was written, 1/(70×365) say, if alone in a field it means the same."""
    numbers = {x.name: decimal(number_as_text(float(entry.number))) for x, entry in entries.items()}
    fields = dict(numbers)
    for symbol, entry in entries.items():
        written = sheet.texts(symbol)[0]
        is_plain = re.fullmatch(r"[\d.,\s]+", written)  # Its reading may rest on its neighbours.
        with suppress(ModelError):
            alone = Sheet.of_fields(model, numbers | {symbol.name: written}).entry(symbol)
            is_same = math.isclose(alone.number, entry.number, rel_tol=SAME_NUMBER)
            if is_same and not (is_plain or alone.unit or alone.origin):
                fields[symbol.name] = written
    return fields


def _refused_as_fields(
    model: Model, sheet: Sheet, fields: Mapping[str, str]
) -> dict[sp.Symbol, Entry]:
    """Return the words of each refused value that can be mended in its field.

    The field must refuse it too. And its row must not change its number, as the name 1/γ or the
    unit % does, for the field would not.
    """
    refused = {}
    for symbol in model.symbols:
        if symbol.name not in fields and len(written := sheet.texts(symbol)) == 1:
            try:
                alone = Sheet.of_fields(model, {**fields, symbol.name: written[0]})
                _require_allowed(alone.entry(symbol), symbol, model)
            except ModelError:
                with suppress(ModelError):
                    if (trial := sheet.entry_if_given(symbol, TRIAL)).number == TRIAL:
                        refused[symbol] = trial
    return refused


@lru_cache(maxsize=8)
def _values(work: Work) -> Values:
    model, values = model_of(work), Values()
    sheet = _sheet(model, work)
    for symbol in filter(sheet.texts, (*model.parameters, *model.compartments)):
        try:
            entry = sheet.entry(symbol)
            _require_allowed(entry, symbol, model)
            values.entries[symbol] = _with_words(entry, symbol.name, work)
        except ModelError as error:
            values.problems[symbol] = _beside_its_field(error, symbol.name)

    times = {"duration": work.duration.strip() or USUAL_DURATION}
    if uses_time(model) and work.period.strip():
        times["period"] = work.period.strip()
    for name, text in times.items():
        try:
            time = as_number(float(sheet.number(name, text)), name, signed=True)
            if time <= 0:
                raise ModelError(wording.NOT_POSITIVE)
            values.times[name] = time
        except ModelError as error:
            values.problems[name] = _beside_its_field(error, name)
    return values


def _require_allowed(entry: Entry, symbol: sp.Symbol, model: Model) -> None:
    """Refuse what `Scenario` would: a value that is infinite, or negative where none may be."""
    as_number(float(entry.number), symbol, signed=symbol in signed_parameters(model))


def _sheet(model: Model, work: Work) -> Sheet:
    """A value that an earlier model has left behind has no field, so it must not be used."""
    names = {x.name for x in model.symbols}
    return Sheet.of_fields(model, {name: text for name, text in work.values if name in names})


def _with_words(entry: Entry, name: str, work: Work) -> Entry:
    return entry._replace(
        meaning=dict(work.meanings).get(name, ""),
        unit=entry.unit or dict(work.units).get(name, ""),
        origin=entry.origin or dict(work.origins).get(name, ""),
    )


def _beside_its_field(error: ModelError, name: str) -> object:
    """Return a refusal without its quotation of the field that it will stand beside."""
    is_about_it = isinstance(error.place, Typed) and error.place.name == name
    return error.problem if is_about_it else error.message


def _said(problem: object) -> str | None:
    return None if problem is None else as_sentence(problem)


def _row(symbol: sp.Symbol, model: Model, values: Values, sheet: Sheet) -> Part:
    is_start = symbol in model.compartments
    entry, problem = values.entries.get(symbol), values.problems.get(symbol)
    return {
        "key": symbol.name,
        "name": symbol.name,
        "tex": latex(symbol) + "(0)" * is_start,
        "kind": "start" if is_start else "parameter",
        "value": float(entry.number) if entry else None,
        "shown": _shown(float(entry.number)) if entry else "",
        "meaning": entry.meaning if entry else "",
        "unit": entry.unit if entry else "",
        "origin": entry.origin if entry else "",
        "problem": _said(problem),
        "choices": _readings(problem, "".join(sheet.texts(symbol))),
    }


def _shown(value: float) -> str:
    """Return six digits of a value, but a population of millions whole."""
    return decimal(f"{value:.0f}" if 1e5 <= abs(value) < 1e12 else f"{value:.6g}")


def _readings(problem: object, typed: str) -> list[str]:
    """Return the field's text with each reading of a number such as 1,000."""
    if not isinstance(problem, Message) or problem.template != TWO_READINGS:
        return []
    digits, whole, fraction = (str(problem.values[x]) for x in ("digits", "whole", "fraction"))
    alone = rf"(?<![\w.,]){re.escape(digits)}(?![.,]?\d)"  # and not within a longer number
    return [re.sub(alone, reading, typed) for reading in (whole, decimal(fraction))]


def _notes_on_units(entries: Mapping[sp.Symbol, Entry], model: Model) -> list[list[dict[str, str]]]:
    with caught_warnings() as messages:
        warn_of_mixed_units({x: entry.unit for x, entry in entries.items()}, model.time_unit)
    return [sentence(as_sentence(message)) for message in messages]
