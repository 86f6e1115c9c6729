"""What a law of shear knows of a fixed crack."""

from typing import NamedTuple


class Crack(NamedTuple):
    width: float
    shear_strain: float
    band: float
    """The length over which the crack is smeared."""
    uncracked_modulus: float
    """In shear."""
    fc: float
    aggregate: float
