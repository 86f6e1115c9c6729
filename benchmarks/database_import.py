"""Time and peak memory of `db import` against the number of rows, and the time to refuse a table past the limit.

    python benchmarks/database_import.py [ROWS...]

The rows are random numbers in the form of deep beams. Each size runs in a process of its own.
"""

import random
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

from rcverify.standards.sheets.decoding import MAX_ROWS

HEADER = "deep-beam,series,b [mm],h [mm],d [mm],a [mm],rho,fc [MPa],fy [MPa],rho_v,fyv [MPa],resistance [kN]"
MOST_GROWTH = 1.5  # Of the cost of a row, from the second largest size to the largest.


def write_rows(path: Path, count: int) -> None:
    draw = random.Random(1).uniform
    with path.open("w", encoding="utf-8") as file:
        print(HEADER, file=file)
        for number in range(count):
            b, h = round(draw(100, 400)), round(draw(400, 1200))
            d = h + 10 if number % 100 == 0 else round(0.9 * h)  # One row in a hundred is impossible.
            steel = f"{draw(0.01, 0.03):.4f},{draw(20, 80):.1f},500,0.002,420"
            print(f"B{number},S{number // 20},{b},{h},{d},{h},{steel},{b * h * draw(2, 4) / 1e3:.1f}", file=file)


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return float("nan")
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def measure(count: int) -> tuple[float, float, str]:
    """Processor seconds and megabytes, beyond those of the loaded libraries."""
    from rcverify.database import DataError, Store

    import_module("great_expectations")
    with tempfile.TemporaryDirectory() as folder:
        table, store = Path(folder, "rows.csv"), Store(Path(folder, "tests.duckdb"))
        write_rows(table, count)
        started, loaded = time.process_time(), peak_megabytes()
        try:
            report = store.import_file(table)
            if report.stored + report.rejected != count:
                raise SystemExit("Rows were lost.")
            outcome = f"{report.stored} stored, {report.rejected} refused"
        except DataError:
            outcome = "past the limit"
        return time.process_time() - started, peak_megabytes() - loaded, outcome


def main() -> int:
    sizes = sorted(map(int, sys.argv[1:])) or [1000, 10_000, 100_000]
    costs = []
    print(f"{'rows':>8} {'CPU s':>7} {'MB':>6}")
    for count in (*sizes, 2 * MAX_ROWS):
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            seconds, megabytes, outcome = pool.submit(measure, count).result()
        print(f"{count:8} {seconds:7.1f} {megabytes:6.0f}  {outcome}", flush=True)
        costs.append((seconds / count, megabytes / count))
    if len(sizes) > 1 and any(large > MOST_GROWTH * small for small, large in zip(*costs[-3:-1], strict=True)):
        print("Time or memory grows faster than the number of rows.")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
