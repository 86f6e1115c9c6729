"""The interaction diagram of a column, from the runs of the general method."""

import numpy as np

from rcverify.engine.code_checks.fields.without_tension import CRACKED
from rcverify.engine.member import Column, Member
from rcverify.engine.results.cases import Case
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.runs import Run
from rcverify.engine.solvers.fibre.interaction import Interaction
from rcverify.report.charts.interaction import Loaded, interaction_chart
from rcverify.report.charts.style import chart
from rcverify.report.document import Block, Figure
from rcverify.report.lookup import run_beside

_CAPTION = (
    "The resistance of the section {height:.0f} mm above the base, with design strengths and the creep of case {case}. "
    "Each line follows a load case in its own critical section up to failure, with imperfection and second-order "
    "moments. A slender column buckles inside the outline. A dot is the design load. A cross is one that is not "
    "carried, extrapolated from the failure."
)


def _loaded(result: CheckResult, case: Case) -> tuple[float, Loaded, Run] | None:
    """With its utilisation."""
    own = next((name for found in case.formats.values() for name in found.runs), "")
    run = run_beside(result, own, CRACKED)
    if not (run and run.applied and run.analysis and run.analysis.load_path):
        return None
    states, factor = np.array(run.analysis.load_path), case.design_action.value / run.applied.value
    factors, path = np.maximum.accumulate(states[:, 0]), states[:, 1:]
    used = factor / factors[-1]
    design = np.array([np.interp(factor, factors, each) for each in path.T])
    return used, Loaded(case.id, path, design if used <= 1 else path[0] + used * (path[-1] - path[0]), used <= 1), run


def interaction_diagram(result: CheckResult, member: Member) -> list[Block]:
    found = [each for case in result.cases if (each := _loaded(result, case))]
    if not (found and isinstance(member, Column)):
        return []
    found.sort(key=lambda each: -round(each[0], 6))
    _, governing, run = found[0]
    assert run.analysis and run.materials and run.failure
    creep = next((float(each.values["ratio"] or 0) for each in run.analysis.notices if each.code == "creep"), 0.0)
    section = Interaction(member, run.materials, run.failure.x, creep)
    svg = chart(interaction_chart, section, [each for _, each, _ in found], governing)
    return [Figure(svg, _CAPTION.format(height=run.failure.x, case=governing.case))]
