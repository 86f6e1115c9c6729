"""Plane stress under the loads in service: where the concrete cracks, and what the steel carries there."""
