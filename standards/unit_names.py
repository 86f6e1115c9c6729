"""The size and dimension of a written unit.

Everyday units are in a table, which a test compares with pint. Any other name is pint's to answer. Loading pint
takes a fifth of the time that a whole check may, so a file in everyday units never loads it.
"""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from rcverify.standards.spelling import did_you_mean

if TYPE_CHECKING:
    import pint

Dimension = tuple[int, ...]
"""Powers of force, length, time and angle."""


class UnitError(ValueError):
    """A quantity cannot be read or converted. Says what is wrong and how to mend it."""

    def __init__(self, problem: str, mend: str = "") -> None:
        super().__init__(problem, mend)
        self.problem = problem
        self.mend = mend

    def __str__(self) -> str:
        return f"{self.problem}. {self.mend}" if self.mend else self.problem


@dataclass(frozen=True)
class Measure:
    """A unit, as a multiple of N, mm, s and rad."""

    size: Fraction
    dimension: Dimension
    in_pint: str
    """The same unit as any pint registry spells it."""


_INCH, _POUND, _KILOGRAM_FORCE = Fraction("25.4"), Fraction("4.4482216152605"), Fraction("9.80665")
_EVERYDAY: dict[Dimension, list[tuple[str, str, Fraction | int]]] = {
    (0, 0, 0, 0): [
        ("% percent", "percent", Fraction(1, 100)),
        ("‰ permille permil", "permille", Fraction(1, 1000)),
        ("microstrain µε ppm", "ppm", Fraction(1, 10**6)),
    ],
    (0, 1, 0, 0): [
        ("mm", "millimeter", 1),
        ("cm", "centimeter", 10),
        ("m", "meter", 1000),
        ('in inch inches " ″', "inch", _INCH),
        ("ft foot feet ' ′", "foot", 12 * _INCH),
    ],
    (1, 0, 0, 0): [
        ("N", "newton", 1),
        ("kN", "kilonewton", 1000),
        ("MN", "meganewton", 10**6),
        ("lbf lb lbs", "force_pound", _POUND),
        ("kip kips", "kip", 1000 * _POUND),
        ("kgf kp", "force_kilogram", _KILOGRAM_FORCE),
        ("tf tonnef Mp", "force_metric_ton", 1000 * _KILOGRAM_FORCE),
    ],
    (1, -2, 0, 0): [
        ("Pa", "pascal", Fraction(1, 10**6)),
        ("kPa", "kilopascal", Fraction(1, 1000)),
        ("MPa", "megapascal", 1),
        ("GPa", "gigapascal", 1000),
        ("psi", "psi", _POUND / _INCH**2),
        ("ksi", "ksi", 1000 * _POUND / _INCH**2),
        ("psf", "force_pound / foot**2", _POUND / (12 * _INCH) ** 2),
        ("ksf", "kip / foot**2", 1000 * _POUND / (12 * _INCH) ** 2),
    ],
    (1, 1, 0, 0): [
        ("Nmm", "newton * millimeter", 1),
        ("Nm", "newton * meter", 1000),
        ("kNmm", "kilonewton * millimeter", 1000),
        ("kNcm", "kilonewton * centimeter", 10**4),
        ("kNm", "kilonewton * meter", 10**6),
        ("MNm", "meganewton * meter", 10**9),
    ],
    (1, -1, 0, 0): [
        ("plf", "force_pound / foot", _POUND / (12 * _INCH)),
        ("klf", "kip / foot", 1000 * _POUND / (12 * _INCH)),
    ],
    (1, -3, 0, 0): [("pcf", "force_pound / foot**3", _POUND / (12 * _INCH) ** 3)],
    (0, 0, 1, 0): [("s", "second", 1), ("d day days", "day", 86400), ("year years yr a", "year", 31557600)],
    (0, 0, 0, 1): [("rad radian radians", "radian", 1), ("° deg degree degrees", "degree", Fraction(math.pi) / 180)],
}
EVERYDAY = {
    name: Measure(Fraction(size), dimension, in_pint)
    for dimension, rows in _EVERYDAY.items()
    for names, in_pint, size in rows
    for name in names.split()
}
# Tonnes and tons of any spelling. To pint, "ton" is the short ton and "mt" a thousandth of a tonne.
_TON = re.compile(r"(?:force_)?(?:m|k|kilo)?(?:t|te|to|tn|ton|tonn|tonne)s?(?:_?f|_?force)?", re.IGNORECASE)
_PLAIN_TONS = ("tonne", "tonnes")
_WHICH_TON = 'Write "tf" for the weight of a metric tonne, which is 9.80665 kN. A short ton weighs 2 kip.'
_WEIGHTS = {
    **dict.fromkeys(("kg", "kgs", "kilogram", "kilograms"), "kgf"),
    **dict.fromkeys(("tonne", "tonnes", "metric_ton", "metric_tons", "Mg"), "tf"),
    **dict.fromkeys(("pound", "pounds"), "lbf"),
    "klb": "kip",
}
# Other names, in lower case, for exactly these units.
_OTHER_NAMES = {
    **dict.fromkeys(("kg", "kgs", "kilo", "kilos", "kilopond", "kgforce"), "kgf"),
    **dict.fromkeys(("ksc", "kgsc", "kgfsc"), "kgf/cm2"),
    **dict.fromkeys(("mtr", "mtrs"), "m"),
    **{"sqmm": "mm2", "sqcm": "cm2", "sqm": "m2", "sqin": "in2", "kipf": "kip"},
}
# "MP" and "KP" are more often a clipped MPa, kPa or kip than a megapond or kilopond.
_BY_LOWER_CASE = {name.lower(): name for name in EVERYDAY if name not in ("kp", "Mp")}

