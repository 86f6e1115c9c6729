"""Files beyond the stated limits on size and nesting are refused, by a process with little memory and time."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from rcverify.database.importing.mapping import read_mapping
from rcverify.standards.sheets.errors import DataError

EXAMPLES = Path(__file__).parents[1] / "examples"
MEMORY, SECONDS = 1_500_000_000, 120
CAPPED = f"""
import json, sys
try:
    import resource
    resource.setrlimit(resource.RLIMIT_AS, ({MEMORY}, {MEMORY}))
except (ImportError, ValueError):  # Windows has no such cap, and macOS refuses it.
    pass
from typer.testing import CliRunner
from rcverify.cli.main import build_app
app = build_app(("check", "reliability", "audit"))
for arguments in json.load(sys.stdin):
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    print(json.dumps([result.exit_code, result.output[:2000]]), flush=True)
"""
LAP, EXTERNAL = (str(EXAMPLES / f"{name}.toml") for name in ("lap", "external"))
BEAM = (EXAMPLES / "beam-5m.toml").read_text(encoding="utf-8")
FORMULA = (
    'format = 1\nkind = "formula"\nlimit_state = "{}"\n[variables]\nx = {{distribution = "normal", mean = 1, std = 1}}'
)
MEMBER, OVERLAY, SCHEDULE = ["check"], ["check", EXTERNAL, "--overlay"], ["check", LAP, "--schedule"]

TOO_MUCH = {
    "large.toml": (MEMBER, BEAM + "#" * 2_000_000, "larger than 2 MB"),
    "lists.toml": (MEMBER, "a = " + "[" * 500_000 + "]" * 500_000, "nested more than 12 deep"),
    "tables.toml": (MEMBER, "a = " + "{b = " * 200_000 + "1" + "}" * 200_000, "nested more than 12 deep"),
    "dotted.toml": (MEMBER, "a." * 900_000 + "a = 1", "nested more than 12 deep"),
    "values.toml": (MEMBER, "a = [" + "1," * 200_001 + "]", "more than 200,000"),
    "digits.toml": (MEMBER, "a = " + "9" * 1_000_000, "thousands of digits"),
    "bars.toml": (MEMBER, BEAM + '\n[[bars]]\narea = "1 mm2"\ny = "50 mm"' * 500, "500"),
    "power.toml": (MEMBER, BEAM + '\n[[bars]]\narea = "1 mm**9**9**9"\ny = "50 mm"', "bars.1.area"),
    "brackets.toml": (["reliability"], FORMULA.format("(" * 250 + "x" + ")" * 250), "40"),
    "long.toml": (["reliability"], FORMULA.format("x+" * 100_000 + "x"), "limit_state"),
    "tower.toml": (["reliability"], FORMULA.format("x - 9**9**9**9"), "limit_state"),
    "overlay-large.toml": (OVERLAY, "#" * 2_000_000, "kB at most"),
    "overlay-lists.toml": (OVERLAY, "a = " + "[" * 20_000 + "]" * 20_000, "nested too deeply"),
    "overlay-dotted.toml": (OVERLAY, "a." * 30_000 + "a = 1", "nested too deeply"),
    "report.json": (["audit"], '{"a":' * 500_000 + "1" + "}" * 500_000, "nested more than 24 deep"),
    "wide.csv": (SCHEDULE, "name" + ",x" * 100_000 + "\n", "500 columns"),
    "rows.csv": (SCHEDULE, "name,geometry.length\n" + "a,1 m\n" * 250_001, "rows"),
}


def inflating_workbook(path):
    archive = zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("xl/workbook.xml", "w") as part:
        for _ in range(401):
            part.write(b" " * 1_000_000)
    return [*SCHEDULE, str(path)], "400 MB"


def test_each_reader_refuses_what_is_beyond_its_limits(tmp_path):
    cases = [inflating_workbook(tmp_path / "inflating.xlsx")]
    for name, (command, text, words) in TOO_MUCH.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
        cases.append(([*command, str(tmp_path / name)], words))
    done = subprocess.run(
        [sys.executable, "-c", CAPPED],
        input=json.dumps([arguments for arguments, _ in cases]),
        capture_output=True,
        encoding="utf-8",
        timeout=SECONDS,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONIOENCODING": "utf-8"},
        check=False,
    )
    assert done.returncode == 0, done.stderr[-2000:]
    for (arguments, words), line in zip(cases, done.stdout.splitlines(), strict=True):
        code, output = json.loads(line)
        message = " ".join(output.replace(arguments[-1], "").split())
        assert (code, words in message) == (2, True), f"{arguments[-1]}: {message}"


def test_a_mapping_with_an_endless_dotted_key_is_refused_unparsed(tmp_path):
    """Apart from the others, since the database reserves more address space than the cap allows."""
    (path := tmp_path / "mapping.toml").write_text("a." * 2000 + "a = 1", encoding="utf-8")
    with pytest.raises(DataError, match="nested too deeply"):
        read_mapping(path)
