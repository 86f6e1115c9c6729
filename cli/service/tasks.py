"""What a job does: the same functions as the command line calls, within limits and with no file named."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

from rcverify.cli.service.settings import Limits
from rcverify.cli.service.worker import Ending
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.member import Member, parse_member
from rcverify.engine.member.reading.library import template
from rcverify.engine.results.analysis import Analysis
from rcverify.engine.runs import Progress, Runner
from rcverify.engine.solvers.job import Job
from rcverify.engine.solvers.solver import FIBRE, MEMBRANE

_SMALL_MEMBERS = {MEMBRANE.name: "panel", FIBRE.name: "column"}


class OverLimit(InputError):
    """The member is sound, but more than this service takes."""


def require_within_limits(member: Member, limits: Limits) -> None:
    faults = []
    if (member.verification.samples or 0) > limits.samples:
        problem = f"{member.verification.samples} samples are over this service's limit of {limits.samples}"
        faults.append(Fault("verification.samples", problem, "Ask for fewer, or use `rcverify check`."))
    if (solver := kind_of(member).solver) and solver.pose:  # A column has at most 200 elements.
        from rcverify.engine.solvers.meshing.mesh import grid_cell_count

        if (count := grid_cell_count(solver.pose(member).shape)) > limits.elements:
            problem = f"about {count} elements are over this service's limit of {limits.elements}"
            faults.append(Fault("analysis.element_size", problem, "Choose larger ones, or use `rcverify check`."))
    if faults:
        raise OverLimit(faults)


class _LimitedRunner(Runner):
    """Holds the limits against a member that was not seen when its job was submitted, as in an audit."""

    def __init__(self, limits: Limits) -> None:
        super().__init__(workers=1)
        self._limits = limits

    def run(self, jobs: Sequence[Job], progress: Progress | None = None) -> list[Analysis]:
        for member in {id(job.member): job.member for job in jobs}.values():
            require_within_limits(member, self._limits)
        return super().run(jobs, progress)


@cache
def _load_solver(kind: str) -> None:
    from rcverify.engine import analyse

    analyse(parse_member(template(kind)), runner=Runner(workers=1, cache=False))


@dataclass(frozen=True)
class CheckTask:
    member: Member
    formats: tuple[str, ...]
    with_report: bool
    limits: Limits
    route: str | None = None
    verb: Literal["check", "rate", "size"] = "check"
    arguments: Mapping[str, Any] = field(default_factory=dict)
    """Those that `rate` or `size` takes beyond the arguments of `check`."""

    def prepare(self, progress: Progress) -> None:
        if solver := kind_of(self.member).solver:
            _load_solver(_SMALL_MEMBERS[solver.name])

    def run(self, progress: Progress) -> Ending:
        from rcverify import engine
        from rcverify.validation.named import calibrations_named_by

        result = getattr(engine, self.verb)(
            self.member,
            formats=self.formats,
            calibrations=calibrations_named_by(self.member, None),
            runner=_LimitedRunner(self.limits),
            progress=progress,
            picture=self.with_report,
            route=self.route,
            **self.arguments,
        )
        report = None
        if self.with_report:
            from rcverify.report import html_report

            report = html_report(result if self.verb == "check" else result.check)
        return Ending("done", result=json.dumps(result.to_json(), allow_nan=False), report=report)


@dataclass(frozen=True)
class AuditTask:
    document: bytes
    limits: Limits

    def prepare(self, progress: Progress) -> None:
        """Most audits need no solver."""

    def run(self, progress: Progress) -> Ending:
        from rcverify.report import audit

        found = audit(self.document, folder=None, runner=_LimitedRunner(self.limits), progress=progress)
        return Ending("done", result=json.dumps(found.to_json(), allow_nan=False))
