"""What a fit returns, and how a notebook shows it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from epinb.algebra.sources import populations
from epinb.language import again, decimal, tr
from epinb.markdown import escape, table
from epinb.model import counters, uses_time
from epinb.numerics.observations import Observations
from epinb.rewording import reword
from epinb.scenario import Scenario
from epinb.workbench.fitting.reproduction import effective_r

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """The result of `fit`. As the last line of a cell, it shows its table and its warnings.

    Attributes
    ----------
    scenario
        The scenario with the fitted values.
    table
        The ``estimate``, and the 95% interval from ``low`` to ``high``, of each varied value and
        of ``R0``. An end that the counts leave open is 0 or infinite.
    warnings
        Reasons not to trust the fit, as English sentences. The result shows them in the language
        of `use_language`.
    curve
        For each ``count``, the ``fitted`` value, the band from ``low`` to ``high`` in which 95% of
        counts are expected, and the ``residual``, which should scatter between about -2 and 2.
    dispersion
        The a in the variance m + a m² of a count with the mean m. Near 0, counts are Poisson's.
    """

    scenario: Scenario
    table: pd.DataFrame
    warnings: list[str]
    curve: pd.DataFrame
    dispersion: float
    _data: Observations = field(kw_only=True)
    _reporting: float = field(kw_only=True)

    @property
    def mape(self) -> float:
        """The mean absolute percentage error, in percent, of the counts that are not zero."""
        known = self.curve[self.curve["count"] > 0]
        return float(100 * (known["fitted"] / known["count"] - 1).abs().mean())

    @cached_property
    def effective_r(self) -> pd.Series:
        """The effective reproduction number, from the start to the last count."""
        if not self.scenario.model.infected:
            return pd.Series(np.nan, self.curve.index, name="effective R")
        numbers = effective_r(self.scenario, self._data.times[-1])
        if self._data.calendar is not None:
            numbers.index = self._data.calendar.date_of(numbers.index).rename("date")
        return numbers

    def plot(self) -> "Axes":
        """Draw the counts with the curve and its band, the residuals, and the effective R.

        Returns the first panel. ``result.plot().figure.savefig("fit.png")`` saves all three.
        """
        from epinb.workbench.fitting.picture import picture  # Only this needs Matplotlib.

        return picture(self, self._data)

    def __repr__(self) -> str:
        rows = self.table.to_string(float_format=_number)
        warnings = [f"{tr('Warning')}: {again(each)}" for each in self.warnings]
        return "\n\n".join([self._summary(), rows, *warnings])

    def _repr_markdown_(self) -> str:
        started = {x.name for x in self.scenario.model.compartments}
        rows = [
            [escape(f"{name}(0)" if name in started else name), *map(_number, row)]
            for name, row in self.table.iterrows()
        ]
        # In one piece, since "to" alone is another word in the table of flows.
        header = tr("value | estimate | 95% from | to").split("|")
        estimates = table([heading.strip() for heading in header], rows)
        warnings = [f"**{tr('Warning')}.** {escape(again(each))}" for each in self.warnings]
        return "\n\n".join([escape(self._summary()), estimates, *warnings])

    def _summary(self) -> str:
        """Return what was assumed, so that a population left over from another place is seen."""
        data, model = self._data, self.scenario.model
        what = tr("new cases ({flow})", flow=data.label)
        if data.since is None:
            what = tr("those in {compartments}", compartments=data.label)
        groups = [group for group in populations(model) if not group <= set(counters(model))]
        groups.sort(key=lambda group: min(map(model.compartments.index, group)))
        sizes = [sum(self.scenario.initial[x] for x in group) for group in groups]
        written = [decimal(f"{n:,.0f}" if n >= 100 else f"{n:.3g}") for n in sizes]
        sentences = [
            tr(
                "Fitted to {count} counts of {what}, in a population of {size}.",
                count=len(data.times),
                what=what,
                size=f" {tr('and one of')} ".join(written),
            )
        ]
        if after_gaps := data.gaps()[0].sum():
            sentences.append(
                tr("Counts that follow a gap ({count}) hold its cases too.", count=after_gaps)
            )
        if self._reporting < 1:
            sentences.append(tr("A share of {share:.3g} is reported.", share=self._reporting))
        if data.calendar is not None:
            date, unit = f"{data.calendar.start:%Y-%m-%d}", reword(model.time_unit) or tr("day")
            sentences.append(tr("Time zero is {date}; its unit: {unit}.", date=date, unit=unit))
        if uses_time(model):
            sentences.append(tr("R0 is for the rates at time zero."))
        return " ".join([*sentences, decimal(f"MAPE: {self.mape:.1f}%.")])


def _number(value: float) -> str:
    text = f"{value:,.0f}" if 1000 <= abs(value) < 1e12 else f"{value:#.3g}".removesuffix(".")
    return decimal(text)
