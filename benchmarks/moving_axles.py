"""The positions that `check` chooses for moving axles, against a fine sweep in which each position is a load case.

The exit code is 1 if the sweep finds a route used over 3 % more.
"""

import argparse
import sys
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import numpy as np

from rcverify.engine import Runner, check, parse_member
from rcverify.engine.results.routes import ROUTES

ALLOWED, PLATE = 1.03, 300


def mm(value: float) -> str:
    return f"{value:.1f} mm"


def bars(count: int, diameter: int, y: int, *span: int) -> dict[str, Any]:
    ends = dict(zip(("from", "to"), map(mm, span), strict=False)) or {"anchorage": "hook"}
    return {"count": count, "diameter": mm(diameter), "y": mm(y), **ends}


def links(spacing: int, *span: int) -> dict[str, Any]:
    zone = dict(zip(("from", "to"), map(mm, span), strict=False))
    return {"direction": "vertical", "diameter": "8 mm", "legs": 2, "spacing": mm(spacing), **zone}


def beam(length: int, height: int, supports: list[int], **tables: Any) -> dict[str, Any]:
    seats = [{"x": mm(x), "type": "roller" if n else "pin", "plate": "300 mm"} for n, x in enumerate(supports)]
    return {
        "format": 1,
        "kind": "beam",
        "concrete": {"class": "C30/37"},
        "steel": {"class": "B500B"},
        "geometry": {"length": mm(length), "section": {"width": "300 mm", "height": mm(height)}},
        "supports": seats,
        "analysis": {"self_weight": False},
    } | tables


TOP, HOLE = bars(2, 16, 550), {"x": "1.6 m", "y": "330 mm", "width": "450 mm", "height": "200 mm"}
CASES: dict[str, tuple[dict[str, Any], list[float], list[float]]] = {
    "one span": (beam(6600, 600, [300, 6300], bars=[bars(4, 20, 50), TOP], web=[links(200)]), [70, 70], [1200]),
    "short bars": (
        beam(6600, 600, [300, 6300], bars=[bars(2, 20, 50), bars(2, 25, 50, 1900, 5400), TOP], web=[links(200)]),
        [40, 90],
        [1500],
    ),
    "zones of links": (
        beam(5600, 600, [300, 5300], bars=[bars(4, 28, 55), TOP], web=[links(120, 0, 1400), links(330, 1400, 5600)]),
        [200],
        [],
    ),
    "no links": (beam(4000, 400, [300, 3700], bars=[bars(4, 20, 45)]), [25, 25], [900]),
    "opening": (
        beam(5600, 600, [300, 5300], bars=[bars(4, 25, 50), bars(2, 20, 550)], web=[links(120)], openings=[HOLE]),
        [120],
        [],
    ),
    "two spans": (
        beam(8600, 600, [300, 3900, 8300], bars=[bars(3, 20, 50), bars(3, 20, 550)], web=[links(170)]),
        [110, 110],
        [1200],
    ),
    "overhang": (
        beam(5700, 600, [300, 4300], bars=[bars(3, 20, 50), bars(3, 20, 550)], web=[links(200)]),
        [90, 45],
        [1000],
    ),
}


def swept(length: float, forces: list[float], spacings: list[float], count: int) -> Iterator[dict[str, Any]]:
    offsets = np.array([0.0, *accumulate(spacings)])
    for way in (1, -1) if forces != forces[::-1] else (1,):
        for first in np.linspace(PLATE / 2 - offsets[-1], length - PLATE / 2, count):
            places = first + offsets if way > 0 else first + offsets[-1] - offsets
            for force, x in zip(forces, places, strict=True):
                if PLATE / 2 - 0.01 <= x <= length - PLATE / 2 + 0.01:
                    load = {"force": f"{force} kN", "x": mm(x), "plate": mm(PLATE)}
                    yield {"action": "design", "case": f"{way} {first:.0f}", **load}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(CASES), help="By default all.")
    parser.add_argument("--positions", type=int, default=50, help="Of the sweep, each way.")
    parser.add_argument("--jobs", type=int, default=None)
    options, worst = parser.parse_args(), 0.0
    with Runner(options.jobs) as runner:
        for name in options.names:
            member, forces, spacings = CASES[name]
            dead = {"action": "design", "distributed": "10 kN/m"}
            group = {
                "axles": [f"{each} kN" for each in forces],
                "spacings": list(map(mm, spacings)),
                "plate": mm(PLATE),
            }
            sweep = swept(float(member["geometry"]["length"][:-3]), forces, spacings, options.positions)
            chosen, fine = (
                check(parse_member(member | {"loads": [dead, *loads]}), runner=runner)
                for loads in ([{"action": "design", **group}], sweep)
            )
            ratios = {
                route: (fine.routes[route].utilisation or np.inf) / used
                for route in ROUTES
                if (used := chosen.routes[route].utilisation)
            }
            worst = max(worst, *ratios.values())
            found = ", ".join(f"{route} {ratio:.3f}" for route, ratio in ratios.items())
            print(
                f"{name}: {len(chosen.cases)} positions against {len(fine.cases)}; sweep over chosen: {found}",
                flush=True,
            )
    return int(worst > ALLOWED)


if __name__ == "__main__":
    sys.exit(main())
