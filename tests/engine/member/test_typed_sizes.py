"""Sizes as they stand on drawings. An inch is 25.4 mm, and up to #8 a bar number counts its eighths."""

import pytest
from check_cases import beam, point

from rcverify.engine import InputError
from rcverify.engine.member import override


def typed(key, text):
    return override(beam([point("design", 10, 2000)]), {key: text})


@pytest.mark.parametrize(
    ("text", "inches"),
    [("18 ft 6 in", 222), ("18'-6\"", 222), ("18' 6 1/2\"", 222.5), ("18 ft 3/4 in", 216.75), ("222-7/8 in", 222.875),
     ("18′ 6½″", 222.5), ("18 ft 0.5 in", 216.5)],
)  # fmt: skip
def test_feet_and_inches(text, inches):
    assert typed("geometry.length", text).geometry.length == pytest.approx(25.4 * inches, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "size"),
    [("#7", 22.225), ("7/8 in", 22.225), ("Ø16", 16), ("⌀ 12,5", 12.5), ("Ø1 in", 25.4), ("Ø16 mm", 16)],
)
def test_bar_sizes(text, size):
    assert typed("bars.0.diameter", text).bars[0].diameter == pytest.approx(size)


@pytest.mark.parametrize(
    ("key", "text", "said"),
    [
        ("bars.0.diameter", "#16", "no inch-pound bar number"),
        ("bars.0.diameter", "Ø8/150", "fraction"),
        ("bars.0.diameter", "11/8 in", "no usual fraction"),
        ("bars.0.diameter", "1/0 in", "no usual fraction"),
        ("bars.0.diameter", "Ø16 kN", "a force"),
        ("geometry.length", "17 ft 14 in", "12 inches or more"),
        ("geometry.length", "17 ft 6", "cannot be read"),
        ("bars.0.y", "#7", "does not start with a finite number"),
        ("loads.0.force", "7/8 in", "fraction"),
    ],
)
def test_what_is_unclear_is_refused(key, text, said):
    with pytest.raises(InputError, match=said):
        typed(key, text)
