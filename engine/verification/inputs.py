"""From what a caller passes to a commission, with every fault named after its file."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from os import PathLike, fspath
from typing import TYPE_CHECKING, cast

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.formats.study import Source, solver_source, stored_source
from rcverify.engine.formats.target import with_adjusted_factors
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.member import Member, read_member
from rcverify.engine.member.kinds import VerifiedMember
from rcverify.engine.routes.choice import route_asked
from rcverify.engine.routes.commission import Commission
from rcverify.engine.routes.kind import Use
from rcverify.standards.parameters import Overlay, OverlayError, Parameters, read_overlay
from rcverify.standards.rules import RuleError
from rcverify.standards.trace import Trace

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.runs import Progress, Runner

MemberOrPath = Member | str | PathLike[str]
OverlayOrPath = Overlay | str | PathLike[str]


@cache
def product_version() -> str:
    from importlib.metadata import version

    return version("rcverify")


def member_and_file(source: MemberOrPath, file: str | None = None) -> tuple[Member, str | None]:
    if isinstance(source, str | PathLike):
        return read_member(source), file or fspath(source)
    return source, file


@contextmanager
def blamed_on(file: str | None) -> Iterator[None]:
    """Whatever the rules refuse is a fault of the input, and every fault names its file."""
    try:
        yield
    except InputError as error:
        raise InputError(error.faults, error.file or file) from None
    except RuleError as error:
        raise InputError([Fault("", str(error))], file) from None
    except OverlayError as error:
        raise InputError([Fault(key, problem) for key, problem in error.faults], error.origin) from None


def trace_for(
    member: VerifiedMember, overlays: Sequence[OverlayOrPath] = (), versions: Mapping[str, int] | None = None
) -> Trace:
    """The member's own overlay comes first, so that any other wins over it."""
    own = member.verification.overlay
    found = [Overlay.from_mapping({"name": own.name, **own.values}, own.name)] if own else []
    found += [overlay if isinstance(overlay, Overlay) else read_overlay(fspath(overlay)) for overlay in overlays]
    return Trace(with_adjusted_factors(Parameters(tuple(found)), member.verification), versions)


def commission_for(
    member: Member,
    file: str | None,
    use: Use,
    formats: str | Sequence[str] | None = None,
    overlays: Sequence[OverlayOrPath] = (),
    versions: Mapping[str, int] | None = None,
    *,
    route: str | None = None,
    calibrations: Sequence[Calibration] = (),
) -> Commission:
    kind, member = kind_of(member, use), cast("VerifiedMember", member)
    listed = [formats] if isinstance(formats, str) else formats or ()
    names = [name.strip() for text in listed for name in text.split(",") if name.strip()]
    formats = tuple(names or member.verification.format)
    route = route_asked(member, route, names_a_format=bool(names or calibrations))
    trace = trace_for(member, overlays, versions)
    return Commission(member, kind, file, formats, trace, tuple(calibrations), route=route)


def runner_for(commission: Commission, given: Runner | None) -> Runner | None:
    """None for a member that needs no solver, which then does not pay for importing the workers."""
    if not commission.kind.solver:
        return None
    from rcverify.engine.runs import Runner

    return given or Runner()


def source_from(runner: Runner | None, progress: Progress | None) -> Source:
    return solver_source(runner, progress) if runner else stored_source({})
