"""Forces and stiffness of the sections, summed over their fibres."""

import numpy as np

from rcverify.engine.compiled import compiled, inlined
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
def _stretch(shortening: float, curvature: float, lever: float) -> float:
    """The strain of a fibre."""
    return -(shortening + curvature * lever)


@inlined
def _with_fibre(total: SectionResponse, stress: float, tangent: float, area: float, lever: float) -> SectionResponse:
    return SectionResponse(
        total.force - stress * area,
        total.moment - stress * area * lever,
        total.axial + tangent * area,
        total.coupling + tangent * area * lever,
        total.bending + tangent * area * lever * lever,
    )


@compiled
def respond(sections: Sections, history: History, state: State, response: Floats) -> None:
    """Fill `response[station]` with a `SectionResponse` at a trial state."""
    levers, areas, curves, bar_levers, bar_areas, steels, _, _ = sections
    of_concrete, of_steel = history
    for i in range(areas.shape[0]):
        shortening, curvature = state.strain[i], state.curvature[i]
        total = SectionResponse(0.0, 0.0, 0.0, 0.0, 0.0)
        for c in range(areas.shape[1]):
            curve = read(concrete.Constants, curves, (i, c))
            for j in range(areas.shape[2]):
                memory = read(concrete.Memory, of_concrete, (i, c, ..., j))
                stress, tangent = concrete.response(curve, memory, _stretch(shortening, curvature, levers[j]))
                total = _with_fibre(total, stress, tangent, areas[i, c, j], levers[j])
        for j in range(len(bar_levers)):
            bar, past = read(steel.Steel, steels, (j,)), read(steel.Memory, of_steel, (i, j))
            stress, tangent = steel.stress_and_tangent(bar, past, _stretch(shortening, curvature, bar_levers[j]))
            total = _with_fibre(total, stress, tangent, bar_areas[i, j], bar_levers[j])
        write(total, response, (i,))


@compiled
def remember(sections: Sections, history: History, state: State) -> None:
    levers, bar_levers, (of_concrete, of_steel) = sections.lever, sections.bar_lever, history
    for i in range(of_concrete.shape[0]):
        shortening, curvature = state.strain[i], state.curvature[i]
        for c in range(of_concrete.shape[1]):
            for j in range(len(levers)):
                memory = read(concrete.Memory, of_concrete, (i, c, ..., j))
                strain = _stretch(shortening, curvature, levers[j])
                write(concrete.remember(memory, strain), of_concrete, (i, c, ..., j))
        for j in range(len(bar_levers)):
            past, strain = read(steel.Memory, of_steel, (i, j)), _stretch(shortening, curvature, bar_levers[j])
            write(steel.remember(past, strain), of_steel, (i, j))


@compiled
def face_strain(sections: Sections, strain: Floats, curvature: Floats) -> float:
    """The largest magnitude at any face."""
    largest = 0.0
    for i in range(len(strain)):
        for face in sections.faces:
            largest = max(largest, abs(strain[i] + curvature[i] * face))
    return largest


@compiled
def share_of_limit(sections: Sections, state: State) -> float:
    """How near the worst fibre is to the strain that ends the analysis."""
    share = 0.0
    for i in range(len(state.strain)):
        for face in sections.faces:
            share = max(share, (state.strain[i] + state.curvature[i] * face) / sections.crushing_strain)
        for j in range(len(sections.bar_lever)):
            if sections.bar_area[i, j] > 0.0:
                strain = state.strain[i] + state.curvature[i] * sections.bar_lever[j]
                share = max(share, abs(strain) / read(steel.Steel, sections.steel, (j,)).eps_u)
    return share
