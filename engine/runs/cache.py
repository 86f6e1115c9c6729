"""Finished analyses on disk, one JSON file each. Any trouble with it costs time, and never changes a result."""

import hashlib
import os
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

import platformdirs
from pydantic_core import from_json

from rcverify.engine.results.analysis import Analysis, stored_analysis
from rcverify.engine.runs.identity import plain_json

FORMAT = 1
SIZE_LIMIT = 2 * 2**30
_SHELVES = 256


def default_folder() -> Path:
    return Path(os.environ.get("RCVERIFY_CACHE") or platformdirs.user_cache_path("rcverify")).expanduser()


def as_stored(analysis: Analysis) -> Analysis:
    """The analysis as the cache would give it back, so that a first run and a second cannot differ."""
    return stored_analysis(from_json(plain_json(analysis)))


def _checksum(key: str, analysis: Any) -> str:
    return hashlib.sha256(key.encode() + plain_json(analysis)).hexdigest()


class Cache:
    def __init__(self, folder: Path, size_limit: int = SIZE_LIMIT) -> None:
        # Each format has its own folder, so releases can share a cache without reading each other's files.
        self._folder = folder / f"analyses-{FORMAT}"
        self._shelf_limit = size_limit // _SHELVES

    def _path(self, key: str) -> Path:
        return self._folder / key[:2] / f"{key}.json"

    def get(self, key: str) -> Analysis | None:
        """The stored analysis, or None if there is none that can be trusted."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            entry = from_json(self._path(key).read_bytes())
            if entry["format"] == FORMAT and entry["checksum"] == _checksum(key, entry["analysis"]):
                return stored_analysis(entry["analysis"])
        return None

    def put(self, key: str, analysis: Analysis) -> None:
        path = self._path(key)
        draft = path.with_name(f"{uuid.uuid4().hex}.part")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(
                plain_json({"format": FORMAT, "checksum": _checksum(key, analysis), "analysis": analysis})
            )
            draft.replace(path)
            if key.endswith("0"):  # One write in sixteen pays for tidying its own shelf.
                self._trim(path)
        except OSError:
            with suppress(OSError):
                draft.unlink()

    def _trim(self, newest: Path) -> None:
        """Remove the oldest files beside `newest` until they fit their share of the limit."""
        others = [(path.stat(), path) for path in newest.parent.iterdir() if path != newest]
        size = 0
        for status, path in sorted(others, key=lambda other: -other[0].st_mtime):
            size += status.st_size
            if size > self._shelf_limit:
                path.unlink()
