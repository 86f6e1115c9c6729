"""Finding a calibration by its name. The store is opened only for a name that is neither a file nor shipped."""

from __future__ import annotations

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from rcverify.engine.calibration.documents import SHIPPED, from_document, read_calibrations, shipped_calibrations
from rcverify.engine.calibration.factor import PUBLISHED
from rcverify.engine.errors import Fault, InputError

if TYPE_CHECKING:
    from rcverify.engine.calibration.value import Calibration
    from rcverify.engine.member import Member

Place = str | PathLike[str]


def is_file_name(name: str) -> bool:
    return name.lower().endswith(".toml")


def load_calibration(name: str, *, folder: Place | None = ".", db: Place | None = None) -> tuple[Calibration, ...]:
    """The entries, for each family, failure mode and surface, of "shipped", a stored calibration or a .toml file.

    A file is looked for in `folder`; None forbids files. Raises InputError.
    """
    if name == SHIPPED:
        return shipped_calibrations()
    if is_file_name(name):
        if folder is None:
            raise InputError([Fault("", "no file can be named here", "Name a stored calibration.")])
        return tuple(replace(each, name=name) for each in read_calibrations(Path(folder, name)))
    from rcverify.database import DataError, Store

    try:
        stored = Store(Path(db) if db else None).calibration(name)
    except DataError as error:
        raise InputError([Fault("", str(error).replace("Choose from: .", "None is stored yet."))]) from None
    return from_document(stored.payload, name)


def calibrations_named_by(member: Member, folder: Place | None, db: Place | None = None) -> tuple[Calibration, ...]:
    """What `check` must be handed for this member, whose file lies in `folder`."""
    name = getattr(member.verification, "calibration", None)
    if name is None or name == SHIPPED or name in PUBLISHED:
        return ()
    try:
        return load_calibration(name, folder=folder, db=db)
    except InputError as error:
        raise InputError([Fault("verification.calibration", line) for line in str(error).splitlines()]) from None
