"""The picture of a fit: counts, curve and band; residuals; the effective reproduction number."""

from typing import TYPE_CHECKING

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

from epinb.drawing.looks import LOOKS
from epinb.language import later
from epinb.numerics.observations import Observations
from epinb.plots.rewording import in_current_language
from epinb.plots.style import NEUTRAL, axis_label, plain

if TYPE_CHECKING:
    from epinb.workbench.fitting.result import Fit

SIZE = (6.4, 6.0)  # inches
CROWDED = 60  # counts, from which the dots are smaller


def picture(fit: "Fit", data: Observations) -> Axes:
    """Draw the three panels, one above the other, and return the first."""
    figure, (top, middle, bottom) = plt.subplots(
        3, sharex=True, figsize=SIZE, height_ratios=[2.4, 1, 1], layout="constrained"
    )
    curve, colour = fit.curve, LOOKS["I"].colour
    when, size = curve.index, 4 if len(curve) < CROWDED else 2.5

    top.plot(
        when, curve["count"], "o", color="black", markersize=size, label=later("counts"), zorder=3
    )
    top.plot(when, curve["fitted"], "-", color=colour, label=later("fitted"))
    top.fill_between(
        when, curve["low"], curve["high"], color=colour, alpha=0.2, lw=0, label=later("95% band")
    )
    new_cases = later("new cases, {flow}").format(flow=data.label)
    top.set_ylabel(plain(data.label if data.since is None else new_cases))
    top.set_ylim(bottom=0)
    top.yaxis.set_major_formatter("{x:,.10g}")
    figure.legend(loc="outside upper center", ncols=3)
    if fit.warnings:
        top.set_title(later("Read the warnings of this fit."), loc="left", fontsize="medium")

    middle.axhspan(-2, 2, color=colour, alpha=0.2, lw=0)
    middle.axhline(0, color=colour, linewidth=1)
    middle.plot(when, curve["residual"], "o", color="black", markersize=size)
    middle.set_ylabel(later("residual"))

    bottom.plot(fit.effective_r.index, fit.effective_r, "-", color=LOOKS["S"].colour)
    bottom.axhline(1, color=NEUTRAL, linestyle=":", linewidth=1)
    bottom.set_ylabel(later("effective $R$"))
    bottom.set_ylim(0, 1.1 * bottom.get_ylim()[1])
    if data.calendar is None:
        bottom.set_xlabel(axis_label(later("time"), fit.scenario.model.time_unit))
    else:
        locator = AutoDateLocator(minticks=3, maxticks=8)
        bottom.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator))
        bottom.set_xlabel(later("date"))
    figure.align_ylabels()
    return in_current_language(top)
