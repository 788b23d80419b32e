"""The ellipse against a field vector that is followed in time."""

import cmath
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from antlib.polarization import Ellipse

phasors = st.builds(cmath.rect, st.floats(0.05, 2), st.floats(-math.pi, math.pi))
PHASE = np.linspace(0, 2 * np.pi, 36_001)


def traced(x, y):
    """Ellipticity, tilt and swept area, read off the path of the tip."""
    path_x = abs(x) * np.cos(PHASE + cmath.phase(x))
    path_y = abs(y) * np.cos(PHASE + cmath.phase(y))
    radius = np.hypot(path_x, path_y)
    top = radius.argmax()
    area = np.sum(path_x[:-1] * path_y[1:] - path_y[:-1] * path_x[1:]) / 2
    return radius.min() / radius.max(), math.degrees(math.atan2(path_y[top], path_x[top])), area


@given(phasors, phasors)
def test_shape_tilt_and_hand_are_those_of_the_traced_vector(x, y):
    ellipticity, tilt_deg, area = traced(x, y)
    ellipse = Ellipse(x, y)
    assert ellipse.ellipticity == pytest.approx(ellipticity, abs=1e-4)
    assert -90 < ellipse.tilt_deg <= 90
    if ellipticity < 0.999:
        assert (ellipse.tilt_deg - tilt_deg + 90) % 180 == pytest.approx(90, abs=0.006)
    if abs(area) > 1e-9:
        # Turning from x toward y is a right-hand screw along z.
        assert ellipse.hand == ("right" if area > 0 else "left")


def test_a_lagging_y_component_is_right_handed():
    ellipse = Ellipse(1, -1j)
    assert ellipse.hand == "right" and Ellipse(1, 1j).hand == "left"
    assert np.allclose(ellipse.trace([0, 90, 180]), [[1, 0, -1], [0, 1, 0]])


@pytest.mark.parametrize("tilt_deg", [-60, 0, 30, 45, 90])
@pytest.mark.parametrize("phase", [0, 0.7, math.pi])
def test_a_line_gives_its_limits(tilt_deg, phase):
    tilt, common = math.radians(tilt_deg), cmath.exp(1j * phase)
    line = Ellipse(math.cos(tilt) * common, math.sin(tilt) * common)
    assert (line.ellipticity, line.axial_ratio_db, line.hand) == (0, math.inf, "linear")
    assert line.tilt_deg == pytest.approx(tilt_deg)


@pytest.mark.parametrize("phase", [0, 0.7, 2.0])
def test_a_circle_gives_its_limits(phase):
    circle = Ellipse(cmath.exp(1j * phase), cmath.exp(1j * (phase + math.pi / 2)))
    assert (circle.ellipticity, circle.axial_ratio_db, circle.tilt_deg) == (1, 0, 0)


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
@pytest.mark.parametrize("minor", [1e-11, 0.3, 1 - 1e-11])
def test_digits_are_kept_at_any_scale_and_shape(unit, minor):
    assert Ellipse(unit, 1j * minor * unit).ellipticity == pytest.approx(minor, rel=1e-13, abs=0)


def test_the_faintest_field_has_a_shape():
    assert Ellipse([1, 2e-320], [1j, 1e-320j]).ellipticity == pytest.approx([1, 0.5])


def test_instants_must_match_an_array_of_ellipses():
    with pytest.raises(ValueError, match="phase_deg"):
        Ellipse([1, 2], 1j).trace([0, 30, 60])


def test_arrays_broadcast_and_may_hold_a_null():
    x, y = np.array([[0], [1 + 1j]]), np.array([0, 1j, 2 - 1j])
    many = Ellipse(x, y)
    assert (many.ellipticity[0, 0], many.tilt_deg[0, 0], many.hand[0, 0]) == (0, 0, "linear")
    for row, column in list(np.ndindex(2, 3))[1:]:
        one = Ellipse(x[row, 0], y[column])
        for name in ("ellipticity", "axial_ratio_db", "tilt_deg", "hand"):
            assert getattr(many, name)[row, column] == pytest.approx(getattr(one, name))


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        (0, 0, "both zero"),
        (math.nan, 1, "x holds"),
        (1, math.inf, "y holds"),
        ("1", 1, "x is"),
        (1, None, "y is"),
        ([1, 2], [1, 2, 3], "shape"),
    ],
)
def test_bad_input_is_refused(x, y, message):
    with pytest.raises(ValueError, match=message):
        Ellipse(x, y)
