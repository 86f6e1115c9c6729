"""One plane-stress analysis: prestress, then the held loads, then the scaled loads to failure."""

from dataclasses import dataclass, field, replace

import numpy as np

from rcverify.engine.membrane import prestress
from rcverify.engine.membrane.equilibrium import equilibrate
from rcverify.engine.membrane.evidence import Evidence
from rcverify.engine.membrane.failure import failure_of
from rcverify.engine.membrane.layout import Floats, Structure
from rcverify.engine.membrane.model import Model, build_model
from rcverify.engine.membrane.output import bar_stresses, plane_field
from rcverify.engine.membrane.path import FORCE_TOLERANCE, Effort, Follower, Path, is_spent, unloaded
from rcverify.engine.membrane.problems import PANEL_SIZE, problem_of
from rcverify.engine.membrane.structure import build_structure
from rcverify.engine.membrane.symmetry import halved_if_symmetric
from rcverify.engine.solution.analysis import Analysis, Convergence
from rcverify.engine.solution.compiled import announce_compiling
from rcverify.engine.solution.job import Job, LoadFactors
from rcverify.engine.solution.solvers import MEMBRANE
from rcverify.engine.solution.strategies import strategy_of


@dataclass
class _Run:
    job: Job
    model: Model
    structure: Structure
    effort: Effort = field(default_factory=Effort)

    def forces(self, factors: LoadFactors) -> Floats:
        has_weight = self.job.member.self_weight_total() > 0
        scales = np.array([*factors.loads, factors.self_weight * has_weight])
        return np.asarray((scales[:, None] * self.model.loads).sum(axis=0))

    def without_resistance(self, ending: str) -> Analysis:
        mesh, problem, effort = self.model.mesh, self.model.problem, self.effort
        convergence = Convergence(
            elements=len(mesh.cells),
            unknowns=mesh.nodes.size,
            element_size=problem.shape.cell[1],
            symmetric=problem.mirror is not None,
            steps=effort.steps,
            iterations=effort.iterations,
            cutbacks=effort.cutbacks,
            tolerance=FORCE_TOLERANCE,
            largest_residual=effort.largest_error * FORCE_TOLERANCE,
            ending=ending,
        )
        assumptions = problem.assumptions + (prestress.ASSUMPTION,) * any(bar.prestress for bar in problem.bars)
        strategy = strategy_of(self.job.member).label
        return Analysis(None, None, (), convergence, MEMBRANE.label, strategy, assumptions=assumptions)

    def under_held_loads(self, path: Path) -> Analysis:
        if not path.has_failed:
            return self.without_resistance(f"Under the held loads: {path.ending}")
        share = max(factor for _, factor in path.curve)
        failure = failure_of(self.job.member.kind, Evidence(self.model, self.structure, path.peak, path.last))
        analysis = self.without_resistance(f"The member fails at {share:.0%} of the held loads.")
        return replace(analysis, failure=failure, fails_under_held_loads=True)

    def warnings(self, path: Path) -> tuple[str, ...]:
        if self.job.member.kind != "beam":
            return ()
        supports = zip(self.model.problem.supports, self.model.support_rows, strict=True)
        lifted = (s for s, rows in supports if s.direction[1] and path.peak.outcome.gauges[rows, 1].sum() > 0.01 * path.peak.load)
        return tuple(f"The support at x = {(s.start[0] + s.end[0]) / 2:g} mm must hold the beam down." for s in lifted)

    def result(self, path: Path, total: float) -> Analysis:
        # For a panel, the shear strain if it is in pure shear.
        unit = PANEL_SIZE / 4 if self.job.member.kind == "panel" else 1.0
        curve = tuple((displacement / unit, factor) for displacement, factor in path.curve)
        analysis = replace(self.without_resistance(path.ending), curve=curve)
        if not path.has_failed:
            return analysis
        evidence = Evidence(self.model, self.structure, path.peak, path.last)
        strains = evidence.bar_strains if self.model.bars else evidence.web_strains
        return replace(
            analysis,
            load_factor=path.peak.load / total,
            failure=failure_of(self.job.member.kind, evidence),
            largest_steel_strain=float(strains.max(initial=0.0)),
            bars=bar_stresses(self.model, path, total),
            field=plane_field(self.model, self.structure, path.peak) if self.job.keep_field else None,
            warnings=self.warnings(path),
        )

    def analyse(self) -> Analysis:
        job, structure = self.job, self.structure
        held, scaled = self.forces(job.loading.held), self.forces(job.loading.scaled)
        if not scaled.any():
            return self.without_resistance("No load grows.")
        station, carried = unloaded(structure), np.zeros_like(held)
        if any(bar.prestress for bar in self.model.problem.bars):
            carried = self.forces(LoadFactors((0.0,) * len(job.loading.held.loads), job.loading.held.self_weight))
            station = prestress.prestressed(self.model, structure, station, carried, self.effort)
            if not station.is_balanced or is_spent(structure, station.state):
                return self.without_resistance("No sound state of equilibrium was found under the prestress.")
        if (held - carried).any():
            follower = Follower(structure, station, carried, held - carried, job.step_scale, self.effort)
            path = follower.follow(stop_at_target=True)
            if path.at_target is None:
                return self.under_held_loads(path)
            station = follower.exactly_at_target(path)
            if not station.is_balanced:
                return self.without_resistance("No equilibrium was found under the held loads.")
        follower = Follower(structure, station, held, scaled, job.step_scale, self.effort)
        self.path = follower.follow()
        return self.result(self.path, follower.total)


def prepare(job: Job) -> _Run:
    strategy = strategy_of(job.member)
    model = build_model(halved_if_symmetric(problem_of(job.member), job), strategy.element_nodes)
    return _Run(job, model, build_structure(model, job.materials, strategy))


def solve(job: Job) -> Analysis:
    announce_compiling(equilibrate)
    return prepare(job).analyse()
