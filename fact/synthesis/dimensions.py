"""The sizes of a flexure that can change without changing its constraints.

Nothing here knows the kinds of flexure. The sizes of a section are the keys that `sizes()` gives
and that are declared as sizes. One that is called `width` is varied by itself. All the others
(a thickness, a diameter, a side) are scaled together, and are called the thickness here. A size
that is a table is scaled as a whole, so it keeps its proportions.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from fact import values
from fact.elements.element import GROUND, STAGE
from fact.elements.flexure import Flexure
from fact.errors import BuildError, named
from fact.geometry.sections import Size, greatest, least
from fact.model.design import Design
from fact.synthesis.center_lines import has_own_path, leg_lengths
from fact.values import two_digits
from spacelib.words import listed

_WIDTH = "width"

_LEAST_SLENDERNESS = 12
_LEAST_SLENDERNESS_OF_HINGE = 3
_LEAST_ASPECT = 8
"""The free length and the width over the thickness, at least, so that it acts as its kind."""

_LEAST_LENGTH_PER_FILLET = 5
"""An element refuses a fillet that is larger than a fifth of the length that it stands on."""

_MUCH_LONGER = 1.5
"""Flexures whose lengths have a step of this ratio between them are sized apart."""

_TABLE_DIGITS = 4
"""A scaled table is rounded to so many digits, which keeps its proportions within 0.1%."""


class Scales(NamedTuple):
    """The factors on the given length and the given width of a group's flexures."""

    length: float = 1.0
    width: float = 1.0


@dataclass(frozen=True)
class Group:
    """The flexures of one kind and of like lengths between two bodies. They are sized alike."""

    flexures: tuple[Flexure, ...]
    sliding_body: str | None
    """The body on which their ends may slide: the ground or the stage, if it has no given shape."""
    is_on_a_shape: bool
    """Whether one of their two bodies has a given shape."""

    @property
    def names(self) -> list[str]:
        return [str(flexure.name) for flexure in self.flexures]

    @property
    def thickness(self) -> float:
        """The least thickness that any of them was given."""
        return min(map(_thickness, self.flexures))

    @property
    def can_change_length(self) -> bool:
        return self.sliding_body is not None and all(map(_can_slide, self.flexures))

    @property
    def can_change_width(self) -> bool:
        return any(_width(flexure) is not None for flexure in self.flexures)

    def thickest(self, scales: Scales) -> float:
        """The greatest thickness at which they still act as their kind, at their thinnest place."""
        limits = []
        for flexure in self.flexures:
            slenderness = _LEAST_SLENDERNESS_OF_HINGE if flexure.IS_HINGE else _LEAST_SLENDERNESS
            limits.append(scales.length * _free_length(flexure) / slenderness)
            if _width(flexure) is not None:
                limits.append(scales.width * flexure.geometry().rod.section.width / _LEAST_ASPECT)
        return min(limits)

    def described(self, design: Design) -> str:
        """A sentence with the sizes that these flexures have in a resized design."""
        flexures = [each for each in _flexures_of(design) if each.name in self.names]
        sizes: dict[str, list[Size]] = {}
        for flexure in flexures:
            key, lengths = _named_lengths(flexure)
            sizes.setdefault(key, []).extend(lengths)
            for key, size in _section_sizes(flexure).items():
                sizes.setdefault(key, []).append(size)
        phrases = [f"{key} {_range_of(each)} {design.units}" for key, each in sizes.items()]
        sentence = f"{named(self.names, most=6)}: {listed(phrases)}."
        tables = [key for key, each in sizes.items() if any(isinstance(s, tuple) for s in each)]
        if tables:
            sentence += f" The given proportions of the {listed(tables)} are kept."
        if any(map(has_own_path, flexures)):
            sentence += " The given path is kept."
        return sentence


def groups_of(design: Design) -> list[Group]:
    """The flexures of a design, in the groups in which they are sized.

    It raises `BuildError` for a flexure that states no size of its section.
    """
    alike: dict[tuple[str, frozenset[str]], list[Flexure]] = {}
    for flexure in _flexures_of(design):
        if not _thickness_sizes(flexure):
            raise BuildError(f"{flexure.title} has no thickness among its sizes to choose.")
        alike.setdefault((flexure.KIND, frozenset(flexure.between)), []).append(flexure)
    groups = []
    for (_, bodies), flexures in alike.items():
        shaped = [body for body in bodies if design.body(body).shapes]
        sliding = [body for body in (GROUND, STAGE) if body in bodies and body not in shaped]
        for members in _split_by_length(flexures):
            groups.append(Group(tuple(members), sliding[0] if sliding else None, bool(shaped)))
    return groups


