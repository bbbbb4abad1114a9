"""The menus, the toolbar and their shortcuts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QWidget

from spacelib.markup import Block, Heading, Table
from viz.view_options import LAYERS
from viz.window.controller import Step
from viz.window.dialogs import show_blocks
from viz.window.documents import Documents
from viz.window.outputs import Outputs

STEPS = {
    Step.MOTIONS: "1  Motions",
    Step.SPACES: "2  Spaces",
    Step.CONSTRAINTS: "3, 4  Constraints",
    Step.PART: "Test and export",
}

_MOUSE = [
    ("Point at a line", "see what a flexure on it would do"),
    ("Click a line", "add the flexure, on that side of the centre"),
    ("Click a flexure", "select it; with Ctrl, as well as the others"),
    ("Drag an end of it", "move it within the constraint space"),
    ("... with Shift", "change only its length"),
    ("... with Ctrl", "move it freely"),
    ("Drag elsewhere", "turn the view; with Shift or another button, pan"),
    ("Scroll", "zoom"),
]


@dataclass(frozen=True)
class Handlers:
    """What the window and its pages do for the menus."""

    go_to: Callable[[Step], None]
    show_chart: Callable[[], None]
    escape: Callable[[], None]
    complete: Callable[[], None]
    play_or_stop: Callable[[], None]
    reset_camera: Callable[[], None]
    set_theme: Callable[[str], None]


class Commands:
    """It fills the menu bar and the toolbar of a window, and keeps them up to date."""

    def __init__(
        self,
        window: QMainWindow,
        documents: Documents,
        outputs: Outputs,
        handlers: Handlers,
        theme_name: str,
    ) -> None:
        self._window = window
        self._controller = documents.controller
        self._shortcuts: list[tuple[str, str]] = []
        """Each key with what it does, for the help."""
        self._file_menu(documents, outputs)
        self._edit_menu(handlers)
        self._view_menu(handlers, theme_name)
        self._add(window.menuBar().addMenu("&Help"), "Mouse and keys", "F1", self._help)

        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar = window.addToolBar("Steps")
        bar.setMovable(False)
        bar.addActions(list(self.steps.values()))
        bar.addWidget(gap)
        bar.addActions([self.catalog, self.undo, self.redo])

    def refresh(self, *, in_catalog: bool) -> None:
        """Tick and enable the commands. In the catalog, the design cannot be edited."""
        controller, session = self._controller, self._controller.session
        for step, action in self.steps.items():
            action.setChecked(step == controller.step and not in_catalog)
        self.catalog.setChecked(in_catalog)
        self.undo.setEnabled(session.can_undo and not in_catalog)
        self.redo.setEnabled(session.can_redo and not in_catalog)
        self.delete.setEnabled(bool(session.selection) and not in_catalog)
        options = controller.options
        for key, action in self.layers.items():
            action.setChecked(getattr(options, key))

    def _file_menu(self, documents: Documents, outputs: Outputs) -> None:
        menu = self._window.menuBar().addMenu("&File")
        self._add(menu, "&New", "Ctrl+N", documents.new)
        self._add(menu, "&Open…", "Ctrl+O", documents.open)
        menu.addMenu(documents.recent_menu)
        self._add(menu, "Open from the &library…", "Ctrl+L", documents.open_from_library)
        menu.addMenu(documents.examples_menu)
        menu.addSeparator()
        self._add(menu, "&Save", "Ctrl+S", documents.save)
        self._add(menu, "Save &as…", "Ctrl+Shift+S", documents.save_as)
        self._add(menu, "&Export the part…", "Ctrl+E", outputs.export)
        self._add(menu, "&Write a report…", "Ctrl+R", outputs.report)
        menu.addSeparator()
        self._add(menu, "&Quit", "Ctrl+Q", self._window.close)

    def _edit_menu(self, handlers: Handlers) -> None:
        def command(name: str) -> Callable[[], object]:
            # The session is looked up at each call, since opening a file replaces it.
            return lambda: self._controller.edit(getattr(self._controller.session, name))

        menu = self._window.menuBar().addMenu("&Edit")
        self.undo = self._add(menu, "&Undo", "Ctrl+Z", command("undo"))
        self.redo = self._add(menu, "&Redo", "Ctrl+Shift+Z; Ctrl+Y", command("redo"))
        menu.addSeparator()
        self._add(menu, "Select &all flexures", "Ctrl+A", command("select_all"))
        self._add(menu, "Select &nothing", "Esc", handlers.escape)
        self.delete = self._add(menu, "&Delete", "Del; Backspace", command("delete"))
        menu.addSeparator()
        self._add(menu, "Add &wires", "W", partial(self._controller.set_tool, "wire"))
        self._add(menu, "Add &blades", "B", partial(self._controller.set_tool, "blade"))
        self._add(menu, "&Complete it for me", "Ctrl+Return", handlers.complete)

    def _view_menu(self, handlers: Handlers, theme_name: str) -> None:
        menu = self._window.menuBar().addMenu("&View")
        self.steps = {
            step: self._add(menu, name, f"Ctrl+{step + 1}", partial(handlers.go_to, step))
            for step, name in STEPS.items()
        }
        self.catalog = self._add(menu, "Catalog", "Ctrl+K", handlers.show_chart)
        menu.addSeparator()
        self.layers = {
            key: self._add(menu, name, "", partial(self._switch, key))
            for key, name in {"side_by_side": "Side by side", **LAYERS}.items()
        }
        for action in (*self.steps.values(), self.catalog, *self.layers.values()):
            action.setCheckable(True)
        menu.addSeparator()
        self._add(menu, "&Play or stop", "Space", handlers.play_or_stop)
        self._add(menu, "&Reset the camera", "Home", handlers.reset_camera)
        themes, group = menu.addMenu("&Theme"), QActionGroup(self._window)
        for name in ("desktop", "light", "dark"):
            action = self._add(themes, name.title(), "", partial(handlers.set_theme, name))
            action.setCheckable(True)
            action.setChecked(name == theme_name)
            group.addAction(action)

    def _add(self, menu: QMenu, text: str, keys: str, run: Callable[[], object]) -> QAction:
        action = menu.addAction(text)
        action.triggered.connect(lambda: run())
        if keys:
            action.setShortcuts(QKeySequence.listFromString(keys))
            native = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{action.iconText()} ({native})")
            self._shortcuts.append((native, action.iconText().rstrip("…")))
        return action

    def _switch(self, key: str) -> None:
        self._controller.set_options(**{key: not getattr(self._controller.options, key)})

    def _help(self) -> None:
        blocks: list[Block] = [
            Heading("Mouse"),
            Table(_MOUSE),
            Heading("Keys"),
            Table(self._shortcuts),
        ]
        show_blocks(self._window, "Mouse and keys", blocks)
