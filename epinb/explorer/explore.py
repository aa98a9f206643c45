"""The live explorer.

The scripts in js/ get the printed equations and do the rest in the browser, so a slider needs no
server, and in a notebook no free kernel.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from epinb.drawing.looks import looks
from epinb.explorer.arguments import Arguments, checked_arguments
from epinb.explorer.counts import Counts, checked_counts
from epinb.explorer.curves import starting_curves
from epinb.explorer.picture import Picture
from epinb.explorer.specification import Spec, specification
from epinb.explorer.widget import Explorer
from epinb.names import Key
from epinb.scenario import Scenario


def explore(
    scenario: Scenario,
    ranges: Mapping[Key, tuple[Any, ...]],
    *,
    presets: Mapping[str, Scenario | Mapping[Key, float]] | None = None,
    view: tuple[Any, ...] | None = None,
    show: Sequence[Key] | None = None,
    log: bool = False,
    lines: Mapping[str, Any] | None = None,
    compare: Mapping[str, Scenario] | None = None,
    r0_name: str = "R0",
    called: str = "scenario",
    counts: Any = None,
    observe: Any = None,
    start: Any = None,
    reporting: float = 1,
    interval: float | None = None,
) -> Explorer:
    """Return sliders that redraw a run, in a notebook and on a static web page alike.

    Parameters
    ----------
    scenario
        The starting values.
    ranges
        ``(low, high)`` for each parameter or initial value that gets a slider. Two decades or
        more make it logarithmic; a third item, ``"log"`` or ``"linear"``, overrules that.
    presets
        A button for each name: a scenario of the same model, or changes to `scenario`.
    view
        A second plot: ``("phase", S, I)``, or ``("bifurcation", beta)`` for a slider's parameter.
    show, log
        The compartments that are visible at first, and whether the axis starts logarithmic.
    lines
        Named formulas in the parameters, drawn as horizontal lines.
    compare
        Named scenarios drawn beside this one. They take the current duration, and every current
        value that they share by name. One of the same model keeps the values in which it differs.
    r0_name
        What the reproduction number is called.
    called
        What your code calls `scenario`, for the line of Python that repeats the current run.
    counts, observe, start, reporting, interval
        A Series to draw as dots, and what it counts, all as for `fit`.

    Examples
    --------
    >>> explorer = ep.explore(base, {beta: (0.05, 1)}, view=("phase", S, I))
    >>> explorer.sliders[beta].value = 0.22
    >>> round(ep.r0(explorer.scenario), 6)
    2.0
    """
    arguments = checked_arguments(
        scenario,
        ranges,
        presets=presets,
        view=view,
        show=show,
        log=log,
        lines=lines,
        compare=compare,
        r0_name=r0_name,
        called=called,
    )
    data = checked_counts(scenario, counts, observe, start, reporting, interval)
    if data and show is None:
        arguments = replace(arguments, show=data.shown())
    return Explorer(scenario, partial(_contents, arguments, data))


def _contents(arguments: Arguments, data: Counts | None) -> tuple[Spec, Picture]:
    """Return the spec and the picture, in the current language."""
    spec = specification(arguments, looks(arguments.scenario.model.compartments))
    curves = starting_curves(arguments, spec)
    if data:
        spec["counts"] = data.entry()
        curves += data.curves(arguments.log)
    return spec, Picture(curves, arguments.log, spec["titles"])
