"""`ground_structure`: the thickness of each beam of a lattice is optimized."""

from itertools import pairwise
from typing import Any

import numpy as np

from fact import values
from fact.errors import BuildError, DesignError
from fact.planar import framework as frames
from fact.planar.arrays import as_points
from fact.topology.problem import Optimum, Problem
from fact.work import Progress
from spacelib.vectors import Array

_GHOST = 0.1
"""The least thickness while the layout is sought, as a part of the least that is made."""


class Lattice:
    """Cells with both diagonals, which meet at a node, so that no two beams cross."""

    def __init__(self, problem: Problem, cells: int) -> None:
        self.problem, corner = problem, problem._corner
        self.cell = max(corner.real, corner.imag) / cells
        marks = [problem.input._place, problem.output._place]
        marks += [
            complex(*each)
            for key in ("fixed", "void", "solid")
            for r in problem._regions(key)
            for each in r
        ]
        xs, ys = (
            _lines(part(corner), part(np.array(marks)), self.cell) for part in (np.real, np.imag)
        )
        grid = np.add.outer(1j * ys, xs)
        self.nodes = np.append(grid, (grid[1:, 1:] + grid[:-1, :-1]) / 2)
        at = np.arange(grid.size).reshape(grid.shape)
        middles = np.arange(grid.size, len(self.nodes))
        pairs = [(at[:, :-1], at[:, 1:]), (at[:-1], at[1:])]
        pairs += [(each, middles) for each in (at[1:, 1:], at[1:, :-1], at[:-1, 1:], at[:-1, :-1])]
        members = np.vstack([np.column_stack([np.ravel(a), np.ravel(b)]) for a, b in pairs])
        along = self.nodes[members] @ np.array([[0.9, 0.5, 0.1], [0.1, 0.5, 0.9]])
        self.fixed = np.flatnonzero(problem._within("fixed", self.nodes, 1e-9 * self.cell))
        self.members = members[
            ~problem._within("void", along).any(axis=1) & ~np.isin(members, self.fixed).all(axis=1)
        ]
        self.loads, self.springs = problem._ports(self.nodes, 3)
        self.ports = np.abs(self.loads).argmax(axis=1) // 3
        self.keep(np.ones(len(self.members), dtype=bool))

    def keep(self, kept: Any) -> Any:
        """Only these beams, and of them only those that can carry a load. Returns which."""
        kept = (
            kept
            & frames.grounded(self.members[kept], self.fixed, len(self.nodes))[self.members[:, 0]]
        )
        mirrored = self.problem.mirror & (self.nodes.imag == 0)
        ends = np.append(self.fixed, [*self.ports, *np.flatnonzero(mirrored)]).astype(int)
        while True:
            loose = np.bincount(self.members[kept].ravel(), minlength=len(self.nodes)) == 1
            loose[ends] = False
            if not (dangling := kept & loose[self.members].any(axis=1)).any():
                break
            kept = kept & ~dangling
        self.members = self.members[kept]
        if not np.isin(self.ports, self.members).all():
            raise BuildError(
                "no beams lead from a fixed region to both ports. Take more 'cells', "
                "or look at the void regions."
            )
        spans = np.diff(self.nodes[self.members])[:, 0]
        # Half of a beam on the mirror line belongs to the other side.
        self.shares = np.where(mirrored[self.members].all(axis=1), 0.5, 1.0)
        self.lengths = np.abs(spans) * self.shares
        self.units = np.array(frames.unit_stiffness(spans)) * self.shares[:, None, None]
        self.solid = self.problem._within("solid", self.nodes[self.members]).all(axis=1)
        used = np.unique(frames.coordinates(self.members))
        self.free = np.setdiff1d(used, self.problem._held(self.nodes, 3, 1e-9 * self.cell))
        return kept

    def lifelines(self, thickness: Array) -> Any:
        """The beams of the stoutest way from each port to a fixed node."""
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import dijkstra

        graph = csr_array((self.lengths / thickness, self.members.T), (len(self.nodes),) * 2)
        before = dijkstra(graph, False, self.fixed, True, min_only=True)[1]
        on = np.zeros(len(self.members), dtype=bool)
        for node in self.ports:
            while before[node] >= 0:
                on |= np.isin(self.members, [node, before[node]]).all(axis=1)
                node = before[node]
        return on

    def solved(self, thickness: Array) -> Array:
        """The motions under a unit load at the input, and at the output, for E·depth = 1."""
        t = thickness[:, None, None]
        stiffness = frames.assembled(
            self.members, t * self.units[0] + t**3 / 12 * self.units[1], len(self.nodes)
        )
        stiffness += self.loads.T * self.springs @ self.loads
        moves = np.zeros_like(self.loads)
        moves[:, self.free] = np.linalg.solve(
            stiffness[np.ix_(self.free, self.free)], self.loads[:, self.free].T
        ).T
        return moves

    def ratio(self, thickness: Array) -> tuple[float, Array]:
        """MPE/SE as in the Handbook's equation 7.2, and its slope by each thickness."""
        pushed, probed = self.solved(thickness)
        mutual = self.loads[1] @ pushed
        # With the input held, by the force there that undoes its motion.
        resisted = probed - pushed * mutual / (self.loads[0] @ pushed)
        strain = self.loads[1] @ resisted
        slopes = self.units[0] + thickness[:, None, None] ** 2 / 4 * self.units[1]
        u, v, w = (each[frames.coordinates(self.members)] for each in (pushed, probed, resisted))
        by_mutual, by_strain = (
            -np.einsum("mi,mij,mj->m", a, slopes, b) for a, b in ((u, v), (w, w))
        )
        return float(mutual / strain), (by_mutual - by_strain * mutual / strain) / strain


