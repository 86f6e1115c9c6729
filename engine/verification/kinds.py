"""What differs between the kinds of member when they are verified."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from rcverify.engine.code_checks.protocol import DesignLoads, Findings
from rcverify.engine.loading import arrangements
from rcverify.engine.loading.arrangements import Arrangement, Origin

if TYPE_CHECKING:
    from rcverify.engine.member import Beam, Column, Wall
    from rcverify.engine.routes.commission import VerifiedMember
    from rcverify.standards import Trace

CodeCheck = Callable[["Trace", Any, Sequence[DesignLoads]], Findings]


@dataclass(frozen=True)
class Model:
    """One form in which a member is analysed."""

    label: str
    member: VerifiedMember
    origins: tuple[Origin, ...]
    assumptions: tuple[str, ...] = ()


def _own_origins(member: VerifiedMember) -> tuple[Origin, ...]:
    return tuple(map(Origin, range(len(member.loads))))


def _as_given(trace: Trace, member: VerifiedMember) -> list[Model]:
    return [Model("", member, _own_origins(member))]


def _split_by_span(trace: Trace, beam: Beam) -> list[Model]:
    return [Model("", *arrangements.split_by_span(beam))]


def _in_each_plane(trace: Trace, column: Column) -> list[Model]:
    from rcverify.engine.code_checks.stability.column_planes import verified_planes

    origins, planes = _own_origins(column), verified_planes(trace, column)
    return [Model(f"across the {each.label}", each.member, origins, each.assumptions) for each in planes]


def _on_demand(module: str, name: str) -> CodeCheck:
    """A member loads only the checks of its own kind."""

    def checks(trace: Trace, member: Any, loads: Sequence[DesignLoads]) -> Findings:
        found: CodeCheck = getattr(import_module(f"rcverify.engine.{module}"), name)
        return found(trace, member, loads)

    return checks


_sections, _bar_ends = (
    _on_demand("verification.sectional", "sectional_checks"),
    _on_demand("code_checks.bond.ends", "bar_end_checks"),
)
_buckling, _planes = (
    _on_demand("code_checks.stability.wall_buckling", "buckling_checks"),
    _on_demand("code_checks.stability.column_planes", "plane_checks"),
)


_WEIGHT_GROWS = (
    "The self-weight grows with the lateral loads, and is part of the design action and resistance, so these are no "
    "base shear. To hold it, set analysis.self_weight = false and give it as a constant load."
)


def _compression_grows(member: Wall | Column) -> tuple[str, ...]:
    directions = {load.direction for load in member.loads if not load.constant}
    if len(directions) < 2:
        has_both = member.self_weight_total() and directions & {"horizontal", "lateral"}
        return (_WEIGHT_GROWS,) if has_both else ()
    return (
        "The compression grows together with the lateral loads, and may add to the resistance. "
        "Give it `constant = true` to verify the member with it held as well.",
    )


@dataclass(frozen=True)
class Kind:
    arrangements: Callable[[Any], list[Arrangement]]
    models: Callable[[Trace, Any], list[Model]] = _as_given
    code_checks: tuple[CodeCheck, ...] = ()
    unit: str = "kN"
    assumptions: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    warnings: Callable[[Any], tuple[str, ...]] | None = None


PERFECT_BOND = "Bond between bars and concrete is perfect, and loading is monotonic."
_OTHER_STATES = "Serviceability, fatigue, fire, accidental and seismic situations, and the code's detailing rules."
_OUT_OF_PLANE = "Uplift and overturning; and all that is out of the plane: buckling, torsion, splitting under plates."
_PLANE = (PERFECT_BOND,), (_OTHER_STATES, _OUT_OF_PLANE)
_ONE_PATTERN = "The results are for the design combination, scaled as a whole, with every load unfavourable."
_IN_BOND = Kind(arrangements.all_unfavourable, unit="MPa")

KINDS = {
    "beam": Kind(arrangements.beam_arrangements, _split_by_span, (_sections, _bar_ends), "kN", *_PLANE),
    "wall": Kind(
        arrangements.wall_arrangements, _as_given, (_sections, _bar_ends, _buckling), "kN", *_PLANE, _compression_grows
    ),
    "region": Kind(arrangements.free_arrangements, _as_given, (_bar_ends,), "kN", *_PLANE),
    "panel": Kind(arrangements.free_arrangements, _as_given, (), "MPa", *_PLANE),
    "column": Kind(
        arrangements.column_arrangements,
        _in_each_plane,
        (_sections, _planes),
        assumptions=(PERFECT_BOND,),
        not_checked=(_OTHER_STATES, "The anchorage and laps of the bars, and the ties' detailing."),
        warnings=_compression_grows,
    ),
    "external": Kind(
        arrangements.all_unfavourable,
        code_checks=(_on_demand("code_checks.external_results", "result_checks"),),
        assumptions=(_ONE_PATTERN,),
        not_checked=("The analyses themselves, and all that their model leaves out, such as shear or anchorage.",),
    ),
    "lap": _IN_BOND,
    "anchorage": _IN_BOND,
}
