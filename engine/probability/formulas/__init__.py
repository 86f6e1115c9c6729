"""Limit states that users write as formulas."""
