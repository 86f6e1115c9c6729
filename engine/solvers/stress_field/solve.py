"""One stress field, followed until a material reaches its limit of strain.

The laws have no peak and keep no history. So every state in equilibrium is a load that the member can carry, and so
is any mean of two such states.
"""

import math
from dataclasses import dataclass

import numpy as np

from rcverify.engine.compiled import announce_compiling
from rcverify.engine.materials.plane_concrete.without_tension import PLASTIC
from rcverify.engine.results.analysis import Analysis, Convergence, Failure, FailureMode
from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.membrane.equilibrium import equilibrate
from rcverify.engine.solvers.membrane.evidence import principal
from rcverify.engine.solvers.membrane.layout import Floats, Limits
from rcverify.engine.solvers.membrane.model import build_model
from rcverify.engine.solvers.membrane.stations import Effort, Station, between, iterate, limits_for, unloaded
from rcverify.engine.solvers.membrane.symmetry import halved_if_symmetric
from rcverify.engine.solvers.stress_field.loads import field_loads
from rcverify.engine.solvers.stress_field.structure import field_structure

FIRST_STRAIN = 3e-4
GROWTH = 0.6
"""A step is this share of the displacement so far."""
CRUSHING_LIMIT, OPENING_LIMIT = 0.02, 0.3
"""Mean strains of a cell. They lie far out on the plateau, where the load hardly depends on them."""
FORCE_TOLERANCE, ENERGY_TOLERANCE = 0.003, 1e-5
ITERATIONS, MOST_STEPS, MOST_CUTBACKS = 800, 80, 4


@dataclass(frozen=True)
class _Use:
    """Of the limit that is used most."""

    share: float
    failure: Failure


class _Field:
    def __init__(self, job: Job) -> None:
        assert job.solver.pose and not any(job.loading.held.loads) and not job.loading.held.self_weight
        self.job, self.effort = job, Effort()
        self.model = build_model(halved_if_symmetric(job.solver.pose(job.member), job))
        self.structure, self.spring_limits, self.web_limits = field_structure(self.model, job)
        scaled = job.loading.scaled
        forces = np.array([*scaled.loads, scaled.self_weight * job.member.analysis.self_weight]) @ field_loads(
            self.model
        )
        self.total = float(np.hypot(forces[::2], forces[1::2]).sum())
        self.forces, self.start = (np.zeros_like(forces), forces / (self.total or 1.0)), unloaded(self.structure)

    def use(self, station: Station) -> _Use:
        model, strains = self.model, station.response.strains.mean(axis=1)
        opening, crushing, _ = principal(strains, 0.5)
        centres, bar_places = model.mesh.centres, np.vstack([np.empty((0, 2)), *(bar.places for bar in model.bars)])
        bars = (station.response.of_springs.strain / self.spring_limits)[: len(bar_places)]
        limits: list[tuple[Floats, Floats, FailureMode, str]] = [
            (bars, bar_places, "yielding", "A bar reaches its limit of strain."),
            (
                (strains[:, :2] / self.web_limits).max(axis=1),
                centres,
                "yielding",
                "The web steel reaches its limit of strain.",
            ),
            (-crushing / CRUSHING_LIMIT, centres, "crushing", "The concrete crushes."),
            (opening / OPENING_LIMIT, centres, "rupture", "A crack opens that too little anchored steel crosses."),
        ]
        shares, places, mode, text = max(limits, key=lambda limit: limit[0].max(initial=0.0))
        x, y = places[shares.argmax()].tolist() if len(shares) else (0.0, 0.0)
        return _Use(float(shares.max(initial=0.0)), Failure(mode, x, y, model.problem.shape.element_size, text))

    def at(self, displacement: float, guess: Floats, load: float) -> Station:
        """`load` is about the one that is sought."""
        limits = Limits(
            FORCE_TOLERANCE * load, ENERGY_TOLERANCE * load * displacement, ITERATIONS, -math.inf, -math.inf
        )
        found = iterate(self.structure, self.start, guess, self.forces, displacement, limits, self.effort)
        return Station(found.state, found.response, displacement, found.load, found.error)

    def first_displacement(self) -> float:
        """From a probe without the prestress that is too small to crack anything."""
        small, springs = 1e-7, self.structure.springs
        plain = self.structure._replace(springs=springs._replace(prestrains=np.zeros_like(springs.prestrains)))
        guess = self.start.state.displacements.copy()
        probe = iterate(plain, self.start, guess, self.forces, small, limits_for(1, 1, 1), self.effort)
        return small * FIRST_STRAIN / float(np.abs(probe.response.strains).max())

    def analysis(self, curve: list[tuple[float, float]], ending: str, failure: Failure | None = None) -> Analysis:
        mesh, problem, effort = self.model.mesh, self.model.problem, self.effort
        convergence = Convergence(
            elements=len(mesh.cells),
            unknowns=mesh.nodes.size,
            element_size=problem.shape.element_size,
            symmetric=problem.mirror is not None,
            steps=len(curve) - 1,
            iterations=effort.iterations,
            cutbacks=effort.cutbacks,
            tolerance=FORCE_TOLERANCE,
            largest_residual=effort.largest_error * FORCE_TOLERANCE,
            ending=ending,
        )
        # In pure shear, a quarter of a panel's side gives its strain.
        unit = problem.shape.element_size / 4 if problem.is_uniform else 1.0
        points = tuple((displacement / unit, load / self.total) for displacement, load in curve[1:])
        factor = points[-1][1] if failure else None
        return Analysis(
            load_factor=factor if factor and factor > 0 else None,
            failure=failure,
            curve=((0.0, 0.0), *points),
            convergence=convergence,
            solver=self.job.solver.label,
            strategy=PLASTIC.label,
            fails_under_held_loads=factor is not None and factor <= 0,
        )

    def follow(self) -> Analysis:
        curve = [(0.0, 0.0)]
        if not self.total:
            return self.analysis(curve, "No load grows.")
        before = last = self.start
        used, step = 0.0, self.first_displacement() * self.job.step_scale
        for _ in range(MOST_STEPS):
            guess = last.state.displacements.copy()
            if last is not before:  # It probably goes on as it came.
                guess = between(before, last, 1 + step / (last.displacement - before.displacement))[0]
            # The design load is the one that matters, so a much smaller one need not be found more closely.
            station = self.at(last.displacement + step, guess, max(last.load, 0.1 * self.total))
            if not station.is_balanced:
                self.effort.cutbacks += 1
                if self.effort.cutbacks > MOST_CUTBACKS:
                    return self.analysis(curve, "No further state of equilibrium was found.")
                step /= 3
                continue
            self.effort.largest_error = max(self.effort.largest_error, station.error)
            use = self.use(station)
            if use.share >= 1:
                share = (1 - used) / (use.share - used)
                curve.append((last.displacement + share * step, last.load + share * (station.load - last.load)))
                return self.analysis(curve, use.failure.evidence, use.failure)
            curve.append((station.displacement, station.load))
            before, last, used = last, station, use.share
            step = GROWTH * self.job.step_scale * last.displacement
        return self.analysis(curve, f"No limit was reached in {MOST_STEPS} steps.")


def solve(job: Job) -> Analysis:
    """All the loads are scaled, and the prestress is held."""
    announce_compiling(equilibrate)
    return _Field(job).follow()
