"""A design as springs between rigid bodies, and its sparse matrices.

Lengths are in the design's units, forces in newtons and times in seconds. The coordinates are a
twist for each body but the ground, at its centre of mass, and then the modes of each flexure.
"""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fact.elastic.spring import ENDS, MODES, Spring, spring_of
from fact.elements.element import GROUND, STAGE
from fact.elements.flexure import Flexure
from fact.errors import BuildError, named
from fact.kinematics.extent import design_frame
from fact.model.design import Design
from fact.model.graph import joined_to
from fact.model.material_table import material_notes, material_of
from fact.model.physical import required_flexures
from fact.model.sections import default_section_notes
from fact.model.units import MILLIMETRES
from fact.parts.mass import MassProperties
from fact.parts.part import Part
from fact.parts.shapes import notes_on_meshes
from spacelib.screws import shifted
from spacelib.vectors import AXES, Array

MAX_FLEXURES = 5000

_MAX_SLENDERNESS = 1e5
"""Of a flexure's largest size to its least. Beyond it the soft motions are lost in rounding."""

_MAX_STUBBINESS = 500
"""Of the thickness of a flexure to its length. Beyond it there is no room for a cell."""

_FLEXURES_AT_ONCE = 16
"""The stresses of so many equal flexures are found in one step, which bounds the memory."""


@dataclass(frozen=True, eq=False)
class Inertia:
    """The mass of a body, in the structure's units."""

    center: Array
    matrix: Array
    """(6, 6), for a twist at the centre."""


@dataclass(frozen=True, eq=False)
class Link:
    """A flexure in its place."""

    flexure: Flexure
    spring: Spring
    axes: Array
    """(3, 3): the x, y and z of its rod, in the design."""
    first: int
    """Where its coordinates start among those of all the springs."""

    @property
    def name(self) -> str:
        return str(self.flexure.name)

    @cached_property
    def end(self) -> Array:
        """The last end of the rod.

        The rod's sizes are rounded, so this is not quite the end of the flexure. Using that instead
        would put the small offset into the stiff directions, and spoil the soft ones.
        """
        return np.asarray(self.flexure.start + self.spring.rod.end @ self.axes)

    @property
    def place(self) -> slice:
        """Where its coordinates are among those of all the springs."""
        return slice(self.first, self.first + self.spring.size)

    @property
    def ends(self) -> slice:
        """The same for the twist of its last end relative to its first."""
        return slice(self.first + ENDS.start, self.first + ENDS.stop)

    @cached_property
    def to_own_axes(self) -> Array:
        """The matrix (6, 6) from the design's axes to its own, for a twist."""
        return np.asarray(np.kron(np.eye(2), self.axes), dtype=float)


