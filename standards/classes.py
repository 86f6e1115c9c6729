"""Strength classes of concrete and grades of reinforcement, by name."""

import re
from dataclasses import dataclass

from rcverify.standards.spelling import similar

_CUBE_STRENGTHS = {12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67}
_CUBE_STRENGTHS |= {60: 75, 70: 85, 80: 95, 90: 105, 100: 115, 110: 130, 120: 140}
CONCRETE_CLASSES = {f"C{cylinder}/{cube}": float(cylinder) for cylinder, cube in _CUBE_STRENGTHS.items()}

DUCTILITY = {"A": (1.05, 0.025), "B": (1.08, 0.05), "C": (1.15, 0.075)}
"""The least (f_t / f_y)_k and eps_uk of each class."""
STEEL_MODULUS = 200_000.0
STEEL_GRADES = (400, 420, 450, 500, 550, 600, 700)


@dataclass(frozen=True)
class SteelClass:
    f_yk: float
    ductility: str
    k: float
    eps_uk: float


def concrete_class(name: str) -> float:
    """f_ck in MPa of "C30/37" or "C30". Raises ValueError with the nearest name."""
    written = "".join(name.split()).upper()
    for known, f_ck in CONCRETE_CLASSES.items():
        if written in (known, known.partition("/")[0]):
            return f_ck
    near = similar(written, CONCRETE_CLASSES) or ["C30/37"]
    raise ValueError(f'{name[:40]!r} is not a strength class. Write one such as "{near[0]}", or give fck.')


def steel_class(name: str) -> SteelClass:
    """Of "B500B"; without the last letter, ductility class B. Raises ValueError."""
    found = re.fullmatch(r"B([0-9]{3})([ABC]?)", "".join(name.split()).upper())
    if not found or int(found[1]) not in STEEL_GRADES:
        grades = ", ".join(map(str, STEEL_GRADES))
        raise ValueError(f'{name[:40]!r} is not a steel class. Write one like "B500B" ({grades}), or give fyk.')
    ductility = found[2] or "B"
    return SteelClass(float(found[1]), ductility, *DUCTILITY[ductility])
