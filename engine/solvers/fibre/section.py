"""Forces and stiffness of the sections, summed over their fibres."""

import numpy as np

from rcverify.engine.compiled import compiled, in_place, inlined
from rcverify.engine.materials import steel
from rcverify.engine.materials.fibre_concrete import law as concrete
from rcverify.engine.solvers.fibre.layout import Floats, History, SectionResponse, Sections, State
from rcverify.engine.solvers.records import read, write

_CONCRETE_FIELDS, _STEEL_FIELDS = len(concrete.Memory._fields), len(steel.Memory._fields)


@compiled
def virgin_history(sections: Sections) -> History:
    stations, curves, layers = sections.area.shape
    return History(
        np.zeros((stations, curves, _CONCRETE_FIELDS, layers)),
        np.zeros((stations, len(sections.bar_lever), _STEEL_FIELDS)),
    )


@inlined
def curvatures(curvature: Floats, stations: int, i: int) -> tuple[float, float]:
    """Of one station, across the height and across the width."""
    return (curvature[2 * i], curvature[2 * i + 1]) if len(curvature) > stations else (curvature[i], 0.0)


@inlined
def _stretch(shortening: float, bent: tuple[float, float], y: float, z: float) -> float:
    """The strain of a fibre."""
    return -(shortening + bent[0] * y + bent[1] * z)


@inlined
def _with_fibre(total: SectionResponse, force: float, stiffness: float, y: float, z: float) -> SectionResponse:
    return SectionResponse(
        total.force - force,
        total.moment - force * y,
        total.axial + stiffness,
        total.coupling + stiffness * y,
        total.bending + stiffness * y * y,
        total.moment_z - force * z,
        total.coupling_z + stiffness * z,
        total.bending_z + stiffness * z * z,
        total.between_planes + stiffness * y * z,
    )


@inlined
def _with_layer(total: SectionResponse, force: float, stiffness: float, y: float) -> SectionResponse:
    return SectionResponse(
        total.force - force,
        total.moment - force * y,
        total.axial + stiffness,
        total.coupling + stiffness * y,
        total.bending + stiffness * y * y,
        0.0,
        0.0,
        0.0,
        0.0,
    )


@in_place
def respond(sections: Sections, history: History, state: State, response: Floats) -> None:
    """Fill `response[station]` with a `SectionResponse` at a trial state."""
    ys, zs, areas, curves, bar_ys, bar_zs, bar_areas, steels, _, _, _, _ = sections
    of_concrete, of_steel = history
    strain, curvature, _ = state
    for i in range(areas.shape[0]):
        shortening, bent = strain[i], curvatures(curvature, len(strain), i)
        total = SectionResponse(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
        for c in range(areas.shape[1]):
            curve = read(concrete.Constants, curves, (i, c))
            if len(curvature) > len(strain):
                for j in range(areas.shape[2]):
                    memory = read(concrete.Memory, of_concrete, (i, c, ..., j))
                    stress, tangent = concrete.response(curve, memory, _stretch(shortening, bent, ys[j], zs[j]))
                    total = _with_fibre(total, stress * areas[i, c, j], tangent * areas[i, c, j], ys[j], zs[j])
            else:  # Most of the time is spent here, and the sums of the second plane would nearly double it.
                for j in range(areas.shape[2]):
                    memory = read(concrete.Memory, of_concrete, (i, c, ..., j))
                    stress, tangent = concrete.response(curve, memory, -(shortening + bent[0] * ys[j]))
                    total = _with_layer(total, stress * areas[i, c, j], tangent * areas[i, c, j], ys[j])
        for j in range(len(bar_ys)):
            bar, past = read(steel.Steel, steels, (j,)), read(steel.Memory, of_steel, (i, j))
            stress, tangent = steel.stress_and_tangent(bar, past, _stretch(shortening, bent, bar_ys[j], bar_zs[j]))
            total = _with_fibre(total, stress * bar_areas[i, j], tangent * bar_areas[i, j], bar_ys[j], bar_zs[j])
        write(total, response, (i,))


@in_place
def remember(sections: Sections, history: History, state: State) -> None:
    ys, zs, bar_ys, bar_zs = sections.lever, sections.lever_z, sections.bar_lever, sections.bar_lever_z
    of_concrete, of_steel = history
    for i in range(of_concrete.shape[0]):
        shortening, bent = state.strain[i], curvatures(state.curvature, len(state.strain), i)
        for c in range(of_concrete.shape[1]):
            for j in range(len(ys)):
                memory = read(concrete.Memory, of_concrete, (i, c, ..., j))
                write(concrete.remember(memory, _stretch(shortening, bent, ys[j], zs[j])), of_concrete, (i, c, ..., j))
        for j in range(len(bar_ys)):
            past, strain = read(steel.Memory, of_steel, (i, j)), _stretch(shortening, bent, bar_ys[j], bar_zs[j])
            write(steel.remember(past, strain), of_steel, (i, j))


@in_place
def face_strain(sections: Sections, strain: Floats, curvature: Floats) -> float:
    """The largest magnitude at any face."""
    largest, ys, zs = 0.0, sections.faces, sections.faces_z
    for i in range(len(strain)):
        bent = curvatures(curvature, len(strain), i)
        for j in range(len(ys)):
            largest = max(largest, abs(_stretch(strain[i], bent, ys[j], zs[j])))
    return largest


@in_place
def face_compression(sections: Sections, state: State, i: int) -> float:
    """The strain of a station's most compressed face."""
    most, bent = -1e30, curvatures(state.curvature, len(state.strain), i)
    for j in range(len(sections.faces)):
        most = max(most, -_stretch(state.strain[i], bent, sections.faces[j], sections.faces_z[j]))
    return most


@in_place
def share_of_limit(sections: Sections, state: State) -> float:
    """How near the worst fibre is to the strain that ends the analysis."""
    share = 0.0
    for i in range(len(state.strain)):
        share = max(share, face_compression(sections, state, i) / sections.crushing_strain)
        bent = curvatures(state.curvature, len(state.strain), i)
        for j in range(len(sections.bar_lever)):
            if sections.bar_area[i, j] > 0.0:
                strain = _stretch(state.strain[i], bent, sections.bar_lever[j], sections.bar_lever_z[j])
                share = max(share, abs(strain) / read(steel.Steel, sections.steel, (j,)).eps_u)
    return share
