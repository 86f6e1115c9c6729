"""Seeded members with steel left out, cut short or misplaced, and loaded above a bound that owes nothing to rcverify.

Mechanisms take every bar that a crack cuts at its design tensile strength, and concrete of unlimited strength without
tension. Euler's load takes the uncracked section. Each maker gives a member as a function of a factor on its loads, the
factor that the bound allows, and about the factor that cracks it. Values are in N and mm.
"""

import itertools
import math
import random

import numpy as np
from scipy.optimize import linprog

F_U = 1.08 * 500 / 1.15
"""Of B500B."""
F_CT, MODULUS = 2.9, 34_000.0
"""Of C30/37, by any of the codes or above."""
MARGIN = 1.05
FACTORS = {"design": (1.0,), "permanent": (1.0, 1.35), "imposed": (0.0, 1.5)}


def mm(value):
    return f"{value:.3f} mm"


def newtons(value):
    return f"{value:.3f} N"


def points(*corners):
    return [[mm(x), mm(y)] for x, y in corners]


def bars(draw, count, diameter, **place):
    """The entry, and its tensile strength."""
    entry = {"count": count, "diameter": mm(diameter), "anchorage": draw.choice(["straight", "hook", "plate", "plate"])}
    sizes = {key.rstrip("_"): value if key == "points" else mm(value) for key, value in place.items()}
    return entry | sizes, count * math.pi * diameter**2 / 4 * F_U


def _plastic_beam(x, shares, loads, sagging, hogging):
    """The largest factor on the moments `loads`, with any reactions. Their last two rows are equilibrium."""
    rows = np.column_stack([shares, -loads])
    cost = np.r_[np.zeros(shares.shape[1]), -1.0]
    limits = np.r_[sagging, hogging] / 1e6
    moments = np.vstack([rows[: len(x)], -rows[: len(x)]]) / 1e6
    found = linprog(cost, moments, limits, rows[len(x) :] / 1e6, [0, 0], bounds=(None, None))
    return math.inf if found.status else max(found.x[-1], 0.0)


def _moment_of(x, start, end):
    """Of a unit force that is spread from start to end. Then the force itself, and its moment about the origin."""
    covered = np.clip(x, start, end)
    return np.r_[(covered - start) / (end - start) * (x - (start + covered) / 2), 1000.0, (start + end) / 2]


def beam(draw):
    width, height = draw.choice([200, 300, 400]), draw.choice([400, 500, 700, 1000])
    spans = [draw.randrange(3, 9) * height for _ in range(draw.choice([1, 1, 2]))]
    supports = list(itertools.accumulate([200, *spans]))
    overhang = draw.choice([200, 200, height, 2 * height])
    length = supports[-1] + overhang
    flaw = draw.choice(["no top bars", "short bottom bars", "gap", "bars at mid-depth", "short top bars", "few bars"])
    bottom = [{"y": height / 2 if flaw == "bars at mid-depth" else 50}]
    if flaw == "short bottom bars":
        bottom = [{"y": 50, "from_": 200 + draw.uniform(0.03, 0.3) * spans[0]}]
    if flaw == "gap":
        middle = 200 + draw.uniform(0.15, 0.6) * spans[0]
        bottom = [{"y": 50, "to": middle}, {"y": 50, "from_": middle + draw.choice([20, 100, 400])}]
    steel = [(place, *bars(draw, 3, 8 if flaw == "few bars" else draw.choice([16, 20]), **place)) for place in bottom]
    if flaw != "no top bars":
        top = {"y": height - 50} | ({"to": supports[1] - draw.choice([-50, 300])} if flaw == "short top bars" else {})
        steel.append((top, *bars(draw, 2, draw.choice([10, 16]), **top)))
    places = [left + draw.uniform(0.25, 0.75) * span for left, span in zip(supports, spans, strict=False)]
    places += [length - 100] * (overhang > 200)
    loads = [(draw.choice(list(FACTORS)), draw.uniform(0.2, 1) * 1e4, at) for at in places]
    x = np.linspace(0, length, 801)[1:-1]
    crossing = [(x > place.get("from_", 0)) & (x < place.get("to", length)) for place, _, _ in steel]
    sagging, hogging = (
        sum(cut * force * abs(face - place["y"]) for cut, (place, _, force) in zip(crossing, steel, strict=True))
        for face in (height, 0)
    )
    shares = np.column_stack([_moment_of(x, at - 100, at + 100) for at in supports])
    each = np.array([force * _moment_of(x, at - 100, at + 100) for _, force, at in loads])
    patterns = [
        np.array(it) @ each for it in itertools.product(*(FACTORS[action] for action, _, _ in loads)) if any(it)
    ]
    plain = np.full_like(x, F_CT * width * height**2 / 6)
    links = [{"direction": "vertical", "diameter": "8 mm", "legs": 2, "spacing": "200 mm"}] * (draw.random() < 0.7)

    def member(factor):
        return {
            "geometry": {"length": mm(length), "section": {"width": mm(width), "height": mm(height)}},
            "bars": [entry for _, entry, _ in steel],
            "web": links,
            "supports": [{"x": mm(at), "type": "roller" if at > 200 else "pin", "plate": "200 mm"} for at in supports],
            "loads": [
                {"action": it, "force": newtons(factor * size), "x": mm(at), "plate": "200 mm"}
                for it, size, at in loads
            ],
        }

    limits = (sagging, hogging), (plain, plain)
    return flaw, member, *(min(_plastic_beam(x, shares, pattern, *limit) for pattern in patterns) for limit in limits)


