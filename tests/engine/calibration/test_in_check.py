"""Calibrations inside a whole check, with a stand-in solver that fails in shear."""

from dataclasses import replace

import pytest
from calibration_cases import covering, example
from run_cases import echo

from rcverify.engine import Runner, check
from rcverify.engine.materials.strategies import DEFAULT
from rcverify.engine.solvers.solver import MEMBRANE
from rcverify.engine.verification.replay import rederive

BEAM = example("beam-5m")


def in_shear(job):
    found = echo(job)
    failure, load_factor = replace(found.failure, mode="shear"), 3 * job.materials.concrete.fc**0.3
    return replace(found, load_factor=load_factor, failure=failure, solver=MEMBRANE.label, strategy=DEFAULT.label)


def checked(calibration):
    return check(BEAM, calibrations=[calibration], runner=Runner(solve=in_shear, cache=False))


def test_a_calibration_without_a_surface_gives_its_own_statistics_to_approach_II():
    calibration = covering(BEAM, std_ln=0.18)
    result = checked(calibration).formats["gfm"]
    assert result.approaches["I/b"].gamma_Rd == pytest.approx(calibration.gamma_Rd(0.8, 3.8))
    assert (result.approach, set(result.approaches)) == ("II", {"I", "I/b", "II"})


@pytest.mark.parametrize(("series", "limited"), [(12, False), (3, True)])
def test_the_codes_shear_limits_the_verdict_unless_the_solver_is_shown_reliable(series, limited):
    shear = [each for each in checked(covering(BEAM, series=series)).checks if each.name.startswith("shear")]
    assert shear and all(each.counts == limited for each in shear)


def test_a_saved_result_holds_all_that_the_choice_needs():
    saved = checked(covering(BEAM)).to_json()
    assert rederive(saved).to_json() == saved
