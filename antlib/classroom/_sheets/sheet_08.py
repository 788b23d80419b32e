"""A feed for a lens."""

import functools
import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from ...feeds import Feed
from ...horn_design import FittedHorn, Waveguide
from ...lens import LensAntenna, LuneburgLens
from .._answers import Choice, Design, Function, Number, length, level
from .._variants import Answers, Given, steps, task

_GUIDE = Waveguide(2.3, 1.0)
_CLEARANCE_CM = 0.3
_WAVELENGTH = Given("λ, cm", 3.0, steps(2.8, 3.2, 0.1))
_DIAMETER = Given("2a, cm", 30, steps(24, 36, 3))


@task(
    q=Given("exponent of the feed's field", 2, (1.5, 2, 2.5, 3, 3.5, 4)),
    diameter_cm=_DIAMETER,
    wavelength_cm=_WAVELENGTH,
)
def ray_budget(q: float, diameter_cm: float, wavelength_cm: float) -> Answers:
    efficiency = 2 * (2 * q + 1) / (q + 1.5) ** 2
    uniform_dbi = 20 * math.log10(math.pi * diameter_cm / wavelength_cm)
    dbi = uniform_dbi + 10 * math.log10(efficiency)
    slips = {
        "This is in percent; the task asks for a fraction.": 100 * efficiency,
        "q is the exponent of the field, not of the power.": 2 * (q + 1) / (q / 2 + 1.5) ** 2,
    }
    mistakes = {
        "In (ka)², a is the radius, not the diameter.": dbi + 20 * math.log10(2),
        "This is the uniform disk; multiply by the efficiency.": uniform_dbi,
        "A power ratio takes 10 log, not 20 log.": 2 * dbi,
        "This is the plain ratio; the task asks for dBi.": 10 ** (dbi / 10),
    }
    return {
        "efficiency": Number(efficiency, slips),
        "directivity_dbi": Number(dbi, mistakes, rel=0, tol=0.06),
    }


def _mouth(factor: float, wavelength: float) -> tuple[float, float]:
    """D1 and D2 of the in-phase mouth whose aperture factor at 60° is this."""
    u = brentq(lambda u: math.sin(u) / u - factor, 0.01, math.pi)
    v = brentq(lambda v: math.cos(v) / (1 - (2 * v / math.pi) ** 2) - factor, 0.01, 1.5 * math.pi)
    scale = wavelength / (math.pi * math.sin(math.pi / 3))
    return v * scale, u * scale


@task(level_db=Given("T, dB at 60°", -14, steps(-16, -10)), wavelength_cm=_WAVELENGTH)
def mouth(level_db: float, wavelength_cm: float) -> Answers:
    field = 10 ** (level_db / 20)
    right, bare, squared = (
        _mouth(f, wavelength_cm) for f in (field / 0.75, field, field**2 / 0.75)
    )
    answers = {}
    for side, name in enumerate(["width_cm", "height_cm"]):
        mistakes = {
            "Divide out the Huygens factor first.": bare[side],
            "T is a ratio of fields here: 10**(T/20).": squared[side],
            "The planes are swapped: the cosine lies across the width.": right[1 - side],
        }
        answers[name] = length(right[side], "cm", mistakes, rel=0.015)
    return answers


@task(
    height_cm=Given("D2, cm", 4.5, steps(4, 5, 0.25)),
    depth_cm=Given("L, cm", 4, steps(3.5, 5, 0.5)),
    wavelength_cm=_WAVELENGTH,
)
def phase_center(height_cm: float, depth_cm: float, wavelength_cm: float) -> Answers:
    def depth(apex: float, spread: float = 4 / 45) -> float:
        return 2 * spread * (math.pi * height_cm**2 / (4 * wavelength_cm * apex)) ** 2 * apex

    apex = depth_cm * height_cm / (height_cm - _GUIDE.height)
    mistakes = {
        "R runs to the apex of the walls, which lies behind the throat.": depth(depth_cm),
        "That σ is the H plane's.": depth(apex, 0.0428),
        "Φ goes into (11) in radians.": depth(apex) * math.degrees(1) ** 2,
    }
    offset = (_CLEARANCE_CM + depth(apex)) / wavelength_cm
    slips = {
        "This is in centimeters; the task asks for wavelengths.": offset * wavelength_cm,
        "The clearance counts too.": depth(apex) / wavelength_cm,
    }
    return {
        "center_cm": length(depth(apex), "cm", mistakes, rel=0.02),
        "offset": Number(offset, slips, rel=0.03),
    }


@task()
def spillover() -> Answers:
    def share(intensity: Callable, ring: Callable = np.sin) -> Callable:
        def function(angle_deg: np.ndarray, e: np.ndarray, h: np.ndarray, rim_deg: float) -> float:
            power = intensity(e, h) * ring(np.radians(angle_deg))
            return power[angle_deg <= rim_deg].sum() / power.sum()

        return function

    def both(e: np.ndarray, h: np.ndarray) -> np.ndarray:
        return abs(e) ** 2 + abs(h) ** 2

    angles = np.linspace(0, 180, 3601)
    cosine = np.cos(np.radians(angles))
    e, h = (1 + cosine) / 2 * np.exp(1.5j * (1 - cosine)), ((1 + cosine) / 2) ** 4
    mistakes = {
        "A ring of directions has the area sin θ dθ.": share(both, np.ones_like),
        "Power goes as the field squared.": share(lambda e, h: abs(e) + abs(h)),
        "Take the magnitudes before you square.": share(lambda e, h: e**2 + h**2),
        "Average the powers, not the fields.": share(lambda e, h: abs(e + h) ** 2),
        "This is the share that is lost.": lambda *given: 1 - share(both)(*given),
    }
    cases = [(angles, e, h, 65), (angles, cosine, np.ones(angles.size), 40)]
    return {"spillover": Function(share(both), cases, mistakes, rel=0.01)}


