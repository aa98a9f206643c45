"""Elasticities and partial rank correlations as bars, with the strongest at the top."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from pandas.api.types import is_numeric_dtype

from epinb.drawing.looks import LOOKS
from epinb.language import later
from epinb.plots.rewording import keep_texts_of
from epinb.plots.style import NEUTRAL, math_label

RAISES, LOWERS = LOOKS["I"].colour, LOOKS["S"].colour
SIGNIFICANT = 0.05
BAR_HEIGHT, MARGINS = 0.26, 1.0  # inches
ROOM_FOR_NUMBERS = 1.3  # times the longest bar that is possible


def is_by_parameter(result: Any) -> bool:
    """Return whether this is the result of `prcc`, or of `sensitivity` for a scenario."""
    if not isinstance(result, pd.Series | pd.DataFrame) or is_numeric_dtype(result.index):
        return False
    return bool({"prcc", "elasticity"} & set(pd.DataFrame(result)))


def draw_bars(result: pd.Series | pd.DataFrame, ax: Axes | None) -> Axes:
    """Draw one bar for each parameter. It is hollow if chance alone could well have made it."""
    table = pd.DataFrame(result)
    column = "prcc" if "prcc" in table else "elasticity"
    table = table.sort_values(column, key=abs, kind="stable", ascending=False)
    values = table[column].to_numpy()
    is_doubtful = table.get("p", np.zeros(len(table))) >= SIGNIFICANT
    colours = [RAISES if value > 0 else LOWERS for value in values]
    fills = np.where(is_doubtful, "none", colours).tolist()

    if ax is None:
        size = (plt.rcParams["figure.figsize"][0], MARGINS + BAR_HEIGHT * max(len(table), 4))
        _, ax = plt.subplots(figsize=size, layout="constrained")
    else:
        keep_texts_of(ax.figure)
    places = np.arange(len(table))
    bars = ax.barh(places, np.nan_to_num(values), height=0.7, color=fills, edgecolor=colours)
    ax.bar_label(bars, list(map(_number, values)), padding=5, fontsize="small")
    ax.set_yticks(places, [math_label(str(name)) for name in table.index])
    ax.set_ylim(len(table) - 0.4, -0.6)
    ax.grid(False, axis="y")
    ax.axvline(0, color=NEUTRAL, linewidth=0.8)
    reach = ROOM_FOR_NUMBERS * np.nanmax(np.abs([1, *values]))
    ax.set_xlim(-reach, reach)
    ax.set_xlabel(_quantity(column, result.attrs.get("of")))
    if is_doubtful.any():
        hollow = Patch(facecolor="none", edgecolor=NEUTRAL, label=rf"$p \geq {SIGNIFICANT}$")
        ax.legend(handles=[hollow], loc="lower right", frameon=False)
    return ax


def _number(value: float) -> str:
    if np.isnan(value):
        return later("none")
    return f"{round(value, 2) + 0.0:.2f}".replace("-", "−")  # Adding zero turns -0.0 into 0.0.


def _quantity(column: str, outcome: str | None) -> str:
    if column == "elasticity":
        return later("elasticity of $R_0$")
    if outcome == "R0":
        return later("partial rank correlation with $R_0$")
    return later("partial rank correlation")
