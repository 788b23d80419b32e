"""Linear arrays."""

import math

import numpy as np
from scipy.constants import speed_of_light
from scipy.signal.windows import taylor

from ...arrays import LinearArray, estimate_beamwidth_deg, estimate_sidelobe_db
from .._answers import Choice, Design, Function, angle, length, level, power_ratio, width
from .._variants import Answers, Given, steps, task

_SPEED_CM_GHZ = speed_of_light * 1e-7


def _asin_deg(sine: float) -> float:
    return math.degrees(math.asin(sine))


@task(
    n=Given("elements", 15, steps(14, 22)),
    length_cm=Given("L = Nd, cm", 75, steps(60, 85, 5)),
    frequency_ghz=Given("f, GHz", 4, steps(3, 4.4, 0.2)),
)
def broadside_array(n: int, length_cm: float, frequency_ghz: float) -> Answers:
    size = length_cm * frequency_ghz / _SPEED_CM_GHZ
    null_width = 2 * _asin_deg(1 / size)
    gaps = {"The handout's length is L = Nd, not (N − 1)d.": null_width * (n - 1) / n}
    from_nulls = {"0.886 multiplies θ0, which is half the null width.": 0.886 * null_width}
    at_null = {"That is the first null; the side lobe lies half a lobe beyond.": null_width / 2}
    return {
        "null_width_deg": width(null_width, gaps),
        "beamwidth_deg": width(estimate_beamwidth_deg(size), from_nulls, rel=0.012),
        "sidelobe_deg": angle(_asin_deg(1.5 / size), at_null),
        "sidelobe_db": level(estimate_sidelobe_db()),
        "directivity": power_ratio(
            2 * size,
            {"D = N holds only at half-wave spacing.": n, "That is for endfire.": 4 * size},
        ),
    }


@task(
    spacing_cm=Given("d, cm", 2.1, steps(2.0, 2.4, 0.1)),
    wavelength_cm=Given("λ, cm", 3.0, steps(2.8, 3.1, 0.1)),
    steer_deg=Given("θs, degrees", 40, steps(36, 50, 2)),
)
def steered_array(spacing_cm: float, wavelength_cm: float, steer_deg: float) -> Answers:
    sine, cosine = math.sin(math.radians(steer_deg)), math.cos(math.radians(steer_deg))
    pitch = spacing_cm / wavelength_cm
    grating = _asin_deg(sine - 1 / pitch)
    from_axis = {"The angle runs from the normal, so the path has sin θs.": 360 * pitch * cosine}
    other_side = {"The grating lobe enters on the side opposite to the beam.": -grating}
    limits = {
        "That limit holds at broadside; steering tightens it.": wavelength_cm,
        "That is safe for any steering; this angle allows more.": wavelength_cm / 2,
        "This is in wavelengths; the task asks for cm.": 1 / (1 + sine),
    }
    return {
        "phase_step_deg": angle(360 * pitch * sine, from_axis),
        "grating_lobe_deg": angle(grating, other_side),
        "max_spacing_cm": length(wavelength_cm / (1 + sine), "cm", limits),
    }


@task()
def array_factor() -> Answers:
    def right(angle_deg: np.ndarray, n: int, spacing: float) -> np.ndarray:
        return np.abs(LinearArray(n, spacing).field(angle_deg)) / n

    angles = np.array([-90, -41.0, -7.5, 0, 3, 22.5, 60, 90])
    mistakes = {
        "Divide by N, so that the peak is 1.": lambda a, n, d: n * right(a, n, d),
        "This is the power pattern; return the field.": lambda a, n, d: right(a, n, d) ** 2,
        "np.sin takes radians; convert first.": lambda a, n, d: right(np.degrees(a), n, d),
        "The angle runs from the normal: use sin θ.": lambda a, n, d: right(90 - a, n, d),
        "Return the magnitude.": lambda a, n, d: LinearArray(n, d).field(a) / n,
    }
    cases = [(angles, 8, 0.7), (angles, 5, 1.0), (angles, 1, 0.5)]
    return {"array_factor": Function(right, cases, mistakes)}


@task(
    n=Given("elements", 6, steps(4, 10)),
    spacing=Given("d, wavelengths", 0.7, steps(0.6, 0.85, 0.05)),
)
def exact_directivity(n: int, spacing: float) -> Answers:
    lag = np.arange(1, n)
    pairs = (n - lag) @ np.sinc(2 * spacing * lag)
    mistakes = {
        "This is the estimate 2L/λ; the task asks for the exact sum.": 2 * n * spacing,
        "Each pair counts twice: m and −m.": n**2 / (n + pairs),
        "np.sinc(x) is sin(πx)/(πx): it supplies the π itself.": n**2
        / (n + 2 * (n - lag) @ np.sinc(2 * np.pi * spacing * lag)),
    }
    return {"directivity": power_ratio(LinearArray(n, spacing).directivity, mistakes, rel=0.005)}


@task(
    beamwidth_deg=Given("widest beam allowed, degrees", 6, steps(4, 8, 0.5)),
    sidelobe_db=Given("highest side lobe allowed, dB", -25, steps(-32, -22)),
    scan_deg=Given("scan angle, degrees", 30, steps(20, 45, 5)),
)
def scanning_array(beamwidth_deg: float, sidelobe_db: float, scan_deg: float) -> Answers:
    def judge(spacing: float, weights: np.ndarray) -> str | None:
        if np.size(weights) > 64:
            return f"It has {np.size(weights)} elements, and 64 are allowed."
        for steer_deg in (0, scan_deg):
            cut = LinearArray(np.size(weights), spacing, steer_deg, weights).cut()
            place = f"Steered to {steer_deg}°,"
            if abs(cut.peak_deg - steer_deg) > 0.1:
                return f"{place} it points to {cut.peak_deg:.1f}°. Give amplitudes only."
            if cut.sidelobe_db is not None and cut.sidelobe_db > sidelobe_db + 0.01:
                # A grating lobe's flank may be low, and more taper would only widen it.
                sines = np.sin(np.radians([cut.sidelobe_deg or 0, steer_deg]))
                if spacing * np.ptp(sines) > 0.75:
                    return f"{place} it shows a grating lobe, or its flank: close the spacing."
                return f"{place} it has a lobe of {cut.sidelobe_db:.1f} dB, too high: taper more."
            if cut.beamwidth_deg is None or cut.beamwidth_deg > beamwidth_deg:
                return f"{place} the beam is too wide: lengthen the array."
        return None

    weights = taylor(52, 6, 2 - sidelobe_db)
    mistakes = {
        "grating lobe": {"spacing": 0.95, "weights": weights},
        "its flank": {
            "spacing": 0.98 / (1 + math.sin(math.radians(scan_deg))),
            "weights": weights,
        },
        "taper more": {"spacing": 0.5, "weights": np.ones(52)},
        "too wide": {"spacing": 0.1, "weights": weights},
        "64 are allowed": {"spacing": 0.5, "weights": np.ones(65)},
    }
    return {
        "design": Design({"spacing": 0.5, "weights": weights.round(4).tolist()}, judge, mistakes)
    }


@task()
def doubling() -> Answers:
    hints = {
        "a": "Look for N in the side-lobe level of a long array.",
        "b": "The width is set by the length in wavelengths. Has that changed?",
        "d": "Grating lobes depend on the spacing and the steering. Has either changed?",
    }
    return {"statement": Choice("c", hints)}


TASKS = [broadside_array, steered_array, array_factor, exact_directivity, scanning_array, doubling]
