"""The explorer as a piece of HTML that needs nothing else: a picture, data, and the shared code.

The shared code is marked ``data-epinb-shared``. A site may remove those two elements, and load
js/dist/explorer.css and js/dist/explorer.js once instead. Most explorers carry js/dist/lean.js,
which is that script less js/numerics/extras.js and js/ui/extras.js.
"""

import json
from functools import cache
from html import escape
from importlib.resources import files
from urllib.parse import quote

from epinb.explorer.picture import Picture
from epinb.explorer.specification import Spec
from epinb.explorer.svg import svg
from epinb.language import ENGLISH, current, tr

CLASSES = "epinb-explorer tex2jax_ignore mathjax_ignore"  # MathJax must leave a label's $ alone.


@cache
def bundled(name: str) -> str:
    """Return one of the files that `python -m tools.bundle` builds."""
    return (files("epinb.explorer") / "js" / "dist" / name).read_text(encoding="utf-8").strip()


def html(spec: Spec, picture: Picture, **data: str) -> str:
    """Return the explorer's HTML. It has no ids, so that a page can hold several.

    `data` becomes attributes, such as ``data-connection``, for the scripts of a notebook.
    """
    has_extras = _needs_extras(spec)
    classes = f"{CLASSES} ep-extras" if has_extras else CLASSES
    script = bundled("explorer.js" if has_extras else "lean.js")
    marker = "epinb-full" if has_extras else "epinb-lean"  # See js/ui/page.js.
    attributes = "".join(f' data-{name}="{escape(value)}"' for name, value in data.items())
    if current() != ENGLISH:
        attributes += f' lang="{current()}"'
    parts = [
        f'<div class="{classes}" style="{_counts(spec)}"{attributes}>',
        f"<style data-epinb-shared>{bundled('explorer.css')}</style>",
        _image(picture),
        _data(spec),
        f"<script data-epinb-shared>{script}</script>",
        f"<{marker}></{marker}></div>",
    ]
    return "\n".join(parts)


def _needs_extras(spec: Spec) -> bool:
    """Return whether there are counts, pulses, or switches that no formula locates."""
    models = [spec["model"], *(other["model"] for other in spec["compare"])]
    return "counts" in spec or any(model["pulses"] or model["conditions"] for model in models)


def _counts(spec: Spec) -> str:
    """Return the numbers from which the style sheet reserves space, before any script has run."""
    counts = {
        "plots": 2 if spec["view"] else 1,
        "sliders": len(spec["sliders"]),
        "presets": len(spec["presets"]),
    }
    return ";".join(f"--ep-{name}:{count}" for name, count in counts.items())


def _image(picture: Picture) -> str:
    alt = escape(_description(picture))
    address = "data:image/svg+xml," + quote(svg(picture), safe=" '=/:,()")
    return f'<img class="ep-picture" width="650" alt="{alt}" src="{address}">'


def _description(picture: Picture) -> str:
    """Return the picture's alternative text, which is also its caption in print."""
    names = [curve.label for curve in picture.curves if not curve.is_rule]
    labels = ("; " if any("," in name for name in names) else ", ").join(names)
    sentences = [tr("The explorer at its starting values: {curves} against time.", curves=labels)]
    for curve in picture.curves:
        if curve.is_rule:
            sentences.append(tr("Horizontal line: {name}.", name=curve.label))
    return " ".join(sentences)


def _data(spec: Spec) -> str:
    """Return the spec as JSON. To save room, a preset has only the values that it changes."""
    start = spec["start"]["values"]
    presets = [
        preset | {"values": {name: x for name, x in preset["values"].items() if x != start[name]}}
        for preset in spec["presets"]
    ]
    text = json.dumps(spec | {"presets": presets}, separators=(",", ":"), ensure_ascii=False)
    inert = text.replace("<", r"\u003c")  # or a label could end the element
    return f'<script type="application/json">{inert}</script>'
