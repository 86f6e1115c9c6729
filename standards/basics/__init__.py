"""Mechanics and conventions that belong to no clause."""
