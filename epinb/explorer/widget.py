"""The explorer in a notebook: the same HTML as on the site, connected to the kernel.

An output that *is* a widget shows "model not found" once its kernel has gone. So the output is
plain HTML, which needs nothing. A widget that is never seen finds that HTML by a name, and carries
the setting between it and Python. Without that widget, the explorer works on by itself.
"""

import json
import math
from base64 import b64encode
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any
from uuid import uuid4

import anywidget
import ipywidgets as widgets
import traitlets
from IPython.display import DisplayHandle, display

from epinb.explorer import front_ends
from epinb.explorer.page import bundled, html
from epinb.explorer.picture import Picture
from epinb.explorer.specification import Spec
from epinb.language import ENGLISH, current, later, speaking, tr
from epinb.names import by_symbol
from epinb.scenario import Scenario

FINEST_STEP = 1e-3  # of a slider's range
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
WIDGET_PROTOCOL = {"version_major": 2, "version_minor": 0}
SAME_VALUE = 1e-13  # At its ends, a logarithmic slider changes a value's last digits.

# For a reader who moves a slider while nothing carries the setting to Python.
ALONE = later(
    "Python is not following these controls: run the cell again. "
    "If epinb was only just installed, save and reload the page first."
)
SAY_IF_ALONE = """<style>.ep-alone[data-connection]%s::after {
  content: %s;
  display: block; padding: 4px 8px; font: 13px sans-serif;
  color: var(--ep-ink); background: var(--ep-tint);
}</style>"""

# For a notebook that is saved in VS Code and opened in JupyterLab, where that widget is unknown.
HIDE_NEXT_OUTPUT = """<style class="ep-before-widget">
.jp-OutputArea-child:has(> * > .ep-before-widget) + .jp-OutputArea-child { display: none }
</style>"""


class _Connection(anywidget.AnyWidget):
    """The Python end of js/ui/widget.js. It shows nothing."""

    _esm = bundled("widget.js")
    name = traitlets.Unicode().tag(sync=True)  # The explorer's HTML has it as `data-connection`.
    setting = traitlets.Dict().tag(sync=True)  # `values` by name, and the `duration`


class _Embedded(anywidget.AnyWidget):
    """The explorer's HTML, for a reader who puts the explorer inside another widget."""

    _esm = bundled("embedded.js")
    html = traitlets.Unicode().tag(sync=True)


class Explorer(widgets.VBox):
    """What `explore` returns. `sliders` maps each varied symbol, or its name, to a widget.

    Those widgets are not shown. They move with the explorer's own sliders, and move them.
    """

    def __init__(self, scenario: Scenario, describe: Callable[[], tuple[Spec, Picture]]) -> None:
        self._start = scenario
        self._describe = describe
        self._by_language: dict[str, tuple[Spec, Picture]] = {}
        self._colab_outputs: list[tuple[DisplayHandle, str]] = []  # each with its language
        spec = self._spec

        self._connection = _Connection(name=f"epinb-{uuid4()}", setting=spec["start"])
        self._connection.observe(self._move_sliders, "setting")

        values = spec["start"]["values"]
        by_name = {each["name"]: _slider(each, values[each["name"]]) for each in spec["sliders"]}
        self.sliders = by_symbol(by_name, scenario.model.symbols, "symbol")
        for entry in spec["sliders"]:
            by_name[entry["name"]].observe(partial(self._follow_slider, entry), "value")

        super().__init__([_Embedded(html=self._connected_html()), self._connection])

    @property
    def scenario(self) -> Scenario:
        """The current setting."""
        setting = self._connection.setting
        return self._start.replace(setting["values"], duration=setting["duration"])

    @property
    def _spec(self) -> Spec:
        return self._contents()[0]

    def _contents(self) -> tuple[Spec, Picture]:
        """Return the spec and the picture in the language that is spoken now, and not at first."""
        if current() not in self._by_language:
            self._by_language[current()] = self._describe()
        return self._by_language[current()]

    def _move_sliders(self, _: Any) -> None:
        for symbol, slider in self.sliders.items():
            slider.value = self._connection.setting["values"][symbol.name]

    def _follow_slider(self, entry: Mapping[str, Any], change: Any) -> None:
        name, value, setting = entry["name"], change.new, self._connection.setting
        for end in (entry["low"], entry["high"]):
            if math.isclose(value, end, rel_tol=SAME_VALUE):
                value = end
        if value == setting["values"][name]:  # The slider has only followed the setting.
            return
        self._connection.setting = setting | {"values": setting["values"] | {name: value}}
        for output, language in self._colab_outputs:  # Colab redraws them, but carries no message.
            with speaking(language):
                output.update(self._formats(self._colab_html()), raw=True)

    def __repr__(self) -> str:
        return f"Explorer({', '.join(map(str, self.sliders))})"

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        """Return what a notebook stores if nobody is watching. It is the same on every run."""
        return self._formats(html(*self._contents()))

    def _ipython_display_(self, **kwargs: Any) -> None:
        if colab := front_ends.colab_output():
            self._display_on_colab(colab)
        elif not front_ends.has_reader():
            display(self._repr_mimebundle_(), raw=True)
        elif front_ends.is_vs_code():
            self._display_in_vs_code()
        else:
            display(self._formats(self._connected_html()), raw=True)

    def _display_on_colab(self, colab: Any) -> None:
        """Each output has a frame of its own there, and calls Python without any widget."""

        def take_setting(setting: dict[str, Any]) -> None:
            self._connection.setting = setting

        colab.register_callback(self._connection.name, take_setting)
        output = display(self._formats(self._colab_html()), raw=True, display_id=True)
        self._colab_outputs.append((output, current()))

    def _display_in_vs_code(self) -> None:
        """VS Code starts its widgets only once an output asks for one."""
        display(self._formats(self._connected_html() + HIDE_NEXT_OUTPUT), raw=True)
        view = WIDGET_PROTOCOL | {"model_id": self._connection.model_id}
        display({WIDGET_VIEW: view, "text/plain": ""}, raw=True)  # no text, once it has gone

    def _connected_html(self, **data: str) -> str:
        spec, picture = self._contents()
        explorer = html(spec, picture, connection=self._connection.name, **data)
        return explorer + _say_if_alone()

    def _colab_html(self) -> str:
        explorer = self._connected_html(setting=json.dumps(self._connection.setting))
        return f"{explorer}<script>{bundled('colab.js')}</script>"

    def _formats(self, page: str) -> dict[str, Any]:
        _, picture = self._contents()
        return {
            "text/html": page,
            "image/png": b64encode(picture.png()).decode(),
            "text/plain": repr(self),
        }


def _say_if_alone() -> str:
    language = ":not([lang])" if current() == ENGLISH else f"[lang={current()}]"
    return SAY_IF_ALONE % (language, json.dumps(tr(ALONE), ensure_ascii=False))


def _slider(entry: Mapping[str, Any], value: float) -> Any:
    kind, low, high = widgets.FloatSlider, entry["low"], entry["high"]
    if entry["log"]:
        kind, low, high = widgets.FloatLogSlider, math.log10(low), math.log10(high)
    # If it is ever shown, a step would round a paper's value. ipywidgets 7 must have one.
    step = None if kind.step.allow_none else (high - low) * FINEST_STEP
    return kind(
        value=value,
        min=low,
        max=high,
        step=step,
        readout_format=".5g",
        description=f"{entry['symbol']} {entry['meaning']}",
        style={"description_width": "45%"},
        layout={"width": "auto", "max_width": "48em"},
    )
