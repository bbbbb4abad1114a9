"""A design being edited: its state, commands and undo. There is no Qt or VTK here."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np
from manifold3d import Manifold

import fact
from fact import CheckReport, Design, LineReport, Motion, Wire
from fact.cad.part import MAX_FLEXURES, build
from fact.kinematics.placement import WorkingVolume
from spacelib import Classification, Family, Frame, SpaceType, classify
from spacelib.vectors import Array

_CATALOG_RADIUS = 50.0
"""The size of working volume that suits the catalog's examples."""


@dataclass(frozen=True, eq=False)
class Spaces:
    """The pair of spaces on show: the wanted ones, or the design's own if it wants nothing."""

    type: Classification
    volume: WorkingVolume
    freedom: list[Family]
    constraint: list[Family]

    @classmethod
    def of(cls, report: CheckReport) -> Self:
        space = report.freedom if report.want is None else report.want.space
        volume = WorkingVolume.of(report.design, space.geometry)
        freedom, constraint = (
            side.families(volume.center, volume.radius) for side in (space, space.reciprocal())
        )
        return cls(classify(space), volume, freedom, constraint)

    @property
    def lines(self) -> Array:
        """(n, 2, 3): the constraint lines that can be picked."""
        picks = [family.segments for family in self.constraint if family.kind == "force"]
        return np.concatenate([np.zeros((0, 2, 3)), *picks])


@dataclass(frozen=True, eq=False)
class Bodies:
    """The bodies that export would write, in the design's frame. Ideal elements need none."""

    frame: Frame
    shapes: dict[str, Manifold]

    @classmethod
    def of(cls, design: Design) -> Self:
        if len(design.elements) > MAX_FLEXURES:  # too many to grow: only the given shapes
            design = replace(design, elements=[])
        part = build(design)
        return cls(part.site.frame, {name: body.shape for name, body in part.bodies.items()})


@dataclass(frozen=True, eq=False)
class _State:
    report: CheckReport
    spaces: Spaces
    bodies: Bodies

    @classmethod
    def of(cls, design: Design, spaces: Spaces | None = None) -> Self:
        report = fact.check(design)
        return cls(report, spaces or Spaces.of(report), Bodies.of(design))


class Session:
    def __init__(self, design: Design, path: str | os.PathLike[str] | None = None) -> None:
        self.path = None if path is None else Path(path)
        self._saved, self._on_disk = design, self._read_disk()
        self._history = [_State.of(design)]
        self._undone: list[_State] = []

    @property
    def design(self) -> Design:
        return self.report.design

    @property
    def report(self) -> CheckReport:
        return self._history[-1].report

    @property
    def spaces(self) -> Spaces:
        return self._history[-1].spaces

    @property
    def bodies(self) -> Bodies:
        return self._history[-1].bodies

    @property
    def modified(self) -> bool:
        return self.design != self._saved

    @property
    def changed_on_disk(self) -> bool:
        """Whether another program has written the file since it was opened or saved."""
        return self._read_disk() not in (self._on_disk, None)

    @property
    def can_undo(self) -> bool:
        return len(self._history) > 1

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def wire_at(self, line: int, fraction: float) -> Wire:
        """The wire that a click adds, so far along one of `spaces.lines`."""
        start, end = self.spaces.lines[line]
        return self.spaces.volume.wire_on(
            self.design, start + fraction * (end - start), end - start
        )

    def judge(self, wire: Wire) -> LineReport:
        return fact.check_line(self.design, wire.start, wire.end)

    def add(self, wire: Wire) -> None:
        # The lines stay where they are, so that the next one to pick does not move away.
        self._change(self.design.adding(wire), self.spaces)

    def remove(self, *names: str) -> None:
        self._change(self.design.without(*names), self.spaces if self.report.want else None)

    def want(self, entry: SpaceType) -> None:
        """Ask for the example of a type in the catalog, scaled to the working volume."""
        scale = WorkingVolume.of(replace(self.design, want=None)).radius / _CATALOG_RADIUS
        self._change(replace(self.design, want=example_motions(entry, scale)), None)

    def undo(self) -> None:
        if self.can_undo:
            self._undone.append(self._history.pop())

    def redo(self) -> None:
        if self.can_redo:
            self._history.append(self._undone.pop())

    def save(self, path: str | os.PathLike[str]) -> None:
        fact.save(self.design, path)
        self.path, self._saved = Path(path), self.design
        self._on_disk = self._read_disk()

    def _read_disk(self) -> bytes | None:
        try:
            return self.path.read_bytes() if self.path else None
        except OSError:
            return None

    def _change(self, design: Design, spaces: Spaces | None) -> None:
        self._history.append(_State.of(design, spaces))
        self._undone.clear()


def example_motions(entry: SpaceType, scale: float = 1.0) -> list[Motion]:
    """The example of a type as wants, with no more digits than a file needs."""

    def tidy(value: float, factor: float = 1.0) -> float:
        return float(f"{round(value, 9) * factor:.7g}")

    motions = []
    for twist in entry.example.simplest_basis():
        axis = [tidy(part) for part in twist.axis]
        if twist.kind == "translation":
            motions.append(fact.translation(axis))
        else:
            at = [tidy(part, scale) for part in twist.point]
            motions.append(fact.screw(axis, tidy(twist.pitch, scale), at))
    return motions
