"""The guide's modes, against Maxwell's equations solved with no code of antlib's."""

import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.special import h2vp, hankel2, jn_zeros, jv, jvp

from antlib.hollow_guide import (
    GuideMode,
    HollowGuide,
    estimate_attenuation_db,
    estimate_mode,
    estimate_root,
)

MODES = [(1, 1), (2, 1), (-1, 1), (3, 1), (1, 2), (2, 2), (1, 3)]
WALLS = [2.25, 2.25 - 0.7j, 6 - 3j]


def wall_conditions(u, n, ka, eps):
    """Continuity of E_z, H_z, E_φ and H_φ, on those amplitudes inside and outside."""
    w, b = mp.sqrt(u**2 + ka**2 * (eps - 1)), mp.sqrt(1 - (u / ka) ** 2)
    inner = mp.besselj(n, u, derivative=1) / mp.besselj(n, u) / u
    # H2_n(w) is a constant times K_n(jw), which mpmath sums quickly for any w.
    lower, middle, upper = (mp.besselk(n + step, 1j * w) for step in (-1, 0, 1))
    outer = -0.5j * (lower + upper) / middle / w
    return mp.matrix(
        [
            [1, 0, -1, 0],
            [0, 1, 0, -1],
            [b * n / u**2, inner, -b * n / w**2, -outer],
            [inner, b * n / u**2, -eps * outer, -b * n / w**2],
        ]
    )


def maxwell_fields(mode, rho):
    """Radial profiles of E_r, E_φ, E_z, H_r, H_φ, H_z in the channel, with Z = 1."""
    n, u, guide = mode.n, mode.root, mode.guide
    ka = 2 * np.pi * guide.radius
    w, b = np.sqrt(u**2 + ka**2 * (guide.permittivity - 1)), np.sqrt(1 - (u / ka) ** 2)
    jump = jvp(n, u) / jv(n, u) / u - h2vp(n, w) / hankel2(n, w) / w
    h = -b * n * (1 / u**2 - 1 / w**2) / jump
    slope, ratio, scale = jvp(n, u * rho), n * jv(n, u * rho) / (u * rho), -1j * ka / u
    electric = scale * (b * slope + h * ratio), -scale * (b * ratio + h * slope), jv(n, u * rho)
    magnetic = scale * (ratio + b * h * slope), scale * (slope + b * h * ratio), h * jv(n, u * rho)
    return *electric, *magnetic


def test_the_loss_of_the_papers_tube_and_of_a_glass_capillary():
    tube = HollowGuide(0.02, 2.25, 0.004)
    assert tube.mode().attenuation_db == approx(3.693, abs=5e-4)
    assert estimate_attenuation_db(tube) == approx(3.699, abs=5e-4)
    capillary = HollowGuide(1e-6, 2.25, 1e-9)  # in kilometers
    assert capillary.mode().attenuation_db == approx(1.85, abs=0.005)
    assert estimate_attenuation_db(capillary) == approx(1.85, abs=0.005)


@pytest.mark.parametrize("diameter", [5, 40, 2000])
@pytest.mark.parametrize("eps", WALLS)
def test_each_root_zeroes_the_determinant_of_the_wall_conditions(diameter, eps):
    for n, m in MODES:
        u = HollowGuide(diameter / 2, eps).mode(n, m).root
        here, beside = (
            mp.det(wall_conditions(mp.mpc(x), n, mp.pi * diameter, eps)) for x in (u, u + 1e-6)
        )
        assert abs(1e-6 * here / (beside - here)) < 1e-10  # Newton's distance to the root


