"""Users' text stays text in pictures and PDFs, in any script for which the machine has a font."""

import shutil
import subprocess
import warnings
from dataclasses import replace
from functools import cache

import pytest
from check_cases import external
from matplotlib import font_manager
from member_files import example

from rcverify.engine import analyse, check
from rcverify.report import write_plot, write_report
from rcverify.report.lettering import OWN_FONTS, MissingFontWarning, lettering_for

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
DOLLARS = r"B1 $5 ^_ \frac{ and $6"
# DejaVu Sans lacks this letter, and STIX, which ships with matplotlib too, has it.
SCRIPT_G = "ℊ"


@cache
def panel():
    return analyse(example("panel"))


def pdf_text(path):
    return subprocess.run(["pdftotext", "-enc", "UTF-8", path, "-"], capture_output=True, check=True).stdout.decode()


def machine_has(monkeypatch, pattern):
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [str(path) for path in OWN_FONTS.glob(pattern)])


@pytest.mark.parametrize("suffix", ["png", "pdf", "svg"])
def test_dollar_signs_are_no_formula(suffix, tmp_path):
    result = panel()
    stopped = replace(result.run, analysis=replace(result.run.analysis, curve=()))
    write_plot(replace(result, name=DOLLARS, reason=DOLLARS, run=stopped), path := tmp_path / f"plot.{suffix}")
    assert path.read_text("utf-8").count(DOLLARS) == 2 if suffix == "svg" else path.stat().st_size > 1000


def test_a_font_of_the_machine_stands_in_for_the_letters_that_dejavu_lacks(monkeypatch, tmp_path):
    machine_has(monkeypatch, "STIXGeneral*.ttf")
    (font,) = lettering_for([f"γ {SCRIPT_G}"]).fallbacks
    assert font.path.endswith("STIXGeneral.ttf")
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)  # matplotlib warns of every box that it draws.
        write_plot(replace(panel(), name=SCRIPT_G), tmp_path / "plot.png")


@needs_poppler
def test_letters_without_any_font_are_named_and_shown_by_their_codes(monkeypatch, tmp_path):
    machine_has(monkeypatch, "*.ttf")  # Among them may be one that has a box for every character.
    with pytest.warns(MissingFontWarning, match='has "梁"'):
        write_plot(replace(panel(), name="梁 1"), tmp_path / "plot.pdf")
    with pytest.warns(MissingFontWarning, match='has "梁"'):
        write_report(check(external(tables={"name": "梁 1"})), tmp_path / "report.pdf")
    for name in ("plot.pdf", "report.pdf"):
        assert "[U+6881] 1" in (text := pdf_text(tmp_path / name)) and "no installed font" in text


def test_svg_leaves_the_letters_to_the_viewer(monkeypatch, tmp_path):
    machine_has(monkeypatch, "none")
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        write_plot(replace(panel(), name="梁 1"), tmp_path / "plot.svg")
    assert "梁 1" in (tmp_path / "plot.svg").read_text("utf-8")
