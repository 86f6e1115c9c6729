"""The code's sectional resistances."""
