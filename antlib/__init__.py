"""The physics behind the antenna course.

Lengths are in any one unit, with ``wavelength`` in the same unit; it defaults to 1.
Names ending in ``_deg`` are degrees, in ``_db`` or ``_dbi`` decibels; all else is linear.
The time factor is exp(+jωt).

Plots and sliders live in ``antlib.display``, task sheets in ``antlib.classroom``.
"""

from .antenna import Antenna
from .arrays import LinearArray
from .cut import Cut
from .traveling_wave import TravelingWaveAntenna

__all__ = [
    "Antenna",
    "Cut",
    "LinearArray",
    "TravelingWaveAntenna",
]
