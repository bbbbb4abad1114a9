"""`fact synth`."""

import sys
from contextlib import nullcontext
from dataclasses import replace
from json import dumps
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

import fact
from fact import values
from fact.cli.arguments import named_motions, opened, source_of
from fact.cli.long_runs import design_outputs, running
from fact.files.tables import to_tables
from fact.files.writing import save_like
from fact.synthesis.concepts import MAX_CONCEPTS, Concept
from fact.synthesis.text_form import concepts_text
from spacelib.markup import as_text

_Words = Annotated[list[str] | None, Parameter(consume_multiple=True)]


def synth(
    file: str | None = None,
    /,
    *,
    want: _Words = None,
    at: tuple[float, float, float] | None = None,
    output: Annotated[Path | None, Parameter(name=["--output", "-o"])] = None,
    elements: _Words = None,
    count: int = 1,
    redundant: int | None = None,
    seed: int = 0,
    jobs: int = 1,
    json: bool = False,
) -> None:
    """Find flexures that leave just the wanted motions, and rank the concepts.

    Parameters
    ----------
    file
        A design file with wanted motions, or example:NAME. Its flexures are kept.
    want
        Motions instead of the file's: rx ry rz tx ty tz, or none.
    at
        X Y Z. The point that the rotations of --want pass through.
    output
        Where the best concept is saved. The next go to NAME-2, NAME-3 and so on.
    elements
        The kinds that may be added: wire blade bent_blade. By default wires.
    count
        How many concepts to give.
    redundant
        Add up to so many redundant constraints to each module. 0 forbids even a parallelogram's.
    seed
        Another seed gives other concepts.
    jobs
        How many processes analyse the concepts.
    json
        Print JSON for programs, with each design in it.
    """
    if file is None and not want:
        raise fact.DesignError("give a design file, or motions as in: --want rx ry tz")
    if at and not want:
        raise fact.DesignError("--at places the rotations of --want. Give those too.")
    values.option("count", values.whole(1, MAX_CONCEPTS), count)
    source = source_of(file)
    outputs = design_outputs(output, source)
    paths = _numbered(output, count) if output else []
    outputs += paths[1:]  # only the first may replace the design's own file
    given = opened(file, outputs) if file else nullcontext(fact.Design())
    with given as design, running(jobs) as options:
        if want:
            design = replace(design, want=named_motions(want, at or (0, 0, 0)))
        kinds = ",".join(elements or ["wire"]).split(",")
        found = fact.concepts(design, kinds, count, redundant=redundant, seed=seed, **options)
    try:
        for concept, path in zip(found, paths, strict=False):
            save_like(concept.design, path, source)
    finally:  # a file that cannot be written must not cost the result too
        _print_concepts(found, json)
    if len(found) < count:
        print(f"Only {len(found)} of the concepts really differ.", file=sys.stderr)
    for path in paths[: len(found)]:
        print(f"Wrote {path}.", file=sys.stderr)


def _numbered(first: Path, count: int) -> list[Path]:
    """The files for so many concepts: NAME, NAME-2, NAME-3 and so on."""
    later = [first.with_stem(f"{first.stem}-{number}") for number in range(2, count + 1)]
    return [first, *later]


def _print_concepts(found: list[Concept], json: bool) -> None:
    if json:
        rows = [each.to_dict() | {"design": to_tables(each.design)} for each in found]
        print(dumps(rows, indent=2))
    else:
        print(as_text(concepts_text(fact.check(found[0].design).type.type, found)))
