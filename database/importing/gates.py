"""The Great Expectations suites that every import passes through."""

import logging
import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from rcverify.database.families import Family
from rcverify.database.importing.checks import Severity, checks_of
from rcverify.database.importing.duplicates import find_twins
from rcverify.database.records import Finding, Specimen

_TWINS: dict[str, tuple[Severity, str]] = {
    "repeated-row": ("refused", "the row repeats {}"),
    "duplicate": ("flagged", "this seems to be the same test as {}"),
    "repeated-label": ("flagged", "the series and label are those of {}, with other values"),
    "stored-elsewhere": ("flagged", "this seems to be the same test as {}"),
}


def run_gates(
    family: Family, specimens: Sequence[Specimen], headings: Mapping[str, str], known: Sequence[Specimen] = ()
) -> list[Finding]:
    """`headings` gives the file's own name for each parameter, and `known` are the specimens of other datasets."""
    checks = checks_of(family)
    values = [[check.value(specimen) for specimen in specimens] for check in checks]
    failures = _unexpected(family.name, values, [(check.low, check.high) for check in checks])
    found: dict[tuple[int, str], Finding] = {}
    for check, column, indices in zip(checks, values, failures, strict=True):
        for index in indices:
            specimen, heading = specimens[index], headings.get(check.column, check.column)
            finding = Finding(
                specimen.row, specimen.label, heading, check.severity, check.code, check.reason(column[index] or 0)
            )
            found.setdefault((specimen.row, check.column), finding)
    refused = {finding.row for finding in found.values() if finding.severity == "refused"}
    # A refused row is not stored, so nothing can be a duplicate of it.
    possible = [specimen for specimen in specimens if specimen.row not in refused]
    return [*found.values(), *_duplicates(family, possible, headings.get("label", "label"), known)]


def _duplicates(
    family: Family, specimens: Sequence[Specimen], heading: str, known: Sequence[Specimen]
) -> Iterator[Finding]:
    twins = find_twins(specimens, known)
    (indices,) = _unexpected(f"{family.name} duplicates", [[1.0 if twin else None for twin in twins]], [(0, 0)])
    for index in indices:
        if twin := twins[index]:
            severity, reason = _TWINS[twin.code]
            where = f" of {twin.earlier.dataset}" if twin.code == "stored-elsewhere" else ""
            name = f"{twin.earlier.series} {twin.earlier.label}".strip()
            reason = reason.format(f"row {twin.earlier.row}{where} ({name})")
            yield Finding(specimens[index].row, specimens[index].label, heading, severity, twin.code, reason)


def _unexpected(
    name: str, columns: Sequence[Sequence[float | None]], limits: Sequence[tuple[float | None, float | None]]
) -> list[list[int]]:
    """Run one suite, and give for each column the positions of the values outside its limits."""
    filled = [index for index, column in enumerate(columns) if any(value is not None for value in column)]
    failures: list[list[int]] = [[] for _ in columns]
    if not filled:
        return failures
    import pandas as pd

    frame = pd.DataFrame({str(index): pd.Series(columns[index], dtype=float) for index in filled})
    with _great_expectations() as (gx, context):
        suite = gx.ExpectationSuite(
            name=name,
            expectations=[
                gx.expectations.ExpectColumnValuesToBeBetween(
                    column=str(index), min_value=limits[index][0], max_value=limits[index][1]
                )
                for index in filled
            ],
        )
        asset = context.data_sources.add_pandas("table").add_dataframe_asset("rows")
        batch = asset.add_batch_definition_whole_dataframe("all").get_batch({"dataframe": frame})
        results = batch.validate(suite, result_format={"result_format": "COMPLETE", "partial_unexpected_count": 0})
    for outcome in results.results:
        indices = outcome.result.get("unexpected_index_list", [])
        if len(indices) != outcome.result.get("unexpected_count"):  # A gate that did not run must not pass rows.
            raise RuntimeError(f"Great Expectations did not finish the suite {name}: {outcome.exception_info}")
        failures[int(outcome.expectation_config.kwargs["column"])] = [int(index) for index in indices]
    return failures


@contextmanager
def _great_expectations() -> Iterator[tuple[Any, Any]]:
    """A context that lives in memory, sends no usage statistics and prints nothing."""
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    logging.getLogger("great_expectations").setLevel(logging.ERROR)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import great_expectations as gx
        from great_expectations.data_context.types import base

        config = base.DataContextConfig(
            store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
            progress_bars=base.ProgressBarsConfig(globally=False),
            analytics_enabled=False,
        )
        yield gx, gx.get_context(project_config=config, mode="ephemeral")
