"""One analysis to failure."""
