"""The window's layout: the step's page on the left, the 3D view, and the design on the right."""

from collections.abc import Callable

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QMainWindow, QStackedWidget, QWidget

from fact.elements.element import Element
from spacelib import SpaceType
from viz.editing.session import Session
from viz.window import dialogs, theme
from viz.window.catalog import Chart, TypePage
from viz.window.commands import Commands, Handlers
from viz.window.constraints_page import ConstraintsPage
from viz.window.controller import Controller, Step
from viz.window.design_panel import DesignPanel
from viz.window.documents import Documents
from viz.window.fields import rejected_field
from viz.window.jobs import JobBar
from viz.window.motions_page import MotionsPage
from viz.window.outputs import Outputs
from viz.window.part_page import PartPage
from viz.window.pointer import Pointer
from viz.window.spaces_page import SpacesPage
from viz.window.view import View
from viz.window.widgets import button, column, scrolling

_SIZE = 1366, 768
_LEFT_WIDTH = 19.5
_RIGHT_WIDTH = 21.5
"""Of the two panels, in heights of a line of text."""

_EDITOR, _CHART = 0, 1
"""The two things that can fill the window."""

_HINT = "Drag to turn the view, scroll to zoom. F1 lists the rest."


class Window(QMainWindow):
    """The viewer, on one session at a time. The `settings` keep the theme and the recent files."""

    def __init__(self, session: Session, settings: QSettings | None = None) -> None:
        super().__init__()
        self._settings = settings or QSettings("fact-flexure", "viewer")
        self.controller = controller = Controller(self, session)
        self.documents = Documents(controller, self._settings)
        self.outputs = Outputs(controller)
        self.view = View(self, controller)
        self.pointer = Pointer(self.view)
        self.motions = MotionsPage(controller, self.show_chart, self.documents)
        self.spaces = SpacesPage(controller)
        self.constraints = ConstraintsPage(controller, self._preview)
        self.part = PartPage(controller, self.outputs)
        self.type_page = TypePage(controller, self.show_chart)
        self.panel = DesignPanel(controller)
        self.chart = Chart(self._open_type)
        self.next_button = button("", self._go_on, role="main")
        self._lay_out()
        handlers = Handlers(
            go_to=self.go_to,
            show_chart=self.show_chart,
            escape=self.escape,
            complete=self.constraints.complete_it,
            play_or_stop=self.part.play_or_stop,
            reset_camera=self.view.reset,
            set_theme=self.set_theme,
        )
        self.commands = Commands(self, self.documents, self.outputs, handlers, self.theme_name)
        # Bodies are grown after every edit, so a bar for that would only flicker.
        shown_jobs = [job for job in controller.jobs if job is not controller.body_job]
        self.job_bars = [JobBar(job, controller.refresh) for job in shown_jobs]
        for bar in self.job_bars:
            self.statusBar().addPermanentWidget(bar)
        self._shown_session = session
        controller.changed.connect(self._refresh)
        controller.status_message.connect(lambda text: self.statusBar().showMessage(text or _HINT))
        self.set_theme(self.theme_name)
        controller.status_message.emit("")
        self.view.widget.setFocus()

    @property
    def in_catalog(self) -> bool:
        """Whether the chart or one of its types is on show, and not the design."""
        return self._middle.currentIndex() == _CHART or self.controller.catalog_state is not None

    @property
    def theme_name(self) -> str:
        return str(self._settings.value("theme", "desktop"))

    def set_theme(self, name: str) -> None:
        self._settings.setValue("theme", name)
        self.controller.theme = theme.chosen(name)
        theme.apply(self.controller.theme, self)
        self.controller.refresh()

    def go_to(self, step: Step) -> None:
        if field := rejected_field(self):  # the next page may hide it
            self.controller.status_message.emit(f"A value was not accepted. {field.rejection}")
        self._middle.setCurrentIndex(_EDITOR)
        self.view.widget.setFocus()
        self.controller.go_to(step)

    def show_chart(self) -> None:
        self._middle.setCurrentIndex(_CHART)
        self.chart.setFocus()
        self.controller.show_catalog_design(None)

    def escape(self) -> None:
        """Leave the catalog, or else cancel a drag, or else select nothing."""
        if self.in_catalog:
            self.go_to(self.controller.step)
        elif self.pointer.cancel_drag():
            self.controller.refresh()
        else:
            self.controller.edit(self.controller.session.select)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self._may_stop_writing() and self.documents.may_discard())
        if event.isAccepted():
            self.documents.watch.stop()
            self.controller.changed.disconnect(self._refresh)
            self.controller.close()
            self.view.close()

    def _may_stop_writing(self) -> bool:
        if not self.controller.file_job.busy:
            return True
        return dialogs.confirm(self, "A file is still being written. Quit anyway?")

    def _lay_out(self) -> None:
        line_height = self.fontMetrics().height()
        self._pages = self.motions, self.spaces, self.constraints, self.part, self.type_page
        self._stack = QStackedWidget()
        for page in self._pages:
            self._stack.addWidget(scrolling(page))
        left, foot = QWidget(), QWidget()
        column(foot, self.next_button).setContentsMargins(10, 0, 10, 6)
        column(left, self._stack, foot, margin=0).setSpacing(0)
        left.setFixedWidth(round(_LEFT_WIDTH * line_height))

        center = QWidget()
        column(center, self.documents.notice, self.view.widget, margin=0).setStretch(1, 1)
        self._right = scrolling(self.panel)
        self._right.setFixedWidth(round(_RIGHT_WIDTH * line_height))

        editor = QWidget()
        across = QHBoxLayout(editor)
        across.setContentsMargins(0, 0, 0, 0)
        across.setSpacing(0)
        for part in (left, center, self._right):
            across.addWidget(part)
        self._middle = QStackedWidget()
        self._middle.addWidget(editor)
        self._middle.addWidget(scrolling(self.chart))
        self.setCentralWidget(self._middle)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        room = QApplication.primaryScreen().availableSize()
        self.resize(min(_SIZE[0], room.width()), min(_SIZE[1], room.height()))

    def _refresh(self) -> None:
        controller, session = self.controller, self.controller.session
        if session is not self._shown_session:
            self._shown_session = session
            self._middle.setCurrentIndex(_EDITOR)
        name = session.path.name if session.path else session.design.name or "Untitled"
        self.setWindowTitle(f"{name} * - fact" if session.modified else f"{name} - fact")
        page = self.type_page if controller.catalog_state else self._pages[controller.step]
        self._stack.setCurrentIndex(self._pages.index(page))
        self._right.setVisible(not controller.catalog_state)
        self.next_button.setText(self._next_action()[0])
        self.commands.refresh(in_catalog=self.in_catalog)
        for part in (page, self.panel, self.view, self.pointer):
            part.refresh()

    def _go_on(self) -> None:
        _, action = self._next_action()
        action()

    def _next_action(self) -> tuple[str, Callable[[], None]]:
        """The text of the main button, and what it does."""
        if self.controller.catalog_state:
            return "Use this type", self.type_page.use
        if self.controller.step == Step.PART:
            return "Export the part…", self.outputs.export
        names = "Next: see the spaces", "Next: choose constraints", "Next: test and export"
        return names[self.controller.step], lambda: self.go_to(Step(self.controller.step + 1))

    def _open_type(self, entry: SpaceType) -> None:
        self._middle.setCurrentIndex(_EDITOR)
        self.type_page.open(entry)

    def _preview(self, element: Element | None, role: str) -> None:
        self.view.scene.preview(element, role)
        self.view.render()
