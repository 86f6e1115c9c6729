"""Seeded plain beams in service, with the code's crack width by structuralcodes and its deflection by hand."""

import math
import random
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
from scipy.optimize import brentq
from structuralcodes.codes import ec2_2004, ec2_2023

from rcverify.engine import Runner
from rcverify.engine.code_checks.protocol import Review
from rcverify.engine.formats.study import Study, solver_source
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.member import parse_member
from rcverify.standards import Trace
from rcverify.standards.replay import replay

E_S, PSI_2, STUB = 200e3, 0.3, 200


def service_findings(member):
    """The checks in service alone, without the runs of any route."""
    kind, trace = kind_of(member), Trace()
    study = Study(solver_source(Runner(workers=1)), lambda name: None, kind.solver)
    found = kind.checks[-1](Review(trace, member, (), SimpleNamespace(study=study)))
    assert replay(trace.steps) == []
    assert [step.rule for step in trace.steps if any(each.source.kind == "unstated" for each in step.inputs)] == []
    return found


def service_checks(member):
    return {check.name: check for check in service_findings(member).checks}


@dataclass(frozen=True)
class PlainBeam:
    """One span, or two equal ones with the same bars at the top. Both loads are uniform."""

    code: str
    b: float
    h: float
    a: float
    count: int
    phi: float
    f_ck: float
    span: float
    g: float
    q: float
    spans: int = 1
    has_links: bool = True

    def member(self, **serviceability):
        end, rows = STUB + self.spans * self.span, [self.a, self.h - self.a][: self.spans]
        along = {"from": f"{STUB} mm", "to": f"{end} mm"}
        links = {"direction": "vertical", "diameter": "8 mm", "legs": 2, "spacing": "200 mm"}
        return parse_member(
            {
                "format": 1,
                "kind": "beam",
                "concrete": {"fck": f"{self.f_ck} MPa"},
                "steel": {"class": "B500B"},
                "geometry": {
                    "length": f"{end + STUB} mm",
                    "section": {"width": f"{self.b} mm", "height": f"{self.h} mm"},
                },
                "bars": [
                    {"count": self.count, "diameter": f"{self.phi} mm", "y": f"{y} mm", "anchorage": "plate"}
                    for y in rows
                ],
                "web": [links] * self.has_links,
                "supports": [
                    {"x": f"{STUB + n * self.span} mm", "type": "roller" if n else "pin", "plate": "200 mm"}
                    for n in range(self.spans + 1)
                ],
                "loads": [
                    {"action": action, "distributed": f"{size} kN/m", **along}
                    for action, size in (("permanent", self.g), ("imposed", self.q))
                    if size
                ],
                "analysis": {"self_weight": False},
                "verification": {"code": self.code},
                "serviceability": serviceability,
            }
        )

    @property
    def area(self):
        return self.count * math.pi * self.phi**2 / 4

    @property
    def concrete(self):
        """f_ctm and E_cm."""
        f_cm = self.f_ck + 8
        return ec2_2004.fctm(self.f_ck), ec2_2004.Ecm(f_cm) if self.code == "en1992-2004" else ec2_2023.Ecm(f_cm)

    def section(self, modulus, is_cracked):
        """The depth of the neutral axis, the second moment, and the first moment of the bars, as concrete."""
        n_A, depths = E_S / modulus * self.area, [self.h - self.a, self.a][: self.spans]
        if is_cracked:
            x = brentq(lambda x: self.b * x**2 / 2 - sum(n_A * (d - x) for d in depths), 0, self.h)
        else:
            x = (self.b * self.h**2 / 2 + n_A * sum(depths)) / (self.b * self.h + n_A * len(depths))
        concrete = self.b * (x**3 + (not is_cracked) * (self.h - x) ** 3) / 3
        return x, concrete + sum(n_A * (d - x) ** 2 for d in depths), sum(n_A * (d - x) for d in depths)

    def crack_width(self):
        """Of one span, by the functions of structuralcodes."""
        (f_ctm, E_cm), d, c = self.concrete, self.h - self.a, self.a - self.phi / 2
        x, second, _ = self.section(E_cm, True)
        stress = E_S / E_cm * (self.g + PSI_2 * self.q) * self.span**2 / 8 * (d - x) / second
        if self.code == "en1992-2004":
            rho = self.area / (self.b * ec2_2004.hc_eff(self.h, d, x))
            is_close = (self.b - 2 * self.a) / (self.count - 1) <= ec2_2004.w_spacing(c, self.phi)
            spacing = ec2_2004.sr_max_close(c, self.phi, rho, 0.8, 0.5) if is_close else ec2_2004.sr_max_far(self.h, x)
            return ec2_2004.wk(spacing, ec2_2004.eps_sm_eps_cm(stress, E_S / E_cm, rho, 0.4, f_ctm, E_S))
        depth = min(self.a + 5 * self.phi, 10 * self.phi, 3.5 * self.a, self.h - x, self.h / 2)
        rho, k_fl = self.area / (self.b * depth), ec2_2023.kfl(self.h, self.h / 2, depth)
        spacing = ec2_2023.srm_cal(c, k_fl, 0.9, self.phi, rho, 1.7, self.h, x)
        strain = ec2_2023.epssm_epscm(stress, 0.4, f_ctm, rho, E_S / E_cm, E_S)
        return ec2_2023.wk_cal2(1.7, ec2_2023.k_1_r(self.h, x, self.a), spacing, strain)

    @property
    def creep_and_shrinkage(self):
        """Of EN 1992-1-1:2004, Annex B, after 50 years in dry air, by structuralcodes."""
        ec, f_cm, h_0 = ec2_2004, self.f_ck + 8, self.b * self.h / (self.b + self.h)
        humid = ec.phi_RH(h_0, f_cm, 50, ec.alpha_1(f_cm), ec.alpha_2(f_cm))
        creep = (
            humid
            * ec.beta_fcm(f_cm)
            * ec.beta_t0(28)
            * ec.beta_c(28, 18278, ec.beta_H(h_0, f_cm, 50, ec.alpha_3(f_cm)))
        )
        drying = ec.eps_cd(ec.beta_ds(18250, 0, h_0), ec.k_h(h_0), ec.eps_cd_0(4, 0.12, f_cm, ec.beta_RH(50)))
        return float(creep), float(drying + ec.eps_ca(ec.beta_as(18250), ec.eps_ca_inf(self.f_ck)))

    def deflection(self, *, is_final=True):
        """(7.18) to (7.21) at 400 points of the span that bears the imposed load. The other span has none."""
        (f_ctm, E_cm), (creep, shrinkage) = self.concrete, self.creep_and_shrinkage if is_final else (0.0, 0.0)
        x = (np.arange(400) + 0.5) / 400 * self.span
        depth, second, _ = self.section(E_cm, False)
        cracking = f_ctm * second / (self.h - depth)

        def moments(q, hogging):
            return np.array([(self.g + q * on) * x * (self.span - x) / 2 - hogging * x / self.span for on in (1, 0)])

        def curvatures(moment, highest, modulus, shrinking):
            share = (1 - (0.5 if is_final else 1) * (cracking / np.abs(highest).clip(1)) ** 2) * (
                np.abs(highest) > cracking
            )
            parts = zip((1 - share, share), (self.section(modulus, False), self.section(modulus, True)), strict=True)
            return sum(part * (moment / modulus + np.sign(moment) * shrinking * S) / J for part, (_, J, S) in parts)

        def fitted(bend):
            if self.spans == 1:
                return 0.0
            return brentq(lambda hogging: (bend(hogging) * x).sum(), 0, (self.g + self.q) * self.span**2)

        highest = moments(self.q, fitted(lambda it: curvatures(moments(self.q, it), moments(self.q, it), E_cm, 0)))

        def bend(hogging):
            return curvatures(
                moments(self.q * (PSI_2 if is_final else 1), hogging), highest, E_cm / (1 + creep), shrinkage
            )

        unit = np.minimum.outer(x, x) * (self.span - np.maximum.outer(x, x)) / self.span
        return float((unit @ bend(fitted(bend))[0]).max() * self.span / 400)


def seeded(seed, code="en1992-2004", spans=1):
    """The characteristic loads stress the bars to between 220 and 330 MPa. Every fifth has no links."""
    draw = random.Random(seed)
    while True:
        b, h, phi = draw.randrange(200, 501, 50), draw.randrange(300, 901, 50), draw.choice([12, 16, 20, 25, 32])
        a, count = draw.choice([30, 35, 40, 50]) + phi / 2, draw.randint(2, 6)
        area = count * math.pi * phi**2 / 4
        if 0.004 < area / (b * (h - a)) < 0.02 and (b - 2 * a) / (count - 1) > 2 * phi + 10:
            break
    span, imposed = round(draw.uniform(8, 18) * h, -1), draw.choice([0, 0.2, 0.35, 0.5])
    load = 8 * draw.uniform(220, 330) * area * 0.88 * (h - a) / span**2
    g, q = round(load * (1 - imposed), 2), round(load * imposed, 2)
    return PlainBeam(code, b, h, a, count, phi, draw.choice([25, 30, 35, 40, 50]), span, g, q, spans, bool(seed % 5))