@pytest.mark.parametrize("eps", [*WALLS, 12])
def test_a_mode_keeps_its_name_as_the_guide_narrows(eps):
    """Newton's method on the textbook equation, in 1,500 steps from 2a/λ = 7,500 to 5."""
    n = np.array([n for n, _ in MODES])
    u = np.array([jn_zeros(abs(n - 1), m)[-1] for n, m in MODES], complex)

    def equation(u, ka):
        w = np.sqrt(u**2 + ka**2 * (eps - 1))
        far = abs(w.imag).max() > 500  # where H underflows, its asymptote is good to 1e-5
        outer = (-1j - 0.5 / w if far else h2vp(n, w) / hankel2(n, w)) / w
        inner = jvp(n, u) / jv(n, u) / u
        right = n**2 * (1 - (u / ka) ** 2) * (1 / u**2 - 1 / w**2) ** 2
        return (inner - outer) * (inner - eps * outer) - right

    for ka in 5 * np.pi * 1500 / np.r_[1:1501, 1500, 1500, 1500]:
        value = equation(u, ka)
        u = u - 1e-7 * value / (equation(u + 1e-7, ka) - value)
    assert [HollowGuide(2.5, eps).mode(*index).root for index in MODES] == approx(u, abs=1e-8)


@given(
    st.floats(math.log(5), math.log(2000)), st.floats(1.1, 100), st.floats(0, 1), st.integers(1, 5)
)
def test_the_roots_of_one_equation_are_distinct_and_all_decay(log_diameter, real, tangent, n):
    guide = HollowGuide(math.exp(log_diameter) / 2, real * (1 - 1j * tangent))
    modes = [guide.mode(sign * n, m) for sign, m in [(1, 1), (-1, 1), (1, 2), (-1, 2), (1, 3)]]
    roots = np.array([mode.root for mode in modes])
    assert (abs(roots[:, None] - roots) + np.eye(5)).min() > 1e-6
    assert all(mode.attenuation_db > 0 for mode in modes)


@pytest.mark.parametrize("eps", WALLS)
@pytest.mark.parametrize("index", MODES)
def test_the_estimates_are_the_limit_of_a_wide_guide(eps, index):
    narrow, wide = HollowGuide(100, eps), HollowGuide(1000, eps)
    errors = [abs(g.mode(*index).root - estimate_root(g, *index)) for g in (narrow, wide)]
    assert errors[0] / errors[1] == approx(100, rel=0.1)
    # The next term of the loss is of order 1/ka with a lossy wall, 1/(ka)² with a clear one.
    ratios = [
        g.mode(*index).attenuation_db / estimate_attenuation_db(g, *index) for g in (narrow, wide)
    ]
    assert abs(ratios[1] - 1) < abs(ratios[0] - 1) / 5
    mode, zero = wide.mode(*index), jn_zeros(abs(index[0] - 1), index[1])[-1]
    s = -1j * zero**2 * np.sqrt(eps - 1) / (4 * index[0] * 2000 * np.pi)
    assert mode.admixture == approx(s, rel=0.01)
    rho, phi_deg = np.linspace(0, 1, 7)[:, None], np.arange(0, 360, 25)
    fields = [
        np.array(end.aperture_field(rho, phi_deg)) for end in (mode, estimate_mode(wide, *index))
    ]
    assert abs(fields[0] - fields[1]).max() < 0.01


@pytest.mark.parametrize("eps", WALLS)
@pytest.mark.parametrize("index", MODES)
def test_the_power_lost_is_the_power_that_enters_the_wall(eps, index):
    mode = HollowGuide(3, eps).mode(*index)
    nodes, weights = np.polynomial.legendre.leggauss(40)
    rho = (nodes + 1) / 2
    e_r, e_phi, _, h_r, h_phi, _ = maxwell_fields(mode, rho)
    along = 3**2 * (weights * rho / 2) @ (e_r * h_phi.conj() - e_phi * h_r.conj()).real
    _, e_phi, e_z, _, h_phi, h_z = maxwell_fields(mode, 1.0)
    outward = 3 * (e_phi * h_z.conj() - e_z * h_phi.conj()).real
    assert mode.attenuation_db == approx(10 / np.log(10) * outward / along, rel=1e-9)


