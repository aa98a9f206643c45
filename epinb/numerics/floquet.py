"""The stability of the infection-free periodic orbit, by its Floquet multipliers.

The multipliers are the eigenvalues of the monodromy matrix. A disturbance of the uninfected
compartments infects nobody, so the matrix is block triangular. The eigenvalues of the infected and
the uninfected block are therefore found apart, each to its own scale.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.linalg import null_space

from epinb.algebra.requirements import NO_ORBIT
from epinb.errors import ModelError
from epinb.numerics.conserved import conserved_weights
from epinb.numerics.growth import Block, infected_blocks, infected_groups, periodic_r0
from epinb.numerics.matrices import infected_mask, infected_places
from epinb.numerics.orbit import Orbit, after_one_period, find_orbit
from epinb.numerics.stability import restricted
from epinb.scenario import Scenario, require_scenario

MAX_LOG_SIZE = 300  # An infection that grows by more than exp(300) could overflow the solver.
DECIMALS = 12  # to which a pulse must leave a sum unchanged


@dataclass(frozen=True, eq=False)
class Floquet:
    """The infection-free periodic orbit, seen once a period."""

    state: pd.Series  # just after the pulses at the start of a period, by name
    multipliers: np.ndarray  # largest in modulus first
    r0: float
    monodromy: pd.DataFrame
    period: float

    def __repr__(self) -> str:
        state = ", ".join(f"{name} = {value:.6g}" for name, value in self.state.items())
        multipliers = ", ".join(f"{value:.6g}" for value in self.multipliers)
        return f"Floquet(state: {state}; multipliers: {multipliers}; r0 = {self.r0:.6g})"


def floquet(scenario: Scenario, *, period: float | None = None) -> Floquet:
    """Return the infection-free periodic orbit and its stability.

    Parameters
    ----------
    scenario
        One with pulses, with seasonal forcing, or with both.
    period
        The period of the seasonal forcing. Several periods must have a common multiple.

    Returns
    -------
    Floquet
        ``.state`` just after a pulse, by name. ``.monodromy``, the matrix that carries a small
        disturbance over one ``.period``, jumps included. ``.multipliers``, its eigenvalues,
        largest first, without the 1 that each conserved total adds. ``.r0``, the number by
        which new infections must be divided to bring the infection's multiplier to one.
        If that multiplier exceeds 1e130, what it does to compartments that do not feed it is
        left as NaN in the matrix, and beyond the largest float it is ``inf``.

    Examples
    --------
    >>> pulsed = ep.Model([S, I, R], [I], sir.flows, pulses=[ep.Pulse(S, R, 0.5, period=10)])
    >>> orbit = ep.floquet(ep.Scenario(pulsed, base.parameters, base.initial, 200))
    >>> round(float(orbit.state["S"]), 4), round(orbit.r0, 4)
    (0.0869, 0.5957)
    """
    require_scenario(scenario)
    orbit = find_orbit(scenario, period)
    if not orbit.settles:
        raise ModelError(NO_ORBIT)
    infection = infected_blocks(orbit, infected_groups(orbit))
    monodromy = _whole_monodromy(orbit, infection)
    names = [compartment.name for compartment in orbit.scenario.model.compartments]
    state = {str(x): value for x, value in scenario.initial.items()}
    state.update(zip(names, orbit.state, strict=True))  # A counter stays as it starts.
    return Floquet(
        state=pd.Series(state),
        multipliers=_multipliers(orbit, monodromy, infection),
        r0=periodic_r0(orbit),
        monodromy=pd.DataFrame(monodromy, names, names),
        period=orbit.cycle.period,
    )


def _whole_monodromy(orbit: Orbit, infection: list[Block]) -> np.ndarray:
    infected = np.array(infected_places(orbit.scenario.model))
    fits_in_floats = all(block.log_size < MAX_LOG_SIZE for block in infection)
    _, monodromy = after_one_period(orbit, infected_too=fits_in_floats)
    if not fits_in_floats:
        monodromy[:, infected] = np.nan
    for members, shape, log_size in infection:
        monodromy[np.ix_(infected[members], infected[members])] = _times_exp(shape, log_size)
    return monodromy


def _multipliers(orbit: Orbit, monodromy: np.ndarray, infection: list[Block]) -> np.ndarray:
    of_the_infected = [
        _times_exp(np.real_if_close(np.linalg.eigvals(shape)), log_size)
        for _, shape, log_size in infection
    ]

    healthy = ~infected_mask(orbit.scenario.model)
    block = monodromy[np.ix_(healthy, healthy)]
    of_the_healthy = np.linalg.eigvals(restricted(block, _conserved_by_all(orbit)[:, healthy]))

    multipliers = np.concatenate([*of_the_infected, of_the_healthy])
    largest_first = np.argsort(-np.abs(multipliers), kind="stable")
    return np.real_if_close(multipliers[largest_first])


def _conserved_by_all(orbit: Orbit) -> np.ndarray:
    """Of the sums that the flows conserve, return those that the pulses conserve too."""
    by_flows = conserved_weights(orbit.scenario)
    pulses = [matrix for _, matrices in orbit.cycle.legs for matrix in matrices]
    if not len(by_flows) or not pulses:
        return by_flows
    moves = np.hstack([np.sign(matrix - np.eye(len(matrix))) for matrix in pulses])
    changes = (by_flows @ moves).round(DECIMALS)  # what each move does to each sum
    return null_space(changes.T).T @ by_flows


def _times_exp(values: np.ndarray, exponent: float) -> np.ndarray:
    """Return values * exp(exponent), in which zero stays zero even if the factor overflows."""
    with np.errstate(all="ignore"):
        return np.where(values == 0, 0, values * np.exp(exponent))
