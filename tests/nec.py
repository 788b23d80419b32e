"""A live nec2c run, the independent check of the wire models. Lengths are in meters.

`python -m tests.nec` remakes the simulated Touchstone file of lesson 03.
"""

import shutil
import subprocess
import tempfile
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

SAMPLE = Path(__file__).resolve().parents[1] / "notebooks" / "data" / "03_dipole_simulated.s1p"
ONE_METER_MHZ = 299.8

needs_nec = pytest.mark.skipif(not shutil.which("nec2c"), reason="nec2c is not installed")


def run(wires, radius, feed, cards=(), mhz=ONE_METER_MHZ):
    """Solve wires (segments, start, end), fed at (wire, segment), both counted from 1."""
    deck = ["CM", "CE"]
    for tag, (count, start, end) in enumerate(wires, 1):
        deck.append(f"GW {tag} {count} " + " ".join(f"{v:.7g}" for v in (*start, *end, radius)))
    deck += ["GE 0", "EK", *cards, "EX 0 {} {} 0 1 0".format(*feed), f"FR 0 1 0 0 {mhz} 0"]
    deck += ["RP 0 37 1 1000 -180 0 10 0", "EN", ""]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in").write_text("\n".join(deck))
        subprocess.run(["nec2c", "-i", "in", "-o", "out"], cwd=folder, check=True)
        text = Path(folder, "out").read_text()

    def rows(title, skip, count):
        return [line.split() for line in text.split(title)[1].splitlines()[skip : skip + count]]

    source = rows("ANTENNA INPUT PARAMETERS", 3, 1)[0]
    segments = np.array(rows("CURRENTS AND LOCATION", 5, sum(wire[0] for wire in wires)), float)
    angle_deg, gain_dbi = np.array(
        [row[0:5:4] for row in rows("RADIATION PATTERNS", 5, 37)], float
    ).T
    return SimpleNamespace(
        impedance=complex(float(source[6]), float(source[7])),
        currents={
            tag: segments[segments[:, 1] == tag, 6:8] @ [1, 1j] for tag in range(1, len(wires) + 1)
        },
        angle_deg=angle_deg,
        gain_dbi=gain_dbi,
    )


def dipole(length, radius, mhz=ONE_METER_MHZ):
    return run([(41, (-length / 2, 0, 0), (length / 2, 0, 0))], radius, (1, 21), mhz=mhz)


def agrees(ours, theirs):
    """Within 10% or 8 ohms."""
    return abs(ours - theirs) <= max(0.1 * abs(theirs), 8)


def sample_text():
    lines = [
        "! SIMULATED with nec2c, not measured. Remake it with: python -m tests.nec",
        "! A dipole in free space, 475 mm long, radius 1 mm, 41 segments, balanced feed.",
        "# MHz S RI R 50",
    ]
    for mhz in range(240, 361, 5):
        impedance = dipole(0.475, 0.001, mhz).impedance
        gamma = (impedance - 50) / (impedance + 50)
        lines.append(f"{mhz} {gamma.real:.5f} {gamma.imag:.5f}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    SAMPLE.write_text(sample_text(), newline="\n")
