"""What the ductility of the steel allows."""

from typing import Any

from rcverify.engine.code_checks.sections.shear import Evaluate, Webs
from rcverify.engine.member.materials import Steel
from rcverify.standards.classes import DUCTILITY, steel_class
from rcverify.standards.en1992_2004 import sections as en2004
from rcverify.standards.en1992_2023 import detailing as en2023
from rcverify.standards.provenance import derived


def ductility_class(steel: Steel) -> str:
    """The highest that all its stated values reach, with those of class B for the rest. Empty below class A."""
    k, strain = DUCTILITY[steel_class(steel.class_).ductility if steel.class_ else "B"]
    f_yk = steel.fyk or (steel_class(steel.class_).f_yk if steel.class_ else None)
    ratios = [f_u / f_y for f_u, f_y in ((steel.fuk, f_yk), (steel.fum, steel.fym)) if f_u and f_y]
    k, strain = min(ratios, default=k) + 1e-9, steel.eps_u or strain
    return max((name for name, least in DUCTILITY.items() if k >= least[0] and strain >= least[1]), default="")


def least_class(web: Webs, keys: list[str]) -> str:
    specs = web.member.steel_specs()
    return min((ductility_class(specs[key]) for key in keys), default="")


def least_links(ev: Evaluate, web: Webs, keys: list[str], f_ywk: Any) -> Any:
    """The relief that 2023 gives to ductile links is taken for an existing structure under any code."""
    verification = web.member.verification
    if verification.code != "en1992-2023" and verification.structure == "new":
        return ev(en2004.rho_w_min, "minimum links", f_ck=web.f_ck, f_yk=f_ywk)
    name = least_class(web, keys)
    relief = derived(f"links of ductility class {name or 'A or less'}", {"B": 0.9, "C": 0.8}.get(name, 1.0))
    return ev(en2023.rho_w_min, "minimum links", f_ck=web.f_ck, f_yk=f_ywk, k_ductility=relief)
