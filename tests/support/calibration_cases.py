"""Made-up calibrations and specimens for tests of the mechanics. They are not test results."""

from dataclasses import replace
from pathlib import Path

from rcverify.database.records import Specimen
from rcverify.engine.calibration.value import Calibration, HeldOut
from rcverify.engine.kinds.table import profile_of, solver_of
from rcverify.engine.member import override, read_member
from rcverify.engine.solvers.job import strategy_of
from rcverify.validation.families import STORED_AS
from rcverify.validation.studies.specimens import Case, as_case

EXAMPLES = Path(__file__).parents[2] / "examples"


def example(name="transfer-beam", **changes):
    member = read_member(EXAMPLES / f"{name}.toml")
    return override(member, {key.replace("__", "."): value for key, value in changes.items()}) if changes else member


def covering(member, **changes):
    """A calibration of 200 tests whose ranges are half to twice the member's parameters."""
    profile = profile_of(member)
    spreads = {name: (value / 2, *[value] * 5, value * 2) for name, value in profile.parameters.items()}
    labels = solver_of(member).label, strategy_of(member).label
    calibration = Calibration("made-up", profile.family, *labels, 200, 0.0, 0.12, 200.0, 199.0)
    return replace(calibration, **{"series": 12, "held_out": HeldOut(200, 11, 0), "parameters": spreads} | changes)


def lowered(entry, by=2.0):
    """As if all its tests had carried less."""
    surface = entry.surface
    if surface:
        surface = replace(surface, coefficients=(surface.coefficients[0] - by, *surface.coefficients[1:]))
    return replace(entry, mean_ln=entry.mean_ln - by, surface=surface)


def specimen(family, resistance=100.0, label="S1", series="Made up", note=None, flags=(), **values):
    parameters, measure = STORED_AS[family].parameters(**values), STORED_AS[family].measures[0]
    missing = tuple(parameters.missing(measure))
    return Specimen(
        label, family, series, label, parameters, resistance, measure, note=note, missing=missing, flags=flags
    )


def as_cases(specimens):
    """Those that make members, and those that are screened out."""
    found = [as_case(specimen) for specimen in specimens]
    return [each for each in found if isinstance(each, Case)], [each for each in found if not isinstance(each, Case)]
