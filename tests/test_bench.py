"""The bench as a lab: the paper's procedure, carried out on the readings alone."""

import cmath
import dataclasses
import hashlib
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from antlib.bench import Bench

RANGES = {"line_deg": (0, 180), "shift": (-0.25, 0.25), "detuning": (-0.026, 0.026)}


def turn(bench, knobs, name, low, high):
    """Turn one knob to the highest ellipticity, and return that."""

    def shortfall(value):
        return 1 - bench.measure(**knobs | {name: value}).ellipticity

    coarse = np.linspace(low, high, 9)
    best, step = min(coarse, key=shortfall), coarse[1] - coarse[0]
    bounds = best - step, best + step
    if name != "line_deg":  # only the line has room beyond its period
        bounds = np.clip(bounds, low, high)
    found = minimize_scalar(shortfall, bounds=bounds, options={"xatol": step / 200})
    knobs[name] = found.x
    return 1 - found.fun


def first_three_steps(bench, knob):
    knobs = {"section_deg": bench.axis_deg}
    reached = turn(bench, knobs, "line_deg", *RANGES["line_deg"])
    for _ in range(12):
        before = reached
        turn(bench, knobs, knob, *RANGES[knob])
        reached = turn(bench, knobs, "line_deg", *RANGES["line_deg"])
        if reached > 0.99 or reached < before + 1e-4:
            break
    return knobs, reached


@pytest.mark.parametrize("knob", ["shift", "detuning"])
def test_the_four_steps_tune_every_bench(knob):
    untrimmed = 0
    for number in range(1, 101):
        bench = Bench(number)
        knobs, reached = first_three_steps(bench, knob)
        if reached > 0.99:
            untrimmed += 1
        else:
            assert turn(bench, knobs, "plate_deg", 38, 52) > 0.99, number
        assert bench.measure(**knobs).vswr < 1.25, number
    assert 50 <= untrimmed <= 80


def test_the_settings_in_the_lessons_answer():
    def reached(number, **knobs):
        return round(Bench(number).measure(section_deg=40, **knobs).ellipticity, 3)

    assert [reached(3), reached(3, line_deg=52.5)] == [0.651, 0.944]
    assert [reached(3, line_deg=line, shift=0.035) for line in (52.5, 54)] == [0.985, 0.992]
    assert reached(3, line_deg=54, detuning=-0.0035) == 0.992
    stalled = {"line_deg": 177.5, "shift": 0.18}
    assert [reached(1, **stalled), reached(1, **stalled, plate_deg=46.8)] == [0.938, 0.999]


@pytest.mark.parametrize("number", [1, 5])
def test_some_benches_cannot_be_tuned_without_step_4(number):
    bench = Bench(number)
    best = max(
        turn(bench, {"section_deg": bench.axis_deg, "shift": shift}, "line_deg", 0, 180)
        for shift in np.linspace(-0.25, 0.25, 51)
    )
    assert 0.9 < best < 0.96


@given(
    st.integers(1, 1_000_000),
    st.floats(-90, 90),
    st.floats(0, 180),
    st.floats(-0.25, 0.25),
    st.floats(25, 65) | st.floats(-65, -25),
    st.floats(-0.05, 0.05),
)
def test_readings_are_those_of_a_wave_followed_through_the_antenna(
    number, section_deg, line_deg, shift, plate_deg, detuning
):
    """All in the range's own axes, with the beam along +z and the feed looking along -z."""
    bench = Bench(number)
    mouth, mouth_deg, gain, mirror_deg, needed = bench._hidden
    round_trip = 4 * np.pi * (10 + shift) / (1 + detuning)
    mirror = cmath.rect(gain / round_trip, math.radians(mirror_deg) - round_trip)
    load = mouth + (1 - mouth**2) * mirror / (1 + mouth * mirror)
    load *= np.exp(1j * np.radians(mouth_deg - 2 * line_deg / (1 + detuning)))

    def unit(angle_deg):
        return np.array([np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))])

    def scaled(field, angle_deg, factor):
        return field + (factor - 1) * (field @ unit(angle_deg)) * unit(angle_deg)

    entrance, crossed = unit(section_deg - plate_deg), unit(section_deg - plate_deg + 90)
    wave, sent, returned = entrance, 0, 0
    for _ in range(25):
        wave = scaled(wave, section_deg, -1j) * np.exp(0.25j * np.pi)
        sent = sent + wave
        wave = scaled(load * wave, section_deg, -1j) * np.exp(0.25j * np.pi)
        returned, wave = returned + wave @ entrance, -(wave @ crossed) * crossed
    beam = scaled(sent, bench.axis_deg, needed)
    x, y = np.outer(beam, np.exp(1j * np.linspace(0, np.pi, 18_001))).real
    radius = np.hypot(x, y)

    reading = bench.measure(
        section_deg=section_deg,
        line_deg=line_deg,
        shift=shift,
        plate_deg=plate_deg,
        detuning=detuning,
    )
    assert reading.ellipticity == pytest.approx(radius.min() / radius.max(), abs=1e-6)
    tilt_deg = math.degrees(math.atan2(y[radius.argmax()], x[radius.argmax()]))
    assert (reading.tilt_deg - tilt_deg + 90) % 180 == pytest.approx(90, abs=0.03)
    assert reading.hand == ("right" if x[0] * y[1] > y[0] * x[1] else "left")
    assert reading.hand == ("right" if plate_deg > 0 else "left")
    assert reading.vswr == pytest.approx((1 + abs(returned)) / (1 - abs(returned)))


def test_only_what_can_be_measured_is_shown():
    bench = Bench(7)
    reading = dataclasses.asdict(bench.measure())
    assert set(reading) == {"ellipticity", "axial_ratio_db", "tilt_deg", "hand", "vswr"}
    assert {name for name in dir(bench) if name[0] != "_"} == {"number", "axis_deg", "measure"}
    assert repr(bench) == "Bench(number=7)"


def test_a_number_gives_the_same_bench_in_every_release():
    assert Bench(1).axis_deg == 40
    assert Bench(1)._hidden == pytest.approx((0.146, 266, 6.4, 311, 0.877810110772))
    assert Bench(2)._hidden == pytest.approx((0.157, 41, 6.2, 235, 0.681289540436))
    assert Bench(np.int64(2))._hidden == Bench(2.0)._hidden == Bench(2)._hidden
    benches = map(Bench, range(1, 1001))
    text = " ".join(f"{value:.6f}" for b in benches for value in (b.axis_deg, *b._hidden))
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "fba73069fb0b1a60"


@pytest.mark.parametrize("number", [0, -1, 1.5, 10**7, "3", True, math.nan])
def test_a_bad_number_is_refused(number):
    with pytest.raises(ValueError, match="number"):
        Bench(number)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("section_deg", math.nan),
        ("line_deg", 1000),
        ("shift", 0.3),
        ("plate_deg", None),
        ("detuning", 2.5),
    ],
)
def test_a_knob_stops_at_its_end(name, value):
    with pytest.raises(ValueError, match=name):
        Bench(1).measure(**{name: value})
