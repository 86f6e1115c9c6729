"""What a saved result must satisfy in itself: its hashes, and each step's arithmetic."""

from collections.abc import Iterator
from dataclasses import replace

from rcverify.engine.formats.study import digest_of
from rcverify.engine.results.fingerprints import SOURCES, fingerprints, leaves
from rcverify.report.auditing.differences import differences
from rcverify.report.auditing.findings import Finding, is_unsafe, magnitude
from rcverify.report.document import Json
from rcverify.standards.library import all_rules
from rcverify.standards.replay import replay
from rcverify.standards.steps import Step

_EDITED = "It is not the value that the report was made from."


def edited_sources(saved: Json, again: Json | None) -> Iterator[Finding]:
    """In the input, the overlays and the calibrations. `again` is the result as derived, if it could be."""
    sources = {source: saved.get(source, []) for source in SOURCES}
    stated, derived = saved.get("fingerprints"), fingerprints(sources)
    if isinstance(stated, dict):
        values = dict(leaves(sources, ""))
        for key in derived | stated:
            if stated.get(key) != derived.get(key):
                yield Finding(key, values.get(key), None, "", False, _EDITED if key in values else "It was removed.")
    digest = digest_of(saved["input"])
    if saved.get("input_hash") not in (digest, again["input_hash"] if again else digest):
        yield Finding("input_hash", saved.get("input_hash"), digest, "", False, "The input does not have this hash.")


def edited_analyses(saved: Json, derived: Json | None) -> Iterator[Finding]:
    """A run repeats the peak and the failure of its analysis, so that an edit to those can be named."""
    digests = {run["id"]: run["digest"] for run in derived["runs"]} if derived else {}
    for index, run in enumerate(saved["runs"]):
        analysis, key = run.get("analysis") if isinstance(run, dict) else None, f"runs.{index}.analysis"
        if not isinstance(analysis, dict) or run.get("digest") in (
            digest_of(analysis),
            digests.get(str(run.get("id")), 0),
        ):
            continue
        peak, applied = magnitude(run.get("resistance")), magnitude(run.get("applied"))
        repeated = {"load_factor": peak / applied if peak and applied else None, "failure": run.get("failure")}
        for inner, said, true, _ in differences({name: analysis.get(name) for name in repeated}, repeated, key):
            yield Finding(inner, said, true, "", is_unsafe(inner.rpartition(".")[2], said, true), _EDITED)
        note = f"The analysis of run {run.get('id')} does not have this hash: one of the two was edited."
        yield Finding(key, run.get("digest"), digest_of(analysis), "", False, note)


def _in_order(step: Step) -> Step:
    """A program that sorts keys puts R[10] before R[2]."""
    indices = (given.name.partition("[")[2] for given in step.inputs)
    order = sorted(zip(indices, step.inputs, strict=True), key=lambda pair: (max(2, len(pair[0])), pair[0] or "0]"))
    return replace(step, inputs=tuple(given for _, given in order))


def _lacks_its_version(step: Step) -> bool:
    versions = [rule.version for rule in all_rules(old_versions=True) if rule.id == step.rule]
    return bool(versions) and step.version not in versions


def wrong_steps(saved: Json) -> Iterator[Finding]:
    """Each step by the version of the rule that it names, and each input against the step that it comes from."""
    steps = []
    for index, stored in enumerate(saved["trace"]):
        try:
            steps.append(_in_order(Step.from_json(stored)))
        except ValueError as error:
            yield Finding(f"trace.{index}", None, None, "", False, f"It cannot be read: {error}.")
            return
    places = {id(step): index for index, step in enumerate(steps)}
    for found in replay(steps):
        step, values = found.step, (found.stated, found.derived)
        said, true = ({"value": value, "unit": found.unit} for value in values) if found.unit else values
        key = "version" if found.key == "rule" and _lacks_its_version(step) else found.key
        name = step.symbol if found.key == "result" else found.key.removeprefix("inputs.")
        note = f"Step {step.number}: {step.title}."
        yield Finding(f"trace.{places[id(step)]}.{key}", said, true, step.citation, is_unsafe(name, said, true), note)
