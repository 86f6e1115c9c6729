"""Column specimens become the members that the family's assumptions describe, and are predicted as claimed."""

from dataclasses import replace

import numpy as np
import pytest
from calibration_cases import as_cases, specimen
from database_tables import PUBLIC, needs_public_files

from rcverify.database.importing.files import parse_file
from rcverify.engine import Runner
from rcverify.engine.verification.analysing import analyse_each
from rcverify.validation.studies.specimens import as_case

COLUMN = {"b": 300, "h": 400, "d": 350, "shear_span": 1600, "fc": 35, "fy": 450, "axial_load": 900}
COLUMN |= {"bars_first": 3, "diameter_first": 20, "bars_second": 3, "diameter_second": 20}
COLUMN |= {"middle_layers": 2, "bars_per_middle_layer": 2, "diameter_middle": 16}
COLUMN |= {"tie_diameter": 10, "tie_spacing": 90, "fy_tie": 400, "tie_legs_along": 3.414, "tie_legs_across": 4}


def test_a_specimen_is_a_cantilever_under_a_held_axial_load():
    case = as_case(specimen("column", 210, **COLUMN))
    member = case.member
    assert (member.geometry.ends, member.geometry.length, case.resistance) == ("cantilever", 1600, 210e3)
    assert [(bar.count, bar.y) for bar in member.bars] == [(3, 50), (2, 150), (2, 250), (3, 350)]
    assert (member.web[0].legs, member.web[0].cross_legs) == (3, 4)
    loads = [(load.direction, load.force, load.constant) for load in member.loads]
    assert loads == [("lateral", 210e3, False), ("axial", 900e3, True)]


def test_an_axial_test_is_pin_ended():
    tested = specimen("column", 1500, **COLUMN, clear_length=5000, eccentricity=30)
    member = as_case(replace(tested, measure="axial")).member
    assert (member.geometry.ends, member.geometry.length) == ("pinned", 5000)
    assert [(load.force, load.eccentricity) for load in member.loads] == [(1500e3, 30)]


@pytest.mark.parametrize(
    ("change", "word"),
    [({"Vp_over_Vo": 0.7}, "shear"), ({"spliced": True}, "lapped"), ({"loading_directions": 2}, "both axes")],
)
def test_what_fibres_cannot_model_is_screened(change, word):
    assert word in as_case(specimen("column", 210, **COLUMN, **change)).reason


@needs_public_files
def test_the_aci_369_columns_are_predicted():
    cases, _ = as_cases(parse_file(PUBLIC / "columns-aci369.csv").batch.specimens)
    results = analyse_each([case.member for case in cases], Runner(1, cache=False))
    theta = np.array(
        [case.resistance / result.resistance.magnitude for case, result in zip(cases, results, strict=True)]
    )
    assert len(theta) > 150
    assert 0.98 <= theta.mean() <= 1.15
    assert theta.std(ddof=1) / theta.mean() <= 0.12
