"""A member in plane stress as a plate that may buckle out of its plane."""
