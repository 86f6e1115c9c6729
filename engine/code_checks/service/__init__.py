"""Serviceability: cracks, stresses and deflections."""
