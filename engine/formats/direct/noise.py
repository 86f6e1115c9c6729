"""The characteristic resistance that V_m may rest on, where the solver's noise has spoilt the two runs.

A lucky characteristic run, or an unlucky mean one, lowers V_m and so gamma_R. The reverse errs on the safe side.
"""

from rcverify.engine.formats.protocol import Situation
from rcverify.engine.formats.resistances import SOLVER_NOISE, noise_of, resistance_of
from rcverify.engine.results.notices import CRACKING_PEAK, Notices, warning
from rcverify.engine.results.runs import Run
from rcverify.engine.solvers.solver import MEMBRANE
from rcverify.standards.basics import non_linear as rules
from rcverify.standards.provenance import Traced, derived

LARGEST_NOISE = 0.15
"""A hinge may or may not spread before its bar ruptures, which has moved a peak by 14 %."""
_DOUBTED = 0.96
_OF_THE_STEEL = ("bending", "yielding", "rupture")


def _is_noisy(run: Run) -> bool:
    return run.analysis is not None and run.analysis.solver.startswith(MEMBRANE.name)


def _follows_the_steel(situation: Situation, run: Run) -> bool:
    """Held loads and second-order effects may make a resistance depend less on the strengths."""
    held, analysis = situation.loading.held, run.analysis
    if not (analysis and _is_noisy(run)) or any(held.loads) or held.self_weight:
        return False
    is_cracking = any(notice.code == CRACKING_PEAK for notice in analysis.notices)
    return run.failure is not None and run.failure.mode in _OF_THE_STEEL and not is_cracking


def _strength_ratios(mean: Run, characteristic: Run) -> list[float]:
    high, low = mean.materials, characteristic.materials
    assert high and low
    return [low.concrete.fc / high.concrete.fc, *(low.steels[key].fy / steel.fy for key, steel in high.steels.items())]


def cautious_characteristic(situation: Situation, mean: Run, characteristic: Run) -> tuple[Traced, Notices] | None:
    """R_k, and a warning if it is not that of the run. None if the two runs contradict each other."""
    R_m, R_k = resistance_of(mean), resistance_of(characteristic)
    is_inverted = R_k > R_m * (1 + SOLVER_NOISE)
    if mean.analysis is None or situation.is_of_release_0_1:
        return None if is_inverted else (R_k, ())
    if R_k > R_m * (1 + LARGEST_NOISE):
        return None
    trace, label, ratios = situation.trace, f"{situation.case}: noise", _strength_ratios(mean, characteristic)
    is_plastic = _follows_the_steel(situation, mean)
    is_in_doubt = R_k > _DOUBTED * R_m and _is_noisy(mean) and not (is_plastic or situation.is_by_ranges)
    if is_in_doubt or (is_inverted and not (is_plastic and _follows_the_steel(situation, characteristic))):
        least = derived("least ratio of a characteristic strength to its mean", min(ratios))
        taken = trace.apply(rules.R_k_of_unknown_scatter, label, R_m=R_m, k_min=least)
        if not is_inverted:
            taken = trace.apply(rules.R_k_in_doubt, label, R_m=R_m, R_run=R_k, R_unknown=taken, noise=noise_of(mean))
    elif is_plastic and R_k > R_m * max(ratios) * (1 + SOLVER_NOISE):
        largest = derived("largest ratio of a characteristic strength to its mean", max(ratios))
        taken = trace.apply(rules.R_k_of_a_mechanism, label, R_m=R_m, k_max=largest, noise=noise_of(mean))
    else:
        return R_k, ()
    wording = (
        "In case {case} the characteristic run gives {found:.2f} times the mean run, which is more than its strengths "
        "explain. The scatter of the resistance is found from {taken:.2f} instead."
    )
    return taken, (warning("noisy-runs", wording, case=situation.case, found=R_k / R_m, taken=taken / R_m),)
