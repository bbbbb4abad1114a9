"""Whole layouts of flexures, put together module by module, before any is built or analysed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from fact.elements.element import GROUND, STAGE
from fact.elements.flexure import Flexure
from fact.model.graph import joined_to, neighbours
from fact.synthesis.candidates import Candidates
from fact.synthesis.module import module_choices
from fact.synthesis.module_frames import (
    SIDEWAYS_COST,
    ModuleFrame,
    ends_on,
    first_frames,
    given_frame,
    next_frames,
)
from fact.synthesis.request import Request
from fact.synthesis.splits import splits
from spacelib import FreedomSpace, Twist, classify
from spacelib.vectors import Array, cross, unit

_MOST_MODULES = 3
"""No type needs more in series: the three translations need three."""

_CARRIED_ON = 3
"""How many of the layouts so far get a next module."""

_GOOD_COST = 2.5
"""If a module on top of the last costs less than this, none is tried at its side."""

_DIFFERENT_DEG = 20
"""Layouts are different if one angle of their signatures differs by more than this."""

_KIND_OFFSET_DEG = 1000
"""Added to a flexure's tilt for each kind, so that different kinds never have the same angle."""

_LEVEL_DEG = 89
"""A flexure that is tilted further than this from the module's axis lies level."""

_NO_WRENCHES = np.zeros((0, 6))


@dataclass(frozen=True, eq=False)
class Layout:
    """The flexures that are to be added to a design."""

    flexures: tuple[Flexure, ...] = ()
    modules: tuple[str, ...] = ()
    """The type of each module, from the ground on."""
    symmetries: tuple[str, ...] = ()
    signatures: tuple[tuple[float, ...], ...] = ()
    """For each module, angles in degrees that tell it from another form of the same type."""
    form_cost: float = 0.0
    cost: float = 0.0
    """The form cost with those of the conditioning and of the split."""
    frame: ModuleFrame | None = None
    """That of the last module."""

    def differs_from(self, other: "Layout") -> bool:
        """Whether they differ in their modules, their kinds of flexure, or how those stand."""
        if self.modules != other.modules:
            return True
        return any(
            len(own) != len(theirs) or np.abs(np.subtract(own, theirs)).max() > _DIFFERENT_DEG
            for own, theirs in zip(self.signatures, other.signatures, strict=True)
        )


def layouts(request: Request, tick: Callable[[], None]) -> list[Layout]:
    """The layouts for a request, the cheapest first, with as few modules as its kinds allow.

    `tick` is called after each frame that is searched.
    """
    search = _LayoutSearch(request, tick)
    found = search.continuing_given_chain()
    if not found and request.flexures:
        between = GROUND, STAGE
        found = list(search.with_module(Layout(), request.wanted, between, request.supplied))
    if not found:
        found = search.in_series(Layout(), request.space_beside_given(), GROUND)
    return _cheapest_first(found)


def first_different(found: list[Layout], count: int) -> list[Layout]:
    """The first `count` layouts that all differ from each other."""
    kept: list[Layout] = []
    for layout in found:
        if len(kept) == count:
            break
        if all(layout.differs_from(other) for other in kept):
            kept.append(layout)
    return kept


def _cheapest_first(found: list[Layout]) -> list[Layout]:
    return sorted(found, key=lambda layout: round(layout.cost, 6))


