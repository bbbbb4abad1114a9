"""Straight beams that are joined rigidly in a plane, under small loads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.errors import DesignError, shown
from fact.model.graph import linked
from fact.model.material import Material
from fact.model.material_table import properties
from fact.planar.arrays import as_points, numbers, require
from fact.planar.points import apart, point, points
from spacelib.vectors import Array

if TYPE_CHECKING:
    from fact.planar.cutout import Cutout


def unit_stiffness(spans: Any) -> tuple[Array, Array]:
    """(m, 6, 6) twice: of members with EA = 1 that only stretch, and EI = 1 that only bend."""
    stretch, first, second = _strains(spans).transpose(1, 0, 2)
    lengths = np.abs(spans)[:, None, None]

    def outer(row: Array) -> Array:
        return np.asarray(row[:, :, None] * row[:, None] / lengths)

    return outer(stretch), 3 * outer(first + second) + outer(first - second)


def _strains(spans: Any) -> Array:
    """(m, 3, 6): the stretch, and each end's turn from the chord, for x, y and turn of the ends."""
    way, across = as_points(spans / np.abs(spans)), as_points(1j * spans / np.abs(spans) ** 2)
    rows = np.zeros((len(spans), 3, 6))
    rows[:, 0, :2], rows[:, 0, 3:5] = -way, way
    rows[:, 1:, :2], rows[:, 1:, 3:5] = across[:, None], -across[:, None]
    rows[:, 1, 2] = rows[:, 2, 5] = 1
    return rows


def coordinates(members: Any) -> Any:
    return (3 * members[:, :, None] + np.arange(3)).reshape(-1, 6)


def assembled(members: Any, matrices: Array, nodes: int) -> Array:
    whole, places = np.zeros((3 * nodes, 3 * nodes)), coordinates(members)
    np.add.at(whole, (places[:, :, None], places[:, None]), matrices)
    return whole


