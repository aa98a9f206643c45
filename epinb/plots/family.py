"""The runs of a sweep as a family of curves. Colour tells the run, and dashes the compartment."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm, Normalize

from epinb.errors import ModelError
from epinb.language import tr
from epinb.plots.jumps import with_jumps
from epinb.plots.style import NEUTRAL, line_style, math_label, plain

if TYPE_CHECKING:
    import xarray as xr

MAX_NAMED = 8  # More curves than a legend can name get a colour bar, and thinner lines.
MAX_CURVES = 1000
SHADES = ListedColormap(colormaps["viridis"](np.linspace(0, 0.85)))  # without its pale end
SKEW = 10  # If the largest value is over this many times the median, the colours go by ratio.


def draw_family(ax: Axes, data: "xr.Dataset", pulses: Sequence[float]) -> None:
    """Draw each variable of a Dataset over ``t`` and the swept names."""
    names = list(map(str, data))
    swept = [dimension for dimension in data.dims if dimension != "t"]
    runs = pd.MultiIndex.from_product([data[name].values for name in swept], names=swept)
    if len(runs) > MAX_CURVES:
        raise ModelError(
            tr("{count:,} curves are too many to draw. Choose some with .isel().", count=len(runs))
        )

    several = len(names) > 1
    if len(runs) <= MAX_NAMED:
        colours = _name_in_legend(ax, runs)
        width = None
    else:
        colours = _add_colour_bar(ax, runs, beside_legend=several)
        width = 1

    for name, variable in zip(names, data.values(), strict=True):
        curves = variable.broadcast_like(data).transpose(*swept, "t").values
        dashes = line_style(name, names)["linestyle"] if several else "-"
        for curve, colour in zip(curves.reshape(len(runs), -1), colours, strict=True):
            points = with_jumps(data["t"].values, curve, pulses)
            ax.plot(*points, color=colour, linestyle=dashes, linewidth=width)
        if several:
            ax.plot([], [], color=NEUTRAL, linestyle=dashes, label=math_label(name))


def _name_in_legend(ax: Axes, runs: pd.MultiIndex) -> np.ndarray:
    """Give each run an entry in the legend, and return their colours."""
    colours = SHADES(np.linspace(0, 1, len(runs)))
    for run, colour in zip(runs, colours, strict=True):
        settings = map(_setting, runs.names, run)
        ax.plot([], [], color=colour, label=", ".join(settings))
    return colours


def _setting(name: str, value: object) -> str:
    shown = f"{value:.4g}" if isinstance(value, float) else plain(value)
    return f"{math_label(name)} = {shown}"


def _add_colour_bar(ax: Axes, runs: pd.MultiIndex, beside_legend: bool) -> np.ndarray:
    """Add a colour bar for the first swept name, and return the colour of each run."""
    values = runs.get_level_values(0).to_numpy()
    by_ratio = values.min() > 0 and np.median(values) < values.max() / SKEW
    norm = LogNorm if by_ratio else Normalize
    scale = ScalarMappable(norm(values.min(), values.max()), SHADES)
    colours = scale.to_rgba(values)
    label = math_label(runs.names[0])
    ax.figure.colorbar(scale, ax=ax, label=label, location="top" if beside_legend else "right")
    return colours
