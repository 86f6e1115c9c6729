"""The least and the most steel of a wall, and its spacing."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from rcverify.engine.code_checks.sections.anchored import Row
from rcverify.engine.code_checks.sections.detailing import Detailing
from rcverify.engine.code_checks.sections.shear import Evaluate, Webs, known
from rcverify.engine.code_checks.sections.steel import wall_links
from rcverify.engine.loading.beam_statics import Array
from rcverify.engine.member import Wall
from rcverify.engine.results.checks import Findings
from rcverify.standards.en1992_2004 import detailing as en2004
from rcverify.standards.en1992_2023.detailing import rho_wall_min
from rcverify.standards.provenance import derived

_WIDEST = derived("EN 1992-1-1:2004, 9.6.3(2) [number not confirmed]", 400.0, "mm")


def _widest_gap(wall: Wall, rows: Sequence[Row], at: int, level: float) -> float:
    """Between the vertical bars at one level."""
    covered = [(row.level[at], row.level[at], 0.0) for row in rows if row.area[at] and row.key.startswith("bars.")]
    for web in wall.web:
        if web.direction == "vertical" and (box := wall.web_box(web)).bottom <= level < box.top:
            covered.append((box.left, box.right, web.spacing or 0.0))
    edges = np.unique([0.0, wall.geometry.length, *(x for left, right, _ in covered for x in (left, right))])
    gaps = (
        min([end - start, *(spacing for left, right, spacing in covered if left <= start and end <= right)])
        for start, end in pairwise(edges)
    )
    return float(max(gaps))


def wall_detailing(web: Webs, wall: Wall, rows: Sequence[Row], y: Array) -> Findings:
    found, nothing = Detailing(web, y, "{:.0f} mm above the base"), np.zeros_like(y)
    area = sum((row.area for row in rows), nothing)
    distributed = sum((row.area for row in rows if row.key.startswith("web.")), nothing)
    rho_v = np.where(distributed > 0, distributed / (wall.geometry.length * wall.web_thickness), area / web.A_c)
    rho_h, spacing = nothing.copy(), np.full_like(y, np.inf)
    for zone in wall_links(wall):
        on = (y >= zone.start) & (y < zone.end)
        rho_h, spacing[on] = rho_h + zone.ratio * on, np.minimum(spacing[on], zone.spacing)
    is_2023, f_yk = wall.verification.code == "en1992-2023", min(web.f_yk.values(), default=web.f_yk_main)

    def each_way(ev: Evaluate) -> Any:
        return ev(rho_wall_min, "detailing", f_ctm=found.f_ctm(ev), f_yk=f_yk)

    def vertical(ev: Evaluate, at: Any) -> Any:
        return ev(en2004.A_s_v_min, "detailing", A_c=web.A_c)

    def horizontal(ev: Evaluate, at: Any) -> Any:
        return ev(en2004.rho_h_min, "detailing", rho_v=known("ratio of the vertical steel", rho_v[at]))

    def widest(ev: Evaluate, at: Any) -> Any:
        return ev(en2004.s_v_max, "detailing", t=derived("thickness", wall.web_thickness))

    found.check("steel-min", "Minimum vertical steel", area, vertical, "mm2")
    found.check("horizontal-min", "Minimum horizontal steel", rho_h, horizontal, "%")
    if is_2023:
        found.check("steel-min", "Minimum vertical steel", area / web.A_c, lambda ev, _: each_way(ev), "%")
        found.check("horizontal-min", "Minimum horizontal steel", rho_h, lambda ev, _: each_way(ev), "%")
    found.most_steel(sum((row.anchored_beyond(web, 0) for row in rows), nothing))
    gaps = np.array([_widest_gap(wall, rows, at, level) for at, level in enumerate(y)])
    found.check("vertical-spacing", "Spacing of the vertical bars", gaps, widest, "mm", gaps > 0)
    is_known = (spacing > 0) & np.isfinite(spacing)
    found.check("horizontal-spacing", "Spacing of the horizontal bars", spacing, lambda *_: _WIDEST, "mm", is_known)
    by_ratio = [f"web.{index}" for index, entry in enumerate(wall.web) if not entry.spacing]
    found.lacks("web-by-ratio", "The spacing of {keys}: only a ratio is given.", by_ratio)
    return found.findings()