def resized(
    design: Design, groups: list[Group], scales: Sequence[Scales], thicknesses: Sequence[float]
) -> Design:
    """A design with these scales and this least thickness for each of its groups.

    It raises `DesignError` if an element refuses its new sizes.
    """
    new = {}
    for group, scale, thickness in zip(groups, scales, thicknesses, strict=True):
        for flexure in group.flexures:
            keys = _section_keys(flexure, scale.width, thickness)
            if group.sliding_body and scale.length != 1:
                keys |= _end_key(flexure, group.sliding_body, scale.length)
                keys |= _fillet_key(flexure, keys, scale.length)
            new[flexure.name] = replace(flexure, **keys)
    return replace(design, elements=[new[element.name] for element in design.elements])


def _flexures_of(design: Design) -> list[Flexure]:
    return [each for each in design.elements if isinstance(each, Flexure)]


def _section_sizes(flexure: Flexure) -> dict[str, Size]:
    """The sizes of its section by their keys. The radius of a notch's cut is not among them."""
    keys = values.keys_with(type(flexure), values.size, values.even_size)
    return {key: size for key, size in flexure.sizes().items() if key in keys}


def _width(flexure: Flexure) -> Size | None:
    return _section_sizes(flexure).get(_WIDTH)


def _thickness_sizes(flexure: Flexure) -> dict[str, Size]:
    return {key: size for key, size in _section_sizes(flexure).items() if key != _WIDTH}


def _thickness(flexure: Flexure) -> float:
    return min(map(least, _thickness_sizes(flexure).values()))


def _can_slide(flexure: Flexure) -> bool:
    """Whether an end can move along its own line. That would move the axis of a hinge."""
    return not flexure.IS_HINGE and not has_own_path(flexure)


def _free_length(flexure: Flexure) -> float:
    """The length of the shortest leg that must bend. In a path, short legs only link long ones."""
    legs = leg_lengths(flexure)
    return max(legs) if has_own_path(flexure) else min(legs)


def _split_by_length(flexures: list[Flexure]) -> list[list[Flexure]]:
    """One list of flexures; or two, the longer first, if some are much shorter than the rest."""
    lengths = np.sort([_free_length(each) for each in flexures])
    ratios = lengths[1:] / lengths[:-1]
    if ratios.max(initial=1) < _MUCH_LONGER:
        return [flexures]
    limit = lengths[ratios.argmax()]
    longer = [each for each in flexures if _free_length(each) > limit]
    shorter = [each for each in flexures if _free_length(each) <= limit]
    return [longer, shorter]


def _section_keys(flexure: Flexure, width_scale: float, thickness: float) -> dict[str, Any]:
    factor = thickness / _thickness(flexure)
    keys = {key: _scaled(size, factor) for key, size in _thickness_sizes(flexure).items()}
    width = _width(flexure)
    if isinstance(width, tuple):
        keys[_WIDTH] = _scaled(width, width_scale)
    elif width is not None:
        keys[_WIDTH] = two_digits(width_scale * width)
    return keys


def _scaled(size: Size, factor: float) -> Size:
    if isinstance(size, tuple):
        rows = [(fraction, f"{factor * value:.{_TABLE_DIGITS}g}") for fraction, value in size]
        return tuple((fraction, float(text)) for fraction, text in rows)
    return float(f"{factor * size:.12g}")  # this only removes the rounding error of the product


def _end_key(flexure: Flexure, body: str, scale: float) -> dict[str, Any]:
    """The new end on a body, when the leg that ends there is scaled along its own line."""
    legs, roots = leg_lengths(flexure), flexure.geometry().roots()
    if body == flexure.between[0]:
        key, length, root = "start", legs[0], roots[0]
    else:
        key, length, root = "end", legs[-1], roots[1]
    new_length = two_digits(scale * length) if len(legs) == 1 else scale * length
    return {key: getattr(flexure, key) - (new_length - length) * root.axes[0]}


def _fillet_key(flexure: Flexure, keys: dict[str, Any], scale: float) -> dict[str, Any]:
    """The fillet of a flexure that gets these new keys. It shrinks with it, but does not grow."""
    fillet = getattr(flexure, "fillet", None)
    if not fillet:
        return {}
    without_fillet: dict[str, Any] = keys | {"fillet": None}
    largest = _free_length(replace(flexure, **without_fillet)) / _LEAST_LENGTH_PER_FILLET
    return {"fillet": min(fillet * min(scale, 1), largest)}


def _named_lengths(flexure: Flexure) -> tuple[str, list[float]]:
    legs = leg_lengths(flexure)
    if len(legs) == 1 or has_own_path(flexure):
        return "length", [sum(legs)]
    return "legs", legs


def _range_of(sizes: list[Size]) -> str:
    """Such as "0.5", or "between 0.5 and 1.2"."""
    low, high = f"{min(map(least, sizes)):.3g}", f"{max(map(greatest, sizes)):.3g}"
    return low if low == high else f"between {low} and {high}"
