"""How concrete in plane stress softens in tension.

Each curve gives the share of the tensile strength that is left at an `opening`. That is the strain since cracking,
scaled so that a curve with the area 1 spends the fracture energy.
"""
