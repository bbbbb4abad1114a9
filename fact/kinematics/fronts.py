"""One step in reducing a system of bodies: join some constraints, and eliminate some bodies.

As in a frontal solver, a *front* is what the part that has been reduced so far demands of the
bodies at its boundary.

A row holds one wrench `[f, m/L]` for each body, about that body's origin and with its size L. It
multiplies the displacements `[v, Lω]`, so every entry is a length per length, whatever the sizes.

Rows are combined by orthogonal transformations only, so a misplaced flexure never shows as more
than its misplacement. Left at that, the real constraints of a long chain would fade below the
tolerance. So once a direction has been judged to be a constraint, its strength is raised to at
least `LEAST_STRENGTH`.
"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from fact.kinematics.extent import Extent
from fact.kinematics.layout import Layout
from spacelib import Frame
from spacelib.tolerance import MAX_SENSITIVITY, long_range_allowance
from spacelib.vectors import Array, cross, norm

LEAST_STRENGTH = 1 / MAX_SENSITIVITY
"""Beside the strongest: the least strength with which a constraint goes on to the next step."""

_STRENGTH_ON_ONE_BODY = math.sqrt(0.5)
"""What a unit row between two bodies puts on each. Singular values are compared with no less, so
that a step which is left with nothing but rounding does not take that for a constraint."""


class BodyFrames(NamedTuple):
    """An origin (k, 3) and a size (k,) for each of some bodies."""

    origins: Array
    sizes: Array

    @classmethod
    def of(cls, frames: list[Frame]) -> Self:
        origins = np.array([frame.origin for frame in frames]).reshape(-1, 3)
        return cls(origins, np.array([frame.size for frame in frames]))

    def take(self, index: list[int] | slice) -> "BodyFrames":
        return BodyFrames(self.origins[index], self.sizes[index])

    def followed_by(self, other: "BodyFrames") -> "BodyFrames":
        origins = np.concatenate([self.origins, other.origins])
        return BodyFrames(origins, np.concatenate([self.sizes, other.sizes]))

    def wrenches_from(self, old: "BodyFrames", rows: Array) -> Array:
        """Rows (n, 6k) of wrenches `[f, m/L]`, restated from other frames in these."""
        force, moment = self._halves(rows)
        moment = moment * old.sizes[:, None] + cross(old.origins - self.origins, force)
        return np.concatenate([force, moment / self.sizes[:, None]], -1).reshape(rows.shape)

    def displacements_from(self, old: "BodyFrames", rows: Array) -> Array:
        """Rows (n, 6k) of displacements `[v, Lω]`, restated from other frames in these."""
        translation, rotation = self._halves(rows)
        rotation = rotation / old.sizes[:, None]
        translation = translation + cross(rotation, self.origins - old.origins)
        return np.concatenate([translation, rotation * self.sizes[:, None]], -1).reshape(rows.shape)

    def _halves(self, rows: Array) -> tuple[Array, Array]:
        by_body = rows.reshape(len(rows), len(self.sizes), 6)
        return by_body[..., :3], by_body[..., 3:]


def _empty() -> Array:
    return np.zeros((0, 0))


@dataclass(eq=False)
class Front:
    """What part of a system demands of the bodies at its boundary.

    It is made from one `layout`, or by joining its `children` and eliminating its `inner` bodies.
    The *rows below* are those of the layout, or those of all the children in order.
    """

    bodies: list[str]
    frames: BodyFrames
    rows: Array
    """(rank, 6 · bodies), orthogonal."""
    extent: Extent
    loads_below: Array
    """(rows below, rank): the loads in the rows below that make up each row here."""
    singular_values: Array
    """All that were compared with the tolerance in this step, on the tolerance's scale."""
    noise: float = 0.0
    """The largest singular value that was taken for zero, here or in any step before."""
    has_place: bool = True
    """False if it leaves only translations, which are the same in every frame."""
    layout: Layout | None = None
    children: list["Front"] = field(default_factory=list)
    inner: list[str] = field(default_factory=list)
    """The bodies that were eliminated here."""
    inner_frames: BodyFrames = field(default_factory=lambda: BodyFrames.of([]))
    inner_response: Array = field(default_factory=_empty)
    """(6 · bodies, 6 · inner): how the inner bodies move when the boundary does."""
    loose_motions: Array = field(default_factory=_empty)
    """(n, 6 · inner): how they can move with the boundary held."""
    self_stresses: Array = field(default_factory=_empty)
    """(rows below, n): loads that balance each other."""

    @classmethod
    def of(cls, layout: Layout) -> Self:
        """The front of the two bodies of one layout."""
        strengths = layout.strengths[: layout.rank]
        wrenches = strengths[:, None] * layout.directions[: layout.rank]
        front = cls(
            bodies=list(layout.bodies),
            frames=BodyFrames.of([layout.frame] * 2),
            rows=np.hstack([-wrenches, wrenches]),
            extent=layout.extent,
            loads_below=layout.row_loads * strengths,
            singular_values=layout.strengths,
            noise=layout.noise,
            layout=layout,
        )
        front.make_translations_exact(layout.frame.tolerance)
        return front

    def make_translations_exact(self, tolerance: float) -> None:
        """Remove from a front of two bodies the forces that are within the tolerance of none.

        They would put a trace of rotation into a translation, and that grows with distance.
        """
        forces, moments = self.rows[:, 6:9], self.rows[:, 9:]
        _, strengths, directions = np.linalg.svd(forces, full_matrices=False)
        held = directions[strengths > tolerance * norm(self.rows[:, 6:]).max(initial=0)]
        wrenches = np.hstack([forces @ held.T @ held, moments])
        self.rows = np.hstack([-wrenches, wrenches])
        pure_moments = len(wrenches) - len(held)
        self.has_place = pure_moments < 3

    def by_child(self, loads: Array) -> list[Array]:
        """Loads on the rows of all its children, divided among them."""
        return _divided(loads, [len(child.rows) for child in self.children])

    def restated(self, frames: BodyFrames) -> tuple[Array, Array]:
        """Its rows in other frames, strengthened, and the matrix by which that recombined them."""
        rows = frames.wrenches_from(self.frames, self.rows)
        # With no place or no size, its strengths would only reflect the choice of frame.
        least = LEAST_STRENGTH if self.has_place and self.extent.radius else 1.0
        recombination = strengthening(rows, least)
        return recombination @ rows, recombination


