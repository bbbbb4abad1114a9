"""The history of a design, what is selected in it, and its file."""

import os
from collections.abc import Iterable
from pathlib import Path

from fact import Design, DesignError, load
from fact.elements.element import Element
from fact.files.inputs import input_files, protecting, require_new_outputs, saves_over_itself
from fact.files.places import comments
from fact.files.writing import save_like, text_of
from fact.values import Record
from viz.editing import edits
from viz.editing.items import Item, items_of, with_records, with_typed_value
from viz.editing.state import Module, State


class Session:
    """A design that is being edited.

    A command that fails raises `DesignError`, and changes nothing.
    """

    def __init__(self, design: Design, path: str | os.PathLike[str] | None = None) -> None:
        self.path = None if path is None else Path(path)
        self._saved = design
        self._on_disk = self._read_disk()
        self._earlier_texts: list[str] = []
        """What the TOML file has held, the newest first. Undo can need their comments."""
        self._remember_text()
        self._history = [State.of(design)]
        self._undone: list[State] = []
        self._selection: list[Item] = []

    @property
    def state(self) -> State:
        return self._history[-1]

    @property
    def design(self) -> Design:
        return self.state.design

    @property
    def selection(self) -> dict[Item, Record]:
        records = items_of(self.design) if self._selection else {}
        return {item: records[item] for item in self._selection if item in records}

    @property
    def selected_elements(self) -> dict[str, Element]:
        records = self.selection.values()
        return {str(record.name): record for record in records if isinstance(record, Element)}

    def select(self, items: Iterable[Item] = ()) -> None:
        self._selection = list(dict.fromkeys(items))

    def select_all(self) -> None:
        self.select(Item("element", name) for name in self.design.names)

    def change(self, design: Design, *, refit: bool = False) -> None:
        """Make a design the present one. With `refit`, the working volume is fitted to it."""
        if design == self.design:
            return
        if refit:
            self._history.append(State.of(design, self.state.spaces.density))
        else:
            self._history.append(self.state.changed(design))
        self._undone.clear()

    def replace_last_change(self, design: Design) -> None:
        """Put another design in the place of the last change."""
        self._history[-1] = State.of(design, self.state.spaces.density)

    def add(self, element: Element) -> None:
        """Add an element, and select it."""
        self.change(self.design.adding(element))
        self.select([Item("element", self.design.names[-1])])

    def replace_element(self, element: Element) -> None:
        """Put an element in the place of the one that has its name."""
        self.change(with_records(self.design, {Item("element", str(element.name)): element}))

    def enter(self, key: str, text: str) -> None:
        """Set a key of everything that is selected, from what was typed."""
        self.change(with_typed_value(self.design, self.selection, key, text))
        if key == "name":
            self.select(item._replace(key=text.strip()) for item in self._selection)

    def delete(self) -> None:
        """Delete what is selected."""
        self.change(edits.removed(self.design, self.selection))
        self.select()

    def swap(self, kind: str) -> None:
        """Replace the selected elements by their equivalents of another kind."""
        center = self.state.spaces.volume.center
        self.change(edits.swapped(self.design, self.selected_elements, kind, center))

    def mirror(self, axis: str) -> None:
        """Copy the selected elements to the other side of the working volume's centre."""
        design, center = self.design, self.state.spaces.volume.center
        copies = edits.mirror_images(design, self.selected_elements, axis, center)
        if not copies:
            raise DesignError(f"the mirror image across {axis} is there already.")
        self.change(design.adding(*copies))
        self.select(Item("element", str(copy.name)) for copy in copies)

    def add_body(self) -> None:
        """Add a body. The next flexures join it to the first of the two that were being joined."""
        first = self.state.module.between[0]
        self.change(edits.with_new_body(self.design))
        self.join((first, self.design.body_names[-1]))
        self.select([Item("body", self.design.body_names[-1])])

    def join(self, between: tuple[str, str], allowed: Iterable[int] | None = None) -> None:
        """Choose the bodies that new flexures go between, and the wants that these must allow."""
        if between[0] == between[1]:
            raise DesignError("a flexure joins two different bodies.")
        module = Module.joining(self.design, between)
        if allowed is not None and not module.whole:
            module = Module(between, tuple(sorted(allowed)))
        self._history[-1] = self.state.joining(module)

    def set_density(self, density: float) -> None:
        """Draw more or fewer lines."""
        self._history[-1] = self.state.joining(self.state.module, density)

    @property
    def can_undo(self) -> bool:
        return len(self._history) > 1

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def undo(self) -> None:
        if self.can_undo:
            self._undone.append(self._history.pop())

    def redo(self) -> None:
        if self.can_redo:
            self._history.append(self._undone.pop())

    @property
    def modified(self) -> bool:
        return self.design != self._saved

    @property
    def changed_on_disk(self) -> bool:
        """Whether another program has written the file since it was last read or saved here."""
        return self._read_disk() not in (self._on_disk, None)

    @property
    def file_stamp(self) -> tuple[object, ...] | None:
        """Something cheap that changes whenever the file does."""
        if self.path is None:
            return None
        try:
            status = self.path.stat()
        except OSError:
            return None
        return self.path, status.st_ino, status.st_mtime_ns, status.st_size

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the design to a file, with the comments of the file that was opened."""
        self._remember_text()
        own_file = None if saves_over_itself(self.path, Path(path)) else self.path
        with protecting(input_files(self.design, own_file)):
            save_like(self.design, path, self.path, self._earlier_texts)
        self.path = Path(path)
        self._saved = self.design
        self._on_disk = self._read_disk()
        self._remember_text()

    def require_new_output(self, path: Path) -> None:
        """Raise `DesignError` if writing a file would replace the design's own, or a mesh."""
        with protecting(input_files(self.design, self.path)):
            require_new_outputs([path])

    def reload(self) -> None:
        """Read the file again, as a change that can be undone."""
        if self.path:
            on_disk = self._read_disk()
            design = load(self.path)
            self.change(design, refit=True)
            self._saved = design
            self._on_disk = on_disk
            self._remember_text()

    def _remember_text(self) -> None:
        """Keep the text of the file. An older one stays only if it has comments that this lacks."""
        if self.path is None or self.path.suffix.lower() != ".toml":
            return
        if text := text_of(self.path):
            present = set(comments(text))
            richer = [each for each in self._earlier_texts if set(comments(each)) - present]
            self._earlier_texts = [text, *richer]

    def _read_disk(self) -> bytes | None:
        try:
            return self.path.read_bytes() if self.path else None
        except OSError:
            return None
