"""Fibre beam-columns."""
