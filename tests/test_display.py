import io
import warnings
from urllib.request import urlopen

import numpy as np
import pytest
from PIL import Image

from antlib import Cut, LinearArray
from antlib.display import Explorer, Panel, plot_cut, slider
from antlib.display._canvas import Canvas
from antlib.display._tables import _Table, as_text

PANEL = Panel("x (m)", "y (m)", (0, 1), (0, 5))


def pixels(frame):
    return np.asarray(Image.open(io.BytesIO(frame)).convert("RGB"), dtype=float)


def line(ax, slope):
    if slope == 0:
        raise ValueError("slope is <zero>")
    if slope == 5:
        warnings.warn("rather <steep>", stacklevel=2)
    ax.plot([0, 1], [0, slope], label="steep" if slope > 3 else "gentle")
    ax.set_ylim(0, 10 if slope > 3 else 5)
    return {"<i>Rise</i>": slope}


@pytest.mark.parametrize("slope", [2, 4])
def test_a_frame_keeps_no_trace_of_the_frames_before(slope):
    used, fresh = Canvas([PANEL], 300), Canvas([PANEL], 300)
    for value in (1, 4, 3, slope):
        used.draw(line, {"slope": value})
        used.quick_frame()
    fresh.draw(line, {"slope": slope})
    assert np.abs(pixels(used.sharp_frame()) - pixels(fresh.sharp_frame())).mean() < 0.1


def test_a_blitted_frame_is_what_matplotlib_draws():
    canvas = Canvas([PANEL], 300)
    canvas.draw(line, {"slope": 2})
    assert np.abs(pixels(canvas.sharp_frame()) - pixels(canvas.still())).mean() < 0.1


def test_a_refusal_takes_the_pictures_place_and_all_text_stays_text():
    view = Explorer(line, [PANEL], {"slope": slider("Slope", 1, 0, 5)})
    view.controls["slope"].value = 0
    assert view.picture.layout.display == "none" and "slope is &lt;zero&gt;" in view._caption.value
    view.controls["slope"].value = 5
    assert view.picture.layout.display is None and not view.refusal
    assert "rather &lt;steep&gt;" in view._caption.value and "&lt;i&gt;Rise" in view._caption.value
    assert "<script>" not in _Table([["a"], ["<script>"]])._repr_html_()


def test_the_browser_gets_each_frame_as_a_data_url():
    view = Explorer(line, [PANEL], {"slope": slider("Slope", 1, 0, 5)})
    for slope, kind in [(1, "image/png"), (2, "image/jpeg")]:
        view.controls["slope"].value = slope
        state = view.picture.get_state()
        with urlopen(state["value"].decode()) as frame:
            assert frame.read() == view.picture.value and frame.headers.get_content_type() == kind
        assert state["format"] == "url"


def test_artists_do_not_pile_up():
    view = Explorer(line, [PANEL], {"slope": slider("Slope", 1, 0, 5)})
    count = len(view._canvas._axes[0].get_children())
    for value in (2, 3, 0, 4, 1):
        view.controls["slope"].value = value
    assert len(view._canvas._axes[0].get_children()) == count


def test_a_plotted_cut_follows_its_axes():
    ax = Canvas([Panel.pattern((-180, 180))], 300)._axes[0]
    angles = np.r_[0:61, 300:360]
    x, y = plot_cut(Cut(angles, np.cos(np.radians(angles))), ax).lines[0].get_data()
    assert np.isnan(y[abs(x) > 60]).all() and np.interp(-45, x, y) == pytest.approx(-3.01, abs=0.01)
    polar = Canvas([Panel.polar()], 300)._axes[0]
    x, y = plot_cut(LinearArray(8, 0.5, 30).cut(), polar).lines[0].get_data()
    assert np.interp(np.radians(30), x, y) == pytest.approx(0, abs=0.01) and y.min() == -40


@pytest.mark.parametrize(
    "value, text",
    [
        (None, "none"),
        (-1e-15, "0"),
        (12345.6, "12346"),
        (0.5, "0.5000"),
        (73 - 42.5j, "73.0 - j42.5"),
    ],
)
def test_numbers_as_text(value, text):
    assert as_text(value) == text
