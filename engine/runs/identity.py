"""What makes two analyses the same: the content of the job, and the code that solves it."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from functools import cache
from importlib import metadata
from typing import TYPE_CHECKING, Any

from pydantic_core import to_json

from rcverify.engine.materials.strategies import strategy_of
from rcverify.engine.solvers.solver import SOLVERS
from rcverify.engine.sources import modules_in, source_digest

if TYPE_CHECKING:
    from rcverify.engine.member import AnalysedMember
    from rcverify.engine.solvers.job import Job

# Named by exclusion, so that a key added to the member file is safe by default: it counts.
_UNSEEN_BY_SOLVERS = {"name", "note", "verification", "claims", "variables", "correlations"}


@cache
def solver_versions() -> tuple[str, ...]:
    """Each solver's name and version, with a hash of the sources that decide its results."""
    release, versions = metadata.version("rcverify"), []
    for solver in dict.fromkeys(SOLVERS.values()):
        # The release stands for the few rules of the codes that a solver calls.
        sources = release + source_digest(*modules_in(f"rcverify.engine.solvers.{solver.name}"))
        versions.append(f"{solver.label} ({hashlib.sha256(sources.encode()).hexdigest()[:12]})")
    return tuple(versions)


def plain_json(value: Any) -> bytes:
    """JSON that gives every float back bit for bit. Takes dataclasses and numpy's numbers."""
    return to_json(value, inf_nan_mode="constants", fallback=lambda number: number.tolist())


def _member_part(member: AnalysedMember) -> bytes:
    label = SOLVERS[member.kind].label
    version = next(version for version in solver_versions() if version.startswith(f"{label} "))
    content = {key: value for key, value in member.to_mapping().items() if key not in _UNSEEN_BY_SOLVERS}
    return plain_json([version, strategy_of(member).label, content])


def job_keys(jobs: Sequence[Job], salt: str = "") -> list[str]:
    """One key for each job. Jobs with the same key have the same result."""
    members: dict[int, bytes] = {}  # The samples of a study mostly share one member.
    keys = []
    for job in jobs:
        if id(job.member) not in members:
            members[id(job.member)] = _member_part(job.member)
        steels = sorted(job.materials.steels.items())
        rest = plain_json([salt, job.materials.concrete, steels, job.loading, job.step_scale, job.keep_field])
        keys.append(hashlib.sha256(members[id(job.member)] + rest).hexdigest())
    return keys
