"""Reading a pattern."""

import math

import numpy as np

from .._answers import Choice, Design, Function, Number, length, level, power_ratio, width
from .._variants import Answers, Given, steps, task


@task(field_ratio=Given("side lobe's field over the peak's", 0.2, steps(0.04, 0.3, 0.01)))
def decibels(field_ratio: float) -> Answers:
    mistakes = {
        "This is still the ratio of fields.": field_ratio,
        "Power goes as the square of the field, not its root.": math.sqrt(field_ratio),
    }
    return {
        "level_db": level(20 * math.log10(field_ratio)),
        "power_ratio": Number(field_ratio**2, mistakes),
    }


@task(q=Given("exponent of the power pattern", 12, steps(6, 40)))
def cosine_beam(q: int) -> Answers:
    def full_width(power: float) -> float:
        return 2 * math.degrees(math.acos(power ** (1 / q)))

    mistakes = {
        "The pattern given is already power: set it to 0.5, not 0.707.": full_width(0.5**0.5),
        "That is where the field is one half; half power is wanted.": full_width(0.25),
    }
    estimate = {"This is the estimate from the widths.": 41253 / full_width(0.5) ** 2}
    return {
        "beamwidth_deg": width(full_width(0.5), mistakes),
        "directivity": power_ratio(2 * (q + 1), estimate),
    }


@task(
    diameter_cm=Given("dish diameter, cm", 60, steps(45, 120, 5)),
    frequency_ghz=Given("f, GHz", 12, steps(8, 14, 0.5)),
    efficiency=Given("aperture efficiency", 0.65, steps(0.5, 0.7, 0.05)),
)
def dish(diameter_cm: float, frequency_ghz: float, efficiency: float) -> Answers:
    size = diameter_cm * frequency_ghz / 29.9792458
    dbi = 10 * math.log10(efficiency * (math.pi * size) ** 2)
    mistakes = {
        "The area is π times the radius squared, not the diameter.": dbi + 10 * math.log10(4),
        "The aperture efficiency is missing.": dbi - 10 * math.log10(efficiency),
        "Directivity is a power ratio: 10 log, not 20 log.": 2 * dbi,
        "This is the plain ratio; the task asks for dBi.": 10 ** (dbi / 10),
    }
    far_zone_m = 2 * size * diameter_cm / 100
    distances = {
        "The far zone goes by the largest dimension, the diameter.": far_zone_m / 4,
        "This allows a path error of λ/8, where (10) allows λ/16.": far_zone_m / 2,
    }
    return {
        "directivity_dbi": Number(dbi, mistakes, rel=0.003),
        "far_zone_m": length(far_zone_m, "m", distances),
    }


@task()
def levels() -> Answers:
    def right(field: np.ndarray) -> np.ndarray:
        return 20 * np.log10(np.abs(field) / np.abs(field).max())

    mistakes = {
        "A field takes 20 log, not 10 log.": lambda field: right(field) / 2,
        "Divide by the largest magnitude first.": lambda field: 20 * np.log10(np.abs(field)),
        "Use np.log10; np.log is the natural logarithm.": lambda field: right(field) * np.log(10),
        "Find the peak after taking magnitudes.": lambda f: 20 * np.log10(np.abs(f / f.max())),
    }
    cases = [(np.array([0.5, 2, 1, 0.02]),), (np.array([1, -4, 0.3]),), (np.array([3j, 1 + 1j]),)]
    return {"to_db": Function(right, cases, mistakes)}


@task(
    directivity_dbi=Given("least directivity, dBi", 25, steps(22, 30)),
    wavelength_cm=Given("λ, cm", 3.0, steps(2, 5, 0.5)),
)
def panel(directivity_dbi: float, wavelength_cm: float) -> Answers:
    area = 10 ** (directivity_dbi / 10) * wavelength_cm**2 / (4 * math.pi * 8 / math.pi**2)
    side = math.sqrt(area)
    range_cm = 0.5 * 10 ** (directivity_dbi / 10) * wavelength_cm

    def judge(width_cm: float, height_cm: float) -> str | None:
        if min(width_cm, height_cm) <= 0:
            return "Both sides must be positive."
        if width_cm * height_cm < 0.995 * area:
            return "The directivity is too low. Did you allow for the taper?"
        if 2 * (width_cm**2 + height_cm**2) / wavelength_cm > range_cm:
            return "The far zone is too distant. Which shape has the shortest diagonal?"
        return None

    mistakes = {
        "too low": {"width_cm": 0.9 * side, "height_cm": 0.9 * side},
        "too distant": {"width_cm": 2 * side, "height_cm": side / 2},
    }
    return {"design": Design({"width_cm": side, "height_cm": side}, judge, mistakes)}


@task()
def gain() -> Answers:
    hints = {
        "a": "An antenna has no power supply. Where would the extra power come from?",
        "c": "Decibels are logarithmic: convert 20 dB to a power ratio.",
        "d": "Gain is a ratio of powers. What ratio of fields goes with it?",
    }
    return {"statement": Choice("b", hints)}


TASKS = [decibels, cosine_beam, dish, levels, panel, gain]
