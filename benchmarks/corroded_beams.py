"""Theta of the stored corroded beams by band of mass loss. docs/existing-structures.md has the method.

The series are halved by a hash of their names, and the laws of corrosion were chosen on one half only.
"""

import argparse
import math
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean, median, stdev

from rcverify.database.parameters import BendingBeam
from rcverify.engine import InputError, Runner, analyse, check, parse_member
from rcverify.engine.member import Member, override
from rcverify.standards.basics.old_steel import MOST_LOSS, corrosion_scatter
from rcverify.validation.families.bending_beam import FAMILY
from rcverify.validation.families.family import parameters
from rcverify.validation.studies.selection import specimens_of
from rcverify.validation.studies.specimens import series_of
from rcverify.validation.studies.validating import open_store

BANDS = 0.0, 0.05, 0.1, 0.15, 0.25, MOST_LOSS


@dataclass(frozen=True)
class Test:
    series: str
    loss: float
    member: Member
    load: float
    """In kN."""

    @property
    def is_held_out(self) -> bool:
        return bool(zlib.crc32(self.series.encode()) % 2)


def stored_tests() -> Iterator[Test]:
    """By the screens of the sound beams. The mass loss is the `corrosion` of the bottom bars."""
    screens = [screen for screen in FAMILY.screens if screen.reason != "corroded"]
    for specimen in specimens_of(open_store(None), FAMILY.name):
        beam = parameters(specimen, BendingBeam)
        loss = beam.mass_loss or 0.0
        if loss <= MOST_LOSS and bool(loss) == beam.is_corroded and not any(it.applies(specimen) for it in screens):
            try:
                member = override(parse_member({"format": 1, **FAMILY.member(specimen)}), {"bars.0.corrosion": loss})
            except InputError:
                continue
            yield Test(series_of(specimen), loss, member, FAMILY.resistance(specimen) / 1e3)


def _band(loss: float) -> str:
    low, high = next(pair for pair in pairwise(BANDS) if loss <= pair[1])
    return f"{100 * low:02.0f} to {100 * high:.0f} %" if loss else "00 %"


def _table(title: str, found: Sequence[tuple[Test, float]]) -> None:
    """Over its controls, theta is free of what a series has in common, such as strengths of cubes."""
    controls, bands = defaultdict(list), defaultdict(list)
    for test, theta in found:
        controls[test.series] += [theta] * (not test.loss)
        bands[_band(test.loss)].append((test, theta))
    print(f"\n{title}\n  {'mass loss':12} tests series   mean    CoV | over controls: tests   mean    CoV | V_corr")
    for band, rows in sorted(bands.items()):
        thetas = [theta for _, theta in rows]
        relative = [theta / fmean(controls[test.series]) for test, theta in rows if controls[test.series]]
        first, second = (
            f"{fmean(it):6.2f} {stdev(it) / fmean(it):6.3f}" if len(it) > 1 else "" for it in (thetas, relative)
        )
        counts = f"{len(rows):5} {len({test.series for test, _ in rows}):6}"
        added = math.sqrt(fmean(corrosion_scatter.plain(test.loss) ** 2 for test, _ in rows))
        print(f"  {band:12} {counts} {first} | {len(relative):20} {second} | {added:6.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--half", choices=("fitted", "held-out", "both"), default="both")
    parser.add_argument("--verdicts", action="store_true", help="Also check each corroded beam that was held out.")
    asked = parser.parse_args()
    with Runner() as runner:
        for half in ("fitted", "held-out") if asked.half == "both" else (asked.half,):
            tests = [test for test in stored_tests() if test.is_held_out == (half == "held-out")]
            results = [(test, analyse(test.member, runner=runner).resistance) for test in tests]
            found = [(test, test.load / resistance.value) for test, resistance in results if resistance]
            _table(f"The {half} series: {len(found)} of {len(tests)} tests have a result", found)
        if asked.verdicts:
            tests = [test for test in stored_tests() if test.is_held_out and test.loss]
            ratios = []
            for test in tests:
                try:
                    routes = check(test.member, runner=runner).routes.values()
                except InputError:
                    continue
                ratios.append(
                    max((it.design_resistance.value for it in routes if it.design_resistance), default=0) / test.load
                )
            print(f"\nBest design resistance over the test load, {len(ratios)} of {len(tests)} tests: ", end="")
            print(f"median {median(ratios):.2f}, highest {max(ratios):.2f}, {sum(it > 1 for it in ratios)} above 1")


if __name__ == "__main__":
    main()
