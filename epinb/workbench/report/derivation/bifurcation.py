"""The direction of the bifurcation at R0 = 1, after Castillo-Chavez and Song (2004).

At R0 = 1 the Jacobian has the eigenvalue zero, with a right eigenvector w and a left one v. Along
w the equations reduce to x' = a x^2 / 2 + b (beta - beta*) x, where

    a = sum of v_k w_i w_j d2f_k / dx_i dx_j,    b = sum of v_k w_i d2f_k / dx_i dbeta.

With b > 0, the endemic states set off towards R0 > 1 if a < 0, and towards R0 < 1 if a > 0.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from epinb.algebra.budget import NoClosedForm
from epinb.algebra.hurwitz import hurwitz
from epinb.algebra.jacobian import gradient
from epinb.algebra.positivity import Signs
from epinb.workbench.report.derivation import checks
from epinb.workbench.report.derivation.eigenvectors import eigenvectors
from epinb.workbench.report.derivation.notation import unfold
from epinb.workbench.report.derivation.results import (
    Bifurcation,
    Coefficient,
    Equations,
    Turning,
    Withheld,
)
from epinb.workbench.report.derivation.setting import Setting
from epinb.workbench.report.widths import LINE, length

LONGEST = 6 * LINE
TRY_WORK = 150_000  # for a shorter form of a
STEP = sp.Rational(1, 10**20)  # of the check's differences, which are in exact fractions


def bifurcation_of(setting: Setting, r0: float) -> Bifurcation | Withheld:
    """Return a and b, after checking them against differences of the model's own equations."""
    notation = setting.notation
    lowered: checks.Point = {}
    found = _parameter(setting)
    if found is None and r0 > 1:
        divisor = sp.Rational(f"{r0:.4g}")
        lowered = {p: setting.given[p] / divisor for p in setting.rates_of_infection}
        setting = replace(setting, given=setting.given | lowered)
        found = _parameter(setting)
    if found is None:
        return Withheld.NO_PARAMETER
    parameter, critical = found
    star = notation.letters.marked(parameter, "*")
    w, right, v, left = eigenvectors(setting, {parameter: star})
    names = {star: critical} | right | left
    known = {parameter: star} | {x: value for x, value in names.items() if value.is_Number}
    a, b = _coefficients(setting, parameter, w, v, known)

    point = dict(setting.given)

    def value(formula: sp.Expr) -> sp.Rational:
        return checks.value_at(formula, point, notation.names | names)

    w_values, v_values = ({x: value(entry) for x, entry in each.items()} for each in (w, v))
    _check(setting, parameter, value(star), w_values, v_values, value(a), value(b))

    written_out, signs = _written_out(a, names, star, setting), _signs(names, setting)
    sign = signs.of(a)
    if written_out is not None:
        checks.require_same([value(written_out)], [value(a)])
        sign = sign or signs.of(written_out)
    if written_out is not None and length(written_out) > 2 * LINE:
        written_out = None
    turning = None if sign else _turning([written_out, a], names, value, setting)
    sides = None if sign or written_out is None else _two_sides(written_out, names, setting)
    if sides is not None:
        checks.require(bool(value(sides[0]) > value(sides[1])) == bool(value(a) > 0))

    def coefficient(letter: str, formula: sp.Expr, sign: int) -> Coefficient:
        shown = notation.shown(formula) if length(formula) <= LONGEST else None
        return Coefficient(notation.letters.one(letter), shown, float(value(formula)), sign, sign)

    is_sound = signs.of(b) > 0 and setting.has_usual_signs and setting.rest_is_stable
    return Bifurcation(
        parameter=parameter,
        critical={star: notation.shown(critical)},
        critical_value=float(value(star)),
        lowered={p: float(number) for p, number in lowered.items() if p != parameter},
        compartments=setting.compartments,
        right={x: notation.shown(entry) for x, entry in right.items()},
        left={x: notation.shown(entry) for x, entry in left.items()},
        a=coefficient("a", a, sign),
        b=coefficient("b", b, signs.of(b)),
        a_written_out=None if written_out is None else notation.shown(written_out),
        turning=turning,
        backward_if=sides,
        applies=bool(value(a) != 0 and value(b) > 0) and _is_stable(setting.healthy_block, setting),
        is_proved=bool(sign) and is_sound,
    )


