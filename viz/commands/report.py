"""`fact report`."""

import sys
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from fact import Part
from fact.cli.arguments import opened, require_suffix
from viz import files
from viz.display import rendering_problem


def report(file: str, /, *, output: Annotated[Path, Parameter(name=["--output", "-o"])]) -> None:
    """Write one self-contained page for a design review, with pictures, check and analysis.

    Parameters
    ----------
    file
        A design file or table, or example:NAME.
    output
        The .html file to write.
    """
    require_suffix(output, "a report", ".html", ".htm")
    with opened(file, [output]) as design:
        if problem := rendering_problem():
            print(f"Warning: the report has no pictures, since {problem}", file=sys.stderr)
        files.write_report(Part(design), output, pictures=not problem)
    print(f"Wrote {output}.")
