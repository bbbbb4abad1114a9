"""Fitting candidates to what is there: shapes, keep-outs, the envelope and other flexures."""

from dataclasses import replace

import numpy as np

from fact.elements.flexure import Flexure
from fact.geometry.capsules import capsules, segment_distance
from fact.synthesis.brief import Brief
from fact.synthesis.candidates import BENT_BLADE, Candidates
from fact.synthesis.settings import Setting
from spacelib.vectors import Array, norm, unit


def seated(
    pool: Candidates, brief: Brief, setting: Setting, near_body: str, far_body: str
) -> Candidates:
    """With the ends of straight flexures slid onto the given shapes of their bodies."""
    points = setting.world(pool.points)
    near, out, length = (
        points[:, 0],
        unit(points[:, 2] - points[:, 0]),
        setting.radius * pool.lengths,
    )
    start, on_shape = np.zeros(len(pool)), np.zeros(len(pool), dtype=bool)
    for region in brief.shapes.get(near_body, ()):
        enter, leave = region.crossing(near, out)
        hit = (enter < leave) & (leave > -length / 4) & (enter < length / 2)
        start, on_shape = (
            np.where(hit & (~on_shape | (leave > start)), leave, start),
            on_shape | hit,
        )
    end, reaches = start + length, np.zeros(len(pool), dtype=bool)
    for region in brief.shapes.get(far_body, ()):
        enter, leave = region.crossing(near, out)
        hit = (enter < leave) & (enter > start + 0.6 * length) & (enter < start + 1.7 * length)
        end, reaches = np.where(hit, enter, end), reaches | hit
    steps = np.column_stack([start, (start + end) / 2, end])
    slid = setting.local(near[:, None] + steps[..., None] * out[:, None])
    costs = pool.costs + 0.3 * (near_body in brief.shapes) * ~on_shape
    costs += 0.3 * (far_body in brief.shapes) * ~reaches
    return replace(
        pool,
        points=np.where((pool.kinds == BENT_BLADE)[:, None, None], pool.points, slid),
        costs=costs,
    )


def has_room(pool: Candidates, brief: Brief, setting: Setting, others: list[Flexure]) -> Array:
    """For each candidate, in an array of any shape."""
    points, radii = setting.world(pool.points), setting.radius * pool.radii
    segments, free = setting.world(pool.segments), np.ones(pool.kinds.shape, dtype=bool)
    taken, widths = capsules(flexure.geometry() for flexure in others)
    for segment, width in zip(taken, widths, strict=True):
        free &= segment_distance(segments, segment).min(axis=-1) > 1.6 * radii + width
    middles, ways = points[..., 1:2, :], points[..., ::2, :] - points[..., 1:2, :]
    # A flexure may come near a body's shape only towards its ends.
    shapes = [(region, 0.6, 0.4) for regions in brief.shapes.values() for region in regions]
    shapes += [(region, 0.98, 0.0) for region, _, _ in shapes]
    for region, reach, margin in [*shapes, *((region, 1.2, 1.0) for region in brief.keep_outs)]:
        enter, leave = region.crossing(middles, ways, margin * radii[..., None])
        free &= ~(np.maximum(enter, 0) < np.minimum(leave, reach)).any(axis=-1)
    if brief.envelope:
        enter, leave = brief.envelope.crossing(
            middles, unit(ways), -np.maximum(radii, 0.45 * setting.radius)[..., None]
        )
        free &= ((enter <= 0) & (leave >= norm(ways))).all(axis=-1)
    return np.asarray(free)
