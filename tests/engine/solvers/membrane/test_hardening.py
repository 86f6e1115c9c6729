import pytest
from plane_cases import analysed, beam, example, job_of, point, stirrups

from rcverify.engine.solvers.membrane.hardening import with_limited_hardening


@pytest.mark.parametrize("grade", ["B500A", "B500B", "B500C"])
def test_the_classes_of_the_code_and_tendons_keep_their_law(grade):
    materials = job_of(example("prestressed-tee", {"steel": {"class": grade}})).materials
    assert with_limited_hardening(materials) == (materials, ())


def test_a_light_beam_does_not_reach_the_strength_of_steel_that_hardens_steeply():
    """The bounds are the rectangular block of stress at the yield strength and at the limited strength."""
    steel = {"fym": "400 MPa", "fum": "700 MPa", "eps_u": 0.1}
    resistance, analysis = analysed(beam(3000, [(300, 50)], [point(1500)], web=stirrups(0.003), steel=steel))
    low, high = (4 * 300 * f * (350 - 300 * f / (2 * 200 * 38)) / (3000 - 75) for f in (400, 400 * (1 + 2.25 * 0.098)))
    assert low < resistance < 1.02 * high
    assert any("hardens by at most 2.25 %" in sentence for sentence in analysis.assumptions)
