"""`simp`: the density of each cell of a grid is optimized."""

from __future__ import annotations

from importlib.util import find_spec

import numpy as np

from fact import values
from fact.errors import DesignError
from fact.topology.optimum import Optimum
from fact.topology.problem import Problem
from fact.work import Progress

_SHARPNESS_START, _SHARPNESS_GROWTH = 2, 12
"""The projection starts soft, so that the layout can form. It grows by this factor, so that the
design ends black and white."""

_SHARPENING_START, _SHARPENING_SPAN = 0.2, 0.7
"""When that growth begins and how long it takes, as fractions of all the steps."""

_FIRMNESS_START, _FIRMNESS_FADE = 0.1, 2.5
"""The first weight of stiff ports in the objective, and the rate at which it falls to zero over
the run. See `Densities._objective`."""


def simp(
    problem: Problem,
    *,
    volume_fraction: float = 0.3,
    cells: int = 80,
    radius: float | None = None,
    robust: bool = True,
    steps: int = 150,
    progress: Progress | None = None,
) -> Optimum:
    """The layout with the most output motion, by optimizing the density of each cell of a grid.

    It needs the extra "topology".

    Parameters
    ----------
    problem : Problem
        The design space, the ports and the supports.
    volume_fraction : float, optional
        The fraction of the design space that may be filled, from 0.02 to 0.95.
    cells : int, optional
        The number of cells along the longer side.
    radius : float, optional
        The distance within which densities are averaged, in mm. It sets the finest feature. By
        default it is three cells.
    robust : bool, optional
        Whether to judge the worst of a thinner, the true and a thicker design. That rules out
        hinges of one node.
    steps : int, optional
        The number of steps of the optimizer.
    progress : callable, optional
        It is called after each step as ``progress(what, done, total)``, and may raise to stop.

    Returns
    -------
    Optimum
        The part, its motions and its densities.

    Raises
    ------
    BuildError
        If the result does not join the ports in one piece, or moves the output the wrong way.
    DesignError
        If an option is out of range, or the extra is not installed.

    Examples
    --------
    >>> from fact.topology import Port, Problem, simp
    >>> inverter = Problem(
    ...     size=(100, 50),
    ...     depth=5,
    ...     material="pom",
    ...     mirror=True,
    ...     input=Port((0, 0), "x", stiffness=1000),
    ...     output=Port((100, 0), "-x", stiffness=50),
    ...     fixed=[((0, 42), (0, 50))],
    ... )
    >>> found = simp(inverter, cells=20, radius=8, robust=False, steps=20)
    >>> found.density.shape, found.gain > 0
    ((10, 20), True)
    """
    if not isinstance(problem, Problem):
        raise TypeError(f"simp() takes a Problem, not a {type(problem).__name__}.")
    volume_fraction = values.option("volume_fraction", values.between(0.02, 0.95), volume_fraction)
    cell = max(problem._size) / values.option("cells", values.whole(8, 1000), cells)
    if radius is None:
        radius = 3 * cell
    radius = values.option("radius", values.between(1.2 * cell, 50 * cell), radius)
    steps = values.option("steps", values.whole(10, 10_000), steps)
    if not find_spec("pymoto"):
        raise DesignError(
            'SIMP needs the extra "topology". Install it with: pip install "pymoto>=2.0.1,<3" '
            '(or, in a clone of fact-flexure: pip install ".[topology]")'
        )
    from fact.topology.densities import Densities
    from fact.topology.outline import part_cutout

    model = Densities(problem, cell, radius, volume_fraction, robust)
    history = []
    for step in range(steps):
        elapsed = step / steps
        sharpening = np.clip((elapsed - _SHARPENING_START) / _SHARPENING_SPAN, 0, 1)
        sharpness = _SHARPNESS_START * _SHARPNESS_GROWTH**sharpening
        firmness = _FIRMNESS_START * max(0, 1 - _FIRMNESS_FADE * elapsed)
        history.append(model.step(sharpness, firmness))
        if progress:
            progress("Optimizing", step + 1, steps)
    input_motion, output_motion = model.motions()
    return Optimum(
        problem=problem,
        cutout=part_cutout(problem, model.shape(), clip=True),
        input_motion=input_motion,
        output_motion=output_motion,
        history=np.array(history),
        density=model.density,
    )
