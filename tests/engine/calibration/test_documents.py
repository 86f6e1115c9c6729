import math
import tomllib
from contextlib import suppress
from pathlib import Path

import pytest
from floors import floor, reached
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rcverify.engine.calibration.documents import as_document, from_document, read_calibrations
from rcverify.engine.errors import InputError

FIXTURE = Path(__file__).with_name("calibration-format-1.toml")
TEXT = FIXTURE.read_text(encoding="utf-8")
ENTRY = tomllib.loads(TEXT)["calibrations"][0]


def test_format_1_reads_and_is_written_back_alike():
    (found,) = read_calibrations(FIXTURE)
    assert as_document([found]) == tomllib.loads(TEXT)
    assert found.unbounded_factor(1.0, 1.645) == pytest.approx(math.exp(1.92 * 0.1), abs=0.001)  # EN 1990, Table D1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("calibration_format = 1", "calibration_format = 3", "newer rcverify"),
        ("calibration_format = 1", "format = 1", "not a file of"),
        ("std_ln = 0.1", "std_ln = -0.1", "calibrations.0.std_ln"),
        ("std_ln = 0.1", "std_ln = nan", "std_ln"),
        ("dof = 9.0", "dof = 0.0", "dof"),
        ("series = 2", "serie = 2", "serie"),
        ("[15.0, ", "[", "parameters.fc"),
    ],
)
def test_a_damaged_file_is_refused_with_its_key(tmp_path, old, new, message):
    (tmp_path / "c.toml").write_text(TEXT.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_calibrations(tmp_path / "c.toml")


_VALUES = st.recursive(
    st.floats() | st.integers() | st.booleans() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=7) | st.dictionaries(st.sampled_from(["n", "fc"]), inner),
    max_leaves=8,
)


@floor(1)
@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.sampled_from(sorted(ENTRY)), _VALUES)
@example("mean_ln", 0.5)
def test_any_value_gives_a_factor_or_is_refused(key, value):
    with suppress(InputError):
        (found,) = from_document({"calibration_format": 1, "calibrations": [ENTRY | {key: value}]}, "fuzzed")
        assert found.gamma_Rd() >= 1.06
        reached()
