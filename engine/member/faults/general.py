"""Checks of materials, settings, laps and external results."""

from collections.abc import Iterable

from rcverify.engine.errors import Fault
from rcverify.engine.member.base import ConcreteMember, RandomMember
from rcverify.engine.member.bond import BondMember
from rcverify.engine.member.external import External, ExternalRun
from rcverify.engine.member.faults.registry import FORM, Faults, check, one_form
from rcverify.engine.member.fields import shown
from rcverify.engine.member.formula import Formula
from rcverify.engine.member.keys import choose_from
from rcverify.engine.member.kinds import AnalysedMember
from rcverify.engine.member.materials import Steel
from rcverify.engine.member.plane import Beam
from rcverify.engine.member.reinforcement import BarGroup, Tendon, Web
from rcverify.standards.classes import STEEL_MODULUS, concrete_class, steel_class
from rcverify.standards.parameters import Overlay, OverlayError

_WithMaterials = ConcreteMember | BondMember | External


def _ascending(key: str, pairs: Iterable[tuple[str, float | None, str, float | None]]) -> Faults:
    for low_name, low, high_name, high in pairs:
        if low is not None and high is not None and high < low:
            problem = f"{high:g} MPa is less than {low_name}, {low:g} MPa"
            yield Fault(f"{key}.{high_name}", problem, f"Give at least {low:g} MPa, or mend {low_name}.")


@check(ConcreteMember, BondMember, External)
def concrete_has_one_strength(member: _WithMaterials) -> Faults:
    concrete = member.concrete
    if concrete is None:
        return
    if concrete.class_ is None and concrete.fck is None and concrete.fcm is None:
        yield Fault("concrete", "has no strength", 'Give class = "C30/37", or fck, or fcm.')
    if concrete.class_ is not None and concrete.fck is not None:
        yield Fault("concrete", "has both class and fck", "Keep one.")
    fck = concrete.fck if concrete.class_ is None else concrete_class(concrete.class_)
    yield from _ascending("concrete", [("fck", fck, "fcm", concrete.fcm)])
    strength = concrete.fcm or fck
    if strength and concrete.fctm is not None and concrete.fctm > strength / 3:
        yield Fault("concrete.fctm", "is over a third of the compressive strength", "Check the number and its unit.")


def _steel_faults(key: str, steel: Steel) -> Faults:
    if not steel.has_strength:
        yield Fault(key, "has no strength", 'Give class = "B500B", or fyk, or fym.')
    if steel.class_ is not None and steel.fyk is not None:
        yield Fault(key, "has both class and fyk", "Keep one.")
    fyk = steel.fyk if steel.class_ is None else steel_class(steel.class_).f_yk
    pairs = ("fyk", fyk, "fym", steel.fym), ("fyk", fyk, "fuk", steel.fuk), ("fuk", steel.fuk, "fum", steel.fum)
    yield from _ascending(key, pairs)
    # Where only f_yk is known, the analysis takes 1.1 f_yk for the mean.
    mean = ("fym", steel.fym) if steel.fym is not None else ("1.1 fyk", fyk and round(1.1 * fyk, 9))
    yield from _ascending(key, [(*mean, "fum", steel.fum)])
    if steel.fuk is not None and steel.fym is not None and fyk is None and steel.fuk < steel.fym / 1.1:
        yield Fault(f"{key}.fuk", "is less than the yield strength", "Check fuk and fym.")
    yield from _ductility_faults(key, steel.eps_u, mean[1], steel.Es or STEEL_MODULUS)


def _ductility_faults(key: str, eps_u: float | None, strength: float | None, modulus: float) -> Faults:
    if eps_u is not None and strength is not None and eps_u <= 1.5 * strength / modulus:
        problem = f"{eps_u:g} is hardly more than the yield strain, {strength / modulus:.4f}"
        yield Fault(f"{key}.eps_u", problem, "Give the strain at the tensile strength, such as 0.05.")


@check(ConcreteMember, BondMember, External)
def general_steel_is_sound(member: _WithMaterials) -> Faults:
    if member.steel is not None:
        yield from _steel_faults("steel", member.steel)


def entry_has_steel(member: ConcreteMember, key: str, entry: BarGroup | Web) -> Faults:
    if entry.steel is not None and (entry.steel.has_strength or member.steel is None):
        yield from _steel_faults(f"{key}.steel", entry.steel)
    elif entry.steel is not None and member.steel is not None:
        if not any(_steel_faults("steel", member.steel)):
            yield from _steel_faults(f"{key}.steel", entry.steel.over(member.steel))
    elif member.steel is None:
        yield Fault("steel", "is missing", 'Add a table [steel], with class = "B500B", or fyk, or fym.')


for _table in ("bars", "web"):
    check(ConcreteMember, each=_table)(entry_has_steel)


