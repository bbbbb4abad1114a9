"""`tolerance_study`: what errors in placing the wires do to the motions."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from fact import values
from fact.elements.element import GROUND, STAGE
from fact.elements.wire import Wire
from fact.errors import DesignError
from fact.kinematics import json_form
from fact.kinematics.report import CheckReport, check
from fact.model.design import Design
from fact.sweeps.sweep import sweep, wire_wrenches
from spacelib import Frame, Twist
from spacelib.markup import Displayed
from spacelib.screws import swap_halves
from spacelib.vectors import Array, cross, dot, norm
from spacelib.words import Words

MAX_WIRE_SAMPLES = 10_000_000
"""The most samples times wires, since all of them are in memory at once."""


class Spread(NamedTuple):
    """The size of a deviation over all samples: its RMS, its 95th percentile and its largest."""

    rms: float
    p95: float
    max: float

    @classmethod
    def of(cls, sizes: Array) -> Self:
        """The spread of deviations (samples,), whatever their signs."""
        sizes = np.abs(sizes)
        rms = np.sqrt(np.mean(sizes**2))
        return cls(float(rms), float(np.quantile(sizes, 0.95)), float(sizes.max()))


@dataclass(frozen=True)
class Wander:
    """How the nearest motion of the misplaced layout differs from one of the design's."""

    twist: Twist
    """The design's motion."""
    tilt_deg: Spread
    """The angle by which its axis or direction is off."""
    shift: Spread | None
    """The distance by which its axis is off, at the motion's own point. None for a translation."""
    parasitic: Spread
    """For a rotation or screw, the error in pitch: length per radian. For a translation, the
    rotation that comes with it: radians per length."""


@dataclass(frozen=True, eq=False)
class ToleranceReport(Displayed):
    """What `tolerance_study` found. Printing it gives all of it in words.

    Attributes
    ----------
    error : float
        The standard deviation of each coordinate of each wire end, in the design's units.
    samples : int
        How many misplaced layouts were checked.
    motions : list of Wander
        For each of the design's motions, the spread of its `tilt_deg`, of the `shift` of its axis,
        and of its `parasitic` pitch or rotation. Each spread has `rms`, `p95` and `max`.
    same_dof : float
        The fraction of the samples that keep the design's DOF. Redundant wires can lock it.
    same_type : float
        The fraction that keep its type too.
    margin : float
        The least rank margin of any sample, for the constraints that the design is meant to have.

    Examples
    --------
    Three wires leave three motions, however they are misplaced.

    >>> import fact
    >>> report = fact.tolerance_study(fact.example("probe"), 0.01, samples=100)
    >>> report.same_dof, len(report.motions)
    (1.0, 3)
    """

    error: float
    samples: int
    motions: list[Wander]
    same_dof: float
    same_type: float
    margin: float
    _nominal: CheckReport

    def to_dict(self) -> dict[str, Any]:
        """The results as plain data: what `fact tolerance --json` prints."""
        frame = self._nominal.freedom.frame
        return {
            "error": self.error,
            "units": self._nominal.design.units,
            "samples": self.samples,
            "same_dof": self.same_dof,
            "same_type": self.same_type,
            "margin": self.margin,
            "motions": [_wander_as_dict(wander, frame) for wander in self.motions],
        }

    def __str__(self) -> str:
        nominal = self._nominal
        units = nominal.design.units
        lines = [
            f"{self.samples:,} samples, with each coordinate of each wire end off by "
            f"{self.error:g} {units} RMS.",
            f"{_percentage(self.same_dof)} keep {nominal.dof} DOF, and "
            f"{_percentage(self.same_type)} keep "
            f"Type {nominal.type.number}. The least rank margin is {self.margin:.2g}.",
        ]
        for wander in self.motions:
            lines += _wander_as_lines(wander, Words(nominal.freedom.frame, units))
        return "\n".join(lines)


def _wander_as_dict(wander: Wander, frame: Frame) -> dict[str, Any]:
    return json_form.motion(wander.twist, frame) | {
        "tilt_deg": wander.tilt_deg._asdict(),
        "shift": wander.shift._asdict() if wander.shift else None,
        "parasitic": wander.parasitic._asdict(),
    }


def _wander_as_lines(wander: Wander, words: Words) -> list[str]:
    def line(name: str, spread: Spread, unit: str) -> str:
        return f"  {name:<19}{spread.rms:.2g} {unit} RMS, 95% within {spread.p95:.2g}"

    lines = [words.screw(wander.twist), line("tilt", wander.tilt_deg, "deg")]
    if wander.shift:
        lines.append(line("axis shift", wander.shift, words.units))
        lines.append(line("parasitic pitch", wander.parasitic, f"{words.units}/rad"))
    else:
        lines.append(line("parasitic rotation", wander.parasitic, f"rad/{words.units}"))
    return lines


