"""The failure of a bar's anchorage, where bars slip. It is brittle, and so counts as shear."""

import numpy as np

from rcverify.engine.results.analysis import Failure
from rcverify.engine.solvers.membrane.evidence import Evidence

LEAST_SHARE = 0.2
"""Of the load's movement after the peak. A tip that slips less is dragged along by some other failure."""
REACH = 15
"""In diameters."""


def pull_out(evidence: Evidence) -> Failure | None:
    """Bond that is spent beside a crack is no failure. It has to be spent at the tip of a bar."""
    springs, peak, last = evidence.structure.springs, evidence.peak, evidence.last
    before, after = (np.abs(station.response.of_springs.strain[springs.bond_rows]) for station in (peak, last))
    growth = (after - before) * (after > springs.of_bond.slip_2)
    tips = [(grown, at.tip, at.end) for grown, at in zip(growth, evidence.model.bond_points, strict=True) if at.tip]
    if not tips:
        return None
    grown, (key, place), end = max(tips, key=lambda tip: tip[0])
    if grown <= LEAST_SHARE * abs(last.displacement - peak.displacement):
        return None
    return Failure("shear", *place, REACH * end.diameter, f"The bond of {key} fails, and its end pulls out.")
