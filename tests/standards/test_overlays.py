from pathlib import Path

import pytest
from floors import floor, reached
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rcverify.standards import Overlay, OverlayError, Parameters, Trace, read_overlay
from rcverify.standards.en1992_2004.materials import f_cd
from rcverify.standards.en1992_2023.materials import f_cd as f_cd_2023

FORMAT_1 = Path(__file__).with_name("overlay-format-1.toml")


def test_an_overlay_replaces_a_parameter_in_its_own_trace_and_says_so():
    overlaid, plain = Trace(Parameters((read_overlay(FORMAT_1),))), Trace()
    assert (overlaid.apply(f_cd, f_ck=30), plain.apply(f_cd, f_ck=30)) == (17, 20)
    assert overlaid.cautions() == (
        'en1992-2004.alpha_cc = 0.85 is set by the overlay "Annex of Übungsland", in place of 1.',
    )
    assert plain.cautions() == ()


def test_an_overlay_that_changes_nothing_is_pointed_out():
    trace = Trace(Parameters((Overlay.from_mapping({"format": 1, "en1992-2023": {"k_tc": 0.85}}),)))
    assert trace.apply(f_cd, f_ck=30) == 20
    assert "Nothing that the overlay" in trace.cautions()[0]


def test_the_values_that_were_not_used_are_named():
    first = Overlay.from_mapping(
        {"format": 1, "name": "A", "en1992-2004": {"alpha_cc": 0.8, "gamma_C": 1.4, "gamma_S": 1.1}}
    )
    trace = Trace(Parameters((first, read_overlay(FORMAT_1))))
    trace.apply(f_cd, f_ck=30)
    (idle,) = (
        caution.text for caution in trace.typed_cautions() if caution.kind == "idle-overlay" and '"A"' in caution.text
    )
    assert idle.endswith("not used here: en1992-2004.alpha_cc, en1992-2004.gamma_S.")


@pytest.mark.parametrize(("k_tc", "said"), [(None, True), (1.0, True), (0.85, False)])
def test_the_condition_of_k_tc_1_is_stated(k_tc, said):
    overlays = (Overlay.from_mapping({"format": 1, "en1992-2023": {"k_tc": k_tc}}),) if k_tc else ()
    trace = Trace(Parameters(overlays))
    trace.apply(f_cd_2023, f_ck=30)
    assert (
        any("k_tc = 1 holds only if the design load comes no sooner than 3" in text for text in trace.cautions())
        == said
    )


def test_the_last_overlay_wins():
    later = Overlay.from_mapping({"format": 1, "en1992-2004": {"alpha_cc": 0.9}})
    parameters = Parameters((read_overlay(FORMAT_1), later))
    assert (parameters["en1992-2004.alpha_cc"], parameters["en1992-2023.f_ck_ref"]) == (0.9, 35)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_from_windows_and_stored_overlays_read_the_same(tmp_path, encoding):
    path = tmp_path / "annex.toml"
    path.write_text(FORMAT_1.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    overlay = read_overlay(FORMAT_1)
    assert read_overlay(path) == overlay == Overlay.from_mapping(overlay.to_mapping())


def test_all_faults_are_listed():
    content = {"en1992-2004": {"gamma_c": 1.4, "gamma_S": 115, "k_1": float("nan")}, "en1992-2023": {"nu": 0.6}, "x": 1}
    with pytest.raises(OverlayError) as caught:
        Overlay.from_mapping(content)
    said = str(caught.value)
    assert len(caught.value.faults) == 6
    for words in ("format = 1", "Did you mean en1992-2004.gamma_C", "not plausible", "finite", "national choice"):
        assert words in said


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (b"format = 2", "newer"),
        (b"format = 1", "no parameter"),
        (b"a = " + b"[" * 5000, "nested|read"),
        (b"#" * 200_000, "100 kB"),
        (b'name = "\xfc"', "encoding"),
        (b"format 1", "cannot be read"),
    ],
    ids=range(6),
)
def test_bad_files(tmp_path, content, says):
    (tmp_path / "annex.toml").write_bytes(content)
    with pytest.raises(OverlayError, match=says):
        read_overlay(tmp_path / "annex.toml")


KEYS = st.sampled_from(["format", "name", "en1992-2004", "gamma_C", "x"])
VALUES = st.just(1) | st.floats() | st.text(max_size=5) | st.booleans()


@floor(1)
@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.recursive(VALUES, lambda inner: st.dictionaries(KEYS, inner) | st.lists(inner, max_size=2), max_leaves=6))
@example({"format": 1, "en1992-2004": {"gamma_C": 1.4}})
def test_any_content_gives_an_overlay_or_its_faults(content):
    try:
        assert Overlay.from_mapping(content).values
        reached()
    except OverlayError as error:
        assert error.faults
