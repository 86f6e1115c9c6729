"""The laws of shear along a fixed crack, by the name that a strategy gives."""

from rcverify.engine.compiled import one_of
from rcverify.engine.materials.crack_shear import constant, gambarova, variable

FIXED_CRACKS = {
    "fixed-constant": constant.shear_modulus,
    "fixed-variable": variable.shear_modulus,
    "fixed-interlock": gambarova.shear_modulus,
}
fixed_shear_modulus = one_of(*FIXED_CRACKS.values())