def _thin_wall(draw):
    length, height, thickness = draw.choice([1500, 3000]), draw.choice([4000, 5000, 7000]), draw.choice([80, 100, 120])
    ribs = {"flanges": {"length": "150 mm", "width": mm(thickness + 10)}} if draw.random() < 0.5 else {}
    floors, free_length = draw.choice([({}, height), ({"floors": [mm(height)]}, height), ({"floors": []}, 2 * height)])

    def member(factor):
        return {
            "geometry": {"length": mm(length), "height": mm(height), "thickness": mm(thickness), **ribs, **floors},
            "web": [{"direction": way, "ratio": 0.003} for way in ("vertical", "horizontal")],
            "loads": [{"action": "design", "direction": "vertical", "force": newtons(factor)}],
        }

    second_moment = (length * thickness**3 + 300 * bool(ribs) * ((thickness + 10) ** 3 - thickness**3)) / 12
    return "too thin", member, math.pi**2 * MODULUS * second_moment / free_length**2, 0.0


def wall(draw):
    if draw.random() < 0.25:
        return _thin_wall(draw)
    length, thickness = draw.choice([1500, 2500]), draw.choice([200, 300])
    height, gravity = length * draw.choice([1, 1.5, 2]), draw.choice([0.0, 0.3, 1.0]) * length * thickness
    flaw = draw.choice(["bars at one end", "bars cut short", "bars in the middle", "no starter bars"])
    ends = [{"x": 100}, {"x": length - 100}]
    places = {
        "bars at one end": [draw.choice(ends)],
        "bars cut short": [end | {"to": draw.uniform(0.2, 0.5) * height} for end in ends],
        "bars in the middle": [{"x": draw.uniform(0.3, 0.7) * length}],
        "no starter bars": [end | {"from_": draw.choice([40, 300])} for end in ends],
    }[flaw]
    steel = [(place, *bars(draw, 4, draw.choice([12, 20]), **place)) for place in places]
    # Upright web steel that stops short of the base adds nothing against overturning there.
    loose = [{"direction": "vertical", "ratio": 0.004, "from": mm(draw.choice([20, 100]))}] * (
        flaw == "no starter bars"
    )

    def overturning(y, toe):
        cut = [(place, force) for place, _, force in steel if place.get("from_", 0) <= y <= place.get("to", height)]
        return (gravity * length / 2 + sum(force * abs(toe - place["x"]) for place, force in cut)) / (height - y) / 1.5

    def member(factor):
        weight = [{"action": "permanent", "direction": "vertical", "force": newtons(gravity)}] * bool(gravity)
        return {
            "geometry": {"length": mm(length), "height": mm(height), "thickness": mm(thickness)},
            "bars": [entry for _, entry, _ in steel],
            "web": [{"direction": "horizontal", "ratio": 0.003}, *loose],
            "loads": [{"action": "wind", "direction": "horizontal", "force": newtons(factor)}, *weight],
        }

    bound = min(overturning(y, toe) for y in np.linspace(0, 0.9 * height, 200) for toe in (0, length))
    return flaw, member, bound, F_CT * thickness * length**2 / 6 / height / 1.5


