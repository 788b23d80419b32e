"""Line networks against scikit-rf, and the Touchstone reader."""

import numpy as np
import pytest
import skrf
from hypothesis import given
from hypothesis import strategies as st

from antlib import lines
from antlib.dipoles import Dipole

from . import nec

RATIO = np.linspace(0.71, 1.31, 13)
LOAD = 70 * RATIO**3 + 800j * (RATIO - 1)
loads = st.builds(complex, st.floats(0.1, 1e4), st.floats(-1e4, 1e4))


def medium(z0):
    frequency = skrf.Frequency.from_f(RATIO, unit="Hz")
    return skrf.media.DefinedGammaZ0(frequency, z0_port=50, z0=z0, gamma=2j * np.pi * RATIO)


def skrf_load():
    return skrf.Network(frequency=medium(50).frequency, z=LOAD.reshape(-1, 1, 1), z0=50)


def test_reflection_and_vswr_agree_with_scikit_rf():
    assert lines.reflection(LOAD, 50) == pytest.approx(skrf_load().s.ravel(), rel=1e-8)
    assert lines.vswr(LOAD, 50) == pytest.approx(skrf_load().s_vswr.ravel(), rel=1e-8)


@pytest.mark.parametrize("length", [0.1, 0.25, 0.5, 3.3])
@pytest.mark.parametrize("z0", [30, 148, 500])
def test_lines_and_stubs_agree_with_scikit_rf(z0, length):
    line = medium(z0).line(length, "m")
    through = (line ** skrf_load()).z.ravel()
    shunted = (medium(50).shunt(line ** medium(50).short()) ** skrf_load()).z.ravel()
    assert lines.input_impedance(LOAD, z0, length, 1 / RATIO) == pytest.approx(through, rel=1e-6)
    assert lines.with_stub(LOAD, z0, length, 1 / RATIO) == pytest.approx(shunted, rel=1e-6)


def test_a_transformer_of_the_geometric_mean_matches():
    assert lines.input_impedance(292, np.sqrt(292 * 75), 2.5, 10) == pytest.approx(75)


@given(loads, st.floats(10, 600), st.floats(0, 3))
def test_a_lossless_line_keeps_the_vswr(load, z0, length):
    seen = lines.input_impedance(load, z0, length)
    assert lines.vswr(seen, z0) == pytest.approx(lines.vswr(load, z0), rel=1e-6)
    assert lines.input_impedance(load, z0, length + 0.5) == pytest.approx(seen, rel=1e-6)


def test_singular_settings_give_their_limits():
    assert lines.vswr(0, 50) == lines.vswr(30j, 50) == np.inf
    assert lines.with_stub(0, 50, 0) == lines.with_stub(73, 50, 0) == 0
    assert abs(lines.input_impedance(0, 50, 0.25)) > 1e15
    assert 1e15 < abs(lines.with_stub(-50j, 50, 0.125)) < np.inf


def test_the_bandwidth_of_a_series_circuit():
    frequency = np.linspace(0.5, 2, 3001)
    load = 50 + 500j * (frequency - 1 / frequency)
    for limit in (1.5, 2):
        by_q = (limit - 1) / (10 * np.sqrt(limit))
        assert lines.bandwidth(frequency, load, 50, limit) == pytest.approx(by_q, rel=1e-4)
    assert lines.bandwidth(frequency, load, 300) is None
    with pytest.warns(UserWarning, match="runs off"):
        assert lines.bandwidth([1, 2, 3], [50, 51, 52], 50) == 2


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("load", lambda: lines.vswr(-5, 50)),
        ("load", lambda: lines.reflection(np.nan, 50)),
        ("load", lambda: lines.with_stub("73", 50, 1)),
        ("z0", lambda: lines.reflection(73, 0)),
        ("length", lambda: lines.input_impedance(73, 50, -1)),
        ("length", lambda: lines.input_impedance(73, 50, 1e30)),
        ("wavelength", lambda: lines.with_stub(73, 50, 1, [1, 0])),
        ("shapes", lambda: lines.with_stub([1, 2, 3], 50, [1, 2])),
        ("frequency", lambda: lines.bandwidth([3, 2, 1], [50, 50, 50], 50)),
        ("load", lambda: lines.bandwidth([1, 2, 3], 50, 50)),
        ("limit", lambda: lines.bandwidth([1, 2, 3], [50, 50, 50], 50, 0.5)),
        ("path", lambda: lines.read_touchstone("no such file.s1p")),
        ("path", lambda: lines.read_touchstone(0)),
    ],
)
def test_bad_input_is_refused_by_name(name, call):
    with pytest.raises(ValueError, match=name):
        call()


@pytest.mark.parametrize(
    "text",
    ["# GHz S MA R 75\n0.3 0.2 180\n", "! note\n# kHz S DB R 25\n300000 -9.542425 0\n"]
    + ["# MHz Z RI R 25\n300 2 0\n"],
)
def test_every_touchstone_form_gives_ohms_and_hertz(tmp_path, text):
    (path := tmp_path / "load.s1p").write_text(text)
    frequency, impedance = lines.read_touchstone(path)
    assert frequency == pytest.approx([3e8]) and impedance == pytest.approx([50], rel=1e-6)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.s1p", ""),
        ("a.s1p", "not a network\n"),
        ("a.s1p", "# MHz S RI R 50\n300 nan 0\n"),
        ("a.s1p", "# MHz S RI R 0\n300 0.1 0\n"),
        ("a.s2p", "# MHz S RI R 50\n300 0 0 1 0 1 0 0 0\n"),
        ("a.txt", "300 0 0\n"),
    ],
)
def test_a_file_that_is_no_one_port_is_refused(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    with pytest.raises(ValueError, match="path"):
        lines.read_touchstone(tmp_path / name)


def test_a_reflection_above_one_warns_and_stays_usable(tmp_path):
    (path := tmp_path / "noisy.s1p").write_text("# MHz S MA R 50\n300 1.01 90\n")
    with pytest.warns(UserWarning, match="calibration"):
        impedance = lines.read_touchstone(path)[1]
    assert abs(lines.reflection(impedance, 50)) == pytest.approx(1)


def test_the_sample_says_that_it_is_simulated_and_agrees_with_the_model():
    assert nec.SAMPLE.read_text().startswith("! SIMULATED")
    frequency, impedance = lines.read_touchstone(nec.SAMPLE)
    assert abs(Dipole(0.475, 0.001).impedance_at(frequency / 299.8e6) - impedance).max() < 8


@nec.needs_nec
def test_the_sample_is_what_nec_gives():
    fresh = np.loadtxt(nec.sample_text().splitlines(), comments=["!", "#"])
    assert np.loadtxt(nec.SAMPLE, comments=["!", "#"]) == pytest.approx(fresh, abs=1e-4)
