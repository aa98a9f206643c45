"""The endemic states: with R0 - 1 if there is one formula, and otherwise by Descartes' rule.

`reduction` finds a polynomial, `excess` brings R0 into it, and `descartes` counts its roots.
"""

from contextlib import suppress

import sympy as sp

from epinb.algebra.blocks import blocks
from epinb.algebra.budget import NoClosedForm
from epinb.algebra.jacobian import gradient, partial_derivatives
from epinb.workbench.report.derivation import checks
from epinb.workbench.report.derivation.descartes import sign_cases, signed
from epinb.workbench.report.derivation.excess import solved_state, with_threshold
from epinb.workbench.report.derivation.reduction import Reduction, reduce_to_one
from epinb.workbench.report.derivation.results import (
    Endemic,
    Equations,
    Reproduction,
)
from epinb.workbench.report.derivation.routes import threshold_of
from epinb.workbench.report.derivation.setting import Setting
from epinb.workbench.report.widths import LINE, length

WORK = 700_000  # for each way of reducing the equations
SHORT = 1.5 * LINE  # Coefficients that are no longer than this need no further names.
MAX_DEGREE = 8
MAX_NONLINEAR = 3  # equations that are not linear in their own compartment, as with crowding
MORE_INFECTION = (1, 10**2, 10**4, 10**8)  # factors, to bring R0 above one for a check


def endemic_of(setting: Setting, r0: Reproduction) -> Endemic:
    """Return the endemic states, after checking each against the model's equations."""
    notation = setting.notation
    reduction = _best_reduction(setting)
    notation.names |= reduction.sums
    threshold = threshold_of(r0)
    formulas, with_r0 = with_threshold(reduction.coefficients, threshold, setting, r0)

    stars = {x: notation.letters.marked(x, "*") for x in (reduction.unknown, *reduction.steps)}
    stars |= {x: notation.letters.marked(x, "*") for x in setting.system.dropped}
    steps = reduction.steps | setting.system.dropped
    steps = {stars[x]: notation.shorten(value.xreplace(stars)) for x, value in steps.items()}
    unknown = stars[reduction.unknown]
    signs = setting.signs(steps)
    doubtful = list(steps)
    if reduction.unknown in setting.system.forces and _keeps_positive(setting):
        doubtful = [stars[x] for x in stars if x not in setting.compartments]
    one_to_one = all(signs.of(x) > 0 for x in doubtful)

    coefficients = signed(formulas, reduction.coefficients, threshold, setting, r0)
    _check_elsewhere(formulas, steps, stars, setting)
    found = _states(formulas, steps, stars, setting.given, setting)
    found = {root: state for root, state in found.items() if min(state.values()) >= 0}
    solved = None
    if len(formulas) == 2:
        solved = solved_state(formulas, unknown, steps, with_r0, setting)
        solved = {x: notation.shown(value) for x, value in solved.items()}
        _check_solved(solved, formulas, unknown, steps, setting)
    return Endemic(
        unknown=unknown,
        steps={x: notation.shown(value) for x, value in steps.items()},
        sums={x: notation.shown(value) for x, value in reduction.sums.items()},
        coefficients=coefficients,
        threshold=threshold,
        solved=solved,
        cases=sign_cases(coefficients),
        one_to_one=one_to_one,
        roots=[float(root) for root in found],
        states=[{x: float(size) for x, size in state.items()} for state in found.values()],
    )


