"""Members, solvers and safety formats."""
