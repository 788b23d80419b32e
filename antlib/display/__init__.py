"""Plots, tables and the slider explorer. They know cuts and arrays, and no antenna."""

from .controls import choice, slider
from .explorer import Explorer, explore, figure
from .panels import COLORS, Panel
from .patterns import plot_cut, plot_pattern_3d
from .tables import table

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
