"""The stress field: its picture, the force in every tie, and the use of its struts and nodes."""

from collections.abc import Sequence

from rcverify.engine.member import Beam, Member, Region, Wall
from rcverify.engine.results.analysis import PlaneField
from rcverify.engine.results.check_result import CheckResult
from rcverify.engine.results.routes import STRESS_FIELD
from rcverify.engine.results.stress_field import Part
from rcverify.report.document import Block, Figure, Heading, Paragraph, table
from rcverify.report.lookup import case_named
from rcverify.report.presentations import presentation_of
from rcverify.report.routes import part_figures

_READING = (
    "The concrete takes no tension, and all strengths are design values. The field is that at the highest load of run "
    "{run}, scaled by {scale:.3f} to the design load of case {case}. So it is a plastic state, not that in service, "
    "and whatever yields in it has the utilisation of the whole field."
)
_ASIDE = 'It stands here for comparison: the verdict is that of the route "{route}".'


def picture(result: CheckResult, member: Member) -> list[Block]:
    found, shown, actions = result.stress_field, result.field_picture, presentation_of(member.kind).actions
    if not (found and shown and actions and isinstance(member, Beam | Wall | Region)):
        return []
    analysis = {run.id: run.analysis for run in result.runs}[found.run]
    if not (analysis and isinstance(shown.field, PlaneField) and shown.field.strut_use):
        return []
    from rcverify.report.drawing.stress_field.picture import field_drawing

    case = case_named(result, found.case)
    caption = (
        f"The stress field at the design load of case {case.id}, {case.title}. Blue lines follow the compression, and "
        "concrete with next to none is blank. A tie is labelled with its largest force in this case, and a strut or a "
        "node with its use."
    )
    if any(node.case != found.case for node in found.nodes):
        caption += " A node that another case uses more names that case."
    if getattr(member, "tendons", ()):
        caption += " Tendons are violet, and their force includes the prestress."
    return [Figure(field_drawing(member, actions, case, found, shown.field, analysis.bars), caption)]


def _parts(title: str, noun: str, parts: Sequence[Part], caption: str, *, has_places: bool) -> list[Block]:
    rows = [
        (part.key, part.case, f"{part.x.value:.0f}, {part.y.value:.0f}" * has_places, *part_figures(part), part.note)
        for part in parts
    ]
    header = noun, "Case", "x, y (mm)", "Force", "Stress", "Strength", "Use", "Remark"
    return [Heading(title, 2), *table(header, rows, "wwnnnnnt", caption)] if rows else []


def chapter(result: CheckResult, member: Member) -> list[Block]:
    if not (found := result.stress_field):
        return []
    reading = _READING.format(run=found.run, scale=found.scale, case=found.case)
    if result.route != STRESS_FIELD:
        reading += " " + _ASIDE.format(route=result.route)
    has_places = presentation_of(result.kind).picture != "uniform"
    of_ties = "Each at the place and in the case where it is used most. The force of web steel is per metre across it."
    of_struts = "The most used places, as means over a few cells. The strength falls with the strain across them."
    return [
        Paragraph(reading),
        *picture(result, member),
        *_parts("Ties", "Steel", found.ties, of_ties, has_places=has_places),
        *_parts("Struts", "Strut", found.struts, of_struts, has_places=has_places),
        *_parts("Nodes", "Plate", found.nodes, "Each in the case where it is used most.", has_places=has_places),
    ]
