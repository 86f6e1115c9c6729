"""Concrete under uniaxial stress, for the fibres of a column. docs/theory-columns.md describes it.

It is not the law of plane stress in one direction: it spends its energies over a hinge and a crack spacing, ties
confine it, it creeps, and before the peak it unloads along its curve.
"""
