"""Meshes of plane shapes."""
