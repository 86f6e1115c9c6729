"""All that the engine must know of a kind of member. The descriptors themselves are in `engine/kinds/`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from rcverify.engine.loading.patterns import LoadPatterns

if TYPE_CHECKING:
    from rcverify.engine.calibration.ranges import Profile
    from rcverify.engine.code_checks.protocol import Checker
    from rcverify.engine.errors import Fault
    from rcverify.engine.formats.geometry import Geometry
    from rcverify.engine.formats.study import Source
    from rcverify.engine.probability.methods import Problem
    from rcverify.engine.results.notices import Notices
    from rcverify.engine.routes.commission import Commission, Verified
    from rcverify.engine.solvers.solver import Solver

Use = Literal["check", "analyse", "plan", "assess"]


@dataclass(frozen=True)
class Kind:
    procedure: Callable[[Commission, Source], Verified] | None = None
    loads: LoadPatterns = field(default_factory=LoadPatterns)
    routes: Mapping[str, tuple[Checker, ...]] = field(default_factory=dict)
    """The own checks of each route that it has. The non-linear route has the safety format before these."""
    checks: tuple[Checker, ...] = ()
    """The conditions that hold on every route."""
    on_each_route: tuple[Checker, ...] = ()
    """Conditions that depend on what the route has found, and so are made anew for each."""
    shown: tuple[Checker, ...] = ()
    """Checks that stand beside the verdict where its route does not list them. They are made first."""
    notices: Notices = ()
    """What every verification of this kind assumes, and leaves unchecked."""
    solver: Solver | None = None
    has_mesh: bool = True
    stated_runs: Callable[[Any], Source] | None = None
    """Where the member file holds the results of the analyses."""
    profile: Callable[[Any], Profile] | None = None
    """Its family of tests, and where it stands among them."""
    geometry: Geometry | None = None
    """How its dimensions scatter, if they do."""
    limit_state: Callable[[Any], Problem] | None = None
    """Where the file states one. Otherwise reliability is that of the resistance against the loads."""
    method: str = "rsm-form"
    """The usual one of reliability analysis."""
    refusals: Mapping[Use, Fault] = field(default_factory=dict)
    """The uses that it does not have."""
    is_of_release_0_1: bool = False
