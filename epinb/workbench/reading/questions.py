"""What we ask when the equations do not show how R0 is to be counted, with what to type in reply.

An answer is offered only if it leads to a right R0.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import sympy as sp

from epinb.errors import ModelError
from epinb.language import joined, later, tr
from epinb.workbench.carriers import Move
from epinb.workbench.reading.doubts import Keyword
from epinb.workbench.reading.pairing import Transfer

Route: TypeAlias = tuple[sp.Symbol | None, sp.Symbol | None]  # a source and a target

LATENT = later(
    "{rate} takes people from {name} to {target}. If '{name}' is latent or relapses, R0 must "
    "follow it there: write {infected}. If not, look for a wrong sign or a wrong letter in that "
    "term."
)
CARRIER = later(
    "{rate} enters {target}, and grows with {name}. If '{name}' carries the infection, R0 must "
    "follow it there: write {infected}. If not, look for a wrong sign or a wrong letter in that "
    "term."
)


def forgotten_class(
    forgotten: Mapping[sp.Symbol, Move],
    compartments: Sequence[sp.Symbol],
    infected: Sequence[sp.Symbol],
) -> ModelError:
    """Return the error for compartments that carry the infection, and are not in `infected`."""
    name, move = next(iter(forgotten.items()))
    complete = [x.name for x in compartments if x in infected or x in forgotten]
    return ModelError(
        LATENT if name == move.source else CARRIER,
        rate=move.rate,
        name=name,
        target=move.target,
        infected=Keyword("infected", complete),
    )


def which_are_infections(
    sure: Sequence[Transfer], doubtful: Sequence[Transfer], transfers: Sequence[Transfer]
) -> ModelError:
    """Return the question about the `doubtful` transfers into the infected compartments."""
    for gain in doubtful:
        if twin := same_gain_elsewhere(gain, transfers):
            return _minus_is_missing(gain, twin)

    count_them = keyword_for([*sure, *doubtful])
    for source, target, rate in doubtful:
        if source is not None:
            return ModelError(
                "{rate} takes people from {source} to {target} even when nobody is infected. If "
                "'{target}' does not carry the infection, take it out of 'infected'. If they "
                "catch it from outside the model, add {infections}. There is no R0 while they do.",
                rate=rate,
                source=source,
                target=target,
                infections=count_them,
            )

    gains = [
        tr("{rate} (from outside to {target})", rate=x.rate, target=x.target) for x in doubtful
    ]
    said = [tr("is {gains} a new infection?", gains=joined(" ", gains, word=tr("and")))]
    for _, target, rate in filter(is_own, doubtful):
        said.append(tr("If {rate} leaves {name}, it lacks its minus.", rate=rate, name=target))
    if sure and keyword_for(sure) != count_them:
        advice = tr(
            "To count it as one, add {infections}. To count it as a move, add {others}. "
            "R0 may differ, but its threshold does not.",
            infections=count_them,
            others=keyword_for(sure),
        )
    else:
        advice = tr("To count it as one, add {infections}.", infections=count_them)
    return ModelError(joined(" ", [*said, advice]))


def is_own(gain: Transfer) -> bool:
    """Return whether a gain is in proportion to the compartment that gains it, as a loss is."""
    return gain.source is None and gain.target in sp.Mul.make_args(gain.rate)


def same_gain_elsewhere(gain: Transfer, transfers: Iterable[Transfer]) -> Transfer | None:
    """Return the other half of a move whose loss has been typed as a gain."""
    twins = (x for x in transfers if x.source is None and x.rate == gain.rate and x != gain)
    return next(twins, None) if is_own(gain) else None


def _minus_is_missing(gain: Transfer, twin: Transfer) -> ModelError:
    return ModelError(
        "{rate} has a plus sign in both {target}' and {other}'. If it takes people from {target} "
        "to {other}, write it with a minus in {target}'. If both do gain it, list every new "
        "infection in 'infections', with None for the outside.",
        rate=gain.rate,
        target=gain.target,
        other=twin.target,
    )


def keyword_for(transfers: Iterable[Transfer]) -> Keyword:
    """Return the keyword that counts these transfers as the new infections."""
    routes = [tuple(end and end.name for end in transfer[:2]) for transfer in transfers]
    return Keyword("infections", list(dict.fromkeys(routes)))
