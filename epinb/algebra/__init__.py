"""Formulas: equilibria, F and V, R0, the Jacobian and the Hurwitz determinants. SymPy alone.

Start with `equilibria`, `jacobian` and `generation`. The other files fall into five groups.

    further results        baseline, spectral_radius, elasticities, hurwitz
    exact arithmetic       budget, polynomials, factored, gauss, elimination, blocks, substitution
    signs and zeros        signs, positivity, identity
    what a model is like   requirements, directions, sources, conservation, counters, clocks, events
    a scenario at rest     rest, exact_states, starts
"""
