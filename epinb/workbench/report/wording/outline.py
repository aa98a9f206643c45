"""The report's sections, by their English titles. A reader is shown `tr` of a title."""

from collections.abc import Iterable

from epinb.language import again, later
from epinb.markdown import escape
from epinb.model import Model
from epinb.workbench.report.derivation.results import Derivation
from epinb.workbench.report.findings import Failed, Findings, Matrices, NotDone, Slip, StateFormulas
from epinb.workbench.report.sheet import Sheet
from epinb.workbench.report.wording import equations, r0, states, threshold
from epinb.workbench.report.wording.elasticities import elasticities
from epinb.workbench.report.wording.gaps import not_done
from epinb.workbench.report.wording.phrases import paragraphs
from epinb.workbench.report.wording.slips import slips

DIAGRAM = later("Diagram")
CAUTIONS = later("Take care")
EQUATIONS = later("Equations")
LIKELY_SLIPS = later("Likely slips")
POPULATION = later("Population")
REPRODUCTION = later("Reproduction number")
EQUILIBRIA = later("Equilibria and stability")
PERIODIC_STATE = later("Periodic state and stability")
ELASTICITIES = later("Elasticities")
SIMULATION = later("Simulation")


def sections(model: Model, findings: Findings, *, periodic: bool) -> dict[str, str]:
    """Return the text of each section that is not a picture, by its title."""
    long_run = PERIODIC_STATE if periodic else EQUILIBRIA
    derivation = findings.derivation if isinstance(findings.derivation, Derivation) else None
    fault = not_done(findings.derivation) if isinstance(findings.derivation, Failed) else ""
    sheet = Sheet(derivation.spare_letter, derivation.varying) if derivation else Sheet("Q")
    return {
        EQUATIONS: "\n\n" + equations.as_declared(sheet, model, derivation),
        LIKELY_SLIPS: slips(findings.slips, model),
        POPULATION: paragraphs(
            equations.populations(sheet, findings.populations), equations.not_people(model)
        ),
        REPRODUCTION: paragraphs(
            r0.derived(sheet, derivation) if derivation else "",
            r0.without_derivation(findings.matrices),
            threshold.outlook(findings.r0),
            threshold.share_of_cases(findings.dilution),
            fault,
        ),
        long_run: paragraphs(
            states.in_numbers(findings.long_run),
            states.derived(sheet, derivation) if derivation else "",
            states.by_elimination(findings.state_formulas, derivation),
        ),
        ELASTICITIES: elasticities(sheet, findings.elasticities, derivation),
    }


def sections_without_values(
    model: Model,
    found: list[Slip] | NotDone,
    matrices: Matrices | NotDone | None,
    formulas: StateFormulas | NotDone | None,
) -> dict[str, str]:
    """Return what can be said before there are values. No slips are not yet "None found"."""
    texts = {
        LIKELY_SLIPS: slips(found, model) if found else "",
        REPRODUCTION: r0.without_derivation(matrices),
        EQUILIBRIA: states.by_elimination(formulas, None),
    }
    return {title: text for title, text in texts.items() if text}


def cautions(warnings: Iterable[Warning | str]) -> dict[str, str]:
    """Return a section with each warning that the analysis gave, if it gave any."""
    messages = dict.fromkeys(map(again, warnings))
    text = " ".join(escape(message[0].upper() + message[1:]) for message in messages)
    return {CAUTIONS: text} if text else {}
