"""R0 in the formulas of an endemic state: 1 - R0 in the polynomial, and R0 - 1 in its root.

The polynomial has the root zero exactly when the endemic branch meets the disease-free state, which
is at R0 = 1. So its last coefficient has the factor 1 - R0. Where R0 is in proportion to some beta,
that parameter can be put in terms of R0 everywhere else too.
"""

import sympy as sp

from epinb.workbench.report.derivation import checks
from epinb.workbench.report.derivation.notation import Notation, unfold
from epinb.workbench.report.derivation.results import (
    Equations,
    Reproduction,
)
from epinb.workbench.report.derivation.setting import Setting
from epinb.workbench.report.widths import LINE, length

SHORT = 1.5 * LINE  # A compartment whose formula is longer stays in terms of the root.
WITH_R0 = 1.3  # A coefficient may be this much longer for having R0 in it.


def with_threshold(
    coefficients: list[sp.Expr], threshold: sp.Expr | None, setting: Setting, r0: Reproduction
) -> tuple[list[sp.Expr], Equations]:
    """Return the coefficients with R0 in them, and the symbol that R0 can stand in for, if any."""
    notation, signs = setting.notation, setting.signs()
    *higher, last = coefficients
    if threshold is None:
        return [notation.shorten(each) for each in coefficients], {}

    scale, with_r0 = _split_last(last, threshold, setting, r0)
    if (signs.of(scale) or sp.sign(setting.value(scale))) < 0:
        scale, higher = -scale, [-each for each in higher]
    formulas = []
    for coefficient in higher:
        plain = notation.shorten(coefficient)
        in_r0 = _in_r0(coefficient, with_r0, setting) if with_r0 else None
        is_worth_it = in_r0 is not None and not signs.of(coefficient)
        if is_worth_it and length(notation.shown(in_r0)) <= WITH_R0 * length(notation.shown(plain)):
            plain = in_r0
        formulas.append(plain)
    formulas.append(notation.factored(scale) * threshold)
    return _without_common_factor(formulas, setting), with_r0


def _split_last(
    last: sp.Expr, threshold: sp.Expr, setting: Setting, r0: Reproduction
) -> tuple[sp.Expr, Equations]:
    """Write the last coefficient as scale * threshold.

    As a rule it is A - B beta, and R0 is B beta / A. Then R0 can take the place of beta.
    """
    notation, point = setting.notation, setting.generic_point()
    wanted = checks.value_at(threshold, point, notation.names)
    value = checks.value_at(last, point, notation.names)
    for symbol in sorted(last.free_symbols, key=lambda x: ("beta" not in x.name, x.name)):
        scale, slope = last.xreplace({symbol: sp.S.Zero}), last.diff(symbol)
        guess = wanted * checks.value_at(scale, point, notation.names)
        if slope.has(symbol) or abs(guess - value) > checks.CLOSE * abs(value):
            continue
        if notation.is_zero(last / scale - setting.gap):
            number = 1 - threshold
            is_a_power = number.free_symbols == {r0.name}
            free_state = notation.in_parameters(sp.Tuple(*setting.rest_names.values()))
            is_a_rate = not free_state.has(symbol)
            stands_in = {symbol: notation.tidy(-scale / slope) * number}
            return scale, stands_in if is_a_power and is_a_rate else {}
    return notation.factored(notation.in_rates(last / setting.gap)), {}


def _in_r0(formula: sp.Expr, with_r0: Equations, setting: Setting) -> sp.Expr | None:
    """Return A - B beta as A - C R0, with both parts factored."""
    ((symbol, value),) = with_r0.items()
    slope = formula.diff(symbol)
    if slope == 0 or slope.has(symbol):
        return None
    parts = formula.xreplace({symbol: sp.S.Zero}), slope * value
    return sp.factor_terms(sp.Add(*map(setting.notation.factored, parts)), clear=False)


def _without_common_factor(formulas: list[sp.Expr], setting: Setting) -> list[sp.Expr]:
    """Divide by the positive factors that all coefficients have."""
    powers = [each.as_powers_dict() for each in formulas if each != 0]
    signs = setting.signs()
    shared = [base for base in powers[0] if not base.is_Number and all(base in x for x in powers)]
    lowest = {base: min(each[base] for each in powers) for base in shared if signs.of(base) > 0}
    divisor = sp.Mul(*(base**power for base, power in lowest.items()))
    return [formula / divisor for formula in formulas]


def solved_state(
    formulas: list[sp.Expr],
    unknown: sp.Symbol,
    steps: Equations,
    with_r0: Equations,
    setting: Setting,
) -> Equations:
    """Return the one root and, where they are short, the compartments in terms of R0 alone."""
    notation = setting.notation
    slope, last = formulas
    root = _with_excess(-last / slope, with_r0, setting)
    explicit = {unknown: root}
    for x, step in steps.items():
        explicit[x] = _with_excess(unfold(step, explicit), with_r0, setting)
        if length(notation.shown(explicit[x])) > SHORT:
            return {unknown: root}
    return explicit


def _with_excess(formula: sp.Expr, with_r0: Equations, setting: Setting) -> sp.Expr:
    """Return the shortest form: with R0 for beta, with beta for R0, or with both."""
    notation = setting.notation
    if not with_r0:
        return _upwards(notation.factored(formula), notation)
    ((symbol, value),) = with_r0.items()
    name = notation.thresholds[0]
    power = name ** value.as_powers_dict()[name]
    in_r0 = _upwards(notation.factored(formula.xreplace(with_r0)), notation)
    excess = sp.Mul(*(x for x in sp.Mul.make_args(in_r0) if x.is_Add and x.free_symbols == {name}))
    with_beta = (in_r0 / excess).subs(power, notation.tidy(symbol * power / value))
    return notation.shortest(in_r0, notation.factored(with_beta) * excess)


def _upwards(product: sp.Expr, notation: Notation) -> sp.Expr:
    """Write R0^2 - 1 for (R0 - 1) (R0 + 1), and -(R0 - 1) for 1 - R0."""
    factors = [x for x in sp.Mul.make_args(product) if x.is_Add]
    kept = sp.Mul(*(x for x in factors if x.free_symbols <= set(notation.thresholds)))
    excess = sp.expand(kept)
    if excess.is_Add and excess.as_coeff_Add()[0] > 0:
        return notation.factored(-product / kept) * -excess
    return product / kept * excess
