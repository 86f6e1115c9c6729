"""Models against tests, and the model factors that follow."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rcverify.validation.calibrating import Treatment, calibrate
    from rcverify.validation.named import load_calibration
    from rcverify.validation.studies.study import Recipe, Study
    from rcverify.validation.studies.validating import validate

__all__ = ["Recipe", "Study", "Treatment", "calibrate", "load_calibration", "validate"]

_MODULES = {
    "Recipe": "studies.study",
    "Study": "studies.study",
    "Treatment": "calibrating",
    "calibrate": "calibrating",
    "load_calibration": "named",
    "validate": "studies.validating",
}


def __getattr__(name: str) -> Any:
    """`check` imports this package for a named calibration, and must not pay for the database."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
