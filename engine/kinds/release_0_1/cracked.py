"""What the reinforcement carries alone, where the peak of an analysis is a cracking load.

Shrinkage, restraint or a joint may have cracked the concrete before any load arrives, and the codes count on no
tension in bending. So such a load case is analysed once more, with design strengths and next to no tensile strength.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.formats.protocol import Request, Situation
from rcverify.engine.formats.resistances import resistance_of, why_unusable
from rcverify.engine.formats.target import sensitivities
from rcverify.engine.member import Beam
from rcverify.engine.results.checks import Check, Findings, most_severe
from rcverify.engine.results.compare import compare
from rcverify.engine.results.notices import CRACKING_PEAK
from rcverify.engine.results.runs import Run
from rcverify.standards.provenance import assumed
from rcverify.standards.research.formats import R_d

if TYPE_CHECKING:
    from rcverify.engine.loading.load_cases import LoadCase
    from rcverify.engine.results.analysis import Analysis
    from rcverify.engine.results.material_set import MaterialSet

CRACKED = "cracked"
_TITLE = "Resistance of the cracked member"
_TENSION_LEFT = {CRACKED: 0.05, f"{CRACKED}_retry": 0.02}
"""Shares of the design tensile strength, by run. With none at all, the first cracks have no stiffness to iterate on."""
_NEARLY_ELASTIC = 0.7
"""Of the first stiffness. A member whose steel has taken over from its concrete keeps less at its peak."""
_NOTE = "A peak rests on the tensile strength of the concrete, so the member is also verified without it."


def _is_nearly_elastic(analysis: Analysis) -> bool:
    if len(analysis.curve) < 3 or not analysis.failure or analysis.failure.mode not in ("bending", "shear", "rupture"):
        return False
    (first, first_load), (peak, peak_load) = analysis.curve[1], max(analysis.curve, key=lambda point: point[1])
    return peak_load * first > _NEARLY_ELASTIC * first_load * peak


def _without_tension(design: MaterialSet, share: float) -> MaterialSet:
    concrete = design.concrete
    return replace(design, concrete=replace(concrete, fct=share * concrete.fct, GF=share * concrete.GF))


def _check(situation: Situation, run: Run) -> Check:
    trace, clause = situation.trace, str(R_d.citation)
    if run.resistance is None:
        note = f"{_NOTE} But {why_unusable(run)}"
        check = Check(CRACKED, _TITLE, "inconclusive", None, situation.design_action, None, clause, note=note)
        check = replace(check, verdict="fail") if run.status == "fails under held loads" else check
    else:
        resistance = trace.apply(
            R_d,
            f"{situation.case}: cracked",
            R=resistance_of(run),
            gamma_R=assumed("the design strengths hold the scatter of the materials", 1.0),
            gamma_FM=assumed("this run is made for one failure mode", 1.0),
            gamma_Rd=situation.model([run]).gamma_Rd(trace, sensitivities(trace)[1], situation.beta),
        )
        unit = situation.design_action.unit
        check = compare(trace, CRACKED, _TITLE, situation.demand, resistance, clause, unit, note=_NOTE)
    return replace(check, scales_with_load=True, case=situation.case)


def _rests_on_tension(run: Run, by_stiffness: bool) -> bool:
    if run.resistance is None or run.analysis is None:
        return False
    return run.analysis.says(CRACKING_PEAK) or (by_stiffness and _is_nearly_elastic(run.analysis))


def cracked_checks(review: Review[object], *, by_stiffness: bool = True, shear_is_checked: bool = False) -> Findings:
    """The solvers say when a peak is a plain cracking load. In plane stress a few bars may also yield at the first
    crack, which shows `by_stiffness`. `shear_is_checked` where the code's own rules stand for that mode."""
    if not review.analyses:
        return Findings()
    study, situation_of = review.analyses.study, review.analyses.situation

    def is_suspect(run: Run) -> bool:
        is_exempt = shear_is_checked and run.failure is not None and run.failure.mode == "shear"
        return not is_exempt and _rests_on_tension(run, by_stiffness)

    open_cases = [case for case in review.analyses.cases if any(map(is_suspect, study.runs_of(case).values()))]
    last_runs: dict[str, tuple[LoadCase, Run]] = {}
    for name, share in _TENSION_LEFT.items():
        if open_cases and (design := situation_of(open_cases[0]).value_set("design")):
            study.gather((case, Request(name, _without_tension(design, share))) for case in open_cases)
            last_runs |= {case.id: (case, study.runs_of(case)[name]) for case in open_cases}
            open_cases = [case for case in open_cases if last_runs[case.id][1].status == "stopped"]
    checks = [_check(situation_of(case), run) for case, run in last_runs.values()]
    return Findings((most_severe(checks),) if checks else ())


def cracked_beam_checks(review: Review[Beam]) -> Findings:
    """A solid beam that the code's rules find strong enough in bending may rest on tension in shear, as they do."""
    in_bending = all(check.verdict == "pass" for check in review.earlier.checks if check.name == "bending")
    return cracked_checks(review, shear_is_checked=in_bending and not review.member.openings)
