"""The warnings of a check. Most are about decisions that fell close to the tolerance."""

from collections.abc import Iterator
from dataclasses import replace

from fact.errors import named
from fact.kinematics.fronts import Front
from fact.kinematics.layout import Layout
from fact.kinematics.likely_mistakes import likely_mistakes
from fact.kinematics.network import Network
from fact.kinematics.wants import Comparison
from fact.model.design import Design
from spacelib import Classification, Frame, classify
from spacelib.words import Words, counted

_MOST_RANK_WARNINGS = 8
"""A large system may have hundreds of close ranks. Beyond so many, they are only counted."""

_MOST_BODIES_NAMED = 5

_JUST_ABOVE = 1.01
_JUST_BELOW = 0.99
"""A tolerance of these multiples of a strength loses that constraint, or keeps it."""

_LOOSEST_TOLERANCE = 0.99
"""A frame's tolerance must stay below 1."""


def cautions(network: Network, found: Classification, want: Comparison | None) -> list[str]:
    """Every warning about a design, given the type that was found and the wanted motions."""
    warnings = close_ranks(network)
    warnings += _close_type(found, "The layout")
    if want:
        warnings += _close_want(network.design, want)
    warnings += likely_mistakes(network.design)
    return warnings


def close_ranks(network: Network) -> list[str]:
    """A warning for each singular value that is within a factor of ten of the tolerance."""
    warnings: list[str] = []
    for layout in network.layouts:
        subject = "The layout" if network.direct else f"The link between {named(layout.bodies)}"
        warnings += _close_rank_of_layout(layout, subject, network.design.units)
    if not network.direct:
        for front in network.fronts:
            if not front.layout:
                warnings += _close_rank_of_step(front, network.frame)
    if len(warnings) <= _MOST_RANK_WARNINGS:
        return warnings
    shown = _MOST_RANK_WARNINGS - 1
    return [*warnings[:shown], f"{len(warnings) - shown} more ranks are close calls."]


def _close_rank_of_layout(layout: Layout, subject: str, units: str) -> Iterator[str]:
    frame = layout.frame
    for index, strength in enumerate(layout.strengths.tolist()):
        if not frame.is_close_call(strength):
            continue
        is_held = index < layout.rank
        # The type at the tolerance that would just decide the other way.
        tolerance = strength * (_JUST_ABOVE if is_held else _JUST_BELOW)
        other_frame = replace(frame, tolerance=min(tolerance, _LOOSEST_TOLERANCE))
        nearly = classify(replace(layout, frame=other_frame).space).type
        motion = Words(frame, units).screw(layout.held_motion(index))
        measure = f"{strength:.2g}, against a tolerance of {frame.tolerance:g}"
        if is_held:
            yield f"{subject} is nearly {nearly}. It barely holds the {motion} ({measure})."
        else:
            yield (
                f"{subject} is nearly {nearly}. The {motion} counts as free, "
                f"but is slightly resisted ({measure})."
            )


def _close_rank_of_step(front: Front, frame: Frame) -> Iterator[str]:
    close = [value for value in front.singular_values.tolist() if frame.is_close_call(value)]
    if not close:
        return
    links = f"The links round {named(front.inner or front.bodies, most=_MOST_BODIES_NAMED)}"
    measure = f"{close[0]:.2g}, against a tolerance of {frame.tolerance:.2g}"
    if close[0] <= frame.tolerance:
        yield f"{links} count as aligned, but nearly do not ({measure})."
    else:
        yield (
            f"{links} are nearly aligned, which would change the counts ({measure}). "
            "If they should be, give more digits or raise 'tolerance'."
        )


def _close_type(found: Classification, subject: str) -> Iterator[str]:
    tolerance = found.space.frame.tolerance
    for other, distance, looser in found.close_calls:
        measure = f"{distance:.2g} of its size, against a tolerance of {tolerance:g}"
        if looser:
            yield f"{subject} is nearly {other}. It misses that by {measure}."
        elif distance > tolerance:
            yield f"{subject} lies between {found.type.label} and {other}. It is off by {measure}."
        else:
            yield (
                f"{subject} is nearly {other}, and counts as {found.type.label} only within "
                f"the tolerance: it is off by {measure}."
            )


def _close_want(design: Design, want: Comparison) -> Iterator[str]:
    frame = want.space.frame
    stated = len(design.want or ())
    if want.space.dimension < stated:
        yield (
            f"The {stated} wanted motions are not independent: they make "
            f"{counted(want.space.dimension, 'degree')} of freedom."
        )
    yield from _close_type(want.type, "The wanted space")
    close = [misfit for misfit in want.misfits.tolist() if frame.is_close_call(misfit)]
    if close:
        verdict = "free" if max(close) <= frame.tolerance else "blocked"
        yield (
            f"A wanted motion counts as {verdict}, but only just: the flexures resist it by "
            f"{max(close):.2g}, against a tolerance of {frame.tolerance:g}."
        )
