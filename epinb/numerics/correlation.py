"""Partial rank correlations over a Latin hypercube, after Marino and others (2008).

An elasticity holds at one point. This method lets all parameters vary at once, over whole ranges.
Each range is cut into as many equal parts as there are runs, and every part is used once. Values
and outcomes are replaced by their ranks. The partial correlation of a parameter is then that of its
ranks with the outcome's, after a linear fit on the other parameters has been taken out of both.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from numbers import Integral

import numpy as np
import pandas as pd
import sympy as sp
from scipy import stats

from epinb.checks import as_interval, as_number
from epinb.errors import ModelError
from epinb.language import tr
from epinb.names import Key, by_symbol
from epinb.numerics.reproduction import r0_value
from epinb.numerics.variation import with_value
from epinb.scenario import Scenario, require_scenario, signed_parameters

MAX_RUNS = 100_000  # The standard error of a correlation is then 0.003.
ROUNDING = 1e-10  # relative: differences this small are no variation


def prcc(
    scenario: Scenario,
    ranges: Mapping[Key, tuple[float, float]],
    *,
    runs: int = 500,
    seed: int = 0,
    of: Callable[[Scenario], float] | None = None,
) -> pd.DataFrame:
    """Return the partial rank correlation of R0, or of any outcome, with each varied parameter.

    It lies between -1 and 1, and says how steadily the outcome rises or falls with the parameter.
    It misses an effect that rises and then falls. `plot` draws the result as bars.

    Parameters
    ----------
    scenario, ranges
        The values that stay fixed, and those that vary evenly, as ``{beta: (low, high), ...}``. A
        compartment stands for its initial value. The size N of a population scales the start too.
    runs, seed
        The size of the Latin hypercube. The same seed gives the same one.
    of
        The outcome, as a function of a scenario. The default is R0. For seasonal rates, give
        ``lambda s: ep.r0(s, period=365)``.

    Returns
    -------
    DataFrame
        By name, the coefficient ``prcc`` and the two-sided ``p`` of Student's test that it is zero.

    Examples
    --------
    >>> table = ep.prcc(base, {beta: (0.3, 0.7), gamma: (0.05, 0.15)}, runs=100, seed=1)
    >>> table["prcc"].round().to_dict()
    {'beta': 1.0, 'gamma': -1.0}
    >>> ep.plot(table).get_xlabel()
    'partial rank correlation with $R_0$'
    """
    require_scenario(scenario)
    limits = _limits(scenario, ranges)
    _require_whole(runs, "runs", least=len(limits) + 2, most=MAX_RUNS)
    _require_whole(seed, "seed", least=0, most=2**64)
    if of is not None and not callable(of):
        raise ModelError(
            "of= must be a function of a scenario, not {of}. For the peak of I, give of=lambda s: "
            "ep.simulate(s)['I'].max().",
            of=repr(of),
        )

    lows, highs = np.array(list(limits.values())).T
    hypercube = stats.qmc.LatinHypercube(len(limits), rng=int(seed)).random(int(runs))
    samples = lows + hypercube * (highs - lows)
    outcomes = np.array(list(_outcomes(scenario, list(limits), samples, of or r0_value)))
    if np.ptp(outcomes) <= ROUNDING * np.abs(outcomes).max():
        raise ModelError(
            "the outcome is {outcome:.6g} in every run, so it has no correlations. Vary a "
            "parameter that it depends on.",
            outcome=outcomes[0],
        )

    table = partial_rank_correlations(samples, outcomes)
    table.index = pd.Index(map(str, limits), name="parameter")
    table.attrs["of"] = "R0" if of is None else "outcome"
    return table


def partial_rank_correlations(samples: np.ndarray, outcomes: np.ndarray) -> pd.DataFrame:
    """Return ``prcc`` and ``p`` for each column of `samples`, which has a row for each outcome."""
    runs, count = samples.shape
    ranks = stats.rankdata(np.column_stack([samples, outcomes]), axis=0)
    ranks -= ranks.mean(axis=0)
    coefficients = np.array([_partial_correlation(ranks, column) for column in range(count)])

    freedom = runs - count - 1
    with np.errstate(divide="ignore"):
        statistics = coefficients * np.sqrt(freedom / (1 - coefficients**2))
    return pd.DataFrame({"prcc": coefficients, "p": 2 * stats.t.sf(np.abs(statistics), freedom)})


def _partial_correlation(ranks: np.ndarray, column: int) -> float:
    """The columns have a mean of zero, and the last is the outcome."""
    pair, others = ranks[:, [column, -1]], np.delete(ranks, [column, -1], axis=1)
    left_over = pair - others @ np.linalg.lstsq(others, pair)[0]
    lengths = np.linalg.norm(left_over, axis=0)
    if lengths.min() <= ROUNDING * len(ranks):  # The others leave nothing to explain.
        return 0.0
    return float(np.clip(left_over[:, 0] @ left_over[:, 1] / lengths.prod(), -1, 1))


def _outcomes(
    scenario: Scenario,
    symbols: list[sp.Symbol],
    samples: np.ndarray,
    of: Callable[[Scenario], float],
) -> Iterator[float]:
    first = dict(zip(symbols, samples[0], strict=True))
    sizes = list(filter(partial(_moves_the_start, scenario, first), symbols))
    for sample in samples:
        values = dict(zip(symbols, sample.tolist(), strict=True))
        try:
            resized = scenario
            for size in sizes:
                resized = with_value(resized, size, values[size])
            outcome = of(resized.replace(values, duration=scenario.duration))
            yield as_number(outcome, tr("the outcome"), signed=True)
        except ModelError as error:
            listed = ", ".join(f"{symbol} = {value:.4g}" for symbol, value in values.items())
            raise ModelError(
                "in the run with {listed}: {error}", listed=listed, error=error
            ) from None


def _moves_the_start(
    scenario: Scenario, values: Mapping[sp.Symbol, float], symbol: sp.Symbol
) -> bool:
    if symbol not in scenario.parameters:
        return False
    return with_value(scenario, symbol, values[symbol]).initial != scenario.initial


def _limits(
    scenario: Scenario, ranges: Mapping[Key, tuple[float, float]]
) -> dict[sp.Symbol, tuple[float, float]]:
    if not hasattr(ranges, "items") or not len(ranges):
        raise ModelError("give each parameter that varies its range: {beta: (low, high), ...}.")
    signed = signed_parameters(scenario.model)
    named = by_symbol(ranges, scenario.model.symbols, "parameter or compartment")
    return {each: as_interval(ends, each, signed=each in signed) for each, ends in named.items()}


def _require_whole(value: object, name: str, *, least: int, most: int) -> None:
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not is_whole or not least <= int(value) <= most:  # type: ignore[call-overload]
        raise ModelError(
            "'{name}' must be a whole number from {least} to {most}, not {value}.",
            name=name,
            least=least,
            most=most,
            value=repr(value),
        )
