"""The Luneburg lens."""

import math

import numpy as np
from scipy.constants import speed_of_light
from scipy.special import riccati_jn, riccati_yn

from ...feeds import Feed
from ...lens import LensAntenna, LuneburgLens, estimate_layers
from .._answers import Choice, Design, Function, Number, angle, level, power_ratio, width
from .._variants import Answers, Given, steps, task

_SPEED_CM_GHZ = speed_of_light * 1e-7
_LEAST_GAP = 0.2


def _exponential(angle_deg: np.ndarray | float) -> np.ndarray:
    return np.exp(-0.00067 * angle_deg**1.85)


def _gaussian(waist: float) -> Feed:
    def field(angle_deg: np.ndarray) -> np.ndarray:
        theta = np.radians(angle_deg)
        return (1 + np.cos(theta)) / 2 * np.exp(-((np.pi * waist * np.sin(theta)) ** 2))

    return Feed.from_function(field)


def _in_dbi(right_dbi: float, mistakes: dict[str, float], tol: float) -> Number:
    usual = {
        "This is the plain ratio; the task asks for dBi.": 10 ** (right_dbi / 10),
        "A power ratio takes 10 log, not 20 log.": 2 * right_dbi,
    }
    return Number(right_dbi, mistakes | usual, rel=0, tol=tol)


@task(
    layers=Given("N", 14, steps(6, 16)),
    distance_ratio=Given("b/a", 1.1, steps(1.06, 1.2, 0.02)),
)
def by_hand(layers: int, distance_ratio: float) -> Answers:
    rim_deg = math.degrees(math.asin(1 / distance_ratio))
    tangent = {
        "The ray to the rim touches the sphere: b is the hypotenuse, so use a sine.": math.degrees(
            math.atan(1 / distance_ratio)
        ),
        "The angle runs from the axis to the rim, not from rim to rim.": 2 * rim_deg,
    }
    outer = 2 - (1 - 0.5 / layers) ** 2
    elsewhere = {
        "Take the law at the layer's middle, not at its outer face.": 1,
        "Take the law at the layer's middle, not at its inner face.": 2 - (1 - 1 / layers) ** 2,
        "This is the refractive index; the permittivity is its square.": math.sqrt(outer),
    }
    in_radians = {
        "This formula takes θ in degrees.": 20 * math.log10(_exponential(math.radians(rim_deg)))
    }
    return {
        "rim_deg": angle(rim_deg, tangent),
        "outer_permittivity": Number(outer, elsewhere, rel=0, tol=0.006),
        "edge_db": level(20 * math.log10(_exponential(rim_deg)), in_radians, tol=0.2),
    }


@task(
    diameter_cm=Given("2a, cm", 15, steps(13, 20)),
    wavelength_cm=Given("λ, cm", 3.0, steps(2.6, 3.2, 0.2)),
    gap_cm=Given("from the surface to the phase center, cm", 0.75, steps(0.5, 0.9, 0.1)),
)
def by_waves(diameter_cm: float, wavelength_cm: float, gap_cm: float) -> Answers:
    lens = LuneburgLens(diameter_cm, 14, wavelength=wavelength_cm)
    real, huygens = (
        LensAntenna(lens, feed, diameter_cm / 2 + gap_cm)
        for feed in (Feed.from_function(_exponential), Feed.huygens())
    )
    wrong_feed = "That is the lens with a Huygens source; use the exponential feed."
    no_wavelength = "The lengths are in centimeters: tell LuneburgLens the wavelength."
    unscaled = LensAntenna(LuneburgLens(diameter_cm, 14), real.feed, real.distance)
    wrong = {wrong_feed: huygens, no_wavelength: unscaled}
    efficiency = real.aperture_efficiency
    slips = {
        "Give a ratio from 0 to 1, not percent.": 100 * efficiency,
        "In (ka)², a is the radius, not the diameter.": efficiency / 4,
    }
    return {
        "directivity_dbi": _in_dbi(
            real.directivity_dbi, {hint: one.directivity_dbi for hint, one in wrong.items()}, 0.05
        ),
        "beamwidth_deg": width(
            real.cut().beamwidth_deg or 0,
            {hint: one.cut().beamwidth_deg for hint, one in wrong.items()},
        ),
        "efficiency": power_ratio(efficiency, slips),
    }


