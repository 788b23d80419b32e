"""Key press to picture in Chromium: every explorer beside its twin under plain `interact`.

python -m tests.benchmarks.browser [NUMBER ...]
"""

import copy
import re
import statistics
import sys
import tempfile
from pathlib import Path

import nbformat

from tests.course import LESSONS, ROOT, read
from tests.lab import run_all, running_lab

SETUP = f"""import sys
sys.path.insert(0, {str(ROOT)!r})
from tests.benchmarks.explorers import plain_interact"""

PRESS = """async (view, key) => {
    const start = performance.now();
    await new Promise(done => {
        view.addEventListener("load", done, {capture: true, once: true});
        view.querySelector(".noUi-handle").dispatchEvent(new KeyboardEvent("keydown", {key}));
    });
    await new Promise(painted => requestAnimationFrame(() => setTimeout(painted)));
    return performance.now() - start;
}"""


def with_twins(path):
    """The lesson with a twin under each explorer, and the explorers' names."""
    notebook, names = copy.deepcopy(read(path)), []
    cells = [nbformat.v4.new_code_cell(SETUP)]
    for cell in notebook.cells:
        cells.append(cell)
        if found := re.search(r"^@explore\(.*?^def (\w+)", cell.source, re.M | re.S):
            names.append(found[1])
            twin = f"plain_interact({found[1]}).add_class('plain-twin')"
            cells.append(nbformat.v4.new_code_cell(twin))
    notebook.cells = cells
    return notebook, names


def median_ms(page, view):
    view.scroll_into_view_if_needed()
    handle = view.locator(".noUi-handle").first
    now, top = (handle.get_attribute(f"aria-value{end}") for end in ("now", "max"))
    keys = ["ArrowLeft", "ArrowRight"] if now == top else ["ArrowRight", "ArrowLeft"]
    times = []
    for key in 4 * keys:
        page.wait_for_timeout(900)  # the sharp frame of the last press has come and gone
        times.append(view.evaluate(PRESS, key))
    return statistics.median(times)


def main(numbers):
    print(f"{'explorer':32} {'ours, ms':>9} {'interact, ms':>13} {'share':>8}")
    times, ratios = [], []
    with tempfile.TemporaryDirectory() as folder, running_lab(Path(folder)) as lab:
        for path in LESSONS:
            if numbers and path.name[:2] not in numbers:
                continue
            notebook, names = with_twins(path)
            nbformat.write(notebook, lab.course / "notebooks" / path.name)
            page = lab.open(f"notebooks/{path.name}")
            run_all(page)
            for index, name in enumerate(names):
                ours = median_ms(page, page.locator(".antlib-live").nth(index))
                plain = median_ms(page, page.locator(".plain-twin").nth(index))
                times.append(ours)
                ratios.append(plain / ours)
                share = f"1/{ratios[-1]:.1f}"
                print(f"{path.name[:2]} {name:29} {ours:9.0f} {plain:13.0f} {share:>8}", flush=True)
            lab.close(page)
    print(
        f"{len(ratios)} explorers: median {statistics.median(times):.0f} ms and "
        f"1/{statistics.median(ratios):.1f}, slowest {max(times):.0f} ms, worst 1/{min(ratios):.1f}"
    )


if __name__ == "__main__":
    main(sys.argv[1:])