_SIGNS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−·⋅∙×μ", "0123456789--****µ")
_FACTOR = re.compile(r"""([^\W\d]+|[%‰°"'″′])(?: ?(?:\^|\*\*) ?(-?[1-9])|(-?[1-9]))?(?![0-9])""")
_NAME = re.compile(r"[A-Za-z_]+")
_TIMES = re.compile(r" ?[*.-] ?| ")


@cache
def registry() -> pint.UnitRegistry[Any]:
    """pint's registry, with the engineers' spellings that it lacks or reads otherwise."""
    import pint

    units: pint.UnitRegistry[Any] = pint.UnitRegistry(on_redefinition="ignore")
    for name in ("Nmm", "Nm", "kNmm", "kNcm", "kNm", "MNm", "psf", "ksf", "plf", "klf", "pcf"):
        units.define(f"{name} = {EVERYDAY[name].in_pint}")
    return units


def as_weight(unit: str) -> str:
    """The unit with each mass replaced by its weight: "kg/cm2" gives "kgf/cm2"."""
    return _NAME.sub(lambda name: _WEIGHTS.get(name[0], name[0]), unit)


def in_usual_case(unit: str) -> str:
    """For the headings of tables, which come in any letter case: "KN/M" gives "kN/m"."""
    return _NAME.sub(lambda name: _BY_LOWER_CASE.get(name[0].lower(), name[0]), unit)


def _unknown(name: str) -> UnitError:
    """Offers only what is surely the same unit. A name that is merely similar, as ksi is to ksc, has another size."""
    word = name.lower()
    undoubled = (word[:at] + word[at + 1 :] for at in range(1, len(word)) if word[at] == word[at - 1])
    meant = [same for each in (word, *undoubled) if (same := _BY_LOWER_CASE.get(each) or _OTHER_NAMES.get(each))]
    mend = did_you_mean(meant[:1]) or "Convert the value to a unit such as mm, m, in, kN, kip, MPa or psi."
    return UnitError(f'"{name}" is not a known unit', mend)


def _named(name: str) -> Measure:
    if name in EVERYDAY:
        return EVERYDAY[name]
    if name in ("k", "K"):
        raise UnitError(f'"{name}" is ambiguous', 'Write "kip" or "kN", whichever is meant: 1 kip is 4.448 kN.')
    if _TON.fullmatch(name) and name not in _PLAIN_TONS:
        raise UnitError(f'"{name}" is ambiguous', _WHICH_TON)
    # pint would take "mPa" for millipascals and "kn" for knots; here they are slips of the shift key.
    if any(known.lower() == name.lower() for known in EVERYDAY):
        raise _unknown(name)
    try:
        base = registry().Quantity(1.0, registry().get_name(name)).to_base_units()
    except Exception:  # pint raises several unrelated types for a name that it cannot read.
        raise _unknown(name) from None
    powers: dict[str, Any] = dict(base.dimensionality)
    mass, length, time = (powers.pop(f"[{key}]", 0) for key in ("mass", "length", "time"))
    if powers or not (mass or length or time) or any(power % 1 for power in (mass, length, time)):
        raise _unknown(name)
    dimension = (int(mass), int(length - mass), int(time + 2 * mass), 0)
    size = Fraction(f"{base.magnitude:.15g}") * Fraction(1000) ** dimension[1]
    return Measure(size, dimension, registry().get_name(name))


def _factors(unit: str) -> list[tuple[str, int]]:
    """Names and powers. One name or one bracket follows each slash, since "kN/m*m" reads two ways."""
    unreadable = UnitError(f'"{unit}" cannot be read as a unit', 'Write one number and one unit, such as "25 N/mm2".')
    if re.match(r"[0-9]* ?/[0-9]", unit):
        raise UnitError("a fraction cannot be read", 'Write it as a decimal, such as "0.875 in".')
    found: list[tuple[str, int]] = []
    for index, part in enumerate(piece.strip() for piece in unit.translate(_SIGNS).split("/")):
        if index == 0 and part in ("", "1") and (not unit or "/" in unit):
            continue
        bracketed = part.startswith("(") and part.endswith(")")
        rest = part[1:-1].strip() if bracketed else part
        while True:
            factor = _FACTOR.match(rest)
            if not factor:
                raise unreadable
            found.append((factor[1], int(factor[2] or factor[3] or 1) * (-1 if index else 1)))
            rest = rest[factor.end() :]
            if not rest:
                break
            times = _TIMES.match(rest)
            if not times or (index and not bracketed):
                raise unreadable
            rest = rest[times.end() :]
    if len(found) > 6:
        raise unreadable
    return found


@lru_cache(maxsize=512)
def measure(unit: str) -> Measure:
    """Read a unit such as "kN/m", "N/mm²" or "kip-ft". The empty text is a pure number."""
    size, dimension, spelled = Fraction(1), (0, 0, 0, 0), []
    for name, power in _factors(unit):
        named = _named(name)
        size *= named.size**power
        force, length, time, angle = (a + power * b for a, b in zip(dimension, named.dimension, strict=True))
        dimension = (force, length, time, angle)
        spelled.append(f"({named.in_pint})**{power}")
    return Measure(size, dimension, " * ".join(spelled) or "dimensionless")
