"""The design shear along a column, and the moments that go with it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rcverify.engine.loading.column_planes import imperfection_of
from rcverify.engine.loading.column_statics import ENDS, first_order
from rcverify.engine.member import Column
from rcverify.engine.member.lines import Array
from rcverify.engine.results.analysis import Analysis, LineField
from rcverify.engine.results.load_factors import LoadFactors
from rcverify.engine.solvers.fibre.mesh import stations

Moments = Callable[[Column, LoadFactors, Analysis | None, Array], Array]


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
    tilt = imperfection_of(column) * ENDS[column.ends].imperfection_moment(x, force)
    sizes = np.diff(x)
    loads = np.abs(np.diff(moment)) / sizes
    # A distributed load makes the shear largest at an end of each length.
    spread = sum(
        factor * (load.distributed or 0.0)
        for factor, load in zip(factors.loads, column.loads, strict=True)
        if load.pushes_across(column.plane)
    )
    rise = np.abs(np.diff(field.deflection)) if field else 0.0
    shear = loads + spread * sizes / 2 + (np.abs(np.diff(tilt)) + force[:-1] * rise) / sizes
    return tuple(map(ShearAt, x[:-1].tolist(), x[1:].tolist(), shear.tolist(), force[1:].tolist()))


def design_moments(column: Column, factors: LoadFactors, analysis: Analysis | None, x: Array) -> Array:
    """As magnitudes. A larger one lowers the shear resistance, so each has the whole sway at the peak of `analysis`."""
    force, moment = first_order(column, factors, x)
    if column.ends == "fixed":  # Its ends do not turn, so the curvatures add up to nothing.
        moment = moment - np.diff(x) @ (moment[:-1] + moment[1:]) / 2 / x[-1]
    sway = np.ptp(analysis.field.deflection) if analysis and isinstance(analysis.field, LineField) else 0.0
    return np.asarray(np.abs(moment) + force.max() * (sway + imperfection_of(column)))


def moments_at_the_peak(column: Column, factors: LoadFactors, analysis: Analysis | None, x: Array) -> Array:
    """Only for the audit of results that were saved with these larger moments."""
    moment = np.abs(first_order(column, factors, x)[1])
    if analysis and isinstance(field := analysis.field, LineField):
        moment = np.maximum(moment, np.abs(np.interp(x, field.stations, field.moment)))
    return np.asarray(moment)
