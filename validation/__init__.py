"""Models against experiments, and the factors that follow."""
