"""Run the tests in a new environment that has exactly the lower bound of each dependency in pyproject.toml.

What those depend on in turn is left to pip, as it is for a user. Other arguments go to pytest.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXTRAS = ("cad", "cluster", "serve", "test")


def lowest_pins() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    optional = [each for extra in EXTRAS for each in project["optional-dependencies"][extra]]
    pins = []
    for requirement in project["dependencies"] + optional:
        if bound := re.match(r"([\w.-]+)>=([\w.]+)", requirement):
            pins.append(f"{bound[1]}=={bound[2]}")
        elif not requirement.startswith(f"{project['name']}["):
            sys.exit(f"{requirement} in pyproject.toml has no lower bound.")
    return pins


def run_tests(folder: Path, pytest_arguments: list[str]) -> int:
    pins = lowest_pins()
    print(" ".join(pins), flush=True)
    venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    own = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    own["NUMBA_CACHE_DIR"] = str(folder / "compiled")
    for arguments in (["pip", "install", "--quiet", ".[test]", *pins], ["pytest", *pytest_arguments]):
        if status := subprocess.call([python, "-m", *arguments], cwd=ROOT, env=own):
            return status
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="make the environment here, and keep it")
    options, pytest_arguments = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        return run_tests((options.keep or Path(scratch)).resolve(), pytest_arguments)


if __name__ == "__main__":
    sys.exit(main())
