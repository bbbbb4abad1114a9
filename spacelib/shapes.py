"""Evenly spaced lines that fill the elementary shapes of the FACT chart.

The fractions of the radius and the counts of lines here are the proportions of a picture.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spacelib.geometry import Plane
from spacelib.vectors import Array, across, cross, unit

_SMOOTH = 97
"""Points along a curved surface."""

_FEWEST_LINES = 3
"""However low the density, a shape keeps so many lines."""


@dataclass(frozen=True, eq=False)
class Sample:
    """The lines (n, 2, 3) of one shape, and the surfaces that carry them as grids (u, v, 3)."""

    shape: str
    segments: Array
    surfaces: tuple[Array, ...] = ()
    plane: Plane | None = None


@dataclass(frozen=True)
class Sampler:
    """Draws each shape about a centre, out to `radius`, with line counts scaled by `density`."""

    radius: float
    density: float = 1.0

    def scaled(self, radius: float, density: float = 1.0) -> "Sampler":
        """A sampler whose radius and density are these multiples of the present ones."""
        return Sampler(radius * self.radius, density * self.density)

    def count(self, usual: int) -> int:
        """How many lines to draw, for a shape that has `usual` at a density of 1."""
        return max(_FEWEST_LINES, round(usual * self.density))

    def spread(self, usual: int) -> Array:
        """An odd number of positions from -1 to 1, so that the middle is one of them."""
        each_side = self.count(usual) // 2
        return np.linspace(-1, 1, 2 * each_side + 1)

    def line(self, point: Array, direction: Array) -> Sample:
        """One line, with its middle at a point."""
        return Sample("line", _segments(point[None], self.radius * direction))

    def disk(self, center: Array, normal: Array, lines: int = 6) -> Sample:
        """All lines in a plane through one point."""
        angles = np.linspace(0, np.pi, self.count(lines), endpoint=False)
        spokes = self.radius * circle(normal, angles)
        rim = self.radius * circle(normal, np.linspace(0, 2 * np.pi, _SMOOTH))
        surface = center + np.stack([np.zeros_like(rim), rim], 1)
        return Sample("disk", _segments(center, spokes), (surface,), Plane(center, normal))

    def fan(self, hub: Array, rail: Array) -> Sample:
        """The part of a disk whose lines reach the segment `rail` (2, 3)."""
        spokes = rail.mean(axis=0) + np.outer(0.35 * self.spread(5), rail[1] - rail[0]) - hub
        segments = hub + np.stack([-0.15 * spokes, 1.12 * spokes], 1)
        normal = unit(cross(spokes[0], spokes[-1]))
        outermost = spokes[[0, -1]]
        surface = hub + np.stack([np.zeros_like(outermost), outermost], 1)
        return Sample("disk", segments, (surface,), Plane(hub, normal))

    def parallel(self, center: Array, direction: Array, normal: Array, lines: int = 7) -> Sample:
        """All lines in a plane along one direction."""
        half = 0.8 * self.radius * direction
        side = 0.7 * self.radius * cross(normal, direction)
        segments = _segments(center + self.spread(lines)[:, None] * side, half)
        return Sample("parallel lines", segments, (segments[[0, -1]],), Plane(center, normal))

    def plane(self, center: Array, normal: Array, first: Array | None = None) -> Sample:
        """All lines in a plane: a square with a side along `first`, ruled four ways."""
        if first is None:
            first = across(normal)[0]
        sides = 0.8 * self.radius * np.array([first, cross(normal, first)])
        strips = max(2, round(2 * self.density))
        offsets = np.linspace(-1, 1, 2 * strips + 1)[1::2]  # the middle of each strip
        ends = []
        for a in offsets:
            # Two lines along the sides, then two along the diagonals.
            ends += [[(a, -1), (a, 1)], [(-1, a), (1, a)]]
            low, high = max(-1, -1 - a), min(1, 1 - a)
            ends += [[(low, low + a), (high, high + a)], [(-low, low + a), (-high, high + a)]]
        corners = np.array([[(-1, -1), (-1, 1)], [(1, -1), (1, 1)]])
        segments = center + np.array(ends) @ sides
        surface = center + corners @ sides
        return Sample("plane", segments, (surface,), Plane(center, normal))

    def box(self, center: Array, direction: Array) -> Sample:
        """All lines along one direction."""
        half = 0.75 * self.radius * direction
        sides = 0.45 * self.radius * across(direction)
        steps = np.linspace(-1, 1, self.count(4))
        grid = np.array([(a, b) for a in steps for b in steps])
        edges = _segments(center + np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) @ sides, half)
        walls = [edges[[i - 1, i]] for i in range(4)]
        lids = [edges[[[0, 1], [3, 2]], end] for end in (0, 1)]
        return Sample("box", _segments(center + grid @ sides, half), (*walls, *lids))

    def sphere(self, center: Array, pole: Array) -> Sample:
        """All lines through one point, on rings that hold symmetric triples."""
        rings = max(1, round(2 * self.density))
        spokes = [pole[None]]
        for ring in range(1, rings + 1):
            polar = np.pi * ring / (2 * rings + 1)
            count = 6 * max(1, round((2 * rings + 1) * np.sin(polar) / 3))
            stagger = 0.5 if ring % 2 == 0 else 0.0
            around = circle(pole, (np.arange(count) + stagger) * 2 * np.pi / count)
            spokes.append(np.cos(polar) * pole + np.sin(polar) * around)
        polars = np.linspace(0, np.pi, _SMOOTH // 2)[:, None, None]
        equator = circle(pole, np.linspace(0, 2 * np.pi, _SMOOTH))
        surface = center + self.radius * (np.cos(polars) * pole + np.sin(polars) * equator)
        return Sample("sphere", _segments(center, self.radius * np.vstack(spokes)), (surface,))

    def ruled(
        self, shape: str, rulings: Callable[[Array], tuple[Array, Array]], lines: int, closed: bool
    ) -> Sample:
        """A surface that a line sweeps. If it is `closed`, the last line is the first again.

        `rulings` takes fractions (n,) of the sweep, from 0 to 1. It gives the middles (n, 3) of
        the lines there, and the vectors (n, 3) from each middle to an end.
        """
        segments = _segments(*rulings(np.linspace(0, 1, self.count(lines), endpoint=not closed)))
        fine = _segments(*rulings(np.linspace(0, 1, _SMOOTH)))
        along = np.linspace(0, 1, _SMOOTH // 4)[:, None]
        return Sample(shape, segments, (fine[:, :1] * (1 - along) + fine[:, 1:] * along,))

    def arrows(self, center: Array, directions: Array) -> Sample:
        """Every direction in the span of one, two or three orthonormal `directions`."""
        if len(directions) == 1:
            shape = "arrow"
            tips = directions
        elif len(directions) == 2:
            angles = np.linspace(0, 2 * np.pi, self.count(8), endpoint=False)
            shape = "disk of arrows"
            tips = circle(cross(*directions), angles)
        else:
            tilted = unit(np.array([(1.0, 0, 1), (-1, 0, 1), (0, 1, 1), (0, -1, 1)]) @ directions)
            tips = np.vstack([directions, tilted, -directions, -tilted])
            shape = "sphere of arrows"
        return Sample(shape, center + np.stack([np.zeros_like(tips), self.radius * tips], 1))


def circle(normal: Array, angles: Array) -> Array:
    """Unit vectors (n, 3) perpendicular to `normal`, at angles (n,) in radians about it."""
    return np.asarray(np.stack([np.cos(angles), np.sin(angles)], -1) @ across(normal))


def _segments(middles: Array, halves: Array) -> Array:
    return np.stack([middles - halves, middles + halves], -2)
