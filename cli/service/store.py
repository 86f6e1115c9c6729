"""Jobs and their results, in one SQLite file that one service holds at a time."""

import secrets
import sqlite3
import threading
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field

from rcverify.engine.errors import Fault, InputError

FORMAT = 1
State = Literal["queued", "running", "done", "refused", "timed-out", "cancelled", "interrupted", "crashed"]
Part = Literal["result", "report"]
CUT_OFF = "The service stopped before this job finished. Submit it again: its finished analyses are not repeated."
_UNFINISHED = "state IN ('queued', 'running')"
_TABLE = """
CREATE TABLE IF NOT EXISTS jobs (
    number INTEGER PRIMARY KEY, id TEXT UNIQUE NOT NULL, task TEXT NOT NULL, name TEXT NOT NULL, state TEXT NOT NULL,
    submitted TEXT NOT NULL, finished TEXT, done INTEGER NOT NULL DEFAULT 0, total INTEGER NOT NULL DEFAULT 0,
    error TEXT, result TEXT, report TEXT
)"""


class JobStatus(BaseModel):
    id: str
    task: str = Field(description="check, rate, size or audit")
    name: str
    state: State = Field(description="Any state but queued and running is final. Only done has a result.")
    submitted: datetime
    finished: datetime | None
    done: int = Field(description="Analyses finished.")
    total: int = Field(description="Analyses asked for so far. It can grow.")
    error: str | None = Field(description="Why there is no result.")


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def _connect(path: Path) -> sqlite3.Connection:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch(mode=0o600)
    connection = sqlite3.connect(path, timeout=0, check_same_thread=False, isolation_level=None)
    try:
        # The lock lasts until the process ends, however it ends. So unfinished jobs found here have no owner.
        connection.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT;")
        (found,) = connection.execute("PRAGMA user_version").fetchone()
        if found > FORMAT:
            problem = f"holds jobs in format {found}, and this release reads format {FORMAT}"
            raise InputError([Fault("", problem, "Upgrade rcverify, or choose another --data folder.")], str(path))
        connection.executescript(
            f"PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; {_TABLE}; PRAGMA user_version = {FORMAT};"
        )
    except BaseException:
        connection.close()
        raise
    connection.row_factory = sqlite3.Row
    return connection


class Store:
    def __init__(self, folder: Path, kept_jobs: int) -> None:
        path = folder / "jobs.sqlite"
        self._kept_jobs = kept_jobs
        self._lock = threading.Lock()
        try:
            self._connection = _connect(path)
        except (OSError, sqlite3.Error) as error:
            busy = getattr(error, "sqlite_errorname", "") == "SQLITE_BUSY"
            problem = "is in use by another service" if busy else f"cannot be opened ({error})"
            raise InputError([Fault("", problem, "Choose another --data folder.")], str(path)) from error
        self._cut_off_unfinished()

    def _query(self, statement: str, *values: object) -> list[sqlite3.Row]:
        with self._lock:
            return self._connection.execute(statement, values).fetchall()

    def _cut_off_unfinished(self) -> None:
        self._query(
            f"UPDATE jobs SET state = 'interrupted', error = ?, finished = ? WHERE {_UNFINISHED}", CUT_OFF, _now()
        )

    def add(self, task: str, name: str) -> str:
        """The new job's id. It cannot be guessed, and nothing lists ids, so users do not see each other's jobs."""
        job = secrets.token_hex(16)
        self._query(
            "INSERT INTO jobs (id, task, name, state, submitted) VALUES (?, ?, ?, 'queued', ?)", job, task, name, _now()
        )
        return job

    def advance(self, job: str, done: int, total: int) -> None:
        self._query(
            f"UPDATE jobs SET state = 'running', done = ?, total = ? WHERE id = ? AND {_UNFINISHED}", done, total, job
        )

    def finish(
        self, job: str, state: State, error: str | None = None, result: str | None = None, report: str | None = None
    ) -> None:
        """A job ends once: a second ending is ignored."""
        self._query(
            "UPDATE jobs SET state = ?, finished = ?, error = ?, result = ?, report = ? "
            f"WHERE id = ? AND {_UNFINISHED}",
            *(state, _now(), error, result, report, job),
        )
        self._query(
            "DELETE FROM jobs WHERE number IN (SELECT number FROM jobs WHERE id != ? AND NOT "
            f"{_UNFINISHED} ORDER BY number DESC LIMIT -1 OFFSET ?)",
            *(job, self._kept_jobs - 1),
        )

    def status(self, job: str) -> JobStatus | None:
        rows = self._query(f"SELECT {', '.join(JobStatus.model_fields)} FROM jobs WHERE id = ?", job)
        return JobStatus(**rows[0]) if rows else None

    def part(self, job: str, part: Part) -> str | None:
        rows = self._query(f"SELECT {part} FROM jobs WHERE id = ?", job)
        return rows[0][0] if rows else None

    def close(self) -> None:
        self._cut_off_unfinished()
        with self._lock:
            self._connection.close()
