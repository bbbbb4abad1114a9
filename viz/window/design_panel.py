"""The panel that is always there: how the design stands, its elements, and the selection."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPixmap
from PySide6.QtWidgets import QSizePolicy, QTreeWidget, QTreeWidgetItem, QWidget

from fact.errors import named
from viz.editing.edits import can_swap
from viz.editing.items import Item
from viz.editing.status import Status, findings
from viz.scene.parts import ROLES, roles
from viz.style import body_colors
from viz.window.controller import Controller
from viz.window.inspector import Inspector
from viz.window.widgets import (
    badge,
    button,
    column,
    label,
    menu,
    row,
    set_role,
    signals_blocked,
    tooltip,
)

_MOST_FINDINGS = 3
"""So many are always shown. One more line has the next, or else a tooltip with all the rest."""

_SWAPS = {"Stacked blades": "stacked_blades", "Bent blade": "bent_blade", "Wire": "wire"}


class DesignPanel(QWidget):
    """The status, the table of elements and bodies, and the fields of the selection."""

    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self.controller = controller
        self.count = label(role="title")
        self.present = label()
        self.verdict = badge()
        self.findings = [label() for _ in range(_MOST_FINDINGS + 1)]
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setUniformRowHeights(True)
        self.table.setHeaderLabels(["Name", "Kind", "Note"])
        self.table.header().setMaximumSectionSize(190)
        self.table.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.table.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.table.setMinimumHeight(110)
        self.table.itemSelectionChanged.connect(self._select)
        self._items: list[Item] = []
        """That of each row of the table."""
        self._shown: object = None

        swaps = {text: partial(self._edit, "swap", kind) for text, kind in _SWAPS.items()}
        mirrors = {f"Across {axis}": partial(self._edit, "mirror", axis) for axis in "xyz"}
        self.swap = button("Swap", menu(self, swaps), "For a flexure that constrains the same line")
        self.mirror = button("Mirror", menu(self, mirrors), "Add a mirror image, about the centre")
        self.delete = button("Delete", partial(self._edit, "delete"), "Delete")
        self.inspector = Inspector(controller, "element", "body")
        commands = row(self.swap, self.mirror, self.delete)
        status = self.count, self.present, self.verdict, *self.findings
        column(self, *status, self.table, commands, self.inspector)

    def refresh(self) -> None:
        controller, session = self.controller, self.controller.session
        shown = session.state, controller.bodies, controller.body_error, controller.theme
        if shown != self._shown:
            self._shown = shown
            self._show_status()
            self._fill_table()
        selection, elements = session.selection, session.selected_elements
        with signals_blocked(self.table):
            for index, item in enumerate(self._items):
                line = self.table.topLevelItem(index)
                if line and line.isSelected() != (item in selection):
                    line.setSelected(item in selection)
                    if item in selection:
                        self.table.scrollToItem(line)
        self.swap.setEnabled(any(map(can_swap, elements.values())))
        self.mirror.setEnabled(bool(elements))
        self.delete.setEnabled(any(item.group != "want" for item in selection))
        self.inspector.refresh()

    def _show_status(self) -> None:
        controller, state = self.controller, self.controller.session.state
        status = Status.of(state)
        self.count.setText(status.constraints)
        self.present.setText(status.present_type)
        self.verdict.setText(status.verdict)
        set_role(self.verdict, f"{status.role} badge")
        clashes = controller.bodies.clashes_in(state.design) if controller.bodies else []
        found = findings(state, clashes)
        if controller.body_error:
            found.insert(0, (controller.body_error, "fault"))
        rest = " ".join(text for text, _ in found[_MOST_FINDINGS:])
        if len(found) > _MOST_FINDINGS + 1:
            found[_MOST_FINDINGS:] = [
                (f"Point here for {len(found) - _MOST_FINDINGS} more.", "faint")
            ]
        for index, each in enumerate(self.findings):
            text, role = found[index] if index < len(found) else ("", "")
            each.setText(text)
            each.setVisible(bool(text))
            set_role(each, role)
        self.findings[-1].setToolTip(tooltip(rest))

    def _fill_table(self) -> None:
        state, theme = self.controller.session.state, self.controller.theme
        design = state.design
        element_roles = roles(state, self.controller.bodies, ())
        self._items = []
        lines = []
        for element in design.elements:
            name = str(element.name)
            role = element_roles.get(name, "flexure")
            joins = " to ".join(named([body]) for body in element.between)
            note = joins if len(design.body_names) > 2 else ROLES.get(role, "")
            lines.append(
                _table_row([name, element.KIND.replace("_", " "), note], theme.color(role))
            )
            lines[-1].setToolTip(2, tooltip(f"{joins}; {ROLES[role]}" if role in ROLES else joins))
            self._items.append(Item("element", name))
        for name, color in body_colors(design.body_names).items():
            lines.append(_table_row([name, "body", ""], color))
            self._items.append(Item("body", name))
        with signals_blocked(self.table):
            scrolled = self.table.verticalScrollBar().value()
            self.table.clear()
            self.table.addTopLevelItems(lines)
            for index in range(3):
                self.table.resizeColumnToContents(index)
            self.table.verticalScrollBar().setValue(scrolled)

    def _select(self) -> None:
        rows = sorted(index.row() for index in self.table.selectionModel().selectedRows())
        self.controller.edit(self.controller.session.select, [self._items[index] for index in rows])

    def _edit(self, command: str, *arguments: str) -> None:
        """Run a method of the session by its name. Opening a file replaces the session."""
        self.controller.edit(getattr(self.controller.session, command), *arguments)


def _table_row(cells: list[str], color: str) -> QTreeWidgetItem:
    line, swatch = QTreeWidgetItem(cells), QPixmap(10, 10)
    swatch.fill(QColor(color))
    line.setData(0, Qt.ItemDataRole.DecorationRole, swatch)
    line.setToolTip(0, tooltip(cells[0]))
    return line
