"""Gambarova's interlock, after Cosma 2018, (17): the stress rises with the slip up to a knee, and then stays."""

import math

from rcverify.engine.materials.crack_shear.crack import Crack


def shear_modulus(crack: Crack) -> float:
    fc, band, width = crack.fc, crack.band, max(crack.width, 1e-4)
    openness = min(1.0, 2.0 * crack.width / crack.aggregate)
    reference = 0.27 * fc
    knee = fc * width / (0.366 * fc + 3.333) + fc / 110.0
    a3, a4, ratio = 2.45 / reference, max(0.0, 2.44 * (1.0 - 4.0 / reference)), knee / width
    limit = reference * (1.0 - math.sqrt(openness)) * ratio * (a3 + a4 * ratio**3) / (1.0 + a4 * ratio**4)
    return min(crack.uncracked_modulus, min(limit, 0.5 * fc) * band / max(knee, abs(crack.shear_strain) * band))
