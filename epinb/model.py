"""A model: compartments, and the flows and pulses that move people between them.

This is the only declaration. The equations, the diagram, R0 and every run are derived from it.
A declaration cannot be changed once it is made; `store` only puts its checked values in place.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import sympy as sp

from epinb.checks import as_formula
from epinb.errors import ModelError
from epinb.expansion import is_identically_zero
from epinb.language import tr
from epinb.names import Key, by_symbol, find_symbol
from epinb.typeset import Derivatives, Formulas, latex

t = sp.Symbol("t", real=True)
RESERVED_NAMES = ("t", "run", "stable")  # Results use these for an axis or a column.


@dataclass(frozen=True)
class Flow:
    """People moving from one compartment to another.

    Parameters
    ----------
    source, target
        Compartments. ``None`` is the outside world: births come from it, deaths go to it.
    rate
        The total rate, in people per unit of time, such as ``gamma * I``. It may use ``ep.t``.
    label
        A word or two on what the flow is.

    Examples
    --------
    >>> ep.Flow(I, R, gamma * I, "recovery").rate
    I*gamma
    """

    source: sp.Symbol | None
    target: sp.Symbol | None
    rate: sp.Expr
    label: str = ""

    def __post_init__(self) -> None:
        store(self, rate=as_formula(self.rate, tr("the rate of {move}", move=_describe(self))))


class Infection(Flow):
    """A `Flow` that counts as a new infection, and so enters the matrix F.

    Examples
    --------
    >>> ep.Infection(S, I, beta * S * I).target
    I
    """


@dataclass(frozen=True)
class Pulse:
    """The `fraction` of `source` moves to `target` at once, at t = `period`, 2 `period`, ...

    Examples
    --------
    >>> ep.Pulse(S, R, fraction=0.6, period=4).period
    4
    """

    source: sp.Symbol
    target: sp.Symbol | None
    fraction: sp.Expr
    period: sp.Expr

    def __post_init__(self) -> None:
        fraction = as_formula(self.fraction, tr("the fraction of {move}", move=_describe(self)))
        period = as_formula(self.period, tr("the period of {move}", move=_describe(self)))
        if fraction.is_number and not 0 <= fraction <= 1:
            raise ModelError(
                "the fraction of {move} must lie between 0 and 1.", move=_describe(self)
            )
        if period.is_number and not period > 0:
            raise ModelError("the period of {move} must be positive.", move=_describe(self))
        store(self, fraction=fraction, period=period)


@dataclass(frozen=True, repr=False)
class Model:
    """A compartment model, declared once as flows.

    Parameters
    ----------
    compartments
        SymPy symbols, in the order that every result keeps.
    infected
        The compartments that carry the infection, latent ones included.
    flows, pulses
        The continuous and the instantaneous moves. Simultaneous pulses act in this order.
    total
        The population's size, for flows that conserve it. Equilibria are sought, and their
        stability is judged, at this size.
    meanings, units, time_unit
        Words for tables, axes and sliders.

    Examples
    --------
    >>> sis = ep.Model([S, I], [I], [ep.Infection(S, I, beta * S * I), ep.Flow(I, S, gamma * I)])
    >>> sis.equations[I], sis.parameters
    (I*S*beta - I*gamma, (beta, gamma))
    """

    compartments: Sequence[sp.Symbol]
    infected: Sequence[sp.Symbol] = ()
    flows: Sequence[Flow] = ()
    _: KW_ONLY
    pulses: Sequence[Pulse] = ()
    total: sp.Expr | None = None
    meanings: Mapping[Key, str] = field(default_factory=dict)
    units: Mapping[Key, str] = field(default_factory=dict)
    time_unit: str = ""

    @cached_property
    def equations(self) -> Formulas:
        """The right-hand side of each compartment, which is its inflow less its outflow."""
        return Derivatives({x: net_flow(self.flows, x) for x in self.compartments})

    @cached_property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """Every symbol that is neither a compartment nor time, sorted by name."""
        symbols = sp.Tuple(*formulas_of(self)).free_symbols - {t, *self.compartments}
        return tuple(sorted(symbols, key=str))

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        """The compartments, then the parameters."""
        return (*self.compartments, *self.parameters)

    def __post_init__(self) -> None:
        _store_parts(self)
        _check_moves(self.flows, Flow, self)
        _check_moves(self.pulses, Pulse, self)
        _check_names(self)
        _check_total(self)
        store(self, meanings=by_symbol(self.meanings, self.symbols, "symbol"))
        store(self, units=by_symbol(self.units, self.symbols, "symbol"))

    def __hash__(self) -> int:
        # Caches look a model up very often, and a large one has hundreds of flows.
        return hash((len(self.flows), *self.flows[:2], *self.flows[-1:]))

    def __repr__(self) -> str:
        lines = [f"{x}' = {side}" for x, side in self.equations.items()]
        for pulse in self.pulses:
            lines.append(f"{_describe(pulse)} moves {pulse.fraction} every {pulse.period}")
        return f"Model({'; '.join(lines)})"

    def _repr_latex_(self) -> str:
        end = r"\end{aligned}"
        pulse_rows = "".join(map(pulse_row, self.pulses))
        return self.equations._repr_latex_().replace(end, pulse_rows + end)


def effect(move: Flow | Pulse, compartment: sp.Symbol) -> int:
    """Return +1 if a move fills the compartment, -1 if it drains it, and otherwise 0."""
    return (move.target == compartment) - (move.source == compartment)


def net_flow(flows: Iterable[Flow], compartment: sp.Symbol) -> sp.Expr:
    """Return what `flows` bring to a compartment, less what they take from it."""
    touching = [flow for flow in flows if compartment in (flow.source, flow.target)]
    return sp.Add(*(effect(flow, compartment) * flow.rate for flow in touching))


def formulas_of(model: Model) -> list[sp.Expr]:
    """Return every formula of a declaration: the rates, the pulses' numbers, and the total."""
    formulas = [flow.rate for flow in model.flows]
    for pulse in model.pulses:
        formulas += [pulse.fraction, pulse.period]
    if model.total is not None:
        formulas.append(model.total)
    return formulas


