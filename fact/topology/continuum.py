"""`simp`: the density of each cell of a grid is optimized."""

from importlib.util import find_spec

import numpy as np

from fact import values
from fact.errors import DesignError
from fact.topology.problem import Optimum, Problem
from fact.work import Progress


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
    """The most output for a force at the input, from a part of the rectangle.

    The longer side has so many `cells`. Densities are averaged within the `radius`, by default
    three cells. A `robust` design is the best when it is made too thin or too thick by a fifth of
    that, which rules out hinges of one node.
    """
    if not isinstance(problem, Problem):
        raise TypeError(f"simp() takes a Problem, not a {type(problem).__name__}.")
    volume_fraction = values.option("volume_fraction", values.between(0.02, 0.95), volume_fraction)
    cell = max(problem._corner.real, problem._corner.imag) / values.option(
        "cells", values.whole(8, 1000), cells
    )
    radius = values.option(
        "radius", values.between(1.2 * cell, 50 * cell), 3 * cell if radius is None else radius
    )
    steps = values.option("steps", values.whole(10, 10_000), steps)
    if not find_spec("pymoto"):
        raise DesignError(
            'SIMP needs the extra "topology". Install it with: pip install "pymoto>=2.0.1,<3" '
            '(or, in a clone of fact-flexure: pip install ".[topology]")'
        )
    from fact.topology.densities import Densities

    model, history = Densities(problem, cell, radius, volume_fraction, robust), []
    for step in range(steps):
        # The projection starts soft, so that the layout can form, and ends black and white.
        part = step / steps
        sharpness = 2 * 12 ** np.clip((part - 0.2) / 0.7, 0, 1)
        history.append(model.step(sharpness, firmness=0.1 * max(0, 1 - 2.5 * part)))
        if progress:
            progress("Optimizing", step + 1, steps)
    moved, output = model.motions()
    return Optimum(
        problem=problem,
        cutout=problem._cutout(model.shape()),
        input_motion=moved,
        output_motion=output,
        history=np.array(history),
        density=model.density,
    )
