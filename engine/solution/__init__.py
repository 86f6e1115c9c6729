"""What is asked of a solver, and what it answers."""
