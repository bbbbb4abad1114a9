"""Everything in a part that is in the way of something else."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from fact import values
from fact.errors import quoted
from fact.model.graph import joined_to
from fact.parts.contact import TOUCHING, Member, first_contact, meeting_place, near_pairs, touch
from fact.parts.flexures import ROOT_ZONE, Form
from fact.parts.part_solids import PartSolids
from fact.parts.shapes import solid_of
from fact.solids.meshing import bounds, hull, lumps, meshed, vertices
from fact.values import Vector
from spacelib.vectors import Array, norm, unit
from spacelib.words import Words, listed


@dataclass(frozen=True)
class Clash:
    """One finding. Printing it gives a sentence."""

    kind: str
    """"crossing", "free_length", "collision", "travel", "apart", "keep_out",
    "envelope", "thin" or "narrow"."""
    parts: tuple[str, ...]
    """The names of the bodies and flexures."""
    at: Vector
    blocking: bool
    """Whether the part could not flex as wanted, so that export refuses it."""
    message: str

    def __str__(self) -> str:
        return self.message


class Inspection:
    """A part, with the words for its members and places."""

    def __init__(self, part: PartSolids) -> None:
        self.part, self.site = part, part.site
        self.words = Words(part.site.frame, part.site.design.units)

    @cached_property
    def members(self) -> list[Member]:
        bodies = self.part.bodies.items()
        return [
            *(Member(name, f"body {quoted(name)}", body.shape) for name, body in bodies),
            *(Member(str(f.flexure.name), f.flexure.title, f.shape, f) for f in self.site.forms),
        ]

    def length(self, length: float) -> str:
        return f"{length * self.site.frame.size:.3g} {self.words.units}"

    def found(
        self, kind: str, members: list[Member], at: Array, what: str, then: str, blocking: bool
    ) -> Clash:
        place = values.point(self.part.to_design(at))
        message = f"{what[0].upper()}{what[1:]} at {self.words.point(place)}{then}"
        return Clash(kind, tuple(member.name for member in members), place, blocking, message)


def clashes(seen: Inspection) -> Iterator[Clash]:
    yield from _apart(seen)
    yield from _trespasses(seen)
    for first, second in near_pairs(seen.members, seen.site.travel, TOUCHING):
        pair = free_parts(first, second)
        if touch(pair[0].shape, pair[1].shape):
            yield _at_rest(seen, first, second, meeting_place(pair[0].shape, pair[1].shape))
            continue
        yield from _at_roots(seen, first, second)
        yield from _over_travel(seen, *pair)


def free_parts(first: Member, second: Member) -> tuple[Member, Member]:
    """Two members without the roots at which they may meet. Bodies come before flexures."""
    shared = [body for body in first.carriers if body in second.carriers]
    one, other = (
        replace(each, shape=_without_roots(each.form, shared, ROOT_ZONE * each.form.length))
        if each.form and shared
        else each
        for each in (first, second)
    )
    return one, other


def _without_roots(form: Form, bodies: list[str], length: float) -> Manifold:
    shape = form.shape
    for root in (form.roots[body] for body in bodies):
        shape -= hull(root.corners(-form.sink, min(length, 0.9 * root.length), form.thickness / 10))
    return shape


def _at_rest(seen: Inspection, first: Member, second: Member, at: Array) -> Clash:
    if first.form:
        kind, what = "crossing", f"{first.title} and {second.title} cross"
        advice = "Move one along its own line or within its own plane, which changes no motion."
        then = f", and would be welded together. {advice}"
    elif second.form:
        kind, what = "free_length", f"{first.title} is in the free length of {second.title}"
        then = f". {_advice(seen, [first], at)}"
    else:
        kind, what = "collision", f"{first.title} and {second.title} collide"
        then = f", even at rest. {_advice(seen, [first, second], at)}"
    return seen.found(kind, [first, second], at, what, then, True)


def _advice(seen: Inspection, bodies: list[Member], at: Array) -> str:
    site = seen.site
    speck = Manifold.sphere(site.gap / 10, 4).translate(at)
    for body in bodies:
        if body.name in site.shapes and touch(site.shapes[body.name], speck):
            return f"Move or shrink the shape of {quoted(body.name)}."
    ends = [(body, *end) for body in bodies for end in site.roots[body.name]]
    if not ends:
        return "Move the shapes apart."
    body, form, _ = min(ends, key=lambda end: float(norm(end[2].point - at)))
    return (
        f"There is no room where {form.flexure.title} joins {quoted(body.name)}: "
        "move that end along its own line."
    )


def _at_roots(seen: Inspection, first: Member, second: Member) -> Iterator[Clash]:
    """Overlaps that only shorten a flexure."""
    shared = [body for body in first.carriers if body in second.carriers]
    if not (shared and (form := second.form)):
        return
    common = lumps(first.shape ^ _without_roots(form, shared, form.slack))
    if not common or common[0].volume() < 1e-4 * form.thickness**3:
        return
    at, along = bounds(common[0]).mean(axis=0), form.progress(vertices(common[0]))
    depth = min(along.max(), 1 - along.min())
    blocking = bool(depth > 2 * ROOT_ZONE)
    then = f", over {seen.length(depth * form.length)} of it. That stiffens it."
    if first.form:
        what = f"{second.title} is fused with {first.title}"
        yield seen.found("crossing", [first, second], at, what, then, blocking)
    else:
        what = f"{first.title} eats into the free length of {second.title}"
        yield seen.found("free_length", [first, second], at, what, then, blocking)


def _over_travel(seen: Inspection, first: Member, second: Member) -> Iterator[Clash]:
    """The first contact. It blocks the part if a body makes it, in a motion made alone."""
    travel = seen.site.travel
    if not travel.motions:
        return
    gap = first.shape.min_gap(second.shape, 2 * travel.reach(None, 3.0))
    for settings in (travel.singles, *([] if first.form else [travel.corners])):
        contacts = [
            (part, index)
            for index, setting in enumerate(settings)
            if (part := first_contact(first, second, travel, setting, gap)) is not None
        ]
        if contacts:
            part, index = min(contacts)
            setting = part * settings[index]
            at = meeting_place(first.at(travel, setting), second.at(travel, setting))
            blocking = not first.form and np.count_nonzero(setting) == 1
            then = f", after {_moves(seen, setting)}. Give them more room, or want less travel."
            what = f"{first.title} and {second.title} collide"
            yield seen.found("travel", [first, second], at, what, then, bool(blocking))
            return


def _moves(seen: Inspection, setting: Array) -> str:
    moves = []
    for part, motion in zip(setting, seen.site.travel.motions, strict=True):
        most, units = (
            (motion.range, f" {seen.words.units}") if motion.range else (motion.range_deg, "°")
        )
        way = seen.words.direction(unit(np.array(motion.rotation or motion.translation)))
        if part and most:
            way = f"{'about' if motion.rotation else 'along'} {way}"
            moves.append(f"{part * most:+.3g}{units} of the wanted ±{most:g}{units} {way}")
    return listed(moves) + (" at once" if len(moves) > 1 else "")


def _trespasses(seen: Inspection) -> Iterator[Clash]:
    """Flexures in a keep-out volume, and whatever is outside the envelope; both at rest."""
    site, design = seen.site, seen.site.design
    for volume, shape in zip(design.keep_out, map(meshed, site.keep_outs), strict=True):
        for member in seen.members:
            if member.form and (inside := lumps(member.shape ^ shape)):
                what = f"{member.title} is in {volume.title}"
                yield seen.found(
                    "keep_out", [member], bounds(inside[0]).mean(axis=0), what, ".", False
                )
    if design.envelope:
        room = meshed(solid_of(design.envelope, site.frame, design.units))
        for member in seen.members:
            if (outside := lumps(member.shape - room)) and outside[0].volume() > 1e-9:
                what = f"{member.title} is outside the envelope"
                grown = not (member.form or member.name in site.given)
                then = ". Bodies are not grown to fit it: give this one a shape." if grown else "."
                yield seen.found(
                    "envelope", [member], bounds(outside[0]).mean(axis=0), what, then, False
                )


def _apart(seen: Inspection) -> Iterator[Clash]:
    """Bodies that no chain of flexures holds."""
    bodies = [member for member in seen.members if not member.form]
    joined = joined_to(seen.site.design, bodies[0].name)
    for body in bodies:
        pieces = lumps(body.shape)
        if body.name not in joined:
            what, then = f"nothing joins {body.title}", f" to {bodies[0].title}. Add flexures."
            yield seen.found("apart", [body], body.bounds.mean(axis=0), what, then, True)
        elif len(pieces) > 1:
            what, then = f"{body.title} has a loose piece", ". Make its shapes overlap."
            yield seen.found("apart", [body], bounds(pieces[1]).mean(axis=0), what, then, True)
