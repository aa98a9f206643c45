"""Many random runs in one picture: their median, two bands, and a few of the runs themselves.

The bands hold the middle 50% and 90% of the runs at each time. No single run need look like the
median, which is why some are drawn too.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from epinb.language import later
from epinb.plots.jumps import with_jumps
from epinb.plots.style import NEUTRAL, line_style, math_label

if TYPE_CHECKING:
    import xarray as xr

SINGLE_RUNS = 5
SINGLE_RUN_STYLE: dict[str, Any] = {"alpha": 0.6, "linewidth": 0.6}
BANDS = [(0.05, 0.95), (0.25, 0.75)]  # quantiles
BAND_ALPHA = 0.17
OVERLAP_ALPHA = 0.31  # of the inner band as it looks, lying on the outer one: 1 - (1 - 0.17)^2


def draw_bands(ax: Axes, data: "xr.Dataset", pulses: Sequence[float]) -> None:
    """Draw each variable of a Dataset over ``run`` and ``t``."""
    names = list(map(str, data))
    for name, variable in zip(names, data.values(), strict=True):
        runs = variable.transpose("run", "t").to_numpy()
        _draw_variable(ax, data["t"].values, runs, pulses, name, line_style(name, names))

    # These draw nothing, and are there for the legend.
    colour = line_style(names[0])["color"] if len(names) == 1 else NEUTRAL
    ax.fill_between(
        [], [], color=colour, alpha=OVERLAP_ALPHA, linewidth=0, label=later("50% of runs")
    )
    ax.fill_between([], [], color=colour, alpha=BAND_ALPHA, linewidth=0, label=later("90% of runs"))
    ax.plot([], [], color=colour, label=later("single runs"), **SINGLE_RUN_STYLE)


def _draw_variable(
    ax: Axes,
    times: np.ndarray,
    runs: np.ndarray,
    pulses: Sequence[float],
    name: str,
    style: dict[str, Any],
) -> None:
    def quantile(level: float) -> tuple[np.ndarray, np.ndarray]:
        with np.errstate(invalid="ignore"):  # The logarithm of an empty compartment is -inf.
            return with_jumps(times, np.quantile(runs, level, axis=0), pulses)

    colour = style["color"]
    for low, high in BANDS:
        moments, bottom = quantile(low)
        _, top = quantile(high)
        ax.fill_between(moments, bottom, top, color=colour, alpha=BAND_ALPHA, linewidth=0)
    for run in runs[:SINGLE_RUNS]:
        ax.plot(*with_jumps(times, run, pulses), color=colour, **SINGLE_RUN_STYLE)
    ax.plot(*quantile(0.5), label=later("{name}, median").format(name=math_label(name)), **style)
