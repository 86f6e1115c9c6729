"""What a report holds, and that writing one loses nothing."""

import json
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from check_cases import beam, carrying, external, no_answer, point, solving
from member_files import example
from report_cases import result_of, visible_text

from rcverify.engine import InputError, analyse, check
from rcverify.report import audit, html_report, write_report
from rcverify.report.document import Calculation, Figure, typeset
from rcverify.report.files import document_of
from rcverify.report.symbols import Symbolic, spans

MARKUP = '</script><img src=x onerror=alert(1)> #panic("x") *b* $x_1$ _a_ @ref {{ 7*7 }} <!-- gamma_R'
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")


def pdf_text(path, *options):
    done = subprocess.run(["pdftotext", "-enc", "UTF-8", "-raw", *options, path, "-"], capture_output=True, check=True)
    return "".join(done.stdout.decode("utf-8").split())


def texts_in(data):
    """Every text of a typeset document."""
    if isinstance(data, dict):
        return [text for inner in data.values() for text in texts_in(inner)]
    if isinstance(data, list) and data and isinstance(data[0], tuple):
        return ["".join(piece for piece, _ in data)]
    return [text for inner in data for text in texts_in(inner)] if isinstance(data, list) else []


def test_symbols_are_set_only_in_the_products_own_text():
    assert spans(Symbolic("gamma_Rd = mu_theta")) == [
        ("γ", False),
        ("Rd", True),
        (" = μ", False),
        ("θ", True),
        ("", False),
    ]
    assert spans(Symbolic("concrete.f_ck, self_weight")) == [("concrete.f_ck, self_weight", False)]
    assert spans("gamma_Rd\x1b") == [("gamma_Rd ", False)]


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("beam", ["The member.", "Load against deflection", "cracks and the compression", "tests of the calibration"]),
        ("column", ["The member.", "Load against deflection", "Second-order effects"]),
        ("external", ["other program's resistances", "as published"]),
        ("lap", ["The member.", "length that each rule requires"]),
    ],
)
def test_each_kind_has_its_figures_and_every_step(name, figures):
    result = result_of(name)
    blocks = document_of(result).blocks
    shown = " ".join(block.caption for block in blocks if isinstance(block, Figure))
    assert [figure for figure in figures if figure not in shown] == []
    steps = {int(block.number): block for block in blocks if isinstance(block, Calculation)}
    assert sorted(steps) == [step["number"] for step in result["trace"]]
    for step in result["trace"]:
        block = steps[step["number"]]
        assert set(block.lines) == {*step["formula"].split("; "), *step["substituted"].split("; ")}
        assert float(block.result.split()[2]) == pytest.approx(step["result"]["value"], rel=1e-4)
        assert step["citation"] in block.clause


def test_a_sampled_format_adds_its_distribution_and_sensitivities():
    member = beam([point("design", 100, 2700)], format="pm", gamma_Rd=1.15)
    result = check(member, runner=solving(carrying(400))).to_json()
    page = html_report(result)
    assert "The distribution of the resistance by pm, and what it is sensitive to." in visible_text(page)
    assert "samples.29" in visible_text(page)
    assert audit(page.encode()).findings == ()
    assert audit(json.dumps(result, sort_keys=True, indent=1).encode()).findings == ()


def test_the_page_loads_nothing_and_marks_the_design_values():
    result = result_of("beam")
    page = html_report(result)
    assert set(re.findall(r'(?:href|src)="(#|data:|.{0,20})', page)) == {"#", "data:"}
    assert re.findall("<script[^>]*>", page) == ['<script type="application/json" id="rcverify-result">']
    curves = next(svg for svg in re.findall("<svg.*?</svg>", page) if "Deflection under" in svg)
    assert "Fd = 250.0 kN" in visible_text(curves)
    assert f"Rd = {result['formats']['smvm']['design_resistance']['value']:.1f} kN" in visible_text(curves)
    assert result["input_hash"] in visible_text(page)


