"""Proposals from research. None of these is code."""
