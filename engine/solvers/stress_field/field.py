"""A member as a stress field: its states of equilibrium, and how near each is to a limit of strain."""

import math
from dataclasses import replace

import numpy as np

from rcverify.engine.solvers.job import Job, with_settings
from rcverify.engine.solvers.membrane.evidence import principal
from rcverify.engine.solvers.membrane.layout import Floats, Limits
from rcverify.engine.solvers.membrane.model import build_model
from rcverify.engine.solvers.membrane.problem import Problem
from rcverify.engine.solvers.membrane.stations import Effort, Station, iterate, limits_for, unloaded
from rcverify.engine.solvers.membrane.symmetry import halved_if_symmetric
from rcverify.engine.solvers.meshing.mesh import SLIVER
from rcverify.engine.solvers.stress_field.gauge import Gauges
from rcverify.engine.solvers.stress_field.loads import field_loads
from rcverify.engine.solvers.stress_field.structure import field_structure
from rcverify.standards.en1992_2023.struts import nu_by_strain

FIRST_STRAIN = 3e-4
FORCE_TOLERANCE, ENERGY_TOLERANCE = 0.003, 1e-5
ITERATIONS, MOST_ROUNDS = 800, 8
SETTLED = 0.004
"""The share of the load that a further round of softening may still take."""
OPENING_LIMIT = 0.3
"""Of a cell's own strain. It lies far out on the plateau, where the load hardly depends on it."""


def pressures(station: Station) -> Floats:
    """The principal compression, by cell and point."""
    return np.asarray((-principal(station.response.stresses, 1.0)[1]).clip(0.0))


def _with_thin_base(problem: Problem) -> Problem:
    """A row of cells feels the moment at its middle, and that at a wall's base is the largest."""
    if not problem.is_upright:
        return problem
    shape = problem.shape
    return replace(problem, shape=replace(shape, marks=(*shape.marks, (0.0, 1.01 * SLIVER * shape.element_size))))


class Field:
    def __init__(self, job: Job) -> None:
        assert job.solver.pose and job.struts
        self.job, self.struts, self.effort = job, job.struts, Effort()
        problem = halved_if_symmetric(job.solver.pose(job.member), job)
        self.model = build_model(_with_thin_base(problem))
        default_size = job.solver.pose(with_settings(job.member, element_size=None)).shape.element_size
        self.structure, self.spring_limits, self.web_limits = field_structure(self.model, job, default_size)
        self.gauges = Gauges(self.model, replace(problem.shape, element_size=default_size))
        held, self.factors = (
            np.array([*each.loads, each.self_weight * job.member.analysis.self_weight])
            for each in (job.loading.held, job.loading.scaled)
        )
        held, self.loads = np.array([held, self.factors]) @ field_loads(self.model)
        self.total = float(np.hypot(self.loads[::2], self.loads[1::2]).sum())
        self._forces = held, self.loads / (self.total or 1.0)
        self.start = unloaded(self.structure)

    def first_displacement(self) -> float:
        """From a probe without prestress or held loads that is too small to crack anything."""
        small, springs = 1e-7, self.structure.springs
        plain = self.structure._replace(springs=springs._replace(prestrains=np.zeros_like(springs.prestrains)))
        guess, forces = self.start.state.displacements.copy(), (np.zeros_like(self.loads), self._forces[1])
        probe = iterate(plain, self.start, guess, forces, small, limits_for(1, 1, 1), self.effort)
        return small * FIRST_STRAIN / float(np.abs(probe.response.strains).max())

    def transverse_strains(self, station: Station) -> Floats:
        """By cell, across the struts around it. Each point counts by the compression that it carries, so that the
        cracks beside a strut or below a compression zone do not weaken it."""
        opening = principal(station.response.strains, 0.5)[0].clip(0.0)
        return self.gauges.across_struts.mean(opening, pressures(station) + 1e-9)

    def strengths(self, transverse_strains: Floats) -> Floats:
        nu = nu_by_strain.plain(transverse_strains) if self.struts.do_soften else np.ones_like(transverse_strains)
        return np.asarray(nu * self.job.materials.concrete.fc)

    def _balanced(self, displacement: float, guess: Floats, load: float) -> Station:
        limits = Limits(
            FORCE_TOLERANCE * load, ENERGY_TOLERANCE * load * displacement, ITERATIONS, -math.inf, -math.inf
        )
        found = iterate(self.structure, self.start, guess, self._forces, displacement, limits, self.effort)
        return replace(found, displacement=displacement)

    def _overstress(self, station: Station, past: Station, strengths: Floats) -> float:
        """The load that the stresses above these strengths carry, by their work in the step from `past`."""
        shortening = -principal(station.response.strains - past.response.strains, 0.5)[1]
        excess = (pressures(station) - strengths[:, None]).clip(0.0) * ~self.model.mesh.is_stiff[:, None]
        work = float((excess * shortening.clip(0.0) * self.model.integration.volumes).sum())
        return work / (station.displacement - past.displacement)

    def at(self, displacement: float, guess: Floats, transverse_strains: Floats, past: Station) -> Station:
        """Equilibrium with fixed strengths, again and again, until those are the strengths that its strains leave.

        What is then left of the overstress is taken off the load. `transverse_strains` are a first guess.
        """
        # The design load is the one that matters, so a much smaller one need not be found more closely.
        scale, strengths = max(past.load, 0.1 * self.total), self.structure.cells.struts
        strengths[:] = self.strengths(transverse_strains)
        for _ in range(MOST_ROUNDS):
            station = self._balanced(displacement, guess, scale)
            if not (station.is_balanced and self.struts.do_soften):
                return station
            strengths[:] = self.strengths(self.transverse_strains(station))
            if (lost := self._overstress(station, past, strengths)) <= SETTLED * max(station.load, scale):
                break
            guess = station.state.displacements.copy()
        return replace(station, load=station.load - lost)

    def use(self, station: Station) -> float:
        """Of the limit of strain that is used most."""
        gauges, strains = self.gauges, station.response.strains
        bars = (station.response.of_springs.strain / self.spring_limits)[: len(gauges.bar_places)]
        webs = [gauges.web.mean(strains[..., axis] / self.web_limits[:, [axis]]) for axis in range(2)]
        shortening = gauges.along_struts.mean((-principal(strains, 0.5)[1]).clip(0.0))
        opening = principal(strains.mean(axis=1), 0.5)[0] * self.model.problem.shape.element_size / gauges.default_size
        shares = gauges.bars.mean(bars), *webs, shortening / self.struts.crushing_strain, opening / OPENING_LIMIT
        return max(float(share.max(initial=0.0)) for share in shares)
