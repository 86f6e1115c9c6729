"""The store of experiments."""
