"""Member files that ship with the package."""
