"""How concrete in plane stress reaches its strength in compression.

Each curve has two functions. `fit` sets its constants for a concrete, from the strength, the modulus, and the peak and
ultimate strain of EN 1992-1-1:2004, Table 3.1. `curve` gives the stress over the strength, and its slope, at `ratio`
times the peak strain.
"""
