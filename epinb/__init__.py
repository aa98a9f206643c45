"""Compartment models, declared once as flows: their algebra, runs, figures and explorers.

Importing this package loads SymPy alone. A call that needs NumPy, SciPy, pandas, Matplotlib,
ipywidgets or Numba loads them when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from epinb.algebra.equilibria import disease_free, endemic
from epinb.algebra.generation import next_generation
from epinb.algebra.hurwitz import hurwitz
from epinb.algebra.jacobian import jacobian
from epinb.elasticity import sensitivity
from epinb.errors import ModelError
from epinb.model import Flow, Infection, Model, Pulse, t
from epinb.reproduction import r0
from epinb.scenario import Scenario
from epinb.typeset import Formulas

__all__ = [
    "Flow",
    "Formulas",
    "Infection",
    "Ledger",
    "Model",
    "ModelError",
    "Pulse",
    "Scenario",
    "bifurcation",
    "check_formula",
    "diagram",
    "disease_free",
    "endemic",
    "equilibria",
    "explore",
    "fit",
    "floquet",
    "from_equations",
    "hurwitz",
    "jacobian",
    "line_style",
    "next_generation",
    "phase_plane",
    "plot",
    "prcc",
    "r0",
    "read_counts",
    "read_values",
    "report",
    "sample",
    "sensitivity",
    "simulate",
    "sweep",
    "t",
    "threshold",
    "use_language",
    "use_style",
]

# The module that holds each of the names that load on first use.
_LOADED_ON_USE = {
    "Ledger": "epinb.ledger.ledger",
    "bifurcation": "epinb.plots.bifurcation",
    "check_formula": "epinb.workbench.checking",
    "diagram": "epinb.plots.diagram",
    "equilibria": "epinb.numerics.equilibria",
    "explore": "epinb.explorer.explore",
    "fit": "epinb.workbench.fitting.fit",
    "floquet": "epinb.numerics.floquet",
    "from_equations": "epinb.workbench.reading.equations",
    "line_style": "epinb.plots.style",
    "phase_plane": "epinb.plots.phase_plane",
    "plot": "epinb.plots.plot",
    "read_counts": "epinb.workbench.counts.read",
    "read_values": "epinb.workbench.reading.values",
    "prcc": "epinb.numerics.correlation",
    "report": "epinb.workbench.report.report",
    "sample": "epinb.batch.sample",
    "simulate": "epinb.numerics.simulate",
    "sweep": "epinb.batch.sweep",
    "threshold": "epinb.numerics.threshold",
    "use_language": "epinb.outputs",
    "use_style": "epinb.plots.style",
}

if TYPE_CHECKING:  # Editors and mypy read this branch, and so know every signature.
    from epinb.batch.sample import sample
    from epinb.batch.sweep import sweep
    from epinb.explorer.explore import explore
    from epinb.ledger.ledger import Ledger
    from epinb.numerics.correlation import prcc
    from epinb.numerics.equilibria import equilibria
    from epinb.numerics.floquet import floquet
    from epinb.numerics.simulate import simulate
    from epinb.numerics.threshold import threshold
    from epinb.outputs import use_language
    from epinb.plots.bifurcation import bifurcation
    from epinb.plots.diagram import diagram
    from epinb.plots.phase_plane import phase_plane
    from epinb.plots.plot import plot
    from epinb.plots.style import line_style, use_style
    from epinb.workbench.checking import check_formula
    from epinb.workbench.counts.read import read_counts
    from epinb.workbench.fitting.fit import fit
    from epinb.workbench.reading.equations import from_equations
    from epinb.workbench.reading.values import read_values
    from epinb.workbench.report.report import report
else:

    def __getattr__(name: str) -> object:
        if name not in _LOADED_ON_USE:
            raise AttributeError(f"module 'epinb' has no attribute '{name}'")
        return getattr(import_module(_LOADED_ON_USE[name]), name)


def __dir__() -> list[str]:
    return sorted(__all__)
