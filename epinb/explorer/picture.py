"""The explorer's starting state as a picture, for wherever scripts do not run.

Notebooks store the picture, and it must not change with a solver's last digits. So every point
is rounded to a grid of whole numbers, and both the SVG and the PNG are drawn from that grid.
"""

import io
import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from epinb.explorer.curves import Curve
from epinb.language import decimal
from epinb.plots.style import STYLE_FILE, plain

WIDTH, HEIGHT = 1100, 560  # of the grid
ROUND_UP_FROM = 0.5129  # not 0.5, since an equilibrium may well lie at exactly half a unit
OFF_ROUND = 1 + 1e-6  # for the same reason, before the axis's ends are rounded
MARGIN = 1 / 25  # of the axis, beyond the curves
LEAST_LOG_MARGIN = 0.5  # decades
PLAIN_DECADES = range(-3, 5)  # From 0.001 to 10,000, powers of ten are written out.
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
TICK_INTERVALS, ROUND_STEPS = 6, [1, 2, 5, 10]

# A curve is thinned column by column, since every stored explorer carries its picture.
MAX_COLUMNS = 150  # for one curve
ALL_COLUMNS = 600  # for the curves together
LINE_COVERS = 6  # units of height: a smaller wiggle inside a column is not seen


class Picture:
    """Curves on a grid, with the ticks of both axes as {place on the grid: label}."""

    def __init__(self, curves: Sequence[Curve], log: bool, titles: Mapping[str, str]) -> None:
        self.curves = curves
        self.titles = titles
        self._end = max(curve.times[-1] for curve in curves)
        self._bottom, self._top = _vertical_range(curves, log)

        times = _round_values(0, self._end)
        self.x_ticks = {int(self._x(time)): decimal(f"{time:,.10g}") for time in times}
        levels = _round_values(self._bottom, self._top, whole=log)
        labels = _power_labels(levels) if log else [f"{level:,.10g}" for level in levels]
        places = [int(self._y(level)) for level in levels]
        self.y_ticks = dict(zip(places, map(decimal, labels), strict=True))

    def _x(self, times: Any) -> Any:
        return np.round(WIDTH * times / self._end)

    def _y(self, values: Any) -> Any:
        share = np.clip((values - self._bottom) / (self._top - self._bottom), 0, 1)
        return np.floor(share * HEIGHT + (1 - ROUND_UP_FROM))

    def points(self, curve: Curve) -> np.ndarray:
        """Return rows (x, y): the ends, the lowest and the highest point of each narrow column."""
        x, y = self._x(curve.times), self._y(curve.values)
        if curve.dotted:
            return np.column_stack([x, y])[np.isfinite(curve.values)].astype(int)
        last = len(x) - 1
        column_count = min(MAX_COLUMNS, ALL_COLUMNS // len(self.curves) + 2)
        edges = np.searchsorted(x, np.linspace(0, WIDTH, column_count))

        kept = {0, last}
        for left, right in pairwise(np.unique([*edges, last])):
            heights = y[left : right + 1]
            rise = np.ptp(heights)
            if rise > 0:
                kept |= {left, right}
            if rise > LINE_COVERS:
                kept |= {left + heights.argmin(), left + heights.argmax()}
        return np.column_stack([x, y])[sorted(kept)].astype(int)

    def png(self) -> bytes:
        """Return the picture in the style of the book's other figures."""
        file = io.BytesIO()
        with matplotlib.style.context(["default", STYLE_FILE]):
            self._figure().savefig(file, format="png", metadata={"Software": None})
        return file.getvalue()

    def _figure(self) -> Figure:
        figure = Figure()
        ax = figure.subplots()
        lines = []
        for curve in self.curves:
            x, y = self.points(curve).T
            style: dict[str, Any] = {"linestyle": (0, curve.dashes) if curve.dashes else "-"}
            if curve.dotted:
                style = {"linestyle": "", "marker": "o", "markersize": 4}
            lines += ax.plot(x, y, color=curve.colour, clip_on=False, **style)

        ax.set(xlim=(0, WIDTH), xlabel=plain(self.titles["time"]))
        ax.set(ylim=(0, HEIGHT), ylabel=plain(self.titles["size"]))
        ax.set_xticks(list(self.x_ticks), self.x_ticks.values())
        ax.set_yticks(list(self.y_ticks), self.y_ticks.values())
        labels = [plain(curve.label) for curve in self.curves]
        figure.legend(lines, labels, loc="outside lower center", ncols=3)
        return figure


def _vertical_range(curves: Sequence[Curve], log: bool) -> tuple[float, float]:
    values = np.concatenate([curve.values for curve in curves])
    finite = values[np.isfinite(values)]
    if not log or not finite.size:
        finite = np.append(finite, 0)
    low, high = _three_digits(finite.min()), _three_digits(finite.max())

    margin = MARGIN * (high - low)
    if log:
        margin = max(margin, LEAST_LOG_MARGIN)
        # The axis must hold two powers of ten, or it would have no scale.
        bottom = min(low - margin, math.floor(high + margin) - 1)
        return bottom, high + margin
    return low, high + (margin or 1)


def _three_digits(value: float) -> float:
    return float(f"{value * OFF_ROUND:.3g}")


def _round_values(low: float, high: float, whole: bool = False) -> list[float]:
    locator = MaxNLocator(TICK_INTERVALS, steps=ROUND_STEPS, integer=whole)
    return [value for value in locator.tick_values(low, high) if low <= value <= high]


def _power_labels(levels: Sequence[float]) -> list[str]:
    exponents = [round(level) for level in levels]
    if all(exponent in PLAIN_DECADES for exponent in exponents):
        return [f"{10.0**exponent:,g}" for exponent in exponents]
    return [f"10{str(exponent).translate(RAISED)}" if exponent else "1" for exponent in exponents]
