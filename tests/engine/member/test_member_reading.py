"""Files as people save them, the limits of the reader, and the files that a member names."""

import codecs
import json
import tomllib
from pathlib import Path

import pytest
from member_files import EXAMPLES, example, example_text, faults_of, refusal

from rcverify.engine.errors import InputError
from rcverify.engine.member import override, parse_member, read_member
from rcverify.engine.member.reading.documents import MOST_BYTES

TEXT = example_text("beam-5m").replace("mm^2", "mm²")
CLEAN = parse_member(example_text("beam-5m"))
FIXTURES = Path(__file__).parent / "fixtures"
OVERLAY = "format = 1\n[en1992-2004]\nalpha_cc = 0.85\n"

SAVED = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "UTF-16 without a mark": TEXT.encode("utf-16-le"),
    "UTF-32": TEXT.encode("utf-32"),
    "Windows line ends": TEXT.replace("\n", "\r\n").encode(),
    "old Mac line ends": TEXT.replace("\n", "\r").encode(),
    "code page in comments and units": f"# Träger\n{TEXT}".encode("cp1252"),
    "mm2 and N/mm2": TEXT.replace("mm²", "mm2").replace("MPa", "N/mm2").encode(),
    "decimal comma": TEXT.replace("29.2", "29,2").replace("5400 mm", "5,4 m").encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_saved_file_reads_as_the_clean_one(way, tmp_path):
    (tmp_path / "beam.toml").write_bytes(SAVED[way])
    assert read_member(tmp_path / "beam.toml") == CLEAN


def test_a_name_in_an_unknown_code_page_is_not_guessed():
    assert "line 3: is not UTF-8" in refusal(TEXT.replace("Beam of", "Träger").encode("cp1252"))
    assert "is not UTF-8" in refusal('name = "表"'.encode("cp932"))  # Its second byte is a backslash.


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("length = 5400 mm", "in quotes"),
        ("length = “5400 mm”", "straight quotes"),
        ("eps_u = 0,075", "decimal point"),
        ("self_weight = False", "lower case"),
        ("format = 1", "once"),
    ],
)
def test_a_syntax_error_names_its_line_and_mend(line, words):
    message = refusal(f"format = 1\n{line}\n")
    assert message.startswith("line 2")
    assert words in message


BEYOND_LIMITS = {
    "larger than 2 MB": "#" * (MOST_BYTES + 1),
    "nested more": "a = " + "[" * 100_000 + "]" * 100_000,
    "more than 12 deep": ".".join("a" * 500_000) + " = 1",
    "more than 200,000 keys": "a = [" + "[]," * 200_001 + "]",
    "thousands of digits": "a = " + "9" * 5000,
    "not a text file": b"PK\x03\x04\0\0\xff\xfe",
    "is empty": "",
}


@pytest.mark.parametrize("words", BEYOND_LIMITS)
def test_limits(words):
    assert words in refusal(BEYOND_LIMITS[words])


def test_a_mapping_that_holds_itself_is_refused():
    mapping = {}
    mapping["concrete"] = mapping
    assert "nested" in refusal(mapping)


@pytest.mark.parametrize("name", ["missing.toml", "."])
def test_an_unreadable_path_is_named(name, tmp_path):
    with pytest.raises(InputError, match="cannot be read") as caught:
        read_member(tmp_path / name)
    assert caught.value.file == str(tmp_path / name)


def test_the_name_defaults_to_that_of_the_file(tmp_path):
    (tmp_path / "B 12.toml").write_text(TEXT.replace("name =", "note ="), encoding="utf-8")
    assert read_member(tmp_path / "B 12.toml").name == "B 12"


def test_claims_keep_their_last_digit_and_their_dotted_keys():
    member = parse_member(example_text("external") + '[claims]\nformats.gfm.gamma_R = 1.20\n"a.b" = "3 kN"\nc = true')
    assert member.claims == {"formats.gfm.gamma_R": "1.20", "a.b": "3 kN", "c": "true"}


