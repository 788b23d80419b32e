"""The open end of a hollow dielectric guide."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import j0, j1, jn_zeros

from ...hollow_guide import HollowGuide, estimate_attenuation_db
from .._answers import Choice, Design, Function, Number, angle, length, level, power_ratio, width
from .._variants import Answers, Given, steps, task

_U11, _U12 = jn_zeros(0, 2).tolist()
_U21 = float(jn_zeros(1, 1)[0])
_FOR_RADIUS = "The diameter has gone in for the radius a."
_FOR_INDEX = "The wall's index ν is the square root of its permittivity."

_DIAMETER = Given("2a, mm", 40, steps(36, 60, 2))
_WAVELENGTH = Given("λ, mm", 4, (2, 2.5, 3, 3.5, 4))
_PERMITTIVITY = Given("ε of the wall", 2.25, (2.1, 2.25, 2.55, 2.8, 3.2, 3.8))


@task(diameter_mm=_DIAMETER, wavelength_mm=_WAVELENGTH)
def sum_pattern_figures(diameter_mm: float, wavelength_mm: float) -> Answers:
    size = diameter_mm / wavelength_mm
    beamwidth, null_width = math.degrees(1.32 / size), math.degrees(3.51 / size)
    directivity, shortest = (2 * math.pi * size / _U11) ** 2, diameter_mm * size / 2
    uniform = {"That is a uniform disk's width; EH11 is tapered.": beamwidth * 1.03 / 1.32}
    first_zero = {"The denominator cancels the first zero of J0.": null_width * _U11 / _U12}
    efficiencies = {
        "The aperture efficiency is missing.": (math.pi * size) ** 2,
        "The efficiency has a 4 in its numerator.": directivity / 4,
        _FOR_RADIUS: directivity * 4,
    }
    return {
        "beamwidth_deg": width(beamwidth, uniform),
        "null_width_deg": width(null_width, first_zero),
        "directivity": power_ratio(directivity, efficiencies),
        "min_length_mm": length(shortest, "mm", {_FOR_RADIUS: 4 * shortest}),
    }


@task(
    diameter_mm=_DIAMETER,
    wavelength_mm=_WAVELENGTH,
    permittivity=_PERMITTIVITY,
    suppression_db=Given("fall of EH12 against EH11, dB", 10, steps(6, 15)),
)
def loss(
    diameter_mm: float, wavelength_mm: float, permittivity: float, suppression_db: float
) -> Answers:
    radius, wavelength = diameter_mm / 2000, wavelength_mm / 1000
    lowest = estimate_attenuation_db(HollowGuide(radius, permittivity, wavelength))
    ratio = (_U12 / _U11) ** 2
    slips = {
        "This is in nepers; the task asks for decibels.": lowest / 8.686,
        "α is the decay of the field, so a neper is 20/ln 10 dB.": lowest / 2,
        "This is per millimeter; the task asks per meter.": lowest / 1000,
        _FOR_RADIUS: lowest / 8,
        _FOR_INDEX: estimate_attenuation_db(HollowGuide(radius, permittivity**2, wavelength)),
    }
    roots = {
        "The loss goes as the square of u_nm.": lowest * _U12 / _U11,
        "That is EH21. EH12 takes the second zero of J0.": lowest * (_U21 / _U11) ** 2,
    }
    alone = {"EH11 fades too: the difference counts.": suppression_db / (lowest * ratio)}
    return {
        "eh11_db_per_m": Number(lowest, slips),
        "eh12_db_per_m": Number(lowest * ratio, roots),
        "length_m": length(suppression_db / (lowest * (ratio - 1)), "m", alone, rel=0.015),
    }


@task()
def sum_pattern() -> Answers:
    def right(q: np.ndarray) -> np.ndarray:
        nodes, weights = np.polynomial.legendre.leggauss(24)
        rho = (nodes + 1) / 2
        field = j0(_U11 * rho) * rho * weights
        return j0(np.outer(q, rho)) @ field / field.sum()

    def with_gap(value: float) -> Callable[[np.ndarray], np.ndarray]:
        return lambda q: np.where(np.abs(q) == _U11, value, right(q))

    limit = _U11 * j1(_U11) / 2
    mistakes = {
        "Scale it so that F(0) = +1.": lambda q: right(q) / _U11**2,
        "This is the power pattern; return the field.": lambda q: right(q) ** 2,
        "Keep the sign: the first side lobe is negative.": lambda q: np.abs(right(q)),
        "There is no null at q = ±u11: take the limit.": with_gap(0),
        "The limit at q = ±u11 has the wrong sign.": with_gap(-limit),
    }
    cases = [(np.array([0, 1, 2.078, 4, 6.7, -9.5]),), (np.array([-_U11, 2.4, _U11]),)]
    return {"sum_pattern": Function(right, cases, mistakes, tol=2e-4)}


@task(
    diameter_mm=_DIAMETER,
    wavelength_mm=_WAVELENGTH,
    ratio_db=Given("EH21 signal over EH11 signal, dB", -20, steps(-30, -16)),
)
def tracking(diameter_mm: float, wavelength_mm: float, ratio_db: float) -> Answers:
    ka = math.pi * diameter_mm / wavelength_mm

    def offset_deg(ratio: float) -> float:
        return math.degrees(math.asin(ratio * 2 * _U21 / (_U11 * ka)))

    slopes = {
        "This is the slope squared.": (ka / _U21) ** 2,
        "The difference mode has a root of its own, u21.": ka / _U11,
        _FOR_RADIUS: 2 * ka / _U21,
    }
    as_power = {"The signals are fields, so they take 20 log.": offset_deg(10 ** (ratio_db / 10))}
    return {
        "slope": Number(ka / _U21, slopes),
        "offset_deg": angle(offset_deg(10 ** (ratio_db / 20)), as_power),
    }


@task(diameter_mm=_DIAMETER, wavelength_mm=_WAVELENGTH, permittivity=_PERMITTIVITY)
def purity(diameter_mm: float, wavelength_mm: float, permittivity: float) -> Answers:
    x = 0.103 * math.sqrt(permittivity - 1) * wavelength_mm / diameter_mm
    cross_db, axial_db = 20 * math.log10(x), 20 * math.log10((1 + x) / (1 - x))
    slips = {
        "Formula (28) takes the diameter 2a, not the radius.": cross_db + 20 * math.log10(2),
        _FOR_INDEX: cross_db + 10 * math.log10(permittivity + 1),
    }
    ratios = {
        "Take 20 log, and let X change both axes.": axial_db / 2,
        "The axial ratio is major over minor, so its decibels are positive.": -axial_db,
        "This is the ellipticity; the task asks for the axial ratio in dB.": (1 - x) / (1 + x),
    }
    return {
        "cross_db": level(cross_db, slips, tol=0.15),
        "axial_ratio_db": Number(axial_db, ratios, rel=0.03),
    }


@task(
    wavelength_mm=_WAVELENGTH,
    permittivity=_PERMITTIVITY,
    beamwidth_deg=Given("widest beam allowed, degrees", 7, steps(6, 9, 0.5)),
    suppression_db=Given("least fall of EH12 against EH11, dB", 10, steps(8, 12)),
)
def clean_beam(
    wavelength_mm: float, permittivity: float, beamwidth_deg: float, suppression_db: float
) -> Answers:
    def judge(diameter_mm: float, length_mm: float) -> str | None:
        if not 0 < length_mm <= 2000:
            return "The length must be above 0 and at most 2000 mm."
        if not 5 <= diameter_mm / wavelength_mm <= 2000:
            return "The channel must be 5 to 2000 wavelengths across. Is it in millimeters?"
        guide = HollowGuide(diameter_mm / 2, permittivity, wavelength_mm)
        mode = guide.mode()
        widest = max(mode.cut(plane).beamwidth_deg or math.inf for plane in "EH")
        if widest > beamwidth_deg:
            return f"The beam is {widest:.2f}° wide: widen the channel."
        lost_db = mode.attenuation_db * length_mm
        fall_db = guide.mode(1, 2).attenuation_db * length_mm - lost_db
        if fall_db < suppression_db:
            return f"EH12 falls only {fall_db:.1f} dB: lengthen the tube, or narrow it."
        if lost_db > 3.5:
            return f"EH11 loses {lost_db:.1f} dB: shorten the tube."
        return None

    diameter = round(1.03 * 1.32 * wavelength_mm / math.radians(beamwidth_deg), 1)
    chosen = HollowGuide(diameter / 2, permittivity, wavelength_mm)
    per_mm = chosen.mode().attenuation_db
    tube = round(1.03 * suppression_db / (chosen.mode(1, 2).attenuation_db - per_mm))
    mistakes = {
        "widen the channel": {"diameter_mm": 0.9 * diameter, "length_mm": tube},
        "lengthen the tube": {"diameter_mm": diameter, "length_mm": tube / 2},
        "at most 2000 mm": {"diameter_mm": diameter, "length_mm": 2500},
        "in millimeters": {"diameter_mm": diameter / 1000, "length_mm": tube},
    }
    if 3.7 / per_mm <= 2000:
        mistakes["shorten the tube"] = {"diameter_mm": diameter, "length_mm": 3.7 / per_mm}
    return {"design": Design({"diameter_mm": diameter, "length_mm": tube}, judge, mistakes)}


@task()
def lossy_wall() -> Answers:
    hints = {
        "a": "Does the wall absorb anything that would otherwise have stayed in the channel?",
        "b": "Look at the root (9) for a real ν. Is it real?",
        "d": "Compare the loss (10) of two modes. Does their ratio depend on the wall?",
    }
    return {"statement": Choice("c", hints)}


TASKS = [sum_pattern_figures, loss, sum_pattern, tracking, purity, clean_beam, lossy_wall]
