"""EN 1992-2:2005, concrete bridges."""
