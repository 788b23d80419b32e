"""Horn antennas."""

import math
import warnings

import numpy as np

from ...horn_design import Waveguide, design_horn
from ...horns import Horn
from .._answers import Choice, Design, Function, Number, angle, length, width
from .._variants import Answers, Given, steps, task

_GUIDE = Waveguide.standard("72x34", "cm")
_WR_90 = Waveguide.standard("WR-90", "mm")


def _sectoral_area(directivity: float, wavelength: float) -> float:
    return directivity * wavelength**2 / (4 * math.pi * 0.64)


@task(
    directivity=Given("D, a plain ratio", 20, steps(14, 28)),
    wavelength_cm=Given("λ, cm", 10, steps(8.5, 11.5, 0.5)),
)
def e_sectoral_horn(directivity: float, wavelength_cm: float) -> Answers:
    height = _sectoral_area(directivity, wavelength_cm) / _GUIDE.width
    apex = height**2 / (2 * wavelength_cm)
    sides = {
        "Which side of the guide does an E-sectoral horn keep?": height * 7.2 / 3.4,
        "0.81 holds with no phase error, and an optimum horn has one.": height * 0.64 / 0.81,
        "The aperture efficiency is missing.": height * 0.64,
    }
    other_rule = {"This is the H plane's rule; the E plane allows less phase error.": apex * 2 / 3}
    depths = {
        "This reaches back to the apex; the flare ends at the guide.": apex,
        "In the E plane the walls close to the guide's narrow side.": apex * (1 - 7.2 / height),
    }
    # The tolerances also pass the unrounded efficiency, 0.649.
    return {
        "height_cm": length(height, "cm", sides, rel=0.016),
        "length_cm": length(apex, "cm", other_rule, rel=0.03),
        "depth_cm": length(apex * (1 - _GUIDE.height / height), "cm", depths, rel=0.032),
    }


@task(
    directivity=Given("D of both horns, a plain ratio", 20, steps(16, 28)),
    wavelength_cm=Given("λ, cm", 10, steps(9, 11.5, 0.5)),
)
def sectoral_horns_compared(directivity: float, wavelength_cm: float) -> Answers:
    area = _sectoral_area(directivity, wavelength_cm)
    side_h, side_e = area / _GUIDE.height, area / _GUIDE.width
    apex_h = side_h**2 / (3 * wavelength_cm)
    ratio = apex_h / (side_e**2 / (2 * wavelength_cm))
    beam_h, beam_e = (math.degrees(wavelength_cm / side) for side in (side_h, side_e))
    in_phase = "This is the width with no phase error; an optimum horn's beam is wider."
    ratios = {
        "This is upside down: put the H-sectoral horn's length on top.": 1 / ratio,
        "The two planes have different rules for the optimum.": ratio * 3 / 2,
        "This is the ratio of the flared sides, not of the lengths.": side_h / side_e,
    }
    kept = {"Which side of the guide does an H-sectoral horn keep?": side_e}
    return {
        "h_side_cm": length(side_h, "cm", kept),
        "length_ratio": Number(ratio, ratios, rel=0.025),
        "h_beam_deg": width(1.36 * beam_h, {in_phase: 1.18 * beam_h}, rel=0.02),
        "e_beam_deg": width(0.94 * beam_e, {in_phase: 0.886 * beam_e}, rel=0.025),
        "cleaner": Choice("H", {"E": "Which of the two flared sides has a tapered field?"}),
    }


@task(
    width_cm=Given("D1, cm", 16, steps(14, 18, 0.5)),
    height_cm=Given("D2, cm", 12, steps(11, 13, 0.5)),
    length_h_cm=Given("R1, cm", 30, steps(28, 32)),
    length_e_cm=Given("R2, cm", 28, steps(26, 30)),
    wavelength_cm=Given("λ, cm", 3.2, steps(3, 3.4, 0.1)),
)
def measured_pyramid(
    width_cm: float, height_cm: float, length_h_cm: float, length_e_cm: float, wavelength_cm: float
) -> Answers:
    horn = Horn(width_cm, height_cm, length_h_cm, length_e_cm, wavelength_cm)
    flat = Horn(width_cm, height_cm, wavelength=wavelength_cm)
    edge = "The edge is half a side from the center."
    lag_h, lag_e, dbi = horn.phase_error_h_deg, horn.phase_error_e_deg, horn.directivity_dbi
    slips = {
        "This is the plain ratio; the task asks for dBi.": horn.directivity,
        "A power ratio takes 10 log, not 20 log.": 2 * dbi,
        "This leaves out the phase errors.": flat.directivity_dbi,
        "0.514 is the efficiency of an optimum horn. Is this one?": (
            dbi + 10 * math.log10(0.514 / horn.aperture_efficiency)
        ),
        "The H plane's efficiency has a factor 2, from the mean of cos².": dbi - 3.01,
    }
    return {
        "phase_error_h_deg": angle(lag_h, {edge: 4 * lag_h}),
        "phase_error_e_deg": angle(lag_e, {edge: 4 * lag_e}),
        "directivity_dbi": Number(dbi, slips, rel=0, tol=0.05),
    }


