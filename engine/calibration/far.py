"""The model factor of a member that is far from all tests."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from rcverify.engine.calibration.factor import GENERAL_CLAUSE, GENERAL_GAMMA_RD, MODEL_LABEL, ModelChoice
from rcverify.engine.calibration.quantities import ductility
from rcverify.standards.basics.evidence import faded_gamma_Rd
from rcverify.standards.provenance import Traced, assumed, derived

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.standards import Trace


@dataclass(frozen=True, kw_only=True)
class FarChoice(ModelChoice):
    """It may be like any of the tests, so the worst count. As far as it is ductile, the brittle modes do not."""

    ductile: ModelChoice
    ductility: float

    def corroded(self, loss: float) -> ModelChoice:
        return replace(self, corrosion=loss, ductile=self.ductile.corroded(loss))

    def own_gamma_Rd(self, trace: Trace, alpha: Traced, beta: Traced) -> Traced:
        worst = super().own_gamma_Rd(trace, alpha, beta)
        if not self.ductility:
            return worst
        share = derived("how ductile the analysis shows the member to be", self.ductility)
        mild = self.ductile.own_gamma_Rd(trace, alpha, beta)
        return trace.apply(
            faded_gamma_Rd, f"{MODEL_LABEL} far from the tests", gamma_near=mild, gamma_far=worst, w=share
        )


def far_from(tests: tuple[Calibration, ...], quantities: Mapping[str, float]) -> ModelChoice:
    floor = assumed("the general model factor, for a member far from all tests", GENERAL_GAMMA_RD)
    general = f"the general value of {GENERAL_GAMMA_RD:.2f}"
    if not tests:
        return ModelChoice(general, GENERAL_CLAUSE, floor)
    return FarChoice(
        f"the larger of {general} and the factor of the worst family of tests",
        GENERAL_CLAUSE,
        floor,
        tests,
        extrapolated=True,
        consulted=tests,
        ductile=ModelChoice("", "", floor, tuple(each for each in tests if each.mode in (None, "bending"))),
        ductility=ductility(quantities),
    )
