"""Plots, tables and the slider explorer. They know cuts and arrays, and no antenna."""

from ._controls import choice, slider
from ._explorer import Explorer, explore, figure
from ._panels import COLORS, Panel
from ._patterns import plot_cut, plot_pattern_3d
from ._tables import table

__all__ = [
    "COLORS",
    "Explorer",
    "Panel",
    "choice",
    "explore",
    "figure",
    "plot_cut",
    "plot_pattern_3d",
    "slider",
    "table",
]
