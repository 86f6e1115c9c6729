"""A Latin hypercube sample of analyses, and the distribution of the resistance that it shows."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from rcverify.engine.formats.geometry import Geometry
from rcverify.engine.formats.protocol import Request, Runs, Situation
from rcverify.engine.formats.resistances import resistance_of, why_unusable
from rcverify.engine.formats.sampled.demand import Demand, load_variables
from rcverify.engine.formats.sampled.member_model import MemberModel
from rcverify.engine.member import AnalysedMember, External
from rcverify.engine.probability.approximation import form, sorm
from rcverify.engine.probability.distributions import Array
from rcverify.engine.probability.fit import TAIL_LEVEL, LognormalFit, fit_lognormal, lower_tail, slopes
from rcverify.engine.probability.hypercube import latin_hypercube
from rcverify.engine.probability.limit_state import Estimate, NoResultError, System
from rcverify.engine.probability.response_surface import MOST_FAILED
from rcverify.engine.probability.variables import Variables, by_cov
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import Notices, warning
from rcverify.engine.results.runs import Run
from rcverify.standards.research import sampling as rules

if TYPE_CHECKING:
    from rcverify.standards import Trace
    from rcverify.standards.provenance import Traced

FEWEST_RUNS = 30
RESISTANCE = "resistance"
_DESIGN_SCORE = 3.04


@lru_cache(maxsize=8)
def _model(member: AnalysedMember | External, geometry: Geometry, trace: Trace) -> MemberModel:
    return MemberModel(member, geometry, trace)


def model_of(situation: Situation) -> MemberModel:
    """Also checks the variables of the loads, so that a slip in them is refused before any analysis runs."""
    load_variables(situation)
    return _model(cast("AnalysedMember | External", situation.member), situation.geometry, situation.trace)


@lru_cache(maxsize=8)
def sample_requests(model: MemberModel, count: int, seed: int) -> tuple[Request, ...]:
    points = latin_hypercube(model.variables.joint, count, seed)
    return tuple(model.request(f"samples.{index}", u) for index, u in enumerate(points))


def sample_size(member: AnalysedMember | External, asked: int | None, usual: int = FEWEST_RUNS) -> int:
    """No result that was handed back is left out."""
    return max(asked or 0, member.stated_runs("samples")) or usual


def mode_shares(runs: Sequence[Run]) -> dict[str, float]:
    modes = (run.failure.mode if run.failure else "not stated" for run in runs if run.resistance)
    return {mode: count / len(runs) for mode, count in Counter(modes).most_common()}


def run_details(runs: Sequence[Run]) -> dict[str, Any]:
    return {"failed_runs": [run.name for run in runs if not run.resistance], "failure_modes": mode_shares(runs)}


@dataclass(frozen=True, eq=False)
class Sample:
    runs: tuple[Run, ...]
    resistances: tuple[Traced, ...]
    """One for each run: a run that failed has a weak stand-in."""

    @cached_property
    def logs(self) -> Array:
        return np.array([math.log(resistance) for resistance in self.resistances])

    @cached_property
    def fit(self) -> LognormalFit:
        return fit_lognormal(self.resistances)

    @cached_property
    def safe_fit(self) -> LognormalFit:
        """The fit, or that of the lower tail where the fit is clearly rejected and the tail is the weaker."""
        fit, test = self.fit, self.fit.anderson_darling
        if test is None or not test.rejects(TAIL_LEVEL) or fit.n < FEWEST_RUNS:
            return fit
        tail = LognormalFit(fit.n, *lower_tail(self.logs))
        return min(fit, tail, key=lambda each: each.mu_ln - _DESIGN_SCORE * each.sigma_ln)

    def measure(self, magnitude: float) -> Measure:
        return Measure.of(magnitude, next(run.resistance.unit for run in self.runs if run.resistance))

    def direction(self, points: Array) -> Array | None:
        """The unit vector in which the resistance grows, from the runs that have one."""
        usable = np.array([run.resistance is not None for run in self.runs])
        if not 0 < points.shape[1] < usable.sum() - 5:
            return None
        slope = slopes(points[usable], self.logs[usable])
        return slope / np.linalg.norm(slope) if slope.any() else None

    def details(self) -> dict[str, Any]:
        fit = {
            "distribution": "lognormal",
            "mean": self.measure(self.fit.mean),
            "cov": self.fit.cov,
            "test": self.fit.anderson_darling,
            "lower_tail_used": self.safe_fit is not self.fit,
        }
        return {"samples": len(self.runs), **run_details(self.runs), "fit": fit}

    def notices(self) -> Notices:
        found = []
        if failed := [run for run in self.runs if not run.resistance]:
            stand_in = self.measure(min(self.resistances))
            names = ", ".join(run.name for run in failed[:10]) + ", ..." * (len(failed) > 10)
            wording = "{failed} of {runs} runs gave no resistance ({names}); each counts as {stand_in}."
            values = {"failed": len(failed), "runs": len(self.runs), "names": names, "stand_in": stand_in}
            found.append(warning("failed-samples", wording, **values))
        if (test := self.fit.anderson_darling) and test.rejects():
            used = "; the weaker fit to its lowest quarter is used" if self.safe_fit is not self.fit else ""
            wording = "The {test} test rejects a lognormal resistance (p = {p:.2g})" + used + "."
            found.append(warning("fit-rejected", wording, test=test.name, p=test.p_value))
        return tuple(found)


def sample_of(trace: Trace, label: str, runs: Runs, names: Sequence[str]) -> Sample:
    """Raises NoResultError if runs are missing, or too many have failed."""
    members = tuple(runs[name] for name in names)
    if broken := [run for run in members if run.status == "fails under held loads"]:
        raise NoResultError(f"{len(broken)} of {len(members)} runs fail under the held loads alone")
    if missing := [run.name for run in members if run.status == "missing"]:
        raise NoResultError(f"{len(missing)} of the {len(members)} runs are missing, from {missing[0]} on")
    failed = [run for run in members if not run.resistance]
    if len(failed) > MOST_FAILED * len(members):
        raise NoResultError(
            f"{len(failed)} of {len(members)} runs gave no resistance, which is more than "
            f"{MOST_FAILED:.0%}: {why_unusable(failed[0])}"
        )
    found = {run.name: resistance_of(run) for run in members if run.resistance}
    if failed:
        stand_in = trace.apply(rules.R_failed, label, R=list(found.values()))
        found |= {run.name: stand_in for run in failed}
    if len(set(found.values())) == 1:
        raise NoResultError(f"all {len(members)} runs have the same resistance, so they tell nothing of its scatter")
    return Sample(members, tuple(found[name] for name in names))


def with_resistance(fit: LognormalFit, unit: str, demand: Demand) -> Variables:
    resistance = by_cov("lognormal", fit.mean, fit.cov if fit.cov > 1e-8 else 0, unit, f"fitted to {fit.n} runs")
    return Variables({RESISTANCE: resistance}).beside(demand.variables)


def fitted_system(variables: Variables, demand: Demand, scale: float = 1.0) -> System:
    """theta_R R against `scale` times the loads."""
    if not variables.joint.size:
        raise NoResultError("neither the resistance nor the loads scatter")

    def margin(u: Array) -> Array:
        values: Mapping[str, Any] = variables.values(u)
        return np.asarray(np.log(values[RESISTANCE]) + demand.margin(values) - math.log(scale))

    return System(variables.joint.size, {RESISTANCE: margin})


def fitted_estimate(system: System) -> Estimate:
    """A sum of loads curves the limit state a little, which second order takes in."""
    try:
        return sorm(system)
    except NoResultError:
        return form(system)
