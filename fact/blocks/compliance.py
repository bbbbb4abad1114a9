"""The compliance of a body in a plane, and the figures that describe it."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.errors import DesignError
from fact.planar import points as plane
from fact.planar.arrays import numbers
from fact.planar.framework import Framework
from spacelib.vectors import Array


class Ellipse(NamedTuple):
    """What a circle of unit forces becomes, in mm/N."""

    major: float
    minor: float
    angle_deg: float
    """Of the major axis, from x, between 0 and 180."""


class Ellipsoid(NamedTuple):
    """The same for forces and a moment, with turns and moments scaled by a length."""

    axes: Array
    """Rows: the primary, secondary and tertiary compliance vectors."""
    psi_deg: float
    """Of the primary one, from the axis of turning: 90 is a pure translation."""
    gamma_deg: float
    """Of its translation, from x, between 0 and 180."""
    n2: float
    """The secondary one's length over the primary one's."""


def _heading(vector: Array) -> float:
    return float(np.round(np.degrees(np.arctan2(vector[1], vector[0])), 9) % 180)


class Compliance:
    """The `matrix` takes forces along x and y and a moment, at the point `at`, to its motion."""

    def __init__(self, matrix: ArrayLike, at: ArrayLike = (0, 0)) -> None:
        given, self._at = numbers("matrix", matrix), plane.point("at", at)
        fits = given.shape == (3, 3) and np.all(given.diagonal() > 0)
        if fits:
            scaled = given / np.sqrt(np.outer(given.diagonal(), given.diagonal()))
            fits = np.allclose(scaled, scaled.T, atol=1e-5) and np.linalg.eigvalsh(scaled)[0] > 0
        if not fits:
            raise DesignError("a compliance 'matrix' is 3 by 3, symmetric and positive definite.")
        self.matrix, self.at = (given + given.T) / 2, plane.pair(self._at)

    @classmethod
    def principal(
        cls,
        major: float,
        minor: float | None = None,
        *,
        rotational_stiffness: float,
        angle_deg: float = 0.0,
        center: ArrayLike = (0, 0),
    ) -> Self:
        """From its ellipse at the centre of elasticity, which with no `minor` is a circle."""
        given = {"major": major, "minor": major if minor is None else minor}
        given["rotational_stiffness"] = rotational_stiffness
        a1, a2, stiffness = (values.option(k, values.positive, v) for k, v in given.items())
        way = np.exp(1j * np.radians(values.option("angle_deg", values.number, angle_deg)))
        axes = np.array([[way.real, way.imag, 0], [-way.imag, way.real, 0], [0, 0, 1]])
        return cls(axes.T @ np.diag([a1, a2, 1 / stiffness]) @ axes, center)

    @classmethod
    def of(cls, framework: Framework, node: int) -> Self:
        if node in framework.fixed:
            raise DesignError(f"node {node} is fixed, so it has no compliance.")
        rows = [framework.under({node: load}).moves[node] for load in np.eye(3)]
        return cls(rows, framework.nodes[node])

    def about(self, at: ArrayLike) -> "Compliance":
        """The same, as it is felt through a rigid arm to another point."""
        arm = plane.point("at", at) - self._at
        shift = np.array([[1, 0, -arm.imag], [0, 1, arm.real], [0, 0, 1]])
        return Compliance(shift @ self.matrix @ shift.T, at)

    @property
    def center(self) -> tuple[float, float]:
        """Of elasticity: a force there turns nothing, and a moment leaves it in place."""
        return plane.pair(self._at + 1j * complex(*self.coupling) * self.rotational_stiffness)

    @property
    def coupling(self) -> Array:
        """The turn under a unit force along x, and along y."""
        return self.matrix[2, :2]

    @property
    def rotational_stiffness(self) -> float:
        """In N·mm/rad, under a moment alone."""
        return float(1 / self.matrix[2, 2])

    @property
    def ellipse(self) -> Ellipse:
        """At the point `at`. That at the centre is `about(center).ellipse`."""
        (minor, major), vectors = np.linalg.eigh(self.matrix[:2, :2])
        return Ellipse(float(major), float(minor), _heading(vectors[:, 1]))

    def ellipsoid(self, length: float) -> Ellipsoid:
        scale = np.array([1, 1, values.option("length", values.positive, length)])
        sizes, vectors = np.linalg.eigh(self.matrix * np.outer(scale, scale))
        psi = float(np.degrees(np.arccos(abs(vectors[2, 2]))))
        axes = (vectors * sizes).T[::-1]
        return Ellipsoid(axes, psi, _heading(vectors[:, 2]), float(sizes[1] / sizes[2]))

    def __repr__(self) -> str:
        major, minor, angle = self.about(self.center).ellipse
        return (
            f"<Compliance {major:.4g} mm/N at {angle:.4g}° and {minor:.4g} across, "
            f"{self.rotational_stiffness:.4g} N·mm/rad, centre {np.round(self.center, 4).tolist()}>"
        )


def _together(blocks: tuple[Compliance, ...]) -> list[Array]:
    if not blocks or not all(isinstance(each, Compliance) for each in blocks):
        raise TypeError("give one Compliance or more, such as a dyad's .compliance.")
    return [each.about(blocks[-1].at).matrix for each in blocks]


def series(*blocks: Compliance) -> Compliance:
    """Each carries the next, through a rigid link. The result is at the point of the last."""
    return Compliance(np.sum(_together(blocks), axis=0), blocks[-1].at)


def parallel(*blocks: Compliance) -> Compliance:
    """All hold one rigid body. The result is at the point of the last."""
    return Compliance(np.linalg.inv(np.linalg.inv(_together(blocks)).sum(axis=0)), blocks[-1].at)
