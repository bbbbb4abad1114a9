"""Concepts as a table."""

from collections.abc import Iterator

from fact.elastic.wording import BEYOND_MODEL, figure, yield_figure
from fact.synthesis.concepts import Concept
from fact.values import two_digits
from spacelib import SpaceType
from spacelib.markup import Block, Table
from spacelib.words import counted, listed

_HEADINGS = "Flexures", "Redundant", "Symmetry", "Stiffness ratio", "Parasitic mode", "Yields at"


def concepts_text(wanted: SpaceType, found: list[Concept]) -> Iterator[Block]:
    """What `fact synth` prints for the concepts of a type, of which there is at least one."""
    best = found[0]
    if not best.modules:
        yield f"{wanted.label}: the given flexures leave just these motions, so none was added."
    elif len(best.modules) == 1:
        yield f"{wanted}. One parallel module will do."
    else:
        why = "These flexures need" if wanted.parallel else "It is not parallel, so it needs"
        yield f"{wanted}. {why} {len(best.modules)} modules in series."
    rows = [("", *_HEADINGS, f"Size, {best.design.units}")]
    rows += [_row(number, concept) for number, concept in enumerate(found, 1)]
    yield Table(rows, headed=True)
    if any(map(_yields_beyond_model, found)):
        yield BEYOND_MODEL
    for number, concept in enumerate(found, 1):
        if len(concept.modules) > 1:
            yield f"{number}: from the ground, {listed(list(concept.modules))}."
        yield from (f"{number}: Warning: {warning}" for warning in concept.warnings)


def _row(number: int, concept: Concept) -> tuple[str, str, str, str, str, str, str, str]:
    kinds = concept.to_dict()["elements"]
    redundant = str(concept.redundant)
    if concept.redundant_added != concept.redundant:
        redundant += f" ({concept.redundant_added} added)"
    return (
        str(number),
        ", ".join(counted(count, kind.replace("_", " ")) for kind, count in kinds.items()),
        redundant,
        ", ".join(concept.symmetry),
        figure(concept.stiffness_ratio) if concept.stiffness_ratio else "",
        f"{figure(concept.parasitic_hz)} Hz",
        ", ".join(yield_figure(*limits) for limits in _travel_limits(concept)),
        " x ".join(f"{length:.3g}" for length in concept.size),
    )


def _travel_limits(concept: Concept) -> Iterator[tuple[float, float, str]]:
    """For each wanted motion: its yield travel and its model travel as printed, and their unit."""
    design = concept.design
    limits = zip(design.want or (), concept.yield_travel, concept.model_travel, strict=True)
    for motion, yield_travel, model_travel in limits:
        unit = "°" if motion.rotation else f" {design.units}"
        yield two_digits(yield_travel), two_digits(model_travel), unit


def _yields_beyond_model(concept: Concept) -> bool:
    return any(at_yield > at_limit for at_yield, at_limit, _ in _travel_limits(concept))
