"""The whole verdict on every stored test, at the load under which it failed. docs/verdict-evidence.md has the method.

The exit code is 1 if the best route's design resistance exceeds that load in more than 0.2 % of the tests.
"""

import argparse
import csv
import os
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from typing import Any

from rcverify.engine import CheckResult, InputError, Runner, check
from rcverify.engine.member import AnalysedMember
from rcverify.engine.results.routes import BEST, ROUTES, STRESS_FIELD
from rcverify.engine.solvers.job import with_settings
from rcverify.validation.families import FAMILIES
from rcverify.validation.studies.selection import select, specimens_of
from rcverify.validation.studies.validating import open_store

ALLOWED = 0.002
IN_PLANE = "in its plane"
"""Without the check of buckling, since a rig may have held the specimen better than the verdict assumes."""

Row = dict[str, Any]


def stored_tests(families: Sequence[str], every: int) -> Iterator[tuple[str, AnalysedMember]]:
    store = open_store(None)
    for family in families:
        cases = [test.case for test in select(specimens_of(store, family), ())[0] if test.case]
        for case in cases[::every]:
            yield family, with_settings(case.member, creep=0.0) if family == "column" else case.member


def ratio_on(result: CheckResult, route: str, without: str = "") -> tuple[float, str] | None:
    """Design resistance over test load, and the check that gives it. None where the route has no resistance."""
    own = [each for each in result.checks if each.name in result.routes[route].checks]
    own = [each for each in own if each.scales_with_load and each.family != without]
    if not own or any(each.verdict == "inconclusive" for each in own):
        return None
    return min((0.0 if each.utilisation is None else 1 / max(each.utilisation, 1e-9), each.name) for each in own)


def row_of(test: tuple[str, AnalysedMember]) -> Row:
    family, member = test
    row: Row = {"family": family, "name": member.name}
    try:
        result = check(member, runner=Runner(1))
    except InputError as error:
        return row | {"refused": str(error)}
    for route in (route for route in ROUTES if result.routes[route].applies):
        row[f"{route} applies"] = True
        if found := ratio_on(result, route):
            row[route], row[f"{route} check"] = found
        if found := ratio_on(result, route, without="buckling"):
            row[f"{route} {IN_PLANE}"] = found[0]
    for suffix in ("", f" {IN_PLANE}"):
        if ratios := [row[route + suffix] for route in ROUTES if route + suffix in row]:
            row[BEST + suffix] = max(ratios)
    fields = [run.status for run in result.runs if run.name == STRESS_FIELD]
    return row | {f"{BEST} applies": True, "verdict": result.verdict, "field stopped": "stopped" in fields}


def summary(title: str, rows: Sequence[Row]) -> None:
    print(f"\n{title}: {len(rows)} tests, {sum('refused' in row for row in rows)} refused")
    print(f"  {'route':14}{'applies':>9}{'answers':>9}{'median':>8}{'highest':>9}{'above 1':>9}{IN_PLANE:>14}")
    for route in (*ROUTES, BEST):
        if ratios := [row[route] for row in rows if route in row]:
            counts = f"{sum(f'{route} applies' in row for row in rows):9}{len(ratios):9}"
            above, in_plane = (sum(row.get(key, 0.0) > 1 for row in rows) for key in (route, f"{route} {IN_PLANE}"))
            print(f"  {route:14}{counts}{median(ratios):8.2f}{max(ratios):9.2f}{above:9}{in_plane:14}")
    stopped, passed = (
        sum(row.get("field stopped", 0) for row in rows),
        sum(row.get("verdict") == "pass" for row in rows),
    )
    print(f"  stress fields that stopped: {stopped}; verdicts that pass: {passed}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=list(FAMILIES), help="By default all.")
    parser.add_argument("--every", type=int, default=1, help="Take only every n-th test.")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--csv", type=Path, help="Write a row for each test.")
    options = parser.parse_args()
    tests, rows = list(stored_tests(options.families, options.every)), []
    with ProcessPoolExecutor(options.jobs) as pool:
        for row in pool.map(row_of, tests):
            rows.append(row)
            print(f"{len(rows)} of {len(tests)}", end="\r", file=sys.stderr, flush=True)
    if options.csv:
        with options.csv.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)
    for family in options.families:
        summary(FAMILIES[family].title, [row for row in rows if row["family"] == family])
    summary("All", rows)
    for row in (row for row in rows if (in_plane := row.get(f"{BEST} {IN_PLANE}", 0.0)) > 1):
        found = ", ".join(f"{route} {row[route]:.2f} by {row[f'{route} check']}" for route in ROUTES if route in row)
        print(f"{row['family']} {row['name']}: {in_plane:.2f} {IN_PLANE}; {found}; the verdict is {row['verdict']}")
    return int(sum(row.get(BEST, 0.0) > 1 for row in rows) > ALLOWED * len(rows))


if __name__ == "__main__":
    sys.exit(main())
