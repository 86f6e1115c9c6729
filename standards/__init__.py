"""Versioned, cited, unit-checked rules."""
