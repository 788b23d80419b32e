"""An antenna that is known only by the samples of its pattern in a file."""

import math
import warnings
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ._samples import Samples, groups, turned
from ._validate import plane_deg
from .antenna import Antenna
from .cut import Cut

_MAX_MISFIT = 0.05  # a share of the power that is worth 0.2 dB
_NEAR_DEG = 7.5  # a stored plane this close to the E or H plane stands in for it
_LINEAR = 0.3  # up to this ellipticity a field counts as linearly polarized


@dataclass(frozen=True, eq=False)
class LoadedPattern(Antenna):
    r"""A pattern from a file. `read_pattern` makes one.

    Attributes
    ----------
    name : str
        The file's name.
    peak_db : float
        The highest total level in dB on the file's own scale: dBi, dBm, or dB above 1 V.
    frequency_ghz : float or None
        None if the file does not state it.
    e_plane_deg : float or None
        The azimuth of the electric field on the axis; None if the file does not show it.

    Examples
    --------
    >>> from antlib.pattern_files import read_pattern
    >>> rows = [f"{a} {-a * a / 300} {-a * a / 600}" for a in range(-180, 180)]
    >>> pattern = read_pattern("\n".join(["angle E H", *rows]).encode())
    >>> [round(pattern.cut(plane).beamwidth_deg) for plane in "EH"], pattern.planes_deg
    ([60, 85], (0.0, 90.0))
    >>> round(pattern.directivity_dbi, 1)
    8.7
    """

    name: str
    peak_db: float
    frequency_ghz: float | None
    e_plane_deg: float | None
    # Each plane 0 ≤ φ < 180° has its samples in rising θ; a negative θ lies at φ + 180°.
    _planes: dict[float, Samples] = field(repr=False)
    _jones: np.ndarray | None = field(repr=False)  # the unit field on the axis, in x and y
    _first_deg: float = field(repr=False)

    @property
    def planes_deg(self) -> tuple[float, ...]:
        """The azimuths of the file's cuts, from 0° up to 180°."""
        return tuple(self._planes)

    @property
    def has_phase(self) -> bool:
        """Whether the cuts are complex."""
        return self._any.parts is not None

    def cut(self, plane: str | float | None = None) -> Cut:
        """The plane at an azimuth in degrees, the file's own "E" or "H" plane, or its only cut.

        It holds the total level, with the co-polar phase if the file has one. "E" and "H"
        then hold the co-polar field alone (Ludwig 3), and they warn if two planes describe
        the antenna poorly. Negative angles lie at φ + 180°.
        """
        if plane is None:
            if len(self._planes) > 1:
                raise ValueError(f"{self._holds}; name one, as in cut({self.planes_deg[0]:g})")
            return self._cut(self._first_deg)
        azimuth = plane_deg(plane)
        if not isinstance(plane, str):
            if (stored := self._nearest(azimuth, 0.05)) is None:
                raise ValueError(f"plane is {azimuth:g}; {self._holds}")
            return self._cut(stored)
        if doubt := self._doubt():
            warnings.warn(f"{self.name} {doubt}", stacklevel=2)
        if len(self._planes) == 1:
            return self.cut()
        return self._cut(self._principal(azimuth), _linear(self._principal(0)))

    @cached_property
    def directivity(self) -> float:
        """The peak over the mean of the total power in the file's cuts, a power ratio.

        Two cuts give the two-plane estimate. Cuts from 0° to 90° stand for all quadrants.
        """
        angles = np.linspace(0, 180, min(max(4 * self._any.total.size, 721), 7201))
        powers, edge = [], 0.0
        for plane in self._planes.values():
            cut, top = Cut(plane.theta_deg, plane.total + 1e-15), plane.total.max()
            halves = []
            for side in _sides(plane):
                covered = cut.covers(side * angles)
                power = np.zeros(angles.size)
                power[covered] = top**2 * 10 ** (cut.level_db(side * angles[covered]) / 10)
                edge = (power[1:] + power[:-1])[np.diff(covered)].max(initial=edge)
                halves.append(np.trapezoid(power * np.sin(np.radians(angles)), np.radians(angles)))
            powers.append(np.mean(halves))
        if len(self._planes) == 1:
            doubt = "has one cut; its directivity is that of this cut spun about 0°"
        elif len(self._planes) == 2 and self._axis_db < -3:
            doubt = "has two cuts that do not cross in its beam; the directivity is a guess"
        elif edge > 1e-3:
            doubt = "covers part of the sphere; the directivity takes the rest to be dark"
        else:
            doubt = ""
        if doubt:
            warnings.warn(f"{self.name} {doubt}", stacklevel=3)
        return float(2 / (self._weights @ powers))

    @cached_property
    def two_plane_misfit(self) -> float:
        """The share of the power in what a model built from the E and H planes gets wrong.

        The model is E_θ = F_E(θ) cos φ, E_φ = −F_H(θ) sin φ, with φ from the E plane. It
        is compared with every cut of the file: as a vector where the file has one.
        """
        e_deg = self._first_deg if len(self._planes) == 1 else self._principal(0)
        h_deg = e_deg if len(self._planes) == 1 else self._principal(90)
        angles = np.unique(np.abs(self._planes[round(e_deg % 180, 2)].theta_deg))
        angles = angles[:: angles.size // 721 + 1]
        area = np.sin(np.radians(angles)) * np.gradient(angles)
        jones = self._jones if len(self._planes) > 1 else None

        def halves(phi_deg: float) -> np.ndarray:
            """The field on each side of the axis: two columns, theta and phi or level and 0."""
            plane = self._planes[round(phi_deg % 180, 2)]
            if jones is not None and plane.parts is not None:
                columns = turned(plane.parts, -phi_deg).T
            else:
                columns = np.array([plane.total, 0 * plane.total])
            sides = [side * angles for side in _sides(plane)]
            found = [[np.interp(a, plane.theta_deg, column) for column in columns] for a in sides]
            return np.moveaxis(np.array(found), 1, -1)

        if jones is None:
            principal = np.stack([halves(phi).mean(axis=0)[:, 0] for phi in (e_deg, h_deg)], -1)
        else:
            principal = np.stack(
                [
                    halves(phi).mean(axis=0)[:, part] / turned(jones, -phi)[part]
                    for part, phi in enumerate((e_deg, h_deg))
                ],
                axis=-1,
            )
        wrong = power = 0.0
        for phi, weight in zip(self._planes, self._weights, strict=True):
            real = halves(phi)
            model = principal * turned(_linear(e_deg) if jones is None else jones, -phi)
            if jones is None:
                model = np.hypot(*model.T)[:, None] * [1, 0]
            wrong += weight * area @ (np.abs(real - model) ** 2).sum(axis=-1).mean(axis=0)
            power += weight * area @ (np.abs(real) ** 2).sum(axis=-1).mean(axis=0)
        return float(wrong / power) if power else 0.0

    @property
    def _any(self) -> Samples:
        return self._planes[round(self._first_deg % 180, 2)]

    @property
    def _holds(self) -> str:
        shown = [f"{phi:g}°" for phi in self._planes]
        shown = shown if len(shown) <= 6 else [*shown[:3], "…", shown[-1]]
        return f"{self.name} has cuts at φ = {', '.join(shown)}"

    @cached_property
    def _axis_db(self) -> float:
        return _axis_db(list(self._planes.values()))

    @cached_property
    def _weights(self) -> np.ndarray:
        """The share of the full turn in φ that each plane stands for."""
        phi = np.array(self.planes_deg)
        if phi.size > 2 and phi[0] == 0 and phi[-1] == 90:
            gaps = np.diff(phi, prepend=0, append=90) / 90
        else:
            gaps = np.diff(phi, prepend=phi[-1] - 180, append=phi[0] + 180) / 180
        return (gaps[:-1] + gaps[1:]) / 2

    def _nearest(self, phi_deg: float, reach_deg: float) -> float | None:
        """The stored half plane nearest to this azimuth, if it is within reach."""
        stored = np.add.outer([0, 180], self.planes_deg).ravel()
        distance = np.abs((stored - phi_deg + 180) % 360 - 180)
        return float(stored[distance.argmin()]) if distance.min() <= reach_deg else None

    def _principal(self, from_e_deg: float) -> float:
        if self.e_plane_deg is None:
            raise ValueError(
                f"{self.name} does not show how the antenna is polarized; pass read_pattern the "
                "azimuth of its E plane, e_plane_deg=0 for x or e_plane_deg=90 for y"
            )
        wanted = (self.e_plane_deg + from_e_deg) % 180
        if (stored := self._nearest(wanted, _NEAR_DEG)) is None:
            raise ValueError(
                f"{self._holds}, and none at {wanted:g}°, its {'H' if from_e_deg else 'E'} plane; "
                "export that cut too, or pass read_pattern another e_plane_deg"
            )
        return stored % 180

    def _doubt(self) -> str:
        """Why the E and H planes would mislead, if they would."""
        if self._axis_db < -3:
            cure = "; boresight_deg= moves a turntable's zero" if len(self._planes) <= 2 else ""
            return f"has its beam away from 0°, so its E and H planes make a poor feed{cure}"
        if len(self._planes) == 1:
            return "has only one cut, which is taken for both the E and the H plane"
        try:
            misfit = self.two_plane_misfit
        except ValueError:
            return ""  # one of the two planes is missing, and asking for it says so
        if misfit > _MAX_MISFIT:
            return (
                f"is far from a two-plane model: its E and H planes miss {misfit:.0%} of its "
                "power, so a feed made of them is only a rough likeness"
            )
        if self._jones is not None and np.iscomplexobj(self._jones):
            return "is not linearly polarized; E and H are the planes of one linear component"
        return ""

    def _cut(self, phi_deg: float, along: np.ndarray | None = None) -> Cut:
        """The field component `along` a unit vector, or else the total level."""
        plane = self._planes[round(phi_deg % 180, 2)]
        angles, values = plane.theta_deg * (1 if phi_deg < 180 else -1), plane.total
        if plane.parts is not None:
            co_polar = plane.parts[:, 0]
            if self._jones is not None:
                co_polar = plane.parts @ (self._jones.conj() if along is None else along)
            values = values * np.exp(1j * np.angle(co_polar)) if along is None else co_polar
        if len(_sides(plane)) == 1 and (drop_db := _axis_db([plane])) > -3:
            if drop_db < -0.1:
                message = "holds one side of a cut that peaks off the axis; the other is its mirror"
                warnings.warn(f"{self.name} {message}", stacklevel=3)
            angles, values = np.append(angles, -angles), np.append(values, values)
        return Cut(angles + 0.0, values * 10 ** (self.peak_db / 20))


def _linear(angle_deg: float) -> np.ndarray:
    return turned(np.array([1.0, 0.0]), angle_deg)


def _sides(plane: Samples) -> list[int]:
    """The signs of θ for which a plane has samples; the poles belong to neither."""
    off_axis = plane.theta_deg[np.abs(plane.theta_deg) % 180 > 0]
    return [side for side in (1, -1) if (side * off_axis > 0).any()] or [1]


def _axis_db(planes: list[Samples]) -> float:
    """The level on the axis below the peak; -300 dB if no sample lies within 5° of it."""
    plane = min(planes, key=lambda plane: np.abs(plane.theta_deg).min())
    row = np.abs(plane.theta_deg).argmin()
    level = plane.total[row] if abs(plane.theta_deg[row]) <= 5 else 0
    return 20 * math.log10(max(level / max(1e-300, *(p.total.max() for p in planes)), 1e-15))


def _assemble(name: str, samples: Samples, boresight_deg: float) -> LoadedPattern:
    """Sort the samples into planes through the axis, and find their polarization."""
    peak = float(samples.total.max())
    if peak < 1e-150:
        raise ValueError("its field is zero at every angle")
    if not np.ptp(samples.theta_deg):  # a cone about the axis: its one cut runs along φ
        zeros = np.zeros(samples.total.size)
        samples = replace(samples, theta_deg=samples.phi_deg, phi_deg=zeros, parts=None, basis="")
    planes = _into_planes(samples, boresight_deg, peak)
    if boresight_deg and len(planes) > 2:
        raise ValueError(f"boresight_deg turns one cut or two, and it has {len(planes)}")
    e_plane_deg, jones = samples.e_plane_deg, None
    beams_along_z = _axis_db(list(planes.values())) > -10
    if beams_along_z and samples.parts is not None and samples.basis != "co-cross":
        found_deg, jones = _polarization(planes)
        if e_plane_deg is None:
            e_plane_deg = found_deg
        elif jones is not None and np.isrealobj(jones):
            if abs(jones @ _linear(e_plane_deg)) < 0.5:
                raise ValueError(
                    f"e_plane_deg is {e_plane_deg:g}, but its field is at {found_deg:g}°"
                )
            jones = _linear(e_plane_deg)
    keep, order = jones is not None, 1
    if samples.basis == "co-cross" and samples.parts is not None:
        # A program's "co-polar" axis is a setting, and the antenna may lie across it.
        co, cross = np.abs(samples.parts[samples.total.argmax()])
        keep, order = np.iscomplexobj(samples.parts), 1 if co >= cross else -1
    for phi, plane in planes.items():
        parts = plane.parts[:, ::order] if keep and plane.parts is not None else None
        planes[phi] = replace(plane, parts=parts)
    first_deg = float(samples.phi_deg[np.abs(samples.phi_deg).argmin()].round(2)) % 360
    peak_db = 20 * math.log10(peak)
    return LoadedPattern(
        name, peak_db, samples.frequency_ghz, e_plane_deg, planes, jones, first_deg
    )


def _into_planes(samples: Samples, boresight_deg: float, peak: float) -> dict[float, Samples]:
    """The cuts, scaled to a peak of 1, with complex theta-phi components turned into x-y."""
    theta = samples.theta_deg - boresight_deg
    # Radians written to four digits must still land on the poles.
    theta = np.where(np.abs((theta + 90) % 180 - 90) < 0.005, theta.round(), theta)
    theta = np.where(np.abs(theta) > 180, (theta + 180) % 360 - 180, theta)
    phi = samples.phi_deg.round(2) % 360
    parts, basis = None if samples.parts is None else samples.parts / peak, samples.basis
    if parts is not None and basis == "theta-phi" and np.iscomplexobj(parts):
        parts, basis = turned(parts, phi), "x-y"
        _mend_sign(parts, theta, phi)
    signed = np.where(phi < 180, theta, -theta)
    folded = Samples(signed, (phi % 180).round(2), samples.total / peak, parts, basis)
    planes = {}
    for rows in groups(folded.phi_deg):
        if np.unique(signed[rows]).size < 3:
            raise ValueError(
                f"its cut at φ = {folded.phi_deg[rows[0]]:g}° has under 3 angles; "
                "a pattern must be sampled along cuts of constant φ"
            )
        planes[float(folded.phi_deg[rows[0]])] = folded.rows(rows[np.argsort(signed[rows])])
    return planes


def _mend_sign(parts: np.ndarray, theta: np.ndarray, phi: np.ndarray) -> None:
    """At negative θ some programs reverse both unit vectors. A beam has no such jump."""
    behind = np.flatnonzero(theta < 0)
    if behind.size:
        left = behind[theta[behind].argmax()]
        ahead = np.flatnonzero((theta >= 0) & (phi == phi[left]))
        if ahead.size and np.vdot(parts[left], parts[ahead[theta[ahead].argmin()]]).real < 0:
            parts[behind] *= -1


def _polarization(planes: dict[float, Samples]) -> tuple[float | None, np.ndarray | None]:
    """The azimuth of the field on the axis and, where there is phase, its Jones vector."""
    phi = np.array(list(planes))
    rows = [(plane, np.abs(plane.theta_deg).argmin()) for plane in planes.values()]
    near = np.array([abs(plane.theta_deg[row]) <= 5 for plane, row in rows])
    axis = np.array([plane.parts[row] for plane, row in rows if plane.parts is not None])[near]
    power = np.abs(axis) ** 2
    if not power.any():
        return None, None
    excess = (power[:, 0] - power[:, 1]) / power.sum(axis=1).mean()
    # Stokes's Q and U over I: cos 2ψ and sin 2ψ for a field that lies at the azimuth ψ.
    if np.iscomplexobj(axis):
        q, u = excess.mean(), 2 * (axis[:, 0] * axis[:, 1].conj()).real.sum() / power.sum()
    elif rows[0][0].basis == "x-y":
        q, u = excess.mean(), 0.0
    else:
        twice = np.radians(2 * phi[near])
        q, u = np.linalg.lstsq(np.c_[np.cos(twice), np.sin(twice)], excess, rcond=1e-6)[0]
    azimuth = round(math.degrees(math.atan2(u, q)) / 2, 1) % 180
    if math.hypot(q, u) >= (1 - _LINEAR**2) / (1 + _LINEAR**2):
        return azimuth, _linear(azimuth) if np.iscomplexobj(axis) else None
    if not np.iscomplexobj(axis):
        return None, None
    # An ellipse has a fair share of its field in every plane, so any stored one will do.
    best = phi[np.abs((phi - (azimuth if math.hypot(q, u) > 0.3 else 0) + 90) % 180 - 90).argmin()]
    return float(best), axis[0] / np.linalg.norm(axis[0]) * np.exp(-1j * np.angle(axis[0, 0]))
