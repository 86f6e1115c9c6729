"""Random variables, sampling and reliability methods."""
