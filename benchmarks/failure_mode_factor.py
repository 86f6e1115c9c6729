"""gfm's material fractile, with gamma_FM, against that of the whole distribution of the two strengths.

The reference integrates analyses on a grid of concrete and steel strengths, so it sees a change of failure mode.
The exit code is 1 if gfm lies more than 3 % above it.
"""

import argparse
import sys
from dataclasses import astuple
from statistics import median
from typing import TypeVar

import numpy as np
from scipy.interpolate import RegularGridInterpolator
from scipy.optimize import brentq
from scipy.stats import norm
from verdict_on_tests import stored_tests

from rcverify.engine import InputError, Runner, check
from rcverify.engine.kinds.table import solver_of
from rcverify.engine.member import AnalysedMember
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.engine.results.runs import Run
from rcverify.engine.solvers.job import Job

Values = TypeVar("Values", ConcreteValues, SteelValues)
CONCRETE, STEEL = (-1.5, 0.0, 1.0, 2.0, 3.2), (0.0, 3.0)
"""Standard deviations below the mean."""
ALPHA_BETA, V_GEOMETRY, ALLOWED = 0.8 * 3.8, 0.05, 1.03
FAMILIES = "deep-beam", "beam", "bending-beam", "corbel"


def weakened(mean: Values, characteristic: Values, deviations: float) -> Values:
    pairs = zip(astuple(mean), astuple(characteristic), strict=True)
    return type(mean)(*(high * (low / high) ** (deviations / 1.645) for high, low in pairs))


def reference(member: AnalysedMember, mean: Run, characteristic: Run, runner: Runner) -> float | None:
    """The fractile over the resistance of the mean run."""
    high, low = mean.materials, characteristic.materials
    sets = [
        MaterialSet(
            weakened(high.concrete, low.concrete, of_concrete),
            {key: weakened(steel, low.steels[key], of_steel) for key, steel in high.steels.items()},
        )
        for of_concrete in CONCRETE
        for of_steel in STEEL
    ]
    found = [each.load_factor for each in runner.run([Job(solver_of(member), member, it, mean.loading) for it in sets])]
    if not all(found):
        return None
    grid = np.log(np.reshape(found, (len(CONCRETE), len(STEEL))) / mean.analysis.load_factor)
    points = np.stack(np.meshgrid(*[np.linspace(-4.5, 4.5, 61)] * 2, indexing="ij"), axis=-1)
    logs = RegularGridInterpolator((CONCRETE, STEEL), grid, bounds_error=False, fill_value=None)(points)
    weights = norm.pdf(points).prod(axis=-1)

    def excess(level: float) -> float:
        return np.average(norm.cdf((level - logs) / V_GEOMETRY), weights=weights) - norm.cdf(-ALPHA_BETA)

    return float(np.exp(brentq(excess, -5, 1)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=25, help="Take only every n-th test.")
    parser.add_argument("--jobs", type=int, default=None)
    options, ratios = parser.parse_args(), []
    with Runner(options.jobs) as runner:
        for family, member in stored_tests(FAMILIES, options.every):
            try:
                result = check(member, runner=runner, formats="gfm")
            except InputError:  # Its concrete is outside the code's classes.
                continue
            found, runs = result.formats["gfm"], {run.id: run for run in result.runs}
            if found.gamma_FM and (exact := reference(member, *(runs[name] for name in found.runs[:2]), runner)):
                without = 1 / found.approaches["I"].gamma_R / exact
                ratios.append((without, without / found.gamma_FM))
                print(f"{ratios[-1][1]:.3f} with gamma_FM = {found.gamma_FM:.3f}: {family} {member.name}", flush=True)
    for title, each in zip(("Without gamma_FM", "With it"), zip(*ratios, strict=True), strict=True):
        print(f"{title}: {min(each):.3f} to {max(each):.3f}, median {median(each):.3f}, of {len(each)} members")
    return int(max(ratio for _, ratio in ratios) > ALLOWED)


if __name__ == "__main__":
    sys.exit(main())
