"""A parameter that takes a new value on a date, as when schools close."""

from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import sympy as sp

from epinb.errors import ModelError
from epinb.language import tr
from epinb.model import Model, t
from epinb.names import by_symbol
from epinb.numerics.observations import Observations, as_date
from epinb.scenario import Scenario


@dataclass(frozen=True)
class Change:
    """From `time` on, the parameter `new` stands in the place of `old`."""

    old: sp.Symbol
    new: sp.Symbol
    time: float


def checked_changes(model: Model, change: Any, data: Observations) -> list[Change]:
    """Return a change for each parameter and date, in the order of time."""
    changes = []
    given = by_symbol({} if change is None else change, model.parameters, "parameter")
    fixed = [each for pulse in model.pulses for each in (pulse.fraction, pulse.period)]
    for old, dates in given.items():
        if sp.Tuple(*fixed, model.total or 0).has(old):
            raise ModelError(
                "'{name}' belongs to a pulse or to the total, and cannot change.", name=old
            )
        listed = dates if isinstance(dates, list | tuple) else [dates]
        times = sorted({_time(when, old, data) for when in listed})
        for name, time in zip(names_after(old.name, len(times)), times, strict=True):
            if name in map(str, model.symbols):
                raise ModelError(
                    "the model already has '{name}'. Leave change= out, and vary it.", name=name
                )
            changes.append(Change(old, sp.Symbol(name, **old.assumptions0), time))
    return sorted(changes, key=lambda each: each.time)


def names_after(name: str, count: int) -> list[str]:
    """Return "beta_after" for one change, and "beta_after1", "beta_after2" for two."""
    return [f"{name}_after{k + 1 if count > 1 else ''}" for k in range(count)]


def with_changes(scenario: Scenario, changes: list[Change]) -> Scenario:
    """Return the scenario with the steps in its rates. Each new value starts as the old."""
    model = scenario.model
    steps: dict[sp.Symbol, sp.Expr] = {}
    for old in {change.old for change in changes}:
        own = [change for change in changes if change.old == old]
        before = [old, *(change.new for change in own)]
        cases = [(value, t < change.time) for value, change in zip(before, own, strict=False)]
        steps[old] = sp.Piecewise(*cases, (before[-1], True))
    flows = [replace(flow, rate=flow.rate.xreplace(steps)) for flow in model.flows]
    units = {change.new: model.units[change.old] for change in changes if change.old in model.units}
    stepped = replace(model, flows=flows, units={**model.units, **units})
    values = {change.new: scenario.parameters[change.old] for change in changes}
    return replace(scenario, model=stepped, parameters={**scenario.parameters, **values})


def _time(when: Any, name: sp.Symbol, data: Observations) -> float:
    if isinstance(when, Real):
        time = float(when)
    elif data.calendar is None:
        raise ModelError(
            "give the change of '{name}' in the model's time, or add start=.", name=name
        )
    else:
        time = float(data.calendar.time_of(as_date(when, tr("the change of '{name}'", name=name))))
    if not 0 < time < data.times[-1]:
        raise ModelError(
            "the change of '{name}' at {when} must lie after the start, and before the last count.",
            name=name,
            when=str(when),
        )
    return time
