"""The models that the workbench offers, as its documents.

Each is made from the declaration that the book itself uses: in a notebook, in `epinb.papers` or in
the gallery. examples.toml says which they are, and has their words.
"""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from epinb import gallery
from epinb.language import ENGLISH, current
from epinb.rewording import reword
from epinb.scenario import Scenario
from epinb.workbench.page.values import pasted_parts
from epinb.workbench.page.work import read_work
from tools.notebooks import BOOK
from tools.translation import tr
from tools.workbench import cells, typing_out

LISTED = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
WORDS = LISTED["words"]
FORMAT = 1  # of book/_static/workbench/document/format.js


def examples() -> list[dict[str, Any]]:
    """Return each example's name, group, title, source and document. The first is for newcomers."""
    return [_example(name, *map(tr, words)) for name, words in _labels().items()]


def english() -> list[str]:
    """Return the words of the examples and of the links to them, for their catalogue."""
    words = [text for labels in _labels().values() for text in labels]
    links = [WORDS[name] for name in ("open", "open_these", "open_row")]
    return [*links, *words, *gallery.ORIGINS.values()]


def _labels() -> dict[str, tuple[str, str, str]]:
    found = {
        name: (WORDS["book"], row["title"], row["source"])
        for name, row in LISTED["examples"].items()
    }
    for name, entry in gallery.entries().items():
        source = WORDS["paper"].format(authors=entry.authors, year=entry.year)
        found[name] = WORDS["gallery"], entry.title, source
    return found


class Declared(NamedTuple):
    """A scenario, with its equations as text, and its values too if the book has typed them."""

    scenario: Scenario
    equations: str
    values: str = ""


@cache
def declared(name: str) -> Declared:
    row = LISTED["examples"].get(name)
    if row is None:
        entry = gallery.entries()[name]
        return Declared(entry.scenario(), entry.typed)
    if "paper" in row:
        scenario = import_module(f"epinb.papers.{row['paper']}").scenarios[row["scenario"]]
        return Declared(scenario, typing_out.equations(scenario.model))

    variables = cells.variables(BOOK / f"{row['notebook']}.ipynb", row["scenario"])
    scenario = variables[row["scenario"]]
    texts = {name: value for name, value in variables.items() if isinstance(value, str)}
    equations = texts.get("equations") or typing_out.equations(scenario.model)
    return Declared(scenario, equations, texts.get("values", ""))


def _example(name: str, group: str, title: str, source: str) -> dict[str, Any]:
    document = _document(title, *declared(name))
    return {"name": name, "group": group, "title": title, "source": source, "document": document}


def _document(title: str, scenario: Scenario, equations: str, values: str) -> dict[str, Any]:
    model = scenario.model
    numbers = {**scenario.parameters, **scenario.initial}
    pulses = [
        [pulse.source.name, pulse.target and pulse.target.name]
        + [typing_out.formula(part, model) for part in (pulse.fraction, pulse.period)]
        for pulse in model.pulses
    ]
    document: dict[str, Any] = {
        "format": FORMAT,
        "title": title,
        "equations": "\n".join(map(str.strip, equations.strip().splitlines())),
        "infected": [x.name for x in model.infected],
        "pulses": pulses,
        "values": {str(symbol): typing_out.number(value) for symbol, value in numbers.items()},
        "duration": typing_out.number(scenario.duration),
        "timeUnit": reword(model.time_unit),
        "meanings": _by_name(model.meanings),
        "units": _by_name(model.units),
        "origins": _by_name(scenario.origins),
    }
    if values:  # A reader knows 1000/(70×365), and would not know 20/511.
        (pasted,) = pasted_parts(read_work(document | {"pasted": values}))
        document["values"] = pasted["values"]
    document["values"] = {name: _in_a_field(text) for name, text in document["values"].items()}
    document["duration"] = _in_a_field(document["duration"])
    return document


def _in_a_field(text: str) -> str:
    """Return a value with the decimal mark of the current language. None has thousands marked."""
    return text if current() == ENGLISH else text.replace(".", ",")


def _by_name(words: Mapping[Any, str]) -> dict[str, str]:
    return {str(symbol): reword(tr(text)) for symbol, text in words.items()}
