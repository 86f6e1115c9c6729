"""Forces and stiffness of the sections, summed over their fibres."""

import numpy as np

from rcverify.engine.compiled import compiled
from rcverify.engine.solvers.fibre import layout as at
from rcverify.engine.solvers.fibre.laws import (
    concrete_curve,
    concrete_remember,
    concrete_response,
    steel_remember,
    steel_response,
)
from rcverify.engine.solvers.fibre.layout import Floats, History, Sections, State


@compiled
def virgin_history(sections: Sections) -> History:
    stations, curves, layers = sections.area.shape
    return History(
        np.zeros((stations, curves, at.CONCRETE_HISTORY, layers)),
        np.zeros((stations, len(sections.bar_lever), at.STEEL_HISTORY)),
    )


@compiled
def respond(sections: Sections, history: History, state: State, response: Floats) -> None:
    """Fill `response[station]` with the forces and the tangent stiffness at a trial state."""
    levers, areas, past = sections.lever, sections.area, history.concrete
    for i in range(areas.shape[0]):
        strain, curvature = state.strain[i], state.curvature[i]
        force = moment = axial = coupling = bending = 0.0
        for c in range(areas.shape[1]):
            curve = concrete_curve(sections.concrete[i, c])
            for j in range(areas.shape[2]):
                lever, area = levers[j], areas[i, c, j]
                stress, tangent = concrete_response(
                    strain + curvature * lever, past[i, c, 0, j], past[i, c, 1, j], curve
                )
                force += stress * area
                moment += stress * area * lever
                axial += tangent * area
                coupling += tangent * area * lever
                bending += tangent * area * lever * lever
        for j in range(len(sections.bar_lever)):
            lever, area = sections.bar_lever[j], sections.bar_area[i, j]
            stress, tangent = steel_response(strain + curvature * lever, history.steel[i, j], sections.steel[j])
            force += stress * area
            moment += stress * area * lever
            axial += tangent * area
            coupling += tangent * area * lever
            bending += tangent * area * lever * lever
        response[i, at.FORCE] = force
        response[i, at.MOMENT] = moment
        response[i, at.AXIAL_STIFFNESS] = axial
        response[i, at.COUPLING] = coupling
        response[i, at.BENDING_STIFFNESS] = bending


@compiled
def remember(sections: Sections, history: History, state: State) -> None:
    levers, past = sections.lever, history.concrete
    for i in range(past.shape[0]):
        strain, curvature = state.strain[i], state.curvature[i]
        for c in range(past.shape[1]):
            for j in range(past.shape[3]):
                past[i, c, 0, j], past[i, c, 1, j] = concrete_remember(
                    strain + curvature * levers[j], past[i, c, 0, j], past[i, c, 1, j]
                )
        for j in range(len(sections.bar_lever)):
            steel_remember(strain + curvature * sections.bar_lever[j], history.steel[i, j])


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
                share = max(share, abs(strain) / sections.steel[j, at.RUPTURE_STRAIN])
    return share
