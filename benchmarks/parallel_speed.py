"""How much faster are 300 analyses on two workers than on one? The target is 1.8 times.

Run on an otherwise idle machine: python benchmarks/parallel_speed.py [FILE] [--dask]
"""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from rcverify.engine.kinds.table import solver_of
from rcverify.engine.member import read_member
from rcverify.engine.results.analysis import Analysis
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.engine.runs import Runner
from rcverify.engine.solvers.job import Job

TARGET = 1.8


def jobs_for(file: Path, count: int) -> list[Job]:
    """The member with concrete strengths from 25 to 45 MPa."""
    member = read_member(file)
    steels = dict.fromkeys(member.steel_specs(), SteelValues(550.0, 600.0, 0.05, 200_000.0))
    loading = Loading(LoadFactors((0.0,) * len(member.loads)), LoadFactors((1.0,) * len(member.loads)))
    strengths = (25 + 20 * index / count for index in range(count))
    concretes = (ConcreteValues(fc, 0.3 * (fc - 8) ** (2 / 3), 32_000.0, 0.14, 16.0, fc) for fc in strengths)
    return [Job(solver_of(member), member, MaterialSet(concrete, steels), loading) for concrete in concretes]


def timed(label: str, jobs: list[Job], workers: int, scheduler: str | None = None) -> tuple[float, list[Analysis]]:
    with tempfile.TemporaryDirectory() as folder, Runner(workers, scheduler=scheduler, cache=Path(folder)) as runner:
        start = time.perf_counter()
        analyses = runner.run(jobs)
        middle = time.perf_counter()
        runner.run(jobs)
        print(f"{label:<20}{middle - start:7.2f} s, then from the cache {time.perf_counter() - middle:.2f} s")
    return middle - start, analyses


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, default=Path(__file__).parents[1] / "examples" / "beam-5m.toml")
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--dask", action="store_true", help="also time two Dask worker processes on this machine")
    options = parser.parse_args()
    jobs = jobs_for(options.file, options.count)
    Runner(1, cache=False).run(jobs[:1])  # Loads the solver, and compiles it if need be.

    one, expected = timed("1 worker", jobs, 1)
    two, found = timed("2 workers", jobs, 2)
    same = found == expected
    if options.dask:
        from distributed import LocalCluster

        with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
            same &= timed("2 Dask workers, cold", jobs, 2, cluster.scheduler_address)[1] == expected
            same &= timed("2 Dask workers, warm", jobs, 2, cluster.scheduler_address)[1] == expected
    print(f"Speed-up {one / two:.2f} (target {TARGET}). Results {'identical' if same else 'DIFFER'}.")
    return 0 if same and one / two >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
