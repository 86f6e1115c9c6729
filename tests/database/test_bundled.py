import math
import statistics

import pytest

from rcverify.database.bundled import bundled_datasets


def test_the_store_starts_with_all_bundled_data_and_its_credit(fresh_store):
    datasets = fresh_store.datasets()
    assert {each.name: (each.specimens, each.analysable, each.refused) for each in datasets} == {
        "vecchio-collins-1986": (12, 12, 0),
        "sarkhosh-2014": (329, 329, 0),
        "gino-2019": (25, 0, 0),
        "gino-2019-openings": (5, 0, 0),
        "castaldo-2024": (16, 0, 0),
        "miceli-2024": (16, 0, 0),
        "miceli-2024-columns": (29, 0, 0),
    }
    assert all(each.citation and each.credit and "model-transcribed" in each.transcription for each in datasets)


def test_specimens_come_back_as_they_were_parsed(fresh_store):
    for name, bundle in bundled_datasets().items():
        stored = [(each.parameters, each.resistance, each.published) for each in fresh_store.specimens(dataset=name)]
        assert stored == [(each.parameters, each.resistance, each.published) for each in bundle.specimens]


def test_the_gates_find_nothing_that_the_bundled_data_does_not_declare(fresh_store):
    assert fresh_store.verify() == []


@pytest.mark.parametrize(
    ("dataset", "without", "n", "mean", "cov"),
    [
        ("gino-2019", None, 225, 0.915, 0.198),
        ("gino-2019", "Pang and Hsu 2000", 180, 0.951, 0.133),
        ("castaldo-2024", None, 288, 0.872, 0.141),
        ("miceli-2024", None, 16, 1.056, 0.091),
    ],
)
def test_lognormal_fits_match_those_of_an_independent_transcription(dataset, without, n, mean, cov):
    """Of Gino 2019, Tables 4.2 to 4.6; the cyclic walls of Castaldo 2024; and Miceli et al. 2024, Table 4."""
    specimens = [each for each in bundled_datasets()[dataset].specimens if each.series != without]
    logs = [math.log(result.theta) for each in specimens for result in each.published.values()]
    variance = statistics.pvariance(logs)  # Maximum likelihood, as in Gino 2019.
    fit = math.exp(statistics.mean(logs) + variance / 2), math.sqrt(math.expm1(variance))
    assert len(logs) == n
    assert fit == pytest.approx((mean, cov), abs=5e-4)


def test_sources_that_disagree_each_keep_their_value(fresh_store):
    found = {each.dataset: each.resistance for each in fresh_store.specimens("panel") if each.label == "PV21"}
    assert found == {"gino-2019": 4.90, "vecchio-collins-1986": 5.03}


def test_a_beam_that_was_never_tested_has_no_test_result(fresh_store):
    beam = fresh_store.specimens(dataset="gino-2019-openings")[-1]
    assert (beam.label, beam.resistance, beam.published["gino-2019/atena"].theta) == ("T-Beam", None, None)
