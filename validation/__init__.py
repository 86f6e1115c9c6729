"""Models against tests, and the model factors that follow."""

from typing import TYPE_CHECKING

from rcverify.standards.exports import lazy_exports

if TYPE_CHECKING:
    from rcverify.validation.calibrating import Treatment, calibrate
    from rcverify.validation.named import load_calibration
    from rcverify.validation.studies.study import Recipe, Study
    from rcverify.validation.studies.validating import validate

__all__ = ["Recipe", "Study", "Treatment", "calibrate", "load_calibration", "validate"]

__getattr__, __dir__ = lazy_exports(
    __name__,
    {
        "calibrating": ["Treatment", "calibrate"],
        "named": ["load_calibration"],
        "studies.study": ["Recipe", "Study"],
        "studies.validating": ["validate"],
    },
)
