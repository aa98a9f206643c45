"""R0 as a sum over the routes of infection.

Rows of F that are multiples of each other describe one kind of new case, which starts in several
compartments with fixed shares u. It spends the times V^-1 u in the compartments, and in each it
causes new cases at the rate that F gives. A route is one such product, rate times time. With one
kind of case R0 is the sum of the routes. With several, such as hosts and vectors, it is the largest
eigenvalue of the small matrix K of those sums, which has the nonzero eigenvalues of F V^-1.
"""

from dataclasses import dataclass
from typing import NamedTuple

import sympy as sp

from epinb.algebra.blocks import blocks
from epinb.algebra.budget import Budget, NoClosedForm
from epinb.algebra.factored import Fractions
from epinb.algebra.gauss import read_rows, solve_linear
from epinb.algebra.jacobian import partial_derivatives
from epinb.algebra.sources import populations
from epinb.algebra.spectral_radius import spectral_radius
from epinb.workbench.report.derivation import checks
from epinb.workbench.report.derivation.closed_forms import closed_forms
from epinb.workbench.report.derivation.results import Reproduction, Route
from epinb.workbench.report.derivation.setting import Setting
from epinb.workbench.report.widths import LINE, matrix_width

MAX_INVERSE = 5  # rows. A larger inverse of V would not fit a page.
FEW_ROUTES = 4
ROOT_WORK = 300_000


@dataclass(frozen=True)
class _Kind:
    """A kind of new case: F is the sum over the kinds of shares times rates."""

    shares: dict[int, sp.Expr]  # by the place of the compartment in which it starts
    rates: list[sp.Expr]  # at which a member of each compartment causes it


class _Path(NamedTuple):
    """A route before it has a name."""

    kind: int  # of the cases that it causes
    via: int
    start: sp.Symbol | None
    time: sp.Expr


def reproduction_of(setting: Setting) -> Reproduction:
    """Return R0, after checking it. Its routes become names of the setting's notation."""
    notation, infected = setting.notation, setting.infected
    name = notation.letters.one("R_0", r"\mathcal{R}_0")
    kinds = _kinds(setting)
    routes, K = _routes(setting, kinds, name)
    notation.thresholds = [name, *(route.name for route in routes)]
    by_routes = _largest_eigenvalue(K)
    if len(routes) == 1 and by_routes == routes[0].name:
        by_routes = None
        notation.names[name] = notation.names[routes[0].name]
    elif by_routes is not None:
        notation.names[name] = by_routes
    else:
        notation.names[name] = spectral_radius(setting.F, setting.V, Budget(ROOT_WORK))
    factored, in_parameters = closed_forms(setting, name)

    value = setting.value(name)
    F, V = checks.generation_at(setting.scenario.model, setting.given | setting.free_state())
    checks.require_r0(value, F, V)
    shown_F, shown_V = (_shown(matrix, setting) for matrix in (setting.F, setting.V))
    checks.require_same(map(setting.value, [*shown_F, *shown_V]), [*F, *V])
    for form in filter(None, [factored, in_parameters]):
        checks.require_same([setting.value(form)], [value])

    gains, sides = setting.system.new_cases, setting.system.sides
    return Reproduction(
        name=name,
        new_cases=notation.shown(sp.Matrix([gains[x] for x in infected])),
        other_moves=notation.shown(sp.Matrix([gains[x] - sides[x] for x in infected])),
        F=shown_F,
        V=shown_V,
        inverse=_short_inverse(setting, V),
        kinds=[tuple(infected[i] for i in kind.shares) for kind in kinds],
        shares={
            infected[i]: notation.shown(share)
            for kind in kinds
            for i, share in kind.shares.items()
            if len(kind.shares) > 1
        },
        routes=routes,
        K=K,
        by_routes=by_routes,
        factored=factored,
        in_parameters=in_parameters,
        value=float(value),
    )


def threshold_of(r0: Reproduction) -> sp.Expr | None:
    """Return det(1 - K) in the fewest names, if it has the sign of 1 - R0 for all values.

    It does if it is one less a sum of positive terms, for then det(1 - K / z) rises with z.
    """
    cycles = sp.expand(1 - (sp.eye(r0.K.rows) - r0.K).det(method="berkowitz"))
    if any(term.could_extract_minus_sign() for term in sp.Add.make_args(cycles)):
        return None
    if r0.K.rows == 1:
        return 1 - r0.name
    for power in range(1, r0.K.rows + 1):
        if r0.by_routes is not None and sp.expand(r0.by_routes**power) == cycles:
            return 1 - r0.name**power
    return 1 - cycles


def _kinds(setting: Setting) -> list[_Kind]:
    notation, F = setting.notation, setting.F
    groups: list[dict[int, sp.Expr]] = []  # each row, as a multiple of the first of its group
    for i in (i for i in range(F.rows) if any(F[i, :])):
        for group in groups:
            first = next(iter(group))
            if (multiple := _multiple(F[i, :], F[first, :], setting)) is not None:
                group[i] = multiple
                break
        else:
            groups.append({i: sp.S.One})

    kinds = []
    for group in groups:
        total = notation.factored(sp.Add(*group.values()))
        shares = {i: notation.factored(multiple / total) for i, multiple in group.items()}
        kinds.append(_Kind(shares, [notation.factored(total * x) for x in F[next(iter(group)), :]]))
    return kinds


