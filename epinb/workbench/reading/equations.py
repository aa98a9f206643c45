"""A model from typed or pasted equations: lines, then formulas, then terms, then flows.

What could be read in two ways is asked about, since a wrong guess would give a wrong R0 in silence.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from epinb.algebra.identity import cancels
from epinb.errors import ModelError, prefix_errors, refusal_at
from epinb.formula import substitute
from epinb.language import later, tr
from epinb.model import Model, Pulse, t
from epinb.names import Key, find_symbol, spell_out
from epinb.size import Work
from epinb.workbench.reading.counters import find_counters, only_gaining
from epinb.workbench.reading.doubts import Doubts
from epinb.workbench.reading.flows import make_flows
from epinb.workbench.reading.lines import read_lines
from epinb.workbench.reading.pairing import Term, Transfer, pair_terms
from epinb.workbench.reading.paste import read_paste
from epinb.workbench.reading.sides import (
    Scope,
    Sides,
    Total,
    read_as_written,
    read_sides,
    short_names,
)
from epinb.workbench.reading.terms import cut_into_terms
from epinb.workbench.reading.typed_model import TypedModel

TOO_MUCH_WORK = later("these equations are too large. Declare them with ep.Model.")
WITHOUT_A_TOTAL = later(
    "To let the initial values set the size, delete the line. "
    "To give the sum a name, write N = {sum}."
)
TOTAL_PRICE = 20  # of checking a total, for each flow and compartment, in the units of `Work`


def from_equations(
    text: str,
    infected: Sequence[Key],
    *,
    infections: Sequence[tuple[Key | None, Key | None]] | None = None,
    apart: Sequence[Key] = (),
    parameters: Sequence[str] = (),
    readings: Mapping[str, str] | None = None,
    pulses: Sequence[tuple[Key, Key | None, Any, Any]] = (),
    meanings: Mapping[Key, str] | None = None,
    units: Mapping[Key, str] | None = None,
    time_unit: str = "",
) -> Model:
    """Return the model that `text` describes. The text is parsed, never executed.

    Parameters
    ----------
    text
        ``dS/dt = ...`` or ``S' = ...``, definitions such as ``N = S + I + R``, and
        ``S + I + R = 1`` for a conserved total. ``β`` and ``beta`` are one symbol, named "beta".
        It may be typed, LaTeX, a copy from a PDF or Word, or code in R, Python, MATLAB or Maple.
    infected
        The compartments that carry the infection, latent ones included.
    infections
        Every flow that is a new infection, as (source, target), with None for the outside.
    apart
        Compartments that nobody enters from another or leaves for another, such as germs in water.
        A counter, such as ``C' = beta S I``, is recognised without this.
    parameters
        Names that are single parameters, although they look like products.
    readings
        The answers to doubts, such as ``{"μt": "μ_t"}``. The error that asks shows the choices.
    pulses
        Each as (source, target, fraction, period), such as ``("S", "R", "p", "T")``.
    meanings, units, time_unit
        Words for tables, axes and sliders, as for `Model`.

    Raises
    ------
    ModelError
        If anything is ambiguous or too large. The message says where, and how to settle it.
        If places have several readings, the error's `doubts` lists them all.

    Examples
    --------
    >>> model = ep.from_equations('''
    ...     S' = μ − β S I − μ S
    ...     dI/dt = beta*S*I - (gamma + mu)*I
    ... ''', infected=["I"])
    >>> ep.r0(model)
    beta/(gamma + mu)
    """
    _check_names(infected=infected, apart=apart, parameters=parameters)
    _check_tuples("infections", () if infections is None else infections, ["source", "target"])
    _check_tuples("pulses", pulses, ["source", "target", "fraction", "period"])
    work = Work(TOO_MUCH_WORK)

    doubts = Doubts(readings)
    with doubts.asked_together():
        scope = _scope(text, parameters, work, doubts)
        sides, total = read_sides(scope)
        amounts = [_amounts(scope, *pulse) for pulse in pulses]
    compartments = list(sides)

    def find(key: Key | None) -> sp.Symbol | None:
        return None if key is None else find_compartment(key, compartments)

    cases = [find(key) for key in infected]
    routes = None if infections is None else [(find(a), find(b)) for a, b in infections]
    unpaired = [find(key) for key in apart]
    moves = []
    for (source, target, *_), amount in zip(pulses, amounts, strict=True):
        with prefix_errors(tr("the pulse from '{source}'", source=source)):
            moves.append(Pulse(find(source), find(target), *amount))
    transfers = _transfers(sides, total, cases, unpaired, moves, work, doubts.note)
    flows = make_flows(transfers, compartments, cases, routes, work, doubts.note)
    model = TypedModel(
        compartments,
        cases,
        flows,
        pulses=moves,
        meanings=meanings or {},
        units=units or {},
        time_unit=time_unit,
        notes=doubts.all_notes(),
        definitions=short_names(scope),
    )
    return model if total is None else _with_total(model, total, work)


def right_sides(text: str, parameters: Sequence[str], readings: Mapping[str, str]) -> Sides:
    """Return the equations alone, which can be read before the infected classes are known."""
    doubts = Doubts(readings)
    with doubts.asked_together():
        sides, _ = read_sides(_scope(text, parameters, Work(TOO_MUCH_WORK), doubts))
    return sides


def written_sides(
    text: str, parameters: Sequence[str], readings: Mapping[str, str]
) -> tuple[Sides, Sides]:
    """Return the equations and their definitions as written, to hold against the reader's draft."""
    doubts = Doubts(readings)
    with doubts.asked_together():
        return read_as_written(_scope(text, parameters, Work(TOO_MUCH_WORK), doubts))


