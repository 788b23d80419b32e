"""Read a radiation pattern from a plain table or a CST, HFSS, FEKO or GRASP export.

The text becomes rows of numbers (`_table`), the rows become field samples (`_columns`, or
`_grasp`), and the samples are sorted into cuts (`_planes`) to make an antenna (`_loaded`).
"""

from ._loaded import LoadedPattern
from ._read import read_pattern

__all__ = ["LoadedPattern", "read_pattern"]
