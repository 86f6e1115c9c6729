"""The mistakes that reports of non-linear analyses usually make, and whether one would explain a stated value."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import product

from rcverify.engine.errors import InputError
from rcverify.engine.formats.sampled.sample import FEWEST_RUNS
from rcverify.engine.member import External, Member, override
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.routes import NON_LINEAR
from rcverify.engine.verification.replay import rederive
from rcverify.report.auditing.findings import format_at, magnitude
from rcverify.report.auditing.stated import Claim, value_at
from rcverify.report.details import Sampling, viewed
from rcverify.report.lookup import FRACTILES, are_stated, is_by_format, run_beside, series_of
from rcverify.standards.en1992_2023.annex_f import LARGEST_V_R

MODEL_TWICE = "model uncertainty counted twice"
MODEL_LEFT_OUT = "model uncertainty not counted"
GAMMA_FM_LEFT_OUT = "gamma_FM left out"
WRONG_BETA = "beta does not fit the consequence class"
MEAN_FOR_CHARACTERISTIC = "mean taken for characteristic strength"
FEW_SAMPLES = "too few samples"
OUT_OF_RANGE = "formula outside its range"

ROUNDED_INPUT = 0.001
"""The resistances that a report prints, and that the audit starts from, are rounded themselves."""
_USUAL_BETAS = (3.1, 3.3, 3.8, 4.2, 4.3, 4.7, 5.2)
_FIXED_FACTOR, _ITS_RESISTANCE_PART, _ITS_MODEL_PART = 1.27, 1.2, 1.06
_ONLY_OF_A_FORMAT = {"formats", "beta"} | (
    {each.name for each in fields(FormatResult)} - {each.name for each in fields(CheckResult)}
)


@dataclass(frozen=True)
class Reckoning:
    """R_d = R / (gamma_R gamma_FM gamma_Rd), rightly or with a fault."""

    F_d: float
    resistance: float
    gamma_R: float
    gamma_FM: float
    gamma_Rd: float
    V_R: float | None

    @classmethod
    def of(cls, found: FormatResult, approach: str | None = None) -> Reckoning:
        """Of a format that has factors."""
        factors = found.approaches.get(approach or "", found)
        assert found.resistance and factors.gamma_R and found.gamma_FM and factors.gamma_Rd
        F_d, R = found.design_action.value, found.resistance.value
        return cls(F_d, R, factors.gamma_R, found.gamma_FM, factors.gamma_Rd, found.V_R)

    def values(self, name: str) -> list[float]:
        """Exactly, and as they come out with the factors, or their product, rounded to two decimals."""
        if name not in ("design_resistance", "utilisation"):
            value = vars(self).get(name)
            return [] if value is None else [value]
        whole = self.gamma_R * self.gamma_FM * self.gamma_Rd
        pairs = product(*((factor, round(factor, 2)) for factor in (self.gamma_R, self.gamma_Rd)))
        totals = [first * second for first, second in pairs] + [round(whole, 2) / self.gamma_FM]
        if math.isclose(totals[0], _FIXED_FACTOR):
            totals.append(_ITS_RESISTANCE_PART * _ITS_MODEL_PART)
        designs = [self.resistance / (total * self.gamma_FM) for total in totals]
        return designs if name == "design_resistance" else [self.F_d / design for design in designs]


def fits(claim: Claim, values: list[float]) -> bool:
    if not values:
        return False
    slack = ROUNDED_INPUT * max(map(abs, values))
    return claim.allows(min(values) - slack, max(values) + slack)


def _misreckoned(
    right: Reckoning, found: FormatResult, mean_run: float | None
) -> Iterator[tuple[tuple[str, ...], Reckoning]]:
    is_fixed = found.format == "grf"
    without_model = [replace(right, gamma_Rd=1.0)]
    if is_fixed:
        without_model += [replace(right, gamma_R=each, gamma_Rd=1.0) for each in (_FIXED_FACTOR, _ITS_RESISTANCE_PART)]
        yield (MODEL_TWICE,), replace(right, gamma_R=_FIXED_FACTOR)
    if right.gamma_FM > 1:
        yield (GAMMA_FM_LEFT_OUT,), replace(right, gamma_FM=1.0)
    if right.gamma_Rd > 1:
        yield (MODEL_TWICE,), replace(right, gamma_Rd=right.gamma_Rd**2)
        yield (MODEL_TWICE,), replace(right, gamma_R=right.gamma_R * right.gamma_Rd)
        for each in without_model:
            yield (MODEL_LEFT_OUT,), each
            if right.gamma_FM > 1:
                yield (GAMMA_FM_LEFT_OUT, MODEL_LEFT_OUT), replace(each, gamma_FM=1.0)
    if whole := found.approaches.get("II"):
        yield (MODEL_TWICE,), replace(right, gamma_R=whole.gamma_R * whole.gamma_Rd)
    if found.V_m and right.V_R:  # With R_k = R_m only the geometry scatters.
        V_g, bias = found.V_g or 0.0, found.delta_R or 1.0
        gamma_R = (right.gamma_R * bias) ** (V_g / right.V_R) / bias
        yield (MEAN_FOR_CHARACTERISTIC,), replace(right, gamma_R=gamma_R, V_R=V_g)
    if mean_run and found.format in ("pfm", "grf"):
        yield (MEAN_FOR_CHARACTERISTIC,), replace(right, resistance=mean_run)


def names_a_format(key: str) -> bool:
    """Whether only a safety format has a value at this key."""
    return key.partition(".")[0] in _ONLY_OF_A_FORMAT


def is_of_a_format(claim: Claim, result: CheckResult) -> bool:
    """The verdict and its figures are those of a format only on the non-linear route."""
    if claim.key.startswith(("formats.", f"routes.{NON_LINEAR}.")):
        return True
    return "." not in claim.key and claim.key != "route" and (is_by_format(result) or names_a_format(claim.key))


def approach_at(key: str) -> str | None:
    return key.partition(".approaches.")[2].partition(".")[0] or None


class Explainer:
    """`check_again` verifies a changed copy of the member."""

    def __init__(self, member: Member, result: CheckResult, check_again: Callable[[Member], CheckResult]) -> None:
        self._member, self._result, self._check_again = member, result, check_again

    @cached_property
    def _with_other_betas(self) -> list[CheckResult]:
        """From the same analyses."""
        saved, found = self._result.to_json(), list[CheckResult]()
        for beta in (beta for beta in _USUAL_BETAS if abs(beta - (self._result.beta or 0)) > 0.01):
            changed = saved["input"] | {"verification": saved["input"]["verification"] | {"beta": beta}}
            try:
                found.append(rederive({**saved, "input": changed}))
            except InputError:
                continue
        return found

    @cached_property
    def _with_mean_as_characteristic(self) -> CheckResult | None:
        stated = (given.value for step in self._result.trace for given in step.inputs if given.name == "f_ck")
        if are_stated(self._result.runs) or (f_ck := next(stated, None)) is None:
            return None
        from rcverify.standards.codes import CODES

        f_cm = CODES[self._result.code].materials.f_cm.plain(f_ck)
        changes = {"concrete.class": None, "concrete.fcm": None, "concrete.fck": f"{f_cm} MPa"}
        try:
            return self._check_again(override(self._member, changes))
        except InputError:
            return None

    def _gives(self, claim: Claim, other: CheckResult | None) -> bool:
        try:
            value = magnitude(value_at(other, claim.key)) if other else None
        except InputError:
            return False
        if other and is_of_a_format(claim, other) and (found := format_at(other, claim.key)).factors:
            values = Reckoning.of(found, approach_at(claim.key)).values(claim.name)
            if fits(claim, values):
                return True
        return value is not None and fits(claim, [value])

    def _by_format(self, claim: Claim, found: FormatResult) -> Iterator[tuple[str, ...]]:
        said, true = magnitude(claim.stated), magnitude(claim.derived)
        if claim.name == "samples" and said is not None and said < FEWEST_RUNS:
            yield (FEW_SAMPLES,)
        elif found.design_resistance is None:
            if self._lacks_runs(found):
                yield (FEW_SAMPLES,)
            elif (found.V_R or 0) > LARGEST_V_R or not self._result.runs:
                yield (OUT_OF_RANGE,)
        elif claim.name == "beta" and said is not None and true is not None:
            yield (WRONG_BETA,)
        elif found.factors:
            mean_run = self._mean_run(found)
            for approach in dict.fromkeys((approach_at(claim.key) or found.approach, approach_at(claim.key) or "I")):
                wrong = _misreckoned(Reckoning.of(found, approach), found, mean_run)
                yield from (faults for faults, each in wrong if fits(claim, each.values(claim.name)))

    def _lacks_runs(self, found: FormatResult) -> bool:
        """The sample is too small, or some of its runs are not given."""
        made, runs = viewed(Sampling, found.details).samples, self._result.runs
        is_incomplete = any(run.status == "missing" and series_of(run) for run in runs)
        is_of_fractiles = any(series_of(run) == FRACTILES for run in runs if run.id in found.runs)
        return made is not None and (is_incomplete or (made < FEWEST_RUNS and not is_of_fractiles))

    def _mean_run(self, found: FormatResult) -> float | None:
        """In kN. A file of another program's results may state it though no format uses it."""
        if run := run_beside(self._result, found.runs[0], "mean"):
            return run.resistance.value if run.resistance else None
        stated = self._member.results.mean if isinstance(self._member, External) else None
        return stated.resistance / 1e3 if stated and stated.resistance else None

    def explanations(self, claim: Claim) -> list[tuple[str, ...]]:
        """Each is one or two faults that would give the stated value."""
        of_a_format = is_of_a_format(claim, self._result)
        found = list(self._by_format(claim, format_at(self._result, claim.key))) if of_a_format else []
        if found or magnitude(claim.stated) is None or claim.derived is None:
            return list(dict.fromkeys(found))
        if ".characteristic." in claim.key:
            as_mean = replace(claim, key=claim.key.replace(".characteristic.", ".mean."))
            return [(MEAN_FOR_CHARACTERISTIC,)] if self._gives(as_mean, self._result) else []
        others = self._with_other_betas if of_a_format or is_by_format(self._result) else []
        if any(self._gives(claim, other) for other in others if self._moves(claim, other)):
            return [(WRONG_BETA,)]
        stronger = self._with_mean_as_characteristic
        return (
            [(MEAN_FOR_CHARACTERISTIC,)]
            if stronger and self._moves(claim, stronger) and self._gives(claim, stronger)
            else []
        )

    def _moves(self, claim: Claim, other: CheckResult) -> bool:
        try:
            return bool(value_at(other, claim.key) != claim.derived)
        except InputError:
            return False
