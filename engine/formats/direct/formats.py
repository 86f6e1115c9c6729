"""The formats that need a few analyses with named sets of material values."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from rcverify.engine.formats.crossed import Estimate
from rcverify.engine.formats.design_value import Scatter, design_value, fixed_design_value, unusable, without_resistance
from rcverify.engine.formats.direct.geometry import geometric_scatter, geometry_requests
from rcverify.engine.formats.direct.noise import cautious_characteristic
from rcverify.engine.formats.protocol import Format, Request, Runs, Situation
from rcverify.engine.formats.resistances import resistance_of
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.notices import assumption, warning
from rcverify.standards.en1992_2_2005.formats import gamma_O
from rcverify.standards.en1992_2023 import annex_f
from rcverify.standards.mc2010 import formats as mc2010
from rcverify.standards.provenance import Traced, assumed
from rcverify.standards.research.formats import gamma_R_smvm

_COUNTED_TWICE = assumption(
    "counted-twice",
    "pfm counts model uncertainty twice: the code's gamma_C and gamma_S hold a part for sectional formulas, "
    "and gamma_Rd is applied on top.",
)


@dataclass(frozen=True)
class DirectFormat:
    name: str
    title: str
    level: int
    value_sets: tuple[str, ...]
    conclude: Callable[[Format, Situation, Runs], FormatResult]
    """Called once every run has a resistance."""
    uses_crossed_runs: bool = True
    perturbs_geometry: bool = False

    def needs(self, situation: Situation, runs: Runs) -> Sequence[Request]:
        return [*map(Request, self.value_sets), *(geometry_requests(situation) if self.perturbs_geometry else ())]

    def evaluate(self, situation: Situation, runs: Runs) -> FormatResult:
        names = [request.name for request in self.needs(situation, runs)]
        result = unusable(self, situation, runs, names) or self.conclude(self, situation, runs)
        if self.perturbs_geometry and result.runs:
            return replace(result, runs=tuple(dict.fromkeys((*result.runs, *(runs[name].id for name in names)))))
        if situation.is_slender and self.value_sets[0] == "mean":
            wording = "{format} leaves out the scatter of the geometry, which matters in a slender column. Use gfm."
            return result.saying(warning("geometry-left-out", wording, format=self.name))
        return result


def _partial_factors(format: Format, situation: Situation, runs: Runs) -> FormatResult:
    unity = assumed("the design strengths hold the scatter of the materials", 1.0)
    result = fixed_design_value(format, situation, runs, used="design", gamma_R=lambda gamma_Rd: unity)
    gamma_R, *others = result.factors
    factors = (replace(gamma_R, clause=str(mc2010.PARTIAL_FACTORS)), *others)
    result = replace(result, factors=factors)
    return result.saying(_COUNTED_TWICE) if result.gamma_Rd != 1 else result


def _fixed_factor(format: Format, situation: Situation, runs: Runs) -> FormatResult:
    label = f"{situation.case}: {format.name}"
    return fixed_design_value(
        format,
        situation,
        runs,
        used="grf",
        gamma_R=lambda gamma_Rd: situation.trace.apply(gamma_O, label, gamma_Rd=gamma_Rd),
    )


def _from_two_runs(
    scatter_of: Callable[[Situation, Runs, Traced], Scatter],
) -> Callable[[Format, Situation, Runs], FormatResult]:
    def conclude(format: Format, situation: Situation, runs: Runs) -> FormatResult:
        mean, characteristic = runs["mean"], runs["characteristic"]
        if not (cautious := cautious_characteristic(situation, mean, characteristic)):
            reason = (
                f"the characteristic run ({characteristic.resistance}) exceeds the mean run ({mean.resistance}), "
                "so they tell nothing of the scatter"
            )
            result = without_resistance(format, situation, "inconclusive", reason)
            return replace(result, runs=(mean.id, characteristic.id))
        R_k, notices = cautious
        scatter = scatter_of(situation, runs, R_k)
        result = design_value(format, situation, runs, used=_TWO_RUNS, resistance=resistance_of(mean), scatter=scatter)
        return replace(result, notices=result.notices + notices)

    return conclude


def _ecov_scatter(situation: Situation, runs: Runs, R_k: Traced) -> Scatter:
    R_m = resistance_of(runs["mean"])
    V_R = situation.trace.apply(mc2010.V_R_ecov, f"{situation.case}: ecov", R_m=R_m, R_k=R_k)
    return Scatter(V_R, V_m=V_R, rule=mc2010.gamma_R_ecov, estimate=Estimate(V_R, V_R))


def _gfm_scatter(situation: Situation, runs: Runs, R_k: Traced) -> Scatter:
    trace, label = situation.trace, f"{situation.case}: gfm"
    V_m = trace.apply(annex_f.V_m, label, R_m=resistance_of(runs["mean"]), R_k=R_k)
    V_g, delta_R = geometric_scatter(situation, runs)
    V_R = trace.apply(annex_f.V_R, label, V_m=V_m, V_g=V_g)
    return Scatter(V_R, V_m, V_g, delta_R, estimate=Estimate(V_R, V_m))


def _mean_value(format: Format, situation: Situation, runs: Runs) -> FormatResult:
    scatter = Scatter(assumed("smvm takes the scatter of concrete", 0.15), rule=gamma_R_smvm)
    return design_value(format, situation, runs, used=["mean"], resistance=resistance_of(runs["mean"]), scatter=scatter)


_TWO_RUNS = ("mean", "characteristic")
DIRECT_FORMATS: tuple[Format, ...] = (
    DirectFormat("gfm", "Global factor method", 2, _TWO_RUNS, _from_two_runs(_gfm_scatter), perturbs_geometry=True),
    DirectFormat("pfm", "Partial factor method", 1, ("design",), _partial_factors),
    DirectFormat("grf", "Global resistance factor", 1, ("grf",), _fixed_factor),
    DirectFormat("smvm", "Simplified mean value method", 1, ("mean",), _mean_value, uses_crossed_runs=False),
    DirectFormat("ecov", "Estimated coefficient of variation", 2, _TWO_RUNS, _from_two_runs(_ecov_scatter)),
)
