"""`mass_properties`: the mass, centre of mass and inertia of each body."""

from dataclasses import dataclass

import numpy as np
from manifold3d import Manifold

from fact.cad.meshing import bounds, facets
from fact.cad.part import Part, build, require_solids
from fact.model import values
from fact.model.design import Design
from fact.model.material_table import material_of
from fact.model.values import Vector
from spacelib.vectors import AXES, Array


@dataclass(frozen=True, eq=False)
class MassProperties:
    mass_kg: float
    center: Vector
    """In the design's units."""
    inertia_kg_m2: Array
    """The tensor (3, 3) about the centre of mass, along x, y and z."""
    volume_mm3: float


def mass_properties(design: Design) -> dict[str, MassProperties]:
    """By name, for the bodies that export would write. They are of the design's material."""
    require_solids(design)
    density = material_of(design).density_kg_m3
    part = build(design)
    return {name: weighed(part, body.shape, density) for name, body in part.bodies.items()}


def weighed(part: Part, shape: Manifold, density: float) -> MassProperties:
    """Summed over the tetrahedra between each triangle and one point."""
    surface, apex = facets(shape), bounds(shape).mean(axis=0)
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
    )
