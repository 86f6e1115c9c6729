"""The plane-stress solver."""
