"""Anchorages and laps."""
