"""A design as TOML text, changing as little as possible of what the file held before."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import tomlkit
from tomlkit.exceptions import TOMLKitError

from fact.elements.kinds import KINDS
from fact.errors import DesignError
from fact.files.places import comments, places, retyped
from fact.files.reading import parse
from fact.files.tables import LISTS, to_tables
from fact.model.design import Design
from fact.values import plain_word


@dataclass
class _Block:
    """An entry such as `[[wire]]` with the comments above it; or, with no key, the settings."""

    key: str | None
    text: str
    index: int = 0


class _Version(NamedTuple):
    """A text that the file has held, and the tables of the design in it."""

    text: str
    tables: dict[str, Any]


_RecalledEntries = dict[str, list[tuple[dict[str, Any], str]]]
"""For each key of a list: the entries of earlier versions, each as its table and its text."""

_PLACE_KEYS = ("from", "to", "at", "rotation", "translation")
"""An entry with the same values for these is the same entry, whatever its name and sizes."""

_RECORDED_VERDICT = re.compile(
    r"^# \d DOF Type \d+: .*\n"
    r"# \d+ constraints?, (\d+|none) redundant\.( Matches the wanted motions\.)?\n",
    re.MULTILINE,
)
"""The two lines of a check that `fact new` of version 0.1.0 puts in a file's header."""


def toml_text(design: Design, old_text: str = "", earlier_texts: Sequence[str] = ()) -> str:
    """The TOML of a design, with the comments and the layout of `old_text`.

    An entry that is not in `old_text` takes its comments from `earlier_texts`, the newest first.
    """
    new = to_tables(design)
    try:
        old = to_tables(parse(old_text, toml=True)) if old_text.strip() else None
        if old == new:
            return old_text
        versions = list(_versions(earlier_texts))
        for version in versions:
            if version.tables == new and _has_comments_of(version.text, old_text):
                return version.text
        # Once the design has changed, a verdict in a comment may no longer be true.
        old_text = _RECORDED_VERDICT.sub("", old_text)
        text = _edited(retyped(old_text), old, new, _recalled(versions)) if old else _fresh(new)
        if parse(text, toml=True) == design:
            return text
    except (DesignError, TOMLKitError):
        pass
    # The old text cannot be edited into this design: keep its comments at the top.
    old_comments = comments(_RECORDED_VERDICT.sub("", old_text))
    return "".join(f"{comment}\n" for comment in old_comments) + _fresh(new)


def _versions(texts: Sequence[str]) -> Iterator[_Version]:
    """Those of the texts that are valid designs."""
    for text in texts:
        with suppress(DesignError):
            yield _Version(text, to_tables(parse(text, toml=True)))


def _has_comments_of(text: str, other: str) -> bool:
    return Counter(comments(other)) <= Counter(comments(text))


def _recalled(versions: list[_Version]) -> _RecalledEntries:
    entries: _RecalledEntries = {}
    for version in versions:
        for block in _blocks(retyped(version.text)):
            if block.key in LISTS and comments(block.text):
                row = version.tables[block.key][block.index]
                entries.setdefault(block.key, []).append((row, block.text))
    return entries


def _fresh(data: dict[str, Any]) -> str:
    settings = {key: value for key, value in data.items() if key not in LISTS or not value}
    entries = [_entry(key, row) for key in data if key in LISTS for row in data[key]]
    return "\n".join([_pairs(settings), *entries])


def _entry(key: str, row: dict[str, Any]) -> str:
    return f"[[{key}]]\n{_pairs(row)}"


def _pairs(table: dict[str, Any]) -> str:
    return "".join(f"{key} = {_literal(value)}\n" for key, value in table.items())


def _literal(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_literal(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(_literal(item) for item in value)}]"
    if isinstance(value, str):  # tomlkit writes the escape character as TOML 1.1's \e
        parts = (tomlkit.string(part).as_string()[1:-1] for part in value.split("\x1b"))
        return '"' + "\\u001b".join(parts) + '"'
    return str(tomlkit.item(value).as_string())


def _edited(
    old_text: str, old: dict[str, Any], new: dict[str, Any], recalled: _RecalledEntries
) -> str:
    blocks = _blocks(old_text)
    settings = "".join(block.text for block in blocks if block.key is None)
    document = tomlkit.parse(settings)
    inline = {key for key in LISTS if key in _spellings(document) and old.get(key)}
    before, after = (
        {k: v for k, v in data.items() if k not in LISTS or k in inline or not v}
        for data in (old, new)
    )
    if "format" not in _spellings(document):
        del before["format"]
    _update(document, before, after)
    # Tables of settings, such as [material], go back to where they stood.
    edited = [block.text for block in _blocks(_keeping_comments(settings, document.as_string()))]
    homes = [block for block in blocks if block.key is None]
    for index, block in enumerate(homes):
        block.text = "".join(
            edited[index : index + 1] if len(edited) == len(homes) else edited * (not index)
        )
    notes = {
        row["name"]: "".join(f"{comment}\n" for comment in comments(block.text))
        for block in blocks
        if block.key in KINDS and (row := old[block.key][block.index])
    }
    for key in LISTS:
        if key not in inline:
            own_notes = notes if key in KINDS else {}
            rows = old.get(key, []), new.get(key, [])
            blocks = _with_entries(blocks, key, *rows, own_notes, recalled.get(key, []))
    return "".join(block.text for block in blocks).strip("\n") + "\n"


