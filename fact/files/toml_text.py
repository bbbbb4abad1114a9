"""A design as TOML text, changing as little as possible of what the file held before."""

import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import tomlkit
from tomlkit.exceptions import TOMLKitError

from fact.elements.kinds import KINDS
from fact.errors import DesignError
from fact.files.matching import is_same_entry, matches
from fact.files.places import comments, places, retyped
from fact.files.reading import parse
from fact.files.tables import list_keys, to_tables
from fact.files.toml_values import (
    Table,
    comment_lines,
    document_text,
    entry_text,
    keeping_comments,
    spellings,
    update,
)
from fact.model.design import Design

_RECORDED_VERDICT = re.compile(
    r"^# \d DOF Type \d+: .*\n"
    r"# \d+ constraints?, (\d+|none) redundant\.( Matches the wanted motions\.)?\n",
    re.MULTILINE,
)
"""The two lines of a check that `fact new` of version 0.1.0 puts in a file's header."""


@dataclass
class _Block:
    """An entry such as `[[wire]]` with the comments above it; or, with no key, some settings."""

    key: str | None
    text: str
    index: int = 0
    """The position of the entry in its list."""


class _Version(NamedTuple):
    """A text that the file has held, and the tables of the design in it."""

    text: str
    tables: Table


class _EarlierEntry(NamedTuple):
    """An entry with comments, from an earlier version of the file."""

    key: str
    row: Table
    text: str


def toml_text(design: Design, old_text: str = "", earlier_texts: Sequence[str] = ()) -> str:
    """The TOML of a design, with the comments and the layout of `old_text`.

    An entry that is not in `old_text` takes its comments from `earlier_texts`, the newest first.
    """
    new = to_tables(design)
    with suppress(DesignError, TOMLKitError):
        old = to_tables(parse(old_text, toml=True)) if old_text.strip() else None
        if old == new:
            return old_text
        versions = list(_versions(earlier_texts))
        for version in versions:
            if version.tables == new and _has_comments_of(version.text, old_text):
                return version.text
        if old:
            text = _edited(retyped(_without_verdict(old_text)), old, new, versions)
            if parse(text, toml=True) == design:
                return text
    # There is no old text that can be edited into this design: keep any comments at the top.
    return comment_lines(_without_verdict(old_text)) + document_text(new)


def _without_verdict(text: str) -> str:
    """Once the design has changed, a verdict in a comment may no longer be true."""
    return _RECORDED_VERDICT.sub("", text)


def _versions(texts: Sequence[str]) -> Iterator[_Version]:
    """Those of the texts that are valid designs."""
    for text in texts:
        with suppress(DesignError):
            yield _Version(text, to_tables(parse(text, toml=True)))


def _has_comments_of(text: str, other: str) -> bool:
    return Counter(comments(other)) <= Counter(comments(text))


def _edited(old_text: str, old: Table, new: Table, versions: list[_Version]) -> str:
    """The text of the tables `old`, changed to that of `new`."""
    blocks = _blocks(old_text)
    inline_lists = _edit_settings([block for block in blocks if block.key is None], old, new)
    # An element that changes its kind moves to another list, and takes its comments along.
    comments_by_name = {
        old[block.key][block.index]["name"]: comment_lines(block.text)
        for block in blocks
        if block.key in KINDS
    }
    earlier = _earlier_entries(versions)
    for key in list_keys():
        if key in inline_lists:
            continue
        old_rows, new_rows = old.get(key, []), new.get(key, [])
        old_texts = {block.index: block.text for block in blocks if block.key == key}
        texts = []
        for index, match in enumerate(matches(old_rows, new_rows)):
            row = new_rows[index]
            if match is None:
                texts.append(_added_entry(key, row, comments_by_name, earlier))
            elif match == index and row == old_rows[match]:
                texts.append(old_texts[match])
            else:
                moved = match != index
                texts.append(_updated_entry(old_texts[match], old_rows[match], row, moved=moved))
        blocks = _with_entries(blocks, key, texts)
    return "".join(block.text for block in blocks).strip("\n") + "\n"


