"""Sliders and menus for an explorer."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import ipywidgets as widgets


def slider(
    label: str, value: float, low: float, high: float, step: float = 1, *, log: bool = False
) -> widgets.ValueWidget:
    """A slider that starts at `value`. Put the unit in its label.

    It gives whole numbers when all four numbers are ints. With `log`, `step` is in decades.

    >>> slider("Spacing d (λ)", 0.5, 0.1, 2, 0.05).value
    0.5
    """
    if not (low <= value <= high and step > 0):
        raise ValueError(f"value is {value} and step {step}; need {low} ≤ value ≤ {high}, step > 0")
    shared = {"value": value, "step": step, "description": label}
    if log:
        ends = {"min": math.log10(low), "max": math.log10(high)}
        return widgets.FloatLogSlider(**shared, **ends, readout_format=".3g")
    if all(isinstance(number, int) for number in (value, low, high, step)):
        return widgets.IntSlider(**shared, min=low, max=high)
    decimals = len(f"{step:f}".rstrip("0").partition(".")[2])
    return widgets.FloatSlider(**shared, min=low, max=high, readout_format=f".{decimals}f")


def choice(label: str, options: Sequence[Any] | Mapping[str, Any]) -> widgets.ValueWidget:
    """A menu that starts at its first option. A mapping shows its keys and gives its values.

    >>> choice("Balun", {"none": False, "sleeve": True}).value
    False
    """
    return widgets.Dropdown(options=options, description=label)
