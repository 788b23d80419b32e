"""The one helper behind every slider figure, and its still twin."""

import asyncio
import base64
import html
import threading
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets as widgets
from IPython import get_ipython
from IPython.display import display

from ._canvas import WIDTH_PX, Canvas
from ._panels import Panel
from ._tables import as_text, readouts_html

Painter = Callable[..., Mapping[str, Any] | None]

_HEIGHT_PX = 370
_REST_SECONDS = 0.4
# JupyterLab delivers slider events on a thread of their own, and matplotlib is not thread-safe.
_DRAWING = threading.RLock()

# A live explorer hides the stills that follow it. With no kernel it is absent, and they show.
_LIVE_CSS = f"""<style>
.jp-OutputArea-child:has(.antlib-live) ~ .jp-OutputArea-child:has(img, .antlib-readouts)
  {{ display: none; }}
.antlib-live {{ width: 100%; max-width: {WIDTH_PX}px; }}
.antlib-live img {{ width: 100%; margin: 0; }}
.antlib-controls {{ display: grid; grid-template-columns: repeat(auto-fill, minmax(370px, 1fr)); }}
.antlib-controls > .jupyter-widgets {{ width: auto; }}
.antlib-controls .widget-label {{ width: 185px; }}
.antlib-controls .widget-readout {{ min-width: 55px; }}
</style>"""
_STILL_CSS = """<style>
.jp-OutputArea:has(.antlib-readouts):not(:has(.antlib-live))
  > .jp-OutputArea-child:has(.jupyter-widgets) { display: none; }
</style>"""


class _InlineImage(widgets.Image):
    """Travels as a data URL. A browser shows that at once, but fetches plain bytes as a blob."""

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> dict[str, Any]:
        state = super().get_state(key, drop_defaults)
        if "value" in state:
            header = f"data:image/{self.format};base64,".encode()
            state["value"] = header + base64.b64encode(self.value)
        if "format" in state:
            state["format"] = "url"
        return state


class Explorer(widgets.VBox):
    """Controls, a picture that follows them, and read-outs. `explore` makes one.

    Attributes
    ----------
    controls : dict
        The widgets, by the painter's argument names.
    picture : ipywidgets.Image
    readouts : dict
        The latest read-outs, as text.
    refusal : str
        Why the present setting is impossible; empty when it is not.

    Examples
    --------
    >>> from antlib.display import slider
    >>> def painter(ax, slope):
    ...     ax.plot([0, 1], [0, slope])
    ...     return {"Rise (m)": slope}
    >>> panel = Panel("x (m)", "y (m)", (0, 1), (0, 5))
    >>> view = Explorer(painter, [panel], {"slope": slider("Slope", 1, 0, 5)})
    >>> view.controls["slope"].value = 3
    >>> view.readouts
    {'Rise (m)': '3'}
    """

    def __init__(
        self,
        painter: Painter,
        panels: Sequence[Panel],
        controls: Mapping[str, widgets.ValueWidget],
        height_px: int = _HEIGHT_PX,
    ) -> None:
        self.controls = dict(controls)
        self.picture = _InlineImage()
        self.readouts: dict[str, str] = {}
        self.refusal = ""
        self._painter, self._panels, self._height_px = painter, panels, height_px
        self._canvas = Canvas(panels, height_px)
        self._caption = widgets.HTML()
        self._timer: asyncio.TimerHandle | None = None
        bar = widgets.Box(list(controls.values())).add_class("antlib-controls")
        style = widgets.HTML(_LIVE_CSS, layout={"display": "none"})
        super().__init__([style, bar, self.picture, self._caption])
        self.add_class("antlib-live")
        with _DRAWING:
            if self._paint():
                self._canvas.quick_frame()  # readies the background for the first move
                self._show(self._canvas.still(), "png")
        for control in controls.values():
            control.observe(self._update, "value")

    def __repr__(self) -> str:
        return "Run this cell for live controls."

    def _paint(self) -> bool:
        values = {name: control.value for name, control in self.controls.items()}
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            try:
                readouts, self.refusal = self._canvas.draw(self._painter, values), ""
            except ValueError as error:
                readouts, self.refusal = None, str(error) or "this setting is impossible"
        self.readouts = {label: as_text(value) for label, value in (readouts or {}).items()}
        self.picture.layout.display = "none" if self.refusal else None
        if self.refusal:
            # The box keeps the picture's shape, so the page does not jump under the pointer.
            style = f"aspect-ratio:{WIDTH_PX}/{self._height_px};display:grid;place-items:center"
            self._caption.value = f'<div style="{style}">{html.escape(self.refusal)}</div>'
        else:
            notes = dict.fromkeys(str(warning.message) for warning in caught)
            self._caption.value = readouts_html(self.readouts, notes)
        return not self.refusal

    def _update(self, _change: object) -> None:
        # The caption is held back, so that the browser starts on the picture first.
        with _DRAWING, self._caption.hold_sync():
            if self._timer:
                self._timer.cancel()
            if not self._paint():
                return
            self._show(self._canvas.quick_frame(), "jpeg")
            try:
                self._timer = asyncio.get_running_loop().call_later(_REST_SECONDS, self._sharpen)
            except RuntimeError:
                self._timer = None  # no event loop: a script, not a notebook

    def _sharpen(self) -> None:
        with _DRAWING:
            self._show(self._canvas.sharp_frame(), "png")

    def _show(self, frame: bytes, image_format: str) -> None:
        with self.picture.hold_sync():
            self.picture.format, self.picture.value = image_format, frame


