"""A constant shear retention."""

from rcverify.engine.materials.crack_shear.crack import Crack

SHEAR_RETENTION = 0.2


def shear_modulus(crack: Crack) -> float:
    return SHEAR_RETENTION * crack.uncracked_modulus