def column(draw):
    size, flaw = draw.choice([250, 300, 450]), draw.choice(["bars at one face", "bars cut short", "too slender"])
    length = size * (draw.uniform(15, 30) if flaw == "too slender" else draw.uniform(4, 10))
    levels = [draw.choice([45, size - 45])] if flaw == "bars at one face" else [45, size - 45]
    end = draw.uniform(0.2, 0.6) * length if flaw == "bars cut short" else length
    steel = [(y, *bars(draw, 2, draw.choice([12, 16]), y=y, to=end)) for y in levels]
    gravity, eccentricity = draw.choice([0.0, 0.5, 1.5]) * size**2, draw.uniform(-0.3, 0.3) * size

    def member(factor):
        axial = {
            "action": "permanent",
            "direction": "axial",
            "force": newtons(gravity),
            "eccentricity": mm(eccentricity),
        }
        loads = [{"action": "wind", "direction": "lateral", "force": newtons(factor)}, *[axial] * bool(gravity)]
        return {
            "geometry": {
                "length": mm(length),
                "ends": "cantilever",
                "section": {"width": mm(size), "height": mm(size)},
            },
            "bars": [entry for _, entry, _ in steel],
            "web": [{"diameter": "8 mm", "legs": 2, "spacing": "150 mm"}],
            "loads": [{"action": "permanent", "force": newtons(factor)}] if flaw == "too slender" else loads,
        }

    if flaw == "too slender":  # Under a lasting load, with a creep ratio of no more than 1.
        of_steel = sum(force / F_U * 200_000 * (y - size / 2) ** 2 for y, _, force in steel)
        return flaw, member, math.pi**2 * (MODULUS / 2 * size**4 / 12 + of_steel) / (2 * length) ** 2 / 1.35, 0.0

    def overturning(at, toe):
        held = sum(force * abs(toe - y) for y, _, force in steel if at <= end)
        return (held + gravity * abs(toe - size / 2 - eccentricity)) / (length - at) / 1.5

    bound = min(overturning(at, toe) for at in np.linspace(0, 0.9 * length, 200) for toe in (0, size))
    return flaw, member, bound, F_CT * size**3 / 6 / length / 1.5


def panel(draw):
    """Nielsen: tau^2 = (rho_x f - sigma_x) (rho_y f - sigma_y)."""
    x, y = (draw.choice([0.0, 0.0005, 0.002, 0.006]) for _ in range(2))
    x = x or 0.01 * (not y)
    tension, is_constant = draw.choice([0.0, 0.5, 0.9]) * x * F_U, draw.random() < 0.5

    def member(factor):
        pull = [{"action": "design", "normal_x": f"{tension:.4f} MPa", "constant": is_constant}] * bool(tension)
        return {
            "geometry": {"thickness": "200 mm"},
            "web": [{"direction": way, "ratio": ratio} for way, ratio in (("horizontal", x), ("vertical", y)) if ratio],
            "loads": [{"action": "design", "shear": f"{factor:.4f} MPa"}, *pull],
        }

    return "little steel", member, math.sqrt((x * F_U - tension) * y * F_U), F_CT


def _region(outline, steel, supports, x, y, plate):
    def member(factor):
        return {
            "geometry": {"thickness": "300 mm", "outline": points(*outline)},
            "bars": steel,
            "supports": supports,
            "loads": [{"action": "design", "force": newtons(factor), "x": mm(x), "y": mm(y), "plate": mm(plate)}],
        }

    return member


def _bracket(draw):
    depth, reach = draw.choice([400, 600]), draw.choice([500, 800])
    flaw = draw.choice(["tie at the bottom", "tie short of the root", "tie at mid-depth"])
    level = {"tie at the bottom": 50, "tie at mid-depth": depth / 2}.get(flaw, depth - 50)
    start = draw.choice([40, 150]) if flaw == "tie short of the root" else 0
    entry, force = bars(draw, 3, 14, y=level, from_=start, to=reach - 30)
    outline = (0, 0), (reach, 0), (reach, depth), (0, depth)
    member = _region(outline, [entry], [{"type": "fixed", "edge": points((0, 0), (0, depth))}], reach - 150, depth, 150)
    return flaw, member, force * level * (not start) / (reach - 150), F_CT * 300 * depth**2 / 6 / (reach - 150)


