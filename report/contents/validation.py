"""The reports of `validate` and `calibrate`."""

from collections.abc import Sequence

from rcverify.engine.verification.inputs import product_version
from rcverify.report.charts.style import as_svg, styled
from rcverify.report.contents.results import chapters
from rcverify.report.document import Block, Document, Figure, Heading, Paragraph, facts, notes, table
from rcverify.report.terminal.parts import number
from rcverify.report.validation import tables
from rcverify.report.validation.figures import figures
from rcverify.validation.factors import Entry, Report
from rcverify.validation.recalibration import Movement
from rcverify.validation.studies.study import Group, Study
from rcverify.validation.studies.summary import VALIDATION_FORMAT, Summary

_CAPTIONS = {
    "fit": "The tests against the model, and their ratio θ on lognormal probability paper.",
    "parameters": "θ against each parameter. A solid line is a significant trend.",
    "series": "θ by test series.",
}


def _tables(*parts: tables.Cells) -> list[Block]:
    return [block for each in parts for block in table(each.header, each.rows, "t".ljust(len(each.header), "n"))]


def _subject(summary: Summary) -> str:
    return ", ".join(filter(None, (summary.family, summary.solver, summary.strategy)))


def _overview(summaries: Sequence[Summary]) -> list[Block]:
    rows = []
    for each in summaries:
        moments = (each.fit.mean, each.fit.cov) if each.fit else (None, None)
        rows.append((_subject(each), str(each.tests), str(each.finished), *(number(value, 3) for value in moments)))
    return table(("Family and model", "Tests", "With a result", "Mean of θ", "CoV"), rows, "tnnnn", "θ = test / model.")


def _family(group: Group, summary: Summary) -> tuple[str, list[Block]]:
    with styled():
        drawn = {name: as_svg(figure, symbols=False) for name, figure in figures(group, summary).items()}
    datasets = ", ".join(f"{name} ({digest[:12]})" for name, digest in summary.datasets.items())
    return f"Tests: {_subject(summary)}", [
        facts([*tables.fit_facts(summary), ("Datasets", datasets)]),
        *(Figure(svg, _CAPTIONS.get(name, name)) for name, svg in drawn.items()),
        *_tables(tables.fits("Failure in the model", summary.modes), tables.fits("Model", summary.models)),
        *_tables(tables.trends(summary), tables.series(summary), tables.screened(summary)),
        *notes("Without a result", [f"{name}: {why}" for name, why in summary.unfinished.items()], "inconclusive"),
        *notes("Assumed", summary.assumptions),
    ]


def _surfaces(summaries: Sequence[Summary]) -> list[tuple[str, list[Block]]]:
    return [
        (
            f"The smooth model factor for {each.name}",
            [Paragraph(tables.ON_UNSEEN_SERIES), *_tables(*tables.surface(each))],
        )
        for each in tables.judgements(summaries)
    ]


def _footer() -> str:
    return f"rcverify {product_version()}"


def validation_document(study: Study, summaries: Sequence[Summary]) -> Document:
    parts = [*_surfaces(summaries), *map(_family, study.groups, summaries)]
    blocks = [*_overview(summaries), *notes("Notes", study.notes), *chapters(parts)]
    groups = [summary.to_json() for summary in summaries]
    result = {"result": "validation report", "result_format": VALIDATION_FORMAT, "groups": groups}
    return Document("Validation", "A model against tests", _footer(), blocks, result)


def _entry(entry: Entry) -> list[Block]:
    return [
        Heading(entry.subject, 2),
        facts(tables.entry_facts(entry)),
        *_tables(tables.factors(entry), tables.zeta(entry)),
    ]


def _movement(moved: Movement) -> list[Block]:
    change = " to ".join("none" if each is None else f"{each:.3f}" for each in (moved.gamma_before, moved.gamma_after))
    title = f"{moved.family}, {moved.mode or 'all modes'}: gamma_Rd from {change}"
    return [Heading(title, 2), *_tables(tables.movement(moved)), *notes("Changes", moved.notes)]


def calibration_document(report: Report, study: Study | None) -> Document:
    """`study` is the one that the calibration was made from, if it was made now."""
    rows = [(each.subject, str(each.n or "-"), f"{each.mean:.3f}", f"{each.cov:.3f}") for each in report.entries]
    parts = [
        ("Factors", [block for entry in report.entries for block in _entry(entry)]),
        *_surfaces(report.validation),
        (f"Since {report.compared_with}", [block for moved in report.movements for block in _movement(moved)]),
        *(map(_family, study.groups, report.validation) if study else ()),
    ]
    blocks = [
        *table(("Calibration of", "Tests", "Mean of θ", "CoV"), rows, "tnnn", "θ = test / model."),
        *notes("Notes", report.notes),
        *chapters(parts),
    ]
    title = f"Calibration {report.name}" if report.name else "Calibration"
    return Document(title, "Model factors from the ratios of test to model", _footer(), blocks, report.to_json())
