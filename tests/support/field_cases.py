"""Members whose plastic resistance is known in closed form, each with its load factor, and their stress fields."""

import math
from dataclasses import replace

from plane_cases import beam, example, job_of, point, stirrups
from scipy.optimize import brentq

from rcverify.engine import parse_member
from rcverify.engine.code_checks.fields.runs import field_mesh
from rcverify.engine.kinds.table import solver_of
from rcverify.engine.results.load_factors import LoadFactors, Loading
from rcverify.engine.results.material_set import ConcreteValues, MaterialSet, SteelValues
from rcverify.engine.solvers.job import Struts, solve, with_settings
from rcverify.engine.solvers.solver import STRESS_FIELD

F_C, F_Y, E_S, E_C = 20.0, 435.0, 200_000.0, 27_000.0
SOFTENING, PLASTIC = Struts(True, 0.0035), Struts(False, 0.02)


def field(member, struts=SOFTENING, mesh=1.0, **options):
    """With steel that does not harden. `mesh` multiplies the default size of the elements."""
    pose, count = solver_of(member).pose, len(member.loads)
    member = with_settings(member, element_size=mesh * field_mesh(pose(member).shape, struts))
    steels = dict.fromkeys(member.steel_specs(), SteelValues(F_Y, F_Y, 0.05, E_S))
    materials = MaterialSet(ConcreteValues(F_C, 1.3, E_C, 0.1, 16.0, 38.0), steels)
    loading = Loading(LoadFactors((0.0,) * count), LoadFactors((1.0,) * count))
    job = replace(job_of(member, materials, **options), loading=loading, struts=struts)
    return solve(replace(job, solver=STRESS_FIELD.posing(pose)))


def plastic_moment(area, depth=350, width=200):
    return area * F_Y * (depth - area * F_Y / (2 * width * F_C))


def in_bending(area):
    """With a rectangular block of stress, under two loads at the third points."""
    member = beam(4500, [(area, 50)], [point(1500), point(3000)], web=stirrups(0.004))
    return member, plastic_moment(area) / (10e3 * 1500)


def two_spans():
    """A hinge under each load and one over the support. Each plate lowers its moment by its force times an eighth of
    its length."""
    loads, supports = [point(2000), point(6000)], (0, 4000, 8000)
    member = beam(8000, [(300, 50), (300, 350)], loads, supports=supports, web=stirrups(0.004))

    def reserve(P):
        outer = (plastic_moment(300) + P * 150 / 8) / 2000
        return plastic_moment(300) - (2000 * P - 4000 * outer - 2 * (P - outer) * 150 / 8)

    return member, brentq(reserve, 0, 1e6) / 10e3


def truss(ratio):
    """An I-beam whose links yield and whose web crushes: rho f_y (1 + cot^2 theta) = nu f_c, with the nu of
    EN 1992-1-1:2023, (8.45), from the strain that the truss's own thrust gives the chords."""
    flange, area, z = {"width": "800 mm", "thickness": "100 mm"}, 6000, 700
    section = {"shape": "i", "width": "150 mm", "height": "800 mm", "top_flange": flange, "bottom_flange": flange}
    content = beam(
        8000, [(area, 50), (area, 750)], [point(4000, plate=1000)], web=stirrups(ratio), height=800
    ).to_mapping()
    supports = [{"x": f"{x} mm", "type": kind, "plate": "600 mm"} for x, kind in ((700, "pin"), (7700, "roller"))]
    member = parse_member(content | {"geometry": {"length": "8400 mm", "section": section}, "supports": supports})

    def shear(cot):
        return ratio * F_Y * cot * 150 * z

    def reserve(cot):
        eps_x = shear(cot) * cot / (2 * area * E_S)
        return F_C / (1 + 110 * (eps_x + (eps_x + 0.001) * cot**2)) - ratio * F_Y * (1 + cot**2)

    return member, 2 * shear(brentq(reserve, 1, 10)) / 10e3


