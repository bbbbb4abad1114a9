"""Walls and gaps that are finer than a process can make."""

from collections.abc import Iterator

import numpy as np
from manifold3d import Manifold

from fact.parts.clashes import free_parts
from fact.parts.contact import TOUCHING, meeting_place, near_pairs
from fact.parts.inspection import Clash, Inspection
from fact.solids.meshing import facets
from spacelib.vectors import Array, cross, norm

_MOST_RAYS = 4000
"""One ray is cast from each of the largest triangles of a body. This limits the time."""

_FACING = np.cos(np.radians(30))
"""Faces that are further than this from parallel make an edge, and no wall."""

_ROUNDING = 1e-6
"""A feature may be this fraction under the minimum, so that one of just that size passes."""

_LEAST_TRIANGLE = 1e-3
"""In squares of the minimum feature: twice the area of the least triangle that casts a ray."""

_RAY_START = 1e-4
"""As a fraction of its length: a ray starts this far off its own face, so as not to hit it."""

_INWARDS, _OUTWARDS = -1, 1


def fine_features(inspection: Inspection, min_feature: float) -> Iterator[Clash]:
    """The walls, openings and gaps that are finer than `min_feature`, in the design's units."""
    least = min_feature / inspection.site.frame.size * (1 - _ROUNDING)
    ending = f": less than the minimum of {min_feature:g} {inspection.words.units}."
    for member in inspection.members:
        if member.form:
            leg = member.form.legs[0]
            thickness = min(member.form.width, member.form.thickness)
            at = leg.at(leg.length / 2)
        else:
            opening, at = _shortest_ray(member.shape, least, _OUTWARDS)
            if opening < least:
                what = f"{member.title} has an opening {inspection.length(opening)} wide"
                yield inspection.clash("narrow", [member], at, what, ending)
            thickness, at = _shortest_ray(member.shape, least, _INWARDS)
        if thickness < least:
            what = f"{member.title} is {inspection.length(thickness)} thick"
            yield inspection.clash("thin", [member], at, what, ending)
    yield from _narrow_gaps(inspection, least, ending)


def _narrow_gaps(inspection: Inspection, least: float, ending: str) -> Iterator[Clash]:
    for first, second in near_pairs(inspection.members, inspection.site.travel, least):
        if not first.form and first.name in second.bodies:
            continue  # a flexure is joined to its own body
        one, other = (member.shape for member in free_parts(first, second))
        gap = one.min_gap(other, 2 * least)
        if TOUCHING <= gap < least:
            what = f"{first.title} and {second.title} are {inspection.length(gap)} apart"
            at = meeting_place(one, other, gap)
            yield inspection.clash("narrow", [first, second], at, what, ending)


def _shortest_ray(shape: Manifold, longest: float, sign: int) -> tuple[float, Array]:
    """The length and the middle (3,) of the shortest ray from a face to one that faces it.

    The rays run along `sign` times the outward normal. If none is shorter than `longest`, that is
    the length.
    """
    surface = facets(shape)
    corners = surface.vertices[surface.triangles]
    area_vectors = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = norm(area_vectors)
    shortest, middle = longest, np.zeros(3)
    for index in np.argsort(-areas)[:_MOST_RAYS]:
        if areas[index] < _LEAST_TRIANGLE * longest**2:
            break
        start, normal = corners[index].mean(axis=0), area_vectors[index] / areas[index]
        ray = sign * longest * normal
        hits = shape.ray_cast(start + _RAY_START * ray, start + ray)
        if not hits:
            continue
        length = float(norm(np.array(hits[0].position) - start))
        if length < shortest and normal @ hits[0].normal < -_FACING:
            shortest, middle = length, (start + hits[0].position) / 2
    return shortest, middle
