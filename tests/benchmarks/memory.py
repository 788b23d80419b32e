"""What one student costs a server: JupyterLab and a kernel, with each lesson run.

python -m tests.benchmarks.memory [NUMBER ...]

The heaviest lesson then gets three rounds of 1,000 slider moves, spread over its explorers.
"""

import sys
import tempfile
from pathlib import Path

import psutil

from tests.benchmarks.browser import PRESS
from tests.course import LESSONS
from tests.lab import run_all, running_lab

MOVES = f"""async count => {{
    const press = {PRESS}, views = document.querySelectorAll(".antlib-live");
    for (let move = 0; move < count; move++) await press(views[move % views.length]);
}}"""


def report(label, lab):
    """Print resident megabytes, and return their sum."""
    server = psutil.Process(lab.server.pid)
    kernels = [child for child in server.children() if "ipykernel_launcher" in child.cmdline()]
    serving, computing = (process.memory_full_info() for process in (server, *kernels))
    resident, private = (serving.rss + computing.rss) / 1e6, (serving.uss + computing.uss) / 1e6
    print(
        f"{label:30} server {serving.rss / 1e6:3.0f} + kernel {computing.rss / 1e6:3.0f} "
        f"= {resident:3.0f} MB resident, {private:3.0f} MB private",
        flush=True,
    )
    return resident


def main(numbers):
    with tempfile.TemporaryDirectory() as folder, running_lab(Path(folder)) as lab:
        totals = {}
        for path in LESSONS:
            if not numbers or path.name[:2] in numbers:
                page = lab.open(f"notebooks/{path.name}")
                run_all(page)
                totals[path.name] = report(path.stem, lab)
                lab.close(page)
        heaviest = max(totals, key=totals.get)
        page = lab.open(f"notebooks/{heaviest}")
        run_all(page)
        for moves in (1000, 2000, 3000):
            page.evaluate(MOVES, 1000)
            page.wait_for_timeout(2000)
            report(f"{heaviest[:2]} after {moves} moves", lab)


if __name__ == "__main__":
    main(sys.argv[1:])