class Framework:
    """Each member joins two nodes, by number, and has its own `thickness` in the plane.

    The `fixed` nodes are clamped. The `stout` members stand for rigid links: in the cutout they are
    notched, so that the beams that they meet keep their length.
    """

    def __init__(
        self,
        nodes: ArrayLike,
        members: ArrayLike,
        *,
        thickness: ArrayLike,
        depth: float,
        material: str | Material,
        fixed: Sequence[int],
        stout: Sequence[int] = (),
    ) -> None:
        self._places = points("nodes", nodes)
        self.nodes = as_points(self._places)
        self.members = _indices("members", members, len(self.nodes))
        if self.members.ndim != 2 or self.members.shape[1] != 2:
            raise DesignError(f"'members' must be pairs of nodes, not {shown(members)}.")
        self._spans = np.diff(self._places[self.members])[:, 0]
        require(self._spans != 0, "a member must have a length")
        sizes = numbers("thickness", thickness, positive=True)
        if sizes.shape not in ((), self._spans.shape):
            raise DesignError("'thickness' must be one number, or one for each member.")
        self.thickness = sizes + np.zeros(len(self.members))
        self.depth: float = values.option("depth", values.positive, depth)
        self.material, self._young = material, 1000 * properties(material).young_gpa
        self.fixed = _indices("fixed", fixed, len(self.nodes)).ravel()
        self.stout = _indices("stout", stout, len(self.members)).ravel()
        require(
            grounded(self.members, self.fixed, len(self.nodes)),
            "each node must lead to a fixed one",
        )

    @cached_property
    def _stiffness(self) -> Array:
        stretching, bending = unit_stiffness(self._spans)
        t = self.thickness[:, None, None]
        matrices = self._young * self.depth * (t * stretching + t**3 / 12 * bending)
        return assembled(self.members, matrices, len(self.nodes))

    def node(self, at: ArrayLike) -> int:
        distances = np.abs(self._places - point("at", at))
        if distances.min() > 1e-6 * np.abs(self._spans).max():
            raise DesignError(f"no node is at {shown(at)}.")
        return int(distances.argmin())

    def under(self, loads: Mapping[int, ArrayLike]) -> "Deformation":
        """By the number of its node: forces along x and y in N, and a moment in N·mm."""
        forces, moves = np.zeros((2, len(self.nodes), 3))
        for node, load in loads.items():
            if (given := numbers("loads", load)).shape != (3,):
                raise DesignError(f"a load is two forces and a moment, not {shown(load)}.")
            forces[_indices("loads", node, len(self.nodes))] = given
        free = np.setdiff1d(np.arange(moves.size), 3 * self.fixed[:, None] + np.arange(3))
        moves.flat[free] = np.linalg.solve(self._stiffness[np.ix_(free, free)], forces.flat[free])
        return Deformation(self, moves)

    @cached_property
    def cutout(self) -> "Cutout":
        """With a block at each fixed node, to be clamped."""
        from fact.planar.cutout import Cutout, bar, disc, rod, union

        ends, slender = self._places[self.members], np.ones(len(self.members), dtype=bool)
        slender[self.stout] = False
        beams = list(zip(*ends[slender].T, self.thickness[slender], strict=True))
        blocks = [rod(ends[i, 0], ends[i, 1], self.thickness[i]) for i in self.stout]
        blocks += [disc(end, 1.5 * self.thickness[i]) for i in self.stout for end in ends[i]]
        usual = max(
            np.abs(self._spans).max() / 8,
            3 * self.thickness[slender].max(initial=0),
            1.5 * self.thickness.max(),
        )
        for node, place in zip(self.fixed, self._places[self.fixed], strict=True):
            others = ~(self.members == node).any(axis=1)
            room = apart(place, place, *ends[others].T) - 1.25 * self.thickness[others]
            if (side := min(usual, 1.8 * room.min(initial=np.inf))) > 0:
                blocks.append(disc(place, side))
        slots = union(bar(start, end, 3 * t) for start, end, t in beams)
        shape = union([union(blocks) - slots, *(rod(*beam) for beam in beams)])
        return Cutout(shape, self.depth)


@dataclass(frozen=True, eq=False)
class Deformation:
    framework: Framework
    moves: Array
    """For each node: along x and y in mm, and its turn in radians."""

    @property
    def _ends(self) -> Array:
        return np.asarray(self.moves.ravel()[coordinates(self.framework.members)])

    @property
    def stress_mpa(self) -> Array:
        """The greatest in each member."""
        frame = self.framework
        stretch, first, second = np.einsum("mij,mj->im", _strains(frame._spans), self._ends)
        bend = np.maximum(abs(2 * first + second), abs(first + 2 * second)) * frame.thickness
        return np.asarray(frame._young * (abs(stretch) + bend) / np.abs(frame._spans))

    def shapes(self, scale: float = 1.0) -> Array:
        """(m, n, 2): points along each member, with its motion magnified."""
        frame, s = self.framework, np.linspace(0, 1, 17)
        _, first, second = np.einsum("mij,mj->im", _strains(frame._spans), self._ends)[..., None]
        start, end = (frame._places + scale * self.moves[:, :2] @ [1, 1j])[frame.members].T
        bow = 1j * frame._spans[:, None] * s * (1 - s) * (first * (1 - s) - second * s)
        return as_points(np.outer(start, 1 - s) + np.outer(end, s) + scale * bow)


def grounded(members: Any, fixed: Any, nodes: int) -> Any:
    """For each node, whether members lead from it to one of the `fixed`."""
    labels = linked(np.arange(members.size) // 2, members.ravel(), nodes)
    return np.isin(labels, labels[fixed])


def _indices(key: str, value: Any, count: int) -> Any:
    given = numbers(key, value)
    rule = f"'{key}' must hold whole numbers from 0 to {count - 1}"
    require(np.isin(given, np.arange(count)), rule, given)
    return given.astype(int)
