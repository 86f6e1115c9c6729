"""The result of `analyse`."""

from rich.console import RenderableType

from rcverify.report.terminal.parts import Json, Summary, amount, headline, indented, labelled, notes, number, table

_COUNTS = ("elements", "steps", "iterations")


def _failure(result: Json) -> str:
    failure = result["failure"]
    if not failure:
        return ""
    places = {"panel": "", "column": f" at {failure['x']:.0f} mm above the base"}
    place = places.get(result["kind"], f" at x = {failure['x']:.0f} mm, y = {failure['y']:.0f} mm")
    return f"{failure['mode']}{place}"


def _variants(variants: list[Json]) -> list[RenderableType]:
    rows = [
        (
            variant["strategy"],
            amount(variant["element_size"]),
            str(variant["elements"]),
            amount(variant["resistance"]),
            number(variant["ratio"], 3),
            variant["failure_mode"] or "no failure shown",
        )
        for variant in variants
    ]
    headers = "Strategy", "Element size", "Elements", "Resistance", "Ratio", "Failure mode"
    return [indented(table(headers, rows, numeric=(1, 2, 3, 4)))] if rows else []


def analysis_summary(result: Json) -> RenderableType:
    run, strain = result["run"], result["largest_steel_strain"]
    record = run["analysis"]["convergence"]
    if result["converged"]:
        head = headline(result, amount(result["resistance"]), "green", result["failure_mode"] or "")
        peak = f"{result['load_factor']:.3f} × {amount(run['applied'])}, with mean strengths and no safety factor"
    else:
        head, peak = headline(result, "NO RESISTANCE", "yellow"), ""
    rows = [
        ("Why", result["reason"]),
        ("Peak load", peak),
        ("Failure", _failure(result)),
        ("Evidence", result["failure"]["evidence"] if result["failure"] else ""),
        ("Largest steel strain", "" if strain is None else f"{1000 * strain:.2f} ‰"),
        ("Solver", f"{result['versions']['solver']}, strategy {result['versions']['strategy']}"),
        ("Path", ", ".join(f"{record[key]} {key[:-1] if record[key] == 1 else key}" for key in _COUNTS)),
        ("Ending", record["ending"]),
    ]
    return Summary(
        head,
        indented(labelled(rows)),
        *_variants(result["variants"]),
        *notes("Warnings", result["warnings"], "yellow"),
        *notes("Assumptions", result["assumptions"], "dim"),
    )
