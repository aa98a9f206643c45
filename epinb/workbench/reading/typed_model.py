"""A model that shows how its equations were understood, so that the reader can check it."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import sympy as sp

from epinb.language import again, tr
from epinb.markdown import escape, table
from epinb.model import Flow, Infection, Model, Pulse, counters
from epinb.typeset import latex


@dataclass(frozen=True, repr=False, eq=False)
class TypedModel(Model):
    """A `Model` that displays what was understood: its flows, and its parameters' names.

    `notes` says, in plain sentences, which readings and conventions were taken without asking.
    `definitions` holds the reader's short names, such as N, each with its formula.
    """

    notes: tuple[str, ...] = field(default=(), kw_only=True)
    definitions: tuple[tuple[sp.Symbol, sp.Expr], ...] = field(default=(), kw_only=True)

    def _repr_markdown_(self) -> str:
        names = tr(
            "Infected: {infected}. Parameters: {parameters}.",
            infected=_listed(self.infected),
            parameters=_listed(self.parameters),
        )
        total = "" if self.total is None else " " + tr("Total: {total}.", total=_cell(self.total))
        notes = [escape(again(note)) for note in self.notes]
        return "\n\n".join([table_of_flows(self), names + total, *notes])


def table_of_flows(model: Model) -> str:
    """Return a row of Markdown for each flow and each pulse."""
    tallies = counters(model)
    rows = [_flow_row(flow, model, is_count=flow.target in tallies) for flow in model.flows]
    rows += map(_pulse_row, model.pulses)
    return table([tr("from"), tr("to"), tr("rate"), tr("kind")], rows)


def _flow_row(flow: Flow, model: Model, is_count: bool) -> list[str]:
    kind = tr("new infection") if isinstance(flow, Infection) else tr("count") if is_count else ""
    return [
        _cell(flow.source),
        _cell(flow.target),
        f"${latex(flow.rate, last=model.compartments)}$",
        kind,
    ]


def _pulse_row(pulse: Pulse) -> list[str]:
    amount = pulse.fraction * pulse.source
    kind = tr("every {period}", period=_cell(pulse.period))
    return [_cell(pulse.source), _cell(pulse.target), _cell(amount), kind]


def _cell(formula: sp.Expr | None) -> str:
    return tr("outside") if formula is None else f"${latex(formula)}$"


def _listed(symbols: Iterable[sp.Symbol]) -> str:
    return escape(", ".join(map(str, symbols))) or tr("none")
