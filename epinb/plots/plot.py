"""The shape of a result chooses its picture: lines, a family of curves, bands or bars."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from epinb.errors import ModelError
from epinb.language import later, tr
from epinb.plots.bands import draw_bands
from epinb.plots.bars import draw_bars, is_by_parameter
from epinb.plots.family import draw_family
from epinb.plots.jumps import with_jumps
from epinb.plots.rewording import in_current_language
from epinb.plots.style import axes_or_new, axis_label, line_style, math_label

LEGEND_ROWS = 12  # A taller legend would squeeze the axes flat.


def plot(result: Any, ax: Axes | None = None) -> Axes:
    """Draw the result of `simulate`, `sweep` or `sample`, or a part of it, against time.

    A sweep is a family of curves, coloured by the first swept name if there are more than eight.
    Results over ``run`` are drawn as their median, the bands that hold the middle 50% and 90% of
    them at each time, and the first five runs. The results of `prcc` and `sensitivity` are drawn
    as bars, with the strongest at the top.

    Parameters
    ----------
    result
        A DataFrame or Series by time or by parameter, or a Dataset or DataArray over ``t``.
    ax
        Where to draw. The default is a new figure.

    Examples
    --------
    >>> ep.plot(ep.simulate(base)[["S", "I"]]).get_xlabel()
    'time'
    >>> ep.plot(ep.sweep(base, {beta: [0.3, 0.5]})["I"]).get_ylabel()
    '$I$'
    """
    if is_by_parameter(result):
        return in_current_language(draw_bars(result, ax))

    data = _frame_or_dataset(result)
    names = list(map(str, data))
    pulses = result.attrs.get("pulses", [])

    ax = axes_or_new(ax)
    is_one_run = isinstance(data, pd.DataFrame)
    if is_one_run:
        _draw_lines(ax, data, pulses)
    elif "run" in data.dims:
        draw_bands(ax, data, pulses)
    else:
        draw_family(ax, data, pulses)

    _label_axes(ax, names, result.attrs)
    ax.margins(x=0)
    _, labels = ax.get_legend_handles_labels()
    if len(names) > 1 or (labels and not is_one_run):  # The axis already names a lone curve.
        columns = max(1, math.ceil(len(labels) / LEGEND_ROWS))
        ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, ncols=columns)
    return in_current_language(ax)


def _frame_or_dataset(result: Any) -> Any:
    """Return one run as a DataFrame, and several as a Dataset."""
    if isinstance(result, pd.DataFrame):
        return result
    if isinstance(result, pd.Series):
        return result.to_frame()
    if not type(result).__module__.startswith("xarray"):  # One run need not wait for its import.
        raise ModelError(
            tr("plot needs the result of a run, not a {kind}.", kind=type(result).__name__)
        )

    is_one_variable = hasattr(result, "name")
    data = result.to_dataset(name=result.name or "value") if is_one_variable else result
    if "t" not in data.dims or not len(data):
        raise ModelError(
            tr("plot draws against time. For anything else, use xarray's own .plot().")
        )
    if len(data.dims) == 1:
        return data.reset_coords(drop=True).to_dataframe()
    if "run" in data.dims and len(data.dims) > 2:
        raise ModelError(tr("plot draws one set of runs at a time. Choose it with .sel()."))
    return data


def _draw_lines(ax: Axes, run: pd.DataFrame, pulses: Sequence[float]) -> None:
    names = list(map(str, run))
    for name, values in zip(names, run.to_numpy().T, strict=True):
        points = with_jumps(run.index.to_numpy(), values, pulses)
        ax.plot(*points, label=math_label(name), **line_style(name, names))


def _label_axes(ax: Axes, names: list[str], attrs: Mapping[str, Any]) -> None:
    quantity = math_label(names[0]) if len(names) == 1 else later("population")
    if attrs.get("log10"):
        quantity = later("{logarithm} of {quantity}").format(
            logarithm=r"$\log_{10}$", quantity=quantity
        )
    ax.set_xlabel(axis_label(later("time"), attrs.get("time_unit", "")))
    ax.set_ylabel(axis_label(quantity, attrs.get("unit", "")))
