"""The mass, the centre of mass and the inertia of each body."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fact import values
from fact.model.material_table import material_of
from fact.model.payload import Payload
from fact.model.units import MILLIMETRES
from fact.parts.growth.bodies import Grown
from fact.parts.part_solids import PartSolids
from fact.solids.meshing import bounds, facets
from fact.values import Vector
from spacelib.vectors import AXES, Array


@dataclass(frozen=True, eq=False)
class MassProperties:
    """The mass of one body with its payloads, as `mass_properties` gives it.

    Attributes
    ----------
    mass_kg : float
    center : tuple of three float
        The centre of mass, in the design's units.
    inertia_kg_m2 : ndarray, shape (3, 3)
        The tensor about the centre of mass, along x, y and z.
    volume_mm3 : float
        Of the body alone.
    grown : bool
        Whether the body is more than the shapes that the design gives it.

    Examples
    --------
    >>> import fact
    >>> fact.mass_properties(fact.example("probe"))["stage"].grown
    True
    """

    mass_kg: float
    center: Vector
    inertia_kg_m2: Array
    volume_mm3: float
    grown: bool = False


def masses_of(part: PartSolids) -> dict[str, MassProperties]:
    """The mass properties of each body of a part by its name, with its payloads."""
    design = part.site.design
    density, metres = material_of(design).density_kg_m3, MILLIMETRES[design.units] / 1000
    payloads = {body.name: body.payloads for body in design.bodies}
    return {
        name: _carrying(_weighed(part, body, density), payloads.get(name, ()), metres)
        for name, body in part.bodies.items()
    }


def _carrying(body: MassProperties, payloads: Sequence[Payload], metres: float) -> MassProperties:
    """A body together with its payloads, by the theorem of parallel axes."""
    if not payloads:
        return body
    masses = np.array([body.mass_kg, *(each.mass_kg for each in payloads)])
    centers = np.array([body.center, *(each.center or body.center for each in payloads)])
    center = masses @ centers / masses.sum()
    arms = (centers - center) * metres
    moments = arms.T * masses @ arms
    inertia = body.inertia_kg_m2 + np.trace(moments) * AXES - moments
    inertia += sum(each.tensor for each in payloads)
    return MassProperties(
        float(masses.sum()), values.point(center), inertia, body.volume_mm3, body.grown
    )


def _weighed(part: PartSolids, body: Grown, density: float) -> MassProperties:
    """A body alone. It is summed over the tetrahedra between each triangle and one point."""
    surface, apex = facets(body.shape), bounds(body.shape).mean(axis=0)
    corners = surface.vertices[surface.triangles] - apex
    volumes, sums = np.linalg.det(corners) / 6, corners.sum(axis=1)
    volume = float(volumes.sum())
    center = volumes @ sums / (4 * volume)
    # ∫ x xᵀ dV over a tetrahedron is V (Σ vᵢ vᵢᵀ + (Σ vᵢ)(Σ vᵢ)ᵀ) / 20.
    points = np.concatenate([corners, sums[:, None]], axis=1)
    moments = np.einsum("t,tki,tkj->ij", volumes, points, points) / 20
    moments -= volume * np.outer(center, center)
    metres = part.millimetres / 1000
    return MassProperties(
        density * volume * metres**3,
        values.point(part.to_design(apex + center)),
        density * metres**5 * (np.trace(moments) * AXES - moments),
        volume * part.millimetres**3,
        bool(body.pieces),
    )
