"""What every antenna of the course can do."""

import math
from abc import ABC, abstractmethod

from .cut import Cut


class Antenna(ABC):
    """Anything with a pattern and a directivity.

    >>> from antlib import LinearArray
    >>> isinstance(LinearArray(10, 0.5), Antenna)
    True
    >>> round(LinearArray(10, 0.5).directivity_dbi, 2)
    10.0
    """

    @abstractmethod
    def cut(self, plane: str | float = "E") -> Cut:
        """The far field in the plane "E", "H" or at an azimuth in degrees."""

    @property
    @abstractmethod
    def directivity(self) -> float:
        """Peak radiation intensity over its mean on the sphere, a power ratio."""

    @property
    def directivity_dbi(self) -> float:
        """The directivity in decibels above an isotropic radiator."""
        return 10 * math.log10(self.directivity)
