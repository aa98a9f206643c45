"""The disease-free state of the rewritten model: from its equations, or else from the start."""

import sympy as sp

from epinb.algebra.baseline import baseline, scales_with_population
from epinb.algebra.blocks import solve_in_steps
from epinb.algebra.budget import NoClosedForm
from epinb.algebra.equilibria import free_compartments
from epinb.algebra.sources import populations
from epinb.algebra.substitution import as_fraction, at_state
from epinb.scenario import Scenario
from epinb.workbench.report.derivation.checks import Disagreement, Point, jacobian_at, value_at
from epinb.workbench.report.derivation.letters import Letters
from epinb.workbench.report.derivation.notation import Notation
from epinb.workbench.report.derivation.results import Equations, Rewritten
from epinb.workbench.report.derivation.rewriting import System, constant_sizes, rewrite
from epinb.workbench.report.derivation.setting import Setting
from epinb.workbench.report.findings import Numbers
from epinb.workbench.report.widths import LINE, length


def setting_of(scenario: Scenario, free_state: Numbers | None) -> Setting:
    """Return the setting. `free_state` serves where the start decides the disease-free state."""
    model = scenario.model
    notation = Notation(Letters(model.symbols))
    sizes = constant_sizes(model, notation)
    system = rewrite(model, notation, sizes)
    values = {p: as_fraction(value) for p, value in scenario.parameters.items()}
    for total, size in sizes.items():
        if size.is_Symbol and size not in values:
            values[size] = total.xreplace({x: as_fraction(n) for x, n in scenario.initial.items()})
    if state := _isolated_state(scenario, system, notation):
        return _named(scenario, notation, system, state, values, is_isolated=True)

    notation = Notation(Letters(model.symbols))
    system = rewrite(model, notation, {})
    state, from_start = _state_from_start(scenario, free_state)
    return _named(scenario, notation, system, state, values | from_start, is_isolated=False)


def rewritten(setting: Setting) -> Rewritten:
    """Return the setting as it is shown."""
    notation, system = setting.notation, setting.system
    names = [name for name in notation.names if name in setting.rest_names.values()]
    state = {name: _shown_state(name, notation) for name in names}
    free = [name for name in setting.rest_names.values() if name in setting.given]
    return Rewritten(
        rates=dict(notation.rates),
        leaves=system.leaves,
        totals=system.totals,
        sizes=list(system.sizes.items()),
        dropped=system.dropped,
        forces={name: notation.shown(force) for name, force in system.forces.items()},
        equations={x: notation.shown(side) for x, side in system.sides.items()},
        assumed=setting.assumed,
        infected=setting.infected,
        free_state={name: value for name, value in state.items() if value != 0},
        empty=[name for name in setting.rest_names.values() if state.get(name) == 0],
        from_start={name: float(setting.given[name]) for name in free},
        free_values={x: float(value) for x, value in setting.free_state().items()},
        is_isolated=setting.is_isolated,
        in_shares=not setting.is_isolated and not free and sum(setting.free_state().values()) == 1,
    )


def _isolated_state(scenario: Scenario, system: System, notation: Notation) -> Equations | None:
    """Return the disease-free state in steps, if the equations leave nothing of it free."""
    nobody = dict.fromkeys(scenario.model.infected, sp.S.Zero)
    sides = {x: at_state(system.in_compartments(side), nobody) for x, side in system.sides.items()}
    try:
        steps = solve_in_steps({x: sides[x] for x in sides if x not in nobody}, notation.budget)
        is_inhabited = any(not value.has(*steps) and value != 0 for value in steps.values())
        if system.dropped and _is_a_dead_end(system):
            return None
        if is_inhabited or system.dropped or not steps:
            return nobody | steps
    except NoClosedForm:
        pass  # as for logistic births
    state = baseline(scenario.model)
    if free_compartments([state]) or scales_with_population(scenario.model):
        return None
    return None if _leaves_a_choice(scenario, state) else {x: state[x] for x in sides}


def _leaves_a_choice(scenario: Scenario, state: Equations) -> bool:
    """Return whether other disease-free states lie next to this one, as they do without births."""
    model = scenario.model
    values = {p: as_fraction(value) for p, value in scenario.parameters.items()}
    point = values | {x: value_at(value, values) for x, value in state.items()}
    healthy = [i for i, x in enumerate(model.compartments) if x not in model.infected]
    return jacobian_at(model, point).extract(healthy, healthy).det() == 0


def _is_a_dead_end(system: System) -> bool:
    """Without births or waning, everybody ends in the class that was dropped, or stays put."""
    sizes = [size for size in system.sizes.values() if size.is_Symbol]
    return bool(sizes) and not sp.Tuple(*system.sides.values()).has(*sizes)


def _state_from_start(scenario: Scenario, free_state: Numbers | None) -> tuple[Equations, Point]:
    """Return a state in which some compartments stand for themselves, and their values."""
    model = scenario.model
    state = baseline(model)
    start = {x: as_fraction(value) for x, value in scenario.initial.items()}
    free = [x for x, value in state.items() if value == x]
    immune = [x for x in model.compartments if x not in model.infected and state[x] == 0]
    groups = {x: next(group for group in populations(model) if x in group) for x in free}
    is_plain = all(state[y] == 0 for x, group in groups.items() for y in group - {x})
    if is_plain and not any(start[x] for x in immune):
        return state, {x: sum(start[y] for y in group) for x, group in groups.items()}
    if free_state is None:
        raise Disagreement
    state = {x: x if free_state[x] else sp.S.Zero for x in model.compartments}
    return state, {x: as_fraction(free_state[x]) for x in model.compartments}


def _named(
    scenario: Scenario,
    notation: Notation,
    system: System,
    state: Equations,
    values: Point,
    is_isolated: bool,
) -> Setting:
    names = {x: notation.letters.marked(x, "0") for x in (*system.sides, *system.totals)}
    for x, value in (state | system.totals).items():
        if value != x:
            notation.names[names[x]] = value.xreplace(names)
    given = {names.get(x, x): value for x, value in values.items()}
    given = {x: value for x, value in given.items() if x not in notation.names}
    return Setting(scenario, notation, system, names, given, is_isolated)


def _shown_state(name: sp.Symbol, notation: Notation) -> sp.Expr:
    explicit = notation.shown(notation.explicit(name))
    if length(explicit) <= LINE / 2:
        return explicit
    empty = {x: sp.S.Zero for x, value in notation.names.items() if value == 0}
    in_steps = notation.shown(notation.shorten(notation.names[name].xreplace(empty)))
    return min(explicit, in_steps, key=length)
