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
from viz.window.commands import Commands
from viz.window.constraints_page import ConstraintsPage
from viz.window.design_panel import DesignPanel
from viz.window.desk import Desk, Step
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
_LEFT, _RIGHT = 19.5, 21.5
"""The widths of the panels, in heights of a line of text."""

_HINT = "Drag to turn the view, scroll to zoom. F1 lists the rest."


class Window(QMainWindow):
    def __init__(self, session: Session, settings: QSettings | None = None) -> None:
        super().__init__()
        self._settings = settings or QSettings("fact-flexure", "viewer")
        self.desk = desk = Desk(self, session)
        self.documents, self.outputs = Documents(desk, self._settings), Outputs(desk)
        self.view = View(self, desk)
        self.pointer = Pointer(self.view)
        self.motions = MotionsPage(desk, self.show_chart, self.documents)
        self.spaces, self.constraints = SpacesPage(desk), ConstraintsPage(desk, self._preview)
        self.part, self.type_page = PartPage(desk, self.outputs), TypePage(desk, self.show_chart)
        self.panel, self.chart = DesignPanel(desk), Chart(self._open_type)
        self.onward = button("", lambda: self._onward()[1](), role="main")
        self._lay_out()
        self.commands = Commands(self)
        self.job_bars = [JobBar(job, desk.refresh) for job in desk.jobs if job is not desk.growing]
        for bar in self.job_bars:
            self.statusBar().addPermanentWidget(bar)
        self._shown_session = session
        desk.changed.connect(self._refresh)
        desk.said.connect(lambda text: self.statusBar().showMessage(text or _HINT))
        self.set_theme(self.theme_name)
        desk.said.emit("")
        self.view.widget.setFocus()

    @property
    def in_catalog(self) -> bool:
        return self._middle.currentIndex() == 1 or self.desk.browsed is not None

    @property
    def theme_name(self) -> str:
        return str(self._settings.value("theme", "desktop"))

    def set_theme(self, name: str) -> None:
        self._settings.setValue("theme", name)
        self.desk.theme = theme.chosen(name)
        theme.apply(self.desk.theme, self)
        self.desk.refresh()

    def go_to(self, step: Step) -> None:
        if field := rejected_field(self):  # the next page may hide it
            self.desk.said.emit(f"A value was not accepted. {field.rejection}")
        self._middle.setCurrentIndex(0)
        self.view.widget.setFocus()
        self.desk.go_to(step)

    def show_chart(self) -> None:
        self._middle.setCurrentIndex(1)
        self.chart.setFocus()
        self.desk.browse(None)

    def escape(self) -> None:
        if self.in_catalog:
            self.go_to(self.desk.step)
        elif self.pointer.let_go():
            self.desk.refresh()
        else:
            self.desk.edit(self.desk.session.select)

    def closeEvent(self, event: QCloseEvent) -> None:
        question, answers = "A file is still being written. Quit anyway?", dialogs.Button
        stays = self.desk.writing.busy and (
            dialogs.tell(self, dialogs.Icon.Question, question, answers.Yes | answers.No)
            != answers.Yes
        )
        event.setAccepted(not stays and self.documents.may_discard())
        if event.isAccepted():
            self.documents.watch.stop()
            self.desk.changed.disconnect(self._refresh)
            self.desk.close()
            self.view.close()

    def _lay_out(self) -> None:
        self._pages = self.motions, self.spaces, self.constraints, self.part, self.type_page
        self._stack, self._right, self._middle = (
            QStackedWidget(),
            scrolling(self.panel),
            QStackedWidget(),
        )
        for page in self._pages:
            self._stack.addWidget(scrolling(page))
        left, foot, centre, studio = QWidget(), QWidget(), QWidget(), QWidget()
        column(foot, self.onward).setContentsMargins(10, 0, 10, 6)
        column(left, self._stack, foot, margin=0).setSpacing(0)
        column(centre, self.documents.notice, self.view.widget, margin=0).setStretch(1, 1)
        line = self.fontMetrics().height()
        left.setFixedWidth(round(_LEFT * line))
        self._right.setFixedWidth(round(_RIGHT * line))
        across = QHBoxLayout(studio)
        across.setContentsMargins(0, 0, 0, 0)
        across.setSpacing(0)
        for part in (left, centre, self._right):
            across.addWidget(part)
        self._middle.addWidget(studio)
        self._middle.addWidget(scrolling(self.chart))
        self.setCentralWidget(self._middle)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        room = QApplication.primaryScreen().availableSize()
        self.resize(min(_SIZE[0], room.width()), min(_SIZE[1], room.height()))

    def _refresh(self) -> None:
        desk, session = self.desk, self.desk.session
        if session is not self._shown_session:
            self._shown_session = session
            self._middle.setCurrentIndex(0)
        name = session.path.name if session.path else session.design.name or "Untitled"
        self.setWindowTitle(f"{name}{' *' * session.modified} - fact")
        place = len(Step) if desk.browsed else desk.step
        self._stack.setCurrentIndex(place)
        self._right.setVisible(not desk.browsed)
        self.onward.setText(self._onward()[0])
        for part in (self.commands, self._pages[place], self.panel, self.view, self.pointer):
            part.refresh()

    def _onward(self) -> tuple[str, Callable[[], None]]:
        if self.desk.browsed:
            return "Use this type", self.type_page.use
        if self.desk.step == Step.PART:
            return "Export the part…", self.outputs.export
        names = "Next: see the spaces", "Next: choose constraints", "Next: test and export"
        return names[self.desk.step], lambda: self.go_to(Step(self.desk.step + 1))

    def _open_type(self, entry: SpaceType) -> None:
        self._middle.setCurrentIndex(0)
        self.type_page.open(entry)

    def _preview(self, element: Element | None, role: str) -> None:
        self.view.scene.preview(element, role)
        self.view.render()