@functools.lru_cache(maxsize=256)
def _figures(diameter: float, wavelength: float, sizes: tuple[float, ...]) -> tuple[float, ...]:
    """Efficiency, highest side lobe, and E width over H width, with the mouth at the clearance."""
    width, height, depth = sizes
    apexes = depth * width / (width - _GUIDE.width), depth * height / (height - _GUIDE.height)
    horn = FittedHorn(width, height, *apexes, wavelength, guide=_GUIDE)
    feed = Feed.from_function(*(functools.partial(horn.field, plane=plane) for plane in "EH"))
    lens = LuneburgLens(diameter, 12, wavelength=wavelength)
    antenna = LensAntenna(lens, feed, diameter / 2 + _CLEARANCE_CM)
    e, h = antenna.cut("E"), antenna.cut("H")
    widths = [cut.beamwidth_deg or 360 for cut in (e, h)]
    shoulders = [cut.level_db(1.5 * width) for cut, width in zip((e, h), widths, strict=True)]
    lobe_db = max(*shoulders, e.sidelobe_db or -300, h.sidelobe_db or -300)
    return antenna.aperture_efficiency, lobe_db, widths[0] / widths[1]


@task(
    diameter_cm=_DIAMETER,
    wavelength_cm=_WAVELENGTH,
    sidelobe_db=Given("highest side lobe allowed, dB", -23.5, (-22, -22.5, -23, -23.5)),
)
def horn_for_a_lens(diameter_cm: float, wavelength_cm: float, sidelobe_db: float) -> Answers:
    def judge(width_cm: float, height_cm: float, depth_cm: float) -> str | None:
        if not (_GUIDE.width < width_cm <= 10 and _GUIDE.height < height_cm <= 10):
            return "The mouth must be larger than the guide, and at most 10 cm, on each side."
        if not 1 <= depth_cm <= 6:
            return "The horn must be from 1 to 6 cm deep."
        sizes = width_cm, height_cm, depth_cm
        efficiency, lobe_db, ratio = _figures(diameter_cm, wavelength_cm, sizes)
        if abs(ratio - 1) > 0.02:
            return f"The E-plane beam is {ratio:.3f} times the H-plane beam: match the planes."
        if lobe_db > sidelobe_db:
            return f"A lobe or shoulder is at {lobe_db:.2f} dB: taper the lens more, or focus it."
        if efficiency < 0.75:
            return f"The efficiency is {efficiency:.3f}: too much taper, or a deep phase center."
        return None

    def design(level_db: float, depth_cm: float = 6) -> dict[str, float]:
        width, height = _mouth(10 ** (level_db / 20) / 0.75, wavelength_cm)
        return {"width_cm": round(width, 2), "height_cm": round(height, 2), "depth_cm": depth_cm}

    mistakes = {
        "taper the lens more": design(-9),
        "too much taper": design(-17),
        "match the planes": design(-14) | {"height_cm": 1.5},
        "1 to 6 cm deep": design(-14, 20),
        "larger than the guide": design(-14) | {"width_cm": 2},
    }
    return {"design": Design(design(-14), judge, mistakes)}


@functools.cache
def _table_dbi(diameter: float, exponent: float) -> float:
    """The sheet's table holds the fields cos⁸(θ/2) and cos⁶(θ/2), squared."""
    planes = [lambda a, n=n: np.cos(np.radians(a / 2)) ** (n * exponent) for n in (8, 6)]
    feed = Feed.from_function(*planes)
    return LensAntenna(LuneburgLens(diameter, 12), feed, diameter / 2 + 0.1).directivity_dbi


@task(
    angle_deg=Given("θ, degrees", 60, (45, 60, 75)),
    diameter=Given("2a, wavelengths", 10, steps(7, 14)),
)
def from_a_table(angle_deg: float, diameter: float) -> Answers:
    half_db = 20 * math.log10(math.cos(math.radians(angle_deg / 2)))
    as_field = "The detector reads power, and this takes its readings for a field."
    other_plane = {"That is the H plane: look at the order of the columns.": 6 * half_db}
    return {
        "level_db": level(8 * half_db, other_plane),
        "directivity_dbi": Number(
            _table_dbi(diameter, 1), {as_field: _table_dbi(diameter, 2)}, rel=0, tol=0.06
        ),
    }


@task()
def larger_horn() -> Answers:
    hints = {
        "a": "The lens's area sets the limit. How much of it does the new horn light?",
        "b": "A narrower feed beam lights a smaller spot. What beam does a smaller aperture give?",
        "d": "Does a narrower feed beam send more or less of its power past the rim?",
    }
    return {"statement": Choice("c", hints)}


TASKS = [ray_budget, mouth, phase_center, spillover, horn_for_a_lens, from_a_table, larger_horn]
