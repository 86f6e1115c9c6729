"""Concrete with smeared cracks in plane stress. docs/theory.md gives its parts with their sources."""
