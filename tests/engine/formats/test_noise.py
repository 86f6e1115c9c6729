"""V_m where noise has spoilt the two runs, and verdicts that an assumed gamma_FM would decide."""

import math

import pytest
from check_cases import answer, beam, f_y, point, solving

from rcverify.engine import check
from rcverify.engine.solvers.solver import MEMBRANE

DESIGN_LOAD = [{"action": "design", "distributed": "10 kN/m"}]
TWO_ACTIONS = [point("permanent", 40, 2000), point("imposed", 30, 3400)]
LEAST_V_M = math.log(1.1 / 1.01) / 1.65


def checked(ratio, modes=("bending", "bending"), format="gfm"):
    """The characteristic run gives `ratio` times the mean one."""

    def solve(job):
        is_characteristic = f_y(job) == pytest.approx(500)
        return answer(3 * (ratio if is_characteristic else 1), modes[is_characteristic], solver=MEMBRANE.label)

    return check(beam(DESIGN_LOAD, gamma_Rd=1.15), formats=format, runner=solving(solve))


@pytest.mark.parametrize("format", ["gfm", "ecov"])
@pytest.mark.parametrize(
    ("ratio", "modes", "V_m", "is_replaced"),
    [
        (0.9, ("bending", "bending"), math.log(1 / 0.9) / 1.65, False),
        (0.97, ("bending", "bending"), LEAST_V_M, True),
        (1.03, ("bending", "bending"), LEAST_V_M, True),
        (0.95, ("shear", "shear"), math.log(1 / 0.95) / 1.65, False),
        (0.985, ("shear", "shear"), -math.log((0.985 + math.exp(-1.65 * 0.15)) / 2) / 1.65, True),
        (1.03, ("shear", "shear"), 0.15, True),
        (1.03, ("bending", "shear"), 0.15, True),
    ],
)
def test_a_lucky_characteristic_run_gives_a_cautious_scatter(ratio, modes, V_m, is_replaced, format):
    result = checked(ratio, modes, format)
    assert (result.verdict, result.formats[format].V_m) == ("pass", pytest.approx(V_m))
    assert any(notice.code == "noisy-runs" for notice in result.notices) == is_replaced


def test_more_than_noise_is_inconclusive():
    assert checked(1.2).formats["gfm"].verdict == "inconclusive"


@pytest.mark.parametrize("governing", [0.95, 1.3, 2.0])
def test_no_case_fails_by_an_assumed_gamma_FM(governing):
    """Without the imposed load the beam has 0.95 / 1.3 of the governing utilisation."""

    def with_strength(strength):
        def solve(job):
            if job.loading.scaled.loads[1]:
                return answer(strength * f_y(job) / job.loading.scaled.loads[1])
            return answer(strength * f_y(job) * 1.3 / 0.95 * 1.35 / 1.5 / job.loading.scaled.loads[0])

        return check(beam(TWO_ACTIONS, gamma_Rd=1.15), formats="gfm", runner=solving(solve))

    result = with_strength(1e-3 * with_strength(1e-3).formats["gfm"].utilisation / governing)
    cases = [case.formats["gfm"] for case in result.cases]
    lighter = min(cases, key=lambda found: found.utilisation / found.gamma_FM)
    assert lighter.utilisation / lighter.gamma_FM == pytest.approx(governing * 0.95 / 1.3)
    assert (lighter.verdict, lighter.gamma_FM) == {0.95: ("pass", 1.15), 1.3: ("pass", 1), 2.0: ("fail", 1.15)}[
        governing
    ]
