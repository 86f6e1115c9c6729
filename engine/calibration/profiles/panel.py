"""Where a panel stands among the tests."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rcverify.engine.calibration.ranges import Profile, profile
from rcverify.engine.member.material_sets import value_set

if TYPE_CHECKING:
    from rcverify.engine.member import Panel


def panel_profile(panel: Panel) -> Profile:
    materials = value_set(panel, "mean")
    omega = {"horizontal": 0.0, "vertical": 0.0}
    for index, web in enumerate(panel.web):
        fy = materials.steels[f"web.{index}"].fy
        omega[web.direction] += web.ratio_in(panel.web_thickness) * fy / materials.concrete.fc
    parameters = {"omega_max": max(omega.values()), "omega_min": min(omega.values())}
    features = {"normal": any(load.normal_x or load.normal_y for load in panel.loads)}
    return profile(panel, materials, "panel", parameters, features)
