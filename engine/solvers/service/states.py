"""The member before it cracks and after. The held loads are those for cracks, and the whole are the characteristic."""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.membrane.evidence import principal
from rcverify.engine.solvers.membrane.layout import Floats, Limits
from rcverify.engine.solvers.membrane.model import build_model
from rcverify.engine.solvers.membrane.stations import Effort, Station, iterate, unloaded
from rcverify.engine.solvers.meshing.mesh import distance_to_segment
from rcverify.engine.solvers.stress_field.loads import field_loads
from rcverify.engine.solvers.stress_field.structure import field_structure

TOLERANCE, ENERGY_TOLERANCE, ITERATIONS = 0.002, 1e-6, 1500
UNCRACKED_WEB, LEAST_WEB = 0.02, 0.0005
"""The ratios of links that stand for the concrete of a beam or wall, where its web has not cracked and where it has."""
NEAR, SLANTING = 200.0, 0.5
FAR, SQUARE = 500.0, 0.87
"""A bar controls the cracks within each of these distances that open along it, by at least that cosine."""
_NEVER = 1e6


class States:
    def __init__(self, job: Job) -> None:
        assert job.solver.pose
        self.job, self.effort = job, Effort()
        self.model = model = build_model(job.solver.pose(job.member))
        self.size = model.problem.shape.element_size
        self.structure = field_structure(model, job, self.size).structure
        self.web_ratios = self.structure.cells.web_ratios.copy()
        weight = job.member.analysis.self_weight
        factors = np.array([[*it.loads, it.self_weight * weight] for it in (job.loading.held, job.loading.scaled)])
        held, whole = factors.cumsum(axis=0) @ field_loads(model)
        springs = self.structure.springs
        prestress = sum(points.bar.area * points.bar.prestress for points in model.bars)
        self._force = max(float(np.hypot(whole[::2], whole[1::2]).sum()), 0.1 * prestress, 1.0)
        self._start = unloaded(self.structure)
        self.prestresses = springs.prestrains * springs.of_steel.modulus

        cells, rigid = self.structure.cells, self.structure.cells.elastic.copy()
        cells.elastic[rigid == 0] = job.materials.concrete.Ec
        self.uncracked = self._under(whole, self._start, 1.0)
        cells.elastic[:], cells.struts[:] = rigid, _NEVER
        self._stiffen_the_web()
        moved = self.uncracked.state.displacements
        self.whole = self._under(whole, self.uncracked, max(float(np.abs(moved).max()), 1e-6))
        same = np.array_equal(held, whole)
        self.held = self.whole if same else self._under(held, self.whole, max(float(np.abs(moved).max()), 1e-6))

    def _under(self, forces: Floats, near: Station, displacement: float) -> Station:
        energy, iterations = ENERGY_TOLERANCE * self._force * displacement, round(ITERATIONS / self.job.step_scale)
        limits = Limits(TOLERANCE * self._force, energy, iterations, -math.inf, -math.inf)
        guess = near.state.displacements.copy()
        found = iterate(self.structure, self._start, guess, (forces, forces), math.nan, limits, self.effort)
        self.effort.largest_error = max(self.effort.largest_error, found.error)
        return found

    def _stiffen_the_web(self) -> None:
        """Concrete that has not cracked in shear still carries it, with hardly any strain."""
        problem, cells = self.model.problem, self.structure.cells
        if problem.is_beam or problem.is_upright:
            axis, steel = int(problem.is_beam), cells.of_web_steel
            ratios = np.where(self.has_web_cracks, LEAST_WEB, UNCRACKED_WEB) * ~self.model.mesh.is_stiff
            stands_in = ratios > cells.web_ratios[:, axis]
            cells.web_ratios[stands_in, axis] = ratios[stands_in]
            for column, value in ((steel.fy, _NEVER), (steel.fu, _NEVER), (steel.eps_u, _NEVER), (steel.modulus, 2e5)):
                column[stands_in, axis] = value

    def at_corners(self, station: Station) -> Floats:
        """The strains by cell and corner."""
        return np.asarray(np.linalg.inv(self.model.integration.values) @ station.response.strains)

    @cached_property
    def _first_tension(self) -> tuple[Floats, Floats, Floats]:
        """By cell, over the tensile strength: its mean and its highest. And the direction of the mean."""
        concrete = self.job.materials.concrete
        scale = concrete.Ec / concrete.fct * ~self.model.mesh.is_stiff
        mean, _, across = principal(self.uncracked.response.strains.mean(axis=1), 0.5)
        highest = principal(self.at_corners(self.uncracked), 0.5)[0].max(axis=1)
        return scale * mean, scale * highest, across + math.pi / 2

    @property
    def cracking(self) -> Floats:
        """By cell, its highest tension before it cracks, over the strength."""
        return self._first_tension[1]

    @property
    def crack_angles(self) -> Floats:
        return self._first_tension[2]

    def squarest(self, places: Floats, angles: Floats, reach: float) -> Floats:
        """For each place, the highest cosine between the opening of its crack and a bar within that reach."""
        found = np.zeros_like(angles)
        for points in self.model.bars:
            for start, end in pairwise(np.array(points.bar.points)):
                cosine = np.abs(np.cos(angles - math.atan2(*(end - start)[::-1])))
                found = np.maximum(found, cosine * (distance_to_segment(places, start, end) <= reach + self.size / 2))
        return found

    @cached_property
    def has_web_cracks(self) -> NDArray[np.bool_]:
        near, far = (self.squarest(self.model.mesh.centres, self.crack_angles, reach) for reach in (NEAR, FAR))
        return (self._first_tension[0] > 1) & (near < SLANTING) & (far < SQUARE)
