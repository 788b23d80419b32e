"""The phasing section against a Jones-matrix network, and against the paper's numbers."""

import cmath
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from antlib.phasing import PhasingSection

shifts, plates = st.floats(-360, 360), st.floats(-180, 180)
reflections = st.builds(cmath.rect, st.floats(0, 0.95), st.floats(-math.pi, math.pi))


def network(shift_deg, plate_deg, reflection, absorber):
    """Solve for both waves in the input guide's axes; return the output and the returned wave."""
    cosine, sine = math.cos(math.radians(plate_deg)), math.sin(math.radians(plate_deg))
    to_plate = np.array([[cosine, -sine], [sine, cosine]])
    jones = np.diag(np.exp(0.5j * math.radians(shift_deg) * np.array([-1, 1]))) @ to_plate
    entrance = np.diag([0, 0 if absorber else -1])
    # The way back is the transpose, by reciprocity.
    system = np.block([[np.eye(2), -entrance], [-reflection * jones.T @ jones, np.eye(2)]])
    waves = np.linalg.solve(system, [1, 0, 0, 0])
    return jones @ waves[:2], waves[2:]


@given(shifts, plates, reflections, st.booleans())
def test_closed_forms_agree_with_the_jones_network(shift_deg, plate_deg, reflection, absorber):
    section = PhasingSection(shift_deg, plate_deg, reflection, absorber)
    output, (returned, crossed) = network(shift_deg, plate_deg, reflection, absorber)
    assert [section.ellipse.x, section.ellipse.y] == pytest.approx(output, abs=1e-12)
    assert section.input_reflection == pytest.approx(returned, abs=1e-12)
    assert section.loss == pytest.approx(abs(returned) ** 2 + absorber * abs(crossed) ** 2)
    standing = abs(1 + returned * np.exp(1j * np.linspace(0, 2 * np.pi, 20_001)))
    assert section.vswr == pytest.approx(standing.max() / standing.min(), rel=1e-4)


@given(shifts, plates, reflections, st.booleans())
def test_power_balances(shift_deg, plate_deg, reflection, absorber):
    section = PhasingSection(shift_deg, plate_deg, reflection, absorber)
    arriving = abs(section.ellipse.x) ** 2 + abs(section.ellipse.y) ** 2
    assert arriving * (1 - abs(reflection) ** 2) + section.loss == pytest.approx(1, abs=1e-12)


@given(st.floats(20, 160), st.floats(5, 85), st.floats(0, 0.6), st.floats(-math.pi, math.pi))
def test_the_papers_equations_6_to_8(shift_deg, plate_deg, size, psi):
    delta = math.radians(shift_deg)
    reflection = cmath.rect(size, psi - delta)
    (x, y), _ = network(shift_deg, plate_deg, reflection, absorber=False)
    above, below = (1 + size**2 + 2 * size * math.cos(psi - turn) for turn in (0, 2 * delta))
    ratio = math.sqrt(above / below) / math.tan(math.radians(plate_deg))
    phase = -delta + math.atan2(
        2 * size * math.sin(delta) * (math.cos(psi - delta) + size * math.cos(delta)),
        1 + 2 * size * math.cos(psi - delta) * math.cos(delta) + size**2 * math.cos(2 * delta),
    )
    assert cmath.rect(ratio, phase) == pytest.approx(x / y, rel=1e-12)
    ellipse = PhasingSection(shift_deg, plate_deg, reflection).ellipse
    q = max(1, (ratio**2 + 1) / (2 * ratio * abs(math.sin(phase))))
    assert ellipse.ellipticity == pytest.approx(q - math.sqrt(q**2 - 1), abs=1e-7)
    double_tilt = complex(ratio**2 - 1, 2 * ratio * math.cos(phase))
    assert cmath.rect(abs(double_tilt), math.radians(2 * ellipse.tilt_deg)) == pytest.approx(
        double_tilt, abs=1e-9
    )


def test_the_printed_signs_of_equation_5_do_not_solve_the_network():
    (x, y), _ = network(90, 45, 0.2j, absorber=False)
    loop = -0.2j
    assert x / y == pytest.approx(-1j * (1 - 1j * loop) / (1 + 1j * loop))
    assert abs(x / y - -1j * (1 + 1j * loop) / (1 - 1j * loop)) > 0.5


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("psi_deg", [-150, -60, 0, 40, 120])
def test_equation_9_on_the_traced_vector(sign, psi_deg):
    reflection = cmath.rect(0.25, math.radians(psi_deg - 90))
    output, _ = network(90, 45 * sign, reflection, absorber=False)
    x, y = np.outer(output, np.exp(1j * np.linspace(0, np.pi, 18_001))).real
    radius = np.hypot(x, y)
    from_plate = math.degrees(math.atan(y[radius.argmax()] / x[radius.argmax()]))
    ellipse = PhasingSection(90, 45 * sign, reflection).ellipse
    assert [radius.min() / radius.max(), ellipse.ellipticity] == pytest.approx([0.6, 0.6])
    assert [from_plate, ellipse.tilt_deg] == pytest.approx([sign * psi_deg / 2] * 2, abs=0.01)
    turns_toward_y = x[0] * y[1] - y[0] * x[1] > 0
    assert (ellipse.hand, turns_toward_y) == (("left", False) if sign > 0 else ("right", True))


@pytest.mark.parametrize(("shift_deg", "plate_deg"), [(89, 45), (91, 45), (90, 44.5), (90, 45.5)])
def test_equation_9_bears_the_errors_that_the_lesson_allows(shift_deg, plate_deg):
    for reflection in np.outer([0.01, 0.2], np.exp(1j * np.linspace(0, 2 * np.pi, 37))).flat:
        ellipse = PhasingSection(shift_deg, plate_deg, reflection).ellipse
        size = abs(reflection)
        assert ellipse.ellipticity == pytest.approx((1 - size) / (1 + size), rel=0.02)


@given(reflections)
def test_limits_of_line_and_circle(reflection):
    assert PhasingSection(90, 45, reflection, absorber=True).ellipse.ellipticity == 1
    for shift_deg, plate_deg in [(90, 0), (90, 90), (0, 30)]:
        line = PhasingSection(shift_deg, plate_deg, reflection).ellipse
        assert (line.ellipticity, line.hand) == (0, "linear")
        assert line.tilt_deg == pytest.approx(plate_deg)


def test_the_papers_example_without_an_absorber():
    section = PhasingSection(reflection=0.176)
    assert section.ellipse.ellipticity == pytest.approx(0.7, abs=1e-3)
    assert (round(section.vswr, 2), round(100 * section.loss, 1)) == (1.06, 0.1)


@pytest.mark.parametrize(("reflection", "vswr", "loss"), [(0.1, 1.071, 0.01), (0.2, 1.147, 0.04)])
def test_the_papers_example_with_an_absorber(reflection, vswr, loss):
    section = PhasingSection(90, 55, reflection, absorber=True)
    assert section.ellipse.ellipticity == pytest.approx(0.7, abs=1e-3)
    assert (round(section.vswr, 3), section.loss) == (vswr, pytest.approx(loss))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("shift_deg", math.nan),
        ("shift_deg", 1e9),
        ("plate_deg", "45"),
        ("reflection", 1),
        ("reflection", 0.8 + 0.8j),
        ("reflection", complex(math.nan, 0)),
        ("reflection", [0.1, 0.2]),
        ("reflection", None),
        ("absorber", "no"),
    ],
)
def test_bad_input_is_refused(name, value):
    with pytest.raises(ValueError, match=name):
        PhasingSection(**{name: value})
