"""`mass_properties`: the mass, centre of mass and inertia of each body."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fact import values
from fact.elements.element import GROUND
from fact.model.design import Design
from fact.model.material_table import material_of
from fact.model.payload import Payload
from fact.model.units import MILLIMETRES
from fact.parts.growth.bodies import Grown, is_complete
from fact.parts.part import Part, build, require_solids
from fact.parts.site import Site
from fact.solids.meshing import bounds, facets
from fact.values import Vector
from spacelib.vectors import AXES, Array


@dataclass(frozen=True, eq=False)
class MassProperties:
    mass_kg: float
    center: Vector
    """In the design's units."""
    inertia_kg_m2: Array
    """The tensor (3, 3) about the centre of mass, along x, y and z."""
    volume_mm3: float
    grown: bool = False
    """Whether it is more than the shapes that the design gives."""


def mass_properties(design: Design) -> dict[str, MassProperties]:
    """By name, for the bodies that export would write, with their payloads."""
    require_solids(design)
    return _of_part(build(design))


def moving_masses(design: Design, built: Part | None = None) -> dict[str, MassProperties]:
    """The same, but perhaps without the ground, so that often nothing need be grown."""
    if built:
        return _of_part(built)
    site = Site.of(design)
    moving = [body for body in site.roots if body != GROUND]
    if all(is_complete(site, body) for body in moving):
        return _of_part(Part(site, {body: Grown(site.given[body], {}, []) for body in moving}))
    return _of_part(build(design))


def _of_part(part: Part) -> dict[str, MassProperties]:
    design = part.site.design
    density, metres = material_of(design).density_kg_m3, MILLIMETRES[design.units] / 1000
    payloads = {body.name: body.payloads for body in design.bodies}
    return {
        name: _carrying(_weighed(part, body, density), payloads.get(name, ()), metres)
        for name, body in part.bodies.items()
    }


def _carrying(body: MassProperties, payloads: Sequence[Payload], metres: float) -> MassProperties:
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


def _weighed(part: Part, body: Grown, density: float) -> MassProperties:
    """Summed over the tetrahedra between each triangle and one point."""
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