class Structure:
    """The springs and the rigid bodies of a part."""

    def __init__(self, part: Part) -> None:
        design, self.part = part.design, part
        flexures, self.bodies = held_parts(design)
        self.design, self.frame, self.material = design, design_frame(design), material_of(design)
        millimetres = MILLIMETRES[design.units]
        self.metres = millimetres / 1000
        """How many metres the design's unit of length has."""
        self.modulus = 1000 * self.material.young_gpa * millimetres**2
        self.density = self.material.density_kg_m3 * self.metres**4
        """The unit of mass is that which one newton accelerates by one unit of length."""
        self.places = {body: slice(6 * i, 6 * i + 6) for i, body in enumerate(self.bodies)}
        """Where the coordinates of each moving body are. The stage is the first."""
        self.rigid = 6 * len(self.bodies)
        """How many coordinates the bodies have."""
        self.links, first = [], 0
        for flexure in flexures:
            spring = _spring(flexure, self.material.poisson)
            self.links.append(Link(flexure, spring, flexure.geometry().axes, first))
            first += spring.size
        masses = part.moving_masses
        self.masses = {body: masses[body] for body in self.bodies}
        self.inertias = {body: self._inertia(mass) for body, mass in self.masses.items()}

    def _inertia(self, found: MassProperties) -> Inertia:
        matrix = np.zeros((6, 6))
        matrix[:3, :3] = found.inertia_kg_m2 / self.metres
        matrix[3:, 3:] = found.mass_kg * self.metres * AXES
        return Inertia(np.array(found.center), matrix)

    @property
    def notes(self) -> list[str]:
        """What was chosen: the material, default sizes, repairs of meshes, and grown bodies."""
        design = self.design
        notes = [*material_notes(design), *default_section_notes(design), *notes_on_meshes(design)]
        if grown := [body for body, mass in self.masses.items() if mass.grown]:
            notes.append(f"The mass of {named(grown)} is that of the shape that export grows.")
        return notes

    def at(self, body: str, point: Any) -> Array:
        """The matrix (6, 6) from a body's coordinates to its twist at a point."""
        return shifted(np.subtract(point, self.inertias[body].center))

    @cached_property
    def gather(self) -> Any:
        """The sparse matrix from the coordinates to those of all the springs."""
        rows, columns, values = [], [], []
        mode = self.rigid
        for link in self.links:
            # A spring has the twist of its first body, and then the second's less the first's.
            for body, signs in zip(link.flexure.between, ((1, -1), (0, 1)), strict=True):
                if body != GROUND:
                    block = link.to_own_axes @ self.at(body, link.end)
                    rows.append(np.repeat(link.first + np.arange(12), 6))
                    columns.append(np.tile(self.places[body].start + np.arange(6), 12))
                    values.append(np.multiply.outer(signs, block).ravel())
            own = np.arange(len(link.spring.squares))
            rows.append(link.first + MODES.start + own)
            columns.append(mode + own)
            values.append(np.ones(len(own)))
            mode += len(own)
        places = np.concatenate(rows), np.concatenate(columns)
        return sparse.csr_array((np.concatenate(values), places), (self.links[-1].place.stop, mode))

    @property
    def size(self) -> int:
        """How many coordinates there are."""
        return int(self.gather.shape[1])

    @cached_property
    def own_stiffness(self) -> Any:
        """The sparse stiffness matrix for the coordinates of the springs."""
        blocks = []
        for link in self.links:
            blocks.append(np.diag([*np.zeros(MODES.start), *link.spring.squares]))
            blocks[-1][ENDS, ENDS] = link.spring.stiffness
        return self.modulus * diagonal_blocks(blocks)

    @cached_property
    def own_mass(self) -> Any:
        """The sparse mass matrix for the coordinates of the springs."""
        return self.density * diagonal_blocks([link.spring.mass for link in self.links])

    @cached_property
    def stiffness(self) -> Any:
        """The sparse stiffness matrix of the whole."""
        return self.assembled(self.own_stiffness, [])

    @cached_property
    def mass(self) -> Any:
        """The sparse mass matrix of the whole."""
        return self.assembled(self.own_mass, [each.matrix for each in self.inertias.values()])

    def assembled(self, springs: Any, bodies: list[Array]) -> Any:
        """A matrix of the whole, from one for the springs and a (6, 6) for each body, if any."""
        matrix = self.gather.T @ springs @ self.gather
        if bodies:
            own = diagonal_blocks(bodies)
            own.resize(matrix.shape)
            matrix += own
        return sparse.csc_array(matrix)

    @cached_property
    def _factor(self) -> Any:
        return factorized(self.stiffness)

    def solve(self, loads: Array) -> Array:
        """The coordinates at rest under these loads."""
        return np.asarray(self._factor.solve(loads))

    def settled(self, forced: Array) -> tuple[Array, Array]:
        """The coordinates at rest, and those of the springs, if these have misfits `forced`."""
        coordinates = -self.solve(self.gather.T @ (self.own_stiffness @ forced))
        return coordinates, forced + self.gather @ coordinates

    def end_load(self, link: Link, strains: Array) -> Array:
        """The moment and the force on the last end of a flexure, along the design's axes."""
        return np.asarray(
            link.to_own_axes.T @ (self.modulus * link.spring.stiffness @ strains[link.ends])
        )

    def peak_stresses(self, strains: Array) -> Array:
        """The peak stresses (..., flexures) in MPa, for coordinates (..., n) of the springs."""
        alike: dict[Spring, list[int]] = {}
        for index, link in enumerate(self.links):
            alike.setdefault(link.spring, []).append(index)
        peaks = np.zeros((*strains.shape[:-1], len(self.links)))
        for spring, indices in alike.items():
            for first in range(0, len(indices), _FLEXURES_AT_ONCE):
                some = indices[first : first + _FLEXURES_AT_ONCE]
                own = np.stack([strains[..., self.links[index].place] for index in some], axis=-2)
                peaks[..., some] = spring.peak_stress(own)
        return 1000 * self.material.young_gpa * peaks

    @cached_property
    def following(self) -> Array:
        """The coordinates (size, 6) at rest for each of the stage's, with no load on the rest."""
        shapes = np.eye(self.size, 6)
        if self.rigid > 6:
            inner = self.stiffness[6 : self.rigid]
            pull = inner[:, :6].toarray()
            shapes[6 : self.rigid] = -factorized(inner[:, 6 : self.rigid]).solve(pull)
        return shapes

    @cached_property
    def stage_stiffness(self) -> Array:
        """(6, 6): moments and forces for rotations and translations, at its centre of mass."""
        strains = self.gather @ self.following
        matrix = strains.T @ (self.own_stiffness @ strains)
        return np.asarray((matrix + matrix.T) / 2)


