"""Feeding a dipole."""

import math

import numpy as np
from scipy.constants import speed_of_light

from ... import lines
from ...baluns import CoaxFedDipole, SleeveBalun
from ...dipoles import Dipole
from .._answers import Choice, Design, Function, Number, length
from .._variants import Answers, Given, steps, task

_SPEED_CM_MHZ = speed_of_light * 1e-4


def _cable_length(in_air_cm: float, permittivity: float) -> Number:
    mistakes = {
        "That is the length in air; the wave in the cable is shorter.": in_air_cm,
        "The wave slows by the square root of ε, not by ε.": in_air_cm / permittivity,
        "The filling shortens the wave: divide by √ε.": in_air_cm * math.sqrt(permittivity),
    }
    return length(in_air_cm / math.sqrt(permittivity), "cm", mistakes)


@task(
    resistance=Given("R, ohms", 73, steps(70, 90, 2)),
    reactance=Given("X, ohms", 42.5, steps(30, 55, 5)),
    z0=Given("Z0, ohms", 50, (50, 75, 300)),
)
def mismatch(resistance: float, reactance: float, z0: float) -> Answers:
    load = complex(resistance, reactance)
    gamma, vswr = complex(lines.reflection(load, z0)), float(lines.vswr(load, z0))
    size = abs(gamma)
    gamma_slips = {
        "Check the order in the numerator: the load comes first.": -gamma,
        "Check the sign of j: a positive reactance is R + jX.": gamma.conjugate(),
        "This is the magnitude; the task asks for the complex number.": size,
        "The reactance reflects too; keep it in the load.": lines.reflection(resistance, z0),
    }
    vswr_slips = {
        "A VSWR is never below 1: it is the largest voltage over the smallest.": 1 / vswr,
        "A ratio of resistances gives the VSWR only if X = 0.": lines.vswr(resistance, z0),
        "The VSWR compares voltages, so |Γ| is not squared.": (1 + size**2) / (1 - size**2),
    }
    power_slips = {
        "|Γ| is a ratio of voltages; power goes as its square.": 100 * size,
        "This is a fraction; the task asks for percent.": size**2,
        "This is the power that the load takes, not what returns.": 100 * (1 - size**2),
    }
    return {
        "gamma": Number(gamma, gamma_slips, rel=0, tol=0.01),
        "vswr": Number(vswr, vswr_slips, rel=0.02),
        "reflected_percent": Number(100 * size**2, power_slips, rel=0.03),
    }


@task()
def line_equation() -> Answers:
    def right(load: complex, z0: float, size: float) -> complex:
        return lines.input_impedance(load, z0, size)

    mistakes = {
        "The length is in wavelengths, so βl is 2π times it.": lambda z, z0, size: right(
            z, z0, size / (2 * np.pi)
        ),
        "Γ turns by 2βl, but the tangent takes βl.": lambda z, z0, size: right(z, z0, 2 * size),
        "Check the sign of j: this walks toward the load.": lambda z, z0, size: right(
            z, z0, 1 - size
        ),
        "This is Z/Z0; return ohms.": lambda z, z0, size: right(z, z0, size) / z0,
    }
    cases = [(73 + 42.5j, 50, 0.1), (292, 150, 0.25), (0, 300, 0.125), (20 - 60j, 75, 0.83)]
    return {"input_impedance": Function(right, cases, mistakes)}


@task(
    frequency_mhz=Given("f, MHz", 300, steps(150, 600, 25)),
    resistance=Given("R of the straight dipole, ohms", 73, steps(68, 74)),
    z0=Given("Z0 of the line, ohms", 400, steps(400, 500, 20)),
    spacing_mm=Given("d of the transformer, mm", 20, steps(16, 30, 2)),
)
def two_wire_feed(frequency_mhz: float, resistance: float, z0: float, spacing_mm: float) -> Answers:
    quarter, folded = _SPEED_CM_MHZ / frequency_mhz / 4, 4 * resistance
    z_t = math.sqrt(folded * z0)
    radius = spacing_mm * math.exp(-z_t / 120)
    half_wave = {"A half-wave stub repeats its short at the terminals.": 2 * quarter}
    doubled = {"The current doubles, and power goes as its square.": 2 * resistance}
    transformer_slips = {
        "Take the geometric mean, not the arithmetic one.": (folded + z0) / 2,
        "The load is the folded dipole, not the straight one.": z_t / 2,
    }
    radius_slips = {
        "This is the diameter; the task asks for the radius.": 2 * radius,
        "That factor belongs to coaxial line.": spacing_mm * math.exp(-z_t / 60),
        "The logarithm in (8) is the natural one.": spacing_mm * 10 ** (-z_t / 120),
    }
    return {
        "insulator_cm": length(quarter, "cm", half_wave),
        "folded_ohms": Number(folded, doubled),
        "transformer_ohms": Number(z_t, transformer_slips, rel=0.004),
        "radius_mm": length(radius, "mm", radius_slips, rel=0.025),
    }


