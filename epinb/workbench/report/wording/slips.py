"""The words for each likely slip."""

from epinb.language import later, tr
from epinb.model import Model
from epinb.workbench.report.findings import NotDone, Slip, SlipKind
from epinb.workbench.report.typography import Typography
from epinb.workbench.report.wording.gaps import not_done

SLIPS = {
    SlipKind.OUTFLOW_FROM_EMPTY: later(
        "The outflow {rate} does not vanish when {symbol} is empty, so {symbol} may go negative. "
        "Is a factor missing, or a sign wrong?"
    ),
    SlipKind.UNPAIRED_GAIN: later(
        "{symbol} gains {rate}, which is not paired with any loss. Is that meant?"
    ),
    SlipKind.TWO_GAINS: later(
        "{rate} has a plus sign for both {symbol} and {other}. If it takes people from {symbol} "
        "to {other}, its minus is missing in the equation for {symbol}."
    ),
    SlipKind.TWO_LOSSES: later(
        "{rate} has a minus sign for both {symbol} and {other}. If it takes people from one to "
        "the other, it needs a plus where they arrive."
    ),
    SlipKind.GAIN_FOR_A_DEATH: later(
        "{symbol} gains {rate}, and has no deaths. If these are its deaths, a minus is missing."
    ),
    SlipKind.BACKWARDS: later(
        "{rate} takes people from {other} to {symbol}. If it is an infection, both its signs are "
        "wrong."
    ),
    SlipKind.UNLIKE_HALVES: later(
        "{other} loses {loss}, but {symbol} gains {rate}. If these are the same people, write the "
        "two terms alike."
    ),
    SlipKind.INFECTED_BUT_NOT_LOST: later(
        "{symbol} gains {rate}, but {other} does not lose it. If these people come from {other}, "
        "the term is missing there."
    ),
    SlipKind.LOST_BUT_NOT_INFECTED: later(
        "{symbol} loses {rate}, which looks like an infection, but no compartment gains it. Is a "
        "term or a factor missing?"
    ),
    SlipKind.CLASS_LEFT_OUT: later(
        "$R_0$ leaves out {rate}. If {symbol} carries the infection, is latent or relapses, add it "
        "to `infected`."
    ),
    SlipKind.STRAIN_LEFT_OUT: later(
        "{symbol} spreads by {rate} as an infection does, but $R_0$ takes it for healthy. If it is "
        "another strain, add it to `infected`."
    ),
    SlipKind.INFECTION_NOT_COUNTED: later(
        "{rate} infects people in {other}, but $R_0$ counts it as a move to {symbol}. For the "
        "usual $R_0$, declare it as a new infection."
    ),
    SlipKind.NO_INFECTION: later(
        "No flow is a new infection. Is a term missing, a sign wrong, or a healthy class in "
        "`infected`?"
    ),
    SlipKind.NEGATIVE_AT_START: later(
        "The flow {rate} is negative at the start. Is a share above 1?"
    ),
    SlipKind.NO_DEATHS: later(
        "People die in every compartment but {symbol}. Is a term or a minus missing?"
    ),
    SlipKind.NEVER_ENTERED: later("{symbol} starts empty, and nothing flows into it."),
    SlipKind.NO_EQUATION: later("{symbol} has no equation, so it is taken as a parameter."),
    SlipKind.N_IS_NOT_THE_TOTAL: later(
        "{symbol} is a fixed parameter, and is not the sum of the initial values."
    ),
    SlipKind.TOTAL_LEAVES_N: later(
        "{symbol} is a fixed parameter, but {rate} does not stay at that size. If {symbol} should "
        "follow the population, add the line {symbol} = {rate} to the equations."
    ),
    SlipKind.NO_FIRST_CASE: later("Nobody is infected at the start."),
}


def slips(found: list[Slip] | NotDone, model: Model) -> str:
    """Return a list with a sentence for each slip."""
    if isinstance(found, NotDone):
        return not_done(found)
    return "".join(f"\n\n- {_slip(slip, model)}" for slip in found) or tr("None found.")


def _slip(slip: Slip, model: Model) -> str:
    tex = Typography(model.compartments)
    formulas = {"symbol": slip.symbol, "rate": slip.rate, "other": slip.other, "loss": slip.loss}
    shown = {name: f"${tex(x)}$" for name, x in formulas.items() if x is not None}
    return tr(SLIPS[slip.kind], **shown)
