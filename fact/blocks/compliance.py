"""The compliance of a body in a plane, and the figures that describe it."""

from __future__ import annotations

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from fact import values
from fact.errors import DesignError
from fact.planar import points as plane
from fact.planar.arrays import numbers
from fact.planar.framework import Framework
from spacelib.vectors import Array

_SYMMETRY_TOLERANCE = 1e-5
"""How far a given matrix may be from symmetric, once it is scaled to a unit diagonal."""


class Ellipse(NamedTuple):
    """The translations of a point under a unit force in each direction of the plane.

    Attributes
    ----------
    major, minor : float
        The greatest and the least compliance, in mm/N.
    angle_deg : float
        The direction of the major axis, from x, between 0 and 180 degrees.

    Examples
    --------
    >>> from fact.blocks import Compliance
    >>> Compliance([[0.1, 0, 0], [0, 0.4, 0], [0, 0, 1e-4]]).ellipse
    Ellipse(major=0.4, minor=0.1, angle_deg=90.0)
    """

    major: float
    minor: float
    angle_deg: float


class Ellipsoid(NamedTuple):
    """The motions of a point under unit loads, with rotations and moments scaled by a length.

    Attributes
    ----------
    axes : ndarray, shape (3, 3)
        Its rows are the primary, secondary and tertiary compliance vectors, in mm/N.
    psi_deg : float
        The angle from the axis of rotation to the primary vector: 90 is a pure translation.
    gamma_deg : float
        The direction of the primary vector's translation, from x, between 0 and 180 degrees.
    n2 : float
        The length of the secondary vector over that of the primary one.

    Examples
    --------
    >>> from fact.blocks import Dyad
    >>> straight = Dyad.bent(60, 60, 0, thickness=1, depth=10, material="spring-steel")
    >>> ellipsoid = straight.compliance.ellipsoid(length=10)
    >>> round(ellipsoid.psi_deg, 1), round(ellipsoid.n2, 3)
    (82.8, 0.005)
    """

    axes: Array
    psi_deg: float
    gamma_deg: float
    n2: float


class Compliance:
    """The compliance of a body in a plane: the matrix from the load at a point to its motion.

    Parameters
    ----------
    matrix : array_like, shape (3, 3)
        It takes the forces along x and y in N and a moment in N·mm, and gives the translations in
        mm and the rotation in radians.
    at : array_like, shape (2,), optional
        The point at which the load acts and the motion is measured, in mm.

    Raises
    ------
    DesignError
        If the matrix is not symmetric and positive definite.

    Examples
    --------
    A force that acts 50 mm from the centre of elasticity also rotates the body:

    >>> from fact.blocks import Compliance
    >>> spring = Compliance.principal(0.2, rotational_stiffness=10_000)
    >>> spring.about((50, 0)).matrix[1].round(4).tolist()
    [0.0, 0.45, 0.005]
    """

    def __init__(self, matrix: ArrayLike, at: ArrayLike = (0, 0)) -> None:
        given = numbers("matrix", matrix)
        self._at = plane.point("at", at)
        if not _is_compliance(given):
            raise DesignError("a compliance 'matrix' is 3 by 3, symmetric and positive definite.")
        self.matrix = (given + given.T) / 2
        self.at = plane.pair(self._at)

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
        """The compliance that has a given ellipse at its centre of elasticity.

        Parameters
        ----------
        major : float
            The compliance along the direction `angle_deg`, in mm/N.
        minor : float, optional
            The compliance across it, in mm/N. By default it equals `major`.
        rotational_stiffness : float
            In N·mm/rad.
        angle_deg : float, optional
            The direction of the major axis, from x, in degrees.
        center : array_like, shape (2,), optional
            The centre of elasticity, in mm.
        """
        major = values.option("major", values.positive, major)
        minor = major if minor is None else values.option("minor", values.positive, minor)
        stiffness = values.option("rotational_stiffness", values.positive, rotational_stiffness)
        angle = np.radians(values.option("angle_deg", values.number, angle_deg))
        cos, sin = np.cos(angle), np.sin(angle)
        axes = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        return cls(axes.T @ np.diag([major, minor, 1 / stiffness]) @ axes, center)

    @classmethod
    def of(cls, framework: Framework, node: int) -> Self:
        """The compliance of a frame at one of its nodes.

        Parameters
        ----------
        framework : Framework
            The frame.
        node : int
            The index of a node that is not fixed.
        """
        if node in framework.fixed:
            raise DesignError(f"node {node} is fixed, so it has no compliance.")
        rows = [framework.under({node: load}).moves[node] for load in np.eye(3)]
        return cls(rows, framework.nodes[node])

    def about(self, at: ArrayLike) -> Compliance:
        """The same compliance, as it is felt at another point through a rigid arm.

        Parameters
        ----------
        at : array_like, shape (2,)
            The other point, in mm.
        """
        arm = plane.point("at", at) - self._at
        transfer = np.array([[1, 0, -arm.imag], [0, 1, arm.real], [0, 0, 1]])
        return Compliance(transfer @ self.matrix @ transfer.T, at)

    @property
    def center(self) -> tuple[float, float]:
        """The centre of elasticity, in mm: a force through it causes no rotation."""
        return plane.pair(self._at + 1j * complex(*self.coupling) * self.rotational_stiffness)

    @property
    def coupling(self) -> Array:
        """The rotations (2,) under a unit force along x and along y, in rad/N."""
        return self.matrix[2, :2]

    @property
    def rotational_stiffness(self) -> float:
        """The stiffness under a moment alone, in N·mm/rad."""
        return float(1 / self.matrix[2, 2])

    @property
    def ellipse(self) -> Ellipse:
        """The compliance ellipse at the point `at`. `about(center).ellipse` is the central one."""
        (minor, major), vectors = np.linalg.eigh(self.matrix[:2, :2])
        return Ellipse(float(major), float(minor), _axis_angle_deg(vectors[:, 1]))

    def ellipsoid(self, length: float) -> Ellipsoid:
        """The compliance ellipsoid at the point `at`.

        Parameters
        ----------
        length : float
            In mm. A rotation counts as the translation that it causes at this distance.
        """
        scale = np.array([1, 1, values.option("length", values.positive, length)])
        sizes, vectors = np.linalg.eigh(self.matrix * np.outer(scale, scale))
        psi = float(np.degrees(np.arccos(abs(vectors[2, 2]))))
        axes = (vectors * sizes).T[::-1]
        return Ellipsoid(axes, psi, _axis_angle_deg(vectors[:, 2]), float(sizes[1] / sizes[2]))

    def __repr__(self) -> str:
        major, minor, angle = self.about(self.center).ellipse
        return (
            f"<Compliance {major:.4g} mm/N at {angle:.4g}° and {minor:.4g} across, "
            f"{self.rotational_stiffness:.4g} N·mm/rad, centre {np.round(self.center, 4).tolist()}>"
        )


