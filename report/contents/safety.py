"""From the analyses to a design resistance: the formats, their factors, and the ground of gamma_Rd."""

from rcverify.engine.calibration.ranges import PARAMETERS
from rcverify.engine.calibration.value import Calibration
from rcverify.engine.results.measure import Measure
from rcverify.report.charts import curves, statistics
from rcverify.report.charts.style import chart
from rcverify.report.contents.front import check_title, factor_line
from rcverify.report.contents.inputs import symbols
from rcverify.report.document import Block, Figure, Heading, Json, Paragraph, facts, notes, table
from rcverify.report.drawing.sketch import figure_text
from rcverify.report.symbols import Symbolic
from rcverify.report.terminal.parts import amount, number, utilisation_text
from rcverify.report.terminal.reliability import sample_lines

_APPROACHES = {
    "I": "the materials' scatter is dominant",
    "I/b": "the model's scatter is dominant",
    "II": "one factor for both",
    "III": "one factor for both, from the sample",
}
_SAMPLED = ("samples", "fractiles")


def _comparison(formats: Json) -> list[Block]:
    rows = [
        (
            f"{found['title']} ({name})",
            found["case"],
            amount(found["resistance"]),
            *(number(found[key], 3) for key in ("gamma_R", "gamma_FM", "gamma_Rd")),
            amount(found["design_resistance"]),
            utilisation_text(found["utilisation"], found["verdict"]),
            number(found["achieved_beta"]),
            found["verdict"],
        )
        for name, found in formats.items()
    ]
    header = symbols("Format", "Case", "R", "gamma_R", "gamma_FM", "gamma_Rd", "R_d", "Util.", "beta", "Verdict")
    caption = "Each on the case that is worst for it. The first gives the verdict."
    if any(found["achieved_beta"] is not None for found in formats.values()):
        caption += " β is the reliability that R_d achieves by the sample."
    return table(header, rows, "twnnnnnnnv", Symbolic(caption)) if len(rows) > 1 else []


def _shown(value: Json | float) -> str:
    measure = Measure(value, "") if isinstance(value, int | float) else Measure(value["value"], value["unit"])
    return f"{figure_text(measure.value)} {measure.unit}".strip()


def _sample(result: Json, found: Json, described: list[Json]) -> list[Block]:
    """`described` holds the stochastic models that the report has listed already."""
    details = found["details"]
    blocks = notes("The sample", symbols(*sample_lines(found))) if "samples" in details else []
    used = set(found["runs"])
    sampled = [run for run in result["runs"] if run["id"] in used and run["name"].startswith(_SAMPLED)]
    if details.get("fit") and (values := [run["resistance"]["value"] for run in sampled if run["resistance"]]):
        caption = f"The distribution of the resistance by {found['format']}"
        caption += ", and what it is sensitive to." if details.get("sensitivities") else "."
        blocks.append(Figure(chart(statistics.sample_chart, values, found), caption))
    for variables in (details.get("variables"), details.get("demand_variables")):
        if variables and variables not in described:
            described.append(variables)
            rows = [
                (name, each["distribution"], _shown(each["mean"]), _shown(each["std"]), each["source"])
                for name, each in variables.items()
            ]
            blocks += table(("Variable", "Distribution", "Mean", "Deviation", "Source"), rows, "wtnnt")
    return blocks


def _format(found: Json) -> list[Block]:
    heading = Heading(f"{found['title']} ({found['format']}), case {found['case']}", 2)
    if found["reason"]:
        return [heading, Paragraph(f"There is no design resistance: {found['reason'].rstrip('.')}.")]
    scatter = [f"{key} = {found[key]:.4f}" for key in ("V_m", "V_g", "V_R", "delta_R") if found[key] is not None]
    factors = [
        (Symbolic(factor["symbol"]), f"{factor['value']:.3f}", factor["reason"], factor["clause"])
        for factor in found["factors"]
    ]
    approaches = [
        (
            f"{name}: {_APPROACHES.get(name, '')}",
            *(f"{each[key]:.3f}" for key in ("gamma_R", "gamma_Rd")),
            amount(each["design_resistance"]),
            "used" if name == found["approach"] else "",
        )
        for name, each in found["approaches"].items()
    ]
    header = symbols("Approach", "gamma_R", "gamma_Rd", "R_d", "")
    return [
        heading,
        facts([("Design resistance", factor_line(found)), ("Scatter", Symbolic(", ".join(scatter)))]),
        *table(("Factor", "Value", "Why", "Clause"), factors, "wntt"),
        *table(header, approaches if len(approaches) > 1 else [], "tnnnw"),
    ]


