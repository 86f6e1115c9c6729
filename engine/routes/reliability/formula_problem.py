"""The reliability problem of a file of `kind = "formula"`."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.probability.approximation import combined, form
from rcverify.engine.probability.design_points import nearest_crossing
from rcverify.engine.probability.distributions import Array
from rcverify.engine.probability.fit import TAIL_LEVEL, anderson_darling, beta_interval, lower_tail, slopes
from rcverify.engine.probability.formulas.evaluation import Formula, FormulaError, parse_formula
from rcverify.engine.probability.hypercube import latin_hypercube
from rcverify.engine.probability.limit_state import Estimate, Margin, NoResultError, Plane, System, probes
from rcverify.engine.probability.methods import Account
from rcverify.engine.probability.response_surface import EXACT, fit_surfaces
from rcverify.engine.probability.variables import Variables, number_and_unit, stated_variable
from rcverify.engine.results.notices import warning

if TYPE_CHECKING:
    from rcverify.engine.member import Formula as FormulaMember

_SAMPLES = 300
_MOST_BRANCHINGS = 10


def _stated_variables(member: FormulaMember) -> Variables:
    each = {}
    faults: list[Fault] = []
    for name, stated in member.variables.items():
        try:
            each[name] = stated_variable(name, stated)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    variables = Variables(each, member.correlations)
    if not variables.joint.size:
        raise InputError([Fault("variables", "no variable is random", "Add one under [variables].")])
    return variables


def _formulas(member: FormulaMember, variables: Variables) -> dict[str, Formula]:
    units = {name: each.unit for name, each in variables.each.items()}
    constants = {name: number_and_unit(f"constants.{name}", value) for name, value in member.constants.items()}
    several = member.limit_state if isinstance(member.limit_state, dict) else {"": member.limit_state}
    formulas = {}
    for name, text in several.items():
        try:
            formulas[name or "limit_state"] = parse_formula(text, units, constants, member.definitions)
        except FormulaError as error:
            tables = (
                table for table in ("definitions", "constants", "variables") if error.where in getattr(member, table)
            )
            key = f"{next(tables)}.{error.where}" if error.where else f"limit_state.{name}".rstrip(".")
            raise InputError([Fault(key, str(error))]) from None
    return formulas


class FormulaProblem:
    def __init__(self, member: FormulaMember) -> None:
        self.variables = _stated_variables(member)
        self._size = self.variables.joint.size
        formulas = _formulas(member, self.variables)
        used = {name for formula in formulas.values() for name in formula.inputs}
        self._notices = [notice for formula in formulas.values() for notice in formula.notices]
        self._notices += [
            warning("unused-variable", "No limit state uses the variable {name}.", name=name)
            for name in self.variables.each
            if name not in used
        ]
        self._details: dict[str, Any] = {}
        self._parallel = member.system == "parallel" and len(formulas) > 1
        self._formulas = self._split(formulas, self._parallel)
        if len(self._formulas) == 1:
            self._formulas = self._split(formulas, parallel=True)
            self._parallel = len(self._formulas) > 1

    def _margin(self, formula: Formula) -> Margin:
        return lambda u: formula.evaluate(self.variables.values(u))

    def _split(self, formulas: dict[str, Formula], parallel: bool) -> dict[str, Formula]:
        """min(R_1, R_2) - E is a series system and max(R_1, R_2) - E a parallel one, which no one plane can follow."""
        points = probes(self._size)[3:32:4].reshape(-1, self._size)
        values = self.variables.values(points)
        modes = {}
        for name, formula in formulas.items():
            parts = {name: formula}
            for branches in formula.branches()[:_MOST_BRANCHINGS]:
                margins = np.array([branch.evaluate(values) for branch in branches.values()])
                deciding = margins.argmax(axis=0) if parallel else margins.argmin(axis=0)
                system = margins[deciding, np.arange(len(points))]
                if len(set(deciding)) > 1 and np.array_equal(system, formula.evaluate(values), equal_nan=True):
                    parts = {(f"{name}: " if len(formulas) > 1 else "") + text: each for text, each in branches.items()}
                    break
            modes.update(parts)
        return modes

    def system(self) -> System:
        return System(self._size, {name: self._margin(each) for name, each in self._formulas.items()}, self._parallel)

    def _failing(self) -> dict[str, Margin]:
        """The components that can fail. A surface or a fitted distribution would let any of them fail."""
        system = self.system()
        distances = (nearest_crossing(margin, self._size) for margin in system.components.values())
        if self._parallel or math.inf in distances:
            betas = form(system).components
            return {name: margin for name, margin in system.components.items() if betas.get(name, 0) is not None}
        return dict(system.components)

    def surfaces(self) -> System:
        surfaces = {}
        self._details = {"evaluations": 0}
        for name, margin in self._failing().items():

            def respond(u: Array, name: str = name, margin: Margin = margin) -> tuple[Array, list[str]]:
                self._details["evaluations"] += len(u)
                return margin(u), [name] * len(u)

            fitted = fit_surfaces(respond, self._size, self._size, lambda u: np.zeros(len(u)), EXACT)
            if nearest_crossing(margin, self._size) < abs(fitted.betas[-1]) - 0.01:
                raise NoResultError("the response surface settled on a point that is not the nearest failure")
            surfaces[name] = fitted.margins[name]
        return System(self._size, surfaces, self._parallel)

    def fitted(self, samples: int | None, seed: int) -> Estimate:
        u = latin_hypercube(self.variables.joint, samples or _SAMPLES, seed)
        fits = {name: self._fit(self._formulas[name], u) for name in self._failing()}
        estimate = combined({name: plane for name, (plane, _) in fits.items()}, self._parallel)
        with suppress(NoResultError):
            if abs((first := form(self.system()).beta) - estimate.beta) > 0.3:
                wording = "FORM gives beta = {beta:.2f}: the fit does not describe the tail."
                self._notices.append(warning("fit-misses-tail", wording, beta=first))
        return replace(
            estimate,
            beta_interval=beta_interval(estimate.beta, len(u)),
            details={"samples": len(u), "fits": {name: about for name, (_, about) in fits.items()}},
        )

    def _fit(self, formula: Formula, u: Array) -> tuple[Plane, dict[str, Any]]:
        """A normal margin, or a lognormal ratio of its positive to its negative terms.

        Whichever is more nearly linear in u is taken: a test of fit sees too little of the tail to choose.
        """
        values = self.variables.values(u)
        margins = formula.evaluate(values)
        if undefined := int((~np.isfinite(margins)).sum()):
            raise NoResultError(f"the limit state is undefined at {undefined} of {len(u)} points")
        candidates = {"normal margin": margins}
        terms = [(sign, term.evaluate(values)) for sign, term in formula.summands()]
        resistance, load = (sum(value for sign, value in terms if sign == side) for side in (1, -1))
        if np.all(resistance > 0) and np.all(load > 0):
            candidates["lognormal ratio"] = np.log(resistance / load)
        tests = {name: test for name, sample in candidates.items() if (test := anderson_darling(sample))}
        if not tests:
            raise NoResultError("the limit state is the same at every point of the sample")
        best = max(tests, key=lambda name: np.std(u @ slopes(u, candidates[name])) / np.std(candidates[name]))
        sample, test = candidates[best], tests[best]
        beta = float(sample.mean() / sample.std(ddof=1))
        if test.rejects():
            wording = "The {test} test rejects the fit (p = {p:.2g})."
            self._notices.append(warning("fit-rejected", wording, test=test.name, p=test.p_value))
        if test.rejects(TAIL_LEVEL) and (tail := lower_tail(sample))[1] > 0:
            beta = min(beta, tail[0] / tail[1])
        direction = slopes(u, sample)
        return Plane(beta, direction / np.linalg.norm(direction)), {"fit": best, "test": test}

    def account(self) -> Account:
        return Account(self._details, tuple(self._notices))