@dataclass(frozen=True)
class _LayoutSearch:
    request: Request
    tick: Callable[[], None]

    def continuing_given_chain(self) -> list[Layout]:
        """Layouts from the last body of a given chain, with the motions that it does not make."""
        request = self.request
        tip = _tip_of_chain(request)
        if tip is None:
            return []
        made = request.given.check.freedom_of(tip)
        still_free = request.given.check.freedom_of(STAGE, tip)
        lacking: list[Twist] = []
        for twist in (request.wanted & still_free).simplest_basis():
            if twist not in made + FreedomSpace(lacking, frame=request.frame):
                lacking.append(twist)
        space = FreedomSpace(lacking, frame=request.frame)
        if made + space != request.wanted:
            return []
        if neighbours(request.design)[STAGE]:  # the last module has been begun
            supplied = still_free.reciprocal().matrix
            return list(self.with_module(Layout(), space, (tip, STAGE), supplied))
        return self.in_series(Layout(frame=given_frame(request, tip)), space, tip)

    def in_series(self, start: Layout, space: FreedomSpace, base: str) -> list[Layout]:
        """Layouts of the fewest modules that give a space, from the body `base` to the stage."""
        request = self.request
        # Beside given flexures, a single module has been tried already.
        fewest = 2 if base == GROUND and request.flexures else 1
        for count in range(fewest, _MOST_MODULES + 1):
            bodies = [base, *_new_body_names(request, count - 1), STAGE]
            possible = splits(space, count)
            found = []
            for cost, spaces in possible:
                found += self._chains(replace(start, cost=cost), spaces, bodies)
            # A parallel space always has lines. If they found no room, more modules would not.
            if found or (possible and request.kinds != ("blade",)):
                return found
        return []

    def _chains(
        self, start: Layout, spaces: tuple[FreedomSpace, ...], bodies: list[str]
    ) -> list[Layout]:
        """Layouts with a module for each space, between each body and the next."""
        found = [start]
        for index, space in enumerate(spaces):
            between, later = (bodies[index], bodies[index + 1]), spaces[index + 1 :]
            longer: list[Layout] = []
            for before in first_different(found, _CARRIED_ON):
                longer += self.with_module(before, space, between, later=later)
            found = _cheapest_first(longer)
        return found

    def with_module(
        self,
        before: Layout,
        space: FreedomSpace,
        between: tuple[str, str],
        supplied: Array = _NO_WRENCHES,
        later: tuple[FreedomSpace, ...] = (),
    ) -> Iterator[Layout]:
        """Each way to add to a layout one module that has this `space` of motions.

        The wrenches `supplied` (n, 6) are constrained already. The `later` modules will follow.
        """
        request = self.request
        # The first module hangs from the face of its second body. The others stand on their first.
        is_first = before.frame is None
        bodies = (between[1], between[0]) if is_first else between
        others = [*request.flexures, *before.flexures]
        label = classify(space).type.label
        least_cost = np.inf
        for frame in self._frames(before, space, between[0], later):
            is_sideways = not is_first and frame.cost >= SIDEWAYS_COST
            if is_sideways and least_cost < _GOOD_COST and "blade" not in request.kinds:
                break
            for choice in module_choices(request, space, frame, supplied, others, bodies):
                least_cost = min(least_cost, choice.cost)
                added = choice.flexures.flexures(frame, between, face_is_second=is_first)
                yield Layout(
                    flexures=(*before.flexures, *added),
                    modules=(*before.modules, label),
                    symmetries=(*before.symmetries, choice.symmetry),
                    signatures=(*before.signatures, _signature(choice.flexures, frame, space)),
                    form_cost=before.form_cost + choice.form_cost + frame.cost,
                    cost=before.cost + choice.cost + frame.cost,
                    frame=frame,
                )
            self.tick()

    def _frames(
        self, before: Layout, space: FreedomSpace, base: str, later: tuple[FreedomSpace, ...]
    ) -> list[ModuleFrame]:
        """The frames in which the next module of a layout may stand, on the body `base`."""
        if before.frame is not None:
            chain = before.flexures or self.request.flexures
            taken = np.array([point for each in chain for point in (each.start, each.end)])
            return next_frames(self.request, space, before.frame, ends_on(base, chain), taken)
        twists = np.vstack([each.matrix.reshape(-1, 6) for each in (space, *later)])
        frames = first_frames(self.request, FreedomSpace(twists, frame=space.frame), len(later))
        # A later module that translates along the stack can have only level flexures. That costs.
        translations = np.vstack([np.zeros(3), *(each.geometry.translations for each in later)])
        return [
            replace(frame, cost=frame.cost + ((translations @ frame.axes[2]) ** 2).max())
            for frame in frames
        ]


def _tip_of_chain(request: Request) -> str | None:
    """The one intermediate body from which a given chain goes on to the stage, if there is one."""
    joined = neighbours(request.design)
    held = joined_to(request.design, GROUND) - {GROUND}
    tips = joined[STAGE] or {body for body in held if len(joined[body]) == 1}
    tips = tips - {STAGE}
    if len(tips) != 1 or GROUND in tips:
        return None
    (tip,) = tips
    return tip


def _new_body_names(request: Request, count: int) -> list[str]:
    """Names that the design does not use yet, for up to two intermediate bodies."""
    names = ["middle"] if count == 1 else ["lower", "upper"][:count]
    while set(names) & set(request.design.body_names):
        names = [f"{name}_2" for name in names]
    return names


def _signature(flexures: Candidates, frame: ModuleFrame, space: FreedomSpace) -> tuple[float, ...]:
    """Angles in degrees: how each flexure stands in its module, and the module in its space."""
    geometry, up = space.geometry, frame.axes[2]
    near, middle, far = np.moveaxis(flexures.points, 1, 0)
    tilts = _angles_deg(unit(far - middle)[:, 2])
    # Flexures that all lie level can differ only as seen from above, as spokes do from a pinwheel.
    from_radial = np.zeros(len(flexures))
    if tilts.min() > _LEVEL_DEG:
        sines = cross(unit(near * [1, 1, 0] + 1e-9), unit(middle - near))[:, 2]
        from_radial = np.degrees(np.arcsin(np.abs(sines).clip(0, 1)))
    cosines = [np.linalg.norm(geometry.axes @ up), np.linalg.norm(geometry.translations @ up)]
    # The pitch of the screw along the module's axis, scaled so that the largest counts as 90°.
    relative_pitches = geometry.pitches / (np.abs(geometry.pitches).max(initial=0) or 1)
    pitch_along_axis = 90 * (geometry.axes @ up) ** 2 @ relative_pitches
    return (
        *np.sort(tilts + _KIND_OFFSET_DEG * flexures.kinds),
        *np.sort(from_radial),
        *_angles_deg(np.array(cosines)),
        pitch_along_axis,
    )


def _angles_deg(cosines: Array) -> Array:
    """The angles between lines, from 0 to 90°."""
    return np.asarray(np.degrees(np.arccos(np.abs(cosines).clip(0, 1))))
