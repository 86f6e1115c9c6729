"""A member in service. Its concrete is elastic and takes no tension, as in the code's cracked section."""

import math
from collections.abc import Iterator

import numpy as np

from rcverify.engine.compiled import announce_compiling
from rcverify.engine.results.analysis import Analysis, Convergence
from rcverify.engine.results.service import CrackedWeb, InService
from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.membrane.equilibrium import equilibrate
from rcverify.engine.solvers.membrane.evidence import principal
from rcverify.engine.solvers.service.states import TOLERANCE, States
from rcverify.engine.solvers.service.ties import Ties, concrete_sides
from rcverify.engine.solvers.stress_field.gauge import Gauge

MOST_WEB_CRACKS = 120
GAUGE = 2.0
"""In cells: how far the mean of a web's strain reaches."""


def _webs(states: States) -> Iterator[CrackedWeb]:
    model, is_cracked = states.model, states.has_web_cracks
    mesh, areas = model.mesh, model.integration.volumes.sum(axis=1) * is_cracked
    gauge = Gauge(mesh.centres, mesh.centres, areas, GAUGE * states.size)
    held, whole = (
        np.column_stack([gauge.mean(each.response.strains[..., part]) for part in range(3)])
        for each in (states.held, states.whole)
    )
    opening, _, across = principal(held, 0.5)
    cells = np.flatnonzero(is_cracked)
    for group in np.array_split(cells, min(MOST_WEB_CRACKS, len(cells))) if len(cells) else ():
        cell, keys = group[opening[group].round(7).argmax()], ["", ""]
        for web, ratios in sorted(zip(model.problem.webs, model.web_ratios, strict=True), key=lambda it: it[1][cell]):
            keys[web.axis] = web.key if ratios[cell] and states.web_ratios[cell, web.axis] else keys[web.axis]
        (x, y), along_x, along_y = (
            mesh.centres[cell].round(1).tolist(),
            *np.array([held, whole])[:, cell, :2].T.round(7),
        )
        yield CrackedWeb(
            x,
            y,
            round(float(across[cell]) + math.pi / 2, 3),
            round(max(float(opening[cell]), 0.0), 7),
            (keys[0], keys[1]),
            tuple(states.web_ratios[cell].round(6).tolist()),
            (tuple(along_x.tolist()), tuple(along_y.tolist())),
            float(mesh.thickness[cell]),
        )


def _compression(states: States) -> tuple[float, float, float]:
    """Midway between two nodes. So it is that of the face, and stays finite in a corner."""
    mesh = states.model.mesh
    sums, cells = np.zeros((len(mesh.nodes), 3)), mesh.cells[~mesh.is_stiff]
    np.add.at(sums, cells, states.at_corners(states.whole)[~mesh.is_stiff])
    at_nodes = sums / np.bincount(cells.ravel(), minlength=len(sums)).clip(1)[:, None]
    strains, places = ((each[cells] + each[np.roll(cells, -1, axis=1)]) / 2 for each in (at_nodes, mesh.nodes))
    stresses = (-states.job.materials.concrete.Ec * principal(strains, 0.5)[1]).round(2)
    x, y = places.reshape(-1, 2)[stresses.argmax()].round(1).tolist()
    return max(float(stresses.max()), 0.0), x, y


def _outlines(states: States) -> Iterator[tuple[tuple[float, float, float, float], ...]]:
    following = dict(concrete_sides(states).tolist())
    moved = states.model.at_nodes(states.held.state.displacements)
    rows = np.hstack([states.model.mesh.nodes.round(1), moved.round(3)]).tolist()
    while following:
        node, line = min(following), []
        while node in following:
            line.append(tuple(rows[node]))
            node = following.pop(node)
        yield tuple(line)


def solve(job: Job) -> Analysis:
    announce_compiling(equilibrate)
    states = States(job)
    mesh, effort, found = states.model.mesh, states.effort, None
    if all(each.is_balanced for each in (states.uncracked, states.held, states.whole)):
        ties = Ties(states)
        at_bars = tuple(tie for points in states.model.bars for tie in ties.along(points))
        found = InService(at_bars, tuple(_webs(states)), _compression(states), tuple(_outlines(states)))
    convergence = Convergence(
        elements=len(mesh.cells),
        unknowns=mesh.nodes.size,
        element_size=states.size,
        symmetric=False,
        steps=3,
        iterations=effort.iterations,
        cutbacks=0,
        tolerance=TOLERANCE,
        largest_residual=effort.largest_error * TOLERANCE,
        ending="It stops at the loads in service." if found else "No equilibrium was found under the loads in service.",
    )
    return Analysis(None, None, (), convergence, job.solver.label, "elastic without tension 1", in_service=found)
