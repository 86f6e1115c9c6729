"""What the reinforcement carries alone, where the peak of an analysis is a cracking load.

Shrinkage, restraint or a joint may have cracked the concrete before any load arrives, and the codes count on no
tension in bending. So such a load case is analysed once more, with design strengths and next to no tensile strength.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rcverify.engine.code_checks.protocol import Findings
from rcverify.engine.formats.protocol import Request, Situation
from rcverify.engine.formats.resistances import resistance_of, why_unusable
from rcverify.engine.formats.target import sensitivities
from rcverify.engine.results.checks import Check, severity
from rcverify.engine.results.compare import compare
from rcverify.engine.results.runs import Run
from rcverify.standards.provenance import assumed
from rcverify.standards.research.formats import R_d

if TYPE_CHECKING:
    from rcverify.engine.formats.study import Study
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


def _rests_on_tension(run: Run, kind: str) -> bool:
    """The solvers say so of a plain case. In plane stress, a few bars may also yield at the first crack."""
    if run.resistance is None or run.analysis is None:
        return False
    is_said = any("cracking load" in warning for warning in run.analysis.warnings)
    return is_said or (kind != "column" and _is_nearly_elastic(run.analysis))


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


def cracked_checks(
    study: Study, cases: Sequence[LoadCase], situation_of: Callable[[LoadCase], Situation], *, shear_is_checked: bool
) -> Findings:
    """`shear_is_checked` where the code's own rules, which do count on tension in shear, stand for that mode."""

    def is_suspect(run: Run) -> bool:
        is_exempt = shear_is_checked and run.failure is not None and run.failure.mode == "shear"
        return not is_exempt and _rests_on_tension(run, cases[0].member.kind)

    open_cases = [case for case in cases if any(map(is_suspect, study.runs_of(case).values()))]
    last_runs: dict[str, tuple[LoadCase, Run]] = {}
    for name, share in _TENSION_LEFT.items():
        if open_cases and (design := situation_of(open_cases[0]).value_set("design")):
            study.gather((case, Request(name, _without_tension(design, share))) for case in open_cases)
            last_runs |= {case.id: (case, study.runs_of(case)[name]) for case in open_cases}
            open_cases = [case for case in open_cases if last_runs[case.id][1].status == "stopped"]
    checks = [_check(situation_of(case), run) for case, run in last_runs.values()]
    if not checks:
        return Findings()
    return Findings((max(checks, key=lambda check: severity(check.verdict, check.utilisation)),))
