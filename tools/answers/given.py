"""The values that a student is given, as the rows of a table."""

from dataclasses import dataclass, replace

import epinb as ep
from epinb.language import decimal
from epinb.rewording import reword
from epinb.typeset import latex
from tools.answers.assignment import Assignment


@dataclass(frozen=True)
class Given:
    """One value, with what a reader needs to know of it."""

    name: str  # as in Python: "beta", or "S" for S(0)
    symbol: str  # LaTeX
    meaning: str
    value: str
    unit: str
    is_own: bool  # whether it differs from student to student

    def worded(self) -> "Given":
        """Return the row for a reader of the current language. Its value is then no Python."""
        meaning, unit = reword(self.meaning), reword(self.unit)
        return replace(self, meaning=meaning, value=decimal(self.value), unit=unit)


def rows(assignment: Assignment, scenario: ep.Scenario) -> list[Given]:
    """Return the student's own values, and then the shared ones that the questions need."""
    model = scenario.model
    values = {**scenario.parameters, **scenario.initial}
    symbols = {str(symbol): symbol for symbol in values}
    own = [symbols[str(key)] for key in assignment.ranges]
    start_matters = any(symbol in model.compartments for symbol in own)
    needed = values if start_matters else scenario.parameters
    return [
        Given(
            name=str(symbol),
            symbol=latex(symbol) + ("(0)" if symbol in model.compartments else ""),
            meaning=model.meanings.get(symbol, ""),
            value=f"{values[symbol]:.10g}",
            unit=model.units.get(symbol, ""),
            is_own=symbol in own,
        )
        for symbol in [*own, *(symbol for symbol in needed if symbol not in own)]
    ]
