import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from antlib import Cut


def cosine_lobe(angle_deg, aim_deg):
    return np.cos(np.radians(angle_deg - aim_deg)).clip(0)


@pytest.mark.parametrize("first", [-180, 0])
@pytest.mark.parametrize("count", [360, 361])
@pytest.mark.parametrize("aim", [0, 1, 44, 90, 170, 180, 181, 359])
def test_a_cos_squared_lobe_is_90_degrees_wide_wherever_it_points(first, count, aim):
    angles = first + np.arange(count)
    cut = Cut(angles, cosine_lobe(angles, aim))
    assert (cut.peak_deg - aim) % 360 == 0
    assert cut.beamwidth_deg == pytest.approx(90, abs=0.01)
    assert cut.null_width_deg == pytest.approx(180, abs=2)
    assert cut.sidelobe_db is None


@given(st.floats(-180, 180))
def test_a_computed_lobe_is_found_between_its_samples(aim):
    cut = Cut.from_function(lambda angles: cosine_lobe(angles, aim))
    assert abs((cut.peak_deg - aim + 180) % 360 - 180) < 0.01
    assert cut.beamwidth_deg == pytest.approx(90, abs=0.01)
    assert cut.null_width_deg == pytest.approx(180, abs=0.01)


def test_a_sector_across_zero_is_one_beam():
    angles = np.r_[0:61, 300:360]
    cut = Cut(angles, cosine_lobe(angles, 355))
    assert (cut.peak_deg, cut.beamwidth_deg) == pytest.approx((355, 90), abs=0.01)
    assert cut.null_width_deg is None
    with pytest.raises(ValueError, match="angle_deg is 180"):
        cut.level_db(180)


@given(st.integers(0, 2**32), st.floats(1e-100, 1e100))
def test_order_repeats_scale_and_phase_change_nothing(seed, scale):
    random = np.random.default_rng(seed)
    angles = np.arange(-90, 90.1, 0.5)
    field = np.sinc(5 * np.sin(np.radians(angles - 10)))
    order = random.permutation(np.r_[: angles.size, random.integers(angles.size, size=40)])
    phases = np.exp(2j * np.pi * random.random(order.size))
    clean, messy = Cut(angles, field), Cut(angles[order], scale * field[order] * phases)
    for figure in ("peak_deg", "beamwidth_deg", "null_width_deg", "sidelobe_db"):
        assert getattr(messy, figure) == pytest.approx(getattr(clean, figure))


def test_readings_that_disagree_are_averaged_in_power():
    cut = Cut([0, 10, 10, 20], [1, 0.6, 0.8, 0.1])
    assert cut.level_db(10) == pytest.approx(10 * np.log10(0.5))


def test_more_than_one_turn_is_folded():
    angles = np.arange(720)
    assert Cut(angles, cosine_lobe(angles, 5)).beamwidth_deg == pytest.approx(90, abs=0.01)


def test_figures_that_do_not_exist_are_none():
    flat = Cut(np.arange(360), np.ones(360))
    assert (flat.beamwidth_deg, flat.null_width_deg, flat.sidelobe_db) == (None, None, None)
    half = Cut(np.arange(91), cosine_lobe(np.arange(91), 0))
    assert half.beamwidth_deg is None


def test_a_back_lobe_is_a_side_lobe():
    cut = Cut.from_function(lambda angles: 1 + 2 * np.cos(np.radians(angles)))
    assert cut.sidelobe_db == pytest.approx(20 * np.log10(1 / 3), abs=0.001)
    assert abs(cut.sidelobe_deg) == pytest.approx(180, abs=0.01)
    assert cut.null_width_deg == pytest.approx(240, abs=0.01)


@pytest.mark.parametrize(
    "angles, field, name",
    [
        ([0, 1, 2], [1, 2], "field"),
        ([0, 1, np.nan], [1, 2, 1], "angle_deg"),
        ([0, 1, 2], [1, np.inf, 1], "field"),
        ([0, 1, 2], [0, 0, 0], "field"),
        ([0, 0, 0], [1, 2, 1], "angle_deg"),
        (["0", "1", "2"], [1, 2, 1], "angle_deg"),
        ([], [], "field"),
    ],
)
def test_bad_samples_are_refused(angles, field, name):
    with pytest.raises(ValueError, match=name):
        Cut(angles, field)
