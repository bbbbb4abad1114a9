"""The symmetries of a space about a module's axis, and the sets of flexures that keep them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fact.synthesis.candidates import Candidates
from spacelib.vectors import AXES, Array, dot, rotation_matrix

_SAME_SPACE = 1e-6
"""How far the image of a unit twist may lie outside its space, through rounding."""

_SAME_PLACE = 1e-5
_SAME_WIDTH_AXIS = 0.999
"""In radii, and as a cosine: two images that agree this well are one flexure."""


@dataclass(frozen=True, eq=False)
class Symmetry:
    """A group of rotations about z and of reflections in planes through z."""

    name: str
    matrices: list[Array]
    """Each is (3, 3). The first is the identity."""
    merit: float
    """What is taken off the cost of a module that has it."""

    @property
    def rotation_count(self) -> int:
        """How many of its matrices are rotations, the identity among them."""
        return sum(1 for matrix in self.matrices if np.linalg.det(matrix) > 0)

    def suits(self, twists: Array) -> bool:
        """Whether the space of some orthonormal twists (n, 6) has this symmetry."""
        for matrix in self.matrices:
            # A reflection also reverses the sense of a rotation.
            images = twists @ np.kron(np.diag([np.linalg.det(matrix), 1]), matrix).T
            if np.abs(images - images @ twists.T @ twists).max(initial=0) > _SAME_SPACE:
                return False
        return True


def _rotations(count: int) -> list[Array]:
    return [rotation_matrix(2 * np.pi * step / count * AXES[2]) for step in range(count)]


def _mirrored(matrices: list[Array], normal: Array) -> list[Array]:
    mirror = AXES - 2 * np.outer(normal, normal)
    return [*matrices, *(matrix @ mirror for matrix in matrices)]


NO_SYMMETRY = Symmetry("none", _rotations(1), 0.0)

SYMMETRIES = (
    Symmetry("threefold", _mirrored(_rotations(3), AXES[1]), 0.65),
    Symmetry("threefold", _rotations(3), 0.55),
    Symmetry("fourfold", _mirrored(_rotations(4), AXES[1]), 0.65),
    Symmetry("fourfold", _rotations(4), 0.55),
    Symmetry("two mirror planes", _mirrored(_rotations(2), AXES[1]), 0.55),
    Symmetry("twofold", _rotations(2), 0.4),
    Symmetry("mirror plane", _mirrored(_rotations(1), AXES[1]), 0.4),
    Symmetry("mirror plane", _mirrored(_rotations(1), AXES[0]), 0.4),
    NO_SYMMETRY,
)


@dataclass(frozen=True, eq=False)
class Orbits:
    """Symmetric sets of flexures. Each is one candidate with its images under a symmetry."""

    images: Candidates
    """(orbits, matrices). The first of each row is the candidate itself."""
    is_distinct: NDArray[np.bool_]
    """(orbits, matrices): False for an image that repeats an earlier one of its row."""

    @classmethod
    def of(cls, pool: Candidates, symmetry: Symmetry) -> "Orbits":
        """The orbit of each candidate of a pool (n,)."""
        columns = [pool.transformed(matrix)[:, None] for matrix in symmetry.matrices]
        images = Candidates.joined(columns, axis=1)
        points, axes = images.points, images.width_axes
        distances = np.abs(points[:, :, None] - points[:, None]).max(axis=(-1, -2))
        # The width axis of a wire is zero, so this holds for any two wires.
        cosines = np.abs(dot(axes[:, :, None], axes[:, None]))
        is_parallel = cosines >= _SAME_WIDTH_AXIS * dot(axes, axes)[..., None]
        repeats_earlier = np.tril((distances < _SAME_PLACE) & is_parallel, -1).any(axis=-1)
        return cls(images, np.asarray(~repeats_earlier))

    def __len__(self) -> int:
        return len(self.images)

    def __getitem__(self, which: NDArray[np.bool_] | NDArray[np.intp]) -> "Orbits":
        return Orbits(self.images[which], self.is_distinct[which])

    @property
    def constraint_counts(self) -> NDArray[np.intp]:
        """How many constraints each orbit has."""
        return np.asarray(np.where(self.is_distinct, self.images.constraint_counts, 0).sum(axis=1))

    @property
    def flexures(self) -> Candidates:
        """The distinct flexures of all the orbits, in a flat array."""
        return self.images[self.is_distinct]
