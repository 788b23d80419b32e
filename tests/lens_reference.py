"""The lens by another solver, scattnlay. Running this remakes lens_reference.json:

python -m tests.lens_reference

The patterns come by reciprocity: what a source sends in some direction equals what it
receives from a plane wave that arrives from there. No antlib code is used.
"""

import json
from pathlib import Path

import numpy as np
from scipy.constants import c, mu_0

STORE = Path(__file__).with_suffix(".json")

# Diameter in wavelengths, layers, loss tangent.
SPHERES = [(5, 14, 0), (5, 14, 0.01), (7.3, 1, 0), (20, 10, 0.002), (50, 50, 0), (50, 50, 0.001)]
# The same, then the feed and its distance in radii.
PATTERNS = [
    (5, 14, 0, "huygens", 1.1),
    (5, 14, 0.01, "huygens", 1.1),
    (20, 10, 0, "huygens", 1.05),
    (50, 50, 0, "huygens", 1.01),
    (5, 14, 0, "dipole", 1.1),
    (5, 14, 0, "cap", 1.1),
    (5, 14, 0, "column", 1.1),
    (5, 14, 0, "pair", 1.2),
]
ANGLES_DEG = np.r_[0:6:0.25, 6:30:1.5, 30:181:5]
# Points (y, z) in wavelengths, in and round the lossy 5λ lens under a plane wave along +z.
POINTS = np.array(
    [[0.9, 0.3, 1.0, 0.7, 2.0, 0.1, 0.2, 3.0], [-0.6, -1, 1.1, -2.2, 1.3, 2.4, 2.8, 1]]
)


def sizes_and_indices(diameter, layers, loss_tangent):
    """Luneburg's law at mid-radius, for scattnlay's time factor exp(-iωt)."""
    outer = np.arange(1, layers + 1) / layers
    permittivity = (2 - (outer - 0.5 / layers) ** 2) * (1 + 1j * loss_tangent)
    return np.pi * diameter * outer, np.sqrt(permittivity)


def sources(feed, distance):
    """Places, electric moments and magnetic moments, one row a source."""
    x, y, z = np.eye(3)
    center = -distance * z
    if feed == "huygens":
        return [center], [x / 2], [y / 2]
    if feed == "dipole":
        return [center], [x], [0 * y]
    if feed == "pair":  # dipoles a quarter wave apart on the axis, with a back lobe of -14 dB
        phase = np.exp(0.25j * np.pi)
        return [center - z / 8, center + z / 8], [0.6 * phase * x, 0.4 / phase * x], [0 * y] * 2
    if feed == "column":  # a cross of Huygens sources, wider in y: its two planes differ
        places = [center + 0.08 * x, center - 0.08 * x, center + 0.16 * y, center - 0.16 * y]
        return places, [x / 8] * 4, [y / 8] * 4
    nodes, weights = np.polynomial.legendre.leggauss(8)
    rows = []
    for share, weight in zip((nodes + 1) / 2, weights, strict=True):
        tilt = share * np.arcsin(0.6 / distance)
        for azimuth in np.arange(16) * np.pi / 8:
            out = np.cos(azimuth) * x + np.sin(azimuth) * y
            normal = np.cos(tilt) * z - np.sin(tilt) * out
            along = x - (x @ normal) * (z + normal) / (1 + z @ normal)
            current = weight * np.cos(np.pi / 2 * share) * np.sin(tilt)
            rows.append([-distance * normal, current * along, current * np.cross(normal, along)])
    return np.array(rows).transpose(1, 0, 2)


def pattern(diameter, layers, loss_tangent, feed, distance, angles_deg, calls=1):
    """The complex E- and H-plane fields for exp(+jωt), on the scale of the feed's own axis.

    The field points are shared out among this many calls of the solver.
    """
    from scattnlay import fieldnlay

    places, electric, magnetic = map(np.array, sources(feed, distance))
    sine, cosine = np.sin(np.radians(angles_deg)), np.cos(np.radians(angles_deg))
    zero = np.zeros_like(sine)
    # scattnlay's wave travels along z′ and is polarized along x′.
    z_axis = -np.hstack([[sine, zero, cosine], [zero, sine, cosine]]).T
    x_axis = np.hstack([[cosine, zero, -sine], [zero + 1, zero, zero]]).T
    frames = np.stack([x_axis, np.cross(z_axis, x_axis), z_axis], axis=1)
    turned = 2 * np.pi * np.einsum("aij,sj->ias", frames, places).reshape(3, -1)
    sphere = sizes_and_indices(diameter, layers, loss_tangent)
    parts = [fieldnlay(*sphere, *part.copy())[1:] for part in np.array_split(turned, calls, axis=1)]
    e, h = np.concatenate(parts, axis=1)
    e, h = (np.einsum("aij,asi->asj", frames, f.conj().reshape(len(frames), -1, 3)) for f in (e, h))
    received = (e * electric - mu_0 * c * h * magnetic).sum(axis=(1, 2))
    alone = (electric[:, 0] + magnetic[:, 1]) @ np.exp(2j * np.pi * (places[:, 2] + distance))
    return received.reshape(2, -1) / alone


def load(key):
    """Stored complex values."""
    real, imaginary = np.array(json.loads(STORE.read_text())[repr(key)])
    return real + 1j * imaginary


def main():
    from scattnlay import fieldnlay, scattcoeffs

    found = {case: np.conj(scattcoeffs(*sizes_and_indices(*case))[1:]) for case in SPHERES}
    for case in PATTERNS:
        found[case] = pattern(*case[:4], case[4] * case[0] / 2, ANGLES_DEG)
    y, z = 2 * np.pi * POINTS
    found["plane wave"] = fieldnlay(*sizes_and_indices(5, 14, 0.01), 0 * y, y, z)[1][:, 0].conj()
    lines = [
        f"{json.dumps(repr(case))}: {json.dumps(np.round([rows.real, rows.imag], 9).tolist())}"
        for case, rows in found.items()
    ]
    STORE.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
