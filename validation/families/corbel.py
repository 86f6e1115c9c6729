"""Double corbels on a stub of their column. Both halves are modelled: a member file has no line of symmetry."""

from rcverify.database.parameters import Corbel
from rcverify.database.records import Specimen
from rcverify.validation.families import family
from rcverify.validation.families.family import Family, Table, kn, known, mm, mm2, mpa, parameters

PLATE_OVER_HEIGHT, SHORTEST_PLATE = 0.2, 50.0
COLUMN_BARS, COLUMN_TIES, COLUMN_YIELD = 0.03, 0.005, 500.0
"""Ample, because the stubs were made not to fail."""


def _plate(corbel: Corbel) -> float:
    guess = max(PLATE_OVER_HEIGHT * known(corbel.h), SHORTEST_PLATE)
    return corbel.load_plate or min(guess, 1.5 * known(corbel.a))


def _bars(corbel: Corbel) -> list[Table]:
    width, depth, column = known(corbel.b), known(corbel.d), known(corbel.column_width)
    tie = {"area": mm2(known(corbel.rho) * width * depth), "y": mm(depth), "anchorage": "plate"}
    face = {"area": mm2(COLUMN_BARS * width * column / 2), "anchorage": "plate", "steel": {"fym": mpa(COLUMN_YIELD)}}
    return [tie, *(face | {"x": mm(side * 0.35 * column)} for side in (-1, 1))]


def _web(corbel: Corbel, tip: float, stubs: tuple[tuple[float, float], ...]) -> list[Table]:
    depth, face = known(corbel.d), known(corbel.column_width) / 2
    (ties,) = family.web("horizontal", COLUMN_TIES, COLUMN_YIELD)
    web = [ties | {"from": mm(-face), "to": mm(face), "across": [mm(low), mm(high)]} for low, high in stubs]
    for links in family.web("horizontal", 1.5 * known(corbel.rho_h), corbel.fyh):
        web.append(links | {"across": [mm(depth / 3), mm(depth)]})
    for links in family.web("vertical", corbel.rho_v, corbel.fyv):
        across = [mm(0.0), mm(known(corbel.h))]
        web += [
            links | {"from": mm(left), "to": mm(right), "across": across}
            for left, right in ((-tip, -face), (face, tip))
        ]
    return web


def _loads(specimen: Specimen, corbel: Corbel) -> list[Table]:
    reach, pull = known(corbel.column_width) / 2 + known(corbel.a), 1e3 * known(corbel.horizontal_load)
    loads = []
    for x in (-reach, reach):
        seat = {"action": "design", "x": mm(x), "y": mm(known(corbel.h)), "plate": mm(_plate(corbel))}
        loads.append(seat | {"force": kn(1e3 * known(specimen.resistance))})
        if pull:
            loads.append(seat | {"force": kn(abs(pull)), "direction": "right" if x * pull > 0 else "left"})
    return loads


def _member(specimen: Specimen) -> Table:
    """x runs from the column's axis, and y from the corbels' soffit."""
    corbel = parameters(specimen, Corbel)
    height, face = known(corbel.h), known(corbel.column_width) / 2
    tip, foot, head = face + known(corbel.a) + _plate(corbel) / 2 + height / 4, -height / 2, 1.5 * height
    right = [(face, foot), (face, 0.0), (tip, 0.0), (tip, height), (face, height), (face, head)]
    outline = [*right, *((-x, y) for x, y in reversed(right))]
    return {
        "kind": "region",
        "concrete": family.concrete(corbel.fc, corbel.aggregate),
        "steel": {"fym": mpa(known(corbel.fy))},
        "geometry": {"thickness": mm(known(corbel.b)), "outline": [[mm(x), mm(y)] for x, y in outline]},
        "bars": _bars(corbel),
        "web": _web(corbel, tip, ((foot, 0.0), (height, head))),
        "supports": [{"type": "fixed", "edge": [[mm(-face), mm(foot)], [mm(face), mm(foot)]]}],
        "loads": _loads(specimen, corbel),
        "analysis": {"self_weight": False},
    }


def _total_load(specimen: Specimen) -> float:
    return 2e3 * (known(specimen.resistance) + abs(known(parameters(specimen, Corbel).horizontal_load)))


FAMILY = Family(
    "corbel",
    "Corbels",
    (
        "Two equal corbels stand on a stub of their column, which is as thick as they are, reaches half their height "
        "above and below them, and is fixed at its foot. There is no self-weight, and no other load on the column.",
        f"The column has {COLUMN_BARS:.0%} of bars and, above and below the corbels, {COLUMN_TIES:.1%} of ties, both "
        f"of {COLUMN_YIELD:g} MPa.",
        f"A plate that is not given is {PLATE_OVER_HEIGHT} times the height long: at least {SHORTEST_PLATE:g} mm, and "
        "at most 1.5 shear spans. The corbel has no taper, and ends a quarter of its height beyond the plate.",
        "The tie is one layer at the effective depth, fully anchored. The steel hardens as ductility class B does.",
        "The horizontal links are spread over two thirds of the effective depth, next to the tie. The vertical links "
        "have their ratio from the column's face to the tip.",
        "A horizontal force acts on the plate, and grows with the vertical one. The test load is the sum of all "
        "forces on both corbels.",
    ),
    (family.NO_RESULT, family.DUPLICATE, family.INCOMPLETE, family.OVER_BOUND),
    _member,
    _total_load,
    stored_as="corbel",
)
