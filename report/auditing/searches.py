"""The audit of a saved rating or sizing: the check of its answer, and that the answer follows from its trials."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from pydantic import TypeAdapter

from rcverify.engine.calibration.value import Calibration
from rcverify.engine.errors import InputError
from rcverify.engine.formats.resistances import SOLVER_NOISE
from rcverify.engine.member import Member, parse_member
from rcverify.engine.member.rated import rated
from rcverify.engine.member.sized import ladder_of, sized
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.measure import jsonable
from rcverify.engine.results.reading import damaged, read_check
from rcverify.engine.results.searches import Trial
from rcverify.engine.runs import Runner
from rcverify.engine.verification import rating, sizing
from rcverify.engine.verification.searching import checker
from rcverify.report.auditing.differences import differences
from rcverify.report.auditing.findings import Audit, Finding, is_unsafe
from rcverify.report.auditing.reading import Saved, require_result
from rcverify.report.auditing.saved import audit_saved
from rcverify.report.document import Json
from rcverify.standards.parameters import Overlay

if TYPE_CHECKING:
    from rcverify.engine.runs import Progress

_WORDING = "reasons", "warnings", "member_file"


def _changed(saved: Json, member: Member, trial: Trial) -> Member:
    return rated(member, saved["actions"], trial.factor) if saved["result"] == "rate" else sized(member, trial.values)


def _derived(saved: Json, member: Member, trials: list[Trial], check: CheckResult) -> tuple[Trial, dict[str, Any]]:
    """The trial that counts, and the answer."""
    if saved["result"] == "rate":
        return rating.counting(trials, check), rating.answer_of(trials, check)
    candidates = sizing.Candidates(member, [ladder_of(member, *each) for each in saved["candidates"].items()])
    places = ([ladder.values.index(it.values[ladder.key]) for ladder in candidates.ladders] for it in trials)
    by_steps = dict(zip(map(tuple, places), trials, strict=True))
    answer = sizing.answer_of(candidates, by_steps, check) | {"untried": len(candidates.still_open(by_steps))}
    return by_steps[sizing.counting(candidates, by_steps)], answer


def _findings(saved: Json, member: Member, trials: list[Trial], check: CheckResult) -> Iterator[Finding]:
    trial, answer = _derived(saved, member, trials, check)
    if untried := answer.pop("untried", 0):
        yield Finding("trials", None, None, "", False, f"They leave {untried} candidates that might be less.")
    if saved.get("member_file") and parse_member(saved["member_file"]).digest() != check.input_hash:
        yield Finding("member_file", None, None, "", True, "It is not the member that was checked.")
    own = Trial.of(check, factor=trial.factor, values=trial.values)
    pairs = {
        "": ({key: saved.get(key) for key in answer}, answer),
        "check.input": (check.input, _changed(saved, member, trial).to_mapping()),
        f"trials.{trials.index(trial)}": (trial, own),
    }
    for part, (stated, derived) in pairs.items():
        for key, said, true, _ in differences(jsonable(stated), jsonable(derived), part):
            if key not in _WORDING:
                yield Finding(
                    key, said, true, "", key.startswith("values") or is_unsafe(key.rpartition(".")[2], said, true)
                )


def _repeated(
    saved: Json, member: Member, trials: list[Trial], runner: Runner | None, progress: Progress | None
) -> Iterator[Finding]:
    stored, options = saved["check"], saved["check"]["options"]
    checked = checker(
        progress,
        runner=runner or Runner(cache=False),
        formats=options["formats"],
        route=options["route"],
        calibrations=[Calibration.from_json(each) for each in stored["calibrations"][: options["calibrations"]]],
        overlays=[Overlay.from_mapping(each) for each in stored["overlays"][bool(member.verification.overlay) :]],
    )
    for index, trial in enumerate(trials):
        again = Trial.of(checked(_changed(saved, member, trial)))
        for name in again.routes.keys() | trial.routes.keys():
            said, true = (it.routes[name].utilisation if name in it.routes else None for it in (trial, again))
            if said != true and (said is None or true is None or abs(said - true) > 3 * SOLVER_NOISE * true):
                key, unsafe = f"trials.{index}.routes.{name}.utilisation", is_unsafe("utilisation", said, true)
                yield Finding(key, said, true, "", unsafe, "With the trial checked again.")


def audit_search(saved: Json, file: str | None, rerun: bool, runner: Runner | None, progress: Progress | None) -> Audit:
    audit = audit_saved(Saved(require_result(saved.get("check")), None), file, rerun, runner, progress)
    findings = [replace(finding, key=f"check.{finding.key}") for finding in audit.findings]
    try:
        member, trials = parse_member(saved["input"]), TypeAdapter(list[Trial]).validate_python(saved["trials"])
        findings += _findings(saved, member, trials, read_check(saved["check"]))
        findings += _repeated(saved, member, trials, runner, progress) if rerun else ()
    except InputError:
        raise
    except (ArithmeticError, AttributeError, LookupError, StopIteration, TypeError, ValueError) as error:
        raise damaged("", f"its parts do not fit together ({type(error).__name__}: {str(error)[:200]})") from None
    others = () if rerun else (f"The other {len(trials) - 1} trials are taken as saved.",)
    return replace(
        audit,
        outcome="faulty" if findings else audit.outcome,
        findings=tuple(findings),
        examined=(*audit.examined, "that the answer follows from the trials, and is the member that was checked"),
        warnings=(*audit.warnings, *others),
    )
