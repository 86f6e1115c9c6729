"""Members and formulas as problems of reliability."""
