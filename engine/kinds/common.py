"""What several kinds say alike."""

from rcverify.engine.errors import Fault
from rcverify.engine.results.notices import assumption, not_checked

PERFECT_BOND = assumption("perfect-bond", "Bond between bars and concrete is perfect, and loading is monotonic.")
OTHER_STATES = not_checked(
    "other-limit-states",
    "Serviceability, fatigue, fire, accidental and seismic situations, and any rule of detailing that no check names.",
)
_OUT_OF_PLANE = not_checked(
    "out-of-plane",
    "Uplift and overturning; and all that is out of the plane: buckling, torsion, splitting under plates.",
)
_OUT_OF_PLANE_BUT_BUCKLING = not_checked(
    "out-of-plane", "Uplift and overturning; and out of the plane: loads, torsion, and splitting under plates."
)
IN_PLANE_STRESS = PERFECT_BOND, OTHER_STATES, _OUT_OF_PLANE
IN_PLANE_STRESS_WITH_BUCKLING = PERFECT_BOND, OTHER_STATES, _OUT_OF_PLANE_BUT_BUCKLING


def nothing_to_analyse(kind: str, instead: str = "check") -> Fault:
    return Fault("kind", f'"{kind}" has nothing to analyse', f"Use `rcverify {instead}`.")
