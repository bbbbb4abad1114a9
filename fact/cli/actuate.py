"""`fact actuate`."""

from json import dumps

import fact
from fact.cli.arguments import opened


def actuate(file: str, /, *, json: bool = False) -> None:
    """Give the forces of the design's actuators for each wanted motion, or propose actuators.

    Parameters
    ----------
    file
        A design file, or example:NAME.
    json
        Print JSON for programs.
    """
    with opened(file) as design:
        report = fact.actuation(design)
    print(dumps(report.to_dict(), indent=2) if json else report)
