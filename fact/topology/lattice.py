"""The lattice of beams from which a ground structure is chosen, and its analysis."""

from itertools import pairwise
from typing import Any

import numpy as np

from fact.errors import BuildError
from fact.planar.arrays import as_complex
from fact.planar.members import assembled, coordinates, grounded, unit_stiffness
from fact.topology.problem import Problem
from spacelib.vectors import Array

_ROUNDING = 1e-9
"""Positions that differ by less than this, in cells or in mm, count as the same."""

_MIN_LINE_SPACING = 0.25
"""A corner of a region gets no grid line if one lies within this many cells: it avoids slivers."""

_VOID_PROBES = np.array([0.1, 0.5, 0.9])
"""The fractions of a beam's length at which it is tested for lying in a void."""


class Lattice:
    """A grid of beams with both diagonals, which meet at a node so that no two beams cross.

    `nodes` are complex numbers, and `members` (m, 2) are pairs of their indices. E·depth is 1.
    """

    def __init__(self, problem: Problem, cells: int) -> None:
        self.problem = problem
        self.cell = max(problem._size) / cells
        self.nodes, members = _braced_grid(problem, self.cell)
        self.fixed = np.flatnonzero(problem._within("fixed", self.nodes, _ROUNDING * self.cell))
        probes = self.nodes[members] @ np.array([_VOID_PROBES[::-1], _VOID_PROBES])
        in_void = problem._within("void", probes).any(axis=1)
        between_supports = np.isin(members, self.fixed).all(axis=1)
        self.members = members[~in_void & ~between_supports]
        self.loads, self.springs = problem._port_loads(self.nodes, per_node=3)
        self.ports = np.abs(self.loads).argmax(axis=1) // 3
        self.keep(np.ones(len(self.members), dtype=bool))

    def keep(self, wanted: Any) -> Any:
        """Remove all but the `wanted` beams that can carry a load. Returns which are kept."""
        on_mirror_line = self.problem._on_mirror_line(self.nodes)
        kept = self._load_bearing(wanted, on_mirror_line)
        self.members = self.members[kept]
        if not np.isin(self.ports, self.members).all():
            raise BuildError(
                "no beams lead from a fixed region to both ports. Take more 'cells', "
                "or look at the void regions."
            )
        spans = np.diff(self.nodes[self.members])[:, 0]
        # Half of a beam on the mirror line belongs to the other side.
        shares = np.where(on_mirror_line[self.members].all(axis=1), 0.5, 1.0)
        self.lengths = np.abs(spans) * shares
        self.stretching, self.bending = np.array(unit_stiffness(spans)) * shares[:, None, None]
        self.solid = self.problem._within("solid", self.nodes[self.members]).all(axis=1)
        held = self.problem._held(self.nodes, per_node=3, margin=_ROUNDING * self.cell)
        self.free = np.setdiff1d(np.unique(coordinates(self.members)), held)
        return kept

    def _load_bearing(self, wanted: Any, on_mirror_line: Any) -> Any:
        """The mask `wanted`, without the beams that reach no support or have a loose end."""
        is_grounded = grounded(self.members[wanted], self.fixed, len(self.nodes))
        kept = wanted & is_grounded[self.members[:, 0]]
        may_be_end = on_mirror_line.copy()
        may_be_end[self.fixed] = True
        may_be_end[self.ports] = True
        while True:
            beam_counts = np.bincount(self.members[kept].ravel(), minlength=len(self.nodes))
            is_loose = (beam_counts == 1) & ~may_be_end
            dangling = kept & is_loose[self.members].any(axis=1)
            if not dangling.any():
                return kept
            kept = kept & ~dangling

    def paths_to_ground(self, thickness: Array) -> Any:
        """The mask of the beams on the stoutest path from each port to a fixed node."""
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import dijkstra

        count = len(self.nodes)
        graph = csr_array((self.lengths / thickness, self.members.T), (count, count))
        previous = dijkstra(
            graph, directed=False, indices=self.fixed, return_predecessors=True, min_only=True
        )[1]
        on_path = np.zeros(len(self.members), dtype=bool)
        for node in self.ports:
            while previous[node] >= 0:
                on_path |= np.isin(self.members, [node, previous[node]]).all(axis=1)
                node = previous[node]
        return on_path

    def solved(self, thickness: Array) -> Array:
        """The displacements (2, coordinates) under a unit load at the input, and at the output."""
        t = thickness[:, None, None]
        matrices = t * self.stretching + t**3 / 12 * self.bending
        stiffness = assembled(self.members, matrices, len(self.nodes))
        stiffness += (self.loads.T * self.springs) @ self.loads
        displacements = np.zeros_like(self.loads)
        displacements[:, self.free] = np.linalg.solve(
            stiffness[np.ix_(self.free, self.free)], self.loads[:, self.free].T
        ).T
        return displacements

    def ratio(self, thickness: Array) -> tuple[float, Array]:
        """Mutual over strain energy (the Handbook's equation 7.2), and its slopes by thickness."""
        input_load, output_load = self.loads
        from_input, from_output = self.solved(thickness)
        mutual = output_load @ from_input
        # The input is held, by the force there that undoes its motion.
        input_held = from_output - from_input * mutual / (input_load @ from_input)
        strain = output_load @ input_held

        stiffness_slopes = self.stretching + thickness[:, None, None] ** 2 / 4 * self.bending
        indices = coordinates(self.members)

        def slopes(u: Array, v: Array) -> Any:
            return -np.einsum("mi,mij,mj->m", u[indices], stiffness_slopes, v[indices])

        mutual_slopes = slopes(from_input, from_output)
        strain_slopes = slopes(input_held, input_held)
        return float(mutual / strain), (mutual_slopes - strain_slopes * mutual / strain) / strain


def _braced_grid(problem: Problem, cell: float) -> tuple[Any, Any]:
    """The nodes and the members (m, 2) of the full lattice."""
    width, height = problem._size
    ports = np.array([problem.input._position, problem.output._position])
    regions = [each for key in ("fixed", "void", "solid") for each in problem._regions(key)]
    corners = as_complex(np.vstack(regions))
    xs = _grid_lines(width, ports.real, corners.real, cell)
    ys = _grid_lines(height, ports.imag, corners.imag, cell)
    grid = np.add.outer(1j * ys, xs)
    nodes = np.append(grid, (grid[1:, 1:] + grid[:-1, :-1]) / 2)

    index = np.arange(grid.size).reshape(grid.shape)
    cell_centers = np.arange(grid.size, len(nodes))
    cell_corners = index[1:, 1:], index[1:, :-1], index[:-1, 1:], index[:-1, :-1]
    ends = [(index[:, :-1], index[:, 1:]), (index[:-1], index[1:])]
    ends += [(corner, cell_centers) for corner in cell_corners]
    return nodes, np.vstack([np.column_stack([a.ravel(), b.ravel()]) for a, b in ends])


def _grid_lines(side: float, ports: Array, corners: Array, cell: float) -> Array:
    """The coordinates of the lines along one axis: through the ports and most of the corners."""
    chosen = [0.0, side]
    for marks, min_spacing in ((ports, _ROUNDING), (corners, _MIN_LINE_SPACING * cell)):
        for mark in marks.clip(0, side):
            if np.abs(np.subtract(chosen, mark)).min() > min_spacing:
                chosen.append(mark)
    pieces = [
        np.linspace(start, end, max(1, round((end - start) / cell)), endpoint=False)
        for start, end in pairwise(np.sort(chosen))
    ]
    return np.concatenate([*pieces, [side]])
