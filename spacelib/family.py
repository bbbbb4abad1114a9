"""One family of the members of a space. `families` finds them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from spacelib.geometry import Plane
from spacelib.vectors import Array, cross, unit


@dataclass(frozen=True, eq=False)
class Family:
    """Evenly spaced members of a space that together form one shape.

    Attributes
    ----------
    kind : str
        "rotation", "screw" or "translation"; in a constraint space "force", "wrench" or "moment".
    shape : str
        Such as "line", "disk", "parallel lines", "plane", "sphere", "box" or "hyperboloid".
    segments : ndarray, shape (n, 2, 3)
        Two points on each member, in the space's unit of length.
    pitches : ndarray, shape (n,)
        Length per radian; infinite for translations and moments.
    surfaces : tuple of ndarray, each of shape (u, v, 3)
        Grids of points on the surfaces that the whole family covers or fills.
    plane : Plane or None
        The plane that holds the family, if one does.

    Examples
    --------
    >>> from spacelib import FreedomSpace, Twist
    >>> (family,) = FreedomSpace([Twist.rotation("x"), Twist.rotation("y")]).families()
    >>> family.kind, family.shape, family.segments.shape
    ('rotation', 'disk', (6, 2, 3))
    """

    kind: str
    shape: str
    segments: Array
    pitches: Array
    surfaces: tuple[Array, ...]
    plane: Plane | None

    @property
    def screws(self) -> Array:
        """The members as unit screws about the origin, shape (n, 6)."""
        starts = self.segments[:, 0]
        axes = unit(self.segments[:, 1] - starts)
        if np.isinf(self.pitches).all():
            return np.hstack([np.zeros_like(axes), axes])
        return np.hstack([axes, cross(starts, axes) + self.pitches[:, None] * axes])
