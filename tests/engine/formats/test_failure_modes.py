"""gamma_FM of the built-in solvers, on stand-ins whose resistance is the weaker of two closed forms."""

import math
from itertools import pairwise

import numpy as np
import pytest
from check_cases import GINO_BEAMS, answer, beam, f_y, solving

from rcverify.engine import check
from rcverify.standards.basics import failure_modes

LOAD = [{"action": "design", "distributed": "10 kN/m"}]


def checked(in_shear, format="gfm", power=1.0):
    """Bending follows the steel and gives 3 at its mean. Shear follows the concrete and gives `in_shear`."""

    def solve(job):
        return answer(
            *min((3 * f_y(job) / 550, "bending"), (in_shear * (job.materials.concrete.fc / 38) ** power, "shear"))
        )

    return check(beam(LOAD, gamma_Rd=1.15), formats=format, runner=solving(solve)).formats[format]


@pytest.mark.parametrize("format", ["gfm", "ecov"])
@pytest.mark.parametrize("in_shear", [1.0, 9.0])
def test_one_mode_throughout_needs_no_factor(in_shear, format):
    assert checked(in_shear, format).gamma_FM == 1


def test_a_mode_that_only_the_crossed_runs_reach_gives_the_scatter_of_its_own():
    """With design concrete (20 of 38 MPa) the beam fails in shear, while the two runs see only the steel."""
    found = checked(4.2)
    V_c = math.log(3 / (4.2 * 20 / 38)) * math.log(38 / 30) / math.log(38 / 20) / 1.65
    V_m = math.log(1.1) / 1.65
    V_x = math.hypot(V_c, V_m) - 0.01 / 1.65
    assert found.gamma_FM == pytest.approx(math.exp(3.04 * (math.hypot(V_x, 0.05) - math.hypot(V_m, 0.05))))
    assert "different modes (bending, shear)" in found.factors[1].reason


def test_the_design_resistance_has_no_step_at_the_change_of_mode():
    found = [checked(in_shear, power=2 / 3) for in_shear in np.geomspace(2.9, 4.8, 26)]
    gains = [after.design_resistance.value / before.design_resistance.value for before, after in pairwise(found)]
    assert max(each.gamma_FM for each in found) > 1.05
    assert min(gains) > 0.98 and max(gains) < 1.05


def test_the_formats_with_fixed_factors_keep_the_published_rule():
    assert (checked(4.2, "pfm").gamma_FM, checked(9.0, "pfm").gamma_FM) == (1.15, 1.0)


@pytest.mark.parametrize(("name", "expected"), [("SL", 1.0), ("CLX", 1.0), ("T", 1.15)])
def test_the_beams_of_gino_get_his_factor_from_their_resistances_alone(name, expected):
    """Gino 2019, Tables 4.18 to 4.20. The shares are those of C30/37 and B500."""
    R_m, R_k, R_dd, _, R_md, R_dm = GINO_BEAMS[name]
    V_x = failure_modes.crossed_scatter.plain(R_m, R_md, R_dm, R_dd, k_c=0.368, k_s=0.405)
    V_m = math.log(R_m / R_k) / 1.65
    assert failure_modes.gamma_FM_by_scatter.plain(0.8, 3.8, V_m, V_m, V_x, 0.01) == expected
