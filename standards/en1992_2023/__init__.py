"""EN 1992-1-1:2023, design of concrete structures."""
