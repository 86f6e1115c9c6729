"""Made-up specimens, not tests, whose resistances move when a solver or the assumptions of a family change."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rcverify.database.families import FAMILIES
from rcverify.database.parameters import Beam, BendingBeam, Column, Corbel, DeepBeam, Panel, Parameters, Wall
from rcverify.database.records import Specimen
from rcverify.engine.errors import InputError
from rcverify.engine.verification.analysing import analyse_each
from rcverify.validation.studies.specimens import as_member

if TYPE_CHECKING:
    from rcverify.engine.runs import Runner

_REFERENCES: dict[str, tuple[str, Parameters, float]] = {
    "deep beam with web steel": (
        "deep-beam",
        DeepBeam(b=200, h=600, d=540, a=650, rho=0.02, fc=35, fy=500, rho_v=0.003, fyv=450, rho_h=0.002, fyh=450),
        500,
    ),
    "short deep beam": ("deep-beam", DeepBeam(b=150, h=800, d=720, a=450, rho=0.012, fc=25, fy=500, rho_v=0), 500),
    "slender beam": ("beam", Beam(b=200, d=350, a=1100, rho=0.018, fc=35, rho_v=0), 90),
    "beam in bending": (
        "bending-beam",
        BendingBeam(b=150, h=250, d=215, a=800, rho=0.008, fc=35, fy=420, fu=630, rho_v=0.004, fyv=400),
        25,
    ),
    "corbel": (
        "corbel",
        Corbel(
            b=200, h=400, d=360, a=200, column_width=300, rho=0.009, fy=450, rho_h=0, rho_v=0, fc=35, horizontal_load=0
        ),
        400,
    ),
    "flanged wall": (
        "wall",
        Wall(
            length=1500,
            height=1500,
            thickness=100,
            shape="I",
            flange_length=200,
            flange_width=250,
            fc=30,
            bar_fy=(450,),
            rho_web_v=0.005,
            rho_boundary_v=0.03,
            rho_web_h=0.005,
            fy_h=450,
            axial_load=300,
        ),
        700,
    ),
    "panel": ("panel", Panel(thickness=70, fc=22, rho_x=0.018, fy_x=450, rho_y=0.008, fy_y=300), 4),
    "column": (
        "column",
        Column(
            b=350,
            h=350,
            d=305,
            cover=25,
            clear_length=1500,
            shear_span=1500,
            bars_first=3,
            diameter_first=20,
            bars_second=3,
            diameter_second=20,
            middle_layers=1,
            bars_per_middle_layer=2,
            diameter_middle=20,
            fy=450,
            tie_legs_across=3,
            tie_legs_along=3,
            tie_diameter=10,
            tie_spacing=80,
            fy_tie=420,
            fc=35,
            axial_load=1200,
            configuration="1",
        ),
        160,
    ),
}


def reference_resistances(runner: Runner) -> dict[str, float]:
    """In N, or MPa for the panel; 0 where no failure was reached."""
    members = [
        as_member(Specimen("", family, "Reference", label, parameters, load, FAMILIES[family].measures[0]))
        for label, (family, parameters, load) in _REFERENCES.items()
    ]
    found = {}
    for label, result in zip(_REFERENCES, analyse_each(members, runner), strict=True):
        if isinstance(result, InputError):
            raise result
        found[label] = float(f"{result.resistance.magnitude:.6g}") if result.resistance else 0.0
    return found
