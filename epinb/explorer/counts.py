"""A reader's counts in an explorer, so that they can be fitted by hand."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from epinb.errors import ModelError
from epinb.explorer.curves import Curve
from epinb.explorer.javascript import statements
from epinb.language import tr
from epinb.numerics.observations import Observations, observations, reporting_share
from epinb.numerics.prediction import expected_counts
from epinb.rewording import reword_note
from epinb.scenario import Scenario

DOT_COLOUR = "#222222"
LINE_COLOUR = "#B5367A"  # none of a usual compartment or a comparison


@dataclass(frozen=True)
class Counts:
    """The counts, with the share of the cases that they hold."""

    scenario: Scenario
    data: Observations
    reporting: float

    @property
    def line_name(self) -> str | None:
        """What the model's line is called, or None if a compartment's own curve is that line."""
        if self.data.since is None and self.data.formula.is_Symbol and self.reporting == 1:
            return None
        return tr("expected counts")

    @property
    def name(self) -> str:
        """What the counts are called."""
        return tr("counts of {what}", what=reword_note(self.data.label))

    def shown(self) -> list[str]:
        """Return the compartments to draw at first. Any others would dwarf the counts."""
        return [] if self.line_name else [self.data.label]

    def entry(self) -> dict[str, Any]:
        """Return what js/ui/counts.js needs."""
        data = self.data
        return {
            "name": self.name,
            "times": data.times.tolist(),
            "values": data.values.tolist(),
            "since": None if data.since is None else data.since.tolist(),
            "code": statements(self.scenario.model, [self.reporting * data.formula]),
            "line": self.line_name and {"name": self.line_name, "colour": LINE_COLOUR},
        }

    def curves(self, log: bool) -> list[Curve]:
        """Return the line and the dots of the picture."""

        def on_axis(values: np.ndarray) -> np.ndarray:
            with np.errstate(divide="ignore"):
                return np.log10(values) if log else values

        times = self.data.times
        dots = Curve(self.name, DOT_COLOUR, (), times, on_axis(self.data.values), dotted=True)
        if not self.line_name:
            return [dots]
        expected = self.reporting * expected_counts(self.scenario, self.data)
        return [Curve(self.line_name, LINE_COLOUR, (), times, on_axis(expected)), dots]


def checked_counts(
    scenario: Scenario, counts: Any, observe: Any, start: Any, reporting: Any, interval: Any
) -> Counts | None:
    """Return the counts that `explore` was given, if any."""
    if counts is None:
        if any(each is not None for each in (observe, start, interval)) or reporting != 1:
            raise ModelError("observe=, start=, reporting= and interval= need counts= too.")
        return None
    data = observations(scenario.model, counts, observe, start, interval)
    if data.times[-1] > scenario.duration:
        raise ModelError(
            "the counts go on after the run has ended. Use {code}.",
            code=f"scenario.replace(duration={np.ceil(data.times[-1]):.0f})",
        )
    return Counts(scenario, data, reporting_share(reporting))
