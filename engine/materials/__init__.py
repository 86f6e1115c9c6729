"""Material values, and the laws that the solvers use.

Every strain and stress that a law takes, gives or remembers is positive in tension. Strengths and the other constants
of a curve are magnitudes. A law's state is its `Memory`, which is all zeros before any load.
"""
