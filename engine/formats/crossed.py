"""gamma_FM: whether the member fails in the same way whichever of its materials is the weak one."""

from rcverify.engine.formats.protocol import Request, Runs, Situation
from rcverify.engine.formats.resistances import noise_of, resistance_of, why_unusable
from rcverify.engine.results.runs import Run
from rcverify.standards.provenance import Traced, derived, from_analysis
from rcverify.standards.research import formats as rules

CROSSED_RUNS = ("mean_concrete_design_steel", "design_concrete_mean_steel", "design")
CROSSED_REQUESTS = tuple(Request(name) for name in CROSSED_RUNS)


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


def failure_mode_factor(situation: Situation, runs: Runs) -> tuple[Traced, str]:
    """The factor and its reason. Whatever is not shown to be alike takes the larger one."""
    trace, label = situation.trace, f"{situation.case}: failure mode"
    if any(name not in runs for name in CROSSED_RUNS):
        reason = "the crossed runs were left out, as this case does not govern even so"
    else:
        reason = "; ".join(filter(None, (why_unusable(runs[name]) for name in CROSSED_RUNS)))
    if reason:
        return trace.apply(rules.gamma_FM, label, alike=derived(reason, 0)), reason
    first, second, design = (runs[name] for name in CROSSED_RUNS)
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
