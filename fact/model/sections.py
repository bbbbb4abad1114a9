"""Telling the user which sizes were chosen for the flexures of a design."""

from fact.elements.flexure import Flexure
from fact.errors import named
from fact.geometry.sections import least
from fact.model.design import Design
from spacelib.words import listed


def default_section_notes(design: Design) -> list[str]:
    """A sentence for each set of sizes that had to be chosen."""
    users: dict[str, list[str]] = {}
    for name, element in zip(design.names, design.elements, strict=True):
        sizes = element.default_sizes() if isinstance(element, Flexure) else {}
        chosen = [f"{key} {least(size):.4g} {design.units}" for key, size in sizes.items()]
        if chosen:
            users.setdefault(listed(chosen), []).append(name)
    return [f"Default section for {named(names)}: {chosen}." for chosen, names in users.items()]
