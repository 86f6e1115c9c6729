"""What one verification is asked to do: the member, the formats, the target and the parameters."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from os import PathLike, fspath
from typing import TYPE_CHECKING

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member import AnalysedMember, BondMember, External, Formula, Member, read_member
from rcverify.standards.parameters import Overlay, OverlayError, Parameters, read_overlay
from rcverify.standards.rules import RuleError
from rcverify.standards.trace import Trace

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration

MemberOrPath = Member | str | PathLike[str]
OverlayOrPath = Overlay | str | PathLike[str]
VerifiedMember = AnalysedMember | External | BondMember


@dataclass(frozen=True)
class Brief:
    member: VerifiedMember
    file: str | None
    formats: tuple[str, ...]
    trace: Trace = field(repr=False)
    calibrations: tuple[Calibration, ...] = ()
    shipped_calibrations: bool = True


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
    return Trace(Parameters(tuple(found)), versions)


def brief_for(
    member: Member,
    file: str | None,
    formats: str | Sequence[str] | None = None,
    overlays: Sequence[OverlayOrPath] = (),
    versions: Mapping[str, int] | None = None,
) -> Brief:
    if isinstance(member, Formula):
        raise InputError([Fault("kind", "a formula has no safety format", "Use `rcverify reliability`.")])
    listed = [formats] if isinstance(formats, str) else formats or ()
    names = [name.strip() for text in listed for name in text.split(",") if name.strip()]
    return Brief(member, file, tuple(names or member.verification.format), trace_for(member, overlays, versions))
