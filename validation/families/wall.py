"""Cantilever walls, rectangular or with the same flange at both ends."""

import re
from collections.abc import Sequence

from rcverify.database.parameters import Wall
from rcverify.database.records import Specimen
from rcverify.validation.families import family
from rcverify.validation.families.family import Family, Screen, Table, kn, known, mm, mm2, mpa, parameters, screen_of

THINNEST_WEB = 40.0
CYLINDER_OVER_CUBE = 0.8
CUBE_COUPONS = ("E", "CUBE")
LARGEST_STRAIN = 0.10
"""The tables give the strain at fracture, which lies beyond that at the tensile strength."""

_UNDESCRIBED_STEEL = re.compile(r"inclined bars|diagonal (bars|reinforcement)|structural steel|bars were cut", re.I)
_RETESTED = re.compile(r".*\d-?R")


def _load_levels(wall: Wall) -> tuple[float, ...] | None:
    """The heights of the lateral loads, or None if the table does not tell them."""
    given, count = wall.load_heights or (known(wall.height),), wall.loading_points or 1
    if len(given) >= count:
        return given
    if len(given) == 1 and abs(count * given[0] / known(wall.height) - 1) < 0.02:
        return tuple(given[0] * level for level in range(1, count + 1))
    return None


def _boundary_length(specimen: Specimen, wall: Wall) -> float:
    if wall.shape == "I":
        return known(wall.flange_length)
    return known(wall.length) * (0.10 if "Hirosawa" in specimen.series else 0.15)


def _steel(fy: float | None, fu: float | None, fracture_strain: float | None) -> Table:
    steel: Table = {"fym": mpa(known(fy))}
    if fu and fu > known(fy):
        steel["fum"] = mpa(fu)
    if fracture_strain and fracture_strain > 0.01:
        steel["eps_u"] = min(fracture_strain, LARGEST_STRAIN)
    return steel


def _vertical_steel(wall: Wall, index: int, count: int) -> Table:
    """Of one layer among `count`. A list of one value serves all; a list of another length says nothing."""

    def pick(values: Sequence[float] | None) -> float | None:
        return values[index % len(values)] if values and len(values) in (1, count) else None

    return _steel(pick(wall.bar_fy), pick(wall.bar_fu), pick(wall.bar_eps_u))


def _bar(x: float, area: float, steel: Table) -> Table:
    return {"area": mm2(area), "x": mm(x), "anchorage": "plate", "steel": steel}


def _listed_bars(wall: Wall) -> list[Table]:
    layers = list(zip(known(wall.bar_depths), known(wall.bar_areas), strict=True))
    return [_bar(x, area, _vertical_steel(wall, i, len(layers))) for i, (x, area) in enumerate(layers) if area]


def _bars_from_ratios(specimen: Specimen, wall: Wall) -> tuple[list[Table], list[Table]]:
    length, boundary = known(wall.length), _boundary_length(specimen, wall)
    area = known(wall.rho_boundary_v) * boundary * (wall.flange_width or known(wall.thickness))
    places = (0.25 * boundary, 0.75 * boundary, length - 0.75 * boundary, length - 0.25 * boundary)
    bars = [_bar(x, area / 2, _vertical_steel(wall, 0, 2)) for x in places if area]
    if not wall.rho_web_v:
        return bars, []
    across = [mm(boundary), mm(length - boundary)]
    steel = _vertical_steel(wall, 1, 2)
    return bars, [{"direction": "vertical", "ratio": wall.rho_web_v, "across": across, "steel": steel}]


