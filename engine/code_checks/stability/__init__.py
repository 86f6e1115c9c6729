"""Buckling, and the planes of a column."""
