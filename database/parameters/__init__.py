"""The typed parameters of each family, in mm, MPa, kN and kNm. Ratios are fractions; None is "not given".

The tables of the store, the templates, the gates and the reference page all come from these classes.
"""

from rcverify.database.parameters.base import Parameters
from rcverify.database.parameters.beams import Beam, BendingBeam, DeepBeam
from rcverify.database.parameters.column import Column
from rcverify.database.parameters.corbel import Corbel
from rcverify.database.parameters.lap import Lap
from rcverify.database.parameters.panel import Panel
from rcverify.database.parameters.wall import Wall

__all__ = ["Beam", "BendingBeam", "Column", "Corbel", "DeepBeam", "Lap", "Panel", "Parameters", "Wall"]
