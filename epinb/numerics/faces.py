"""The faces in which an equilibrium can lie: which compartments have anyone.

Nothing may flow into an empty compartment, and an occupied one that drains must be fed. So a face
is found by putting one more infected class into a smaller face, and following the flows from there.
"""

import numpy as np

from epinb.numerics.balance import Balance
from epinb.numerics.matrices import infected_mask, infected_places

MAX_FACES = 128  # Ten strains could share the population in 1,023 ways.
FEW = 1e-10  # of the probe's cases: see `_traffic`
PROBE = (0.1, 0.3)  # of an equal share of the population: sizes at which nothing balances by chance


def endemic_faces(balance: Balance, healthy: list[np.ndarray], size: float) -> list[np.ndarray]:
    """Return the faces that infection leads to from the `healthy` ones, the smallest first."""
    infected, count = infected_places(balance.model), len(balance.model.compartments)
    probe = np.linspace(*PROBE, count) * size / count
    queue = [_filled(balance, face, probe, {}) for face in healthy]
    seen = {face.tobytes() for face in queue}
    for face in queue:
        known: dict[int, np.ndarray] = {}
        for place in infected:
            if face[place] or len(queue) > MAX_FACES:
                continue
            larger = _filled(balance, face | (np.arange(count) == place), probe, known)
            known[place] = larger
            if larger.tobytes() not in seen:
                seen.add(larger.tobytes())
                queue.append(larger)

    drained = (_drained(balance, face, probe) for face in queue)
    return list({face.tobytes(): face for face in drained if face[infected].any()}.values())


def healthy_faces(balance: Balance, start: np.ndarray) -> list[np.ndarray]:
    """Return the faces without infection: those that nobody, the start and everybody lead to."""
    healthy = ~infected_mask(balance.model)
    probe = np.linspace(*PROBE, len(start)) * (start.sum() or 1) / len(start)
    nobody, at_start = np.zeros_like(healthy), healthy & (start > 0)
    filled = [_filled(balance, face, probe, {}) for face in (nobody, at_start, healthy)]
    faces = [_drained(balance, face & healthy, probe) for face in filled]
    return list({face.tobytes(): face for face in faces}.values())


def _filled(
    balance: Balance, face: np.ndarray, probe: np.ndarray, known: dict[int, np.ndarray]
) -> np.ndarray:
    """Add the compartments that the flows reach. What some lead to is already `known`."""
    while True:
        face = np.any([face, *(known[place] for place in known if face[place])], axis=0)
        inflow, _ = _traffic(balance, face * probe)
        reached = ~face & (inflow > 0)
        if not reached.any():
            return face
        face = face | reached


def _drained(balance: Balance, face: np.ndarray, probe: np.ndarray) -> np.ndarray:
    """Take away the compartments that lose people and get none."""
    while True:
        inflow, outflow = _traffic(balance, face * probe)
        emptied = face & (inflow == 0) & (outflow > 0)
        if not emptied.any():
            return face
        face = face & ~emptied


def _traffic(balance: Balance, state: np.ndarray) -> np.ndarray:
    """Return inflows and outflows. With many cases, one such as I exp(-I) would round to zero."""
    few_cases = state.copy()
    few_cases[infected_places(balance.model)] *= FEW
    return np.add(balance.traffic(state), balance.traffic(few_cases))
