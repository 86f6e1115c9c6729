"""Tests whose table names no series."""

from dataclasses import replace

from rcverify.engine import Calibration
from rcverify.engine.calibration import trust
from rcverify.engine.calibration.documents import shipped_calibrations
from rcverify.engine.calibration.value import Guessed
from rcverify.report.validation.tables import fit_facts
from rcverify.validation import Recipe, Treatment, calibrate, validate
from rcverify.validation.studies.summary import summarise

UNNAMED = Recipe(stored=("*",), datasets=("sarkhosh-2014",))
NAMED = Recipe(stored=("miceli-2024/atena",))


def test_guessed_series_are_shown_and_make_nothing_reliable(bundled_store):
    study = validate(UNNAMED, db=bundled_store)
    (calibration,) = calibrate(study)
    assert calibration.guessed == Guessed(calibration.n, calibration.series)
    assert Calibration.from_json(calibration.to_json()) == calibration
    (doubt,) = set(trust.doubts(calibration)) - set(trust.doubts(replace(calibration, guessed=None)))
    assert "were guessed" in doubt
    assert "Series guessed" in dict(fit_facts(summarise(study.groups[0])))


def test_named_series_are_not_marked(bundled_store):
    (calibration,) = calibrate(validate(NAMED, db=bundled_store))
    assert "guessed" not in calibration.to_json()


def test_an_update_keeps_the_guesses_of_its_prior(bundled_store):
    priors = [each for each in shipped_calibrations() if each.family == "beam"]
    study = validate(Recipe(families=("beam",), ratios=(1.0, 1.1)), db=bundled_store)
    updated = calibrate(study, treatment=Treatment(prior="shipped"), priors=priors)[0]
    assert updated.guessed == Guessed(priors[0].n + 2, priors[0].series + 1)