def _signs(names: Equations, setting: Setting) -> Signs:
    """Return the signs where the first of the names, which is beta*, is positive."""
    signs, critical = setting.signs(names), next(iter(names.values()))
    if signs.of(critical):
        return signs
    open_factors = [x for x in sp.Mul.make_args(critical) if not signs.of(x)]
    sign = signs.of(critical / sp.Mul(*open_factors))
    return signs.assuming(sign * setting.notation.in_parameters(sp.Mul(*open_factors)))


def _coefficients(
    setting: Setting, parameter: sp.Symbol, w: Equations, v: Equations, known: Equations
) -> tuple[sp.Expr, sp.Expr]:
    """Return a and b. The weighted equations are a sum of force times those at risk, and a rest."""
    notation, system = setting.notation, setting.system
    weighted = sp.Add(*(v[x] * system.sides[x] for x in setting.infected))

    def at_rest(formula: sp.Expr) -> sp.Expr:
        formula = setting.at_rest(formula).xreplace(known)
        return notation.shorten(formula) if formula.is_Add else notation.factored(formula)

    def along(formula: sp.Expr) -> sp.Expr:
        return _along(system.in_compartments(formula), w)

    a = at_rest(along(along(weighted.xreplace(dict.fromkeys(system.forces, sp.S.Zero)))))
    for force in system.forces:
        at_risk, slope = weighted.diff(force), at_rest(along(force))
        bend = at_rest(along(along(force)))
        if slope == 0:
            a += bend * at_rest(at_risk)
        else:
            relative_bend = notation.factored(bend / slope / 2)
            a += 2 * slope * (at_rest(along(at_risk)) + relative_bend * at_rest(at_risk))
    b = notation.factored(at_rest(along(weighted).diff(parameter)))
    if length(a) <= LINE:
        a = notation.shortest(notation.factored(a), a)
    return a, b


def _turning(
    forms: list[sp.Expr | None],
    names: Equations,
    value: Callable[[sp.Expr], sp.Rational],
    setting: Setting,
) -> Turning | None:
    """Solve a = 0 for a parameter that R0 does not depend on, as a rate of reinfection."""
    notation, signs = setting.notation, _signs(names, setting)
    linear = [*setting.jacobian, *setting.rest_names.values(), *notation.brackets.values()]
    linear_part = notation.in_parameters(sp.Tuple(*linear)).free_symbols
    for p in setting.scenario.model.parameters:
        for a in (form for form in forms if form is not None and form.has(p)):
            slope = a.diff(p)
            if p in linear_part or slope.has(p) or not signs.of(slope):
                continue
            with suppress(NoClosedForm, checks.Disagreement), notation.within(TRY_WORK):
                formula = notation.factored(-a.xreplace({p: sp.S.Zero}) / slope)
                checks.require_same([value(slope * (p - formula))], [value(a)])
                if length(formula) <= 3 * LINE:
                    name, shown = notation.letters.marked(p, "c"), notation.shown(formula)
                    return Turning(p, name, shown, float(value(formula)), signs.of(slope) > 0)
    return None


def _is_stable(matrix: sp.Matrix, setting: Setting) -> bool:
    if not matrix.rows:
        return True
    return all(x > 0 for x in hurwitz(matrix.applyfunc(setting.value).charpoly().all_coeffs()))


def _parameter(setting: Setting) -> tuple[sp.Symbol, sp.Expr] | None:
    """Return a rate of infection that can bring R0 to one, and the value at which it does."""
    notation, gap = setting.notation, sp.numer(setting.gap)
    for p in setting.rates_of_infection:
        slope = gap.diff(p)
        if slope == 0 or slope.has(p) or sp.denom(setting.gap).has(p):
            continue
        critical = notation.factored(-gap.xreplace({p: sp.S.Zero}) / slope)
        with suppress(checks.Disagreement):
            model, change = setting.scenario.model, {p: setting.value(critical)}
            checks.require(change[p] > 0)
            F, V = checks.generation_at(model, setting.given | change | setting.free_state())
            checks.require_r0(sp.S.One, F, V)
            return p, critical
    return None


