"""Bond between ribbed bars and concrete, by Model Code 2010, 6.1.1. docs/theory.md gives its parts."""
