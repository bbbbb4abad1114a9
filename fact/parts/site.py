"""What the bodies are grown round, and the lengths and directions that they are grown to."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from manifold3d import Manifold

from fact.elements.flexure import Flexure
from fact.geometry.bounds import Leg
from fact.kinematics.extent import design_frame
from fact.kinematics.poses import Travel
from fact.model.design import Design
from fact.model.units import USUAL_SIZE
from fact.parts.flexures import Form
from fact.parts.orientation import upright_axes
from fact.parts.proportions import require_proportions
from fact.parts.shapes import solid_of
from fact.solids.convex import BALL
from fact.solids.meshing import fused, meshed
from fact.solids.primitives import Solid
from spacelib import Frame
from spacelib.vectors import Array, center_and_radius


@dataclass(frozen=True, eq=False)
class Site:
    """Everything is in the design's frame."""

    design: Design
    frame: Frame
    forms: list[Form]
    given: dict[str, list[Solid]]
    """The shapes that the design gives its bodies."""
    travel: Travel
    wall: float
    """How thick grown pieces are."""
    gap: float
    """Kept clear round each flexure and between the bodies, over the whole travel."""
    axes: Array
    """(3, 3). The base lies square to the last."""
    slab: tuple[float, float] | None = None
    """For a part that is one extruded profile: where its two faces are, along the second axis."""
    _poses: dict[tuple[str, str], Array] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, design: Design) -> Self:
        """Elements with no solid are passed over."""
        frame = part_frame(design)
        require_proportions(design, frame)
        forms = [Form.of(each, frame) for each in design.elements if isinstance(each, Flexure)]
        given = {
            body.name: [solid_of(shape, frame, design.units) for shape in body.shapes]
            for body in design.bodies
            if body.shapes
        }
        travel = Travel.of(design, frame)
        wall = _wall(forms)
        gap = design.clearance / frame.size if design.clearance else _gap(forms, wall)
        return cls(design, frame, forms, given, travel, wall, gap, upright_axes(forms))

    @cached_property
    def roots(self) -> dict[str, list[tuple[Form, Leg]]]:
        """The flexure ends of each body that has some, or has a shape."""
        roots: dict[str, list[tuple[Form, Leg]]] = {body: [] for body in self.design.body_names}
        for form in self.forms:
            for body, root in form.roots.items():
                roots[body].append((form, root))
        return {body: ends for body, ends in roots.items() if ends or body in self.given}

    @cached_property
    def shapes(self) -> dict[str, Manifold]:
        return {body: fused(map(meshed, solids)) for body, solids in self.given.items()}

    @cached_property
    def keep_outs(self) -> list[Solid]:
        return [
            solid_of(each.shape, self.frame, self.design.units) for each in self.design.keep_out
        ]

    @cached_property
    def ball(self) -> Array:
        return np.asarray(BALL @ self.axes)

    def flat(self, points: Array) -> Array:
        """A convex piece, stretched through the slab if there is one."""
        if self.slab is None:
            return points
        across = self.axes[1]
        level = points - np.outer(points @ across, across)
        return np.vstack([level + face * across for face in self.slab])

    def in_plane(self, direction: Array) -> bool:
        """Whether a piece may lean this way."""
        return self.slab is None or abs(direction @ self.axes[1]) < 1e-3

    def swept(self, points: Array, body: str, seen_from: str) -> Array:
        """Where points (n, 3) of one body go over the travel, as another sees them: (k, n, 3)."""
        if not self.travel.motions:
            return points[None]
        if (body, seen_from) not in self._poses:
            ends = np.vstack([self.travel.singles, self.travel.corners])
            settings = [0 * ends[0], *ends, *(ends / 2)]
            poses = [self.travel.relative(body, seen_from, setting) for setting in settings]
            self._poses[body, seen_from] = np.array(poses)
        return moved(points, self._poses[body, seen_from])

    def swept_flexure(self, form: Form, points: Array, seen_from: str) -> Array:
        first, second = (self.swept(points, body, seen_from) for body in form.flexure.between)
        return bent(form, points, first, second)


def part_frame(design: Design) -> Frame:
    """The frame of the flexures. With none, it is at least as large as a usual stage."""
    frame = design_frame(design)
    if any(isinstance(element, Flexure) for element in design.elements):
        return frame
    return replace(frame, size=max(frame.size, USUAL_SIZE[design.units] / 2))


def moved(points: Array, poses: Array) -> Array:
    return np.asarray(points @ np.swapaxes(poses[..., :3, :3], -1, -2) + poses[..., None, :3, 3])


def bent(form: Form, points: Array, first: Array, second: Array) -> Array:
    """Points of a flexure, given where its first and its second body would each carry them.

    The blend is the cubic of a guided beam, which leaves both ends square to their bodies.
    """
    along = form.progress(points)[:, None]
    return np.asarray(first + along**2 * (3 - 2 * along) * (second - first))


def _wall(forms: list[Form]) -> float:
    """In proportion to the flexures, and to how far apart they are on a body."""
    if not forms:
        return 0.2
    ends: dict[str, list[Array]] = {}
    for form in forms:
        for body, root in form.roots.items():
            ends.setdefault(body, []).append(root.point)
    spread = np.median([center_and_radius(np.array(points))[1] for points in ends.values()])
    sizes = [(f.length / 5, f.width / 4, 4 * f.thickness, 2 * f.legs[0].half[1]) for f in forms]
    # The frame's unit is the size of the whole, which says little once there are many bodies.
    whole = 1 / 6 if len(ends) <= 12 else 0
    return float(max(spread / 5, whole, *np.median(sizes, axis=0)))


def _gap(forms: list[Form], wall: float) -> float:
    """Never so much that the two bodies on a short flexure are too near each other."""
    return min([wall / 4, *(0.6 * form.length for form in forms)])
