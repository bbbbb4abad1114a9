"""Everything in a part that is in the way of something else."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from manifold3d import Manifold

from fact.errors import quoted
from fact.model.graph import joined_to
from fact.parts.contact import TOUCHING, Member, first_contact, meeting_place, near_pairs, touch
from fact.parts.flexures import ROOT_ZONE, Form
from fact.parts.inspection import Clash, Inspection
from fact.parts.shapes import solid_of
from fact.solids.meshing import bounds, hull, lumps, meshed, vertices
from spacelib.vectors import Array, norm, unit
from spacelib.words import listed

_MOST_OF_A_LEG = 0.9
"""The fraction of a flexure's first leg that may count as its root, so that the corner does not."""

_LEAST_OVERLAP = 1e-4
"""In cubes of a flexure's thickness: an overlap at its root that is smaller is rounding."""

_BLOCKING_DEPTH = 2 * ROOT_ZONE
"""A flexure cannot work if an overlap reaches further than this fraction of its length."""

_LEAST_OUTSIDE = 1e-9
"""In the frame: a smaller volume outside the envelope is rounding."""

_PART_RADIUS = 3.0
"""In the frame: the radius at which the movement of the members is estimated."""


def clashes(inspection: Inspection) -> Iterator[Clash]:
    """All the clashes of a part, at rest and over its travel, but for features too fine to make."""
    yield from _loose_bodies(inspection)
    yield from _in_keep_outs(inspection)
    yield from _outside_envelope(inspection)
    for first, second in near_pairs(inspection.members, inspection.site.travel, TOUCHING):
        first_free, second_free = free_parts(first, second)
        if touch(first_free.shape, second_free.shape):
            at = meeting_place(first_free.shape, second_free.shape)
            yield _clash_at_rest(inspection, first, second, at)
            continue
        if at_root := _overlap_at_root(inspection, first, second):
            yield at_root
        if in_motion := _collision_in_travel(inspection, first_free, second_free):
            yield in_motion


def free_parts(first: Member, second: Member) -> tuple[Member, Member]:
    """Two members, without the roots of flexures on a body that both belong to."""
    shared = _shared_bodies(first, second)

    def free_part(member: Member) -> Member:
        if not (member.form and shared):
            return member
        zone = ROOT_ZONE * member.form.length
        return replace(member, shape=_without_roots(member.form, shared, zone))

    return free_part(first), free_part(second)


def _shared_bodies(first: Member, second: Member) -> list[str]:
    return [body for body in first.bodies if body in second.bodies]


def _without_roots(form: Form, bodies: list[str], length: float) -> Manifold:
    """The shape of a flexure, less this `length` at each end that is on one of the bodies."""
    shape = form.shape
    for body in bodies:
        root = form.roots[body]
        reach = min(length, _MOST_OF_A_LEG * root.length)
        shape -= hull(root.corners(-form.sink, reach, form.thickness / 10))
    return shape


def _middle(shape: Manifold) -> Array:
    return np.asarray(bounds(shape).mean(axis=0))


def _clash_at_rest(inspection: Inspection, first: Member, second: Member, at: Array) -> Clash:
    """For two members that touch. If only one of them is a body, it is the first."""
    if first.form:
        kind = "crossing"
        what = f"{first.title} and {second.title} cross"
        advice = "Move one along its own line or within its own plane, which changes no motion."
        ending = f", and would be welded together. {advice}"
    elif second.form:
        kind = "free_length"
        what = f"{first.title} is in the free length of {second.title}"
        ending = f". {_advice(inspection, [first], at)}"
    else:
        kind = "collision"
        what = f"{first.title} and {second.title} collide"
        ending = f", even at rest. {_advice(inspection, [first, second], at)}"
    return inspection.clash(kind, [first, second], at, what, ending, blocking=True)


def _advice(inspection: Inspection, bodies: list[Member], at: Array) -> str:
    """What to change: the given shape that is at this point, or else the nearest flexure's end."""
    site = inspection.site
    probe = Manifold.sphere(site.gap / 10, 4).translate(at)
    for body in bodies:
        if body.name in site.shapes and touch(site.shapes[body.name], probe):
            return f"Move or shrink the shape of {quoted(body.name)}."
    ends = [(body, form, root) for body in bodies for form, root in site.roots[body.name]]
    if not ends:
        return "Move the shapes apart."
    body, form, _ = min(ends, key=lambda end: float(norm(end[2].point - at)))
    return (
        f"There is no room where {form.flexure.title} joins {quoted(body.name)}: "
        "move that end along its own line."
    )


