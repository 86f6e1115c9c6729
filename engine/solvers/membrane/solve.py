"""One plane-stress analysis: prestress with the self-weight, then the held loads, then the scaled loads to failure."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcverify.engine.compiled import announce_compiling
from rcverify.engine.results.analysis import Analysis, Convergence, Failure, Point
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.results.notices import CRACKING_PEAK, Notices, assumption, warning
from rcverify.engine.solvers.job import Job, strategy_of
from rcverify.engine.solvers.membrane import prestress
from rcverify.engine.solvers.membrane.bearing import Bearing
from rcverify.engine.solvers.membrane.critical_crack import CriticalCrack
from rcverify.engine.solvers.membrane.equilibrium import equilibrate
from rcverify.engine.solvers.membrane.evidence import Evidence
from rcverify.engine.solvers.membrane.failure import failure_of
from rcverify.engine.solvers.membrane.hardening import with_limited_hardening
from rcverify.engine.solvers.membrane.indicators import indicators_of
from rcverify.engine.solvers.membrane.layout import Floats
from rcverify.engine.solvers.membrane.model import build_model
from rcverify.engine.solvers.membrane.output import bar_stresses, plane_field
from rcverify.engine.solvers.membrane.path import Follower, Path
from rcverify.engine.solvers.membrane.posing.bonding import with_bond
from rcverify.engine.solvers.membrane.slip import with_slips
from rcverify.engine.solvers.membrane.stations import FORCE_TOLERANCE, Effort, Station, is_spent, unloaded
from rcverify.engine.solvers.membrane.structure import build_structure
from rcverify.engine.solvers.membrane.symmetry import halved_if_symmetric
from rcverify.engine.solvers.solver import MEMBRANE

FINE_STEPS = 0.25
"""For a peak at first cracking, which a step of the usual size passes over: in a panel, or in the first step."""
_UNLOADED = ((0.0, 0.0),)
_CRACKING_PEAK = warning(
    CRACKING_PEAK,
    "The peak is a cracking load: it rests on the tensile strength of the concrete, and the steel cannot carry it.",
)
_TENDONS = assumption("bonded-tendons", prestress.ASSUMPTION)


class _Run:
    """Sets of loads are arrays of factors: one on each load, and last one on the self-weight."""

    def __init__(self, job: Job) -> None:
        self.job, self.strategy, self.effort = job, strategy_of(job.member), Effort()
        assert job.solver.pose
        posed = job.solver.pose(job.member)
        self.problem = halved_if_symmetric(with_bond(posed, job.member) if self.strategy.bars_slip else posed, job)
        self.is_prestressed = any(bar.prestress for bar in self.problem.bars)
        self.model = with_slips(build_model(self.problem, self.strategy.element_nodes))
        materials, self.of_the_steel = with_limited_hardening(job.materials)
        self.structure = build_structure(self.model, materials, self.strategy)
        self.crack = CriticalCrack(self.model, self.structure, job.materials)
        self.limits = Bearing(self.model, job.materials.concrete.fc), self.crack

    def factors(self, given: LoadFactors) -> Floats:
        has_weight = self.job.member.analysis.self_weight and not self.problem.is_uniform
        return np.array([*given.loads, given.self_weight * has_weight], dtype=float)

    def forces(self, factors: Floats) -> Floats:
        return np.asarray((factors[:, None] * self.model.loads).sum(axis=0))

    def utilisations(self, station: Station, factors: Floats) -> list[float]:
        return [float(limit.utilisations(station.response, factors).max(initial=0.0)) for limit in self.limits]

    def followed(
        self,
        start: Station,
        held: Floats,
        growing: Floats,
        stop_at_whole_load: bool = False,
        so_far: Sequence[Point] = _UNLOADED,
    ) -> Follower:
        def limit(station: Station, factor: float) -> float:
            return max(self.utilisations(station, held + factor * growing))

        forces = self.forces(held), self.forces(growing)
        step_scale = self.job.step_scale * (FINE_STEPS if self.problem.is_uniform else 1.0)
        for scale in (step_scale, step_scale * FINE_STEPS):
            follower = Follower(self.structure, start, *forces, scale, self.effort, limit, so_far)
            path = follower.follow(stop_at_whole_load)
            if not (path.has_failed and np.argmax([factor for _, factor in path.curve]) == 1):
                break
        return follower

    def failure(self, follower: Follower, held: Floats, growing: Floats) -> Failure:
        path = follower.path
        if path.is_at_limit:
            factors = held + path.last.load / follower.total * growing
            reached = self.limits[int(np.argmax(self.utilisations(path.last, factors)))]
            return reached.failure(path.last.response, factors)
        return failure_of(Evidence(self.model, self.structure, path.plateau_end, path.last))

    def without_resistance(self, ending: str) -> Analysis:
        mesh, problem, effort = self.model.mesh, self.problem, self.effort
        convergence = Convergence(
            elements=len(mesh.cells),
            unknowns=self.model.loads.shape[1],
            element_size=problem.shape.element_size,
            symmetric=problem.mirror is not None,
            steps=effort.steps,
            iterations=effort.iterations,
            cutbacks=effort.cutbacks,
            tolerance=FORCE_TOLERANCE,
            largest_residual=effort.largest_error * FORCE_TOLERANCE,
            ending=ending,
        )
        notices = problem.notices + self.of_the_steel + (_TENDONS,) * self.is_prestressed
        return Analysis(None, None, (), convergence, MEMBRANE.label, self.strategy.label, notices=notices)

    def failed_early(self, failure: Failure, ending: str) -> Analysis:
        return replace(self.without_resistance(ending), failure=failure, fails_under_held_loads=True)

    def uplift_warnings(self, path: Path) -> Notices:
        if not self.problem.is_beam:
            return ()
        return tuple(
            warning("uplift", "The support at x = {x:g} mm must hold the beam down.", x=(s.start[0] + s.end[0]) / 2)
            for s, rows in zip(self.problem.supports, self.model.support_rows, strict=True)
            if s.direction[1]
            and not s.end[1]
            and path.peak.response.of_springs.stress[rows].sum() > 0.01 * path.peak.load
        )

    def to_failure(self, start: Station, held: Floats, scaled: Floats, so_far: Sequence[Point]) -> Analysis:
        follower = self.followed(start, held, scaled, so_far=so_far)
        path = follower.path
        # In pure shear, a quarter of a panel's side gives its strain.
        unit = self.problem.shape.element_size / 4 if self.problem.is_uniform else 1.0
        curve = tuple((displacement / unit, factor) for displacement, factor in path.curve)
        analysis = replace(self.without_resistance(path.ending), curve=curve)
        if not path.has_failed:
            return analysis
        failure = self.failure(follower, held, scaled)
        if path.peak.load <= 0:
            return self.failed_early(failure, "The member carries nothing beyond the held loads.")
        peak = Evidence(self.model, self.structure, path.peak, path.last)
        is_at_cracking = peak.is_at_cracking and not path.is_at_limit
        strains = peak.bar_strains if self.model.bars else peak.web_strains
        return replace(
            analysis,
            load_factor=path.peak.load / follower.total,
            failure=failure,
            largest_steel_strain=float(strains.max(initial=0.0)),
            indicators=indicators_of(self.model, self.structure, path.peak.response, self.crack),
            bars=bar_stresses(self.model, self.structure, path, follower.total),
            field=plane_field(self.model, self.structure, path.peak) if self.job.keep_field else None,
            notices=analysis.notices + self.uplift_warnings(path) + (_CRACKING_PEAK,) * is_at_cracking,
        )

    def under_held_loads(self, held: Floats) -> Station | Analysis:
        """That state, or the end of the analysis. Tendons are stressed against the weight in `held`."""
        station, carried = unloaded(self.structure), np.zeros_like(held)
        if self.is_prestressed:
            carried[-1] = held[-1]
            station = prestress.prestressed(self.model, self.structure, station, self.forces(carried), self.effort)
            if not station.is_balanced or is_spent(self.structure, station):
                return self.without_resistance("No sound state of equilibrium was found under the prestress.")
        if self.forces(held - carried).any():
            follower = self.followed(station, carried, held - carried, stop_at_whole_load=True)
            path = follower.path
            if not path.around_whole_load and not path.has_failed:
                return self.without_resistance(f"Under the held loads: {path.ending}")
            if not path.around_whole_load:
                ending = f"The member fails at {path.peak.load / follower.total:.0%} of the held loads."
                return self.failed_early(self.failure(follower, carried, held - carried), ending)
            station = follower.under_whole_load()
            if not station.is_balanced:
                return self.without_resistance("No equilibrium was found under the held loads.")
        return station

    def caught_up(self, held: Floats, scaled: Floats, factor: float) -> tuple[Station, Sequence[Point]] | None:
        """The state under `held` and `factor` times `scaled`, and the curve to it, if the member gets there.

        All the weight of that state acts from the start, and only the other loads grow.
        """
        early, late = held.copy(), factor * scaled
        early[-1], late[-1] = held[-1] + late[-1], 0.0
        if not isinstance(station := self.under_held_loads(early), Station):
            return None
        if not self.forces(late).any():
            return station, (*_UNLOADED, (0.0, factor))
        follower = self.followed(station, early, late, stop_at_whole_load=True)
        if not follower.path.around_whole_load or not (reached := follower.under_whole_load()).is_balanced:
            return None
        moved = float(self.forces(late) @ (reached.state.displacements - station.state.displacements)) / follower.total
        return reached, [*((at, share * factor) for at, share in follower.path.curve[:-1]), (moved, factor)]

    def analyse(self) -> Analysis:
        held, scaled = self.factors(self.job.loading.held), self.factors(self.job.loading.scaled)
        if not self.forces(scaled).any():
            return self.without_resistance("No load grows.")
        if self.is_prestressed and scaled[-1] > 0 and held[-1] < 1:
            # At this factor the loading has the true weight. A member that fails sooner is stressed against less.
            factor = min(1.0, float((1 - held[-1]) / scaled[-1]))
            for share in (1.0, 0.5):
                if found := self.caught_up(held, scaled, share * factor):
                    return self.to_failure(found[0], held, scaled, found[1])
        start = self.under_held_loads(held)
        return self.to_failure(start, held, scaled, _UNLOADED) if isinstance(start, Station) else start


def solve(job: Job) -> Analysis:
    announce_compiling(equilibrate)
    return _Run(job).analyse()
