"""`tolerance_study`: what errors in placing the wires do to the motions."""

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


class Spread(NamedTuple):
    """The size of a deviation over all samples."""

    rms: float
    p95: float
    max: float

    @classmethod
    def of(cls, sizes: Array) -> Self:
        sizes = np.abs(sizes)
        return cls(
            float(np.sqrt(np.mean(sizes**2))), float(np.quantile(sizes, 0.95)), float(sizes.max())
        )


@dataclass(frozen=True)
class Wander:
    """How the nearest motion of the misplaced layout differs from one of the design's."""

    twist: Twist
    tilt_deg: Spread
    """Of its axis or direction."""
    shift: Spread | None
    """Of its axis, sideways, at the motion's own point. A translation has none."""
    parasitic: Spread
    """For a rotation or screw, the error in pitch: length per radian. For a translation, the
    rotation that comes with it: radians per length."""


@dataclass(frozen=True, eq=False)
class ToleranceReport(Displayed):
    error: float
    samples: int
    motions: list[Wander]
    same_dof: float
    """The share of samples that keep the design's DOF. Redundant wires can lock it."""
    same_type: float
    margin: float
    """The least of any sample, for the constraints that the design is meant to have."""
    _nominal: CheckReport

    def to_dict(self) -> dict[str, Any]:
        frame = self._nominal.freedom.frame
        return {
            "error": self.error,
            "units": self._nominal.design.units,
            "samples": self.samples,
            "same_dof": self.same_dof,
            "same_type": self.same_type,
            "margin": self.margin,
            "motions": [
                json_form.motion(each.twist, frame)
                | {
                    "tilt_deg": each.tilt_deg._asdict(),
                    "shift": each.shift._asdict() if each.shift else None,
                    "parasitic": each.parasitic._asdict(),
                }
                for each in self.motions
            ],
        }

    def __str__(self) -> str:
        units = self._nominal.design.units
        lines = [
            f"{self.samples:,} samples, with each coordinate of each wire end off by "
            f"{self.error:g} {units} RMS.",
            f"{_share(self.same_dof)} keep {self._nominal.dof} DOF, and "
            f"{_share(self.same_type)} keep "
            f"Type {self._nominal.type.number}. The least rank margin is {self.margin:.2g}.",
        ]
        for each in self.motions:
            lines.append(Words(self._nominal.freedom.frame, units).screw(each.twist))
            rows = [("tilt", each.tilt_deg, "deg")]
            if each.shift:
                rows += [
                    ("axis shift", each.shift, units),
                    ("parasitic pitch", each.parasitic, f"{units}/rad"),
                ]
            else:
                rows += [("parasitic rotation", each.parasitic, f"rad/{units}")]
            lines += [
                f"  {name:<19}{s.rms:.2g} {unit} RMS, 95% within {s.p95:.2g}"
                for name, s, unit in rows
            ]
        return "\n".join(lines)


def _share(part: float) -> str:
    """With the digits that keep it from reading as all or none, unless it is."""
    texts = (f"{part:.{digits}%}" for digits in range(9))
    return next(text for text in texts if part in (0, 1) or 0 < float(text[:-1]) < 100)


def tolerance_study(
    design: Design, error: float, *, samples: int = 1000, seed: int = 0
) -> ToleranceReport:
    """Misplace the wires at random. `error` is the standard deviation of each end's coordinates."""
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

    # The motions that each sample resists least, as many as the design has.
    frame, rank = nominal.freedom.frame, 6 - nominal.dof
    wrenches = wire_wrenches((ends - frame.origin) / frame.size)
    _, strengths, directions = np.linalg.svd(wrenches, full_matrices=len(wires) < 6)
    free = swap_halves(directions[:, rank:])
    twists = (
        [motion.twist for motion in design.want]
        if design.want and nominal.ok
        else nominal.freedom.simplest_basis(frame.origin)
    )
    same_dof = found.dof == nominal.dof
    return ToleranceReport(
        error,
        int(samples),
        [_wander(twist, free, frame) for twist in twists],
        float(same_dof.mean()),
        float((same_dof & (found.number == nominal.type.number)).mean()),
        float((strengths[:, rank - 1] / strengths[:, 0]).min()),
        nominal,
    )


def _wires(design: Design) -> list[Wire]:
    for element in design.elements:
        if not isinstance(element, Wire) or set(element.between) != {GROUND, STAGE}:
            cause = (
                f"a tolerance study takes wires between ground and stage, so not {element.title}."
            )
            raise DesignError(cause)
    if not design.elements:
        raise DesignError("a tolerance study needs wires, and the design has none.")
    return [element for element in design.elements if isinstance(element, Wire)]


def _wander(twist: Twist, free: Array, frame: Frame) -> Wander:
    """The twist is projected on `free`, an orthonormal basis (samples, dof, 6) in the frame."""
    local = np.einsum("nd,ndk->nk", free @ frame.to_local(twist.vector), free)
    turn, shift = local[:, :3], frame.size * local[:, 3:]
    main = shift if twist.kind == "translation" else turn
    tilt = Spread.of(np.degrees(np.arctan2(norm(cross(main, twist.axis)), main @ twist.axis)))
    if twist.kind == "translation":
        return Wander(twist, tilt, None, Spread.of(norm(turn) / norm(shift)))
    velocity = shift + cross(turn, twist.point - frame.origin)
    squared = dot(turn, turn)
    offset, pitch = norm(cross(turn, velocity)) / squared, dot(turn, velocity) / squared
    return Wander(twist, tilt, Spread.of(offset), Spread.of(pitch - twist.pitch))