@task()
def aperture_efficiency() -> Answers:
    def right(field: np.ndarray) -> float:
        return abs(field.mean()) ** 2 / np.mean(abs(field) ** 2)

    t = np.linspace(-1, 1, 41)[1::2]
    horn = np.outer(np.exp(-1.5j * t[::2] ** 2), np.cos(np.pi * t / 2) * np.exp(-2j * t**2))
    mistakes = {
        "Add the phasors first, then take the magnitude.": lambda e: right(abs(e)),
        "This is a ratio of fields; efficiency is one of powers.": lambda e: right(e) ** 0.5,
        "With sums in place of means, divide by the number of patches.": lambda e: (
            right(e) * e.size
        ),
        "The field is complex: square its magnitude.": lambda e: e.mean() ** 2 / np.mean(e**2),
        "The mean square needs the magnitudes too.": lambda e: abs(e.mean()) ** 2 / np.mean(e**2),
        "len() counts only the rows of a table.": lambda e: right(e) * e.size / len(e),
    }
    cases = [(np.full(6, 2.0),), (np.cos(np.pi * t / 2),), (3 * horn,)]
    return {"aperture_efficiency": Function(right, cases, mistakes)}


@task(
    directivity_dbi=Given("D, dBi", 21, steps(20.5, 21.5, 0.25)),
    wavelength_mm=Given("λ, mm", 32, steps(30, 33, 0.5)),
    max_depth_mm=Given("greatest depth L allowed, mm", 280),
)
def standard_gain_horn(
    directivity_dbi: float, wavelength_mm: float, max_depth_mm: float
) -> Answers:
    def judge(width: float, height: float, length_h: float, length_e: float) -> str | None:
        if width <= _WR_90.width or height <= _WR_90.height:
            return "The aperture must be larger than the guide both ways. Are the sizes in mm?"
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always")
            reached = Horn(width, height, length_h, length_e, wavelength_mm).directivity_dbi
        if doubts:
            return f"It flares too fast: {doubts[0].message}."
        depths = length_h * (1 - _WR_90.width / width), length_e * (1 - _WR_90.height / height)
        if not math.isclose(*depths, rel_tol=0.01):
            return "The flares do not meet: their depths are {:.1f} and {:.1f} mm.".format(*depths)
        if max(depths) > max_depth_mm:
            return f"At {max(depths):.0f} mm it is too deep."
        if abs(reached - directivity_dbi) > 0.1:
            return f"It misses the directivity: it has {reached:.2f} dBi."
        return None

    def optimum(dbi: float) -> dict[str, float]:
        horn = design_horn(10 ** (dbi / 10), wavelength_mm, _WR_90)
        return {name: getattr(horn, name) for name in ("width", "height", "length_h", "length_e")}

    right = optimum(directivity_dbi)
    mistakes = {
        "do not meet": right | {"length_e": right["length_h"]},
        "too deep": optimum(directivity_dbi + 3),
        "misses the directivity": optimum(directivity_dbi - 1),
        "in mm": {name: size / 10 for name, size in right.items()},
        "flares too fast": right | {"length_h": 50, "length_e": 50},
    }
    return {"design": Design(right, judge, mistakes)}


@task(
    directivity_dbi=Given("D, dBi", 20, steps(17, 24, 0.5)),
    wavelength_cm=Given("λ, cm", 3, steps(2, 5, 0.5)),
)
def optimum_cone(directivity_dbi: float, wavelength_cm: float) -> Answers:
    ratio = 10 ** (directivity_dbi / 10)
    diameter = wavelength_cm / math.pi * math.sqrt(ratio / 0.54)
    apex = diameter**2 / (3 * wavelength_cm)
    slips = {
        "This is the radius; the task asks for the diameter.": diameter / 2,
        "That efficiency holds only with no phase error.": diameter * math.sqrt(0.54 / 0.837),
        "Turn the dBi into a plain ratio first.": diameter * math.sqrt(directivity_dbi / ratio),
    }
    with_radius = {"The rule for the optimum takes the diameter, not the radius.": apex / 4}
    return {
        "diameter_cm": length(diameter, "cm", slips),
        "length_cm": length(apex, "cm", with_radius, rel=0.02),
    }


@task()
def lengthening() -> Answers:
    hints = {
        "a": "Optimum means best for its length. Is the length still the same?",
        "b": "The area has not changed. How far can the aperture efficiency rise at most?",
        "d": "The directivity depends on the phase across the aperture as well as on its area.",
    }
    return {"statement": Choice("c", hints)}


TASKS = [
    e_sectoral_horn,
    sectoral_horns_compared,
    measured_pyramid,
    aperture_efficiency,
    standard_gain_horn,
    optimum_cone,
    lengthening,
]
