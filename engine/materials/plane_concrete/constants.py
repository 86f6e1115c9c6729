"""The constants of the law, for one concrete and one strategy."""

from rcverify.engine.materials.compression.table import COMPRESSION
from rcverify.engine.materials.crack_shear.table import FIXED_CRACKS
from rcverify.engine.materials.crushing import CRUSHING_OVER_FRACTURE_ENERGY, tabulated_strains
from rcverify.engine.materials.plane_concrete.law import ROTATING, Concrete
from rcverify.engine.materials.strategies import Strategy
from rcverify.engine.materials.tension.table import TENSION
from rcverify.engine.results.material_set import ConcreteValues

LATERAL_SOFTENING, LEAST_STRUT_STRENGTH, DUCTILE_STRENGTH = 170.0, 0.5, 30.0
"""Cracks weaken the struts between them, and more so in concrete stronger than this."""


def concrete_of(values: ConcreteValues, strategy: Strategy) -> Concrete:
    """Every number is made a float, because numba would compile anew for an integer."""
    fit = COMPRESSION[strategy.compression].fit(values.fc, values.Ec, *tabulated_strains(values.fcm))
    brittleness = max(1.0, float(values.fc) / DUCTILE_STRENGTH)
    return Concrete(
        fc=float(values.fc),
        modulus=float(values.Ec),
        fracture_energy=float(values.GF),
        crushing_energy=float(CRUSHING_OVER_FRACTURE_ENERGY * values.GF),
        peak_strain=float(fit.peak_strain),
        shape=float(fit.shape),
        curve_end=float(fit.end),
        aggregate=float(max(values.aggregate, 1e-3)),
        lateral_softening=LATERAL_SOFTENING * brittleness**0.5,
        least_strut_strength=LEAST_STRUT_STRENGTH / brittleness ** (1 / 3),
        poisson=float(strategy.poisson),
        tension=list(TENSION).index(strategy.tension),
        compression=list(COMPRESSION).index(strategy.compression),
        cracks=ROTATING if strategy.cracks == "rotating" else list(FIXED_CRACKS).index(strategy.cracks),
    )
