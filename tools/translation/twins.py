"""Runs inside a notebook's kernel: gives each output an Indonesian twin, in its metadata.

The notebook runs once, in English. Whatever it displays is formatted a second time while Indonesian
is spoken. `outputs.py` sends this file's text to the kernel, which cannot import `tools`.
"""

from base64 import b64encode
from collections.abc import Callable
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data
from IPython.utils.capture import capture_output

from epinb.language import speaking
from epinb.outputs import Faces, Format, format_in_current_language
from epinb.rewording import noting_english

TWIN = "twin"  # the key in an output's metadata
LANGUAGE = "id"

Output = tuple[Faces, dict[str, Any]]


def start() -> None:
    """Give a twin to everything that is displayed from now on."""
    shell: Any = get_ipython()
    formatter = shell.display_formatter
    plain = formatter.format

    def format_twice(shown: object, *args: Any, **options: Any) -> Output:
        formatter.format = plain  # for the parts of an object that displays itself
        try:
            outputs = _with_twins(lambda each: plain(each, *args, **options), shown)
        finally:
            formatter.format = format_twice
        if len(outputs) == 1 and not hasattr(shown, "_ipython_display_"):
            return outputs[0]
        for faces, metadata in outputs:
            publish_display_data(faces, metadata)
        return {}, {}

    formatter.format = format_twice


def _with_twins(format: Format, shown: Any) -> list[Output]:
    english = _outputs_of(lambda: format(shown))
    with speaking(LANGUAGE), noting_english() as left:
        other = shown.in_language(LANGUAGE) if hasattr(shown, "in_language") else shown
        twins = _outputs_of(lambda: format_in_current_language(format, other))
    outputs = []
    for (faces, metadata), (twin_faces, twin_metadata) in zip(english, twins, strict=True):
        twin = {"data": _as_text(twin_faces), "metadata": twin_metadata, "english": sorted({*left})}
        outputs.append((faces, metadata | {TWIN: twin}))
    return outputs


def _outputs_of(format: Callable[[], Output]) -> list[Output]:
    """Return the one output that `format` returns, or those that it displays instead."""
    with capture_output(stdout=False, stderr=False) as captured:
        faces, metadata = format()
    displayed = [(output.data, output.metadata or {}) for output in captured.outputs]
    return [*displayed, (faces, metadata)] if faces else displayed


def _as_text(faces: Faces) -> Faces:
    return {
        kind: b64encode(face).decode() if isinstance(face, bytes) else face
        for kind, face in faces.items()
    }
