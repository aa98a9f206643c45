"""The phase plane: runs as curves in the plane of two compartments, and the equilibria."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

import numpy as np
from matplotlib.axes import Axes

from epinb.errors import ModelError
from epinb.language import later
from epinb.names import Key, find_symbol
from epinb.numerics.equilibria import equilibria
from epinb.numerics.simulate import simulate
from epinb.plots.rewording import in_current_language
from epinb.plots.style import arrow_head, axes_or_new, line_style, symbol_label
from epinb.scenario import Scenario, require_scenario

ARROW_PLACE = 0.3  # as a share of a curve's length: clear of its start, and before it spirals in
TINY = 1e-300  # keeps a compartment that never changes from dividing by zero


def phase_plane(
    scenario: Scenario,
    x: Key,
    y: Key,
    *,
    starts: Iterable[Mapping[Key, float]] = ({},),
    ax: Axes | None = None,
) -> Axes:
    """Draw runs in the plane of two compartments, with the equilibria; stable ones are filled.

    With more than two compartments the picture is a projection, so curves can cross.

    Parameters
    ----------
    scenario, x, y
        What to run, and the compartments on the two axes.
    starts
        For each run, the values in which it differs from the scenario.
    ax
        Where to draw. The default is a new figure.

    Examples
    --------
    >>> ep.phase_plane(base, S, I, starts=[{}, {S: 0.5, I: 0.5}]).get_xlabel()
    '$S$'
    """
    require_scenario(scenario)
    model = scenario.model
    across = find_symbol(x, model.compartments, "compartment")
    up = find_symbol(y, model.compartments, "compartment")
    columns = [across.name, up.name]
    runs = [simulate(scenario.replace(start)) for start in starts]

    ax = axes_or_new(ax)
    for run in runs:
        _draw_curve(ax, run[columns].to_numpy(), line_style(up)["color"])
    with suppress(ModelError):  # With pulses, or a continuum of equilibria, there are no points.
        _draw_equilibria(ax, scenario, columns)

    ax.set_xlabel(symbol_label(model, across))
    ax.set_ylabel(symbol_label(model, up))
    handles, labels = ax.get_legend_handles_labels()
    legend = dict(zip(labels, handles, strict=True))  # one mark for each label
    ax.legend(legend.values(), legend.keys(), frameon=False)
    return in_current_language(ax)


def _draw_curve(ax: Axes, points: np.ndarray, colour: str) -> None:
    """Draw one run, with a square at its start and an arrow that shows its direction."""
    ax.plot(*points.T, color=colour, linewidth=1.4)
    ax.plot(*points[0], "s", color=colour, markersize=4, label=later("start"))

    # Lengths are as the eye sees them, with each axis scaled to the curve.
    steps = np.diff(points, axis=0) / (np.ptp(points, axis=0) + TINY)
    distance = np.cumsum(np.hypot(*steps.T))
    i = np.searchsorted(distance, ARROW_PLACE * distance[-1])
    ax.annotate("", points[i + 1], points[i], arrowprops=arrow_head(colour))


def _draw_equilibria(ax: Axes, scenario: Scenario, columns: list[str]) -> None:
    for _, state in equilibria(scenario).iterrows():
        label = later("stable") if state["stable"] else later("unstable")
        fill = "black" if state["stable"] else "white"
        ax.plot(*state[columns], "o", color="black", markerfacecolor=fill, label=label)
