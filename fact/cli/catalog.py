"""`fact catalog`."""

from json import dumps
from textwrap import fill
from typing import Any

from fact.cli.arguments import catalog_entry
from fact.kinematics.json_form import motion
from spacelib import TYPES, SpaceType
from spacelib.words import Words

_TEXT_WIDTH = 96


def catalog(dof: str | None = None, number: str | None = None, /, *, json: bool = False) -> None:
    """List the 50 types of the FACT chart, or describe one: fact catalog 3 2.

    Parameters
    ----------
    dof
        Only the types with so many degrees of freedom.
    number
        Describe this type.
    json
        Print JSON for programs.
    """
    if dof is not None and number is not None:
        entry = catalog_entry(dof, number)
        print(dumps(_data(entry), indent=2) if json else _description(entry))
        return
    entries = list(TYPES)
    if dof is not None:
        first = catalog_entry(dof, "1")  # which refuses a bad number of freedoms
        entries = [entry for entry in TYPES if entry.dof == first.dof]
    if json:
        print(dumps([_data(entry) for entry in entries], indent=2))
        return
    for entry in entries:
        print(f"{entry.label:<15}{'parallel' if entry.parallel else '':<10}{entry.name}")


def _data(entry: SpaceType) -> dict[str, Any]:
    example = entry.example
    return entry.to_dict() | {
        "constraints": entry.constraints,
        "rule": entry.rule,
        "why_not_parallel": entry.why_not_parallel,
        "example": [motion(twist, example.frame) for twist in example.simplest_basis()],
    }


def _description(entry: SpaceType) -> str:
    example = entry.example
    motions = [f"  {Words(example.frame).screw(twist)}" for twist in example.simplest_basis()]
    example_head = "Example:" if motions else "Example: no motion"
    paragraphs = [fill(str(block), _TEXT_WIDTH) for block in entry._blocks()]
    return "\n".join([*paragraphs, example_head, *motions])
