"""`plan`: the analyses that a safety format needs, with their material values, for another program."""

from __future__ import annotations

from collections.abc import Sequence

from rcverify.engine.formats.crossed import CROSSED_RUNS
from rcverify.engine.formats.study import stored_source
from rcverify.engine.results.material_set import ConcreteValues, SteelValues
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.notices import assumption, notices_of, once, sentences, warning
from rcverify.engine.results.plan import Plan, PlannedCase, PlannedRun
from rcverify.engine.results.runs import Run
from rcverify.engine.routes.non_linear import NonLinear
from rcverify.engine.verification.inputs import MemberOrPath, OverlayOrPath, blamed_on, commission_for, member_and_file

_CROSSED_ARE_OPTIONAL = assumption(
    "crossed-runs-optional",
    "The two crossed runs and the design run give gamma_FM: state the failure_mode and place of each. "
    "Without them gamma_FM is 1.15.",
)


def _concrete(values: ConcreteValues) -> dict[str, Measure]:
    stresses = {name: Measure(getattr(values, name), "MPa") for name in ("fc", "fct", "Ec")}
    return stresses | {"GF": Measure(values.GF, "N/mm")}


def _steel(values: SteelValues) -> dict[str, Measure]:
    stresses = {name: Measure(getattr(values, name), "MPa") for name in ("fy", "fu", "Es")}
    return stresses | {"eps_u": Measure(values.eps_u, "")}


def _planned(run: Run) -> PlannedRun:
    materials = run.materials
    concrete = _concrete(materials.concrete) if materials else {}
    steels = {key: _steel(steel) for key, steel in materials.steels.items()} if materials else {}
    return PlannedRun(run.name, run.id.partition("/")[0], run.resistance is not None, concrete, steels, run.varied)


def plan(
    member: MemberOrPath,
    *,
    formats: str | Sequence[str] | None = None,
    overlays: Sequence[OverlayOrPath] = (),
    file: str | None = None,
) -> Plan:
    """The analyses for a member, or for the member file at a path. Runs none. Raises InputError for bad input."""
    member, file = member_and_file(member, file)
    with blamed_on(file):
        commission = commission_for(member, file, "plan", formats, overlays)
        verification = NonLinear(commission, stored_source({}), solves=False)
        verification.assessment.gather_needs(all_crossed=True)
    runs, names = verification.study.runs, tuple(format.name for format in verification.assessment.formats)
    materials = verification.materials
    notices = [*member.notices(), *materials.scatter_notices()]
    if any(run.materials is None for run in runs):
        wording = "Add [concrete] and [steel] to the member file to get the material values of each run."
        notices.append(warning("no-materials", wording))
    crossed = [_CROSSED_ARE_OPTIONAL] if any(run.name == CROSSED_RUNS[0] for run in runs) else []
    notices += [*crossed, *materials.notices, *notices_of(commission.trace)]
    return Plan(
        name=member.name,
        file=file,
        code=member.verification.code,
        formats=names,
        runs=tuple(map(_planned, runs)),
        cases=tuple(
            PlannedCase(case.id, case.title, case.shared.id, case.design_action, case.combination)
            for case in verification.load_cases
        ),
        warnings=sentences(notices, "warning"),
        assumptions=sentences(notices, "assumption"),
        trace=commission.trace.steps,
        notices=once(notices),
    )
