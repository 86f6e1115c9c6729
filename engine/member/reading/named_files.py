"""Takes the files that a member names into its mapping, so that the member needs nothing else."""

from pathlib import Path, PureWindowsPath
from typing import Any

from pydantic import ValidationError

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.fields import FAULTY, shown
from rcverify.engine.member.load_table import LoadTable
from rcverify.engine.member.plane import Drawing
from rcverify.engine.member.reading.documents import parse_toml, read_bytes


def embed_files(mapping: dict[str, Any], folder: Path | None) -> list[Fault]:
    """What could not be read is marked FAULTY in the mapping, and its faults are returned."""
    overlay = _embed_overlay(mapping.get("verification"), folder)
    return overlay + _embed_drawing(mapping, folder) + _embed_loads(mapping, folder)


def _locate(name: str, folder: Path | None, key: str, instead: str) -> Path:
    if folder is None:
        raise InputError([Fault(key, "names a file, which is not allowed here", instead)])
    path = folder / name.replace("\\", "/")
    try:
        if path.is_file():
            return path
    except OSError:  # Such as a name that is too long.
        pass
    raise InputError([Fault(key, f"there is no file {shown(name)}", "Give its path from the member file's folder.")])


def _embed_overlay(verification: Any, folder: Path | None) -> list[Fault]:
    if not isinstance(verification, dict) or not isinstance(name := verification.get("overlay"), str):
        return []
    key = "verification.overlay"
    verification["overlay"] = FAULTY
    try:
        path = _locate(name, folder, key, "Give its content: overlay = { name = ..., values = { ... } }.")
    except InputError as error:
        return list(error.faults)
    try:
        verification["overlay"] = {"name": PureWindowsPath(name).name, "values": parse_toml(read_bytes(path))}
    except InputError as error:
        return [
            Fault(key, f"{shown(name)} {fault.key} ".rstrip() + f" {fault.problem}", fault.mend)
            for fault in error.faults
        ]
    return []


def _embed_drawing(mapping: dict[str, Any], folder: Path | None) -> list[Fault]:
    geometry = mapping.get("geometry")
    if mapping.get("kind") != "region" or not isinstance(geometry, dict) or "dxf" not in geometry:
        return []
    if "outline" in geometry:
        return [Fault("geometry", "has both outline and dxf", "Keep one.")]
    try:
        drawing = Drawing.model_validate(geometry["dxf"])
        path = _locate(drawing.file, folder, "geometry.dxf.file", "Type the outline and the bars as points.")
        from rcverify.engine.member.reading.dxf import trace_drawing

        trace_drawing(path, drawing, mapping)
    except ValidationError:  # Reported with the faults of all other keys.
        geometry["outline"] = FAULTY
    except InputError as error:
        geometry["outline"] = FAULTY
        return list(error.faults)
    return []


def _embed_loads(mapping: dict[str, Any], folder: Path | None) -> list[Fault]:
    if "load_table" not in mapping:
        return []
    try:
        source = LoadTable.model_validate(mapping["load_table"])
        path = _locate(source.file, folder, "load_table.file", "Type the loads, each with the name of its `case`.")
        from rcverify.engine.member.reading.load_rows import fill_loads

        fill_loads(path, source, mapping)
    except ValidationError:  # Reported with the faults of all other keys.
        mapping["loads"] = FAULTY
    except InputError as error:
        mapping["loads"] = FAULTY
        return list(error.faults)
    return []
