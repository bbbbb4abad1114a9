"""`fact interference`."""

from json import dumps

import fact
from fact.cli.arguments import opened
from fact.cli.status import FAILS, FINE


def interference(file: str, /, *, min_feature: float | None = None, json: bool = False) -> int:
    """Find flexures that cross, bodies in a free length, and collisions over the wanted travel.

    Parameters
    ----------
    file
        A design file, or example:NAME.
    min_feature
        Also warn of walls and gaps that are finer than this, in the design's units.
    json
        Print the findings as JSON.
    """
    with opened(file) as design:
        report = fact.interference(design, min_feature=min_feature)
    print(dumps(report.to_dict(), indent=2) if json else report)
    return FINE if report.ok else FAILS
