"""The ground of gamma_Rd: the tests behind it, and where the member stands among them."""

from rcverify.engine.calibration.quantities import meaning_of
from rcverify.engine.calibration.ranges import PARAMETERS
from rcverify.engine.calibration.surface import Surface
from rcverify.engine.calibration.value import Calibration
from rcverify.engine.results.check_result import CheckResult
from rcverify.report.charts import statistics
from rcverify.report.charts.style import chart
from rcverify.report.contents.safety import aside
from rcverify.report.details import EvidenceGround, ModelGround, viewed
from rcverify.report.document import Block, Figure, facts, notes, table
from rcverify.report.drawing.sketch import figure_text
from rcverify.report.lookup import is_by_format
from rcverify.report.symbols import Symbolic


def _tests(stored: Calibration, model: ModelGround) -> list[Block]:
    rows = [
        (
            f"{name}: {PARAMETERS[name][0]}" if name in PARAMETERS else name,
            *(figure_text(each) for each in (value, spread[0], spread[len(spread) // 2], spread[-1])),
            PARAMETERS.get(name, ("", ""))[1],
        )
        for name, value in model.parameters.items()
        if (spread := stored.parameters.get(name))
    ]
    return table(("Parameter", "This member", "Least tested", "Median", "Largest tested", "Unit"), rows, "tnnnnw")


def _calibration_facts(calibration: Calibration) -> list[tuple[str, str]]:
    series = f", from {calibration.series} series" if calibration.series else ""
    guessed = f", of which {calibration.guessed.series} were guessed" if calibration.guessed else ""
    rows = [
        ("Calibration", f"{calibration.name}: {calibration.subject}; {calibration.solver}, {calibration.strategy}"),
        ("Tests", f"{calibration.n}{series}{guessed}"),
        ("Test / model", f"mean {calibration.mean:.3f}, CoV {calibration.cov:.3f}"),
        ("Datasets", ", ".join(f"{name} ({digest[:12]})" for name, digest in calibration.datasets.items())),
        ("Notes", " ".join(calibration.notes)),
    ]
    if held_out := calibration.held_out:
        below = f"{held_out.below_characteristic} of {held_out.n} tests below the 5 % fractile"
        rows.append(("Each series left out", f"{below}, {held_out.below_design} below the design fractile"))
    return rows


def _evidence_facts(evidence: EvidenceGround, model: ModelGround) -> list[tuple[str, str]]:
    return [
        ("Evidence nearby", f"in effect {evidence.tests:.0f} tests, of {evidence.series:.1f} series"),
        ("Evidence weight", f"{evidence.weight:.2f}: at 1 the factor is that of the tests, at 0 the general one"),
        ("Test / model here", f"mean {model.mean:.3f}, CoV {model.cov:.3f}"),
    ]


def _surface_facts(entry: Calibration) -> list[tuple[str, str]]:
    names = {"Tests": "All its tests", "Test / model": "Test / model in all", "Each series left out": "Series left out"}
    return [(names.get(label, label), text) for label, text in _calibration_facts(entry)]


def _among_the_tests(surface: Surface, evidence: EvidenceGround) -> list[Block]:
    rows = []
    for axis in (axis for axis in surface.axes if axis.name in evidence.quantities):
        meaning, unit = meaning_of(axis.name)
        *figures, high = (f"{round(each, 3):.4g}" for each in (evidence.quantities[axis.name], *axis.tested))
        rows.append((meaning, *figures, f"{high} or more" if axis.tested[2] >= axis.most else high, unit))
    caption = "Test over model, as the tests of the calibration predict it here. A line spans the tests, "
    caption += "and each dot is a cluster of them. The diamond is this member, and is red outside them."
    return [
        Figure(chart(statistics.evidence_chart, surface, evidence), caption),
        *table(("Quantity", "This member", "Tested from", "Median", "Tested up to", "Unit"), rows, "tnnnnw"),
    ]


def _calibration_of(result: CheckResult, model: ModelGround) -> Calibration | None:
    named = model.calibration
    alike = (each for each in result.calibrations if named and all(each.get(key) == named[key] for key in named))
    return next(map(Calibration.from_json, alike), None)


def model_factor(result: CheckResult) -> list[Block]:
    found = next((found for found in result.formats.values() if found.model), None)
    if found is None or found.model is None:
        return []
    model = viewed(ModelGround, found.model)
    stored = _calibration_of(result, model)
    rows = [
        (Symbolic("gamma_Rd"), f"{found.gamma_Rd:.3f}, in {found.format}"),
        ("Where it comes from", model.reason),
        ("Clause", model.clause),
    ]
    tone = "inconclusive" if is_by_format(result) else "plain"
    if stored and stored.surface and model.evidence:
        rows += [*_evidence_facts(model.evidence, model), *_surface_facts(stored)]
        outside = notes("What reduces the evidence", model.outside, "plain" if model.covered else tone)
        return [*aside(result), facts(rows), *outside, *_among_the_tests(stored.surface, model.evidence)]
    if stored:
        rows += [*_calibration_facts(stored), ("Covers this member", "yes" if model.covered else "no")]
    blocks = [*aside(result), facts(rows), *notes("Outside the tests", model.outside, tone)]
    if stored or model.mean is not None:
        caption = "Test over model" + (" in the tests of the calibration." if stored else ", as published.")
        if stored and stored.parameters.keys() & model.parameters.keys():
            caption += " A line spans the tests and a band their middle half; the diamond is red outside them."
        blocks.append(Figure(chart(statistics.model_chart, stored, model, found.gamma_Rd), caption))
    return blocks + (_tests(stored, model) if stored else [])
