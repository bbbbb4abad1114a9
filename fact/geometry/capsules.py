"""Distances between flexures, taken as capsules: segments with a radius."""

import math
from collections.abc import Iterable

import numpy as np

from fact.geometry.placement import Geometry
from spacelib.vectors import Array, dot, norm

_MOST_LANES = 24
"""The most capsules that lie side by side across one blade."""

_LANES_PER_LENGTH = 10
"""A capsule need not be narrower than the length of its blade divided by this."""


def capsules(shapes: Iterable[Geometry]) -> tuple[Array, Array]:
    """Segments (n, 2, 3) and radii (n,) that together cover some flexures, but for their flares."""
    segments, radii = [np.zeros((0, 2, 3))], []
    for leg in (leg for shape in shapes for leg in shape.legs(flared=False)):
        wide_axis = int(leg.half.argmax())
        thickness, width = sorted((2 * leg.half).tolist())
        lanes = min(_MOST_LANES, math.ceil(width / max(thickness, leg.length / _LANES_PER_LENGTH)))
        offsets = ((np.arange(lanes) + 0.5) / lanes - 0.5) * width
        ends = np.array([leg.point, leg.at(leg.length)])
        segments.append(ends + offsets[:, None, None] * leg.axes[1 + wide_axis])
        radii += [math.hypot(width / lanes, thickness) / 2] * lanes
    return np.concatenate(segments), np.array(radii)


def segment_distance(first: Array, second: Array) -> Array:
    """The least distance between segments (..., 2, 3), which may be points."""
    u, v = first[..., 1, :] - first[..., 0, :], second[..., 1, :] - second[..., 0, :]
    w = first[..., 0, :] - second[..., 0, :]
    uu, uv, vv, uw, vw = dot(u, u), dot(u, v), dot(v, v), dot(u, w), dot(v, w)

    def fraction(top: Array, bottom: Array) -> Array:
        return np.asarray(np.clip(top / np.where(bottom > 0, bottom, np.inf), 0, 1))

    # The nearest point of the first to the second's line, then each in turn to the other.
    s = fraction(uv * vw - vv * uw, uu * vv - uv**2)
    t = fraction(uv * s + vw, vv)
    s = fraction(uv * t - uw, uu)
    return norm(w + s[..., None] * u - t[..., None] * v)
