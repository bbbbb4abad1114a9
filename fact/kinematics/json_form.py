"""A check's report as plain data, for programs."""

import math
from typing import Any

from fact.kinematics.redundancy import RedundantSet
from fact.kinematics.results import CheckResults
from fact.kinematics.wants import Comparison, ExtraMotion, MissingMotion
from fact.model.motion import Motion
from spacelib import Frame, FreedomSpace, Twist, Wrench, classify
from spacelib.vectors import Array

_DIGITS = 13
"""Significant digits beside the size of the layout: enough to hide rounding, and nothing else."""


def report(results: CheckResults) -> dict[str, Any]:
    """What `fact check --json` prints."""
    frame = results.freedom.frame
    return {
        "dof": results.dof,
        "type": results.type.to_dict(),
        "units": results.design.units,
        "freedom": (results.freedom.matrix + 0.0).tolist(),  # adding 0 turns -0 into 0
        "constraint": (results.constraint.matrix + 0.0).tolist(),
        "motions": [motion(twist, frame) for twist in results.motions],
        "redundant": results.redundant,
        "redundant_sets": [_redundant_set(group) for group in results.redundant_sets],
        "internal_dof": results.internal_dof,
        "loose_bodies": [
            {"body": body} | freedom(space) for body, space in results.loose_bodies.items()
        ],
        "margin": results.margin,
        "want": _want(results.want, frame) if results.want else None,
        "ok": results.ok,
        "warnings": list(results.warnings),
    }


def motion(twist: Twist, frame: Frame) -> dict[str, Any]:
    """A twist with the keys of a `[[want]]`, rounded for a layout of the frame's size."""
    axis = _rounded(twist.axis, size=1.0)
    pitch = float(twist.pitch)
    if math.isinf(pitch):
        return {"translation": axis}
    entry: dict[str, Any] = {"rotation": axis, "at": _rounded(twist.point, frame.size)}
    pitch = round(pitch, _decimals(frame.size))
    if pitch:
        entry["pitch"] = pitch
    return entry


def wanted(want: Motion, frame: Frame) -> dict[str, Any]:
    """A wanted motion as `motion` writes it, with its range if it has one."""
    ranges = {"range": want.range, "range_deg": want.range_deg}
    return motion(want.twist, frame) | {key: value for key, value in ranges.items() if value}


def freedom(space: FreedomSpace) -> dict[str, Any]:
    """The DOF, type and motions of one body relative to another."""
    return {
        "dof": space.dimension,
        "type": classify(space).to_dict(),
        "motions": [motion(twist, space.frame) for twist in space.simplest_basis()],
    }


def _redundant_set(group: RedundantSet) -> dict[str, Any]:
    return {
        "elements": list(group.elements),
        "count": group.count,
        "removable": list(group.removable),
        "loads": [{name: _wrench(wrench) for name, wrench in load.items()} for load in group.loads],
    }


def _wrench(wrench: Wrench) -> list[float]:
    largest = max(map(abs, wrench.vector.tolist()))
    return _rounded(wrench.vector, size=largest or 1.0)


def _want(want: Comparison, frame: Frame) -> dict[str, Any]:
    return {
        "type": want.type.to_dict(),
        "match": want.match,
        "missing": [_missing(each, frame) for each in want.missing],
        "extra": [_extra(each, frame) for each in want.extra],
        "why_not_parallel": want.type.type.why_not_parallel,
    }


def _missing(missing: MissingMotion, frame: Frame) -> dict[str, Any]:
    return motion(missing.twist, frame) | {"blocked_by": list(missing.blocked_by)}


def _extra(extra: ExtraMotion, frame: Frame) -> dict[str, Any]:
    wire = extra.remove_with
    line = {"from": list(wire.start), "to": list(wire.end)} if wire else None
    return motion(extra.twist, frame) | {"remove_with": line}


def _rounded(vector: Array, size: float) -> list[float]:
    decimals = _decimals(size)
    return [round(component, decimals) + 0.0 for component in vector.tolist()]


def _decimals(size: float) -> int:
    return _DIGITS - math.ceil(math.log10(size)) - 1