def diagonal_blocks(blocks: list[Array]) -> Any:
    """As `scipy.sparse.block_diag`, which takes far longer over small dense blocks."""
    sizes = np.array([len(block) for block in blocks])
    starts = sizes.cumsum() - sizes
    columns = [np.tile(start + np.arange(n), n) for start, n in zip(starts, sizes, strict=True)]
    pointers = np.concatenate([[0], np.repeat(sizes, sizes).cumsum()])
    values = np.concatenate([block.ravel() for block in blocks])
    return sparse.csr_array((values, np.concatenate(columns), pointers), (sizes.sum(),) * 2)


def factorized(matrix: Any) -> Any:
    """The LU factors of a positive definite matrix. With no pivoting, its units do not matter."""
    options = {"SymmetricMode": True}
    return splu(sparse.csc_array(matrix), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)


def held_parts(design: Design) -> tuple[list[Flexure], list[str]]:
    """The flexures, and the moving bodies with the stage first. All must be held to the ground."""
    flexures = required_flexures(design, "stiffness", "analyse", MAX_FLEXURES)
    held = joined_to(design, GROUND)
    used = {STAGE, *(body for flexure in flexures for body in flexure.between)}
    if adrift := [body for body in design.body_names if body in used and body not in held]:
        raise BuildError(f"nothing joins {named(adrift)} to the ground, so there is no stiffness.")
    return flexures, [body for body in design.body_names[1:] if body in used]


def _spring(flexure: Flexure, poisson: float) -> Spring:
    """The spring of a flexure. Raises `BuildError` if its proportions are beyond the model."""
    rod = flexure.geometry().rod.rounded()
    halves = [size for s in rod.segments for size in (*s.half_start, *s.half_end)]
    is_too_slender = max(rod.length, *halves) >= _MAX_SLENDERNESS * min(rod.length, *halves)
    is_disk = rod.thickness > _MAX_STUBBINESS * rod.length
    is_all_fold = rod.inside_out_segment() is not None
    if not (is_too_slender or is_disk or is_all_fold):
        with suppress(np.linalg.LinAlgError):
            return spring_of(rod, poisson)
    raise BuildError(f"the proportions of {flexure.title} are too extreme to analyse.")
