"""Moving one end of a flexure with the pointer, so that it stays in the constraint space."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import singledispatch
from typing import Literal

import numpy as np

from fact import BentBlade, Blade, DesignError, Notch, StackedBlades, values
from fact.elements.flexure import Flexure
from fact.elements.necks import Neck
from spacelib.vectors import AXES, Array, across, cross, dot, norm, unit
from viz.editing.spaces import Spaces

Manner = Literal["inside", "along", "free"]

_SHORTEST, _FURTHEST = 0.02, 3.0  # in radii of the working volume
_STEP = 0.15
"""The line is led to the pointer in steps no longer than this, so that it keeps to its family."""


class Drag:
    """Points are in the frame of the working volume, with the dragged end first."""

    def __init__(
        self, flexure: Flexure, end: int, spaces: Spaces, tolerance: float, *, free: bool = False
    ) -> None:
        """`end` is 0 for its start and 1 for its end. A `free` one keeps to no space."""
        self.flexure = self._original = flexure
        """As it stands now."""
        self._order = [end, 1 - end]
        self._frame, self._twists, self._tolerance = spaces.volume.frame, spaces.twists, tolerance
        ends = np.array([flexure.start, flexure.end])[self._order]
        self._first = self._last = (ends - self._frame.origin) / self._frame.size
        alone = (
            spaces.type.type.line_rank == 1 and np.abs(self._work(self._first)).max() < tolerance
        )
        self._usual: Manner = "free" if free else "along" if alone else "inside"
        """On the only line of a space, an end can but slide."""

    def to(self, point: Array, sight: Array, manner: Manner = "inside") -> Flexure:
        """Bring the end as near as it can come to the ray through `point` along `sight`."""
        target, screen = (point - self._frame.origin) / self._frame.size, across(sight)
        moving, fixed = self._first
        manner = self._usual if manner == "inside" else manner
        ways = AXES if manner == "free" else _ways(self._original)
        if manner == "along":
            ways = unit(moving - fixed)[None]
        elif ways is None:  # it constrains its own line, which may pivot on the fixed end
            speeds = self._twists[:, 3:] + cross(self._twists[:, :3], fixed[None])
            _, gains, directions = np.linalg.svd(np.vstack([speeds, 0 * AXES]))
            ways = directions[gains < self._tolerance / 3]
        if manner == "along" or len(ways) > 1:
            # The slight pull towards where it was decides where the ray alone does not.
            rows = np.vstack([screen, 0.03 * AXES])
            aims = np.concatenate([screen @ (target - fixed), 0.03 * (moving - fixed)])
            ends = np.array([fixed + np.linalg.lstsq(rows @ ways.T, aims)[0] @ ways, fixed])
            if isinstance(self._original, Neck) and manner != "free":  # it keeps its middle
                ends[1] = moving + fixed - ends[0]
        else:
            ends = self._sliding(target, screen)
        if math.dist(*ends) > _SHORTEST and math.hypot(*ends[0]) < _FURTHEST + math.hypot(*moving):
            with suppress(DesignError):  # too short for its fillets, or no longer bent
                self.flexure, self._last = self._with_ends(ends), ends
        return self.flexure

    def _sliding(self, target: Array, screen: Array) -> Array:
        """The whole line moves through the space, and its ends keep their places along it."""
        ends, gap = self._last, screen @ (target - self._last[0])
        start, steps = screen @ ends[0], min(math.ceil(norm(gap) / _STEP) or 1, 30)
        for step in range(1, steps + 1):
            ends = self._nearest(ends, start + gap * step / steps, screen)
        inside = np.abs(self._work(ends)).max(initial=0) < self._tolerance / 100
        return np.asarray(ends if inside else self._last)

    def _nearest(self, ends: Array, spot: Array, screen: Array) -> Array:
        """By Gauss-Newton steps, with so much weight on the work that it comes to nothing."""
        stations = _stations(self._first)

        def faults(trials: Array) -> Array:
            parts = [
                1e4 * self._work(trials),
                20 * (trials[:, 0] @ screen.T - spot),
                _stations(trials) - stations,
                0.05 * (trials - self._first).reshape(-1, 6),
            ]
            return np.hstack(parts)

        nudges = 1e-6 * np.eye(7, 6, -1).reshape(7, 2, 3)
        for attempt in range(16):
            found = faults(ends + nudges)
            slopes = (found[1:] - found[0]).T / 1e-6
            kept = slice(None) if attempt < 12 else slice(len(self._twists))
            change = np.linalg.lstsq(slopes[kept], -found[0, kept], rcond=1e-7)[0].reshape(2, 3)
            ends = ends + change * min(1, _STEP / max(np.abs(change).max(), 1e-12))
        return ends

    def _work(self, ends: Array) -> Array:
        """That of a unit force along each line (..., 2, 3) on each of the motions."""
        axes = unit(ends[..., 1, :] - ends[..., 0, :])
        return np.concatenate([cross(ends[..., 0, :], axes), axes], -1) @ self._twists.T

    def _with_ends(self, ends: Array) -> Flexure:
        # Rounded far finer than the tolerance, so that no warning comes of it.
        shortest = min(1, float(norm(ends[0] - ends[1]))) * self._frame.size
        decimals = -math.floor(math.log10(shortest * self._tolerance / 100))
        placed = (self._frame.origin + self._frame.size * ends).round(decimals)
        original = np.array([self._original.start, self._original.end])[self._order]
        stays = (ends == self._first).all(axis=1)[:, None]
        start, end = np.where(stays, original, placed)[self._order]
        keys = {"start": values.point(start), "end": values.point(end)}
        if isinstance(self._original, StackedBlades):
            along, normal = unit(end - start), self.flexure.triad[2]
            keys["normal"] = values.point(unit(normal - (normal @ along) * along).round(6))
        return replace(self._original, **keys)  # type: ignore[arg-type]


def _stations(ends: Array) -> Array:
    """How far along its line each end (..., 2, 3) is from the point nearest the centre."""
    return dot(ends, unit(ends[..., 1:, :] - ends[..., :1, :]))


@singledispatch
def _ways(flexure: Flexure) -> Array | None:
    """Directions (k, 3) in which an end can go and change no constraint; None for a plain line."""
    return None


@_ways.register
def _(blade: Blade) -> Array:
    return blade.triad[:2]


@_ways.register
def _(bent: BentBlade) -> Array:
    return across(bent.crease)


@_ways.register
def _(neck: Neck) -> Array:
    return neck.triad[[0, 2]] if isinstance(neck, Notch) else AXES
