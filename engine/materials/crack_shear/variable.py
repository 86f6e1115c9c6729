"""A shear retention that falls to zero at a width of half the aggregate's size, after Cosma 2018, (50)."""

from rcverify.engine.materials.crack_shear.crack import Crack


def shear_modulus(crack: Crack) -> float:
    openness = min(1.0, 2.0 * crack.width / crack.aggregate)
    return (1.0 - openness) * crack.uncracked_modulus
