"""The bending resistance of a member's sections in one sense, with the steel that is anchored at each."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rcverify.engine.code_checks.sections.anchored import Row
from rcverify.engine.code_checks.sections.shear import Evaluate, Webs, known
from rcverify.engine.loading.beam_statics import Array
from rcverify.engine.member.sections import Layer
from rcverify.standards import Rule
from rcverify.standards.basics import section
from rcverify.standards.en1992_2004 import sections as en2004
from rcverify.standards.en1992_2023 import sections as en2023
from rcverify.standards.mc2010 import sections as mc2010
from rcverify.standards.provenance import derived

_RULES = {"en1992-2004": en2004, "en1992-2023": en2023, "fib-mc2010": mc2010}
EVERYWHERE = slice(None)


@dataclass(frozen=True)
class Bending:
    """`at` is one station for `Trace.apply`, and any number of them for `Trace.estimate`."""

    web: Webs
    layers: Sequence[Layer]
    rows: Sequence[Row]
    is_sagging: bool
    """The side of the low levels is in tension."""
    l_0: Array
    """The distance between the points of zero moment, which gives a flange its effective width."""

    @property
    def rule(self) -> Rule:
        rules = _RULES[self.web.code.edition.key]
        found: Rule = rules.M_Rd_p if any(row.prestress for row in self.rows) else rules.M_Rd
        return found

    def depth(self, row: Row) -> Array:
        return self.layers[-1].top - row.level if self.is_sagging else row.level

    def _width(self, ev: Evaluate, layer: Layer, at: Any) -> Any:
        width, b_w = derived("width of a layer of the section", layer.width), self.web.member.web_thickness
        if width <= b_w:
            return width
        l_0 = known("distance between the points of zero moment", self.l_0[at])
        return ev(en2004.b_eff, "bending", b=width, b_w=derived("width of the web", b_w), l_0=l_0)

    def _evaluate(self, ev: Evaluate, rule: Rule, at: Any, **more: Any) -> Any:
        web, code = self.web, self.web.code.materials
        layers = self.layers[::-1] if self.is_sagging else self.layers
        rows = [row for row in self.rows if np.any(row.area[at])]
        nothing = known("no steel crosses the section", np.zeros_like(self.l_0)[at])
        shape = {"eps_c2": code.eps_c2, "eps_cu2": code.eps_cu2, "n": code.n_parabola}
        steel = {
            "A_s": [known(f"area of {row.key}", row.area[at]) for row in rows],
            "d": [known(f"depth of {row.key}", self.depth(row)[at]) for row in rows],
            "f_yd": [row.stress(ev, web, at) for row in rows],
            "E_s": [web.E_s[row.key] for row in rows],
            "sigma_p": [derived(f"prestress of {row.key}", row.prestress) for row in rows],
        }
        inputs = {
            "b": [self._width(ev, layer, at) for layer in layers],
            "t": [derived("thickness of a layer of the section", layer.top - layer.bottom) for layer in layers],
            "f_cd": web.f_cd(ev),
            **{name: values or [nothing] for name, values in steel.items()},
            **{name: ev(each, "bending", f_ck=web.f_ck) for name, each in shape.items()},
        }
        return ev(rule, "bending", **{name: inputs[name] for name in rule.inputs if name in inputs}, **more)

    def resistance(self, ev: Evaluate, at: Any = EVERYWHERE, **axial: Any) -> Any:
        return self._evaluate(ev, self.rule, at, **axial)

    def resistances(self) -> Array:
        """Without axial force. Sections that are alike are computed once."""
        estimate, has_flange = self.web.trace.estimate, len(self.layers) > 1
        steel = [
            each * (row.area > 0) for row in self.rows for each in (row.area, row.level, row.stress(estimate, self.web))
        ]
        _, first, same = np.unique([self.l_0 * has_flange, *steel], axis=1, return_index=True, return_inverse=True)
        return np.asarray(self.resistance(estimate, first)[same.ravel()])

    def compression_zone(self, ev: Evaluate, at: Any) -> Any:
        return self._evaluate(ev, section.x_u, at)

    def squash_load(self, ev: Evaluate, at: Any = EVERYWHERE) -> Any:
        return self._evaluate(ev, section.N_Rd, at)