@check(Beam, each="tendons")
def tendon_steel_is_sound(member: Beam, key: str, tendon: Tendon) -> Faults:
    steel = tendon.steel
    pairs = ("fp01k", steel.fp01k, "fpk", steel.fpk), ("fp01m", steel.fp01m, "fpm", steel.fpm)
    if all(low is None and high is None for _, low, _, high in pairs):
        yield Fault(f"{key}.steel", "has no strength", "Give fp01k and fpk, or fp01m and fpm.")
    for low_name, low, high_name, high in pairs:
        if (low is None) != (high is None):
            name = low_name if low is None else high_name
            yield Fault(f"{key}.steel.{name}", "is missing", f"Give both {low_name} and {high_name}.")
    means = ("fp01k", steel.fp01k, "fp01m", steel.fp01m), ("fpk", steel.fpk, "fpm", steel.fpm)
    yield from _ascending(f"{key}.steel", (*pairs, *means))
    proof = steel.fp01k or steel.fp01m
    yield from _ductility_faults(f"{key}.steel", steel.eps_u, proof, steel.Ep)
    if proof and tendon.prestress > 0.85 * proof:
        problem = f"{tendon.prestress:g} MPa is over 85 % of the proof stress, {proof:g} MPa"
        yield Fault(f"{key}.prestress", problem, "Give the stress that is left after all losses.")
    if proof and (initial := tendon.initial_prestress) is not None and not tendon.prestress < initial <= 0.85 * proof:
        mend = f"Give more than `prestress`, and at most 85 % of the proof stress, which is {0.85 * proof:g} MPa."
        yield Fault(f"{key}.initial_prestress", f"{initial:g} MPa cannot be right", mend)


@check(ConcreteMember)
def strategy_fits(member: AnalysedMember) -> Faults:
    name = member.analysis.strategy
    fitting = member.analysis.strategies
    if name is not None and name not in fitting:
        yield Fault(
            "analysis.strategy", f"{shown(name)} is not a strategy for a {member.kind}", choose_from(name, fitting)
        )


@check(RandomMember)
def model_factor_has_one_source(member: RandomMember) -> Faults:
    if member.verification.gamma_Rd is not None and member.verification.calibration is not None:
        yield Fault("verification", "has both gamma_Rd and calibration", "Keep one.")


@check(RandomMember, BondMember)
def target_has_one_source(member: RandomMember | BondMember) -> Faults:
    verification = member.verification
    if verification.target is not None and verification.beta is not None:
        yield Fault("verification", "has both target and beta", "Keep one.")
    if verification.target is not None and verification.structure == "new":
        yield Fault("verification.target", "is for an existing structure", 'Add structure = "existing", or remove it.')


@check(RandomMember, BondMember)
def overlay_is_sound(member: RandomMember | BondMember) -> Faults:
    overlay = member.verification.overlay
    if overlay is None:
        return
    try:
        Overlay.from_mapping({**overlay.values}, f"{overlay.name}")
    except OverlayError as error:
        for key, problem in error.faults:
            yield Fault("verification.overlay", ": ".join(filter(None, (overlay.name, key, problem))))


@check(RandomMember)
def variables_have_one_scatter(member: RandomMember) -> Faults:
    for name, variable in member.variables.items():
        if variable.std is not None and variable.cov is not None:
            yield Fault(f"variables.{name}", "has both std and cov", "Keep one.")


@check(Formula)
def formula_has_variables(member: Formula) -> Faults:
    if not member.variables:
        mend = 'Add a table [variables], with lines like R = { distribution = "normal", mean = "200 kN", cov = 0.1 }.'
        yield Fault("variables", "is missing", mend)


@check(BondMember)
def confinement_is_sound(member: BondMember) -> Faults:
    geometry = member.geometry
    if geometry.links is not None and geometry.K_tr is not None:
        yield Fault("geometry", "has both links and K_tr", "Keep one.")
    if geometry.c_max is not None and geometry.c_max < geometry.c_min:
        yield Fault("geometry.c_max", f"{geometry.c_max:g} mm is less than c_min", "Swap the two.")


@check(BondMember)
def link_efficiency_is_tabulated(member: BondMember) -> Faults:
    if member.geometry.k_m not in (0, 6, 12):
        yield Fault("geometry.k_m", f"{member.geometry.k_m:g} is not a value of k_m", "Give 12, 6 or 0.")


def _run_faults(key: str, run: ExternalRun) -> Faults:
    if not run.failed:
        yield from one_form(key, run, "resistance")
    elif run.resistance is not None:
        yield Fault(key, "has a resistance, but is marked as failed", "Keep one.")


@check(External, stage=FORM)
def runs_have_a_result(member: External) -> Faults:
    for name, run in member.results.runs().items():
        yield from _run_faults(f"results.{name}", run)
