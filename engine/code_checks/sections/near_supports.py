"""The loads that pass straight into a support, so that the web need not carry all their shear."""

import numpy as np

from rcverify.engine.loading.beam_statics import Array, Statics
from rcverify.standards import Rule, Trace
from rcverify.standards.basics import general
from rcverify.standards.provenance import Traced, derived

_LONG = 4
"""In depths d: a span or a load this long is uniform enough to be checked at d from the support."""


def shear_parts(statics: Statics, x: Array, d: Array) -> tuple[Array, Array]:
    """Each unfactored load's shear as the concrete must carry it, and its clear distance from the support that it
    bears on through this station (else 100 d), with a row for each station."""
    left, right = statics.faces_around(x)
    is_long = np.isfinite(right - left) & (right - left >= _LONG * d)
    control = np.where(is_long, np.clip(x, left + d, right - d), x)
    is_uniform = statics.is_distributed & (statics.ends - statics.starts >= _LONG * d[:, None])
    parts = np.where(is_uniform, statics.shear(control), statics.shear(x))
    x, left, right = x[:, None], left[:, None], right[:, None]
    to_left = np.where((parts > 0) & (x < statics.ends) & (statics.ends <= right), statics.starts - left, np.inf)
    to_right = np.where((parts < 0) & (x > statics.starts) & (statics.starts >= left), right - statics.ends, np.inf)
    clear = np.where(statics.is_distributed, np.inf, np.minimum(to_left, to_right))
    return parts, np.clip(clear, 0, 100 * d[:, None])


def near_support_shear(trace: Trace, share: Rule, forces: Array, clear: Array, d: float) -> Traced:
    near = [load for load, force in enumerate(forces) if force and clear[load] < 2 * d]
    shares = [
        trace.apply(
            share,
            "a load near a support",
            a_v=derived("clear distance between the plates", clear[load]),
            d=derived("effective depth", d),
        )
        for load in near
    ]
    shears = [derived("design shear from that load", forces[load], "kN") for load in near]
    others = derived("design shear from the other loads", forces.sum() - forces[near].sum(), "kN")
    gamma = [*shares, derived("the other loads count in full", 1.0)]
    return trace.apply(general.design_action, "reduced shear", gamma=gamma, F=[*shears, others])