def _dapped_end(draw):
    """A straight crack from the corner of the notch to the top face lets the nib turn, against its tie and hangers."""
    nib_end, hanger = draw.choice([500, 900]), draw.choice([None, 6, 8])
    tie, pull = bars(draw, 3, 16, y=400, from_=30, to=nib_end)
    steel, lift = [bars(draw, 3, 20, y=50, from_=380, to=2370)[0], tie], 0.0
    if hanger:
        entry, lift = bars(draw, 2, hanger, x=400, from_=30, to=670)
        steel.append(entry)
    hinges = np.linspace(351, 1100, 750)
    moments = lift * (hinges - 400).clip(0) + pull * 300 * (350 + (hinges - 350) / 7 < nib_end)
    # Without a hanger, no strut rises to the tie from below. Then nothing anchors it, and the nib tears off.
    reaction = (moments / (hinges - 200)).min() if hanger else 0.0
    outline = (350, 0), (2400, 0), (2400, 700), (0, 700), (0, 350), (350, 350)
    supports = [
        {"type": "pin", "x": "200 mm", "y": "350 mm", "plate": "150 mm"},
        {"type": "roller", "x": "2200 mm", "y": "0 mm", "plate": "200 mm"},
    ]
    return (
        "few hangers",
        _region(outline, steel, supports, 1200, 700, 200),
        2 * reaction,
        2 * F_CT * 300 * 350**2 / 6 / 450,
    )


def _post(draw):
    width = draw.choice([150, 200, 400])
    height = min(width, 300) * draw.choice([20, 25])
    steel = [bars(draw, 2, 12, x=x) for x in (40, width - 40)]
    outline = (0, 0), (width, 0), (width, height), (0, height)
    base = [{"type": "fixed", "edge": points((0, 0), (width, 0))}]
    stiffness = MODULUS * min(300 * width**3, width * 300**3) / 12 + 2 * steel[0][1] / F_U * 200_000 * (width / 2) ** 2
    member = _region(outline, [entry for entry, _ in steel], base, width / 2, height, width)
    return "too slender", member, math.pi**2 * stiffness / (2 * height) ** 2, 0.0


def region(draw):
    return draw.choice([_bracket, _bracket, _dapped_end, _post])(draw)


def lap(draw):
    """No bond exceeds 2.5 sqrt(f_cm), the peak of the Model Code's curve for pulling out."""
    diameter, diameters = draw.choice([12, 20, 32]), draw.choice([2, 5, 20, 60])

    def member(factor):
        geometry = {"diameter": mm(diameter), "length": mm(diameters * diameter), "c_min": mm(2 * diameter)}
        return {"geometry": geometry, "loads": [{"action": "design", "stress": f"{factor:.3f} MPa"}]}

    return "too short or overstressed", member, min(F_U, 4 * diameters * 2.5 * math.sqrt(38)), 0.0


def external(draw):
    mean = draw.uniform(1e5, 1e6)

    def member(factor):
        results = {"mean": newtons(mean), "characteristic": newtons(mean * draw.uniform(0.8, 1.0))}
        return {"results": results, "loads": [{"action": "design", "force": newtons(factor)}]}

    return "above its mean resistance", member, mean, 0.0


MAKERS = {"beam": beam, "wall": wall, "column": column, "panel": panel, "region": region}
MAKERS |= {"lap": lap, "anchorage": lap, "external": external}


def flawed(kind, seed):
    """The mapping of a member that must not pass. Where the bound is next to nothing, it stays well below cracking."""
    draw = random.Random(f"{kind} {seed}")
    flaw, member, bound, cracking = MAKERS[kind](draw)
    factor = max(MARGIN * bound, draw.uniform(0.15, 0.35) * cracking)
    settings = {"code": draw.choice(["en1992-2023", "en1992-2004", "fib-mc2010"])}
    tables = {"concrete": {"class": "C30/37"}, "steel": {"class": "B500B"}, "verification": settings}
    if kind not in ("lap", "anchorage") and draw.random() < 0.5:
        settings["gamma_Rd"] = 1.0  # So that the model factor hides nothing.
    if kind not in ("lap", "anchorage", "external"):
        tables["analysis"] = {"self_weight": False}
    return {"format": 1, "kind": kind, "name": f"{kind} {seed}: {flaw}", **tables, **member(factor)}
