"""What makes two analyses the same: the content of the job, and the code that solves it."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import fields
from functools import cache
from importlib import metadata
from typing import Any

from pydantic_core import to_json

from rcverify.engine.solvers.job import Job, strategy_of
from rcverify.engine.solvers.solver import SOLVERS, Solver
from rcverify.engine.sources import modules_in, source_digest

# Named by exclusion, so that a key added to the member file is safe by default: it counts.
_UNSEEN_BY_SOLVERS = {"name", "note", "verification", "serviceability", "claims", "variables", "correlations"}
_OTHER_PARTS = [field.name for field in fields(Job) if field.name not in ("solver", "member", "materials")]


@cache
def _version_of(solver: Solver) -> str:
    """Its name and version, with a hash of the sources that decide its results."""
    modules = modules_in(solver.package) + ([solver.pose.__module__] if solver.pose else [])
    # The release stands for the tables of parameters, which are no modules.
    sources = metadata.version("rcverify") + source_digest(*modules)
    return f"{solver.label} ({hashlib.sha256(sources.encode()).hexdigest()[:12]})"


def solver_versions() -> tuple[str, ...]:
    return tuple(map(_version_of, SOLVERS))


def plain_json(value: Any) -> bytes:
    """JSON that gives every float back bit for bit. Takes dataclasses and numpy's numbers."""
    return to_json(value, inf_nan_mode="constants", fallback=lambda number: number.tolist())


def _member_part(job: Job) -> bytes:
    content = {key: value for key, value in job.member.to_mapping().items() if key not in _UNSEEN_BY_SOLVERS}
    return plain_json([_version_of(job.solver), strategy_of(job.member).label, content])


def job_keys(jobs: Sequence[Job], salt: str = "") -> list[str]:
    """One key for each job. Jobs with the same key have the same result."""
    members: dict[tuple[Solver, int], bytes] = {}  # The samples of a study mostly share one member.
    keys = []
    for job in jobs:
        if (key := (job.solver, id(job.member))) not in members:
            members[key] = _member_part(job)
        steels = sorted(job.materials.steels.items())
        others = [getattr(job, name) for name in _OTHER_PARTS]
        rest = plain_json([salt, job.materials.concrete, steels, others])
        keys.append(hashlib.sha256(members[key] + rest).hexdigest())
    return keys
