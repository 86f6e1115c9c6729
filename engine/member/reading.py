"""From a file, text or mapping to a member."""

import tomllib
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.kinds import KINDS, Member


def read_member(path: str | PathLike[str]) -> Member:
    return parse_member(Path(path).read_text(encoding="utf-8"), file=str(path), folder=Path(path).parent)


def parse_member(
    source: str | bytes | Mapping[str, Any], *, file: str | None = None, folder: Path | None = None
) -> Member:
    if isinstance(source, bytes):
        source = source.decode("utf-8")
    mapping = tomllib.loads(source) if isinstance(source, str) else dict(source)
    try:
        return KINDS[mapping["kind"]].model_validate(mapping)
    except ValidationError as error:
        raise InputError([Fault(".".join(map(str, e["loc"])), e["msg"]) for e in error.errors()], file) from None