def uses_time(model: Model) -> bool:
    """Return whether a rate depends on time."""
    return any(flow.rate.has(t) for flow in model.flows)


def require_model(value: Any) -> None:
    """Refuse a scenario, or anything else, where a model is needed."""
    if not isinstance(value, Model):
        raise ModelError(
            "this call needs an ep.Model, such as scenario.model, not {kind}.",
            kind=repr(type(value)),
        )


# The rest of this file examines, checks and shows a model. A first reading can stop here.


def dead_ends(model: Model) -> tuple[sp.Symbol, ...]:
    """Return the uninfected compartments that fill, never drain, and affect no rate."""
    moves: list[Flow | Pulse] = [*model.flows, *model.pulses]
    in_rates = sp.Tuple(*(flow.rate for flow in model.flows)).free_symbols
    active = in_rates | {move.source for move in moves} | set(model.infected)
    filled = {move.target for move in moves}
    return tuple(x for x in model.compartments if x in filled and x not in active)


def counters(model: Model) -> tuple[sp.Symbol, ...]:
    """Return the dead ends that nobody moves to, such as a count of cases. They are not people."""
    moves: list[Flow | Pulse] = [*model.flows, *model.pulses]
    reached = {move.target for move in moves if move.source is not None}
    found = tuple(x for x in dead_ends(model) if x not in reached)
    if found and model.total is not None and _keeps_total(model, model.compartments):
        return ()  # The total includes them.
    return found


def store(frozen: object, **fields: Any) -> None:
    """Replace fields of a frozen dataclass by their checked values, while it is being made."""
    for name, value in fields.items():
        object.__setattr__(frozen, name, value)


