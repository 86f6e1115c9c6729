"""What a surface says of one member, and the model factor that follows from it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from rcverify.engine.calibration.factor import MODEL_LABEL, ModelChoice
from rcverify.engine.calibration.quantities import UNUSUAL, meaning_of
from rcverify.standards.basics import evidence as rules
from rcverify.standards.basics.prediction import median_theta
from rcverify.standards.provenance import Traced, derived, from_calibration

if TYPE_CHECKING:
    from rcverify.engine.calibration.surface import Surface
    from rcverify.engine.calibration.value import Calibration
    from rcverify.standards import Trace

ENOUGH = 0.5
"""From this weight on a member is called covered, and has no warning. No number depends on it."""
_NOTABLE = 0.2
"""A distance beyond the tests that costs 4 % of the weight."""


@dataclass(frozen=True)
class Evidence:
    entry: Calibration
    quantities: Mapping[str, float]
    """Those along the axes of the surface."""
    tests: float
    series: float
    weight: Traced
    mean_ln: Traced
    std_ln: Traced
    dof: Traced
    trust: Traced
    far_out: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        figures = {"weight": self.weight, "tests": self.tests, "series": self.series}
        figures |= {"mean_ln": self.mean_ln, "std_ln": self.std_ln, "dof": self.dof}
        return {name: float(value) for name, value in figures.items()} | {"quantities": dict(self.quantities)}


def _far_out(surface: Surface, quantities: Mapping[str, float], beyond: Mapping[str, float]) -> tuple[str, ...]:
    axes, found = {axis.name: axis for axis in surface.axes}, []
    for name in sorted((name for name in beyond if beyond[name] > _NOTABLE), key=lambda name: -beyond[name]):
        if name in axes:
            (meaning, unit), (low, _, high) = meaning_of(name), axes[name].tested
            value = f"{round(quantities[name], 4):.4g} {unit}".rstrip()
            found.append(f"the {meaning} is {value} (tested: {low:.4g} to {high:.4g})")
        else:
            found.append(f"it has {UNUSUAL.get(name, name)}")
    return tuple(found)


def evidence_for(trace: Trace, entry: Calibration, quantities: Mapping[str, float]) -> Evidence:
    """The steps go into a trace of their own, and from there into any that uses their results."""
    surface, trace = entry.surface, trace.scratch()
    assert surface
    local = surface.at([quantities])
    beyond = {name: float(distance[0]) for name, distance in local.beyond.items()}

    def here(what: str, value: float) -> Traced:
        return from_calibration(f"{entry.name} ({entry.family}): {what}", float(value))

    distances = [here(f"distance of {name} beyond the tests", value) for name, value in beyond.items() if value]
    tests, series = here("tests nearby", local.tests[0]), here("series nearby", local.series[0])
    distances = distances or [derived("nothing lies beyond the tests", 0.0)]
    weight = trace.apply(rules.evidence_weight, MODEL_LABEL, n_tests=tests, n_series=series, u=distances)
    mean = trace.apply(rules.supported_mean, MODEL_LABEL, m_fit=here("fitted mean here", local.mean[0]), w=weight)
    scatter, error = here("scatter here", local.scatter[0]), here("error of the mean here", local.fit_error[0])
    deviation = trace.apply(rules.predictive_deviation, MODEL_LABEL, s_tests=scatter, s_fit=error, w=weight)
    return Evidence(
        entry,
        {axis.name: quantities[axis.name] for axis in surface.axes},
        *(float(tests), float(series), weight, mean, deviation, here("degrees of freedom", surface.dof)),
        trust=trace.apply(rules.brittle_trust, MODEL_LABEL, w=weight, s=deviation),
        far_out=_far_out(surface, quantities, beyond),
    )


@dataclass(frozen=True, kw_only=True)
class SmoothChoice(ModelChoice):
    """The statistics are those of the surface at the member. The factor fades into the `far` one with the weight."""

    evidence: Evidence
    far: ModelChoice

    def _moments(self) -> tuple[float, float]:
        variance = self.evidence.std_ln**2
        return math.exp(self.evidence.mean_ln + variance / 2), math.sqrt(math.expm1(variance))

    def corroded(self, loss: float) -> ModelChoice:
        return replace(self, corrosion=loss, far=self.far.corroded(loss))

    def _predictive(self) -> tuple[float, float, float]:
        return *self._moments(), float(self.evidence.dof)

    def _statistics(self, trace: Trace, alpha: Traced, beta: Traced) -> tuple[Traced, Traced]:
        found = self.evidence
        scatter = trace.apply(rules.tailed_scatter, MODEL_LABEL, alpha=alpha, beta=beta, s=found.std_ln, nu=found.dof)
        return trace.apply(median_theta, MODEL_LABEL, m=found.mean_ln), scatter

    @property
    def fades(self) -> bool:
        return self.evidence.weight < 1

    def faded(self, trace: Trace, label: str, near: Traced, far: Traced) -> Traced:
        return trace.apply(rules.faded_gamma_Rd, label, gamma_near=near, gamma_far=far, w=self.evidence.weight)

    def gamma_Rd(self, trace: Trace, alpha: Traced, beta: Traced) -> Traced:
        near = self.own_gamma_Rd(trace, alpha, beta)
        return self.faded(trace, MODEL_LABEL, near, self.far.gamma_Rd(trace, alpha, beta)) if self.fades else near

    def to_json(self) -> dict[str, Any]:
        entry = self.evidence.entry
        return super().to_json() | {
            "calibration": {"name": entry.name, "family": entry.family, "mode": None, "n": entry.n},
            "covered": self.evidence.weight >= ENOUGH,
            "evidence": self.evidence.to_json(),
        }
