"""The model uncertainty that a check has chosen, and the traced steps from it to gamma_Rd."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from rcverify.engine.calibration.value import LEAST_GAMMA_RD, Calibration
from rcverify.engine.results.notices import Noticed, Notices
from rcverify.standards.basics.old_steel import corrosion_scatter, with_corrosion
from rcverify.standards.basics.prediction import floored_gamma_Rd, median_theta, predicted_scatter
from rcverify.standards.en1992_2023 import annex_f
from rcverify.standards.parameters import Parameters
from rcverify.standards.provenance import Traced, assumed, derived, from_calibration

if TYPE_CHECKING:
    from rcverify.engine.calibration.ranges import Profile
    from rcverify.standards import Trace

MODEL_LABEL = "Model uncertainty"
GENERAL_GAMMA_RD = 1.30
GENERAL_CLAUSE = "EN 1992-1-1:2023, Annex F [value not confirmed]"


@dataclass(frozen=True)
class Published:
    """Statistics from the literature, which are taken as known."""

    summary: str
    mean_id: str
    cov_id: str

    def values(self, parameters: Parameters | None = None) -> tuple[Traced, Traced]:
        parameters = parameters or Parameters()
        return parameters[self.mean_id], parameters[self.cov_id]


PUBLISHED = {
    f"{edition}{suffix}": Published(summary, f"{edition}.mu_theta_{key}", f"{edition}.V_theta_{key}")
    for edition, suffix, key, summary in (
        ("gino-2019", "", "plane_stress", "plane-stress analyses under static load"),
        ("miceli-2024", "-non-slender", "non_slender", "members that are not slender"),
        ("miceli-2024", "-slender", "slender", "slender columns"),
    )
}


@dataclass(frozen=True)
class ModelChoice(Noticed):
    reason: str
    clause: str
    floor: Traced = field(default_factory=lambda: assumed("the least model factor", LEAST_GAMMA_RD))
    """gamma_Rd is never less. Without statistics, it is gamma_Rd."""
    calibrations: tuple[Calibration, ...] = ()
    """Of these, the one that gives the largest factor counts."""
    published: Published | None = None
    extrapolated: bool = False
    """The calibrations do not cover the member, and serve only to raise the floor."""
    one_approach: bool = False
    """No statistics are offered to approaches I/b and II, which would get round the floor."""
    notices: Notices = ()
    covers_brittle_mode: bool = False
    consulted: tuple[Calibration, ...] = ()
    profile: Profile | None = None
    outside: tuple[str, ...] = ()
    takes_one_factor: bool = False
    """Whether the approach "auto" is II, and not the safer of I and I/b."""
    trust: Traced | None = None
    """From 0 to 1, in place of `covers_brittle_mode`, where a surface gives it."""
    corrosion: float = 0.0
    """The worst loss of section. Its scatter adds to that of the statistics."""

    def corroded(self, loss: float) -> ModelChoice:
        return replace(self, corrosion=loss)

    def _with_corrosion(self, trace: Trace, alpha: Traced, beta: Traced) -> tuple[Traced, Traced] | None:
        found = self._statistics(trace, alpha, beta)
        if not (found and self.corrosion):
            return found
        added = trace.apply(corrosion_scatter, MODEL_LABEL, loss=derived("the worst corrosion", self.corrosion))
        return found[0], trace.apply(with_corrosion, MODEL_LABEL, V_theta=found[1], V_corr=added)

    @property
    def calibration(self) -> Calibration | None:
        """The one with the lowest design fractile."""
        return self._worst(0.8, 3.8) if self.calibrations else None

    @property
    def mean(self) -> float | None:
        """Of theta, where statistics hold for this member."""
        return self._moments()[0]

    @property
    def cov(self) -> float | None:
        return self._moments()[1]

    def _moments(self) -> tuple[float, float] | tuple[None, None]:
        if self.published:
            mean, cov = self.published.values()
            return float(mean), float(cov)
        found = None if self.extrapolated else self.calibration
        return (found.mean, found.cov) if found else (None, None)

    def predictive(self) -> tuple[float, float, float | None] | None:
        """For sampling theta: the mean and CoV of a lognormal with the location and scale of the prediction, and the
        degrees of freedom of its Student's t."""
        if (found := self._predictive()) is None or not self.corrosion:
            return found
        return found[0], math.hypot(found[1], corrosion_scatter.plain(self.corrosion)), found[2]

    def _predictive(self) -> tuple[float, float, float | None] | None:
        if self.mean is None or self.cov is None:
            return None
        if (found := self.calibration) is None:
            return self.mean, self.cov, None
        variance = found.std_ln**2 * (1 + 1 / found.weight)
        return math.exp(found.mean_ln + variance / 2), math.sqrt(math.expm1(variance)), found.dof

    def _worst(self, alpha: float, beta: float) -> Calibration:
        return max(self.calibrations, key=lambda each: each.unbounded_factor(alpha, beta))

    def statistics(self, trace: Trace, alpha: Traced, beta: Traced) -> tuple[Traced, Traced] | None:
        """mu_theta and V_theta for the formulas of the code, at this fractile."""
        return None if self.one_approach else self._with_corrosion(trace, alpha, beta)

    def _statistics(self, trace: Trace, alpha: Traced, beta: Traced) -> tuple[Traced, Traced] | None:
        if self.published:
            return self.published.values(trace.parameters)
        if not self.calibrations:
            return None
        found = self._worst(alpha, beta)
        label = f"{MODEL_LABEL} ({found.subject})"
        m, s, n, nu = (
            from_calibration(f"{found.name} ({found.subject}): {key}", getattr(found, key))
            for key in ("mean_ln", "std_ln", "weight", "dof")
        )
        scatter = trace.apply(predicted_scatter, label, alpha=alpha, beta=beta, s=s, n=n, nu=nu)
        return trace.apply(median_theta, label, m=m), scatter

    def gamma_Rd(self, trace: Trace, alpha: Traced, beta: Traced) -> Traced:
        return self.own_gamma_Rd(trace, alpha, beta)

    def own_gamma_Rd(self, trace: Trace, alpha: Traced, beta: Traced) -> Traced:
        """By its statistics and its floor alone, however little evidence stands behind them."""
        statistics = self._with_corrosion(trace, alpha, beta)
        if statistics is None:
            return self.floor
        mean, scatter = statistics
        factor = trace.apply(annex_f.gamma_Rd, MODEL_LABEL, alpha=alpha, beta=beta, mu_theta=mean, V_theta=scatter)
        return trace.apply(floored_gamma_Rd, MODEL_LABEL, gamma_Rd=factor, floor=self.floor)

    def to_json(self) -> dict[str, Any]:
        found = self.calibration
        return {
            "reason": self.reason,
            "clause": self.clause,
            "mean": self.mean,
            "cov": self.cov,
            "calibration": found and {"name": found.name, "family": found.family, "mode": found.mode, "n": found.n},
            "covered": bool(found) and not self.extrapolated and not self.outside,
            "outside": list(self.outside),
            "family": self.profile and self.profile.family,
            "parameters": dict(self.profile.parameters) if self.profile else {},
        }