@pytest.mark.parametrize("index", MODES)
def test_the_aperture_field_follows_from_the_axial_fields(index):
    mode = HollowGuide(3, 2.25 - 0.7j).mode(*index)
    rho, phi = np.linspace(0.05, 1, 9)[:, None], np.radians(np.arange(5, 360, 35))
    e_r, e_phi, *_ = maxwell_fields(mode, rho)
    e_r, e_phi = e_r * np.cos(mode.n * phi), e_phi * np.sin(mode.n * phi)
    wanted = np.array(
        [e_r * np.cos(phi) - e_phi * np.sin(phi), e_r * np.sin(phi) + e_phi * np.cos(phi)]
    )
    got = np.array(mode.aperture_field(rho, np.degrees(phi)))
    assert got == approx(wanted * got.flat[0] / wanted.flat[0], abs=1e-10)


def test_the_loss_is_that_of_a_ray_with_fresnels_reflections():
    guide, eps = HollowGuide(200, 4 - 1j), 4 - 1j
    sine = jn_zeros(0, 1)[0] / (400 * np.pi)
    inside = np.sqrt(eps - 1 + sine**2)
    kept = [abs((factor * sine - inside) / (factor * sine + inside)) for factor in (1, eps)]
    per_bounce_db = -20 * np.log10(kept).mean()
    assert guide.mode().attenuation_db == approx(per_bounce_db * sine / 400, rel=2e-3)


@given(st.floats(-9, 6))
def test_the_length_unit_does_not_matter(exponent):
    unit = 10**exponent
    mode, plain = HollowGuide(5 * unit, 3 - 1j, unit).mode(2, 1), HollowGuide(5, 3 - 1j).mode(2, 1)
    assert mode.propagation * unit == approx(plain.propagation, rel=1e-9)
    assert mode.attenuation_db * unit == approx(plain.attenuation_db, rel=1e-9)


def test_a_narrow_guide_warns_and_still_gives_a_beam():
    with pytest.warns(UserWarning, match="below 5"):
        guide = HollowGuide(0.6, 2.25)
    assert guide.mode().cut().peak_deg == 0


GUIDE = HollowGuide(5, 2.25)


@pytest.mark.parametrize(
    ("name", "build"),
    [
        *[("radius", lambda x=x: HollowGuide(x, 2.25)) for x in (0, -1, np.nan, 1e9, 0.1, "5")],
        *[
            ("permittivity", lambda x=x: HollowGuide(5, x))
            for x in (1, -2, np.nan, np.inf, 2 + 1j, complex(2, np.nan), "2", None, True)
        ],
        ("wavelength", lambda: HollowGuide(5, 2.25, 0)),
        *[("n", lambda x=x: GUIDE.mode(x)) for x in (0, 1.5, 21, None)],
        *[("m", lambda x=x: GUIDE.mode(1, x)) for x in (0, -1, 21, np.nan)],
        ("n is 1 and m is 11", lambda: GUIDE.mode(1, 11)),
        ("guide", lambda: GuideMode(5)),
        ("guide", lambda: estimate_root(5)),
        ("guide", lambda: estimate_attenuation_db(None)),
        ("correction", lambda: estimate_mode(GUIDE, correction="no")),
        *[
            ("amplitudes", lambda x=x: GUIDE.mixture(x))
            for x in ({}, 3, {1: 1}, {(1, 1): 0}, {(1, 1): np.nan}, {(1, 1): "1"}, {(1, 1): [1, 2]})
        ],
        *[("length", lambda x=x: GUIDE.mixture({(1, 1): 1}, x)) for x in (-1, np.inf, None)],
        ("plane", lambda: GUIDE.mode().cut("X")),
        ("plane", lambda: GUIDE.mixture({(2, 1): 1}).cut("H")),
        ("rho", lambda: GUIDE.mode().aperture_field(1.1, 0)),
        ("theta_deg", lambda: GUIDE.mode().far_field(np.nan, 0)),
        ("theta_deg", lambda: GUIDE.mode().far_field([1, 2], [1, 2, 3])),
        ("phi_deg", lambda: GUIDE.mode().far_field(0, "E")),
    ],
)
def test_bad_input_is_refused_by_name(name, build):
    with pytest.raises(ValueError, match=f"^{name}"):
        build()
