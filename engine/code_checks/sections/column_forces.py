"""The design shear along a column."""

from dataclasses import dataclass

import numpy as np

from rcverify.engine.loading.column_planes import imperfection_of
from rcverify.engine.loading.column_statics import ENDS, first_order
from rcverify.engine.member import Column
from rcverify.engine.results.analysis import Analysis, LineField
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.solvers.fibre.mesh import stations


@dataclass(frozen=True)
class ShearAt:
    """The forces over one length of a column, as magnitudes."""

    start: float
    end: float
    shear: float
    axial_force: float
    """Compression; the least of the length."""


def design_shear(column: Column, factors: LoadFactors, analysis: Analysis | None) -> tuple[ShearAt, ...]:
    """The shear of the loads and the imperfection, plus the axial force times the column's slope.

    The slope is that at the peak of `analysis`, which is on the safe side for any load below that peak.
    """
    field = analysis.field if analysis and isinstance(analysis.field, LineField) else None
    x = np.array(field.stations) if field else stations(column)
    force, moment = first_order(column, factors, x)
    # An imperfection that is an eccentricity changes along the column only with the self-weight.
    tilt = imperfection_of(column) * ENDS[column.geometry.ends].imperfection_moment(x, force)
    sizes = np.diff(x)
    loads = np.abs(np.diff(moment)) / sizes
    # A distributed load makes the shear largest at an end of each length.
    spread = sum(factor * (load.distributed or 0.0) for factor, load in zip(factors.loads, column.loads, strict=True))
    rise = np.abs(np.diff(field.deflection)) if field else 0.0
    shear = loads + spread * sizes / 2 + (np.abs(np.diff(tilt)) + force[:-1] * rise) / sizes
    return tuple(map(ShearAt, x[:-1].tolist(), x[1:].tolist(), shear.tolist(), force[1:].tolist()))