def explore(
    *panels: Panel, height_px: int = _HEIGHT_PX, **controls: widgets.ValueWidget
) -> Callable[[Painter], Explorer]:
    """Turn a function that draws into a live figure, and show it.

    The function gets one matplotlib Axes a panel, then each control's value by name.
    It draws with ordinary matplotlib calls and may return a dict of read-outs. A
    ValueError is shown in the picture's place, and a warning under it.

    >>> from antlib import LinearArray
    >>> from antlib.display import plot_cut, slider
    >>> @explore(Panel.pattern(), n=slider("Elements N", 8, 2, 32))
    ... def beam(ax, n):
    ...     cut = LinearArray(n, 0.5).cut()
    ...     plot_cut(cut, ax)
    ...     return {"Half-power width (°)": cut.beamwidth_deg}
    >>> beam.readouts
    {'Half-power width (°)': '12.80'}
    """

    def decorate(painter: Painter) -> Explorer:
        explorer = Explorer(painter, panels, controls, height_px)
        if get_ipython():
            display(explorer)
            if not explorer.refusal:
                _show_still(bytes(explorer.picture.value), explorer.readouts, _STILL_CSS)
        return explorer

    return decorate


def figure(*panels: Panel, height_px: int = _HEIGHT_PX) -> Callable[[Painter], Painter]:
    """Like `explore`, with no controls: draw once and show the picture.

    >>> @figure(Panel("x (m)", "y (m)"))
    ... def line(ax):
    ...     print(len(ax.plot([0, 1], [0, 1])), "line")
    1 line
    """

    def decorate(painter: Painter) -> Painter:
        with _DRAWING:
            canvas = Canvas(panels, height_px)
            readouts = canvas.draw(painter, {}) or {}
            if get_ipython():
                texts = {label: as_text(value) for label, value in readouts.items()}
                _show_still(canvas.still(), texts)
        return painter

    return decorate


def _show_still(png: bytes, readouts: Mapping[str, str], css: str = "") -> None:
    picture = {"image/png": png, "text/plain": "<figure>"}
    display(picture, raw=True, metadata={"image/png": {"width": WIDTH_PX}})
    if readouts or css:
        plain = "\n".join(f"{label}: {value}" for label, value in readouts.items())
        display({"text/html": css + readouts_html(readouts), "text/plain": plain}, raw=True)
