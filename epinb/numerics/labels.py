"""The words that travel with a result, so that a figure can label its axes."""

from epinb.model import Model


def unit_labels(model: Model) -> dict[str, str]:
    """Return the unit of time, and the compartments' unit if they all have the same."""
    units = {model.units.get(compartment, "") for compartment in model.compartments}
    shared_unit = str(units.pop()) if len(units) == 1 else ""
    return {"time_unit": model.time_unit, "unit": shared_unit}
