"""The refusal of designs that are not all flexures, by whatever needs them to be real."""

from fact.elements.flexure import Flexure
from fact.errors import BuildError, named
from fact.model.design import Design


def required_flexures(design: Design, needed: str, verb: str, most: int) -> list[Flexure]:
    """The elements of a design, which must be from one to `most` flexures and nothing else.

    The errors say what ideal elements lack, as `needed`, and what was to be done, as `verb`.
    """
    ideal = [str(each.name) for each in design.elements if not isinstance(each, Flexure)]
    if ideal:
        raise BuildError(
            f"ideal joints and raw constraints have no {needed}: {named(ideal)}. "
            "Put flexures in their place."
        )
    if not design.elements:
        raise BuildError(f"there is nothing to {verb}: the design has no flexures.")
    if len(design.elements) > most:
        raise BuildError(
            f"{len(design.elements):,} flexures are too many to {verb}; the limit is {most:,}."
        )
    flexures = [each for each in design.elements if isinstance(each, Flexure)]
    for flexure in flexures:
        flexure.require_sound_geometry()
    return flexures
