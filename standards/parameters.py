"""Numbers that a code tabulates or a national annex may set, and users' overlays that replace them."""

import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from rcverify.standards.citation import EDITIONS, Citation
from rcverify.standards.decoding import LONG_KEY, decode, plain_lines
from rcverify.standards.provenance import Source, Traced
from rcverify.standards.spelling import did_you_mean, similar
from rcverify.standards.units import UnitError, parse_value

OVERLAY_FORMAT = 1
MAX_OVERLAY_BYTES = 100_000
_FOLDER = Path(__file__).parent / "parameter_tables"


class OverlayError(ValueError):
    """An overlay cannot be used. `faults` holds every (key, problem) that was found."""

    def __init__(self, origin: str, faults: Iterable[tuple[str, str]]) -> None:
        self.origin, self.faults = origin, tuple(faults)
        super().__init__(origin, self.faults)

    def __str__(self) -> str:
        return "\n".join(": ".join(filter(None, (self.origin, key, problem))) for key, problem in self.faults)


@dataclass(frozen=True)
class Parameter:
    id: str
    title: str
    value: float
    unit: str
    citation: Citation
    limits: tuple[float, float] | None
    """What an overlay may set it to. None for a value that is not open to national choice."""
    condition: str = ""
    """What must be so for the recommended value to hold. A result that uses the value says it."""


@cache
def edition_parameters(key: str) -> Mapping[str, Parameter]:
    path = _FOLDER / f"{key}.toml"
    if key not in EDITIONS or not path.exists():
        return {}
    found = {}
    for group in tomllib.loads(path.read_text(encoding="utf-8"))["group"]:
        notes = {name: group[name] for name in ("confirmed", "via", "memory") if name in group}
        citation = Citation(EDITIONS[key], group["place"], **notes)
        for name, (value, title, *limits) in group["values"].items():
            unit = group.get("unit", "")
            allowed = (float(limits[0]), float(limits[1])) if limits else None
            condition = group.get("conditions", {}).get(name, "")
            found[f"{key}.{name}"] = Parameter(f"{key}.{name}", title, float(value), unit, citation, allowed, condition)
    return found


def all_parameters() -> list[Parameter]:
    return [parameter for key in EDITIONS for parameter in edition_parameters(key).values()]


def find_parameter(parameter_id: str) -> Parameter | None:
    return edition_parameters(parameter_id.partition(".")[0]).get(parameter_id)


def _overlaid_value(parameter_id: str, given: object) -> float:
    parameter = find_parameter(parameter_id)
    if parameter is None:
        near = similar(parameter_id, (each.id for each in all_parameters() if each.limits))
        mend = did_you_mean(near, quote="") or "`rcverify rules parameters` lists them."
        raise UnitError("there is no such parameter", mend)
    if parameter.limits is None:
        raise UnitError("it is not open to national choice")
    value = parse_value(given, parameter.unit)
    if not parameter.limits[0] <= value <= parameter.limits[1]:
        low, high = parameter.limits
        raise UnitError(f"{value:g} is not plausible", f"Give {low:g} to {high:g} {parameter.unit}".rstrip() + ".")
    return value


@dataclass(frozen=True)
class Overlay:
    """A user's values for nationally determined parameters."""

    name: str
    values: tuple[tuple[str, float], ...]

    @classmethod
    def from_mapping(cls, content: Any, origin: str = "overlay") -> "Overlay":
        if not isinstance(content, Mapping):
            raise OverlayError(origin, [("", "an overlay is a table")])
        version, name = content.get("format"), content.get("name", origin)
        if type(version) is int and version > OVERLAY_FORMAT:
            raise OverlayError(origin, [("format", "the overlay is for a newer rcverify. Upgrade rcverify")])
        faults, values = [], []
        if type(version) is not int or version != OVERLAY_FORMAT:
            faults.append(("format", f"write format = {OVERLAY_FORMAT} at the top, without quotes"))
        name = " ".join(name.split()) if isinstance(name, str) else ""
        if not 0 < len(name) <= 200 or any(unicodedata.category(letter) in ("Cc", "Cs") for letter in name):
            faults.append(("name", "give one line of text, of at most 200 characters"))
        for edition, table in content.items():
            if edition in ("format", "name"):
                continue
            if edition not in EDITIONS or not isinstance(table, Mapping):
                near = similar(str(edition), EDITIONS) or ["en1992-2023"]
                faults.append((edition, f"parameters stand in the table of their edition, such as [{near[0]}]"))
                continue
            for key, given in table.items():
                try:
                    values.append((f"{edition}.{key}", _overlaid_value(f"{edition}.{key}", given)))
                except UnitError as error:
                    faults.append((f"{edition}.{key}", str(error)))
        if not faults and not values:
            faults.append(("", "it sets no parameter"))
        if faults:
            raise OverlayError(origin, faults)
        return cls(name, tuple(values))

    def to_mapping(self) -> dict[str, Any]:
        content: dict[str, Any] = {"format": OVERLAY_FORMAT, "name": self.name}
        for parameter_id, value in self.values:
            edition, _, key = parameter_id.partition(".")
            unit = edition_parameters(edition)[parameter_id].unit
            content.setdefault(edition, {})[key] = f"{value!r} {unit}" if unit else value
        return content


def read_overlay(path: str | Path) -> Overlay:
    path = Path(path)
    try:
        if not path.is_file():
            raise ValueError("there is no such file")
        if path.stat().st_size > MAX_OVERLAY_BYTES:
            raise ValueError(f"an overlay may hold {MAX_OVERLAY_BYTES // 1000} kB at most")
        text = plain_lines(decode(path.read_bytes()))
        if LONG_KEY.search(text):
            raise RecursionError
        content = tomllib.loads(text)
    except UnicodeError:
        raise OverlayError(str(path), [("", "its encoding is not known. Save it as UTF-8")]) from None
    except RecursionError:
        raise OverlayError(str(path), [("", "it is nested too deeply")]) from None
    except (OSError, ValueError) as error:
        raise OverlayError(str(path), [("", f"it cannot be read: {error}")]) from None
    return Overlay.from_mapping({"name": path.name, **content}, str(path))


@dataclass(frozen=True)
class Parameters:
    """The recommended values under any overlays, of which the last wins. `parameters["en1992-2004.gamma_C"]`."""

    overlays: tuple[Overlay, ...] = ()
    adjusted: tuple[tuple[str, Traced], ...] = ()
    """Results of rules that stand in for parameters, as the partial factors of an existing structure do."""

    def overlay_of(self, parameter_id: str) -> Overlay | None:
        """The one whose value applies."""
        return next((overlay for overlay in reversed(self.overlays) if parameter_id in dict(overlay.values)), None)

    def __getitem__(self, parameter_id: str) -> Traced:
        parameter = find_parameter(parameter_id)
        if parameter is None:
            raise KeyError(parameter_id)
        if adjusted := dict(self.adjusted).get(parameter_id):
            return adjusted
        if overlay := self.overlay_of(parameter_id):
            note = f'overlay "{overlay.name}", in place of {parameter.value:g} {parameter.unit}'.rstrip()
            return Traced(dict(overlay.values)[parameter_id], Source("parameter", parameter_id, note), parameter.unit)
        return Traced(parameter.value, Source("parameter", parameter_id, str(parameter.citation)), parameter.unit)
