"""The command as a process: whatever happens to its output, or inside it, 0 and 1 stay verdicts."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer
from report_cases import SAVED

from rcverify.cli.exit_codes import exit_code_of
from rcverify.engine import InputError
from rcverify.engine.errors import Fault
from rcverify.report.spelling import spelled_for

FULL = Path("/dev/full")
needs_full = pytest.mark.skipif(not FULL.is_char_device(), reason="there is no /dev/full")
EXTERNAL = SAVED / "external.toml"


def run(*arguments, before="", encoding="utf-8", **streams):
    program = [sys.executable, "-c", f"{before}\nfrom rcverify.cli.main import main; main()", *map(str, arguments)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run(program, env=os.environ | {"PYTHONIOENCODING": encoding}, check=False, **streams)


@needs_full
@pytest.mark.parametrize("arguments", [("check", EXTERNAL), ("check", EXTERNAL, "--json"), ("new", "--help")])
def test_a_full_disk_under_standard_output_is_said_in_one_line(arguments):
    with FULL.open("w") as full:
        done = run(*arguments, stdout=full)
    assert (done.returncode, done.stderr) == (2, b"error: standard output cannot be written: No space left on device\n")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows tells a closed pipe by another error")
@pytest.mark.parametrize("arguments", [("check", EXTERNAL), ("new", "beam")])
def test_a_closed_pipe_ends_quietly_and_is_no_verdict(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = run(*arguments, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (2, b"")


@needs_full
def test_messages_that_cannot_be_written_change_no_exit_code():
    with FULL.open("w") as full:
        assert run("new", "nothing", stderr=full).returncode == 2


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_files_that_find_no_room_are_named_and_earlier_ones_stay(tmp_path):
    paths = [tmp_path / name for name in ("a.json", "a.csv", "a.xlsx", "a.xml")]
    for path in paths:
        path.write_bytes(b"earlier")
    options = [f"--report={paths[0]}", *(f"--summary={path}" for path in paths[1:])]
    no_room = "import resource, sys; sys.dont_write_bytecode = True; resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9))"
    done = run("check", EXTERNAL, *options, before=no_room)
    assert done.returncode == 2 and b"Traceback" not in done.stderr
    assert done.stderr.count(b"cannot be written") == 4
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == dict.fromkeys(paths, b"earlier")


@needs_full
def test_a_link_to_a_device_is_written_through_and_stays_a_link(tmp_path):
    (link := tmp_path / "full.json").symlink_to(FULL)
    done = run("check", EXTERNAL, "--report", link)
    assert done.returncode == 2 and b"No space left" in done.stderr
    assert link.is_symlink()


def test_an_unforeseen_error_is_inconclusive_and_has_its_json_line():
    done = run("--version", "--json", before="import sys; sys.modules['typer'] = None")
    assert done.returncode == 3
    assert "internal error" in json.loads(done.stdout)["error"]


def raising(error):
    raise error


def as_typer_ends(error):
    try:
        raise error
    except type(error):
        sys.exit(1)


@pytest.mark.parametrize(
    ("ending", "code"),
    [
        (lambda: None, 0),
        (lambda: as_typer_ends(typer.Exit(1)), 1),
        (lambda: as_typer_ends(typer.Abort()), 3),
        (lambda: sys.exit(1), 3),
        (lambda: sys.exit("a library gives up"), 3),
        (lambda: raising(MemoryError()), 3),
        (lambda: raising(OSError(28, "No space left on device")), 2),
        (lambda: raising(InputError([Fault("scheduler", "it was lost")])), 2),
        (lambda: raising(KeyboardInterrupt()), 130),
    ],
)
def test_only_a_verdict_ends_with_1(ending, code):
    assert exit_code_of(ending) == code


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_narrow_pipe_gets_greek_letters_spelled_out_in_columns_that_stay_in_line(encoding):
    text = run("check", EXTERNAL, encoding=encoding).stdout.decode(encoding)
    assert "target beta = " in text and not re.search(r"\\[ux]|\[U\+", text)
    factors = re.findall(r"^ +gamma_\w+ +(?=\d\.\d{3})", text, re.MULTILINE)
    assert len(factors) == 3 and len(set(map(len, factors))) == 1


def test_json_and_data_keep_every_letter_in_a_narrow_pipe(tmp_path):
    member = tmp_path / "member.toml"
    member.write_text(re.sub(r"(?m)^name = .*", 'name = "梁 γ"', EXTERNAL.read_text("utf-8")), "utf-8")
    assert json.loads(run("check", member, "--json", encoding="cp1252").stdout)["name"] == "梁 γ"
    before = "from rcverify.engine.member.reading import library; library.template = lambda kind: '梁 γ'"
    assert run("new", "beam", before=before, encoding="cp1252").stdout.decode("utf-8") == "梁 γ"


def test_only_what_the_encoding_lacks_is_spelled():
    assert spelled_for("cp1252", "γ_R × Δλ ≤ 3 ‰, Müller 梁") == "gamma_R × Deltalambda <= 3 ‰, Müller [U+6881]"
    assert spelled_for("ascii", "ϕ 12 mm², 3 ‰, Müller") == "phi 12 mm^2, 3 per mille, Muller"
