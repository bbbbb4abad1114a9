"""The outline of an optimized part."""

import numpy as np
from manifold3d import CrossSection

from fact.errors import BuildError
from fact.planar.cutout import Cutout, disc, hull, union
from fact.topology.problem import Problem
from spacelib.vectors import Array

_CONTACT = 1e-3
"""The size of the patch by which a piece is tested for touching a port or a support, as a fraction
of the diagonal of the design space."""


def part_cutout(problem: Problem, shape: CrossSection, *, clip: bool) -> Cutout:
    """The piece of `shape` that joins the ports to a support, with its mirror image if it has one.

    Solid regions are added. With `clip`, what lies in a void or outside the space is cut off.
    """
    shape += _rectangles(problem._regions("solid"))
    if clip:
        shape -= _rectangles(problem._regions("void"))
        shape ^= _rectangles([np.array([(0, 0), problem._size])])
    contact = _CONTACT * float(np.hypot(*problem._size))
    outwards = np.array([(-contact, -contact), (contact, contact)])
    must_touch = [
        disc(problem.input._position, contact),
        disc(problem.output._position, contact),
        _rectangles([region + outwards for region in problem._regions("fixed")]),
    ]
    for piece in shape.decompose():
        if all((piece ^ each).area() > 0 for each in must_touch):
            whole = piece + piece.mirror((0, 1)) if problem.mirror else piece
            return Cutout(whole, problem.depth)
    raise BuildError(
        "the optimum does not join the input, the output and a fixed region in one piece. "
        "Allow more 'volume_fraction', stiffen the output's spring, or take a finer grid."
    )


def _rectangles(regions: list[Array]) -> CrossSection:
    return union(hull(np.add.outer(each[:, 0], 1j * each[:, 1])) for each in regions)