def _percentage(fraction: float) -> str:
    """A fraction in percent, with the decimals that keep it from reading as all or none."""
    decimals = 0
    if 0 < fraction < 1:
        while round(100 * fraction, decimals) in (0, 100):
            decimals += 1
    return f"{fraction:.{decimals}%}"


def tolerance_study(
    design: Design, error: float, *, samples: int = 1000, seed: int = 0
) -> ToleranceReport:
    """Misplace the ends of the wires at random, and find how far the motions change.

    Parameters
    ----------
    design : Design
        It must have only wires, all between ground and stage.
    error : float
        The standard deviation of each coordinate of each end, in the design's units.
    samples : int
        How many misplaced layouts to check.
    seed : int
        For the random numbers. The same seed gives the same result.

    Returns
    -------
    ToleranceReport
        How many samples keep the DOF and the type, and how far each motion's axis and pitch stray.

    Raises
    ------
    DesignError
        If the design has no wires or has other elements, or an argument is out of range.

    Examples
    --------
    With errors of 0.5 mm, the redundant fourth wire nearly always locks a motion.

    >>> import fact
    >>> study = fact.tolerance_study(fact.example("nanopositioner"), 0.5, samples=200)
    >>> study.same_dof < 0.05
    True
    """
    nominal = check(design)
    wires = _wires(design)
    try:
        error = values.positive(error)
    except DesignError as cause:
        raise DesignError(f"the placement error {cause.cause}") from None
    samples = values.option("samples", values.whole(1, MAX_WIRE_SAMPLES // len(wires)), samples)
    seed = values.option("seed", values.whole(0, 2**63), seed)
    ideal = np.array([(wire.start, wire.end) for wire in wires])
    ends = ideal + np.random.default_rng(seed).normal(0, error, (samples, *ideal.shape))
    found = sweep(ends, tolerance=design.tolerance)
    same_dof = found.dof == nominal.dof
    same_type = same_dof & (found.number == nominal.type.number)

    # The motions that each sample resists least, as many as the design has.
    frame = nominal.freedom.frame
    rank = 6 - nominal.dof
    wrenches = wire_wrenches((ends - frame.origin) / frame.size)
    _, strengths, directions = np.linalg.svd(wrenches, full_matrices=len(wires) < 6)
    freedoms = swap_halves(directions[:, rank:])

    if design.want and nominal.ok:
        twists = [motion.twist for motion in design.want]
    else:
        twists = nominal.freedom.simplest_basis(frame.origin)
    return ToleranceReport(
        error=error,
        samples=int(samples),
        motions=[_wander(twist, freedoms, frame) for twist in twists],
        same_dof=float(same_dof.mean()),
        same_type=float(same_type.mean()),
        margin=float((strengths[:, rank - 1] / strengths[:, 0]).min()),
        _nominal=nominal,
    )


def _wires(design: Design) -> list[Wire]:
    """The design's elements. Raises DesignError unless all are wires from ground to stage."""
    wires = []
    for element in design.elements:
        if not isinstance(element, Wire) or set(element.between) != {GROUND, STAGE}:
            raise DesignError(
                f"a tolerance study takes wires between ground and stage, so not {element.title}."
            )
        wires.append(element)
    if not wires:
        raise DesignError("a tolerance study needs wires, and the design has none.")
    return wires


def _wander(twist: Twist, freedoms: Array, frame: Frame) -> Wander:
    """Compare a twist with its projection on orthonormal bases (samples, dof, 6) in a frame."""
    nearest = np.einsum("nd,ndk->nk", freedoms @ frame.to_local(twist.vector), freedoms)
    omega = nearest[:, :3]
    v = frame.size * nearest[:, 3:]  # at the frame's origin
    if twist.kind == "translation":
        return Wander(twist, _tilt_deg(v, twist.axis), None, Spread.of(norm(omega) / norm(v)))
    v_at_point = v + cross(omega, twist.point - frame.origin)
    omega_squared = dot(omega, omega)
    offsets = norm(cross(omega, v_at_point)) / omega_squared
    pitches = dot(omega, v_at_point) / omega_squared
    return Wander(
        twist, _tilt_deg(omega, twist.axis), Spread.of(offsets), Spread.of(pitches - twist.pitch)
    )


def _tilt_deg(vectors: Array, axis: Array) -> Spread:
    return Spread.of(np.degrees(np.arctan2(norm(cross(vectors, axis)), vectors @ axis)))
