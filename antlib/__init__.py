"""The physics behind the antenna course.

Lengths are in any one unit, with ``wavelength`` in the same unit; it defaults to 1.
Names ending in ``_deg`` are degrees, in ``_db`` or ``_dbi`` decibels; all else is linear.
The time factor is exp(+jωt).

Plots and sliders live in ``antlib.display``, task sheets in ``antlib.classroom``.
"""

from .antenna import Antenna
from .arrays import LinearArray
from .baluns import CoaxFedDipole, SleeveBalun, SlotBalun, UBendBalun
from .bench import Bench
from .cut import Cut
from .dipoles import Dipole, FoldedDipole
from .feeds import Feed
from .hollow_guide import HollowGuide
from .horn_design import Waveguide, design_horn
from .horns import ConicalHorn, Horn
from .lens import LensAntenna, LuneburgLens
from .pattern_files import read_pattern
from .phasing import PhasingSection
from .polarization import Ellipse
from .traveling_wave import TravelingWaveAntenna

__all__ = [
    "Antenna",
    "Bench",
    "CoaxFedDipole",
    "ConicalHorn",
    "Cut",
    "Dipole",
    "Ellipse",
    "Feed",
    "FoldedDipole",
    "HollowGuide",
    "Horn",
    "LensAntenna",
    "LinearArray",
    "LuneburgLens",
    "PhasingSection",
    "SleeveBalun",
    "SlotBalun",
    "TravelingWaveAntenna",
    "UBendBalun",
    "Waveguide",
    "design_horn",
    "read_pattern",
]