def _scope(text: str, parameters: Sequence[str], work: Work, doubts: Doubts) -> Scope:
    paste = read_paste(text, doubts)
    lines = read_lines(paste.statements, doubts, is_code=paste.form == "code")
    return Scope(lines, paste, parameters, work, doubts)


def _amounts(scope: Scope, source: Key, _: Key | None, *texts: Any) -> list[sp.Expr]:
    """Return the fraction and the period of a pulse."""
    with prefix_errors(tr("the pulse from '{source}'", source=source)):
        return [scope.read(text) for text in texts]


def find_compartment(key: Key, compartments: Sequence[sp.Symbol]) -> sp.Symbol:
    """Find I_h as the pasted text has it too: Ih, I_{h} or I[h]. Likewise T* is T_star."""

    def bare(name: Key) -> str:
        return re.sub(r"[\\{}()\[\].]|_(?=.)", "", re.sub(r"\^?\{?\*", "star", spell_out(name)))

    alike = [x for x in compartments if bare(x) == bare(key)]
    return alike[0] if len(alike) == 1 else find_symbol(key, compartments, "compartment")


def _transfers(
    sides: Sides,
    total: Total | None,
    infected: Collection[sp.Symbol],
    apart: Collection[sp.Symbol],
    pulses: Iterable[Pulse],
    work: Work,
    note: Callable[[str], None],
) -> list[Transfer]:
    """Return who moves where. What a counter gains comes from the outside."""
    terms = [
        Term(compartment, value)
        for compartment, side in sides.items()
        for value in cut_into_terms(compartment, side, sides.keys(), work)
    ]
    pulsed = [end for pulse in pulses for end in (pulse.source, pulse.target)]
    candidates = only_gaining(terms).difference(pulsed)
    if total is None:
        pairable = [term for term in terms if term.compartment not in apart]
        counters = find_counters(pairable, candidates.difference(infected), work)
    else:
        counters = _outside_the_total(total, sides.keys(), candidates.difference(infected))
    return pair_terms(terms, {*apart, *counters}, infected, work, note)


def _outside_the_total(
    total: Total, compartments: Iterable[sp.Symbol], may_count: Collection[sp.Symbol]
) -> set[sp.Symbol]:
    """Return the compartments that a total leaves out, which only a counter may be."""
    missing = [x for x in compartments if x not in total.members]
    for compartment in missing:
        if compartment not in may_count:
            problem = tr(
                "a total adds up all compartments but counters, and this lacks '{name}'. {advice}",
                name=compartment,
                advice=tr(WITHOUT_A_TOTAL, sum=total.left_side),
            )
            raise refusal_at(total.place, problem)
    return set(missing)


def _with_total(model: Model, total: Total, work: Work) -> Model:
    work.pay(TOTAL_PRICE * len(model.flows) * len(model.compartments))
    advice = tr(WITHOUT_A_TOTAL, sum=total.left_side)
    with prefix_errors(total.place):
        if total.size.has(t, *model.compartments):
            raise ModelError("a total must be a constant. {advice}", advice=advice)
        if any(pulse.target is None for pulse in model.pulses):
            raise ModelError("a pulse takes people out of this total. {advice}", advice=advice)
        if not cancels(_growth_at(total, model, work)):
            raise ModelError(
                "the equations do not keep this total. If they should, look for a wrong sign or a "
                "missing term. {advice}",
                advice=advice,
            )
        return replace(model, total=total.size)


def _growth_at(total: Total, model: Model, work: Work) -> sp.Expr:
    """Return how fast the members of a total grow, when they add up to its size."""
    first, *others = total.members
    growth = sp.Add(*(model.equations[x] for x in total.members))
    return substitute(growth, {first: total.size - sp.Add(*others)}, work)


def _check_names(**keywords: object) -> None:
    for keyword, names in keywords.items():
        if isinstance(names, str) or not isinstance(names, Collection):
            raise ModelError("'{keyword}' must be a list of names, even of one.", keyword=keyword)


def _check_tuples(keyword: str, rows: object, parts: Sequence[str]) -> None:
    for row in rows if isinstance(rows, Collection) else [rows]:
        if not isinstance(row, tuple | list) or len(row) != len(parts):
            raise ModelError(
                "'{keyword}' must be a list of tuples: [({parts})].",
                keyword=keyword,
                parts=", ".join(parts),
            )
