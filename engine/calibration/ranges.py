"""Where a member stands among the tests: its family, its parameters, and what it has that tests may lack."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rcverify.engine.member.material_sets import value_set

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.member import AnalysedMember
    from rcverify.engine.results.material_set import MaterialSet

SLACK = 0.005
"""A range is widened by this share of its ends, which are stored rounded."""

PARAMETERS = {
    "fc": ("mean concrete strength", "MPa"),
    "fy": ("mean yield strength of the main steel", "MPa"),
    "d": ("effective depth", "mm"),
    "h": ("depth of the section", "mm"),
    "length": ("length of the wall", "mm"),
    "a_d": ("shear span over effective depth", ""),
    "aspect": ("height of the lateral load over the length", ""),
    "slenderness": ("slenderness", ""),
    "rho": ("ratio of the main steel", ""),
    "rho_v": ("ratio of the stirrups", ""),
    "rho_h": ("ratio of the horizontal web steel", ""),
    "plate_d": ("shortest plate over effective depth", ""),
    "flange": ("width of the flanges over that of the web", ""),
    "axial": ("axial load over area times concrete strength", ""),
    "axial_moment": ("axial load times depth over moment", ""),
    "omega_max": ("larger mechanical steel ratio", ""),
    "omega_min": ("smaller mechanical steel ratio", ""),
}
"""What each parameter is, and its unit."""

FEATURES = {
    "openings": "openings",
    "tendons": "tendons",
    "section": "a section that is not a rectangle",
    "continuous": "more than two supports",
    "arching": "two supports that hold it horizontally",
    "overhang": "a load on an overhang",
    "distributed": "more than a quarter of its load distributed",
    "hung": "a load below its top face",
    "bent": "inclined or bent bars",
    "curtailed": "main bars that end within the span",
    "patchy": "stirrups over only a part of the span",
    "restrained": "a top that cannot rotate",
    "levels": "lateral loads at several levels",
    "upright": "no lateral load",
    "normal": "normal stresses",
    "pinned": "pinned ends",
    "creep": "creep",
    "biaxial": "an eccentricity across its width",
    "mesh": "an element size of its own",
    "tension": "a tensile strength or fracture energy of its own",
}


@dataclass(frozen=True)
class Profile:
    family: str
    parameters: Mapping[str, float]
    features: tuple[str, ...]


def profile(
    member: AnalysedMember, mean: MaterialSet, family: str, parameters: Mapping[str, float], has: Mapping[str, object]
) -> Profile:
    """Adds what every kind has to its own `parameters`, and to the FEATURES that it `has`."""
    has = {**has, "mesh": member.analysis.element_size, "tension": member.concrete.fctm or member.concrete.GF}
    numbers = {name: float(value) for name, value in {"fc": mean.concrete.fc, **parameters}.items()}
    return Profile(family, numbers, tuple(name for name in FEATURES if has.get(name)))


def untested(member: AnalysedMember) -> Profile:
    """Of a kind that has no family of tests."""
    return profile(member, value_set(member, "mean"), member.kind, {}, {})


def outside(profile: Profile, calibration: Calibration) -> tuple[str, ...]:
    """All that sets the member apart from the tests of a calibration. Nothing, if they cover it."""
    if profile.family != calibration.family:
        return (f"it is a {profile.family}, and the tests are of the family {calibration.family}",)
    found = [f"it has {FEATURES[name]}" for name in profile.features if name not in calibration.features]
    for name, value in profile.parameters.items():
        if name not in calibration.parameters:
            continue
        low, high = calibration.parameters[name][0], calibration.parameters[name][-1]
        if value < low - SLACK * abs(low) or value > high + SLACK * abs(high):
            meaning, unit = PARAMETERS[name]
            tested = f"{low:.4g}" if low == high else f"{low:.4g} to {high:.4g}"
            found.append(f"the {meaning} is {value:.4g} {unit}".rstrip() + f" (tested: {tested})")
    return tuple(found)
