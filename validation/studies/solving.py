"""The built-in solvers as the model. Each prediction is stored as it comes, so that a run resumes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rcverify.database.records import Prediction
from rcverify.engine.calibration import quantities
from rcverify.engine.errors import InputError
from rcverify.engine.kinds.table import solver_of
from rcverify.engine.results.analysis_result import AnalysisResult
from rcverify.engine.runs.identity import job_keys
from rcverify.engine.solvers.job import strategy_of
from rcverify.engine.verification.analysing import analyse_each, prepare
from rcverify.validation.families.family import known

if TYPE_CHECKING:
    from rcverify.database import Store
    from rcverify.engine.runs import Progress, Runner
    from rcverify.validation.studies.selection import Chosen
    from rcverify.validation.studies.study import Comparison

AT_A_TIME = 64
"""For each worker."""


def _prediction(test: Chosen, key: str, result: AnalysisResult | InputError) -> Prediction:
    case = known(test.case)
    solver, strategy = solver_of(case.member), strategy_of(case.member)
    resistance, mode, indicators = None, None, {}
    if isinstance(result, InputError):
        note = str(result)
    else:
        note, mode = result.reason, result.failure_mode
        if result.resistance:
            indicators = quantities.of_analyses([known(result.run.analysis)])
            resistance = known(test.specimen.resistance) * result.resistance.magnitude / case.resistance
    versions = solver.name, str(solver.version), strategy.name, str(strategy.version)
    details = {"job": key, "note": note, "indicators": indicators}
    return Prediction(test.specimen.hash, *versions, resistance, mode, details)


def _outcome(test: Chosen, prediction: Prediction) -> Comparison:
    member, details = known(test.case).member, prediction.details
    found = test.outcome(
        prediction.model, prediction.resistance, mode=prediction.failure_mode, note=details.get("note", "")
    )
    indicators = details.get("indicators")
    here = indicators | quantities.of_member(member, solver_of(member)) if indicators else {}
    return replace(found, kind=member.kind, quantities=here)


def solve(
    tests: Sequence[Chosen], store: Store, runner: Runner, progress: Progress | None
) -> tuple[list[Comparison], int]:
    """The outcomes, and how many had to be analysed.

    A stored prediction serves only if it is of the very same job, so a change of the solver's code, or of a family's
    assumptions, cannot leave an old one in use. One without a resistance is tried again.
    """
    members = [known(test.case).member for test in tests]
    keys = job_keys([prepare(member).job for member in members])
    models = {solver_of(member).name for member in members}
    stored = {
        (each.specimen_hash, each.details.get("job")): each for model in models for each in store.predictions(model)
    }
    found = [stored.get((test.specimen.hash, key)) for test, key in zip(tests, keys, strict=True)]
    wanted = [index for index, each in enumerate(found) if each is None or each.resistance is None]
    step = AT_A_TIME * runner.workers
    for start in range(0, len(wanted), step):
        batch = wanted[start : start + step]

        def report(done: int, _: int, start: int = start) -> None:
            if progress:
                progress(start + done, len(wanted))

        results = analyse_each([members[index] for index in batch], runner, progress=report)
        for index, result in zip(batch, results, strict=True):
            found[index] = _prediction(tests[index], keys[index], result)
        store.add_predictions(known(found[index]) for index in batch)
    return [_outcome(test, known(each)) for test, each in zip(tests, found, strict=True)], len(wanted)