def _overlap_at_root(inspection: Inspection, first: Member, second: Member) -> Clash | None:
    """An overlap that only shortens the second member, if that is a flexure."""
    shared, form = _shared_bodies(first, second), second.form
    if not shared or form is None:
        return None
    overlaps = lumps(first.shape ^ _without_roots(form, shared, form.slack))
    if not overlaps or overlaps[0].volume() < _LEAST_OVERLAP * form.thickness**3:
        return None
    fractions = form.progress(vertices(overlaps[0]))
    depth = float(min(fractions.max(), 1 - fractions.min()))
    if first.form:
        kind, what = "crossing", f"{second.title} is fused with {first.title}"
    else:
        kind, what = "free_length", f"{first.title} eats into the free length of {second.title}"
    ending = f", over {inspection.length(depth * form.length)} of it. That stiffens it."
    return inspection.clash(
        kind, [first, second], _middle(overlaps[0]), what, ending, blocking=depth > _BLOCKING_DEPTH
    )


def _collision_in_travel(inspection: Inspection, first: Member, second: Member) -> Clash | None:
    """The first contact. It blocks the part if a body makes it, in one motion by itself."""
    travel = inspection.site.travel
    if not travel.motions:
        return None
    has_body = first.form is None
    gap = first.shape.min_gap(second.shape, 2 * travel.reach(None, _PART_RADIUS))
    # Two flexures are tried only with one motion at a time; a body also with all at once.
    for settings in [travel.singles, travel.corners] if has_body else [travel.singles]:
        contacts = []
        for index, setting in enumerate(settings):
            fraction = first_contact(first, second, travel, setting, gap)
            if fraction is not None:
                contacts.append((fraction, index))
        if not contacts:
            continue
        fraction, index = min(contacts)
        setting = fraction * settings[index]
        return inspection.clash(
            "travel",
            [first, second],
            meeting_place(first.at(travel, setting), second.at(travel, setting)),
            f"{first.title} and {second.title} collide",
            f", after {_in_words(inspection, setting)}. Give them more room, or want less travel.",
            blocking=has_body and bool(np.count_nonzero(setting) == 1),
        )
    return None


def _in_words(inspection: Inspection, setting: Array) -> str:
    """A setting of the travel, such as "+1.2 mm of the wanted ±2 mm along x"."""
    words, phrases = inspection.words, []
    for fraction, motion in zip(setting, inspection.site.travel.motions, strict=True):
        full = motion.range or motion.range_deg
        if not fraction or not full:
            continue
        units = f" {words.units}" if motion.range else "°"
        preposition = "about" if motion.rotation else "along"
        axis = words.direction(unit(np.array(motion.rotation or motion.translation)))
        made = f"{fraction * full:+.3g}{units}"
        phrases.append(f"{made} of the wanted ±{full:g}{units} {preposition} {axis}")
    return listed(phrases) + (" at once" if len(phrases) > 1 else "")


def _in_keep_outs(inspection: Inspection) -> Iterator[Clash]:
    """Flexures that are in a keep-out volume at rest."""
    site = inspection.site
    for volume, shape in zip(site.design.keep_out, map(meshed, site.keep_outs), strict=True):
        for member in inspection.members:
            if member.form and (inside := lumps(member.shape ^ shape)):
                what = f"{member.title} is in {volume.title}"
                yield inspection.clash("keep_out", [member], _middle(inside[0]), what)


def _outside_envelope(inspection: Inspection) -> Iterator[Clash]:
    """Members that are outside the envelope at rest."""
    site, design = inspection.site, inspection.site.design
    if not design.envelope:
        return
    envelope = meshed(solid_of(design.envelope, site.frame, design.units))
    for member in inspection.members:
        outside = lumps(member.shape - envelope)
        if outside and outside[0].volume() > _LEAST_OUTSIDE:
            what = f"{member.title} is outside the envelope"
            is_grown = not member.form and member.name not in site.given
            advice = " Bodies are not grown to fit it: give this one a shape." if is_grown else ""
            yield inspection.clash("envelope", [member], _middle(outside[0]), what, f".{advice}")


def _loose_bodies(inspection: Inspection) -> Iterator[Clash]:
    """Bodies that no chain of flexures holds, and bodies that are in several pieces."""
    bodies = [member for member in inspection.members if not member.form]
    joined = joined_to(inspection.site.design, bodies[0].name)
    for body in bodies:
        pieces = lumps(body.shape)
        if body.name not in joined:
            what = f"nothing joins {body.title}"
            ending = f" to {bodies[0].title}. Add flexures."
            at = _middle(body.shape)
        elif len(pieces) > 1:
            what = f"{body.title} has a loose piece"
            ending = ". Make its shapes overlap."
            at = _middle(pieces[1])
        else:
            continue
        yield inspection.clash("apart", [body], at, what, ending, blocking=True)
