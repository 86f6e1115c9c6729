"""The reliability problem of a member: theta_R R - theta_E E, with R from the solver or from another program."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.formats.protocol import Request
from rcverify.engine.formats.resistances import resistance_of, why_unusable
from rcverify.engine.formats.sampled.demand import THETA_R, Demand, demand_of, model_uncertainty, share_requests
from rcverify.engine.formats.sampled.sample import (
    RESISTANCE,
    Sample,
    fitted_estimate,
    fitted_system,
    model_of,
    run_details,
    sample_of,
    sample_requests,
    sample_size,
    with_resistance,
)
from rcverify.engine.formats.study import Source
from rcverify.engine.member import AnalysedMember, External
from rcverify.engine.probability.approximation import form
from rcverify.engine.probability.design_points import CannotFailError
from rcverify.engine.probability.distributions import Array
from rcverify.engine.probability.fit import LognormalFit, beta_interval
from rcverify.engine.probability.hypercube import latin_hypercube
from rcverify.engine.probability.limit_state import Estimate, NoResultError, Plane, System
from rcverify.engine.probability.methods import Account
from rcverify.engine.probability.response_surface import NOISY, fit_surfaces
from rcverify.engine.results.notices import assumption, warning
from rcverify.engine.results.runs import Run
from rcverify.engine.routes.commission import Commission
from rcverify.engine.routes.non_linear import NonLinear

if TYPE_CHECKING:
    from rcverify.engine.loading.load_cases import LoadCase

_USUAL_RUNS = 90
_FEWEST_RUNS = 10
_MOST_RUNS = 10_000
_SCREENING_SCATTER = 0.1
_SCOPE = assumption(
    "scope-of-beta",
    "beta covers the failures that the analysis can show. `check` adds the code's checks of shear and anchorage, "
    "which may govern.",
)


class MemberProblem:
    def __init__(self, commission: Commission, source: Source) -> None:
        self._member = member = cast("AnalysedMember | External", commission.member)
        self._solves = commission.kind.solver is not None
        verification = NonLinear(commission, source)
        self._study, self._cases = verification.study, verification.load_cases
        self._situations = {case.id: verification.situation(case) for case in self._cases}
        self._case = self._cases[0]
        self._model = model_of(self._situations[self._case.id])
        self.variables = self._model.variables
        self._used: list[Run] = []
        self._details: dict[str, Any] = {}
        self._notices = [_SCOPE, *member.notices(), *verification.materials.notices]

    def _run(self, requests: list[Request]) -> list[Run]:
        self._study.gather((self._case, request) for request in requests)
        runs = [self._study.runs_of(self._case)[request.name] for request in requests]
        self._used += runs
        return runs

    def _demand(self, case: LoadCase, runs: list[Run]) -> Demand:
        situation = self._situations[case.id]
        theta = model_uncertainty(situation, situation.model(runs))
        return demand_of(situation, self._study.runs_of(case), theta)

    def _choose_case(self, fit: LognormalFit | None = None) -> None:
        """The load case with the lowest beta for this fit, or for its run with mean values and a usual scatter."""
        screened = [Request("mean")] if len(self._cases) > 1 and fit is None else []
        self._study.gather(
            (case, request)
            for case in self._cases
            for request in (*screened, *share_requests(self._situations[case.id]))
        )

        def screening_beta(case: LoadCase) -> float:
            runs = self._used if fit else [self._study.runs_of(case)["mean"]]
            if not fit and not runs[0].resistance:
                raise NoResultError(f"{case.title}: {why_unusable(runs[0])}")
            rough = fit or LognormalFit(1, math.log(resistance_of(runs[0])), _SCREENING_SCATTER)
            demand = self._demand(case, runs)
            try:
                return form(fitted_system(with_resistance(rough, case.design_action.unit, demand), demand)).beta
            except CannotFailError:
                return math.inf

        if len(self._cases) > 1:
            self._case = min(self._cases, key=screening_beta)
            wording = "Of {cases} load cases, only the least reliable is analysed."
            self._notices.append(assumption("one-case", wording, cases=len(self._cases)))
        self._model = model_of(self._situations[self._case.id])
        self._details["case"] = self._case.title

    def _settle(self) -> Demand:
        """The demand, with the model uncertainty of the failure modes seen so far."""
        demand = self._demand(self._case, self._used)
        self.variables = self._model.variables.beside(demand.variables)
        self._notices += demand.notices
        return demand

    def _respond(self, points: Array) -> tuple[Array, list[str]]:
        first = len(self._used)
        runs = self._run([self._model.request(f"surface.{first + i}", u) for i, u in enumerate(points)])
        if broken := [run for run in runs if run.status == "fails under held loads"]:
            raise NoResultError(why_unusable(broken[0]))
        logs = [math.log(resistance_of(run)) if run.resistance else math.nan for run in runs]
        return np.array(logs), [run.failure.mode if run.failure else "" for run in runs]

    def surfaces(self) -> System:
        if not self._solves:
            raise InputError([Fault("method", "rsm-form needs a solver", "Use lhs-fit with results.samples.")])
        self._choose_case()
        varied = self._model.variables.joint.size
        if not self._run([Request("mean")])[0].resistance:
            raise NoResultError(why_unusable(self._used[0]))
        while True:
            demand = self._settle()
            variables = self.variables
            if not variables.joint.size:
                raise NoResultError("nothing is random")

            def rest(u: Array, demand: Demand = demand, variables: Any = variables) -> Array:
                return demand.margin(variables.values(u)) + np.zeros(len(u))

            fitted = fit_surfaces(self._respond, varied, variables.joint.size, rest, NOISY)
            # A mode that appears only near the design point may bring another calibration with it.
            if self._demand(self._case, self._used).variables.each[THETA_R] == demand.variables.each[THETA_R]:
                self._details |= {"iterations": fitted.betas, "noise": fitted.noise}
                if fitted.lowered_by:
                    wording = (
                        "The resistance is ragged near the design point, so the surfaces were lowered by "
                        "{share:.1%} to the weakest reading. Compare with lhs-fit."
                    )
                    self._notices.append(warning("ragged-resistance", wording, share=fitted.lowered_by))
                if failed := sum(run.resistance is None for run in self._used):
                    wording = "{failed} runs gave no resistance; each counts as weaker than its neighbours."
                    self._notices.append(warning("failed-samples", wording, failed=failed))
                return System(variables.joint.size, fitted.margins)

    def system(self) -> System:
        if self._solves:
            wording = "The method works on response surfaces fitted to the solver near the design point."
            self._notices.append(assumption("response-surfaces", wording))
            return self.surfaces()
        return self._fitted_system(self._sample(self._member.verification.samples, 0))

    def _sample(self, samples: int | None, seed: int) -> Sample:
        count = sample_size(self._member, samples, _USUAL_RUNS)
        if count > _MOST_RUNS:
            raise InputError([Fault("samples", f"at most {_MOST_RUNS} analyses are run, not {count}")])
        if count < _FEWEST_RUNS:
            raise NoResultError(f"{count} runs are too few for a fit; at least {_FEWEST_RUNS} are needed")
        if self._solves:
            self._choose_case()
        runs = self._run(list(sample_requests(self._model, count, seed)))
        trace = self._situations[self._case.id].trace
        sample = sample_of(trace, "sample", self._study.runs_of(self._case), [run.name for run in runs])
        if not self._solves:
            self._choose_case(sample.safe_fit)
        self._details |= sample.details()
        self._notices += sample.notices()
        return sample

    def _fitted_system(self, sample: Sample) -> System:
        demand = self._settle()
        self.variables = with_resistance(sample.safe_fit, self._case.design_action.unit, demand)
        return fitted_system(self.variables, demand)

    def fitted(self, samples: int | None, seed: int) -> Estimate:
        sample = self._sample(samples, seed)
        estimate = fitted_estimate(self._fitted_system(sample))
        plane, scatters = estimate.plane, self.variables.each[RESISTANCE].is_random
        assert plane is not None
        interval = beta_interval(estimate.beta, len(sample.runs), float(plane.alpha[0]) if scatters else 0.0)
        direction = sample.direction(latin_hypercube(self._model.variables.joint, len(sample.runs), seed))
        if direction is not None and scatters and self._solves:
            # The resistance's part of the design point, shared out among the variables behind it.
            self._settle()
            plane = Plane(plane.beta, np.concatenate([plane.alpha[0] * direction, plane.alpha[1:]]))
        return replace(estimate, plane=plane, beta_interval=interval, details={})

    def account(self) -> Account:
        model = self._situations[self._case.id].model(self._used)
        notices = (
            *self._notices,
            *self._model.notices,
            *(it for run in self._used if run.analysis for it in run.analysis.notices if it.level == "warning"),
            *(() if THETA_R in self._member.variables else model.notices),
        )
        details = {**self._details, "runs": len(self._used), **run_details(self._used)}
        return Account(details, notices)
