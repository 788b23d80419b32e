"""Standard waveguides, and designs checked as a workshop and a test range would."""

import dataclasses
import math
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from antlib.horn_design import _STANDARD_MM, FittedHorn, Waveguide, design_horn

from .test_horns import brute_force

KINDS = ["pyramidal", "E-sectoral", "H-sectoral"]
S_BAND = Waveguide(7.2, 3.4)


def test_small_guides_match_scikit_rf():
    from skrf import instances

    names = "51 42 34 28 22p4 18p8 14p8 12p2 10 8 6p5 5p1 4p3 3p4"
    for name in names.split():
        theirs = getattr(instances, f"wr{name}")
        ours = Waveguide.standard(f"WR-{round(float(name.replace('p', '.')))}", "m")
        assert (ours.width, ours.height) == approx((theirs.a, theirs.b))


def test_a_wr_number_is_the_width_in_hundredths_of_an_inch():
    for name in _STANDARD_MM:
        guide = Waveguide.standard(name, "in")
        assert 2 <= round(guide.width / guide.height, 9) < 2.5
        if name.startswith("WR"):
            assert 100 * guide.width == approx(int(name[3:]), abs=0.501)


@pytest.mark.parametrize(
    "name, sides_mm",
    [
        ("WR-284", (72.14, 34.04)),
        ("wr187", (47.55, 22.15)),
        ("WR 137", (34.85, 15.80)),
        ("WR112", (28.50, 12.62)),
        ("WR-90", (22.86, 10.16)),
        ("72 × 34", (72, 34)),
        ("23x10", (23, 10)),
    ],
)
def test_guides_that_are_not_two_to_one(name, sides_mm):
    assert dataclasses.astuple(Waveguide.standard(name, "mm")) == approx(sides_mm, abs=0.005)


@pytest.mark.filterwarnings("ignore:length_. is short")
@given(
    st.sampled_from(list(_STANDARD_MM)),
    st.sampled_from(KINDS),
    st.floats(1.05, 1.95),
    st.floats(0.01, 1),
)
def test_a_design_reaches_its_directivity_and_fits_its_guide(name, kind, ratio, share):
    sides = Waveguide.standard(name, "mm")
    guide = Waveguide(1 / ratio, sides.height / sides.width / ratio)
    wanted = 5 * (2000 if kind == "pyramidal" else 12) ** share
    horn = design_horn(wanted, 1, guide, kind)
    assert abs(brute_force(horn, [0], 0)[0]) ** 2 == approx(wanted, rel=1e-8)
    # Follow each wall back from the aperture toward its apex, as far as the throat.
    assert horn.width * (1 - horn.depth / horn.length_h) == approx(guide.width)
    assert horn.height * (1 - horn.depth / horn.length_e) == approx(guide.height)
    assert horn.phase_error_h_deg == approx(135 * (kind != "E-sectoral"))
    assert horn.phase_error_e_deg == approx(90 * (kind != "H-sectoral"))
    in_mm = design_horn(wanted, ratio * sides.width, sides, kind)
    assert in_mm.depth == approx(horn.depth * ratio * sides.width)


def test_the_handouts_sectoral_horns():
    h_horn, e_horn = (design_horn(20, 10, S_BAND, f"{plane}-sectoral") for plane in "HE")
    # The hand values take the efficiency as 0.64; it is 0.643 and 0.649.
    assert (h_horn.width, h_horn.height) == approx((73.1, 3.4), rel=0.005)
    assert (e_horn.width, e_horn.height) == approx((7.2, 34.5), rel=0.014)


def test_the_outline_joins_guide_and_aperture():
    horn = FittedHorn(3, 2, 4, 3.75, guide=Waveguide(0.75, 0.4))
    assert np.array(horn.outline("H")) == approx(
        np.array([[3, 0, 0, 3], [1.5, 0.375, -0.375, -1.5]])
    )
    assert horn.outline("E")[1] == approx([1, 0.2, -0.2, -1])


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(UserWarning) as caught:
        design_horn(8, 2, Waveguide(2.3, 1))
    assert {note.filename for note in caught} == {__file__}


def test_only_an_overmoded_guide_warns():
    with warnings.catch_warnings(action="error"):
        design_horn(100, 7.3, S_BAND)
    for wavelength, guide in (7.1, S_BAND), (9, Waveguide(7.2, 5)):
        with pytest.warns(UserWarning, match="overmoded"):
            assert design_horn(100, wavelength, guide).directivity == approx(100)


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: design_horn(100, 14.4, S_BAND), "below cutoff"),
        (lambda: design_horn(2, 10, S_BAND), "open guide gives"),
        (lambda: design_horn(1e5, 10, S_BAND), "1000 wavelengths deep"),
        (lambda: design_horn(300, 10, S_BAND, "H-sectoral"), "1000 wavelengths deep"),
        (lambda: design_horn(math.nan, 10, S_BAND), "directivity"),
        (lambda: design_horn(100, -10, S_BAND), "wavelength"),
        (lambda: design_horn(100, 0.1, S_BAND), "same unit"),
        (lambda: design_horn(100, 30, "WR-90"), "Waveguide.standard"),
        (lambda: design_horn(100, 10, S_BAND, "round"), "kind"),
        (lambda: Waveguide(1, 2), "height"),
        (lambda: Waveguide(0, 0), "height"),
        (lambda: Waveguide.standard("WR-91", "mm"), "name"),
        (lambda: Waveguide.standard(90, "mm"), "name"),
        (lambda: Waveguide.standard("WR-90", "feet"), "unit"),
        (lambda: FittedHorn(43.5, 35.5, 63.2, 63.2, 10, guide=S_BAND), "one depth"),
        (lambda: FittedHorn(7.2, 3.4, wavelength=10, guide=S_BAND), "no flare"),
        (lambda: FittedHorn(40, 30, 60, wavelength=10, guide=S_BAND), "height"),
        (lambda: FittedHorn(7, 30, 60, 60, 10, guide=S_BAND), "width"),
    ],
)
def test_the_impossible_is_refused_with_its_reason(call, words):
    with pytest.raises(ValueError, match=words):
        call()
