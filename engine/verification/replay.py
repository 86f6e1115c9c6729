"""The whole verification again, from what a saved result holds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.formats.study import solver_source, stored_source
from rcverify.engine.kinds.release_0_1 import PROCEDURES, as_released, never_assessed
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.member import parse_member
from rcverify.engine.results.analysis import stored_analysis
from rcverify.engine.results.check_result import RESULT_FORMAT, CheckResult
from rcverify.engine.results.routes import NON_LINEAR
from rcverify.engine.routes.commission import Commission
from rcverify.engine.runs import Runner
from rcverify.engine.verification.checking import verify
from rcverify.engine.verification.inputs import blamed_on, commission_for
from rcverify.standards.parameters import Overlay

if TYPE_CHECKING:
    from rcverify.engine.runs import Progress


def is_of_release_0_1(saved: Mapping[str, Any]) -> bool:
    return str(saved["versions"].get("rcverify")).split(".")[:2] == ["0", "1"]


def is_of_earlier_procedure(saved: Mapping[str, Any]) -> bool:
    """Whether it was made with other load cases and checks than today's."""
    return is_of_release_0_1(saved) and saved["input"]["kind"] in PROCEDURES


def _saved_commission(saved: Mapping[str, Any], todays_rules: bool) -> Commission:
    from rcverify.engine.calibration.value import Calibration

    member = parse_member(saved["input"])
    if is_of_release_0_1(saved) and not todays_rules:
        member = never_assessed(member)
    own = 1 if member.verification.overlay else 0
    overlays = [Overlay.from_mapping(content) for content in saved["overlays"][own:]]
    versions = None if todays_rules else {str(step["rule"]): int(step["version"]) for step in saved["trace"]}
    formats = [str(name) for name in saved["options"]["formats"]]
    route = saved["options"].get("route", NON_LINEAR)
    commission = commission_for(member, saved["file"], "check", formats, overlays, versions, route=route)
    stored = tuple(Calibration.from_json(each) for each in saved["calibrations"])
    supplied = int(saved["options"].get("calibrations", 0))
    if is_of_earlier_procedure(saved):
        commission = replace(commission, kind=as_released(member.kind, commission.kind))
    if not todays_rules and "model_factor" not in saved["options"]:
        return replace(commission, calibrations=stored, is_by_ranges=True)
    # By today's rules the shipped ones give way to today's; those that the user supplied stay.
    shipped = None if todays_rules else stored[supplied:]
    return replace(commission, calibrations=stored[:supplied], shipped=shipped)


def rederive(
    saved: Mapping[str, Any],
    *,
    todays_rules: bool = False,
    rerun: bool = False,
    runner: Runner | None = None,
    progress: Progress | None = None,
) -> CheckResult:
    """From the saved input, analyses, overlays, calibrations and rule versions, by the procedure of the release that
    made it. It has no picture.

    `todays_rules` takes the newest rules and shipped calibrations instead, and `rerun` analyses again, uncached.
    """
    version = saved.get("result_format")
    if saved.get("result") != "check" or type(version) is not int:
        raise InputError([Fault("result", "this is not a saved result of `rcverify check`")])
    if version > RESULT_FORMAT:
        raise InputError([Fault("result_format", f"{version} is for a newer rcverify", "Upgrade rcverify.")])
    with blamed_on(None):
        try:
            commission = _saved_commission(saved, todays_rules)
            analyses = {run["id"]: stored_analysis(run["analysis"]) for run in saved["runs"] if run["analysis"]}
        except InputError:
            raise
        except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
            problem = f"it has no {error}" if isinstance(error, KeyError) else " ".join(str(error).split())[:300]
            raise InputError([Fault("", f"the saved result is damaged: {problem}")]) from None
        source = solver_source(runner or Runner(cache=False), progress) if rerun else stored_source(analyses)
        result = verify(commission, source)
    if is_of_release_0_1(saved):  # It named the mode of the analysis, whichever check governed.
        result = replace(result, failure_mode=next((found.failure_mode for found in result.formats.values()), None))
    supplied = saved["options"].get("calibrations", 0)
    return replace(result, options={**result.options, "calibrations": supplied})


def verified_anew(saved: Mapping[str, Any], runner: Runner | None, progress: Progress | None) -> CheckResult:
    """The member of a result that `rederive` takes, by today's procedure, rules and solvers."""
    with blamed_on(None):
        commission = _saved_commission(saved, todays_rules=True)
        commission = replace(commission, kind=kind_of(commission.member))
        return verify(commission, solver_source(runner or Runner(cache=False), progress))