def _region(outline, bars, web, supports, load, thickness=300):
    def place(point):
        return [f"{value} mm" for value in point]

    return parse_member(
        {
            "format": 1,
            "kind": "region",
            "concrete": {"class": "C30/37"},
            "steel": {"class": "B500B"},
            "geometry": {"thickness": f"{thickness} mm", "outline": [place(corner) for corner in outline]},
            "bars": [{"area": f"{area} mm2", "points": [place(end) for end in ends]} for area, ends in bars],
            "web": web,
            "supports": [{"type": "fixed", "edge": [place(end) for end in edge]} for edge in supports],
            "loads": [{"action": "design", "force": "100 kN"} | {key: f"{value} mm" for key, value in load.items()}],
            "analysis": {"self_weight": False},
        }
    )


def strut():
    """A prism under a plate as wide as itself."""
    outline = [(0, 0), (300, 0), (300, 900), (0, 900)]
    web = [{"direction": "horizontal", "ratio": 0.001}]
    return _region(outline, [], web, [outline[:2]], {"x": 150, "y": 900, "plate": 300}), 300 * 300 * F_C / 100e3


def corbel(area):
    """One tie, and one strut into a node at f_c in the corner of a rigid wall, 300 mm from the load."""
    outline = [(0, 0), (500, 0), (500, 500), (0, 500)]
    member = _region(
        outline, [(area, [(0, 450), (500, 450)])], [], [[(0, 0), (0, 500)]], {"x": 300, "y": 500, "plate": 200}
    )
    moment = plastic_moment(area, 450, 300)
    return member, brentq(lambda V: V * (300 + V / (2 * 300 * F_C)) - moment, 0, 1e7) / 100e3


def corbel_on_a_column():
    """Its strut ends in the re-entrant corner, which a mesh of the whole box would make too strong."""
    outline = [(0, 0), (400, 0), (400, 500), (800, 500), (800, 1000), (400, 1000), (400, 1500), (0, 1500)]
    bars = [(800, [(60, 200), (60, 950), (770, 950)]), *((1470, [(x, 0), (x, 1500)]) for x in (50, 350))]
    web, ends = [{"direction": "horizontal", "ratio": 0.003}], [outline[:2], outline[-2:]]
    return _region(outline, bars, web, ends, {"x": 620, "y": 1000, "plate": 150}, thickness=400)


def panel(ratio_x, ratio_y, tension=0.0):
    web = [{"direction": "horizontal", "ratio": ratio_x}, {"direction": "vertical", "ratio": ratio_y}]
    loads = [{"action": "design", "shear": "1 MPa", "normal_x": f"{tension} MPa"}]
    return example("panel", {"web": web, "loads": loads})


def yielding_panel(tension):
    """Nielsen's condition: tau^2 = (rho_x f_y - sigma_x) (rho_y f_y - sigma_y)."""
    x, y = 0.008 * F_Y, 0.005 * F_Y
    return panel(0.008, 0.005, tension), (math.sqrt((tension * y) ** 2 + 4 * x * y) - tension * y) / 2


def crushing_panel(ratio=0.04):
    """At 45 degrees: tau = rho E_s eps_s = nu f_c / 2, with (8.121) and eps_1 = 2 eps_s + |eps_2|."""

    def nu(tau):
        return 1 / (1 + 110 * (2 * tau / (ratio * E_S) + 4 * tau / E_C))

    return panel(ratio, ratio), brentq(lambda tau: tau - nu(tau) * F_C / 2, 1, 20)


CLOSED_FORMS = {
    "beam with little steel": lambda: (*in_bending(300), "bending"),
    "beam with much steel": lambda: (*in_bending(900), "bending"),
    "two spans": lambda: (*two_spans(), "bending"),
    "truss with few links": lambda: (*truss(0.002), "shear"),
    "truss with many links": lambda: (*truss(0.005), "shear"),
    "strut": lambda: (*strut(), "crushing"),
    "corbel": lambda: (*corbel(400), "yielding"),
    "panel that yields": lambda: (*yielding_panel(0.0), "yielding"),
    "panel in shear and tension": lambda: (*yielding_panel(0.5), "yielding"),
    "panel that crushes": lambda: (*crushing_panel(), "crushing"),
}
