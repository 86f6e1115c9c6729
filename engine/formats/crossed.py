"""gamma_FM: whether the member fails in the same way whichever of its materials is the weak one."""

from typing import NamedTuple

from rcverify.engine.formats.protocol import Request, Runs, Situation
from rcverify.engine.formats.resistances import noise_of, resistance_of, why_unusable
from rcverify.engine.formats.target import sensitivities
from rcverify.engine.results.runs import Run
from rcverify.standards.basics import failure_modes
from rcverify.standards.provenance import Traced, derived, from_analysis
from rcverify.standards.research import formats as rules

CROSSED_RUNS = ("mean_concrete_design_steel", "design_concrete_mean_steel", "design")
CROSSED_REQUESTS = tuple(Request(name) for name in CROSSED_RUNS)
_LEVELS = "mean", "characteristic", "design"


class Estimate(NamedTuple):
    """The scatter of the resistance, from a mean and a characteristic run."""

    V_R: float
    V_m: float


def _fail_alike(first: Run, second: Run) -> tuple[bool, str]:
    one, other = first.failure, second.failure
    if one is None or other is None:
        return False, "a crossed run has no failure mode"
    if one.mode != other.mode:
        return False, f"the crossed runs fail in different modes ({one.mode}, {other.mode})"
    if first.analysis is None:
        same_place = one.evidence.casefold().split() == other.evidence.casefold().split()
    else:
        same_place = one.is_same(other)
    if not same_place:
        return False, f"the crossed runs both fail by {one.mode}, but in different places"
    return True, f"the crossed runs both fail by {one.mode}"


def _by_modes(situation: Situation, runs: Runs, label: str) -> tuple[Traced, str]:
    trace, (first, second, design) = situation.trace, (runs[name] for name in CROSSED_RUNS)
    same, reason = _fail_alike(first, second)
    alike = trace.apply(
        rules.crossed_runs_agree,
        label,
        same_failure=from_analysis(f"failures of {first.id} and {second.id}", same),
        R_md=resistance_of(first),
        R_dm=resistance_of(second),
        R_dd=resistance_of(design),
        noise=noise_of(design),
    )
    if same and not alike:
        reason = "a crossed run gives less than the all-design run"
    return trace.apply(rules.gamma_FM, label, alike=alike), reason


def _characteristic_shares(situation: Situation, runs: Runs, label: str) -> tuple[Traced, Traced]:
    """Of the concrete, and the largest of any steel."""
    sets = [each for name in _LEVELS if (each := runs[name].materials)]

    def share(what: str, strengths: list[float]) -> Traced:
        f_m, f_k, f_d = (
            derived(f"{name} strength of {what}", it, "MPa") for name, it in zip(_LEVELS, strengths, strict=True)
        )
        return situation.trace.apply(failure_modes.characteristic_share, label, f_m=f_m, f_k=f_k, f_d=f_d)

    of_concrete = share("the concrete", [each.concrete.fc for each in sets])
    steels = {tuple(each.steels[key].fy for each in sets): key for key in sets[0].steels}
    return of_concrete, max((share(key, list(strengths)) for strengths, key in steels.items()), default=of_concrete)


def _by_resistances(situation: Situation, runs: Runs, label: str, estimate: Estimate) -> tuple[Traced, str]:
    trace, (first, second, design) = situation.trace, (runs[name] for name in CROSSED_RUNS)
    k_c, k_s = _characteristic_shares(situation, runs, label)
    V_x = trace.apply(
        failure_modes.crossed_scatter,
        label,
        R_m=resistance_of(runs["mean"]),
        R_md=resistance_of(first),
        R_dm=resistance_of(second),
        R_dd=resistance_of(design),
        k_c=k_c,
        k_s=k_s,
    )
    known = {"alpha": sensitivities(trace)[0], "beta": situation.beta, "noise": noise_of(design), **estimate._asdict()}
    factor = trace.apply(failure_modes.gamma_FM_by_scatter, label, V_x=V_x, **known)
    found = f"a scatter of {V_x:.3f}, against V_m = {estimate.V_m:.3f}"
    return factor, f"{_fail_alike(first, second)[1]}, and show {found}"


def failure_mode_factor(situation: Situation, runs: Runs, estimate: Estimate | None = None) -> tuple[Traced, str]:
    """The factor and its reason. Whatever is not shown to be alike takes the largest one.

    The name of a mode flips by chance near a change of mode. So where the built-in solver has given an `estimate`, the
    crossed runs test that by their resistances.
    """
    label = f"{situation.case}: failure mode"
    if any(name not in runs for name in CROSSED_RUNS):
        reason = "the crossed runs were left out, as this case does not govern even so"
    else:
        reason = "; ".join(filter(None, (why_unusable(runs[name]) for name in CROSSED_RUNS)))
    if reason:
        return situation.trace.apply(rules.gamma_FM, label, alike=derived(reason, 0)), reason
    if estimate and situation.solves and not situation.is_by_ranges:
        return _by_resistances(situation, runs, label, estimate)
    return _by_modes(situation, runs, label)
