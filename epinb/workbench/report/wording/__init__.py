"""The report's sentences. Findings come in, Markdown goes out, and nothing is decided.

Every sentence goes whole through `tr`, so the words are in the language that is spoken now.

- `outline` puts the sections together, and `pictures` describes the two figures;
- `equations`, `slips`, `r0`, `states` and `elasticities` word the sections;
- `rewriting` words the short names, `threshold` the value of R0, and `gaps` what is missing;
- `stability`, `endemic` and `bifurcation` word the derivations of the states;
- `phrases` and `polynomials` have the numbers, lists and displays that these share.
"""

from epinb.workbench.report.wording.outline import (
    CAUTIONS,
    DIAGRAM,
    ELASTICITIES,
    EQUATIONS,
    EQUILIBRIA,
    LIKELY_SLIPS,
    PERIODIC_STATE,
    POPULATION,
    REPRODUCTION,
    SIMULATION,
    cautions,
    sections,
    sections_without_values,
)
from epinb.workbench.report.wording.threshold import STARTS_IMMUNE, outlook, persistence

__all__ = [
    "CAUTIONS",
    "DIAGRAM",
    "ELASTICITIES",
    "EQUATIONS",
    "EQUILIBRIA",
    "LIKELY_SLIPS",
    "PERIODIC_STATE",
    "POPULATION",
    "REPRODUCTION",
    "SIMULATION",
    "STARTS_IMMUNE",
    "cautions",
    "outlook",
    "persistence",
    "sections",
    "sections_without_values",
]
