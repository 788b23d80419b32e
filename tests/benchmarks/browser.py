"""Key press to picture in Chromium: each lesson's first explorer beside plain `interact`.

python -m tests.benchmarks.browser [NUMBER ...]
"""

import copy
import statistics
import sys
import tempfile
from pathlib import Path

import nbformat

from tests.course import LESSONS, ROOT, read
from tests.lab import run_all, running_lab

TWIN = f"""import sys
sys.path.insert(0, {str(ROOT)!r})
from antlib.display import Explorer
from tests.benchmarks.explorers import plain_interact

first = next(item for item in list(globals().values()) if isinstance(item, Explorer))
plain_interact(first).add_class("plain-twin")"""

PRESS = """async (view, key) => {
    const start = performance.now();
    await new Promise(done => {
        view.addEventListener("load", done, {capture: true, once: true});
        view.querySelector(".noUi-handle").dispatchEvent(new KeyboardEvent("keydown", {key}));
    });
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


def median_ms(page, view):
    view.scroll_into_view_if_needed()
    times = []
    for key in 5 * ["ArrowRight", "ArrowLeft"]:
        page.wait_for_timeout(900)  # the sharp frame of the last press has come and gone
        times.append(view.evaluate(PRESS, key))
    return statistics.median(times)


def main(numbers):
    with tempfile.TemporaryDirectory() as folder, running_lab(Path(folder)) as lab:
        for path in LESSONS:
            if numbers and path.name[:2] not in numbers:
                continue
            notebook = copy.deepcopy(read(path))
            notebook.cells.append(nbformat.v4.new_code_cell(TWIN))
            nbformat.write(notebook, lab.course / "notebooks" / path.name)
            page = lab.open(f"notebooks/{path.name}")
            run_all(page)
            ours = median_ms(page, page.locator(".antlib-live").first)
            plain = median_ms(page, page.locator(".plain-twin"))
            print(
                f"{path.stem:30} {ours:4.0f} ms, interact {plain:4.0f} ms: 1/{plain / ours:.1f}",
                flush=True,
            )
            lab.close(page)


if __name__ == "__main__":
    main(sys.argv[1:])
