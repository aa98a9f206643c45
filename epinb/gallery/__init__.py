"""Published models, each written as a student would paste it, with the R0 that its source gives.

Each is a TOML file in this folder, which docs/gallery.md describes. This part needs SymPy alone.
"""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any

import sympy as sp

from epinb.formula import parse
from epinb.model import Model
from epinb.names import find_symbol
from epinb.rewording import from_the_book
from epinb.scenario import Scenario
from epinb.workbench.reading.equations import from_equations

ORIGINS = {"source": "the source", "ours": "ours"}


@dataclass(frozen=True)
class Source:
    """A paper, how much of it we saw, and what it says."""

    citation: str
    r0: str  # a formula in the parameters, and in the names of `where`
    where: Mapping[str, str] = field(default_factory=dict)
    doi: str = ""
    copy: str = ""  # what we read, if that was the paper's own text
    through: str = ""  # or else the restatement that we read
    changes: str = ""  # how our equations differ from those that we read
    r0_value: str = ""  # Printed numbers are text, which keeps their digits.
    elasticities: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Difference:
    """The source's R0 is this power of ours, for this reason."""

    power: int = 1
    words: str = ""


@dataclass(frozen=True)
class Entry:
    """One published model."""

    title: str
    disease: str
    authors: str
    year: int
    form: str  # "LaTeX", "PDF", "Word", "R", "Python", "MATLAB" or "Maple"
    equations: str  # in that form
    typed: str  # the same, typed plainly
    infected: Sequence[str]
    values: Mapping[str, float]
    origins: Mapping[str, str]
    start: Mapping[str, float]
    duration: float
    time_unit: str
    source: Source
    difference: Difference

    def scenario(self) -> Scenario:
        """Read the pasted equations, and give them their values."""
        model = from_equations(self.equations, self.infected, time_unit=self.time_unit)
        origins = from_the_book(self.origins)
        return Scenario(model, self.values, self.start, self.duration, origins=origins)

    def source_r0(self, model: Model) -> sp.Expr:
        """Return the source's R0 as a formula in the parameters of this entry's model."""

        def meaning(name: str) -> sp.Expr:
            if name in self.source.where:
                return parse(self.source.where[name], meaning)
            return find_symbol(name, model.parameters, "parameter")

        return parse(self.source.r0, meaning)


def entries() -> dict[str, Entry]:
    """Return the published models by name.

    Each has its ``equations`` as text, ``infected``, ``values``, ``start`` and ``source``.
    ``scenario()`` reads them, and ``source_r0(model)`` is the source's formula for R0.

    Examples
    --------
    >>> from epinb import gallery
    >>> entry = gallery.entries()["chitnis-malaria"]
    >>> round(ep.r0(entry.scenario()), 2), entry.source.r0_value
    (4.44, '4.4')
    """
    found = {
        file.name.removesuffix(".toml"): _entry(tomllib.loads(file.read_text(encoding="utf-8")))
        for file in files(__name__).iterdir()
        if file.name.endswith(".toml")
    }
    return dict(sorted(found.items()))


def _entry(data: dict[str, Any]) -> Entry:
    by_origin = data.pop("values")
    values = {name: value for table in by_origin.values() for name, value in table.items()}
    origins = {name: ORIGINS[origin] for origin, table in by_origin.items() for name in table}
    source, difference = Source(**data.pop("source")), Difference(**data.pop("difference", {}))
    return Entry(**data, values=values, origins=origins, source=source, difference=difference)