def _store_parts(model: Model) -> None:
    """Turn lists into tuples, so that the model cannot change, and names into symbols."""
    for name in ("compartments", "infected", "flows", "pulses"):
        items = getattr(model, name)
        if not isinstance(items, Iterable):
            raise ModelError("'{name}' must be a list, even of one item.", name=name)
        store(model, **{name: tuple(items)})

    compartments = model.compartments
    if not compartments or not all(isinstance(x, sp.Symbol) for x in compartments):
        raise ModelError(
            "compartments must be SymPy symbols, not {given}.", given=repr(list(compartments))
        )
    infected = [find_symbol(key, compartments, "compartment") for key in model.infected]
    store(model, infected=tuple(infected))
    if model.total is not None:
        store(model, total=as_formula(model.total, tr("the total")))


def _check_moves(moves: Sequence[Any], kind: type[Flow | Pulse], model: Model) -> None:
    for move in moves:
        if not isinstance(move, kind):
            raise ModelError(
                "expected an ep.{kind}, not {move}.", kind=kind.__name__, move=repr(move)
            )
        name = _describe(move)
        for end in (move.source, move.target):
            if end is not None and end not in model.compartments:
                raise ModelError(
                    "{move}: {end} is not a declared compartment.", move=name, end=repr(end)
                )
        if move.source == move.target:
            raise ModelError("{move} moves nobody: its two ends are the same.", move=name)
        if isinstance(move, Infection) and move.target not in model.infected:
            raise ModelError("{move} must end in a compartment in 'infected'.", move=name)
        if isinstance(move, Pulse):
            varies = sp.Tuple(move.fraction, move.period).has(t, *model.compartments)
            if varies or move.source is None:
                raise ModelError(
                    "{move} needs a source, and a fixed fraction and period.", move=name
                )


def _check_names(model: Model) -> None:
    for symbols in (model.symbols, model.infected):
        names = [symbol.name for symbol in symbols]
        for name, count in Counter(names).items():
            if name in RESERVED_NAMES:
                raise ModelError("the name '{name}' is reserved. (For time, use ep.t.)", name=name)
            if count > 1:
                raise ModelError(
                    "duplicate name '{name}': declare it once, as one symbol.", name=name
                )


def _check_total(model: Model) -> None:
    """Refuse a total unless a population of that size keeps its size."""
    total = model.total
    if total is None:
        return
    if total.has(t, *model.compartments) or total.is_positive is False:
        raise ModelError("the total must be a positive constant, not {total}.", total=total)
    counted = counters(model)
    people = [x for x in model.compartments if x not in counted]
    pulses_remove_people = any(pulse.target is None for pulse in model.pulses)
    if pulses_remove_people or not people or not _keeps_total(model, people):
        raise ModelError("total= is for a model that conserves its population. This does not.")


def _keeps_total(model: Model, people: Sequence[sp.Symbol]) -> bool:
    first, *others = people
    growth = sp.Add(*(model.equations[x] for x in people))
    return is_identically_zero(growth.subs(first, sp.S(model.total) - sum(others)))


def _describe(move: Flow | Pulse) -> str:
    """Return words such as "the flow from 'S' to outside"."""
    source, target = (tr("outside") if x is None else f"'{x}'" for x in (move.source, move.target))
    if isinstance(move, Pulse):
        return tr("the pulse from {source} to {target}", source=source, target=target)
    if isinstance(move, Infection):
        return tr("the infection from {source} to {target}", source=source, target=target)
    return tr("the flow from {source} to {target}", source=source, target=target)


def pulse_row(pulse: Pulse) -> str:
    """Return the LaTeX of a pulse, as one more row under the equations."""
    when = rf"t = k \cdot {latex(pulse.period)}"
    # Each formula ends the sentence's \text{...}, and starts it again.
    who = {
        "fraction": rf"}} {latex(pulse.fraction)} \text{{",
        "source": rf"}} {latex(pulse.source)}\text{{",
    }
    if pulse.target is None:
        words = tr("the fraction {fraction} of {source} leaves", **who)
    else:
        target = rf"}} {latex(pulse.target)}\text{{"
        words = tr("the fraction {fraction} of {source} moves to {target}", target=target, **who)
    return rf"\\[4pt] {when}&: \text{{ {words}}}".removesuffix(r"\text{}")
