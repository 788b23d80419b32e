"""Traveling-wave antennas."""

import math

import numpy as np

from ...traveling_wave import TravelingWaveAntenna, hansen_woodyard_slowing
from .._answers import Choice, Design, Function, Number, angle, length, level, power_ratio, width
from .._variants import Answers, Given, steps, task


def _acos_deg(cosine: float) -> float:
    return math.degrees(math.acos(cosine))


@task(
    length=Given("l, wavelengths", 5, steps(4, 6, 0.25)),
    fast=Given("p of the fast wave", 0.8, steps(0.6, 0.8, 0.05)),
    slow=Given("p of the slow wave", 1.15, steps(1.08, 1.13, 0.01)),
)
def three_waves(length: float, fast: float, slow: float) -> Answers:
    cone = _acos_deg(fast)
    front = math.pi * length * (slow - 1)
    lobe_db = 20 * math.log10(2 / (3 * math.pi))
    from_normal = {"Here the angle runs from the axis: use arccos.": 90 - cone}
    full_beam = {"A slow wave's beam is weakened, and the level is relative to it.": lobe_db}
    nulls = {"That is the cone's peak.": cone}
    if fast + 1 / length <= 1:
        nulls["That is the null on the inner side."] = _acos_deg(fast + 1 / length)
    estimate = {"This is the estimate (7); use (4).": 2 * math.degrees(math.sqrt(2 / length))}
    return {
        "cone_deg": angle(cone, from_normal),
        "fast_null_deg": angle(_acos_deg(fast - 1 / length), nulls),
        "light_null_width_deg": width(2 * _acos_deg(1 - 1 / length), estimate),
        "light_directivity": power_ratio(
            4 * length, {"That is for a cone; a pencil has twice as much.": 2 * length}, rel=0.02
        ),
        "slow_null_width_deg": width(2 * _acos_deg(slow - 1 / length)),
        "slow_sidelobe_db": level(lobe_db + 20 * math.log10(front / math.sin(front)), full_beam),
    }


@task(
    length_cm=Given("l, cm", 24, steps(18, 36, 2)),
    wavelength_cm=Given("λ, cm", 3.0, steps(2.4, 3.4, 0.2)),
)
def dielectric_rod(length_cm: float, wavelength_cm: float) -> Answers:
    best = hansen_woodyard_slowing(length_cm, wavelength_cm)
    size = length_cm / wavelength_cm
    slowings = {
        "That lag is a whole wavelength, and it destroys the beam.": 2 * best - 1,
        "This is v/c; the slowing factor is c/v.": 1 / best,
    }
    directivities = {
        "That is for p = 1.": 4 * size,
        "The factor 8 overlooks the higher side lobes; use (15).": 8 * size,
    }
    lengths = {
        "That is the present length. What lag does (9) call for?": length_cm,
        "This is in wavelengths; the task asks for cm.": 2 * size,
    }
    return {
        "slowing": Number(best, slowings, rel=0, tol=0.002),
        "directivity": power_ratio(7.16 * size, directivities),
        "fatal_length_cm": length(wavelength_cm / (best - 1), "cm", lengths, rel=0.02),
    }


@task()
def line_pattern() -> Answers:
    def right(angle_deg: np.ndarray, length: float, slowing: float) -> np.ndarray:
        return np.abs(TravelingWaveAntenna(length, slowing).field(angle_deg))

    mistakes = {
        "np.sinc supplies the π itself.": lambda a, size, p: right(a, np.pi * size, p),
        "u has kl/2, not kl.": lambda a, size, p: right(a, 2 * size, p),
        "The angle runs from the axis: use cos θ.": lambda a, size, p: right(90 - a, size, p),
        "np.cos takes radians; convert first.": lambda a, size, p: right(np.degrees(a), size, p),
        "Return the magnitude.": lambda a, size, p: TravelingWaveAntenna(size, p).field(a),
    }
    angles = np.array([0, 10, 33.0, 60, 95, 180])
    cases = [(angles, 5, 1.0), (angles, 3.3, 0.8), (angles, 8, 1.05)]
    return {"line_pattern": Function(right, cases, mistakes)}


@task(
    length=Given("l, wavelengths", 6, steps(4, 12)),
    lag=Given("l(p − 1), wavelengths", 0.3, steps(0.2, 0.6, 0.05)),
)
def exact_directivity(length: float, lag: float) -> Answers:
    exact = TravelingWaveAntenna(length, 1 + lag / length).directivity
    peak = np.sinc(lag)
    mistakes = {
        "A slow wave's peak is below 1: include F_max².": exact / peak**2,
        "F_max enters squared.": exact / peak,
    }
    return {"directivity": power_ratio(exact, mistakes, rel=0.005)}


@task(
    directivity_dbi=Given("least directivity, dBi", 17, steps(15, 20, 0.5)),
    sidelobe_db=Given("highest side lobe allowed, dB", -11, steps(-11.5, -10, 0.5)),
)
def short_antenna(directivity_dbi: float, sidelobe_db: float) -> Answers:
    wanted = 10 ** (directivity_dbi / 10)

    def judge(length: float, slowing: float) -> str | None:
        antenna = TravelingWaveAntenna(length, slowing)
        lobe_db = antenna.cut().sidelobe_db
        if length > wanted / 6 * 1.001:
            return "It is too long. Let the slowing do more of the work."
        if abs(antenna.cut().peak_deg) > 0.1:
            return "The beam is off the axis."
        if lobe_db is not None and lobe_db > sidelobe_db + 0.01:
            return f"The side lobe is {lobe_db:.1f} dB: the wave is too slow."
        if antenna.directivity_dbi < directivity_dbi - 0.01:
            return f"The directivity is only {antenna.directivity_dbi:.2f} dBi."
        return None

    def lagging(length: float, lag: float) -> dict[str, float]:
        return {"length": length, "slowing": 1 + lag / length}

    mistakes = {
        "too long": lagging(wanted / 4, 0),
        "off the axis": lagging(wanted / 6, -0.5),
        "too slow": lagging(wanted / 7, 0.5),
        "directivity is only": lagging(wanted / 6, 0),
    }
    return {"design": Design(lagging(wanted / 6, 0.32), judge, mistakes)}


@task()
def why_slow() -> Answers:
    hints = {
        "a": "On the axis the pieces add perfectly at p = 1. Can they do better than that?",
        "b": "Compare the first side lobes in the lesson's summary.",
        "c": "The length is fixed in this comparison.",
    }
    return {"statement": Choice("d", hints)}


TASKS = [three_waves, dielectric_rod, line_pattern, exact_directivity, short_antenna, why_slow]
