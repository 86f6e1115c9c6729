"""What both solvers take for concrete in compression."""

from functools import lru_cache

from rcverify.standards.en1992_2004.materials import eps_c1, eps_cu1

CRUSHING_OVER_FRACTURE_ENERGY = 250.0
"""Afzal et al. 2016, (2.12)."""
_HIGHEST_TABULATED_FCM = 98.0


@lru_cache(maxsize=256)
def tabulated_strains(fcm: float) -> tuple[float, float]:
    """Peak and ultimate strain. Below EN 1992-1-1:2004, Table 3.1, its formulas go on; above, its last values hold."""
    given = {"f_cm": min(fcm, _HIGHEST_TABULATED_FCM)}
    return float(eps_c1.evaluate(given, guarded=False)[0]), float(eps_cu1.evaluate(given, guarded=False)[0])
