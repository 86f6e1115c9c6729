"""How much of a beam's flanges is effective."""

import numpy as np

from rcverify.engine.loading.beam_statics import Array, Statics
from rcverify.engine.member import Beam
from rcverify.standards.en1992_2004.sections import b_eff

_HOGGING = 0.15
"""Of a span, beside a support that the beam runs on over."""


def _runs_on(beam: Beam, statics: Statics) -> Array:
    """Over each support."""
    overhangs, height = (statics.supports[0], statics.length - statics.supports[-1]), beam.geometry.section.height
    left, right = (overhangs[side] > height or statics.in_order[side].is_an_end for side in (0, -1))
    return np.asarray(np.r_[left, np.ones(max(len(statics.supports) - 2, 0)), right])


def l_0(beam: Beam, statics: Statics, x: Array, sense: int) -> Array:
    """Between the points of zero moment, in sagging (1) or hogging. EN 1992-1-1:2004, Figure 5.2, from memory."""
    spans = np.diff(statics.supports)
    if sense < 0 or not len(spans):
        beside = np.r_[statics.supports[0], _HOGGING * spans, statics.length - statics.supports[-1]]
        return np.asarray(np.interp(x, statics.supports, beside[:-1] + beside[1:]))
    runs_on = _runs_on(beam, statics)
    lengths = spans * (1 - _HOGGING * (runs_on[:-1] + runs_on[1:]))
    return np.asarray(lengths[np.clip(np.searchsorted(statics.supports, x) - 1, 0, len(spans) - 1)])


def effective_widths(beam: Beam, statics: Statics, x: Array) -> list[Array]:
    """Of each layer of the section, at each x."""
    lengths, spans, web = l_0(beam, statics, x, 1), np.diff(statics.supports), beam.web_thickness
    if len(spans):
        starts, ends = (
            statics.supports - np.r_[np.inf, _HOGGING * spans],
            statics.supports + np.r_[_HOGGING * spans, np.inf],
        )
        hogs = ((starts <= x[:, None]) & (x[:, None] <= ends)) @ _runs_on(beam, statics) > 0
        lengths = np.where(hogs, l_0(beam, statics, x, -1), lengths)
    return [b_eff.plain(layer.width + 0 * x, web + 0 * x, lengths) for layer in beam.geometry.section.layers]


def narrowed(beam: Beam) -> Beam:
    """With each flange as narrow all along as it is effective anywhere."""
    statics, section = Statics(beam), beam.geometry.section
    widths = effective_widths(beam, statics, statics.stations(()))
    flanges = {
        name: flange.model_copy(update={"width": float(widths[layer].min())})
        for name, layer in (("bottom_flange", 0), ("top_flange", -1))
        if (flange := getattr(section, name, None))
    }
    geometry = beam.geometry.model_copy(update={"section": section.model_copy(update=flanges)})
    return beam.model_copy(update={"geometry": geometry})
