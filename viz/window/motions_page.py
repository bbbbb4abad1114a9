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
from viz.editing.items import Item
from viz.editing.typed_text import as_text, parse_numbers
from viz.window.controller import Controller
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
    refill,
    row,
    sentence_list,
    signals_blocked,
    toggle,
)

_KINDS = {"r": ("Rotation", "about"), "t": ("Translation", "along")}
"""By the first letter of a toggle."""


class MotionsPage(QWidget):
    """The six toggles, the list of wanted motions, and the fields of the selected one."""

    def __init__(
        self, controller: Controller, catalog: Callable[[], None], documents: Documents
    ) -> None:
        super().__init__()
        self.controller = controller
        self._pivot = ORIGIN
        """Where the axes go through. It is kept here while no rotation is wanted."""
        self._session = controller.session
        self._units = controller.session.design.units
        """These two are what the pivot was last shown for."""
        grid = QGridLayout()
        self.toggles = {}
        for line, (letter, (kind, preposition)) in enumerate(_KINDS.items()):
            grid.addWidget(label(kind), line, 0)
            for place, axis in enumerate("xyz", 1):
                name, hint = letter + axis, f"{kind} {preposition} {axis}"
                self.toggles[name] = toggle(axis, partial(self._toggle, name), hint)
                grid.addWidget(self.toggles[name], line, place)
        self.pivot = Field()
        self.pivot_error = label(role="fault")
        self.pivot.editingFinished.connect(self._move_pivot)
        self.pivot.textChanged.connect(self.pivot_error.hide)
        self.pivot_error.hide()
        self.units = Chooser(MILLIMETRES)
        self.units.textActivated.connect(lambda units: controller.edit(self._convert, units))
        self.units.setToolTip("Every length is converted, so the design keeps its size.")
        grid.addWidget(label("Axes through"), 2, 0)
        grid.addWidget(self.pivot, 2, 1, 1, 3)
        grid.addWidget(label("Units"), 3, 0)
        grid.addWidget(self.units, 3, 1, 1, 3)
        grid.setColumnMinimumWidth(0, 84)

        self.motions = sentence_list()
        self.inspector = Inspector(controller, "want")
        self.motions.itemSelectionChanged.connect(self._select)
        kinds: dict[str, Callable[[], object]] = {
            "Rotation or screw": lambda: self._add(rotation((1, 1, 0), self._pivot)),
            "Translation": lambda: self._add(translation((1, 1, 0))),
        }
        self.add = button("Any other", menu(self, kinds), "Add a motion with any axis and pitch")
        self.remove = button("Remove", lambda: controller.edit(controller.session.delete))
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
        session = self.controller.session
        design, selection = session.design, session.selection
        for name, each in self.toggles.items():
            each.setChecked(wants.is_on(design, name))
        if session is not self._session:
            self._pivot = ORIGIN
            self.pivot.setModified(False)
        elif design.units != self._units:
            self._pivot = converted_length(self._pivot, self._units, design.units)
        self._pivot = wants.pivot_of(design, self._pivot)
        self._session = session
        self._units = design.units
        if not self.pivot.isModified():
            self.pivot.setText(as_text(self._pivot))
        self.units.setCurrentText(design.units)
        words = Words(session.state.volume.frame, design.units)
        with signals_blocked(self.motions):
            refill(self.motions, [words.screw(motion.twist) for motion in design.want or ()])
            for index in range(self.motions.count()):
                self.motions.item(index).setSelected(Item("want", index) in selection)
        self.remove.setEnabled(any(item.group == "want" for item in selection))
        self.inspector.refresh()

    def _toggle(self, name: str) -> None:
        self.pivot.clearFocus()  # so that what was typed there counts
        session = self.controller.session
        session.select()
        self.controller.edit(session.change, wants.toggled(session.design, name, self._pivot))

    def _move_pivot(self) -> None:
        if not self.pivot.isModified():
            return
        session, text = self.controller.session, self.pivot.text()
        try:
            self._pivot = values.point(parse_numbers("at", text, session.design.units))
        except DesignError:
            self.pivot.rejection = f"The axes go through a point, x, y, z; not {text!r}."
            self.pivot_error.setText(self.pivot.rejection)
            self.pivot_error.show()
            return
        self.pivot.setModified(False)
        self.pivot.clearFocus()
        self.controller.edit(session.change, wants.pivoted(session.design, self._pivot))

    def _convert(self, units: str) -> None:
        session = self.controller.session
        session.change(in_units(session.design, units), refit=True)

    def _add(self, motion: Motion) -> None:
        session = self.controller.session
        before = session.design.want or ()
        session.select([Item("want", len(before))])
        self.controller.edit(session.change, replace(session.design, want=[*before, motion]))

    def _select(self) -> None:
        rows = [index.row() for index in self.motions.selectedIndexes()]
        self.controller.edit(
            self.controller.session.select, [Item("want", index) for index in rows]
        )