@pytest.mark.parametrize("analysis", [no_answer(), no_answer(fails_under_held_loads=True)])
def test_a_member_without_a_resistance_has_a_report_that_says_why(analysis):
    result = check(beam([point("design", 100, 2700)]), runner=solving(lambda job: analysis), picture=True)
    page = html_report(result)
    assert result.reasons[0] in visible_text(page)
    assert "Design resistance Rd none" in visible_text(page)
    assert audit(page.encode()).findings == ()


@needs_poppler
def test_the_pdf_and_the_page_say_the_same(tmp_path):
    result = result_of("beam")
    write_report(result, tmp_path / "report.pdf")
    pages, page = pdf_text(tmp_path / "report.pdf"), "".join(visible_text(html_report(result)).split())
    texts = ["".join(text.split()) for text in texts_in(typeset(document_of(result)))]
    assert len(texts) > 200
    assert [text for text in texts if text not in page] == []
    assert [text for text in texts if text not in pages] == []


@needs_poppler
def test_the_first_page_has_the_verdict_and_the_warnings(tmp_path):
    # Gino 2019, Table 4.18: beam SL has R_d = 70.9 kN by ECOV, here over 1.30, and 60 / 54.57 = 1.10.
    write_report(check(external("SL", "60 kN", format="ecov")), tmp_path / "report.pdf")
    first = pdf_text(tmp_path / "report.pdf", "-l", "1")
    for text in ("FAIL", "Utilisation1.10", "designloads", "bending", "54.6kN", "Nocalibrationcovers", "Checkedby"):
        assert text in first


@needs_poppler
def test_markup_in_a_name_or_a_note_stays_text(tmp_path):
    result = check(external(tables={"name": MARKUP, "note": f"= Title\n{MARKUP}"}))
    page = html_report(result)
    assert "<img" not in page and page.count("</script>") == 1
    assert visible_text(page).count(MARKUP) == 5  # The title, the heading, the note, and both again in the input.
    assert audit(page.encode()).name == MARKUP
    write_report(result, tmp_path / "report.pdf")
    assert pdf_text(tmp_path / "report.pdf", "-l", "1").count("".join(MARKUP.split())) == 2


@pytest.mark.parametrize("suffix", ["html", "pdf", "json"])
def test_a_failed_write_leaves_the_earlier_report_whole(suffix, tmp_path, monkeypatch):
    path = tmp_path / f"report.{suffix}"
    path.write_bytes(b"earlier")

    def half(self, data):
        with self.open("wb") as stream:
            stream.write(data[: len(data) // 2])
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", half)
    with pytest.raises(InputError, match=f"report.{suffix}: cannot be written: No space left"):
        write_report(check(external(results={"mean": None}, format="smvm")), path)
    assert {each.name: each.read_bytes() for each in tmp_path.iterdir()} == {path.name: b"earlier"}


@pytest.mark.parametrize(("name", "message"), [("a.docx", "must end in .html or"), ("no/a.html", "there is no folder")])
def test_a_bad_name_is_refused(name, message, tmp_path):
    with pytest.raises(InputError, match=message):
        write_report(result_of("lap"), tmp_path / name)


def test_results_show_in_a_notebook_through_the_entry_point():
    shown = check(external())._repr_html_()
    assert "PASS" in shown and "<html" not in shown
    rules = re.findall(r"([^{}]+)\{[^{}]*\}", re.search("<style>(.*?)</style>", shown, re.DOTALL)[1])
    assert all(part.strip().startswith(".rcverify") for rule in rules for part in rule.split(","))
    panel = analyse(example("panel"), picture=True)
    assert str(panel.resistance) in panel._repr_html_() and "along cracks at" in panel._repr_html_()
    assert "NO RESISTANCE" in replace(panel, converged=False, reason="It stopped.")._repr_html_()
    assert "Mesh and convergence" in html_report(panel)
