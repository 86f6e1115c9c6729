"""The model factor of the built-in solvers."""
