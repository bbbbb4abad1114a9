"""Step 1: saying how the stage should move."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from fact import DesignError, Motion, rotation, translation, values
from fact.model.conversion import converted_length, in_units
from fact.model.units import MILLIMETRES
from spacelib.vectors import ORIGIN
from spacelib.words import Words
from viz.editing import wants
from viz.editing.items import Item, parsed, typed
from viz.window.desk import Desk
from viz.window.documents import Documents
from viz.window.fields import Field
from viz.window.inspector import Inspector
from viz.window.widgets import (
    Chooser,
    button,
    column,
    heading,
    label,
    menu,
    quietly,
    refill,
    row,
    sentences,
    toggle,
)

_KINDS = {"r": "Rotation", "t": "Translation"}


class MotionsPage(QWidget):
    def __init__(self, desk: Desk, catalog: Callable[[], None], documents: Documents) -> None:
        super().__init__()
        self.desk, self._session, self._pivot = desk, desk.session, ORIGIN
        self._units = desk.session.design.units
        grid, self.toggles = QGridLayout(), {}
        for line, (letter, kind) in enumerate(_KINDS.items()):
            grid.addWidget(label(kind), line, 0)
            for place, axis in enumerate("xyz", 1):
                hint = f"{kind} {'about' if letter == 'r' else 'along'} {axis}"
                self.toggles[letter + axis] = toggle(
                    axis, partial(self._toggle, letter + axis), hint
                )
                grid.addWidget(self.toggles[letter + axis], line, place)
        self.pivot, self.pivot_error = Field(), label(role="fault")
        self.pivot.editingFinished.connect(self._move_pivot)
        self.pivot.textChanged.connect(self.pivot_error.hide)
        self.pivot_error.hide()
        self.units = Chooser(MILLIMETRES)
        self.units.textActivated.connect(lambda units: desk.edit(self._convert, units))
        self.units.setToolTip("Every length is converted, so the design keeps its size.")
        grid.addWidget(label("Axes through"), 2, 0)
        grid.addWidget(self.pivot, 2, 1, 1, 3)
        grid.addWidget(label("Units"), 3, 0)
        grid.addWidget(self.units, 3, 1, 1, 3)
        grid.setColumnMinimumWidth(0, 84)

        self.motions, self.inspector = sentences(), Inspector(desk, "want")
        self.motions.itemSelectionChanged.connect(self._select)
        kinds: dict[str, Callable[[], object]] = {
            "Rotation or screw": lambda: self._add(rotation((1, 1, 0), self._pivot)),
            "Translation": lambda: self._add(translation((1, 1, 0))),
        }
        self.add = button("Any other", menu(self, kinds), "Add a motion with any axis and pitch")
        self.remove = button("Remove", lambda: desk.edit(desk.session.delete))
        self.catalog = button("Catalog", catalog, "The chart of all 50 types (Ctrl+K)")
        column(
            self,
            label("How should the stage move?", "title"),
            grid,
            self.pivot_error,
            heading("Wanted motions"),
            self.motions,
            row(self.add, self.remove),
            self.inspector,
            heading("Or start from"),
            row(self.catalog, button("An example", documents.examples_menu)),
            button("A design from the library", documents.open_from_library),
        )

    def refresh(self) -> None:
        session = self.desk.session
        design, selection = session.design, session.selection
        for name, each in self.toggles.items():
            each.setChecked(wants.is_on(design, name))
        if session is not self._session:
            self._pivot = ORIGIN
            self.pivot.setModified(False)
        elif design.units != self._units:
            self._pivot = converted_length(self._pivot, self._units, design.units)
        self._pivot = wants.pivot_of(design, self._pivot)
        self._session, self._units = session, design.units
        if not self.pivot.isModified():
            self.pivot.setText(typed(self._pivot))
        self.units.setCurrentText(design.units)
        words = Words(session.state.volume.frame, design.units)
        with quietly(self.motions):
            refill(self.motions, [words.screw(motion.twist) for motion in design.want or ()])
            for index in range(self.motions.count()):
                self.motions.item(index).setSelected(Item("want", index) in selection)
        self.remove.setEnabled(any(item.group == "want" for item in selection))
        self.inspector.refresh()

    def _toggle(self, name: str) -> None:
        self.pivot.clearFocus()  # so that what was typed there counts
        self.desk.session.select()
        self.desk.edit(
            self.desk.session.change, wants.toggled(self.desk.session.design, name, self._pivot)
        )

    def _move_pivot(self) -> None:
        if not self.pivot.isModified():
            return
        session, text = self.desk.session, self.pivot.text()
        try:
            self._pivot = values.point(parsed("at", text, session.design.units))
        except DesignError:
            self.pivot.rejection = f"The axes go through a point, x, y, z; not {text!r}."
            self.pivot_error.setText(self.pivot.rejection)
            self.pivot_error.show()
            return
        self.pivot.setModified(False)
        self.pivot.clearFocus()
        self.desk.edit(session.change, wants.pivoted(session.design, self._pivot))

    def _convert(self, units: str) -> None:
        session = self.desk.session
        session.change(in_units(session.design, units), afresh=True)

    def _add(self, motion: Motion) -> None:
        before = self.desk.session.design.want or ()
        self.desk.session.select([Item("want", len(before))])
        self._change(want=[*before, motion])

    def _change(self, **keys: object) -> None:
        self.desk.edit(self.desk.session.change, replace(self.desk.session.design, **keys))  # type: ignore[arg-type]

    def _select(self) -> None:
        rows = [index.row() for index in self.motions.selectedIndexes()]
        self.desk.edit(self.desk.session.select, [Item("want", index) for index in rows])
