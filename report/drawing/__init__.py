"""Dimensioned drawings of members, as SVG."""
