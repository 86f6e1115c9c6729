"""Material values, and the laws that the solvers share."""
