"""An explorer as plain data, which the scripts know as `spec`. It needs SymPy alone."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import cache
from itertools import cycle
from typing import Any

import sympy as sp
from sympy.printing.conventions import split_super_sub
from sympy.printing.pretty.pretty_symbology import greek_unicode

import epinb.language
from epinb.catalogues import read_catalogue
from epinb.errors import prefix_errors
from epinb.explorer.arguments import Arguments, Comparison, Slider, values_by_name
from epinb.explorer.javascript import program, statements
from epinb.explorer.source import read_source
from epinb.language import ENGLISH, current, tr
from epinb.model import Model
from epinb.numerics.labels import unit_labels
from epinb.rewording import reword, reword_note
from epinb.scenario import Scenario

Spec = dict[str, Any]
Looks = Mapping[str, tuple[str, Sequence[float]]]  # a colour and dashes for each compartment

COMPARISON_COLOURS = ("#8A8A8A", "#9467BD", "#A6761D", "#56B4E9")  # none a usual compartment's


def specification(arguments: Arguments, looks: Looks) -> Spec:
    """Return all that the scripts need, in a form that JSON can hold, in the current language."""
    model, lines = arguments.scenario.model, arguments.lines
    spec = {
        "model": program(model),
        "compartments": [_compartment(model, x, looks) for x in model.compartments],
        "symbols": {symbol.name: _value_symbol(model, symbol) for symbol in model.symbols},
        "titles": _axis_titles(model),
        "sliders": [_slider(model, slider) for slider in arguments.sliders],
        "start": _setting(arguments.scenario),
        "presets": [{"name": name} | _setting(each) for name, each in arguments.presets.items()],
        "view": asdict(arguments.view) if arguments.view else None,
        "show": arguments.show,
        "log": arguments.log,
        "lines": {"names": list(lines), "code": statements(model, lines.values())},
        "compare": _comparisons(arguments.comparisons),
        "r0Name": _in_greek(arguments.r0_name),
        "source": asdict(read_source(arguments.called, [each.name for each in model.symbols])),
    }
    if current() != ENGLISH:
        spec["words"] = _translations([*arguments.presets, *arguments.comparisons, *lines])
    return spec


def _translations(names: Sequence[str]) -> dict[str, str]:
    """Return the `words` of js/ui/language.js.

    The names of presets, comparisons and lines stay English in the rest of the spec, since a link
    holds them, and must open in either language.
    """
    reworded = {name: reword(name) for name in names}
    changed = {name: text for name, text in reworded.items() if text != name}
    return changed | _script_words(current())


@cache
def _script_words(code: str) -> dict[str, str]:
    return read_catalogue(epinb.language.LOCALE / code / "explorer-scripts.po")


def _in_greek(name: str) -> str:
    """Return "μ_t" for "mu_t", and "R_0" for "R0"."""
    base, superscripts, subscripts = split_super_sub(name)
    if superscripts or not base.isalpha():
        return name
    return "_".join(greek_unicode.get(part, part) for part in (base, *subscripts))


def _words(model: Model, symbol: sp.Symbol) -> dict[str, Any]:
    return {
        "name": symbol.name,
        "symbol": _in_greek(symbol.name),
        "meaning": reword_note(model.meanings.get(symbol, "")),
        "unit": reword_note(model.units.get(symbol, "")),
    }


def _compartment(model: Model, compartment: sp.Symbol, looks: Looks) -> dict[str, Any]:
    colour, dashes = looks[compartment.name]
    return _words(model, compartment) | {"colour": colour, "dashes": dashes}


def _value_symbol(model: Model, symbol: sp.Symbol) -> str:
    """Return "β" for a parameter, and "I(0)" for a compartment's initial value."""
    ending = "(0)" if symbol in model.compartments else ""
    return _in_greek(symbol.name) + ending


def _slider(model: Model, slider: Slider) -> dict[str, Any]:
    words = _words(model, slider.symbol) | {"symbol": _value_symbol(model, slider.symbol)}
    return words | {"low": slider.low, "high": slider.high, "log": slider.log}


def _axis_titles(model: Model) -> dict[str, str]:
    def title(quantity: str, unit: str) -> str:
        return f"{quantity} ({reword_note(unit)})" if unit else quantity

    units = unit_labels(model)
    time, size = title(tr("time"), units["time_unit"]), title(tr("population"), units["unit"])
    return {"time": time, "size": size}


def _setting(scenario: Scenario) -> dict[str, Any]:
    return {"values": values_by_name(scenario), "duration": scenario.duration}


def _comparisons(comparisons: Mapping[str, Comparison]) -> list[dict[str, Any]]:
    entries = []
    for (name, other), colour in zip(comparisons.items(), cycle(COMPARISON_COLOURS)):
        with prefix_errors(tr("the comparison '{name}'", name=name)):
            model = program(other.scenario.model)
        entries.append({"name": name, "colour": colour, "model": model, "values": other.own_values})
    return entries
