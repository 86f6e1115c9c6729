"""From the analyses to a design resistance: the formats and their factors, and the checks beside them."""

from collections.abc import Mapping

from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.formats import FormatResult
from rcverify.engine.results.measure import Measure
from rcverify.engine.results.reliability import Described, Shown
from rcverify.report.charts import curves, statistics
from rcverify.report.charts.style import chart
from rcverify.report.contents.front import CHECK_HEADER, check_row, factor_line
from rcverify.report.contents.inputs import symbols
from rcverify.report.details import Lengths, Sampling, viewed
from rcverify.report.document import Block, Figure, Heading, Paragraph, facts, notes, table
from rcverify.report.drawing.sketch import figure_text
from rcverify.report.lookup import check_title, checks_by_the_code, first_format, is_by_format, series_of
from rcverify.report.routes import aside_of_the_format, bracketed, leading_checks, met_detailing, routes_with
from rcverify.report.symbols import Symbolic
from rcverify.report.terminal.parts import amount, number, utilisation_text
from rcverify.report.terminal.reliability import sample_lines

_APPROACHES = {
    "I": "the materials' scatter is dominant",
    "I/b": "the model's scatter is dominant",
    "II": "one factor for both",
    "III": "one factor for both, from the sample",
}


def aside(result: CheckResult) -> list[Block]:
    return [Paragraph(text)] if (text := aside_of_the_format(result)) else []


def _comparison(formats: Mapping[str, FormatResult], *, counts: bool) -> list[Block]:
    rows = [
        (
            f"{found.title} ({name})",
            found.case,
            amount(found.resistance),
            *(number(factor, 3) for factor in (found.gamma_R, found.gamma_FM, found.gamma_Rd)),
            amount(found.design_resistance),
            utilisation_text(found.utilisation, found.verdict),
            number(found.achieved_beta),
            bracketed(found.verdict, counts=counts),
        )
        for name, found in formats.items()
    ]
    header = symbols("Format", "Case", "R", "gamma_R", "gamma_FM", "gamma_Rd", "R_d", "Util.", "beta", "Verdict")
    caption = "Each on the case that is worst for it. The first "
    caption += "gives the verdict." if counts else "is that of the non-linear route."
    if any(found.achieved_beta is not None for found in formats.values()):
        caption += " β is the reliability that R_d achieves by the sample."
    return table(header, rows, "twnnnnnnnv", Symbolic(caption)) if len(rows) > 1 else []


def _shown(value: Shown) -> str:
    measure = value if isinstance(value, Measure) else Measure(value, "")
    return f"{figure_text(measure.value)} {measure.unit}".strip()


def _sample(result: CheckResult, found: FormatResult, described: list[Mapping[str, Described]]) -> list[Block]:
    """`described` holds the stochastic models that the report has listed already."""
    details = viewed(Sampling, found.details)
    blocks = [] if details.samples is None else notes("The sample", symbols(*sample_lines(found)))
    used = set(found.runs)
    values = [run.resistance.value for run in result.runs if run.resistance and run.id in used and series_of(run)]
    if details.fit and values:
        caption = f"The distribution of the resistance by {found.format}"
        caption += ", and what it is sensitive to." if details.sensitivities else "."
        svg = chart(statistics.sample_chart, values, details.fit, details.sensitivities, found)
        blocks.append(Figure(svg, caption))
    for variables in (details.variables, details.demand_variables):
        if variables and variables not in described:
            described.append(variables)
            rows = [
                (name, each.distribution, _shown(each.mean), _shown(each.std), each.source)
                for name, each in variables.items()
            ]
            blocks += table(("Variable", "Distribution", "Mean", "Deviation", "Source"), rows, "wtnnt")
    return blocks


def _format(found: FormatResult) -> list[Block]:
    heading = Heading(f"{found.title} ({found.format}), case {found.case}", 2)
    if found.reason:
        return [heading, Paragraph(f"There is no design resistance: {found.reason.rstrip('.')}.")]
    figures = {"V_m": found.V_m, "V_g": found.V_g, "V_R": found.V_R, "delta_R": found.delta_R}
    scatter = [f"{symbol} = {value:.4f}" for symbol, value in figures.items() if value is not None]
    factors = [
        (Symbolic(factor.symbol), f"{factor.value:.3f}", factor.reason, factor.clause) for factor in found.factors
    ]
    approaches = [
        (
            f"{name}: {_APPROACHES.get(name, '')}",
            f"{each.gamma_R:.3f}",
            f"{each.gamma_Rd:.3f}",
            amount(each.design_resistance),
            "used" if name == found.approach else "",
        )
        for name, each in found.approaches.items()
    ]
    header = symbols("Approach", "gamma_R", "gamma_Rd", "R_d", "")
    return [
        heading,
        facts([("Design resistance", factor_line(found)), ("Scatter", Symbolic(", ".join(scatter)))]),
        *table(("Factor", "Value", "Why", "Clause"), factors, "wntt"),
        *table(header, approaches if len(approaches) > 1 else [], "tnnnw"),
    ]


def formats(result: CheckResult) -> list[Block]:
    blocks = aside(result) + _comparison(result.formats, counts=is_by_format(result))
    if not is_by_format(result):
        blocks += notes("Warnings of that route", first_format(result).warnings)
    described: list[Mapping[str, Described]] = []
    for found in result.formats.values():
        blocks += _format(found) + _sample(result, found, described)
    return blocks


def further_checks(result: CheckResult) -> list[Block]:
    """Those that have no line of their own on the first page."""
    leading = leading_checks(result)
    met = met_detailing(leading)
    checks = [*met, *(check for check in checks_by_the_code(result) if check not in leading)]
    rows = [(", ".join(routes_with(result, check)), *check_row(check)) for check in checks]
    caption = "Those in brackets belong to another route, and are no part of the verdict."
    return table(("Route", *CHECK_HEADER), rows, "wtwnnnv", caption if len(checks) > len(met) else "")


def code_checks(result: CheckResult) -> list[Block]:
    checks = checks_by_the_code(result)
    rows = [
        (
            check_title(check),
            utilisation_text(check.utilisation, check.verdict),
            " ".join(filter(None, ("" if check.counts else "For comparison.", check.note))),
            check.clause,
        )
        for check in checks
    ]
    blocks = table(("Check", "Util.", "Remarks", "Clause"), rows, "tntt")
    lengths = [(check, viewed(Lengths, check.details)) for check in checks]
    needed = [(check, each.required_length) for check, each in lengths if each.required_length]
    if needed and (given := next((each.length for _, each in lengths if each.length), None)):
        caption = "The length that each rule requires. Grey ones are no part of the verdict."
        blocks.insert(0, Figure(chart(curves.length_chart, needed, given), caption))
    return blocks