def _keeping_comments(old: str, new: str) -> str:
    """The new text, under any comments that stood inside the values that were replaced."""
    lost = Counter(comments(old)) - Counter(comments(new))
    return "".join(f"{comment}\n" for comment in lost.elements()) + new


def _blocks(text: str) -> list[_Block]:
    lines = (text.rstrip("\n") + "\n").split("\n")
    starts: list[tuple[int, str | None, int]] = [(0, None, 0)]
    for place in places(text, toml=True):
        if place.header and len(place.key) <= 2:
            first = place.line - 1
            while first and lines[first - 1].lstrip().startswith("#"):
                first -= 1
            if not first:  # comments at the very top are about the file
                first = place.line - 1
            entry = len(place.key) == 2
            starts.append(
                (first, str(place.key[0]), int(place.key[1])) if entry else (first, None, 0)
            )
    ends = [first for first, _, _ in starts[1:]] + [len(lines) - 1]
    return [
        _Block(key, "".join(f"{line}\n" for line in lines[first:end]), index)
        for (first, key, index), end in zip(starts, ends, strict=True)
    ]


def _with_entries(
    blocks: list[_Block],
    key: str,
    old: list[dict[str, Any]],
    new: list[dict[str, Any]],
    notes: dict[str, str],
    recalled: list[tuple[dict[str, Any], str]],
) -> list[_Block]:
    """Put the new entries of one list in the places of the old, each with its own comments.

    `notes` has those of elements by name, for one that has changed its kind. `recalled` has the
    entries of earlier versions, for one that has come back.
    """
    texts = {block.index: block.text for block in blocks if block.key == key}
    written = []
    for index, (row, match) in enumerate(zip(new, _matches(old, new), strict=True)):
        if match is None:
            note = notes.get(row.get("name", ""), "")
            earlier = next((each for each in recalled if _is_same_entry(each[0], row)), None)
            if earlier and not note:
                written.append(_updated_entry(earlier[1], earlier[0], row, moved=True))
            else:
                written.append(note + _entry(key, row) + "\n")
        elif row == old[match] and index == match:
            written.append(texts[match])
        else:
            written.append(_updated_entry(texts[match], old[match], row, moved=index != match))
    result: list[_Block] = []
    for block in blocks:
        if block.key != key:
            result.append(block)
        elif block.index < len(written):
            result.append(_Block(key, written[block.index]))
    last = max((i for i, block in enumerate(result) if block.key == key), default=len(result) - 1)
    if len(written) > len(old):
        result[last].text = result[last].text.rstrip("\n") + "\n\n"
        result[last + 1 : last + 1] = [_Block(key, text) for text in written[len(old) :]]
    return result


def _updated_entry(text: str, old: dict[str, Any], new: dict[str, Any], *, moved: bool) -> str:
    """The text of an entry, with new values. `moved` says that its place in the list is new."""
    document: Any = tomlkit.parse(text.rstrip("\n") + "\n")
    ((table,),) = document.values()
    if moved and "name" not in _spellings(table):
        # Its name came from its place, so now it has to be spelt out.
        old = {key: value for key, value in old.items() if key != "name"}
    _update(table, old, new)
    return _keeping_comments(text, document.as_string()) + "\n"


def _is_same_entry(earlier: dict[str, Any], new: dict[str, Any]) -> bool:
    """Whether an entry is one that was deleted, and not another that has merely taken its name."""
    if "name" in new and earlier.get("name") == new["name"] and _alike(earlier, new):
        return True
    keys = [key for key in _PLACE_KEYS if key in earlier or key in new]
    return bool(keys) and all(earlier.get(key) == new.get(key) for key in keys)


def _matches(old: list[dict[str, Any]], new: list[dict[str, Any]]) -> list[int | None]:
    """The old entry that each new one continues: by name, else by content, else by place."""
    identities = {}
    seen: Counter[str] = Counter()
    for index, row in enumerate(old):
        identity = row.get("name") or repr(row)
        identities[identity, seen[identity]] = index
        seen[identity] += 1
    seen.clear()
    matches: list[int | None] = []
    for row in new:
        identity = row.get("name") or repr(row)
        matches.append(identities.get((identity, seen[identity])))
        seen[identity] += 1
    free = set(range(len(old))) - set(matches)
    return [
        index if match is None and index in free and _alike(old[index], new[index]) else match
        for index, match in enumerate(matches)
    ]


def _alike(old: dict[str, Any], new: dict[str, Any]) -> bool:
    """Whether an entry was renamed or adjusted, rather than replaced by another."""
    stays = any(key in old and old[key] == new.get(key) for key in ("from", "to"))
    return stays or sum(old.get(key) != new.get(key) for key in old | new) <= 1


def _spellings(table: Any) -> dict[str, str]:
    return {plain_word(key): key for key in table}


def _update(table: Any, old: dict[str, Any], new: dict[str, Any]) -> None:
    spelt = _spellings(table)
    for key in old.keys() - new.keys():
        table.pop(spelt.get(key, key), None)
    for key, value in new.items():
        written = spelt.get(key, key)
        if value == old.get(key):
            continue
        if all(isinstance(each, dict) for each in (value, old.get(key), table.get(written))):
            _update(table[written], old[key], value)
        else:
            table[written] = tomlkit.value(_literal(value))