def series(*blocks: Compliance) -> Compliance:
    """The compliance of blocks in series: each carries the next, through a rigid link.

    Parameters
    ----------
    *blocks : Compliance
        One or more, each at its own point.

    Returns
    -------
    Compliance
        At the point of the last block.

    Examples
    --------
    >>> from fact.blocks import Compliance, series
    >>> spring = Compliance.principal(0.2, rotational_stiffness=10_000)
    >>> round(series(spring, spring).ellipse.major, 3)
    0.4
    """
    return Compliance(np.sum(_at_last_point(blocks), axis=0), blocks[-1].at)


def parallel(*blocks: Compliance) -> Compliance:
    """The compliance of blocks in parallel: all hold one rigid body.

    Parameters
    ----------
    *blocks : Compliance
        One or more, each at its own point.

    Returns
    -------
    Compliance
        At the point of the last block.

    Examples
    --------
    >>> from fact.blocks import Compliance, parallel
    >>> spring = Compliance.principal(0.2, rotational_stiffness=10_000)
    >>> round(parallel(spring, spring).ellipse.major, 3)
    0.1
    """
    stiffness = np.linalg.inv(_at_last_point(blocks)).sum(axis=0)
    return Compliance(np.linalg.inv(stiffness), blocks[-1].at)


def _at_last_point(blocks: tuple[Compliance, ...]) -> list[Array]:
    """The matrix of each block, transferred to the point of the last."""
    if not blocks or not all(isinstance(each, Compliance) for each in blocks):
        raise TypeError("give one Compliance or more, such as a dyad's .compliance.")
    return [each.about(blocks[-1].at).matrix for each in blocks]


def _is_compliance(matrix: Array) -> bool:
    """Whether a matrix is 3 by 3, symmetric and positive definite."""
    if matrix.shape != (3, 3) or np.any(matrix.diagonal() <= 0):
        return False
    # Its entries have different units, so they are compared after scaling.
    scaled = matrix / np.sqrt(np.outer(matrix.diagonal(), matrix.diagonal()))
    is_symmetric = np.allclose(scaled, scaled.T, atol=_SYMMETRY_TOLERANCE)
    return bool(is_symmetric and np.linalg.eigvalsh(scaled)[0] > 0)


def _axis_angle_deg(vector: Array) -> float:
    """The angle from x to the line of a vector, in [0, 180). Rounding keeps 0 from becoming 180."""
    return float(np.round(np.degrees(np.arctan2(vector[1], vector[0])), 9) % 180)
