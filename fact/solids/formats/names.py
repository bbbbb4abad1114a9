"""Users' names, in the forms that files can hold."""

import re
from collections.abc import Iterable


def labels(names: Iterable[str], *, plain: bool) -> list[str]:
    """All different. `plain` ones are single words that are safe in the name of a file."""
    taken: dict[str, str] = {}
    for name in names:
        label = "".join(letter if letter.isprintable() else " " for letter in name).strip()
        label = (re.sub(r"[^\w+-]+", "_", label)[:60] if plain else label) or "part"
        unique, count = label, 1
        while unique.casefold() in taken:
            count += 1
            unique = f"{label}_{count}"
        taken[unique.casefold()] = unique
    return list(taken.values())
