"""`ground_structure`: the thickness of each beam of a lattice is optimized."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from fact import values
from fact.errors import BuildError, DesignError
from fact.planar.arrays import as_points
from fact.planar.framework import Framework
from fact.topology.lattice import Lattice
from fact.topology.optimum import Optimum
from fact.topology.problem import Problem
from fact.work import Progress
from spacelib.vectors import Array

_VANISHING = 0.1
"""The lower bound on a thickness while the layout is sought, as a fraction of the least thickness
that can be made. A beam that is this thin has next to no effect."""

_KEPT = 0.25
"""A beam is kept if it then has more than this fraction of the least thickness."""

_OBJECTIVE_SCALE = 100
"""The factor on the objective, as the optimizer (SLSQP) sees it."""


def ground_structure(
    problem: Problem,
    *,
    volume_fraction: float = 0.15,
    cells: int = 6,
    thickness: tuple[float, float] | None = None,
    steps: int = 200,
    progress: Progress | None = None,
) -> Optimum:
    """The frame with the greatest ratio of mutual to strain energy, chosen from a lattice of beams.

    Parameters
    ----------
    problem : Problem
        The design space, the ports and the supports.
    volume_fraction : float, optional
        The fraction of the design space that the beams may fill, from 0.01 to 0.95.
    cells : int, optional
        The number of cells along the longer side, from 2 to 12.
    thickness : tuple of float, optional
        The least and the greatest thickness of a beam that is kept, in mm. By default they are a
        thirtieth and a sixth of a cell.
    steps : int, optional
        The most steps of each of the two passes: one chooses the beams, and one sizes them.
    progress : callable, optional
        It is called after each step as ``progress(what, done, total)``, and may raise to stop.

    Returns
    -------
    Optimum
        The part, its motions and its frame.

    Raises
    ------
    BuildError
        If no beams join the ports to a support, the thinnest take too much volume, or the output
        moves the wrong way.

    Examples
    --------
    >>> from fact.topology import Port, Problem, ground_structure
    >>> inverter = Problem(
    ...     size=(100, 50),
    ...     depth=5,
    ...     material="pom",
    ...     mirror=True,
    ...     input=Port((0, 0), "x", stiffness=1000),
    ...     output=Port((100, 0), "-x", stiffness=50),
    ...     fixed=[((0, 42), (0, 50))],
    ... )
    >>> round(ground_structure(inverter, cells=2).gain, 1)
    0.8
    """
    from fact.topology.outline import part_cutout  # it loads the library of solids

    if not isinstance(problem, Problem):
        raise TypeError(f"ground_structure() takes a Problem, not a {type(problem).__name__}.")
    volume_fraction = values.option("volume_fraction", values.between(0.01, 0.95), volume_fraction)
    width, height = problem._size
    max_area = volume_fraction * width * height
    lattice = Lattice(problem, values.option("cells", values.whole(2, 12), cells))
    steps = values.option("steps", values.whole(10, 10_000), steps)
    thinnest, thickest = _thickness_range(thickness, lattice.cell)
    history: list[float] = []

    def record(sizes: Array) -> None:
        history.append(lattice.ratio(sizes)[0])
        if progress:
            progress("Optimizing", len(history), 2 * steps)

    sizes = np.full(len(lattice.members), max_area / lattice.lengths.sum())
    sizes = _optimize(lattice, sizes, (_VANISHING * thinnest, thickest), max_area, steps, record)
    kept = lattice.keep((sizes > _KEPT * thinnest) | lattice.paths_to_ground(sizes))
    sizes = _optimize(lattice, sizes[kept], (thinnest, thickest), max_area, steps, record)
    if progress:
        progress("Optimizing", 2 * steps, 2 * steps)

    unit_motions = lattice.loads @ lattice.solved(sizes)[0]
    input_motion, output_motion = unit_motions * problem._share(problem.input) / problem._modulus
    framework = _framework(lattice, sizes)
    return Optimum(
        problem=problem,
        # Clipping would halve the beams that lie along an edge.
        cutout=part_cutout(problem, framework.cutout._shape, clip=False),
        input_motion=float(input_motion),
        output_motion=float(output_motion),
        history=np.array(history),
        framework=framework,
    )


def _thickness_range(given: tuple[float, float] | None, cell: float) -> tuple[float, float]:
    if given is None:
        given = cell / 30, cell / 6
    if np.shape(given) != (2,):
        raise DesignError("'thickness' must be two numbers: the least and the greatest.")
    thinnest = values.option("thickness", values.positive, given[0])
    return thinnest, values.option("thickness", values.between(thinnest, cell), given[1])


def _optimize(
    lattice: Lattice,
    start: Array,
    thickness_range: tuple[float, float],
    max_area: float,
    steps: int,
    record: Callable[[Array], None],
) -> Array:
    """The best thickness of each beam, in mm. `record` is given the thicknesses after each step."""
    from scipy.optimize import Bounds, LinearConstraint, minimize

    # The variables x are fractions of the greatest thickness.
    thinnest, thickest = thickness_range
    lower = np.where(lattice.solid, 1, thinnest / thickest)
    areas = thickest * lattice.lengths
    if areas @ lower > max_area:
        raise BuildError(
            "the solid regions and the thinnest beams take more than the 'volume_fraction'."
        )

    def objective(x: Array) -> tuple[float, Array]:
        ratio, slopes = lattice.ratio(thickest * x)
        return -_OBJECTIVE_SCALE * ratio, -_OBJECTIVE_SCALE * thickest * slopes

    found = minimize(
        objective,
        np.clip(start / thickest, lower, 1),
        method="SLSQP",
        jac=True,
        bounds=Bounds(lower, np.ones_like(lower)),
        constraints=LinearConstraint(areas / max_area, ub=1),
        callback=lambda x: record(thickest * x),
        options={"maxiter": steps},
    )
    return np.asarray(thickest * found.x)


def _framework(lattice: Lattice, thickness: Array) -> Framework:
    """The beams of a lattice as a frame, without the nodes that they do not use."""
    used, members = np.unique(lattice.members, return_inverse=True)
    return Framework(
        as_points(lattice.nodes[used]),
        members.reshape(-1, 2),
        thickness=thickness,
        depth=lattice.problem.depth,
        material=lattice.problem.material,
        fixed=np.flatnonzero(np.isin(used, lattice.fixed)).tolist(),
    )
