"""The mirror's demands and its reaction, against integrals and the paper's numbers."""

import cmath
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import simpson

from antlib.phasing import PhasingSection
from antlib.polarization import Ellipse
from antlib.reflector import (
    estimate_mirror_reflection,
    estimate_mouth_reflection,
    needed_ellipse,
    total_reflection,
)

CELLS = (np.arange(1000) + 0.5) / 1000 - 0.5
reflections = st.builds(cmath.rect, st.floats(0, 0.8), st.floats(-math.pi, math.pi))


def test_a_cosine_against_a_uniform_distribution():
    ellipse = needed_ellipse(np.cos(np.pi * CELLS), 1)
    assert ellipse.ellipticity == pytest.approx(2 / np.pi, abs=1e-6)
    assert ellipse.tilt_deg == 0


@pytest.mark.parametrize("hand", ["right", "left"])
def test_the_needed_field_radiates_a_circle(hand):
    x, y = np.meshgrid(CELLS[::10], CELLS[::10])
    inside = np.hypot(x, y) < 0.5
    amplitude_x, amplitude_y = (1 - x**2)[inside], np.exp(-9 * y**2 - x)[inside]
    field = needed_ellipse(amplitude_x, amplitude_y, hand)
    delay = np.exp(-2j * np.pi * np.sqrt(1e10 + x**2 + y**2)[inside])
    beam = Ellipse(field.x * amplitude_x @ delay, field.y * amplitude_y @ delay)
    assert (beam.ellipticity, beam.hand) == (pytest.approx(1, abs=1e-5), hand)


def test_the_papers_feed_and_mirror():
    mouth, mirror = estimate_mouth_reflection(0.75), abs(estimate_mirror_reflection(6, 10))
    assert (round(mouth, 3), round(mirror, 4)) == (0.146, 0.0477)

    def limits(combine):
        sections = [PhasingSection(reflection=combine(mouth, sign * mirror)) for sign in (1, -1)]
        return [round(section.ellipse.ellipticity, 3) for section in sections]

    assert limits(lambda a, b: a + b) == [0.676, 0.821]
    assert limits(lambda a, b: a + b * math.sqrt(1 - a**2)) == [0.676, 0.820]
    assert limits(total_reflection) == [0.677, 0.820]


def reaction_integral(focal_length, rim_deg):
    """Physical optics: each ray of a feed with gain 6 cos²θ returns with its two-way phase."""
    theta = np.linspace(0, math.radians(rim_deg), 20_001)
    distance = focal_length / np.cos(theta / 2) ** 2
    rays = 6 * np.cos(theta) ** 2 * np.exp(-4j * np.pi * distance) * np.sin(theta)
    return simpson(rays, x=theta) / 2


@pytest.mark.parametrize("focal_length", [5.1, 10, 20.3])
def test_the_mirrors_reaction_against_physical_optics(focal_length):
    estimate = estimate_mirror_reflection(6, focal_length)
    # The integral holds the constant phase, -90°, that the estimate leaves out.
    ratio = reaction_integral(focal_length, 90) / (-1j * estimate)
    assert abs(ratio) == pytest.approx(1, abs=0.005)
    assert abs(cmath.phase(ratio)) < 0.5 / focal_length
    # A rim that gets 0.119 of the power density at the vertex adds an echo of that share.
    rim = (reaction_integral(focal_length, 62) - reaction_integral(focal_length, 90)) / estimate
    assert abs(rim) == pytest.approx(0.119, abs=0.002)


def test_a_quarter_wave_of_shift_or_its_detuning_reverses_the_reaction():
    start = estimate_mirror_reflection(6, 10)
    assert estimate_mirror_reflection(6, 10.25) / start == pytest.approx(-10 / 10.25)
    assert estimate_mirror_reflection(6, 10, 1 + 1 / 40) / start == pytest.approx(-1, abs=0.09)


def test_the_mouth_is_a_step_in_wave_impedance():
    beta = math.sqrt((2 * math.pi) ** 2 - (math.pi / 0.9) ** 2)
    impedance = 2 * math.pi / beta
    assert estimate_mouth_reflection(0.9) == pytest.approx((impedance - 1) / (impedance + 1))


@given(reflections, reflections)
def test_the_total_is_the_sum_of_all_bounces(mouth, mirror):
    total, outside = mouth, 1 - abs(mouth) ** 2
    for _ in range(100):
        total += outside * mirror
        outside *= -mirror * mouth.conjugate()
    assert total_reflection(mouth, mirror) == pytest.approx(total, abs=1e-12)


def test_the_length_unit_does_not_matter():
    assert estimate_mouth_reflection(24, 32) == pytest.approx(estimate_mouth_reflection(0.75))
    assert estimate_mirror_reflection(6, 0.33, 0.032) == pytest.approx(
        estimate_mirror_reflection(6, 330, 32)
    )


def test_a_mirror_in_the_near_zone_warns():
    with pytest.warns(UserWarning, match="near zone"):
        estimate_mirror_reflection(20, 3)


@pytest.mark.parametrize(
    ("function", "arguments", "name"),
    [
        (needed_ellipse, ([1, -1], 1), "amplitude_x"),
        (needed_ellipse, (1, []), "amplitude_y"),
        (needed_ellipse, (1, 1j), "amplitude_y"),
        (needed_ellipse, (1, 1, "both"), "hand"),
        (estimate_mouth_reflection, (0.5,), "width"),
        (estimate_mouth_reflection, (1, 0), "wavelength"),
        (estimate_mirror_reflection, (-6, 10), "gain"),
        (estimate_mirror_reflection, (200, 10), "gain"),
        (estimate_mirror_reflection, (6, math.nan), "focal_length"),
        (total_reflection, (1.5, 0), "mouth"),
        (total_reflection, (0, "0.1"), "mirror"),
    ],
)
def test_bad_input_is_refused(function, arguments, name):
    with pytest.raises(ValueError, match=name):
        function(*arguments)
