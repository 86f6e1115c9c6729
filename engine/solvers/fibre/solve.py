"""One analysis of a column to failure."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from rcverify.engine.compiled import announce_compiling
from rcverify.engine.loading.column_planes import analysed_planes, bending_angle, imperfections_of, is_in_space
from rcverify.engine.materials.fibre_concrete.table import COMPRESSION_LAWS
from rcverify.engine.member import Column
from rcverify.engine.member.column_profiles import is_mirrored
from rcverify.engine.results.analysis import Analysis, Convergence, Failure, LineField, Point
from rcverify.engine.solvers.fibre import layout as at
from rcverify.engine.solvers.fibre.failure import Evidence, bar_tension, diagnose
from rcverify.engine.solvers.fibre.indicators import indicators_of
from rcverify.engine.solvers.fibre.layout import Chain, Path, Sections
from rcverify.engine.solvers.fibre.mesh import stations
from rcverify.engine.solvers.fibre.model import build_chain, build_sections, with_imperfection
from rcverify.engine.solvers.fibre.notes import assumptions, warnings
from rcverify.engine.solvers.fibre.path import follow
from rcverify.engine.solvers.job import Job, strategy_of
from rcverify.engine.solvers.solver import FIBRE

_SHOWN_FALL = 0.98
"""Where the path is lost, a peak still counts if the load had already fallen to this share of it."""
_ENDINGS = {
    at.LOAD_FELL: "The load fell well below its peak.",
    at.STRAIN_LIMIT: "A bar or the concrete reached its ultimate strain.",
    at.COLLAPSED: "Just past the last state, no stable equilibrium was left within the ultimate strains.",
    at.HELD_NOT_CARRIED: "No equilibrium was found under the held loads, but no failure was shown either.",
    at.NOT_CONVERGED: "The iterations did not converge, even with the smallest step.",
    at.OUT_OF_STEPS: "The limit on the number of steps was reached.",
}


@dataclass(frozen=True)
class _Attempt:
    """The path for one direction of the imperfection."""

    chain: Chain
    path: Path
    peak: int | None
    """The state at the peak, if a failure was shown."""
    under_held_loads: bool = False

    @property
    def rank(self) -> tuple[int, float]:
        """The worse attempt is the smaller. A shown failure under the held loads settles more than a lost path."""
        if self.peak is None:
            return 1, 0.0
        return 0 if self.under_held_loads else 2, float(self.path.load_factor[self.peak])


def _shown_peak(path: Path) -> int | None:
    factors = path.load_factor
    peak = int(factors.argmax())
    has_failed = path.ending in (at.LOAD_FELL, at.STRAIN_LIMIT, at.COLLAPSED)
    return peak if factors[peak] > 0.0 and (has_failed or factors[-1] < _SHOWN_FALL * factors[peak]) else None


def _run(sections: Sections, chain: Chain, step_scale: float) -> _Attempt:
    path = follow(sections, chain, step_scale)
    if path.ending != at.HELD_NOT_CARRIED:
        return _Attempt(chain, path, _shown_peak(path))
    # Failing to find an equilibrium proves nothing. Scale the held loads alone, and show their peak.
    only_held = np.array([[0.0, 0.0], [1.0, 0.0]])
    alone = chain._replace(force=only_held @ chain.force, moment=only_held @ chain.moment)
    proof = follow(sections, alone, step_scale)
    peak = _shown_peak(proof)
    if peak is not None and proof.load_factor[peak] < 1.001:
        return _Attempt(alone, proof, peak, under_held_loads=True)
    return _Attempt(chain, path, None)


def _imperfect(column: Column, job: Job, perfect: Chain) -> list[Chain]:
    """In each plane and direction, unless the section is symmetric and all the loads bend it the same way."""
    chains = []
    for place, (plane, size) in enumerate(
        zip(analysed_planes(column), imperfections_of(column, job.loading), strict=True)
    ):
        moment = perfect.of_plane(place).moment
        signs = tuple(sign for sign in (1.0, -1.0) if (sign * moment).min() >= -1e-3)
        signs = signs[:1] if signs and size and is_mirrored(plane, job.materials.steels) else (1.0, -1.0)
        chains += [with_imperfection(plane, perfect, sign * size, place) for sign in signs if size]
    return chains or [perfect]


def _curve(attempt: _Attempt, failure: Failure | None) -> tuple[Point, ...]:
    """The largest deflection; for a straight column that does not buckle, its shortening."""
    chain, path = attempt.chain, attempt.path
    bends = chain.moment.any() or (failure is not None and failure.mode == "instability")
    sway = np.hypot(path.deflection, path.of_plane(1).deflection)
    displacement = sway.max(axis=1) if bends else path.travel / max(chain.force[at.SCALED, 0], 1e-9)
    return tuple(zip(displacement.tolist(), path.load_factor.tolist(), strict=True))


def _field(chain: Chain, path: Path, state: int) -> LineField:
    moment = path.moment[state]
    shear = (moment[1:] - moment[:-1]) / (chain.x[1:] - chain.x[:-1])
    below, above = np.concatenate((shear[:1], shear)), np.concatenate((shear, shear[-1:]))
    columns = chain.x, path.deflection[state], moment, path.curvature[state]
    larger = np.where(np.abs(below) > np.abs(above), below, above)
    return LineField(*(tuple(values.tolist()) for values in (*columns, larger)))


def _load_path(column: Column, chain: Chain, path: Path, peak: int, failure: Failure) -> Iterator[Any]:
    at_failure, factors = int(np.abs(chain.x - failure.x).argmin()), path.load_factor[: peak + 1]
    held, scaled = chain.force[:, at_failure]
    moments = [path.of_plane(plane).moment[: peak + 1, at_failure] for plane in (0, 1)]
    rows = np.column_stack([factors, held + factors * scaled, *moments[:: -1 if column.plane == "width" else 1]])
    return map(tuple, rows.tolist())


def _convergence(attempt: _Attempt) -> Convergence:
    chain, path = attempt.chain, attempt.path
    ending = _ENDINGS[path.ending]
    if attempt.under_held_loads:
        ending = f"The column fails at {path.load_factor.max():.1%} of the held loads."
    elif path.ending != at.HELD_NOT_CARRIED and not (chain.force[at.SCALED].any() or chain.moment[at.SCALED].any()):
        ending = "No scaled load acts on the column in this plane."
    return Convergence(
        elements=len(chain.x) - 1,
        unknowns=len(chain.x) + int(chain.free.sum()),
        element_size=float((chain.x[1:] - chain.x[:-1]).max()),
        symmetric=False,
        steps=len(path.rows) - 1,
        iterations=path.iterations,
        cutbacks=path.cutbacks,
        tolerance=at.TOLERANCE,
        largest_residual=float(path.residual.max()),
        ending=ending,
    )


def solve(job: Job) -> Analysis:
    """Analyse a column in one plane or in space, with its imperfection in the worse direction."""
    column = job.member
    assert isinstance(column, Column)
    strategy = strategy_of(column)
    law, x = COMPRESSION_LAWS[strategy.compression], stations(column)
    sections = build_sections(column, job.materials, law, x)
    perfect = build_chain(column, job.loading, x, sections.depth)
    announce_compiling(follow)
    attempts = [_run(sections, chain, float(job.step_scale)) for chain in _imperfect(column, job, perfect)]
    attempt = min(attempts, key=lambda attempt: attempt.rank)
    chain, path, peak = attempt.chain, attempt.path, attempt.peak

    failure = field = steel_strain = None
    evidence: Evidence | None = None
    load_path: tuple[Any, ...] = ()
    if peak is not None:
        failure, evidence = diagnose(sections, chain, path, peak)
        shown = path.of_plane(int(is_in_space(column) and bending_angle(column) > math.pi / 4))
        field = _field(chain, shown, peak)  # Always kept: it is small, and the check of shear needs it.
        steel_strain = float(bar_tension(sections, path, peak).max(initial=0.0))
        if column.analysis.tension == "none" and not attempt.under_held_loads:
            load_path = tuple(_load_path(column, chain, path, peak, failure))
    return Analysis(
        load_factor=None if peak is None or attempt.under_held_loads else float(path.load_factor[peak]),
        failure=failure,
        curve=() if attempt.under_held_loads else _curve(attempt, failure),
        convergence=_convergence(attempt),
        solver=FIBRE.label,
        strategy=strategy.label,
        fails_under_held_loads=attempt.under_held_loads,
        largest_steel_strain=steel_strain,
        field=field,
        load_path=load_path,
        indicators={} if peak is None or evidence is None else indicators_of(sections, chain, path, peak, evidence),
        notices=(
            *assumptions(column, law, imperfections_of(column, job.loading), is_confined=sections.area.shape[1] > 1),
            *warnings(column, evidence, field),
        ),
    )