def _along(formula: sp.Expr, direction: Equations) -> sp.Expr:
    slopes = gradient(formula, frozenset(direction))
    return sp.Add(*(direction[x] * slope for x, slope in slopes.items()))


def _written_out(a: sp.Expr, names: Equations, star: sp.Symbol, setting: Setting) -> sp.Expr | None:
    """Return `a` in the parameters, if that can be done."""
    notation = setting.notation
    vectors = {x: value for x, value in names.items() if x != star}
    forms = []
    with suppress(NoClosedForm), notation.within(TRY_WORK):
        forms.append(notation.factored(unfold(a, vectors)))
        forms.append(notation.factored(notation.in_rates(unfold(forms[0], names))))
    return notation.shortest(*forms) if forms else None


def _two_sides(a: sp.Expr, names: Equations, setting: Setting) -> tuple[sp.Expr, sp.Expr] | None:
    """Return the positive and the negative terms of the one factor whose sign is open."""
    notation, signs = setting.notation, _signs(names, setting)
    open_factors = [factor for factor in sp.Mul.make_args(a) if not signs.of(factor)]
    if len(open_factors) != 1 or not open_factors[0].is_Add:
        return None
    (total,) = open_factors
    terms = sp.sift(total.args, lambda term: signs.of(term * a / total))
    if terms[0] or not terms[1] or not terms[-1]:
        return None
    sign = signs.of(a / total)
    gains, losses = sign * sp.Add(*terms[1]), -sign * sp.Add(*terms[-1])
    sides = notation.shown(notation.shorten(gains)), notation.shown(notation.shorten(losses))
    return sides if max(map(length, sides)) <= 2 * LINE else None


def _check(
    setting: Setting,
    parameter: sp.Symbol,
    critical: sp.Rational,
    w: checks.Point,
    v: checks.Point,
    a: sp.Rational,
    b: sp.Rational,
) -> None:
    model, state = setting.scenario.model, setting.free_state()
    still = dict.fromkeys(w, sp.S.Zero)
    for x, rest in setting.system.dropped.items():
        w[x] = (rest - rest.xreplace(still)).xreplace(w)
    order = model.compartments
    J = checks.jacobian_at(model, setting.given | state | {parameter: critical})
    right, left = (sp.Matrix([vector.get(x, 0) for x in order]) for vector in (w, v))
    for matrix, vector in ((J, right), (J.T, left)):
        sizes = matrix.applyfunc(abs) * vector.applyfunc(abs)
        # An entry of J that is zero at R0 = 1 may be left with some rounding.
        rounding = checks.CLOSE**3 * max(map(abs, J)) * max(map(abs, vector))
        pairs = zip(matrix * vector, sizes, strict=True)
        checks.require(all(abs(rest) <= checks.CLOSE * size + rounding for rest, size in pairs))

    def slope(distance: sp.Rational, rate: sp.Rational) -> sp.Rational:
        moved = {x: state[x] + distance * w[x] for x in order}
        jacobian = checks.jacobian_at(model, setting.given | moved | {parameter: rate})
        return (left.T * jacobian * right)[0]

    at_rest = slope(sp.S.Zero, critical)
    distance = STEP * max(state.values(), default=1) or STEP
    by_state = (slope(distance, critical) - at_rest) / distance
    by_rate = (slope(sp.S.Zero, critical * (1 + STEP)) - at_rest) / (critical * STEP)
    checks.require_same([b], [by_rate])
    usual_size = abs(b * critical) * max(map(abs, right)) * STEP / distance  # in case a is zero
    checks.require(abs(a - by_state) <= checks.CLOSE * (abs(a) + usual_size))