def _edit_settings(blocks: list[_Block], old: Table, new: Table) -> set[str]:
    """Change the blocks of settings in place. Returns the lists that are among them.

    A list is among the settings if it is written as `wire = [{...}]`, or if it is empty.
    """
    old_text = "".join(block.text for block in blocks)
    document = tomlkit.parse(old_text)
    written = spellings(document)
    inline_lists = {key for key in list_keys() if key in written and old.get(key)}
    headed_lists = set(list_keys()) - inline_lists

    def settings_of(tables: Table) -> Table:
        return {key: value for key, value in tables.items() if not (key in headed_lists and value)}

    before = settings_of(old)
    if "format" not in written:
        del before["format"]  # so that it is added
    update(document, before, settings_of(new))
    new_text = keeping_comments(old_text, document.as_string())

    # Tables of settings, such as [material], go back to where they stood if they all still exist.
    texts = [block.text for block in _blocks(new_text)]
    if len(texts) != len(blocks):
        texts = ["".join(texts)] + [""] * (len(blocks) - 1)
    for block, text in zip(blocks, texts, strict=True):
        block.text = text
    return inline_lists


def _blocks(text: str) -> list[_Block]:
    """A text cut before each top-level header, and before the comments just above that."""
    lines = text.removesuffix("\n").split("\n")
    blocks, starts = [_Block(None, "")], [0]
    for place in places(text, toml=True):
        if not place.header or len(place.key) > 2:
            continue
        if len(place.key) == 2:
            key, index = place.key
            blocks.append(_Block(str(key), "", int(index)))
        else:
            blocks.append(_Block(None, ""))
        starts.append(_start_of_comments(lines, header=place.line - 1))
    for block, (start, end) in zip(blocks, pairwise([*starts, len(lines)]), strict=True):
        block.text = "".join(f"{line}\n" for line in lines[start:end])
    return blocks


def _start_of_comments(lines: list[str], header: int) -> int:
    """The index of the first line of the comments that belong to a header, or else its own."""
    start = header
    while start > 0 and lines[start - 1].lstrip().startswith("#"):
        start -= 1
    return start if start > 0 else header  # comments at the very top are about the whole file


def _earlier_entries(versions: list[_Version]) -> list[_EarlierEntry]:
    entries = []
    for version in versions:
        for block in _blocks(retyped(version.text)):
            if block.key in list_keys() and comments(block.text):
                row = version.tables[block.key][block.index]
                entries.append(_EarlierEntry(block.key, row, block.text))
    return entries


def _added_entry(
    key: str, row: Table, comments_by_name: dict[str, str], earlier: list[_EarlierEntry]
) -> str:
    """The text of an entry that its list did not have, with any comments that it once had."""
    if key in KINDS and comments_by_name.get(row["name"]):
        return comments_by_name[row["name"]] + entry_text(key, row) + "\n"
    for entry in earlier:
        if entry.key == key and is_same_entry(entry.row, row):
            return _updated_entry(entry.text, entry.row, row, moved=True)
    return entry_text(key, row) + "\n"


def _updated_entry(text: str, old: Table, new: Table, *, moved: bool) -> str:
    """The text of an entry, with new values. `moved` says that its position in the list is new."""
    document: Any = tomlkit.parse(text.rstrip("\n") + "\n")
    ((table,),) = document.values()  # one list, with one entry
    if moved and "name" not in spellings(table):
        # Its name came from its position, so now it has to be spelt out.
        old = {key: value for key, value in old.items() if key != "name"}
    update(table, old, new)
    return keeping_comments(text, document.as_string()) + "\n"


def _with_entries(blocks: list[_Block], key: str, texts: list[str]) -> list[_Block]:
    """The blocks with new texts in the places of the entries of one list.

    Further texts follow its last entry, or go to the end of the file if it had none.
    """
    waiting = deque(texts)
    result: list[_Block] = []
    last = None
    for block in blocks:
        if block.key != key:
            result.append(block)
        elif waiting:
            last = len(result)
            result.append(_Block(key, waiting.popleft()))
    if not waiting:
        return result
    if last is None:
        last = len(result) - 1
    result[last].text = result[last].text.rstrip("\n") + "\n\n"
    further = [_Block(key, text) for text in waiting]
    return result[: last + 1] + further + result[last + 1 :]
