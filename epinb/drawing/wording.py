"""Every word of a flow diagram, and of its description for a reader who cannot see it."""

from epinb.language import later

PULSE_LABEL = later("{amount} every {period}")
TOO_LARGE = later(
    "the diagram would have {arrows} arrows, and no more than {limit} can be drawn legibly here. "
    "In a notebook, try ep.diagram(model)."
)

TITLE = later("Flow diagram of the compartments {compartments}.")
ARROWS = {
    "flow": later("From {source} to {target} at the rate {amount}."),
    "infection": later("New infections from {source} to {target} at the rate {amount}."),
    "pulse": later("A pulse moves {amount} from {source} to {target} every {period}."),
}
OUTSIDE = later("outside")
