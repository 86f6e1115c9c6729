"""Arrangements, combinations and load cases."""
