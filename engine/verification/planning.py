"""`plan`: the analyses that a safety format needs, with their material values, for another program."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.formats.crossed import CROSSED_RUNS
from rcverify.engine.materials.values import ConcreteValues, SteelValues
from rcverify.engine.member import BondMember, External
from rcverify.engine.verification.brief import MemberOrPath, OverlayOrPath, blamed_on, brief_for, member_and_file
from rcverify.engine.verification.measure import Measure, fields_as_json
from rcverify.engine.verification.non_linear import NonLinear
from rcverify.engine.verification.result import RESULT_FORMAT, Combination, Run
from rcverify.engine.verification.study import external_source, stored_source

if TYPE_CHECKING:
    from rcverify.standards import Step

_CROSSED_ARE_OPTIONAL = (
    "The two crossed runs and the design run give gamma_FM: state the failure_mode and place of each. "
    "Without them gamma_FM is 1.15."
)


@dataclass(frozen=True)
class PlannedRun:
    name: str
    """Its key in `[results]`."""
    loading: str
    given: bool
    """Whether the member file already holds its resistance."""
    concrete: Mapping[str, Measure]
    steels: Mapping[str, Mapping[str, Measure]]
    varied: Mapping[str, Any]


@dataclass(frozen=True)
class PlannedCase:
    id: str
    title: str
    loading: str
    """Proportional cases have the same loading, and so the same runs."""
    design_action: Measure
    combination: Combination


@dataclass(frozen=True)
class Plan:
    name: str
    file: str | None
    code: str
    formats: tuple[str, ...]
    runs: tuple[PlannedRun, ...]
    cases: tuple[PlannedCase, ...]
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    trace: tuple[Step, ...]

    def to_json(self) -> dict[str, Any]:
        return {"result": "plan", "result_format": RESULT_FORMAT, **fields_as_json(self)}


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
        brief = brief_for(member, file, formats, overlays)
        if isinstance(member, BondMember):
            raise InputError([Fault("kind", f'"{member.kind}" needs no analyses', "Use `rcverify check`.")])
        source = external_source(member) if isinstance(member, External) else stored_source({})
        verification = NonLinear(brief, source, solves=False)
        verification.assessment.gather_needs(all_crossed=True)
    runs, names = verification.study.runs, tuple(format.name for format in verification.assessment.formats)
    warnings = [*member.warnings(), *verification.materials.scatter_warnings()]
    if any(run.materials is None for run in runs):
        warnings.append("Add [concrete] and [steel] to the member file to get the material values of each run.")
    crossed = [_CROSSED_ARE_OPTIONAL] if any(run.name == CROSSED_RUNS[0] for run in runs) else []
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
        warnings=tuple(warnings),
        assumptions=(*crossed, *verification.materials.assumptions, *brief.trace.cautions()),
        trace=brief.trace.steps,
    )
