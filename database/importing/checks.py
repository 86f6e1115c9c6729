"""What each family's rows are expected to satisfy. Every check is a number for each row, and its limits."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from rcverify.database.families import Family
from rcverify.database.parameters import Beam, BendingBeam, Column, Corbel, Lap, Wall
from rcverify.database.quantities import Quantity
from rcverify.database.records import Specimen

Severity = Literal["refused", "flagged"]

# Hardening of steel and ignored web bars explain up to about this much above a simple plastic bound.
DOUBTFUL_EXCESS = 1.3
IMPOSSIBLE_EXCESS = 10.0
DOUBTFUL_SHORTFALL = 0.003

_MISTAKEN_UNITS = {
    "mm": {"metres": 1000.0, "inches": 25.4},
    "mm2": {"square metres": 1e6},
    "MPa": {"psi": 0.006895, "ksi": 6.895, "kPa": 1e-3, "Pa": 1e-6},
    "kNm": {"Nm": 1e-3, "Nmm": 1e-6},
    "kN": {"N": 1e-3, "MN": 1e3},
    "": {"per cent": 0.01},
}


@dataclass(frozen=True)
class Check:
    column: str
    code: str
    severity: Severity
    low: float | None
    high: float | None
    value: Callable[[Specimen], float | None]
    reason: Callable[[float], str]


def checks_of(family: Family) -> list[Check]:
    """Refusals come first, and only the first finding on a column of a row is reported."""
    checks = [check for name, quantity in family.quantities.items() for check in _range_checks(name, quantity)]
    checks += [check for kind, some in _RELATIONS.items() if issubclass(family.parameters, kind) for check in some]
    return sorted([*checks, *_BOUNDS], key=lambda check: check.severity != "refused")


def _range_checks(name: str, quantity: Quantity) -> Iterator[Check]:
    if quantity.possible:
        yield _range_check(name, quantity, quantity.possible, "range", "flagged" if quantity.descriptive else "refused")
    if quantity.usual and not quantity.descriptive:
        yield _range_check(name, quantity, quantity.usual, "unusual", "flagged")


def _range_check(name: str, quantity: Quantity, limits: tuple[float, float], code: str, severity: Severity) -> Check:
    low, high = limits
    unit = f" {quantity.unit}".rstrip()

    def value(specimen: Specimen) -> float | None:
        held = getattr(specimen if name == "resistance" else specimen.parameters, name)
        if isinstance(held, tuple):  # A list is as good as its worst entry.
            entries = [entry for entry in held if entry or not quantity.zero]
            return max(entries, key=lambda entry: max(low - entry, entry - high), default=None)
        return None if quantity.zero and not held else held

    def reason(found: float) -> str:
        usual_low, usual_high = quantity.usual or limits
        units = _MISTAKEN_UNITS.get(quantity.unit, {}) if quantity.form != "count" else {}
        fitting = [other for other, factor in units.items() if usual_low <= found * factor <= usual_high]
        hint = f"; is it in {fitting[0]}?" if fitting and code == "range" else ""
        kind = "possible" if code == "range" else "usual"
        return f"{found:g}{unit} is outside the {kind} range, {low:g} to {high:g}{unit}{hint}"

    return Check(name, code, severity, low, high, value, reason)


def _ratio(above: str, below: str) -> Callable[[Specimen], float | None]:
    def value(specimen: Specimen) -> float | None:
        top, bottom = getattr(specimen.parameters, above), getattr(specimen.parameters, below)
        top = max(top) if isinstance(top, tuple) else top
        return top / bottom if top is not None and bottom else None

    return value


def _less(part: str, whole: str, severity: Severity, limit: float = math.nextafter(1, 0)) -> Check:
    def reason(ratio: float) -> str:
        return f"{part} should be less than {whole}, and is {ratio:.3g} times it"

    return Check(part, "geometry", severity, None, limit, _ratio(part, whole), reason)


def _steel_share(specimen: Specimen) -> float | None:
    beam = specimen.parameters
    return beam.As / (beam.b * beam.d) if isinstance(beam, Beam) and beam.As and beam.b and beam.d else None


def _steel_agreement(specimen: Specimen) -> float | None:
    share, rho = _steel_share(specimen), getattr(specimen.parameters, "rho", None)
    return share / rho if share and rho else None


def _squash_share(specimen: Specimen) -> float | None:
    column = specimen.parameters
    if isinstance(column, Column) and column.axial_load and column.b and column.h and column.fc:
        return column.axial_load * 1e3 / (column.b * column.h * column.fc)
    return None


def _over_bound(specimen: Specimen) -> float | None:
    bound = specimen.parameters.plastic_bound(specimen.measure)
    return specimen.resistance / bound if specimen.resistance and bound and bound > 0 else None


def _says(template: str) -> Callable[[float], str]:
    return lambda value: template.format(f"{value:.3g}")


_STEEL_SHARE = _says("As / (b d) is {}; is its unit right?")
_RELATIONS = {
    Beam: (
        _less("d", "h", "refused"),
        _less("a", "span", "refused"),
        Check("d", "geometry", "flagged", 0.5, None, _ratio("d", "h"), _says("d is only {} times h")),
        Check("a", "geometry", "flagged", 0.1, 15, _ratio("a", "d"), _says("a is {} times d; is its unit right?")),
        Check("As", "range", "refused", 1e-5, 0.25, _steel_share, _STEEL_SHARE),
        Check("As", "unusual", "flagged", 0.0005, 0.12, _steel_share, _STEEL_SHARE),
        Check("As", "geometry", "flagged", 0.9, 1.1, _steel_agreement, _says("As is {} times rho b d")),
    ),
    BendingBeam: (
        _less("d_top", "d", "refused"),
        _less("span", "length", "flagged", 1),
        Check("a", "geometry", "flagged", None, 0.5, _ratio("a", "length"), _says("a is {} times the length")),
        Check("fu", "unusual", "flagged", 1, 2, _ratio("fu", "fy"), _says("fu is {} times fy")),
    ),
    Corbel: (
        _less("d", "h", "refused"),
        Check("d", "geometry", "flagged", 0.5, None, _ratio("d", "h"), _says("d is only {} times h")),
        Check("a", "geometry", "flagged", 0.05, 2, _ratio("a", "d"), _says("a is {} times d, which is no corbel")),
        Check("load_plate", "geometry", "flagged", None, 2, _ratio("load_plate", "a"), _says("it is {} times a")),
    ),
    Wall: (
        _less("thickness", "length", "refused"),
        _less("bar_depths", "length", "flagged", 1),
        Check(
            *("flange_length", "geometry", "flagged", None, 0.5),
            _ratio("flange_length", "length"),
            _says("each of two flanges takes {} of the length"),
        ),
    ),
    Column: (
        _less("d", "h", "refused"),
        _less("cover", "h", "refused"),
        Check("axial_load", "above-bound", "refused", None, 10, _squash_share, _says("it is {} times b h fc")),
        Check("axial_load", "above-bound", "flagged", None, 1.3, _squash_share, _says("it is {} times b h fc")),
    ),
    Lap: (_less("c_min", "c_max", "flagged", 1), _less("diameter", "length", "refused")),
}

_TIMES_BOUND = "the resistance is {} times a simple plastic bound"
_UNIT_DOUBT = _says(f"{_TIMES_BOUND}; is its unit right?")
_BOUNDS = (
    Check("resistance", "above-bound", "refused", None, IMPOSSIBLE_EXCESS, _over_bound, _UNIT_DOUBT),
    Check("resistance", "above-bound", "flagged", None, DOUBTFUL_EXCESS, _over_bound, _says(_TIMES_BOUND)),
    Check("resistance", "unusual", "flagged", DOUBTFUL_SHORTFALL, None, _over_bound, _UNIT_DOUBT),
)