def _best_reduction(setting: Setting) -> Reduction:
    """Try each unknown in turn: without names for sums and, if that is long, with them."""
    notation = setting.notation
    letter = notation.letters.family("c", "C", "g", "m", "h")

    def size(reduction: Reduction) -> float:
        return max(length(notation.shown(each)) for each in reduction.coefficients)

    sides = {x: side.xreplace(setting.system.totals) for x, side in setting.system.sides.items()}
    if sum(side.diff(x).has(x) for x, side in sides.items()) > MAX_NONLINEAR:
        raise NoClosedForm
    fallback = None
    for unknown in _unknowns(setting):
        found = []
        for names in (letter, None):
            with suppress(NoClosedForm), notation.within(WORK):
                found.append(reduce_to_one(setting, unknown, names))
            if not found or not found[0].sums or size(found[0]) > SHORT:
                break
        if found and len(found[0].coefficients) <= MAX_DEGREE + 1:
            best = found[-1] if size(found[-1]) <= SHORT else found[0]
            if best.is_direct:
                return best
            fallback = fallback or best
    if fallback is None:
        raise NoClosedForm
    return fallback


def _unknowns(setting: Setting) -> list[sp.Symbol]:
    """A force comes first, unless a rate such as r I / (1 + a I) is not linear in a compartment."""
    system, bent = setting.system, []
    for x in setting.infected:
        slopes = [gradient(side, frozenset([x])).get(x) for side in system.sides.values()]
        if any(slope is not None and slope.has(x) for slope in slopes):
            bent.append(x)
    infectious = [x for j, x in enumerate(setting.infected) if any(setting.F[:, j])]
    return list(dict.fromkeys([*bent[:1], *list(system.forces)[:2], *infectious[:1]]))


def _keeps_positive(setting: Setting) -> bool:
    """Return whether any positive forces give compartments that are not negative.

    They do if the equations are then x' = b + A x, where b and the moves in A are not negative, and
    no loop of moves makes more people than it takes. For then -A is an M-matrix.
    """
    notation, signs, order = setting.notation, setting.signs(), setting.compartments
    sides = [side.xreplace(setting.system.totals) for side in setting.system.sides.values()]
    A = partial_derivatives(sides, order)
    if A.has(*order):
        return False
    gains = [side.xreplace(dict.fromkeys(order, sp.S.Zero)) for side in sides]
    gains += [entry for (i, j), entry in A.todok().items() if i != j]
    gains += [-sum(A.extract(loop, [j])) for loop in blocks(A) for j in loop]
    return all(signs.of(gain) > 0 or notation.is_zero(gain) for gain in gains)


def _states(
    formulas: list[sp.Expr],
    steps: Equations,
    stars: Equations,
    point: checks.Point,
    setting: Setting,
) -> dict[sp.Rational, checks.Point]:
    """Return the state that each positive root gives with these values, after checking it."""
    model, names = setting.scenario.model, setting.notation.names | steps
    (unknown,) = set(stars.values()) - set(steps)
    numbers = [checks.value_at(each, dict(point), names) for each in formulas]
    checks.require(any(numbers))
    states = {}
    for root in sp.Poly(numbers, unknown).real_roots(radicals=False):
        if (number := checks.value_at(root, {})) > 0:
            known = point | {unknown: number}
            states[number] = {
                x: checks.value_at(stars[x], known, names) for x in model.compartments
            }
            checks.require_equilibrium(model, point | states[number])
    return states


def _check_elsewhere(
    formulas: list[sp.Expr], steps: Equations, stars: Equations, setting: Setting
) -> None:
    """The scenario's values may give no root to check. So try values with more infection."""
    for factor in MORE_INFECTION:
        point = setting.generic_point()
        point |= {p: factor * point[p] for p in setting.rates_of_infection}
        if _states(formulas, steps, stars, point, setting):
            return
    checks.require(bool(_states(formulas, steps, stars, setting.given, setting)))


def _check_solved(
    solved: Equations,
    formulas: list[sp.Expr],
    unknown: sp.Symbol,
    steps: Equations,
    setting: Setting,
) -> None:
    """The formulas must solve the equations on both sides of R0 = 1, so this needs no root."""
    slope, last = formulas
    names = setting.notation.names | {unknown: -last / slope} | steps
    point = setting.generic_point()
    by_steps = [checks.value_at(x, point, names) for x in solved]
    checks.require_same([checks.value_at(x, point, names) for x in solved.values()], by_steps)
