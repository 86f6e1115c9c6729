"""What the generating command writes, with a stand-in solver."""

import tomllib
from dataclasses import replace

import pytest
from calibration_cases import EXAMPLES
from run_cases import echo

from rcverify.engine import Runner
from rcverify.engine.calibration.documents import from_document
from rcverify.engine.errors import InputError
from rcverify.report.validation.figures import figures, write_figures
from rcverify.report.validation.page import BEGIN, END, generated_part, with_generated_part
from rcverify.validation import Recipe, calibrate, validate
from rcverify.validation.shipping import Shipment, make_shipment
from rcverify.validation.studies.summary import summarise


def test_the_file_holds_no_test_and_the_page_gives_each_family(store):
    study = validate(Recipe(families=("panel",)), db=store, runner=Runner(solve=echo, cache=False))
    shipment = Shipment(study, calibrate(study, "shipped"), {"panel": 4.5}, study, {"vecchio-collins-1986": "Vecchio"})
    text = shipment.to_toml()
    assert from_document(tomllib.loads(text), "shipped") == shipment.calibrations
    assert "PV" not in text
    part = generated_part(shipment, [summarise(study.groups[0])], {"panel": []})
    assert "| Panels | 12 | 100.0% |" in part
    assert with_generated_part(f"own {BEGIN} old {END} tried", part) == f"own {BEGIN}\n\n{part}\n\n{END} tried"


def test_other_files_than_the_public_ones_are_refused():
    with pytest.raises(
        InputError, match="not columns-aci369, columns-peer, corbels, corroded-beams, deep-beams, walls"
    ):
        make_shipment([EXAMPLES / "panel-tests-first.csv"], Runner(solve=echo, cache=False), None)


def test_ratios_without_loads_are_drawn_as_a_histogram_and_by_series(bundled_store):
    (group,) = validate(Recipe(stored=("castaldo-2024/*",)), db=bundled_store).groups
    drawn = figures(group)
    assert sum(bar.get_height() for bar in drawn["fit"].axes[0].patches) == 288
    assert len(drawn["series"].axes[0].get_yticks()) == len(summarise(group).series)


def test_names_of_series_stay_text_in_the_figures(bundled_store, tmp_path):
    (group,) = validate(Recipe(stored=("castaldo-2024/*",)), db=bundled_store).groups
    odd = r"$^_ \frac{ $"
    renamed = tuple(replace(each, series=f"{odd} {index % 3}") for index, each in enumerate(group.outcomes))
    group = replace(group, solver=odd, outcomes=renamed)
    assert all(label.get_text().startswith(odd) for label in figures(group)["series"].axes[0].get_yticklabels())
    assert all(path.read_bytes().startswith(b"\x89PNG") for path in write_figures(group, tmp_path))