def _member(specimen: Specimen) -> Table:
    wall, shear = parameters(specimen, Wall), _base_shear(specimen)
    bars, web = (_listed_bars(wall), []) if wall.bar_depths else _bars_from_ratios(specimen, wall)
    if wall.rho_web_h:
        steel = _steel(wall.fy_h, wall.fu_h, wall.eps_u_h)
        web.append({"direction": "horizontal", "ratio": wall.rho_web_h, "steel": steel})
    *lower, top = sorted(level + 1e6 * (wall.top_moment or 0) / shear for level in known(_load_levels(wall)))
    lateral = {"action": "design", "direction": "horizontal", "force": kn(shear / (len(lower) + 1))}
    loads: list[Table] = [lateral, *(lateral | {"y": mm(level)} for level in lower)]
    if wall.axial_load:
        loads.append(
            {"action": "design", "direction": "vertical", "force": kn(1e3 * wall.axial_load), "constant": True}
        )
    geometry: Table = {"length": mm(known(wall.length)), "height": mm(top), "thickness": mm(known(wall.thickness))}
    if wall.shape == "I":
        geometry["flanges"] = {"length": mm(known(wall.flange_length)), "width": mm(known(wall.flange_width))}
    is_cube = (wall.coupon or "").upper() in CUBE_COUPONS
    return {
        "kind": "wall",
        "concrete": family.concrete(known(wall.fc) * (CYLINDER_OVER_CUBE if is_cube else 1)),
        "geometry": geometry,
        "bars": bars,
        "web": web,
        "loads": loads,
    }


def _base_shear(specimen: Specimen) -> float:
    return 1e3 * known(specimen.resistance)


def _lacks_yield_stress(wall: Wall) -> bool:
    stresses = known(wall.bar_fy)
    if wall.bar_depths is None:
        return len(stresses) > 2 or not stresses[0] or bool(wall.rho_web_v and not stresses[-1])
    return any(area and not stresses[i % len(stresses)] for i, area in enumerate(known(wall.bar_areas)))


FAMILY = Family(
    "wall",
    "Walls",
    (
        "The wall is a cantilever that reaches up to its highest lateral load, with its own weight and a constant, "
        "central axial load. The test load is the largest base shear, whether the test was monotonic or cyclic.",
        "Several lateral loads are equal, and evenly spaced if one spacing is given that adds up to the height.",
        "A moment at the top grows with the shear: the lateral load is raised to give the same moment at the base.",
        f"Strengths on coupons of type E are cube strengths, and are multiplied by {CYLINDER_OVER_CUBE}. All others "
        "are taken as cylinder strengths. Of several strengths, the mean is taken.",
        "Without a list of bars, the boundary steel lies in the flanges or, in a rectangle, in 15 % of the length at "
        "each end (10 % in Hirosawa's compilation), as it does in the walls that have both a list and ratios.",
        f"Bars are fully anchored. Their strain at the tensile strength is that at fracture, at most {LARGEST_STRAIN}.",
        "Hoops in the boundaries, and laps of the vertical bars, are not modelled.",
    ),
    (
        screen_of(Wall, "a section other than R or I", lambda wall: wall.shape not in ("R", "I")),
        screen_of(
            Wall, f"a web under {THINNEST_WEB:g} mm", lambda wall: wall.thickness and wall.thickness < THINNEST_WEB
        ),
        family.NO_RESULT,
        family.DUPLICATE,
        family.INCOMPLETE,
        screen_of(Wall, "the yield stresses cannot be matched to the bars", _lacks_yield_stress),
        screen_of(Wall, "lightweight concrete", lambda wall: wall.concrete_type == "L"),
        Screen[Specimen](
            "repaired and tested again (a label such as 3R)", lambda s: bool(_RETESTED.fullmatch(s.label))
        ),
        Screen[Specimen](
            "inclined bars, steel sections or cut bars, which the table does not describe",
            lambda specimen: bool(_UNDESCRIBED_STEEL.search(specimen.note or "")),
        ),
        screen_of(Wall, "also loaded out of its plane", lambda wall: (wall.loading_directions or 1) > 1),
        screen_of(Wall, "several lateral loads whose heights are not given", lambda wall: _load_levels(wall) is None),
        screen_of(
            Wall,
            "axial tension, or a top moment against the shear",
            lambda wall: known(wall.axial_load) < 0 or (wall.top_moment or 0) < 0,
        ),
        Screen[Specimen](
            "the note speaks of an eccentric axial load, but none is given",
            lambda s: "eccentric axial load" in (s.note or "") and not parameters(s, Wall).axial_load,
        ),
        family.OVER_BOUND,
    ),
    _member,
    _base_shear,
    stored_as="wall",
)
