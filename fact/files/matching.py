"""Which entry of a changed design continues which entry of its file, and so gets its comments."""

from collections import Counter

from fact.files.toml_values import Table

_PLACE_KEYS = ("from", "to", "at", "rotation", "translation")
"""An entry with the same values for these is the same entry, whatever its name and sizes."""


def matches(old: list[Table], new: list[Table]) -> list[int | None]:
    """For each new entry, the index of its old one: by name, else by content, else by position."""
    indices = {identity: index for index, identity in enumerate(_identities(old))}
    found = [indices.get(identity) for identity in _identities(new)]
    unmatched = set(range(len(old))) - set(found)
    for index in unmatched:
        if index < len(new) and found[index] is None and _are_alike(old[index], new[index]):
            found[index] = index
    return found


def is_same_entry(earlier: Table, new: Table) -> bool:
    """Whether an entry is one that was deleted, and not another that has merely taken its name."""
    if "name" in new and earlier.get("name") == new["name"] and _are_alike(earlier, new):
        return True
    keys = [key for key in _PLACE_KEYS if key in earlier or key in new]
    return bool(keys) and all(earlier.get(key) == new.get(key) for key in keys)


def _identities(rows: list[Table]) -> list[tuple[str, int]]:
    """For each entry: its name or else its content, and how many before it have the same."""
    seen: Counter[str] = Counter()
    identities = []
    for row in rows:
        label = row.get("name") or repr(row)
        identities.append((label, seen[label]))
        seen[label] += 1
    return identities


def _are_alike(old: Table, new: Table) -> bool:
    """Whether an entry was renamed or adjusted, rather than replaced by another."""
    keeps_an_end = any(key in old and old[key] == new.get(key) for key in ("from", "to"))
    changed = [key for key in old | new if old.get(key) != new.get(key)]
    return keeps_an_end or len(changed) <= 1
