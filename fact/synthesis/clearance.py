"""Fitting candidates to what is there: shapes, keep-outs, the envelope and other flexures."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from fact.elements.flexure import Flexure
from fact.geometry.capsules import capsules, segment_distance
from fact.synthesis.candidates import BENT_BLADE, Candidates
from fact.synthesis.module_frames import ModuleFrame
from fact.synthesis.regions import Region
from fact.synthesis.request import Request
from spacelib.vectors import norm, unit

_MISSED_SHAPE_COST = 0.3
"""Of an end that does not lie on the given shape of its body, and so needs a grown pad."""

_SHORTEST = 0.6
_LONGEST = 1.7
"""The factors by which a flexure's length may change, so that it ends on a shape."""

_RADII_FROM_OTHERS = 1.6
"""In its own radii: how far a candidate stays from a flexure that is there already."""

# Each is a fraction of the way from a candidate's middle to its ends, and the clearance over that
# stretch in its own radii. It may come near a body's shape only towards its ends.
_FROM_SHAPES = ((0.6, 0.4), (0.98, 0.0))
_FROM_KEEP_OUTS = (1.2, 1.0)

_FROM_ENVELOPE = 0.45
"""In radii of the module: the least room for the bodies, between a flexure and the envelope."""


def seated(
    pool: Candidates, request: Request, frame: ModuleFrame, face_body: str, far_body: str
) -> Candidates:
    """The pool (n,), with the ends of straight flexures slid onto the shapes of their bodies."""
    points = frame.world(pool.points)
    origins, directions = points[:, 0], unit(points[:, 2] - points[:, 0])
    lengths = frame.radius * pool.lengths

    # Each starts where its line last leaves the shape that has the face.
    starts = np.zeros(len(pool))
    starts_on_shape = np.zeros(len(pool), dtype=bool)
    for region in request.shapes.get(face_body, ()):
        enter, leave = region.crossing(origins, directions)
        hits = (enter < leave) & (leave > -lengths / 4) & (enter < lengths / 2)
        starts = np.where(hits & (~starts_on_shape | (leave > starts)), leave, starts)
        starts_on_shape |= hits

    ends = starts + lengths
    ends_on_shape = np.zeros(len(pool), dtype=bool)
    for region in request.shapes.get(far_body, ()):
        enter, leave = region.crossing(origins, directions)
        in_reach = (enter > starts + _SHORTEST * lengths) & (enter < starts + _LONGEST * lengths)
        hits = (enter < leave) & in_reach
        ends = np.where(hits, enter, ends)
        ends_on_shape |= hits

    costs = pool.costs.copy()
    if face_body in request.shapes:
        costs[~starts_on_shape] += _MISSED_SHAPE_COST
    if far_body in request.shapes:
        costs[~ends_on_shape] += _MISSED_SHAPE_COST
    distances = np.column_stack([starts, (starts + ends) / 2, ends])
    slid = frame.local(origins[:, None] + distances[..., None] * directions[:, None])
    is_bent = (pool.kinds == BENT_BLADE)[:, None, None]
    return replace(pool, points=np.where(is_bent, pool.points, slid), costs=costs)


def has_room(
    pool: Candidates, request: Request, frame: ModuleFrame, others: list[Flexure]
) -> NDArray[np.bool_]:
    """Which candidates (...) are clear of other flexures and of all that the request gives."""
    points, radii = frame.world(pool.points), frame.radius * pool.radii
    segments = frame.world(pool.segments)
    middles = points[..., 1:2, :]
    to_ends = points[..., ::2, :] - middles

    def avoids(region: Region, stretch: float, clearance: float) -> NDArray[np.bool_]:
        enter, leave = region.crossing(middles, to_ends, clearance * radii[..., None])
        return np.asarray(~(np.maximum(enter, 0) < np.minimum(leave, stretch)).any(axis=-1))

    is_free = np.ones(pool.kinds.shape, dtype=bool)
    for segment, radius in zip(*capsules(each.geometry() for each in others), strict=True):
        distances = segment_distance(segments, segment).min(axis=-1)
        is_free &= distances > _RADII_FROM_OTHERS * radii + radius
    for regions in request.shapes.values():
        for region in regions:
            for stretch, clearance in _FROM_SHAPES:
                is_free &= avoids(region, stretch, clearance)
    for region in request.keep_outs:
        is_free &= avoids(region, *_FROM_KEEP_OUTS)
    if request.envelope:
        inset = np.maximum(radii, _FROM_ENVELOPE * frame.radius)
        enter, leave = request.envelope.crossing(middles, unit(to_ends), -inset[..., None])
        is_free &= ((enter <= 0) & (leave >= norm(to_ends))).all(axis=-1)
    return is_free