def formats(result: Json) -> list[Block]:
    blocks, described = _comparison(result["formats"]), list[Json]()
    for found in result["formats"].values():
        blocks += _format(found) + _sample(result, found, described)
    return blocks


def _tests(stored: Json, model: Json) -> list[Block]:
    rows = [
        (
            f"{name}: {PARAMETERS[name][0]}" if name in PARAMETERS else name,
            *(figure_text(each) for each in (value, spread[0], spread[len(spread) // 2], spread[-1])),
            PARAMETERS.get(name, ("", ""))[1],
        )
        for name, value in model["parameters"].items()
        if (spread := stored["parameters"].get(name))
    ]
    return table(("Parameter", "This member", "Least tested", "Median", "Largest tested", "Unit"), rows, "tnnnnw")


def _calibration_facts(stored: Json) -> list[tuple[str, str]]:
    calibration, held_out = Calibration.from_json(stored), stored.get("held_out")
    rows = [
        ("Calibration", f"{calibration.name}: {calibration.subject}; {calibration.solver}, {calibration.strategy}"),
        ("Tests", str(calibration.n) + (f", from {calibration.series} series" if calibration.series else "")),
        ("Test / model", f"mean {calibration.mean:.3f}, CoV {calibration.cov:.3f}"),
        ("Datasets", ", ".join(f"{name} ({digest[:12]})" for name, digest in calibration.datasets.items())),
        ("Notes", " ".join(calibration.notes)),
    ]
    if held_out:
        below = "{below_characteristic} of {n} tests below the 5 % fractile, {below_design} below the design fractile"
        rows.append(("Each series left out", below.format_map(held_out)))
    return rows


def model_factor(result: Json) -> list[Block]:
    found = next((found for found in result["formats"].values() if found["model"]), None)
    if found is None:
        return []
    model, named = found["model"], found["model"]["calibration"]
    alike = (each for each in result["calibrations"] if named and all(each.get(key) == named[key] for key in named))
    stored = next(alike, None)
    rows = [
        (Symbolic("gamma_Rd"), f"{found['gamma_Rd']:.3f}, in {found['format']}"),
        ("Where it comes from", model["reason"]),
        ("Clause", model["clause"]),
    ]
    if stored:
        rows += [*_calibration_facts(stored), ("Covers this member", "yes" if model["covered"] else "no")]
    blocks: list[Block] = [facts(rows), *notes("Outside the tests", model["outside"], "inconclusive")]
    if stored or model["mean"] is not None:
        caption = "Test over model" + (" in the tests of the calibration." if stored else ", as published.")
        if stored and stored["parameters"].keys() & model["parameters"].keys():
            caption += " A line spans the tests and a band their middle half; the diamond is red outside them."
        blocks.append(Figure(chart(statistics.model_chart, stored, model, found["gamma_Rd"]), caption))
    return blocks + (_tests(stored, model) if stored else [])


def code_checks(result: Json) -> list[Block]:
    checks = [check for check in result["checks"] if not check["name"].startswith("non-linear")]
    rows = [
        (
            check_title(check),
            utilisation_text(check["utilisation"], check["verdict"]),
            " ".join(filter(None, ("" if check["counts"] else "For comparison.", check["note"]))),
            check["clause"],
        )
        for check in checks
    ]
    blocks = table(("Check", "Util.", "Remarks", "Clause"), rows, "tntt")
    if result["kind"] in ("lap", "anchorage") and (
        lengths := [check for check in checks if check["details"].get("required_length")]
    ):
        caption = "The length that each rule requires. Grey ones are no part of the verdict."
        blocks.insert(0, Figure(chart(curves.length_chart, lengths), caption))
    return blocks
