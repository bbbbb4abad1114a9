"""The symmetries of a space about a setting's axis, and the sets of flexures that keep them."""

from dataclasses import dataclass

import numpy as np

from fact.geometry.capsules import segment_distance
from fact.synthesis.candidates import Candidates
from spacelib.vectors import AXES, Array, dot, rotation_matrix


@dataclass(frozen=True, eq=False)
class Symmetry:
    name: str
    matrices: list[Array]
    merit: float

    def suits(self, twists: Array) -> bool:
        for matrix in self.matrices:
            images = twists @ np.kron(np.diag([np.linalg.det(matrix), 1]), matrix).T
            if np.abs(images - images @ twists.T @ twists).max(initial=0) > 1e-6:
                return False
        return True


def _turns(count: int) -> list[Array]:
    return [rotation_matrix(2 * np.pi * step / count * AXES[2]) for step in range(count)]


def _mirrored(matrices: list[Array], axis: int) -> list[Array]:
    return [*matrices, *(m @ (AXES - 2 * np.outer(AXES[axis], AXES[axis])) for m in matrices)]


SYMMETRIES = (
    Symmetry("threefold", _mirrored(_turns(3), 1), 0.65),
    Symmetry("threefold", _turns(3), 0.55),
    Symmetry("fourfold", _mirrored(_turns(4), 1), 0.65),
    Symmetry("fourfold", _turns(4), 0.55),
    Symmetry("two mirror planes", _mirrored(_turns(2), 1), 0.55),
    Symmetry("twofold", _turns(2), 0.4),
    Symmetry("mirror plane", _mirrored(_turns(1), 1), 0.4),
    Symmetry("mirror plane", _mirrored(_turns(1), 0), 0.4),
    Symmetry("none", _turns(1), 0.0),
)


def orbits(pool: Candidates, symmetry: Symmetry) -> tuple[Candidates, Array]:
    """Each candidate with its images (n, k), and which of them are not repeats of one before."""
    images = Candidates.joined([pool.turned(matrix)[:, None] for matrix in symmetry.matrices], 1)
    apart = np.abs(images.points[:, :, None] - images.points[:, None]).max(axis=(-1, -2))
    sides = dot(images.sides[:, :, None], images.sides[:, None])
    same = (apart < 1e-5) & (np.abs(sides) >= 0.999 * dot(images.sides, images.sides)[..., None])
    return images, np.asarray(~np.tril(same, -1).any(axis=-1))


def are_clear(first: Candidates, second: Candidates) -> Array:
    """Broadcast over their shapes."""
    distances = segment_distance(
        first.segments[..., None, :, :], second.segments[..., None, :, :, :]
    )
    return np.asarray(distances.min(axis=(-1, -2)) > first.radii + second.radii - 1e-9)
