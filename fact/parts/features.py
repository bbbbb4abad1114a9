"""Walls and gaps that are finer than a process can make."""

from collections.abc import Iterator

import numpy as np
from manifold3d import Manifold

from fact.parts.clashes import Clash, Inspection, free_parts
from fact.parts.contact import TOUCHING, meeting_place, near_pairs
from fact.solids.meshing import facets
from spacelib.vectors import Array, cross, norm

_MOST_RAYS = 4000
_FACING = np.cos(np.radians(30))
"""Faces that are further than this from parallel make an edge, and no wall."""


def fine_features(seen: Inspection, min_feature: float) -> Iterator[Clash]:
    """`min_feature` is in the design's units."""
    least = min_feature / seen.site.frame.size * (1 - 1e-6)
    limit = f": less than the minimum of {min_feature:g} {seen.words.units}."
    for member in seen.members:
        if form := member.form:
            thin, at = min(form.width, form.thickness), form.legs[0].at(form.legs[0].length / 2)
        else:
            thin, at = _finest(member.shape, least, -1)
            slot, where = _finest(member.shape, least, 1)
            if slot < least:
                what = f"{member.title} has an opening {seen.length(slot)} wide"
                yield seen.found("narrow", [member], where, what, limit, False)
        if thin < least:
            what = f"{member.title} is {seen.length(thin)} thick"
            yield seen.found("thin", [member], at, what, limit, False)
    for pair in near_pairs(seen.members, seen.site.travel, least):
        # A flexure's own body is as near to it as its root is.
        if pair[0].form or pair[0].name not in pair[1].carriers:
            first, second = (member.shape for member in free_parts(*pair))
            if TOUCHING <= (gap := first.min_gap(second, 2 * least)) < least:
                what = f"{pair[0].title} and {pair[1].title} are {seen.length(gap)} apart"
                at = meeting_place(first, second, gap)
                yield seen.found("narrow", list(pair), at, what, limit, False)


def _finest(shape: Manifold, most: float, way: int) -> tuple[float, Array]:
    """The shortest ray from a face to one that it faces, inwards for `way` -1, and its middle."""
    surface = facets(shape)
    corners = surface.vertices[surface.triangles]
    areas = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    finest = most, np.zeros(3)
    for index in np.argsort(-norm(areas))[:_MOST_RAYS]:
        if norm(areas[index]) < 1e-3 * most**2:
            break
        start, normal = corners[index].mean(axis=0), areas[index] / norm(areas[index])
        for hit in shape.ray_cast(start + 1e-4 * most * way * normal, start + most * way * normal)[
            :1
        ]:
            length = float(norm(np.array(hit.position) - start))
            if length < finest[0] and normal @ hit.normal < -_FACING:
                finest = length, (start + hit.position) / 2
    return finest
