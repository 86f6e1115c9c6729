"""Deep beams: the test rig and the screens of slender beams, with height, plates and yield stress given."""

from rcverify.validation.families import beam
from rcverify.validation.families.family import Family

FAMILY = Family(
    "deep-beam", "Deep beams", beam.TEST_RIG, beam.SCREENS, beam.four_point_test, beam.total_load, stored_as="deep-beam"
)
