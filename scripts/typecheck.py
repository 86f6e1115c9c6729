"""Run mypy --strict on the source.

The top-level folders import as `rcverify.NAME`, which mypy can only see in a folder laid out that way.
"""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("standards", "engine", "database", "validation", "report", "cli")


def main() -> int:
    stage = ROOT / ".mypy_cache" / "stage"
    shutil.rmtree(stage / "rcverify", ignore_errors=True)
    for package in PACKAGES:
        shutil.copytree(ROOT / package, stage / "rcverify" / package, ignore=shutil.ignore_patterns("__pycache__"))
    options = ["--strict", "--config-file", str(ROOT / "pyproject.toml")]
    return subprocess.call([sys.executable, "-m", "mypy", *options, "-p", "rcverify"], cwd=stage)


if __name__ == "__main__":
    sys.exit(main())
