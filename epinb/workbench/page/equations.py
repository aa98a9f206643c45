"""The first step: the reader's equations, and how they were understood."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, TypeAlias

import sympy as sp

from epinb.drawing.svg import flow_diagram
from epinb.errors import ModelError
from epinb.model import Flow, Infection, Model, Pulse, counters, pulse_row, uses_time
from epinb.typeset import latex
from epinb.workbench.page import wording
from epinb.workbench.page.advice import choices_in, forgetting
from epinb.workbench.page.blocks import blocks, sentence
from epinb.workbench.page.infected import guess_infected
from epinb.workbench.page.work import Declaration, Work
from epinb.workbench.reading.equations import (
    find_compartment,
    from_equations,
    right_sides,
    written_sides,
)
from epinb.workbench.reading.sides import Sides
from epinb.workbench.reading.typed_model import table_of_flows
from epinb.workbench.report.findings import Failed, attempt
from epinb.workbench.report.typography import Typography, with_sign
from epinb.workbench.report.widths import LINE, SIGN, width

Part: TypeAlias = dict[str, Any]


def model_parts(work: Work) -> Iterator[Part]:
    """Yield the compartments, which can be ticked even if the rest is refused, and the model."""
    declaration = work.declaration
    sides = _sides(declaration)
    infected, is_guessed = _infected(declaration)
    compartments = [_symbol(x) | {"infected": x.name in infected} for x in sides]
    yield {"part": "compartments", "compartments": compartments, "guessed": is_guessed}

    model = model_of(work)
    notes = getattr(model, "notes", ())
    offers = [choice for note in notes for choice in choices_in(note, declaration)]
    yield {
        "part": "model",
        "equations": blocks(_as_written(declaration, model)),
        "flowTable": blocks(table_of_flows(model)),
        "notes": list(map(sentence, notes)),
        "choices": [*offers, *forgetting(declaration)],
        "flows": [*(_flow(flow, model) for flow in model.flows), *map(_pulse, model.pulses)],
        "parameters": list(map(_symbol, model.parameters)),
        "usesTime": uses_time(model),
        "diagram": _diagram(model),
    }


def model_of(work: Work) -> Model:
    """Return the model of a reader's work, or raise the `ModelError` of `from_equations`."""
    return _model(work.declaration)


@lru_cache(maxsize=8)
def _model(declaration: Declaration) -> Model:
    for source, _, fraction, period in declaration.pulses:
        if not (fraction.strip() and period.strip()):
            raise ModelError(wording.BAD_PULSE, source=source)
    return from_equations(
        declaration.equations,
        _infected(declaration)[0],
        infections=declaration.infections,
        apart=declaration.apart,
        parameters=declaration.parameters,
        readings=dict(declaration.readings),
        pulses=declaration.pulses,
        time_unit=declaration.time_unit,
    )


@lru_cache(maxsize=8)
def _sides(declaration: Declaration) -> Sides:
    if not declaration.equations.strip():
        raise ModelError(wording.NO_EQUATIONS)
    return right_sides(declaration.equations, declaration.parameters, dict(declaration.readings))


@lru_cache(maxsize=8)
def _infected(declaration: Declaration) -> tuple[list[str], bool]:
    """Return the ticked classes that the equations still have, or else a guess, and which it is."""
    sides = _sides(declaration)
    ticked = []
    for name in declaration.infected or ():
        with suppress(ModelError):
            ticked.append(find_compartment(name, list(sides)).name)
    if ticked or declaration.infected == ():
        return list(dict.fromkeys(ticked)), False
    return [x.name for x in guess_infected(sides)], True


def _as_written(declaration: Declaration, model: Model) -> str:
    """Return the equations with the reader's own brackets and names, which the flows have lost."""
    readings = dict(declaration.readings)
    sides, definitions = written_sides(declaration.equations, declaration.parameters, readings)
    tex = Typography([*definitions, *sides])
    lines = [
        line
        for x, side in sides.items()
        for line in _lines(rf"\frac{{d{tex(x)}}}{{dt}}", side, tex)
    ]
    lines += [line for x, formula in definitions.items() for line in _lines(tex(x), formula, tex)]
    rows = r" \\[4pt] ".join(lines) + "".join(map(pulse_row, model.pulses))
    return f"$$\n\\begin{{aligned}}{rows}\\end{{aligned}}\n$$"


def _lines(left: str, formula: sp.Expr, tex: Typography) -> list[str]:
    """Break a long sum between its terms."""
    first, *others = tex.terms(formula)
    lines, used = [f"{left} &= {tex(first)}"], width(first)
    for term in others:
        if used + SIGN + width(term) > LINE:
            lines.append(r"&\quad")
            used = 0
        lines[-1] += f" {with_sign(tex(term))}"
        used += SIGN + width(term)
    return lines


def _symbol(symbol: sp.Symbol) -> Part:
    return {"name": symbol.name, "tex": latex(symbol)}


def _flow(flow: Flow, model: Model) -> Part:
    kind = "count" if flow.target in counters(model) else "move"
    return _move(flow, flow.rate, "infection" if isinstance(flow, Infection) else kind)


def _pulse(pulse: Pulse) -> Part:
    return _move(pulse, pulse.fraction * pulse.source, "pulse")


def _move(move: Flow | Pulse, amount: sp.Expr, kind: str) -> Part:
    source, target = (end and end.name for end in (move.source, move.target))
    return {
        "source": source,
        "target": target,
        "kind": kind,
        "tex": latex(amount),
        "text": str(amount),
    }


def _diagram(model: Model) -> Any:
    """There may be too many arrows. That must not cost the reader the rest."""
    diagram = attempt(flow_diagram, model)
    return None if isinstance(diagram, Failed) else diagram