def test_variables_may_have_dotted_names_without_quotes():
    assert parse_member(TEXT + "[variables]\nconcrete.fc = { cov = 0.2 }").variables["concrete.fc"].cov == 0.2


def test_an_overlay_is_taken_into_the_member(tmp_path):
    (tmp_path / "annex.toml").write_text(OVERLAY, encoding="utf-16")
    member = parse_member(TEXT + '[verification]\noverlay = "annex.toml"', folder=tmp_path)
    assert member.verification.overlay.values == tomllib.loads(OVERLAY)
    assert parse_member(member.to_toml()) == member


def test_the_faults_of_an_overlay_come_with_the_others(tmp_path):
    (tmp_path / "annex.toml").write_text(OVERLAY.replace("alpha_cc", "alpha_c"), encoding="utf-8")
    message = refusal(TEXT.replace('"50 mm"', "50") + '[verification]\noverlay = "annex.toml"', folder=tmp_path)
    assert "bars.0.y" in message
    assert "alpha_c: there is no such parameter" in message


def test_without_a_folder_no_file_is_read_or_even_looked_for(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "annex.toml").write_text(OVERLAY, encoding="utf-8")
    names = "annex.toml", (tmp_path / "annex.toml").as_posix(), "missing.toml"
    messages = {refusal(f'{TEXT}[verification]\noverlay = "{name}"') for name in names}
    assert len(messages) == 1
    assert "names a file, which is not allowed" in messages.pop()
    monkeypatch.chdir(EXAMPLES)
    assert "geometry.dxf.file: names a file" in refusal(example_text("dapped-end-dxf"))


def test_members_of_format_1_keep_reading_and_keep_their_digest():
    stored = json.loads((FIXTURES / "format-1.json").read_text(encoding="utf-8"))
    assert {entry["member"]["kind"] for entry in stored} >= {"beam", "wall", "column", "region", "lap", "formula"}
    for entry in stored:
        assert parse_member(entry["member"]).digest() == entry["digest"]


def test_cells_of_a_schedule_become_what_their_key_needs():
    cells = {
        "name": 12,
        "bars[0].count": " 5 ",
        "bars.1.count": 3.0,
        "steel.eps_u": "0,06",
        "analysis.self_weight": "FALSE",
        "verification.combination": "6.10",
        "verification.format": '["ecov", "pfm"]',
        "variables.concrete.fc.cov": "20 %",
        "loads.2": '{ action = "snow", distributed = "2 kN/m" }',
    }
    member = example("beam", cells)
    assert (member.name, member.bars[0].count, member.bars[1].count, member.steel.eps_u) == ("12", 5, 3, 0.06)
    assert (member.analysis.self_weight, member.verification.combination) == (False, "6.10")
    assert (member.verification.format, member.variables["concrete.fc"].cov) == (("ecov", "pfm"), 0.2)
    assert member.load_totals()[2] == 2 * 6600


def test_an_override_changes_only_its_key_and_leaves_the_original():
    mapping = CLEAN.to_mapping()
    changed = override(mapping, {"bars.0.y": "6 cm"})
    assert changed.bars[0].y == 60
    assert override(changed, {"bars.0.y": "50 mm"}) == CLEAN
    assert mapping == CLEAN.to_mapping()


def test_an_override_past_the_end_of_a_list_is_a_fault():
    assert set(faults_of("beam-5m", {"bars.7.y": "60 mm", "bars.0.y": "1 m"})) == {"bars.7.y", "bars.0.y"}


@pytest.mark.parametrize("verification", [{}, {"format": ["gfm"]}, {"route": "sections", "approach": "auto"}])
def test_only_what_was_stated_is_written(verification):
    member = override(example("beam"), {"verification": verification, "analysis": None})
    written = tomllib.loads(member.to_toml())
    assert written["verification"] == verification and "analysis" not in written
    again = parse_member(member.to_toml())
    assert again == member and again.verification.names_a_format == bool(verification)
    assert member.to_mapping()["analysis"] == {"self_weight": True}
