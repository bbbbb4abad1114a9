"""`fact library` and `fact new`."""

import sys
from json import dumps
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from fact.cli.arguments import catalog_entry, named_motions, require_suffix
from fact.cli.status import FAILS, FINE
from fact.errors import DesignError, shown
from fact.files.atomic import write_atomically
from fact.library import entry, search
from spacelib.markup import Table, as_text


def library(
    *words: str,
    type: tuple[str, str] | None = None,
    want: Annotated[list[str] | None, Parameter(consume_multiple=True)] = None,
    in_class: Annotated[str | None, Parameter(name="--class")] = None,
    json: bool = False,
) -> int:
    """List the library's designs that meet all that is given. One alone is described in full.

    Parameters
    ----------
    words
        To be found in a design's name, description or classes.
    type
        DOF NUMBER, as in the catalog.
    want
        Motions: rx ry rz tx ty tz, or none. A design of their type may have to be turned.
    in_class
        One of the Handbook's classes, by name or code: such as hinge, translational or TSP.
    json
        Print JSON for programs.
    """
    space_type = catalog_entry(*type) if type else None
    found = search(
        " ".join(words),
        type=(space_type.dof, space_type.number) if space_type else None,
        want=named_motions(want, (0, 0, 0)) if want else None,
        in_class=in_class,
    )
    if json:
        print(dumps([each.to_dict() for each in found], indent=2))
    elif len(found) == 1:
        print(found[0].describe())
    elif found:
        rows = [(each.name, each.type.label, each.title) for each in found]
        print(as_text([Table([("Name", "Type", "Design"), *rows], headed=True)]))
    if not found:
        print(
            "No design meets all that. 'fact synth' finds flexures for any motions.",
            file=sys.stderr,
        )
    return FINE if found else FAILS


def new(
    name: str,
    /,
    *sizes: str,
    output: Annotated[Path | None, Parameter(name=["--output", "-o"])] = None,
    overwrite: bool = False,
) -> None:
    """Write a design from the library as a commented file, which lists its parameters.

    Parameters
    ----------
    name
        As 'fact library' gives it.
    sizes
        Such as length=50 material=pla. Lengths are in millimetres.
    output
        By default NAME.toml.
    overwrite
        Write over a file that is there.
    """
    chosen = entry(name)
    path = output or Path(f"{name}.toml")
    require_suffix(path, "a commented design", ".toml")
    options = dict(map(_key_and_value, sizes))
    text = chosen.to_toml(**options)
    if path.exists() and not overwrite:
        raise DesignError(
            "this file is there already. Give -o another name, or --overwrite.", file=str(path)
        )
    write_atomically(path, text.encode())
    print(f"Wrote {path}: {chosen.title}, {chosen.type.label}.")
    if options:
        print(f"See whether these sizes stand the travel: fact analyze {path}", file=sys.stderr)


def _key_and_value(size: str) -> tuple[str, Any]:
    """The two sides of an argument such as length=50."""
    key, _, value = size.partition("=")
    if key == "material":
        return key, value
    try:
        return key, float(value)
    except ValueError:
        cause = f"a size is written as in length=50, in millimetres, not {shown(size)}."
        raise DesignError(cause) from None