def _multiple(row: sp.Matrix, other: sp.Matrix, setting: Setting) -> sp.Expr | None:
    if [entry == 0 for entry in row] != [entry == 0 for entry in other]:
        return None
    ratios = {setting.notation.tidy(x / y) for x, y in zip(row, other, strict=True) if y != 0}
    return ratios.pop() if len(ratios) == 1 else None


def _routes(setting: Setting, kinds: list[_Kind], r0: sp.Symbol) -> tuple[list[Route], sp.Matrix]:
    notation, infected, shed = setting.notation, setting.infected, _shed_classes(setting)
    routes: list[Route] = []
    K = sp.zeros(len(kinds))
    for h, origin in enumerate(kinds):
        paths = _paths(setting, origin, kinds)
        for g, j, start, time in paths:
            number = len(routes) + 1
            name = notation.letters.one(
                r0.name.replace("0", str(number)), rf"\mathcal{{R}}_{number}"
            )
            rate = kinds[g].rates[j]
            notation.names[name] = rate * time
            K[g, h] += name
            targets = tuple(infected[i] for i in kinds[g].shares)
            route = Route(
                name=name,
                origins=tuple(infected[i] for i in origin.shares),
                start=start,
                via=infected[j],
                targets=targets,
                rate=notation.shown(rate),
                time=notation.shown(time),
                value=float(setting.value(name)),
                is_shed=infected[j] in shed,
                sheds=set(targets) <= shed,
            )
            routes.append(route)
    return routes, K


def _paths(setting: Setting, origin: _Kind, kinds: list[_Kind]) -> list[_Path]:
    """Return where a new case causes others. A few routes are also told apart by their start."""
    size = len(setting.infected)
    starts = sp.Matrix(size, len(origin.shares), lambda i, n: int(i == list(origin.shares)[n]))
    times = _solve(setting.V, starts * sp.diag(*origin.shares.values()), setting)
    causes = [(g, j) for g, kind in enumerate(kinds) for j in range(size) if kind.rates[j] != 0]
    apart = [
        _Path(g, j, setting.infected[i], setting.notation.factored(times[j, n]))
        for g, j in causes
        for n, i in enumerate(origin.shares)
        if times[j, n] != 0
    ]
    if len(origin.shares) > 1 and len(kinds) == 1 and len(apart) <= FEW_ROUTES:
        return apart
    whole = ((g, j, setting.notation.factored(sum(times[j, :]))) for g, j in causes)
    return [_Path(g, j, None, time) for g, j, time in whole if time != 0]


def _shed_classes(setting: Setting) -> set[sp.Symbol]:
    """Return the infected compartments that are not people: cases fill them, and lose nothing."""
    model = setting.scenario.model
    healthy = set(model.compartments) - set(model.infected)
    alone = [group for group in populations(model) if not group & healthy]
    sources = [flow for flow in model.flows if flow.source is None]

    def is_shed(group: set[sp.Symbol]) -> bool:
        rates = [flow.rate for flow in sources if flow.target in group]
        slopes = partial_derivatives(rates, [x for x in model.compartments if x not in group])
        return any(slopes) and not slopes.has(*model.compartments)

    return set().union(*filter(is_shed, alone))


def _solve(matrix: sp.Matrix, right: sp.Matrix, setting: Setting) -> sp.Matrix:
    system = matrix.row_join(right)
    fractions = Fractions(list(system), setting.notation.budget)
    solution = solve_linear(read_rows(system, fractions), fractions)
    if solution is None:
        raise NoClosedForm
    return sp.Matrix([[fractions.write(entry) for entry in row] for row in solution])


def _largest_eigenvalue(K: sp.Matrix) -> sp.Expr | None:
    """Return it in the names of the routes, in the form that a textbook has."""
    radii = []
    for block in blocks(K):
        part = K.extract(block, block)
        if part.rows == 2 and all(part):
            (a, b), (c, d) = part.tolist()
            radii.append(
                sp.Mul(sp.S.Half, a + d + sp.sqrt((a - d) ** 2 + 4 * b * c), evaluate=False)
            )
        elif any(part):
            try:
                radii.append(spectral_radius(part, sp.eye(part.rows), Budget(ROOT_WORK)))
            except NoClosedForm:
                return None
    if not radii:
        raise NoClosedForm
    return radii[0] if len(radii) == 1 else sp.Max(*radii, evaluate=False)


def _shown(matrix: sp.Matrix, setting: Setting) -> sp.Matrix:
    return setting.notation.shown(matrix.applyfunc(setting.notation.factored))


def _short_inverse(setting: Setting, V: sp.Matrix) -> sp.Matrix | None:
    if V.rows > MAX_INVERSE:
        return None
    inverse = _shown(_solve(setting.V, sp.eye(V.rows), setting), setting)
    checks.require_same(map(setting.value, inverse), V.inv())
    return inverse if matrix_width(inverse) <= LINE else None
