"""The load cases and checks of release 0.1, by which its saved reports are audited. Nothing else may use them."""

from dataclasses import replace
from functools import partial

from rcverify.engine.code_checks.default_settings import settings_checks
from rcverify.engine.code_checks.protocol import Checker
from rcverify.engine.code_checks.sections.beside_analysis import differences_from_sections
from rcverify.engine.code_checks.sections.column import column_checks
from rcverify.engine.code_checks.stability.column_planes import plane_checks
from rcverify.engine.kinds.release_0_1.bar_ends import bar_end_checks
from rcverify.engine.kinds.release_0_1.beam_arrangements import beam_arrangements, span_by_span
from rcverify.engine.kinds.release_0_1.beam_sections import beam_checks
from rcverify.engine.kinds.release_0_1.biaxial import biaxial_checks
from rcverify.engine.kinds.release_0_1.cracked import cracked_beam_checks, cracked_checks
from rcverify.engine.kinds.release_0_1.growing_compression import growing_compression
from rcverify.engine.kinds.release_0_1.wall_buckling import buckling_checks
from rcverify.engine.kinds.release_0_1.wall_sections import wall_checks
from rcverify.engine.loading.arrangements import column_arrangements, free_arrangements, wall_arrangements
from rcverify.engine.loading.column_models import in_each_plane
from rcverify.engine.loading.patterns import LoadPatterns
from rcverify.engine.member import Member
from rcverify.engine.member.settings import BondVerification, Verification
from rcverify.engine.routes.kind import Kind

PROCEDURES: dict[str, tuple[LoadPatterns, tuple[Checker, ...]]] = {
    "beam": (
        LoadPatterns(beam_arrangements, span_by_span),
        (settings_checks, beam_checks, bar_end_checks, differences_from_sections, cracked_beam_checks),
    ),
    "wall": (
        LoadPatterns(wall_arrangements),
        (
            growing_compression,
            settings_checks,
            wall_checks,
            bar_end_checks,
            buckling_checks,
            differences_from_sections,
            cracked_checks,
        ),
    ),
    "region": (LoadPatterns(free_arrangements), (settings_checks, bar_end_checks, cracked_checks)),
    "panel": (LoadPatterns(free_arrangements, unit="MPa"), (partial(settings_checks, has_mesh=False), cracked_checks)),
    "column": (
        LoadPatterns(column_arrangements, in_each_plane),
        (growing_compression, column_checks, plane_checks, partial(cracked_checks, by_stiffness=False)),
    ),
}


def as_released(name: str, today: Kind) -> Kind:
    loads, checks = PROCEDURES.get(name, (today.loads, today.checks))
    is_biaxial = name == "column"
    return replace(
        today,
        is_of_release_0_1=True,
        loads=loads,
        routes={},
        checks=checks,
        on_each_route=(biaxial_checks,) * is_biaxial,
        shown=(),
    )


class _NeverAssessed:
    is_assessed = False


class _Verification(_NeverAssessed, Verification):
    pass


class _BondVerification(_NeverAssessed, BondVerification):
    pass


def never_assessed(member: Member) -> Member:
    """Cores only lowered a strength, and an existing structure kept the partial factors of a new one."""
    stated = member.verification
    kind = _Verification if isinstance(stated, Verification) else _BondVerification
    return member.model_copy(update={"verification": kind.model_construct(stated.model_fields_set, **dict(stated))})