@task(
    diameter_cm=Given("2a, cm", 60, (40, 45, 60, 70)),
    frequency_ghz=Given("f, GHz", 12, (11, 12, 12.5)),
    loss_tangent=Given("tan δ", 0.001, steps(0.0006, 0.0016, 0.0002)),
)
def satellite_lens(diameter_cm: float, frequency_ghz: float, loss_tangent: float) -> Answers:
    size = diameter_cm * frequency_ghz / _SPEED_CM_GHZ
    loss_db = 31 * size * loss_tangent
    ideal_dbi = 10 * math.log10(0.75 * (math.pi * size) ** 2)
    counts = {
        "The rule has the logarithm to base 2: np.log2.": int(4.34 * math.log(size) - 8.74),
        "The rule takes the diameter, not the radius.": estimate_layers(size / 2),
        "The rule drops the fraction; it does not round up.": estimate_layers(size) + 1,
    }
    losses = {
        "Equation (25) takes the diameter, not the radius.": loss_db / 2,
        "Give the loss as a positive number.": -loss_db,
    }
    gains = {
        "This is the directivity; the gain is less by the loss.": ideal_dbi,
        "In (ka)², a is the radius, not the diameter.": ideal_dbi - loss_db + 20 * math.log10(2),
        "The aperture efficiency is missing.": ideal_dbi - loss_db - 10 * math.log10(0.75),
    }
    return {
        "layers": Number(estimate_layers(size), counts, rel=0, tol=0.01),
        "loss_db": Number(loss_db, losses, rel=0.02),
        "gain_dbi": _in_dbi(ideal_dbi - loss_db, gains, 0.1),
    }


@task()
def plain_ball() -> Answers:
    def both(ka: float, permittivity: float) -> np.ndarray:
        return LuneburgLens(ka / np.pi, 1, permittivities=[permittivity]).coefficients

    def right(n: int, ka: float, permittivity: float) -> complex:
        return both(ka, permittivity)[1, n - 1]

    def without_jump(n: int, ka: float, permittivity: float) -> complex:
        inside, psi = (np.array(riccati_jn(n, x))[:, n] for x in (ka * permittivity**0.5, ka))
        xi = psi - 1j * np.array(riccati_yn(n, ka))[:, n]
        slope = inside[1] / inside[0]
        return (psi[1] - slope * psi[0]) / (xi[1] - slope * xi[0])

    mistakes = {
        "The slope L is not the same on the two sides of the surface.": without_jump,
        "This is the TM wave: the ratio in (16) is upside down.": (
            lambda n, ka, e: both(ka, e)[0, n - 1]
        ),
        "This is the conjugate. With exp(+jωt), ξ is riccati_jn minus j times riccati_yn.": (
            lambda n, ka, e: np.conj(right(n, ka, e))
        ),
        "The refractive index is the square root of ε.": lambda n, ka, e: right(n, ka, e**2),
        "Check the sign: the wave is ψ − aξ.": lambda n, ka, e: -right(n, ka, e),
    }
    cases = [(1, 2.0, 1.75), (3, 4.5, 2.5), (12, 15.7, 1.3)]
    return {"scattering_te": Function(right, cases, mistakes)}


@task(
    diameter=Given("2a, wavelengths", 12, steps(10, 16)),
    efficiency=Given("least G/(ka)²", 0.64, steps(0.6, 0.66, 0.02)),
    sidelobe_db=Given("highest side lobe allowed, dB", -22, (-21, -22, -22.5)),
)
def low_side_lobes(diameter: float, efficiency: float, sidelobe_db: float) -> Answers:
    def judge(layers: int, waist: float, gap: float) -> str | None:
        if layers > 8:
            return f"It has {layers} layers, and 8 are allowed."
        if gap < _LEAST_GAP - 1e-9:
            return f"The feed does not fit: the gap must be {_LEAST_GAP} wavelengths or more."
        if not 0 <= waist <= 5:
            return "The waist must be from 0 to 5 wavelengths."
        lens = LuneburgLens(diameter, layers, 0.001)
        antenna = LensAntenna(lens, _gaussian(waist), diameter / 2 + gap)
        if (reached := antenna.gain / (math.pi * diameter) ** 2) < efficiency:
            return (
                f"G/(ka)² is only {reached:.3f}. Look for spillover, an unlit rim, "
                "a feed out of focus or too few layers."
            )
        lobe_db = max(antenna.cut(plane).sidelobe_db or -300 for plane in "EH")
        if lobe_db > sidelobe_db:
            return f"It has a side lobe of {lobe_db:.1f} dB: light the rim less."
        return None

    right = {"layers": 8, "waist": 0.4, "gap": _LEAST_GAP}
    mistakes = {
        "8 are allowed": right | {"layers": 14},
        "does not fit": right | {"gap": 0.05},
        "waist must be": right | {"waist": -0.4},
        "unlit rim": right | {"waist": 0.7},
        "light the rim less": right | {"waist": 0.25},
    }
    return {"design": Design(right, judge, mistakes)}


@task()
def another_feed() -> Answers:
    hints = {
        "a": "Look at (16) and (17): does anything about the feed enter them?",
        "b": "By (20), what do hₙ and gₙ depend on? Has that changed?",
        "d": "Which orders can reach into the lens? Is that set by the feed?",
    }
    return {"statement": Choice("c", hints)}


TASKS = [by_hand, by_waves, satellite_lens, plain_ball, low_side_lobes, another_feed]