def _lines(side: float, marks: Array, cell: float) -> Array:
    """Through the ports, and through the corners of regions where they are not too near."""
    chosen = [0.0, side]
    for index, mark in enumerate(marks.clip(0, side)):
        if np.abs(np.subtract(chosen, mark)).min() > (1e-9 if index < 2 else cell / 4):
            chosen.append(mark)
    edges = np.sort(chosen)
    pieces = (
        np.linspace(a, b, max(1, round((b - a) / cell)), endpoint=False) for a, b in pairwise(edges)
    )
    return np.concatenate([*pieces, [side]])


def ground_structure(
    problem: Problem,
    *,
    volume_fraction: float = 0.15,
    cells: int = 6,
    thickness: tuple[float, float] | None = None,
    steps: int = 200,
    progress: Progress | None = None,
) -> Optimum:
    """The greatest mutual energy over strain energy, from a part of the rectangle.

    The longer side has so many `cells`. A beam is left out, or has a `thickness` in the range
    given: by default from a thirtieth to a sixth of a cell.
    """
    from scipy.optimize import LinearConstraint, minimize

    if not isinstance(problem, Problem):
        raise TypeError(f"ground_structure() takes a Problem, not a {type(problem).__name__}.")
    room = (
        values.option("volume_fraction", values.between(0.01, 0.95), volume_fraction)
        * problem._corner.real
        * problem._corner.imag
    )
    lattice = Lattice(problem, values.option("cells", values.whole(2, 12), cells))
    steps = values.option("steps", values.whole(10, 10_000), steps)
    limits = (lattice.cell / 30, lattice.cell / 6) if thickness is None else thickness
    if np.shape(limits) != (2,):
        raise DesignError("'thickness' must be two numbers: the least and the greatest.")
    least = values.option("thickness", values.positive, limits[0])
    most = values.option("thickness", values.between(least, lattice.cell), limits[1])
    history: list[float] = []

    def optimized(start: Array, lower: float) -> Array:
        def objective(x: Array) -> tuple[float, Array]:
            ratio, slopes = lattice.ratio(most * x)
            return -100 * ratio, -100 * most * slopes

        def told(x: Array) -> None:
            history.append(lattice.ratio(most * x)[0])
            if progress:
                progress("Optimizing", len(history), 2 * steps)

        bounds = [(1 if solid else lower / most, 1) for solid in lattice.solid]
        if most * lattice.lengths @ np.array(bounds)[:, 0] > room:
            raise BuildError(
                "the solid regions and the thinnest beams take more than the 'volume_fraction'."
            )
        limit = LinearConstraint(most * lattice.lengths / room, ub=1)
        options = {"jac": True, "bounds": bounds, "constraints": limit, "callback": told}
        found = minimize(
            objective,
            np.clip(start / most, *np.transpose(bounds)),
            method="SLSQP",
            options={"maxiter": steps},
            **options,
        )
        return np.asarray(most * found.x)

    sizes = optimized(np.full(len(lattice.members), room / lattice.lengths.sum()), _GHOST * least)
    sizes = optimized(sizes[lattice.keep((sizes > least / 4) | lattice.lifelines(sizes))], least)
    if progress:
        progress("Optimizing", 2 * steps, 2 * steps)
    motions = (
        lattice.loads @ lattice.solved(sizes)[0] * problem._share(problem.input) / problem._modulus
    )
    used, members = np.unique(lattice.members, return_inverse=True)
    framework = frames.Framework(
        as_points(lattice.nodes[used]),
        members.reshape(-1, 2),
        thickness=sizes,
        depth=problem.depth,
        material=problem.material,
        fixed=np.flatnonzero(np.isin(used, lattice.fixed)).tolist(),
    )
    return Optimum(
        problem=problem,
        cutout=problem._cutout(framework.cutout._shape, clipped=False),
        input_motion=float(motions[0]),
        output_motion=float(motions[1]),
        history=np.array(history),
        framework=framework,
    )