def strengthening(rows: Array, least: float) -> Array:
    """The matrix (n, n) that gives independent rows (n, m) singular values from `least` to 1."""
    left, values, _ = np.linalg.svd(rows, full_matrices=False)
    return np.asarray((left * np.maximum(values / values[:1], least) / values).T)


def join(
    children: list[Front],
    inner: list[str],
    frames: dict[str, Frame],
    extent: Extent,
    tolerance: float,
) -> Front:
    """Join the children's constraints, and eliminate the `inner` ones of the bodies in `frames`."""
    eliminated = set(inner)
    outer = [body for body in frames if body not in eliminated]
    all_frames = BodyFrames.of([frames[body] for body in inner + outer])
    outer_frames = all_frames.take(slice(len(inner), None))
    matrix, recombinations = _assembled(children, inner + outer, all_frames)
    on_inner, on_outer = matrix[:, : 6 * len(inner)], matrix[:, 6 * len(inner) :]

    noise = max((child.noise for child in children), default=0.0)
    span = extent.radius / float(np.median(all_frames.sizes))
    allowance = long_range_allowance(span, noise, tolerance)

    # The combinations of rows that hold the inner bodies are used up.
    combinations, inner_strengths, inner_directions = np.linalg.svd(on_inner)
    scale = max(inner_strengths.max(initial=0), _STRENGTH_ON_ONE_BODY)
    used = np.count_nonzero(inner_strengths > tolerance * allowance * scale)
    on_outer = combinations.T @ on_outer
    inner_response = -(on_outer[:used].T / inner_strengths[:used]) @ inner_directions[:used]

    # The others constrain the boundary, or else balance each other.
    spare_combinations, strengths, directions = np.linalg.svd(
        _balanced(on_outer[used:], outer_frames)
    )
    scale = max(strengths.max(initial=0), scale)
    rank = np.count_nonzero(strengths > tolerance * allowance * scale)
    loads = _on_children(combinations[:, used:] @ spare_combinations, recombinations)

    taken_for_zero = np.concatenate([inner_strengths[used:], strengths[rank:]])
    return Front(
        bodies=outer,
        frames=outer_frames,
        rows=strengths[:rank, None] * directions[:rank],
        extent=extent,
        loads_below=loads[:, :rank],
        singular_values=np.concatenate([inner_strengths, strengths]) / (allowance * scale),
        noise=max(noise, taken_for_zero.max(initial=0) / scale),
        children=children,
        inner=inner,
        inner_frames=all_frames.take(slice(len(inner))),
        inner_response=inner_response,
        loose_motions=inner_directions[used:],
        self_stresses=loads[:, rank:],
    )


def _assembled(
    children: list[Front], bodies: list[str], frames: BodyFrames
) -> tuple[Array, list[Array]]:
    """The rows of all the children as one matrix (n, 6 · bodies), and how each was recombined."""
    columns = {body: index for index, body in enumerate(bodies)}
    counts = [len(child.rows) for child in children]
    matrix = np.zeros((sum(counts), len(bodies), 6))
    recombinations = []
    for child, block in zip(children, _divided(matrix, counts), strict=True):
        own_columns = [columns[body] for body in child.bodies]
        rows, recombination = child.restated(frames.take(own_columns))
        block[:, own_columns] = rows.reshape(len(rows), len(own_columns), 6)
        recombinations.append(recombination)
    return matrix.reshape(len(matrix), 6 * len(bodies)), recombinations


def _on_children(loads: Array, recombinations: list[Array]) -> Array:
    """Loads (n, m) on the assembled rows, as loads on the children's own rows."""
    if not recombinations:
        return loads
    blocks = _divided(loads, [len(matrix) for matrix in recombinations])
    return np.vstack(
        [matrix.T @ block for matrix, block in zip(recombinations, blocks, strict=True)]
    )


def _divided(array: Array, counts: list[int]) -> list[Array]:
    """Views of an array, with so many of its rows in each."""
    views = []
    start = 0
    for count in counts:
        views.append(array[start : start + count])
        start += count
    return views


def _balanced(rows: Array, frames: BodyFrames) -> Array:
    """The rows less whatever resists moving all the bodies together, which rounding leaves."""
    count = len(frames.sizes)
    if not count:
        return rows
    rigid_motions = frames.displacements_from(frames.take([0] * count), np.tile(np.eye(6), count))
    basis = np.linalg.qr(rigid_motions.T)[0]
    return np.asarray(rows - rows @ basis @ basis.T)