@task(
    frequency_mhz=Given("f, MHz", 300, steps(150, 600, 25)),
    resistance=Given("R of the dipole, ohms", 73, steps(60, 72, 2)),
    z0=Given("Z0 of all cable, ohms", 75, (50, 75)),
    permittivity=Given("ε of the flexible cable", 2.25, (1.5, 2.1, 2.25)),
)
def u_bend_and_slot(
    frequency_mhz: float, resistance: float, z0: float, permittivity: float
) -> Answers:
    tee_slips = {
        "That is the value for l = 0.": resistance / 4,
        "This is one branch; the tee sees two in parallel.": 2 * z0**2 / resistance,
        "Each branch ends in half the dipole's impedance.": z0**2 / resistance / 2,
    }
    z_t = math.sqrt(resistance * z0) / 2
    slot_slips = {
        "The slotted line does not see R itself: look at (27).": 2 * z_t,
        "The voltage halves and the current doubles; both count.": math.sqrt(2) * z_t,
    }
    return {
        "delay_cm": _cable_length(_SPEED_CM_MHZ / frequency_mhz / 2, permittivity),
        "tee_ohms": Number(z0**2 / resistance, tee_slips),
        "slot_ohms": Number(z_t, slot_slips),
    }


@task(
    z_d=Given("Zd, ohms", 72, steps(66, 78, 2)),
    r_c=Given("real part of Zc, ohms", 45, steps(35, 60, 5)),
    x_c=Given("imaginary part of Zc, ohms", -90, steps(-120, -60, 10)),
    z_s=Given("Zs of the sleeve, ohms", 50, steps(40, 70, 5)),
    frequency_ratio=Given("f/f0", 0.92, steps(0.9, 0.94, 0.01)),
)
def shield_current(
    z_d: float, r_c: float, x_c: float, z_s: float, frequency_ratio: float
) -> Answers:
    z_c, choke = complex(r_c, x_c), z_s * math.tan(math.pi / 2 * frequency_ratio)

    def percent(impedance: complex, slips: dict[str, complex]) -> Number:
        right = 50 * z_d / abs(impedance)
        usual = {
            "This is a fraction; the task asks for percent.": right / 100,
            "Only half the voltage drives the common mode: mind the 2.": 2 * right,
        }
        own = {hint: 50 * z_d / abs(wrong) for hint, wrong in slips.items()}
        return Number(right, own | usual, rel=0.02)

    choke_slips = {
        "Check the sign: a shorted stub under a quarter wave is an inductance.": -choke,
        "An open stub has the cotangent; this one is shorted.": -(z_s**2) / choke,
    }
    sleeve_slips = {
        "The stub is in series with Zc, which still counts.": 1j * choke,
        "Add the impedances as complex numbers, then take the magnitude.": abs(z_c) + choke,
    }
    return {
        "bare_percent": percent(z_c, {"The reactance of Zc counts too.": r_c}),
        "sleeve_reactance": Number(choke, choke_slips, rel=0.015),
        "sleeve_percent": percent(z_c + 1j * choke, sleeve_slips),
    }


@task(
    frequency_mhz=Given("center of the band, MHz", 145, steps(100, 200, 5)),
    half_band_percent=Given("the band reaches this far each way, %", 6, steps(5, 7)),
    imbalance_percent=Given("highest imbalance allowed, %", 7, steps(6, 8, 0.5)),
)
def sleeve_design(
    frequency_mhz: float, half_band_percent: float, imbalance_percent: float
) -> Answers:
    wavelength_cm = _SPEED_CM_MHZ / frequency_mhz
    band = 1 + half_band_percent / 100 * np.linspace(-1, 1, 11)

    def judge(length_cm: float, diameter_ratio: float) -> str | None:
        if not 1.1 <= diameter_ratio <= 8:
            return f"The diameter ratio is {diameter_ratio:g}, and 1.1 to 8 is allowed."
        if not 0.01 <= length_cm / wavelength_cm <= 0.75:
            return "The sleeve is tiny, or longer than the cable. Is its length in cm?"
        sleeve = SleeveBalun(length_cm / wavelength_cm, 60 * math.log(diameter_ratio))
        imbalance = 100 * CoaxFedDipole(Dipole(0.475, 0.001), 0.75, sleeve).imbalance_at(band)
        if imbalance.max() <= imbalance_percent:
            return None
        place = f"The imbalance reaches {imbalance.max():.1f}% at "
        place += f"{frequency_mhz * band[imbalance.argmax()]:.0f} MHz."
        if abs(4 * sleeve.length - 1) > 0.02:
            return f"{place} The sleeve is tuned away from the band's center."
        return f"{place} The sleeve is tuned, but its band is too narrow."

    quarter = wavelength_cm / 4
    mistakes = {
        "is allowed": {"length_cm": quarter, "diameter_ratio": 20},
        "in cm": {"length_cm": quarter / 100, "diameter_ratio": 8},
        "tuned away": {"length_cm": quarter * 0.66, "diameter_ratio": 8},
        "too narrow": {"length_cm": quarter, "diameter_ratio": 1.5},
    }
    right = {"length_cm": round(quarter, 1), "diameter_ratio": 8}
    return {"design": Design(right, judge, mistakes)}


@task()
def matched_but_unbalanced() -> Answers:
    hints = {
        "a": "Power that the shield radiates is not reflected. Would the meter notice it?",
        "b": "Think of the skin effect: how many conductors is a shield?",
        "c": "Which of the two mode impedances depends on the cable's length and route?",
    }
    return {"statement": Choice("d", hints)}


TASKS = [
    mismatch,
    line_equation,
    two_wire_feed,
    u_bend_and_slot,
    shield_current,
    sleeve_design,
    matched_but_unbalanced,
]
