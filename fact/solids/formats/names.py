"""Users' names, in the forms that files can hold."""

import re
from collections.abc import Iterable

_MAX_PLAIN_LENGTH = 60
"""A plain label is cut to this length, so that it fits into the name of a file."""


def labels(names: Iterable[str], *, plain: bool) -> list[str]:
    """A printable label for each name. No two are the same, even if case is ignored.

    `plain` labels are single words that are safe in the name of a file.
    """
    taken: dict[str, str] = {}
    for name in names:
        label = "".join(letter if letter.isprintable() else " " for letter in name).strip()
        if plain:
            label = re.sub(r"[^\w+-]+", "_", label)[:_MAX_PLAIN_LENGTH]
        label = label or "part"
        unique = label
        count = 1
        while unique.casefold() in taken:
            count += 1
            unique = f"{label}_{count}"
        taken[unique.casefold()] = unique
    return list(taken.values())
