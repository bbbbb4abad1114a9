"""Arrays of flexures that a module could have, in its own frame."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from fact.elements.bent_blade import BentBlade
from fact.elements.blade import Blade
from fact.elements.flexure import Flexure
from fact.elements.wire import Wire
from fact.geometry.capsules import segment_distance
from fact.synthesis.module_frames import ModuleFrame
from fact.synthesis.request import KINDS
from fact.values import point
from spacelib.vectors import AXES, Array, cross, norm, unit

WIRE, BLADE, BENT_BLADE = range(len(KINDS))

MOMENT_CENTER = -AXES[2] / 2
"""The point about which wrenches are compared. It lies among the flexures."""

_PAD_DEPTH = 0.12
"""As a fraction of a flexure's length: how far it needs room beyond each end, for its pad."""

_RADII = np.array([0.085, 0.3, 0.15])
"""For each kind, as a fraction of its length: the room that it needs round its centre line."""


@dataclass(frozen=True, eq=False)
class Candidates:
    """Flexures in an array of any shape (...). It is indexed as a numpy array is."""

    kinds: NDArray[np.intp]
    """WIRE, BLADE or BENT_BLADE."""
    points: Array
    """(..., 3, 3): the end on the module's face, the middle or the corner, and the far end."""
    width_axes: Array
    """(..., 3): the unit vector along the width. For a wire it is zero."""
    costs: Array

    def __getitem__(self, which: Any) -> Self:
        return type(self)(*(getattr(self, field.name)[which] for field in fields(self)))

    def __len__(self) -> int:
        return len(self.kinds)

    @classmethod
    def joined(cls, parts: list[Self], axis: int = 0) -> Self:
        """Several arrays of them, concatenated along an axis."""
        names = [field.name for field in fields(cls)]
        return cls(*(np.concatenate([getattr(each, n) for each in parts], axis) for n in names))

    def transformed(self, matrix: Array) -> Self:
        """Their images under a rotation or a reflection (3, 3)."""
        return replace(self, points=self.points @ matrix.T, width_axes=self.width_axes @ matrix.T)

    @property
    def constraint_counts(self) -> NDArray[np.intp]:
        return np.where(self.kinds == BLADE, 3, 1)

    @property
    def lengths(self) -> Array:
        return np.asarray(norm(np.diff(self.points, axis=-2)).sum(axis=-1))

    @property
    def wrenches(self) -> Array:
        """Their constraints (..., 3, 6) about `MOMENT_CENTER`. Rows that a kind lacks are zero."""
        arm = self.points[..., 1, :] - MOMENT_CENTER
        along = unit(self.points[..., 2, :] - self.points[..., 1, :])
        line = np.where((self.kinds == BENT_BLADE)[..., None], self.width_axes, along)
        normal = cross(along, self.width_axes)
        rows = [
            np.concatenate([line, cross(arm, line)], axis=-1),
            np.concatenate([self.width_axes, cross(arm, self.width_axes)], axis=-1),
            np.concatenate([np.zeros_like(normal), normal / 2], axis=-1),
        ]
        has_row = np.arange(3) < self.constraint_counts[..., None]
        return np.where(has_row[..., None], np.stack(rows, axis=-2), 0.0)

    @property
    def segments(self) -> Array:
        """(..., 2, 2, 3): the two halves of each, from the back of its pad to the middle."""
        ends, middle = self.points[..., ::2, :], self.points[..., 1:2, :]
        pads = ends + _PAD_DEPTH * self.lengths[..., None, None] * unit(ends - middle)
        return np.stack([pads, np.broadcast_to(middle, pads.shape)], axis=-2)

    @property
    def radii(self) -> Array:
        """The room that each needs round its `segments`."""
        return np.asarray(self.lengths * _RADII[self.kinds])

    def are_clear_of(self, others: "Candidates") -> NDArray[np.bool_]:
        """Which pairs leave each other enough room. The two arrays are broadcast together."""
        distances = segment_distance(
            self.segments[..., None, :, :], others.segments[..., None, :, :, :]
        )
        return np.asarray(distances.min(axis=(-1, -2)) > self.radii + others.radii - 1e-9)

    def flexures(
        self, frame: ModuleFrame, between: tuple[str, str], *, face_is_second: bool
    ) -> Iterator[Flexure]:
        """Those of a flat array as elements. The module's face is on the first or second body."""
        width_axes = self.width_axes @ frame.axes
        for kind, points, width_axis in zip(self.kinds, self.points, width_axes, strict=True):
            start, corner, end = map(point, frame.world(points[::-1] if face_is_second else points))
            if kind == WIRE:
                yield Wire(start, end, between=between)
            elif kind == BLADE:
                normal = unit(cross(np.subtract(end, start), width_axis))
                yield Blade(start, end, point(normal), between=between)
            else:
                yield BentBlade(start, end, corner=corner, between=between)
