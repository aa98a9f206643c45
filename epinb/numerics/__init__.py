"""Numbers, by NumPy and SciPy. Each line has a file to start with, and then those that serve it.

simulate       run, leg, coordinates, integrator; times, intervals; failures
reproduction   matrices, baseline, directions
floquet        orbit, growth, cycle, repetition
equilibria     search, faces, balance, streams, newton; stability, conserved
branches       continuation, crossings
threshold      roots, variation
sensitivity    differences, variation
correlation    variation
prediction     observations
"""
