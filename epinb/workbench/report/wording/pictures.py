"""The words for the report's two figures: a caption, and a text for someone who cannot see it."""

from collections.abc import Mapping

from epinb.language import decimal, later, tr
from epinb.model import Flow, Model
from epinb.workbench.report.wording.phrases import series

DIAGRAM_CAPTION = later("The compartments, and the flows between them. New infections are red.")
SIMULATION_CAPTION = later("The compartments against time, from the initial values of the table.")


def diagram_alt_text(model: Model) -> str:
    """Describe the flow diagram."""
    return tr("The flows: {flows}.", flows=series(dict.fromkeys(map(_route, model.flows))))


def simulation_alt_text(first: Mapping[str, float], last: Mapping[str, float]) -> str:
    """Describe a run by each compartment's first and last value."""
    changes = (
        tr("{name} from {first} to {last}", name=x, first=_size(first[x]), last=_size(last[x]))
        for x in first
    )
    return tr("The simulation against time: {changes}.", changes=series(changes))


def _route(flow: Flow) -> str:
    if flow.source is None:
        return tr("outside to {target}", target=flow.target)
    if flow.target is None:
        return tr("{source} to outside", source=flow.source)
    return tr("{source} to {target}", source=flow.source, target=flow.target)


def _size(value: float) -> str:
    return decimal(f"{value:.3g}")
