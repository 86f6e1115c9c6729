"""Meshes of free shapes."""

from rcverify.engine.shapes.quads import mesh_outline

__all__ = ["mesh_outline"]
