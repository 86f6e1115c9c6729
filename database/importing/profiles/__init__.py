"""The layouts of public databases, as their compilers publish them."""

from collections.abc import Sequence

from rcverify.database.importing.layout import Layout
from rcverify.database.importing.profiles.aci_columns import ACI_COLUMNS
from rcverify.database.importing.profiles.corbels import CORBELS
from rcverify.database.importing.profiles.corroded_beams import CORRODED_BEAMS
from rcverify.database.importing.profiles.deep_beams import DEEP_BEAMS
from rcverify.database.importing.profiles.peer_columns import PEER_COLUMNS
from rcverify.database.importing.profiles.walls import WALLS
from rcverify.standards.sheets.headings import heading_key

PROFILES = (DEEP_BEAMS, WALLS, ACI_COLUMNS, PEER_COLUMNS, CORBELS, CORRODED_BEAMS)


def profile_of(header: Sequence[str]) -> Layout | None:
    """A table with nearly all of a profile's headings is that database, so that a lost column is named."""
    keys = set(map(heading_key, header))
    possible = (profile for profile in PROFILES if keys.isdisjoint(map(heading_key, profile.foreign)))
    return next((profile for profile in possible if profile.matches(header) >= 0.85 * len(profile.sources)), None)
